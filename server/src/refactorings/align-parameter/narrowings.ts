import { supertypeNodesOf } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { isClosure } from "../../syntax/tree";

/** A parameter of an override that takes less than the same parameter of its base. */
export interface Narrowing {
  readonly member: ts.ClassElement | ts.ObjectLiteralElementLike;
  readonly parameter: ts.ParameterDeclaration;
  readonly original: ts.ParameterDeclaration;
  /** The type of `original`, with the type arguments that the override's class gives its base. */
  readonly accepted: ts.Type;
}

export function narrowingsOf(code: Compilation, member: Narrowing["member"]): Narrowing[] {
  const { checker } = code;
  const signatures = baseTypesOf(code, member).flatMap((base) => {
    const property = base.getProperty(memberNameOf(member));
    const all = property ? checker.getTypeOfSymbol(property).getNonNullableType().getCallSignatures() : [];
    return all.length === 1 ? all : [];
  });
  return parametersOf(member).flatMap((parameter, index) =>
    signatures
      .flatMap(({ parameters }): Narrowing[] => {
        const symbol = parameters[index];
        const original = symbol?.valueDeclaration;
        if (!symbol || !original || !ts.isParameter(original) || !parameter.type) return [];
        if (!original.dotDotDotToken !== !parameter.dotDotDotToken) return [];
        const accepted = checker.getTypeOfSymbol(symbol);
        return accepts(code, parameter, accepted) ? [] : [{ member, parameter, original, accepted }];
      })
      .slice(0, 1),
  );
}

/** The parameters of a method, or of the function that a property starts out as. */
export function parametersOf(member: ts.Node): readonly ts.ParameterDeclaration[] {
  const value = ts.isPropertyDeclaration(member) || ts.isPropertyAssignment(member) ? member.initializer : member;
  return value && (isClosure(value) || ts.isMethodDeclaration(value)) ? valueParametersOf(value) : [];
}

export function accepts({ checker }: Compilation, parameter: ts.ParameterDeclaration, type: ts.Type): boolean {
  const own = checker.getTypeAtLocation(parameter);
  // Inside its function, a parameter with a default is never `undefined`, though callers may pass that.
  const taken = parameter.initializer ? checker.getNullableType(own, ts.TypeFlags.Undefined) : own;
  return checker.isTypeAssignableTo(type, taken);
}

function baseTypesOf({ checker }: Compilation, { parent }: Narrowing["member"]): ts.Type[] {
  if (ts.isClassLike(parent)) return supertypeNodesOf(parent).map((it) => checker.getTypeAtLocation(it));
  const expected = ts.isObjectLiteralExpression(parent) ? checker.getContextualType(parent) : undefined;
  return expected ? [expected.getNonNullableType()] : [];
}
