import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { decoratorsOf, isThis } from "../../syntax/tree";

export function textOfName(name: ts.PropertyName | ts.BindingName): string {
  if (ts.isComputedPropertyName(name)) return `[${name.expression.getText()}]`;
  return ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name) ? "" : name.text;
}

/** `c` of `a.b.c`, and empty for what is neither a name nor a member. */
export function lastNameOf(expression: ts.Expression): string {
  const node = innermost(expression);
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isIdentifier(node) ? node.text : "";
}

/** The name that a class, function or literal goes by: its own, or that of what it initialises. */
export function nameNodeOf(node: ts.Node): ts.Identifier | ts.PrivateIdentifier | undefined {
  const own = (node as ts.NamedDeclaration).name;
  if (own) return ts.isMemberName(own) ? own : undefined;
  const parent = consumerOf(node);
  if (ts.isBinaryExpression(parent) && ts.isPropertyAccessExpression(parent.left)) return parent.left.name;
  const isNamed =
    ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
  return isNamed && ts.isMemberName(parent.name) ? parent.name : undefined;
}

/** A function inside `memo(...)` or `debounce(...)` is still known by the variable's name. */
function consumerOf(node: ts.Node): ts.Node {
  let { parent } = outermost(node);
  while (ts.isFunctionLike(node) && ts.isCallExpression(parent)) parent = outermost(parent).parent;
  return parent;
}

export function decoratorNamesOf(node: ts.Node): string[] | undefined {
  const decorators = decoratorsOf(node);
  if (decorators.length === 0) return undefined;
  return decorators.map(({ expression }) =>
    lastNameOf(ts.isCallExpression(expression) ? expression.expression : expression),
  );
}

export function isThisMember(node: ts.Node): node is ts.PropertyAccessExpression & { expression: ts.ThisExpression } {
  return ts.isPropertyAccessExpression(node) && isThis(node.expression);
}

/** A flag that is left out of the JSON unless it is set. */
export function flag(isSet: boolean): true | undefined {
  return isSet || undefined;
}
