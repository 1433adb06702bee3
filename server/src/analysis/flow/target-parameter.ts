import { ts } from "../../syntax/compiler";
import { findAll } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { declarationsAt } from "../symbols";

/**
 * How a parameter's type comes about, which decides where an argument goes.
 * - `plain`: it is written out.
 * - `inferred`: it follows the argument, so the value may come out again in the result or a callback.
 * - `imposed`: it follows the object that the method is called on, or type arguments that the caller writes.
 */
export interface TargetParameter {
  readonly kind: "plain" | "inferred" | "imposed";
  readonly parameter: ts.ParameterDeclaration;
  /** The type parameters that the parameter's type mentions. */
  readonly variables: readonly ts.TypeParameterDeclaration[];
}

export function targetParameterOf(
  code: Compilation,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
): TargetParameter | undefined {
  const parameters = code.checker.getResolvedSignature(call)?.parameters ?? [];
  const parameter = (parameters[call.arguments?.indexOf(argument) ?? 0] ?? parameters.at(-1))?.valueDeclaration;
  if (!parameter || !ts.isParameter(parameter)) return undefined;
  const variables = findAll(parameter.type ?? parameter, ts.isTypeReferenceNode)
    .flatMap((it) => declarationsAt(code, it.typeName))
    .filter(ts.isTypeParameterDeclaration);
  if (variables.length === 0) return { kind: "plain", parameter, variables };
  // In `f.call(self, ...args: A)`, the types come from `f`.
  const isForwarded = parameter.dotDotDotToken && parameter.type && ts.isTypeReferenceNode(parameter.type);
  const isInferred = ts.isNewExpression(call) || variables.some((it) => it.parent === parameter.parent);
  return { kind: isInferred && !isForwarded ? "inferred" : "imposed", parameter, variables };
}
