import type { LineMap } from "../../engine";
import type { Location } from "../session";
import { type Paint, printable, type Style } from "../terminal";

const CONTEXT_LINES = 1;
const MAX_WIDTH = 140;
/** How much of a long line is shown before the place. */
const LEAD_IN = 40;
const TAB = "    ";
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** The line of a place between its neighbours, with the place underlined. */
export function codeFrame(lines: LineMap, at: Location, style: Style, paint: Paint): string[] {
  const first = Math.max(at.line - CONTEXT_LINES, 1);
  const last = Math.min(at.line + CONTEXT_LINES, lines.lineCount);
  const cut = at.column > MAX_WIDTH - LEAD_IN ? at.column - LEAD_IN : 0;
  const row = (label: string, text: string): string =>
    `${paint("dim", `${label.padStart(String(last).length + 2)} |`)} ${text}`.trimEnd();

  const rows: string[] = [];
  for (let line = first; line <= last; line++) {
    const text = lines.lineText(line);
    if (line !== at.line && text.slice(cut).trim() === "") continue;
    rows.push(row(String(line), excerpt(text, cut)));
    if (line !== at.line) continue;
    const end = Math.min(at.endLine === line ? at.endColumn - 1 : text.length, cut + MAX_WIDTH);
    const indent = widthOf(text.slice(cut, at.column - 1)) + (cut > 0 ? 1 : 0);
    const carets = "^".repeat(Math.max(widthOf(text.slice(at.column - 1, end)), 1));
    rows.push(row("", " ".repeat(indent) + paint(style, carets)));
  }
  return rows;
}

function excerpt(text: string, cut: number): string {
  const shown = printable(text.slice(cut, cut + MAX_WIDTH)).replaceAll("\t", TAB);
  return `${cut > 0 ? "…" : ""}${shown}${text.length > cut + MAX_WIDTH ? "…" : ""}`;
}

/** In terminal cells. */
function widthOf(text: string): number {
  return [
    ...text
      .replaceAll("\t", TAB)
      .replace(WIDE, "  ")
      .replace(/\p{Mark}/gu, ""),
  ].length;
}
