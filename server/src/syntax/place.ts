import { compareText } from "../vocabulary/words";
import type { ts } from "./compiler";
import { visibleEndOf } from "./semicolons";

/** An absolute path with `/` separators and a lower-case drive letter. */
export type FilePath = string;

/** Offsets in UTF-16 units into decoded text, which never holds the byte-order mark. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Place extends Span {
  readonly file: FilePath;
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: visibleEndOf(node) };
}

export function placeOf(node: ts.Node): Place {
  return { file: node.getSourceFile().fileName, ...spanOf(node) };
}

/** Both ends count, since a cursor just after a name is still on it. */
export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function comparePlaces(a: Place, b: Place): number {
  return compareText(a.file, b.file) || a.start - b.start || a.end - b.end;
}

/** The start of a file, for a message about the file as a whole. */
export function topOf(file: FilePath): Place {
  return { file, start: 0, end: 0 };
}
