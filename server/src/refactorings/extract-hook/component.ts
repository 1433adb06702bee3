import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, isClosure, runsInPlace } from "../../syntax/tree";
import { REACT_HOOK } from "../../vocabulary/member-names";

/** A function component, or a custom hook, which can be split in the same way. */
export interface Component {
  readonly node: ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction;
  readonly body: ts.Block;
  /** The function, or the variable that holds it. */
  readonly declaration: ts.Declaration;
  /** A default export may have none. */
  readonly name: ts.Identifier | undefined;
}

/** The innermost component that holds the node, or whose variable the node names. */
export function componentAround(node: ts.Node): Component | undefined {
  const variable = ts.isVariableDeclaration(node.parent ?? node) ? (node.parent as ts.VariableDeclaration) : undefined;
  const held = variable?.name === node && variable.initializer ? functionIn(variable.initializer) : undefined;
  for (let outer: ts.Node | undefined = held ?? node; outer; outer = outer.parent) {
    const component = asComponent(outer);
    if (component) return component;
  }
  return undefined;
}

/** `useState` for both `useState(0)` and `React.useState(0)`. Undefined if the node is no call of a hook. */
export function hookNameOf(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const name = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
  const isHook =
    ts.isIdentifier(name) && (REACT_HOOK.test(name.text) || (name === node.expression && name.text === "use"));
  return isHook ? name.text : undefined;
}

export function hookCallsIn(code: ts.Node): ts.CallExpression[] {
  if (!runsInPlace(code)) return [];
  return findAll(code, (it): it is ts.CallExpression => hookNameOf(it) !== undefined, runsInPlace);
}

/** How a message refers to the component. */
export function describeComponent({ name }: Component): string {
  return name ? `\`${name.text}\`` : "the component";
}

function asComponent(node: ts.Node): Component | undefined {
  if (!(ts.isFunctionDeclaration(node) || isClosure(node)) || !node.body || !ts.isBlock(node.body)) return undefined;
  const holder = withWrappers(node).parent;
  const variable = ts.isVariableDeclaration(holder) && ts.isIdentifier(holder.name) ? holder : undefined;
  const name = (variable?.name as ts.Identifier | undefined) ?? node.name;
  const isNamedLikeOne = !name || /^\p{Lu}/u.test(name.text) || REACT_HOOK.test(name.text);
  if (!isNamedLikeOne || hookCallsIn(node.body).length === 0) return undefined;
  return { node, body: node.body, declaration: variable ?? node, name };
}

/** Looks through calls such as `memo`, `forwardRef` and `observer`. */
function functionIn(value: ts.Expression): ts.Node | undefined {
  const inner = innermost(value);
  if (isClosure(inner)) return inner;
  return ts.isCallExpression(inner) && inner.arguments[0] ? functionIn(inner.arguments[0]) : undefined;
}

function withWrappers(node: ts.Node): ts.Node {
  const outer = outermost(node);
  return ts.isCallExpression(outer.parent) && outer.parent.arguments[0] === outer ? withWrappers(outer.parent) : outer;
}
