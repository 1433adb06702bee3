import { Refusal } from "../../analysis/refusal";
import { commentsIn } from "../../syntax/comments";
import { encloses } from "../../syntax/place";
import { basename } from "../../workspace/paths";
import type { FileChange } from "../change";
import type { Editor } from "../editor";

/** Each comment in replaced text must turn up in some new text, unless the refactoring discarded it on purpose. */
export function checkComments(editor: Editor, changes: readonly FileChange[]): void {
  const words = (text: string): string =>
    text
      .replace(/\/\*+|\*+\/|^\s*\*|\/\//gm, " ")
      .replace(/\s+/g, " ")
      .trim();
  const written = words(changes.flatMap((change) => change.edits.map((edit) => edit.text)).join("\n"));
  for (const { file, edits } of changes) {
    const source = editor.code.program.getSourceFile(file);
    if (!source) continue;
    for (const edit of edits.filter((it) => /\/[/*]/.test(source.text.slice(it.start, it.end)))) {
      for (const { pos: start, end } of commentsIn(source, edit)) {
        const isDiscarded = editor.discarded.some((place) => place.file === file && encloses(place, { start, end }));
        if (!isDiscarded && !written.includes(words(source.text.slice(start, end)))) {
          throw new Refusal(
            `The edit would lose a comment in ${basename(file)}. Move the comment out of the code that changes, and try again`,
            { file, start, end },
            "verification",
          );
        }
      }
    }
  }
}
