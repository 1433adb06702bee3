import type { Compilation } from "../../analysis/compilation";
import { freeVariablesOf, usesOfVariable } from "../../analysis/flow/data-flow";
import { awaitsIn, yieldsIn } from "../../analysis/flow/exits";
import { expressionOf, referencesTo } from "../../analysis/references";
import { declarationsAt } from "../../analysis/symbols";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { isThis, isWritten } from "../../syntax/tree";
import { signatureOf } from "../../transforms/signatures/callee";
import type { Owner } from "./owner";

/** What in the nodes means something else, or nothing, outside the owner. */
export function ownValuesIn(code: Compilation, nodes: readonly ts.Node[]): ts.Node[] {
  const variables = freeVariablesOf(code, nodes).filter(
    ({ isLocal, declaration }) => isLocal || usesOfVariable(code, declaration).some(isWritten),
  );
  return [
    ...thisUsesIn(nodes).map((it) => it.node),
    ...awaitsIn(nodes),
    ...yieldsIn(nodes),
    ...variables.flatMap((it) => it.references),
    ...nodes.flatMap((node) => argumentsIn(node) ?? []),
  ];
}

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

/** The function, field or loop whose runs decide how often a node runs. */
export function frameOf(use: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    use.parent,
    (it) => ts.isFunctionLike(it) || ts.isPropertyDeclaration(it) || ts.isIterationStatement(it, false),
  );
}
