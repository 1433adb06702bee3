// Where no formatter applies, only the lines that an edit makes too long are touched: they get Prettier's line breaks.
import { lineEndAt, lineStartAt } from "../../syntax/comments";
import type { Span } from "../../syntax/place";
import type { FileChange, TextEdit } from "../change";
import type { Chunk } from "./chunks";
import { placed } from "./compose";
import type { InferredLayout } from "./inferred";

const IMPORT = /^(?:import |export (?:type )?\{|const \{.*\} = require\()/;

/** The lines of the new text that are too long, but for those that were so before, there or where they were moved from. */
export function linesToWrap(change: FileChange, layout: InferredLayout, oldLines: ReadonlySet<string>): Span[] {
  const { before = "", after, edits } = change;
  const { printWidth, tabWidth } = layout.options;
  const isLong = (line: string): boolean => line.replaceAll("\t", " ".repeat(tabWidth)).length > printWidth;
  return placed(edits).flatMap(({ start, end }, index) => {
    const old = edits[index]?.start ?? 0;
    const wasLong = isLong(before.slice(lineStartAt(before, old), lineEndAt(before, old)));
    const from = lineStartAt(after, start);
    return [...after.slice(from, lineEndAt(after, end)).matchAll(/.+/g)]
      .filter(({ 0: line, index: offset }) => isLong(line) && !(wasLong && offset === 0 && from < start))
      .filter(([line]) => !oldLines.has(line.trim()) && (layout.wrapsImports || !IMPORT.test(line)))
      .map(({ 0: line, index: offset }) => ({ start: from + offset, end: from + offset + line.length }));
  });
}

/** Adds the line breaks of the formatted chunk, and keeps the text's own indentation, quotes and spacing. */
export function lineBreaksOf(chunk: Chunk, next: Chunk | undefined): TextEdit[] {
  const { own, formatted } = chunk.indentation;
  // A layout that indents the following lines further cannot be taken for one line alone.
  const following = next && next.start < next.end ? next.indentation : chunk.indentation;
  if (following.formatted.length - following.own.length !== formatted.length - own.length) return [];
  const inner = chunk.gaps.filter((gap) => gap.start > chunk.start);
  const addsBreak = inner.some((gap) => gap.formatted.includes("\n") && !gap.own.includes("\n"));
  return inner
    .filter((gap) => addsBreak && (gap.formatted.includes("\n") || /[()]/.test(gap.own + gap.formatted)))
    .map((gap) => ({ start: gap.start, end: gap.end, text: gap.formatted.replaceAll(`\n${formatted}`, `\n${own}`) }));
}
