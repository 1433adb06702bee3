import { ts } from "./compiler";
import { isClosure } from "./tree";

/** The loop or callback that consumes the result of a `filter`, and its name for each element. */
interface Taker {
  readonly name: ts.BindingName;
  readonly code: ts.Node;
}

export function takerOfFilter({ parent: filter }: ts.Node): Taker | undefined {
  const callee = ts.isCallExpression(filter) ? filter.expression : filter;
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  if (!ts.isIdentifier(name) || name.text !== "filter") return undefined;
  const { parent } = filter;
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    const [variable] = parent.initializer.declarations;
    return variable && { name: variable.name, code: parent.statement };
  }
  const [callback] =
    ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
  if (!callback || !isClosure(callback)) return undefined;
  const [parameter] = callback.parameters;
  return parameter && { name: parameter.name, code: callback.body };
}
