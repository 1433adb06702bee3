import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import type { TextEdit } from "../change";
import { applyEdits, NAME_MARK } from "./text";

/** A file's text after some edits, parsed, with the means to go between its offsets and those of the old text. */
export class Draft {
  readonly source: ts.SourceFile;
  /** Each edit, with the offset in the draft at which its text starts. */
  private readonly placed: readonly { readonly edit: TextEdit; readonly at: number }[];

  constructor(
    file: FilePath,
    private readonly before: string,
    readonly edits: readonly TextEdit[],
  ) {
    // The mark stands in front of a name, so a letter in its place keeps both the syntax and the offsets.
    const text = applyEdits(before, edits).replaceAll(NAME_MARK, "_");
    this.source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    let shift = 0;
    this.placed = edits.map((edit) => {
      const at = edit.start + shift;
      shift += edit.text.length - (edit.end - edit.start);
      return { edit, at };
    });
  }

  /** Where a character of the old text is now. It must be one that no edit replaces. */
  offsetOf(old: number): number {
    const last = this.placed.findLast(({ edit }) => edit.end <= old);
    return last ? last.at + last.edit.text.length + old - last.edit.end : old;
  }

  /** Where a character of the draft was. For new text that is where its edit starts, and `depth` is how far in it lies. */
  originOf(offset: number): { readonly old: number; readonly depth?: number } {
    const last = this.placed.findLast(({ at }) => at <= offset);
    if (!last) return { old: offset };
    const depth = offset - last.at;
    const { start, end, text } = last.edit;
    return depth < text.length ? { old: start, depth } : { old: end + depth - text.length };
  }

  /** The draft with more text at one of its offsets. */
  with(offset: number, added: string): Draft {
    const host = this.placed.find(({ edit, at }) => at <= offset && offset <= at + edit.text.length);
    const { old } = this.originOf(offset);
    const edits = host
      ? this.edits.map((edit) => {
          const depth = offset - host.at;
          return edit === host.edit
            ? { ...edit, text: edit.text.slice(0, depth) + added + edit.text.slice(depth) }
            : edit;
        })
      : [...this.edits, { start: old, end: old, text: added }].sort((a, b) => a.start - b.start || a.end - b.end);
    return new Draft(this.source.fileName, this.before, edits);
  }
}
