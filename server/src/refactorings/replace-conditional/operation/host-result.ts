import type { Editor } from "../../../edits/editor";
import { compilesWith } from "../../../edits/imports/import-statements";
import { ts } from "../../../syntax/compiler";
import { isJavaScript } from "../../../syntax/tree";
import type { Operation } from "./operation";
import { spell } from "./type-spelling";

/**
 * To infer what a method returns, an older compiler checks the arguments of the call that it returns. Where `this` is one
 * of them, that leads back to the method, which then has to say its result type. Our own compiler would not report it.
 */
export function spellOutHostResult(editor: Editor, { dispatch: { host, nodes }, inputs, protocol }: Operation): void {
  const { checker, workspace } = editor.code;
  const member = host && ts.findAncestor(host, ts.isClassElement);
  const givesResult =
    protocol.ways.some((way) => way.hasValue) || protocol.outputs.length > 0 || !ts.isStatement(nodes[0]);
  if (!member || !givesResult || !inputs.some((it) => it.argument === "this") || isJavaScript(member)) return;
  if (!(ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) || member.type) return;
  if (compilesWith(workspace.projectOf(member.getSourceFile().fileName), [5, 2])) return;
  const type = checker.getSignatureFromDeclaration(member)?.getReturnType();
  const bracket = member.getChildren().find((it) => it.kind === ts.SyntaxKind.CloseParenToken);
  if (type && bracket) editor.append(bracket, `: ${spell(editor, { type, origin: member }, member)}`);
}
