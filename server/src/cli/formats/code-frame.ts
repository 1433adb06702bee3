import stringWidth from "string-width";
import type { LineMap } from "../../engine";
import type { Location } from "../session";
import type { Paint, Style } from "../terminal";
import { excerptOf } from "./excerpt";

const TAB = "    ";

/** The line of a place between its neighbours, with the place underlined. */
export function codeFrame(lines: LineMap, at: Location, style: Style, paint: Paint): string[] {
  const excerpt = excerptOf(lines, at, 1);
  const gutter = String(excerpt.at(-1)?.line).length + 2;
  const row = (label: string, text: string): string =>
    `${paint("dim", `${label.padStart(gutter)} |`)} ${text.replaceAll("\t", TAB)}`.trimEnd();
  return excerpt.flatMap(({ line, before, marked, after }) => {
    const text = before + marked + after;
    if (line !== at.line) return text.trim() === "" ? [] : row(String(line), text);
    const carets = "^".repeat(Math.max(widthOf(marked), 1));
    return [row(String(line), text), row("", " ".repeat(widthOf(before)) + paint(style, carets))];
  });
}

/** The number of terminal cells that the text takes. */
function widthOf(text: string): number {
  return stringWidth(text.replaceAll("\t", TAB));
}
