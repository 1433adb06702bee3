// Code can ask a function whether it is `async` or a generator, and then call it in another way.
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { hasModifier } from "../../syntax/tree";
import { TESTS_FUNCTION_KIND } from "../../vocabulary/object-handling";
import type { Compilation } from "../compilation";
import { expressionOf, referencesTo } from "../references";

/** A place that can tell an `async` or generator method from a plain method that returns the same. */
export function kindTestOf(code: Compilation, method: ts.MethodDeclaration): ts.Node | undefined {
  if (!method.asteriskToken && !hasModifier(method, ts.SyntaxKind.AsyncKeyword)) return undefined;
  return referencesTo(code, method)
    .map((it) => outermost(expressionOf(it)))
    .find(isAskedForKind);
}

function isAskedForKind(value: ts.Node): boolean {
  const { parent } = value;
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === "constructor";
  if (ts.isElementAccessExpression(parent)) return parent.argumentExpression.getText() === "Symbol.toStringTag";
  if (ts.isBinaryExpression(parent)) {
    return parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword && parent.right.getText() !== "Function";
  }
  return (
    ts.isCallExpression(parent) && parent.expression !== value && TESTS_FUNCTION_KIND.test(parent.expression.getText())
  );
}
