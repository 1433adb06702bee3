import { assignmentIn } from "../../analysis/flow/data-flow";
import { findInPlace } from "../../analysis/flow/exits";
import { firstFree, isPropertyName } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import { isLogging } from "../../syntax/stubs";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import { UNTELLING_METHOD } from "../../vocabulary/filler-words";
import { movedCodeNamesFor } from "../../vocabulary/naming/values";
import { camelCased, singular, wordsOf } from "../../vocabulary/words";
import { type Dispatch, nodesOf, statementsOf } from "./dispatch";
import { methodCalledOn } from "./subtype-test";

/** The last name in an expression such as `order.payment.type.trim()`, and the names before it. */
export function namesIn(expression: ts.Expression): string[] {
  const node = innermost(expression);
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isPropertyAccessExpression(node)) return [...namesIn(node.expression), node.name.text];
  if (ts.isCallExpression(node)) {
    const names = namesIn(node.expression);
    return UNTELLING_METHOD.test(names.at(-1) ?? "")
      ? names.slice(0, -1)
      : names.map((it) => it.replace(/^get(?=[A-Z])/, ""));
  }
  if (ts.isBinaryExpression(node)) return namesIn(node.left);
  return ts.isElementAccessExpression(node) ? namesIn(node.expression).map(singular) : [];
}

/** The nearest function or class with a name, which is what `--members` calls a conditional. */
export function hostNameOf(node: ts.Node): string {
  for (let outer = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    const name = ts.isFunctionLike(outer) ? (ts.getNameOfDeclaration(outer) ?? memoisedNameOf(outer)) : undefined;
    if (name && ts.isMemberName(name)) return name.text.replace(/^[#_]+/, "");
  }
  return "";
}

/** The `save` of `const save = useCallback(() => …)`. */
function memoisedNameOf({ parent: call }: ts.Node): ts.BindingName | undefined {
  const isMemoised = ts.isCallExpression(call) && /\buse(Callback|Memo)$/.test(call.expression.getText());
  return isMemoised && ts.isVariableDeclaration(call.parent) ? call.parent.name : undefined;
}

/** Names for the method that takes the place of the conditional. Its name does not repeat the `implied` words. */
export function methodNamesFor(dispatch: Dispatch, implied: readonly string[] = []): string[] {
  const [head] = dispatch.nodes;
  const functionName = hostNameOf(head);
  return movedCodeNamesFor({
    result: resultNameOf(dispatch),
    guardedCall: guardedCallOf(dispatch),
    functionName,
    className: ts.findAncestor(head, ts.isClassLike)?.name?.text,
    isComponent: /^\p{Lu}/u.test(functionName) && head.getSourceFile().languageVariant === ts.LanguageVariant.JSX,
    receiver: [...namesIn(dispatch.subject).flatMap(wordsOf), ...implied],
  });
}

function guardedCallOf({ branches, fallback, subject, conditional }: Dispatch): string | undefined {
  const [branch, another] = branches;
  const makesCalls = nodesOf(branches).some((node) => findAll(node, ts.isCallExpression).length > 0);
  if (!branch || another || makesCalls) return undefined;
  return methodCalledOn(subject, [...nodesOf([fallback]), ...conditional.following]);
}

function resultNameOf({ nodes, branches }: Dispatch): string | undefined {
  const { parent } = outermost(nodes[0]);
  const targets = branches.map((branch) => statementsOf(branch).flatMap((it) => assignmentIn(it) ?? []));
  const [only, another] = new Set(targets.flat().map((it) => namesIn(it.left).at(-1)));
  const isSetByMost =
    targets.filter((it) => it.some((one) => one.operatorToken.getText() === "=")).length * 2 > targets.length;
  const returns = branches.every((branch) => statementsOf(branch).some(ts.isReturnStatement));
  const declared =
    ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) ? parent.name.getText() : undefined;
  // A noun would hide that the method is also called for its effects.
  const doesMore = findInPlace(nodesOf(branches), ts.isExpressionStatement).some(
    (it) => !assignmentIn(it) && !isLogging(it.expression),
  );
  const name = declared ?? (isSetByMost && !returns && !doesMore && another === undefined ? only : undefined);
  return name !== undefined && isPropertyName(name) ? name : undefined;
}

/** What to call a parameter that takes the expression: `kind` for `shape.kind`. */
export function parameterNameFor(expression: ts.Expression, otherwise: string): string {
  const name = camelCased(namesIn(expression).at(-1) ?? otherwise);
  // No name is taken, so `firstFree` only avoids reserved words.
  return firstFree([name, otherwise], () => false);
}
