import type { FilePath, Place, Span } from "../syntax/place";

export interface TextEdit extends Span {
  readonly text: string;
}

export interface FileChange {
  readonly file: FilePath;
  /** Undefined for a file that the change creates. */
  readonly before: string | undefined;
  readonly after: string;
  /** Sorted, without overlaps, against `before`. */
  readonly edits: readonly TextEdit[];
}

export interface Plan {
  readonly changes: readonly FileChange[];
  /** A name that we made up, in the text after the change, so that the editor can start a rename on it. */
  readonly madeUpName: Place | undefined;
  /** What the user should know: a risk that was accepted, or why a lesser variant was taken. */
  readonly notes: readonly string[];
}
