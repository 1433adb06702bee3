import { markup, type Markup } from "../../../pictures";
import type { Location, Session } from "../../session";
import { excerptOf } from "../excerpt";

/** The first line of a place, with the place marked, between `context` lines on either side. */
export function frameOf(at: Location, context: number, session: Session): Markup {
  const lines = session.engine.linesOf(session.fileNamed(at.file));
  const rows = excerptOf(lines, at, context).map(({ line, before, marked, after }) => {
    const mark = marked !== "" && markup`<mark>${marked}</mark>`;
    return markup`<span class="number">${line}</span>${before}${mark}${after}\n`;
  });
  return markup`<pre>${rows}</pre>`;
}
