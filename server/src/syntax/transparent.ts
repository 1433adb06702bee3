import { ts } from "./compiler";

type Wrapper =
  ts.ParenthesizedExpression | ts.AsExpression | ts.SatisfiesExpression | ts.NonNullExpression | ts.TypeAssertion;

/** Syntax around an expression that changes nothing at run time. */
export function isTransparent(node: ts.Node): node is Wrapper {
  switch (node.kind) {
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.SatisfiesExpression:
    case ts.SyntaxKind.NonNullExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
      return true;
    default:
      return false;
  }
}

/** The expression inside any parentheses and assertions. */
export function innermost(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (isTransparent(inner)) inner = inner.expression;
  return inner;
}

/** The expression with the parentheses and assertions around it, so that its parent is what consumes the value. */
export function outermost(expression: ts.Node): ts.Node {
  let outer = expression;
  while (isTransparent(outer.parent) && outer.parent.expression === outer) outer = outer.parent;
  return outer;
}
