import { heritageOf } from "../../syntax/class-members";
import { indentationAt, startsLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { Editor } from "../editor";

/** Appends to the `implements` clause, or starts one. `names` may be several, with commas. */
export function addImplements(editor: Editor, owner: ts.ClassLikeDeclaration, names: string): void {
  const { text, fileName: file } = owner.getSourceFile();
  const last = heritageOf(owner, ts.SyntaxKind.ImplementsKeyword).at(-1);
  if (last) return editor.append(last, `,${startsLine(text, last.getStart()) ? "\n" : " "}${names}`);
  const end = endOfHead(owner);
  const clause = owner.heritageClauses?.at(-1);
  const isOnOwnLine =
    clause &&
    startsLine(text, clause.getStart()) &&
    indentationAt(text, end) === indentationAt(text, clause.getStart());
  editor.replace({ file, start: end, end }, `${isOnOwnLine ? "\n" : " "}implements ${names}`);
}

/** Appends to the `extends` clause of an interface, or starts one. */
export function addBases(editor: Editor, owner: ts.InterfaceDeclaration, names: string): void {
  const end = endOfHead(owner);
  const text = owner.heritageClauses ? `, ${names}` : ` extends ${names}`;
  editor.replace({ file: owner.getSourceFile().fileName, start: end, end }, text);
}

/** The end of the last token before the body's brace. */
function endOfHead(owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): number {
  const brace = owner.getChildren().find((it) => it.kind === ts.SyntaxKind.OpenBraceToken);
  return brace?.pos ?? owner.members.pos - 1;
}

/** Takes types out of their `implements` clauses, and a clause with its last one. */
export function removeImplements(editor: Editor, ...types: readonly ts.ExpressionWithTypeArguments[]): void {
  for (const type of types) {
    const clause = type.parent as ts.HeritageClause;
    const index = clause.types.indexOf(type);
    const [previous, next] = [clause.types[index - 1], clause.types[index + 1]];
    const staysBehind = clause.types.slice(index).some((it) => !types.includes(it));
    const span =
      next && staysBehind
        ? { start: type.getStart(), end: next.getStart() }
        : { start: previous?.end ?? clause.pos, end: type.end };
    editor.replace({ file: type.getSourceFile().fileName, ...span }, "");
  }
}

/** Has a class extend something else, or nothing. */
export function replaceBase(editor: Editor, owner: ts.ClassLikeDeclaration, text: string | undefined): void {
  const [base] = heritageOf(owner, ts.SyntaxKind.ExtendsKeyword);
  if (!base) return;
  if (text !== undefined) editor.replace(base, text);
  else editor.replace({ file: owner.getSourceFile().fileName, start: base.parent.pos, end: base.end }, "");
}
