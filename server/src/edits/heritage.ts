import { heritageOf } from "../syntax/class-members";
import { indentationAt, startsLine } from "../syntax/comments";
import { ts } from "../syntax/compiler";
import type { Editor } from "./editor";

/** Appends to the `implements` clause, or starts one. `names` may be several, with commas. */
export function addImplements(editor: Editor, owner: ts.ClassLikeDeclaration, names: string): void {
  const { text, fileName: file } = owner.getSourceFile();
  const last = heritageOf(owner, ts.SyntaxKind.ImplementsKeyword).at(-1);
  if (last) return editor.append(last, `,${startsLine(text, last.getStart()) ? "\n" : " "}${names}`);
  const tokens = owner.getChildren();
  const end =
    tokens[tokens.findIndex((it) => it.kind === ts.SyntaxKind.OpenBraceToken) - 1]?.end ?? owner.members.pos - 1;
  const clause = owner.heritageClauses?.at(-1);
  const isOnOwnLine =
    clause &&
    startsLine(text, clause.getStart()) &&
    indentationAt(text, end) === indentationAt(text, clause.getStart());
  editor.replace({ file, start: end, end }, `${isOnOwnLine ? "\n" : " "}implements ${names}`);
}
