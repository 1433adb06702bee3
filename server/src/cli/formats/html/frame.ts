import { toFilePath } from "../../../engine";
import { markup, type Markup } from "../../../pictures";
import type { Location, Session } from "../../session";
import { printable } from "../../terminal";

const MAX_WIDTH = 200;
/** How much of a long line is shown before the place. */
const LEAD_IN = 40;

/** The first line of a place, with the place marked, between `context` lines on either side. */
export function frameOf(at: Location, context: number, session: Session): Markup {
  const lines = session.engine.linesOf(toFilePath(at.file, session.cwd));
  const cut = at.column > MAX_WIDTH - LEAD_IN ? at.column - LEAD_IN : 0;
  const rows: Markup[] = [];
  for (let line = Math.max(at.line - context, 1); line <= Math.min(at.line + context, lines.lineCount); line++) {
    const whole = lines.lineText(line);
    const text = printable(whole.slice(cut, cut + MAX_WIDTH));
    const [start, end] = [at.column - 1 - cut, at.endLine === line ? at.endColumn - 1 - cut : text.length];
    const code =
      line === at.line ? markup`${text.slice(0, start)}<mark>${text.slice(start, end)}</mark>${text.slice(end)}` : text;
    rows.push(
      markup`<span class="number">${line}</span>${cut > 0 && "…"}${code}${whole.length > cut + MAX_WIDTH && "…"}\n`,
    );
  }
  return markup`<pre>${rows}</pre>`;
}
