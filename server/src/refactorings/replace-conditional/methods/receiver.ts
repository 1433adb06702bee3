import type { Compilation } from "../../../analysis/compilation";
import { thisOwnerOf } from "../../../analysis/flow/this-uses";
import { Refusal } from "../../../analysis/refusal";
import { localSymbolAt } from "../../../analysis/symbols";
import { ts } from "../../../syntax/compiler";
import { statementsAfter } from "../../../syntax/conditional";
import { innermost } from "../../../syntax/transparent";
import { isThis, isWithin, isWritten } from "../../../syntax/tree";
import type { Dispatch } from "../dispatch";
import { isSeenByClosures } from "../operation/variables";
import { staysTheSame } from "../stability";

/** The receiver's text, in parentheses if it needs them before a dot. */
export function receiverText(receiver: ts.Expression): string {
  return ts.isLeftHandSideExpression(receiver) ? receiver.getText() : `(${receiver.getText()})`;
}

/** After `const { kind } = shape` the call names `shape` again, which must still be the object that had that `kind`. */
export function checkReceiverUnchanged(code: Compilation, dispatch: Dispatch, receiver: ts.Expression): void {
  const { subject, host } = dispatch;
  if (isWithin(receiver, subject)) return;
  const read = ts.findAncestor(receiver, ts.isStatement);
  const between = (read ? [read, ...statementsAfter(read)] : []).filter(
    (it) => it.getStart() < dispatch.nodes[0].getStart(),
  );
  // Between the read and a conditional in another function, any code may have set a property.
  const isInSameFunction =
    !ts.isPropertyAccessExpression(receiver) || ts.findAncestor(receiver, ts.isFunctionLike) === host;
  if (isInSameFunction && hasSameRootAt(code, receiver, subject) && staysTheSame(code, receiver, between)) return;
  throw new Refusal(
    `\`${receiver.getText()}\` may no longer be the object that \`${subject.getText()}\` was read from, so the method could run the wrong arm. Try the variant \`strategies\``,
    receiver,
  );
}

/** Whether the path starts from a name that means the same at the site, and that no other function sets. */
function hasSameRootAt(code: Compilation, path: ts.Expression, site: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(path)) return hasSameRootAt(code, innermost(path.expression), site);
  if (isThis(path)) return thisOwnerOf(path) === thisOwnerOf(site);
  if (!ts.isIdentifier(path)) return false;
  const [declaration] = localSymbolAt(code, path)?.declarations ?? [];
  const there = code.checker.resolveName(path.text, site, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  if (!declaration || !there?.declarations?.includes(declaration)) return false;
  return !isSeenByClosures(code, { declaration, isLocal: true }, site, isWritten);
}
