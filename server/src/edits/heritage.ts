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

/** Removes a modifier such as `override`, if the member has it. */
export function removeModifier(editor: Editor, member: ts.Node, kind: ts.ModifierSyntaxKind): void {
  const modifier = ts.canHaveModifiers(member) ? ts.getModifiers(member)?.find((it) => it.kind === kind) : undefined;
  if (!modifier) return;
  const { text, fileName: file } = member.getSourceFile();
  editor.replace({ file, start: modifier.getStart(), end: modifier.end + text.slice(modifier.end).search(/\S/) }, "");
}

/** Takes one type out of an `implements` clause, and the clause with its last one. */
export function removeImplements(editor: Editor, type: ts.ExpressionWithTypeArguments): void {
  const clause = type.parent as ts.HeritageClause;
  const index = clause.types.indexOf(type);
  const [previous, next] = [clause.types[index - 1], clause.types[index + 1]];
  const span = next
    ? { start: type.getStart(), end: next.getStart() }
    : { start: previous?.end ?? clause.pos, end: type.end };
  editor.replace({ file: type.getSourceFile().fileName, ...span }, "");
}
