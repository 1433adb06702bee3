import { ts } from "../../syntax/compiler";
import { callOf, isWritten } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { propertyNameOf } from "./uses";

export function propertyNamed({ checker }: Compilation, type: ts.Type, name: string): ts.Symbol | undefined {
  return checker.getPropertiesOfType(type).find((it) => propertyNameOf(it) === name);
}

/**
 * Whether a use of a member would still compile with another declaration of it. `original` is undefined where the two
 * are in terms of different type parameters, so that only their shapes can be compared. `retyped` says what the type
 * of an argument is about to become.
 */
export function suitsUse(
  code: Compilation,
  use: ts.Node,
  substitute: ts.Symbol,
  original: ts.Symbol | undefined,
  retyped = (type: ts.Type): ts.Type => type,
): boolean {
  const { checker } = code;
  const offered = checker.getTypeOfSymbol(substitute);
  const known = original && checker.getTypeOfSymbol(original);
  const call = callOf(use);
  if (!call) {
    const isReadonly = substitute.declarations?.some(
      (it) => ts.getCombinedModifierFlags(it) & ts.ModifierFlags.Readonly,
    );
    if (isWritten(use) && isReadonly) return false;
    return !known || checker.isTypeAssignableTo(offered, checker.getBaseTypeOfLiteralType(known));
  }
  if (substitute.flags & ts.SymbolFlags.Optional && !call.questionDotToken) return false;
  return offered
    .getNonNullableType()
    .getCallSignatures()
    .some((signature) => {
      if (!takes(signature, call)) return false;
      if (!known) return true;
      if (signature.typeParameters) return checker.isTypeAssignableTo(offered, known);
      const accepts = (argument: ts.Expression, index: number): boolean =>
        ts.isSpreadElement(argument) ||
        checker.isTypeAssignableTo(
          retyped(checker.getTypeAtLocation(argument)),
          signature.getTypeParameterAtPosition(index),
        );
      return call.arguments.every(accepts) && (isResultUnused(call) || givesAsMuch(checker, signature, known));
    });
}

function takes(signature: ts.Signature, call: ts.CallExpression): boolean {
  const parameters = signature.parameters
    .map((it) => it.valueDeclaration)
    .filter((it) => it !== undefined && ts.isParameter(it));
  const least = parameters.findLastIndex((it) => !it.questionToken && !it.initializer && !it.dotDotDotToken) + 1;
  const most = parameters.at(-1)?.dotDotDotToken ? Infinity : parameters.length;
  return call.arguments.some(ts.isSpreadElement) || (least <= call.arguments.length && call.arguments.length <= most);
}

function givesAsMuch(checker: ts.TypeChecker, signature: ts.Signature, known: ts.Type): boolean {
  const returnsThis = (it: ts.Signature): boolean => it.getDeclaration().type?.kind === ts.SyntaxKind.ThisType;
  return (
    returnsThis(signature) ||
    known
      .getNonNullableType()
      .getCallSignatures()
      .some((it) => checker.isTypeAssignableTo(signature.getReturnType(), it.getReturnType()))
  );
}

export function isResultUnused({ parent }: ts.Node): boolean {
  return ts.isAwaitExpression(parent)
    ? isResultUnused(parent)
    : ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}
