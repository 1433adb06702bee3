import type { Editor } from "../../../edits/editor";
import { compilesWith } from "../../../edits/imports/import-statements";
import { spellType } from "../../../edits/types/spelling";
import { ts } from "../../../syntax/compiler";
import type { Operation } from "./operation";

/**
 * To check a call that takes an object of a generic class, an older compiler compares all its members, and so needs the
 * result type of the very method that makes the call. That method then has to say it. Our own compiler would not report this.
 */
export function spellOutHostResult(editor: Editor, { dispatch: { nodes }, inputs, convention }: Operation): void {
  const { checker, workspace } = editor.code;
  const member = ts.findAncestor(nodes[0], ts.isClassElement);
  if (!member || !(ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) || member.type) return;
  const owner = member.parent;
  if (!ts.isClassLike(owner) || !owner.typeParameters) return;
  const takesOwner = inputs.some(
    (it) => !it.members && (it.isHost === true || it.typed.type.getSymbol()?.valueDeclaration === owner),
  );
  const givesResult =
    convention.jumps.some((jump) => jump.hasValue) || convention.outputs.length > 0 || !ts.isStatement(nodes[0]);
  const [major = 0, minor = 0] = ts.versionMajorMinor.split(".").map(Number);
  const isOlder = !compilesWith(workspace.projectOf(member.getSourceFile().fileName), [major, minor]);
  if (!takesOwner || !givesResult || !isOlder) return;
  const type = checker.getSignatureFromDeclaration(member)?.getReturnType();
  const bracket = member.getChildren().find((it) => it.kind === ts.SyntaxKind.CloseParenToken);
  if (type && bracket) editor.append(bracket, `: ${spellType(editor, { type, origin: member }, member)}`);
}
