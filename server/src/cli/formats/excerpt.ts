import type { LineMap } from "../../engine";
import type { Location } from "../session";
import { printable } from "../terminal";

const MAX_WIDTH = 140;
/** How much of a long line is shown before the place. */
const LEAD_IN = 40;

/** A line of code, cut to a readable width. Only the place's first line has a `marked` part. */
interface ExcerptLine {
  readonly line: number;
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

/** The first line of a place between `context` lines on either side. */
export function excerptOf(lines: LineMap, at: Location, context: number): ExcerptLine[] {
  const cut = at.column > MAX_WIDTH - LEAD_IN ? at.column - LEAD_IN : 0;
  const excerpt: ExcerptLine[] = [];
  for (let line = Math.max(at.line - context, 1); line <= Math.min(at.line + context, lines.lineCount); line++) {
    const whole = lines.lineText(line);
    const text = printable(whole.slice(cut, cut + MAX_WIDTH));
    const start = line === at.line ? at.column - 1 - cut : text.length;
    const end = line === at.line && line === at.endLine ? at.endColumn - 1 - cut : text.length;
    excerpt.push({
      line,
      before: (cut > 0 && text !== "" ? "…" : "") + text.slice(0, start),
      marked: text.slice(start, end),
      after: text.slice(end) + (whole.length > cut + MAX_WIDTH ? "…" : ""),
    });
  }
  return excerpt;
}
