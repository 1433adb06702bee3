import type { Compilation } from "../../analysis/compilation";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { expressionOf, referencesTo } from "../../analysis/references";
import { declarationsAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { isThis, isWritten } from "../../syntax/tree";
import { signatureOf } from "../../transforms/signatures/callee";
import type { Owner } from "./owner";

/** The parameter of the owner that a name stands for, if its value is still what the caller passed. */
export function parameterNamedBy(code: Compilation, node: ts.Node, owner: Owner): ts.ParameterDeclaration | undefined {
  const signature = signatureOf(owner.node);
  // In its constructor, `this.host` is as good as the parameter property `host`.
  const isOwnField = ts.isPropertyAccessExpression(node) && isThis(node.expression) && frameOf(node) === signature;
  const parameter = ts.isIdentifier(node) || isOwnField ? declarationsAt(code, node).find(ts.isParameter) : undefined;
  if (!parameter || parameter.parent !== signature || parameter.dotDotDotToken) return undefined;
  const uses = isOwnField ? referencesTo(code, parameter).map(expressionOf) : usesOfVariable(code, parameter);
  return uses.some(isWritten) ? undefined : parameter;
}

/** The nearest function, field initialiser or loop around the node. The node runs once each time that does. */
export function frameOf(use: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    use.parent,
    (it) => ts.isFunctionLike(it) || ts.isPropertyDeclaration(it) || ts.isIterationStatement(it, false),
  );
}
