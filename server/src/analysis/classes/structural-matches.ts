import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { typeReferencesTo } from "../flow/slots";
import { sourcesOf } from "../flow/sources";
import { isHolder } from "../flow/uses";
import { declarationOfType, declaredTypeOf } from "./hierarchy";

/**
 * A value that is no instance of the classes, but is passed where one of them is expected. That compiles only while the
 * class has no private member, and stops compiling once the class gains any member.
 */
export function structuralMatchOf(code: Compilation, classes: readonly ts.ClassLikeDeclaration[]): ts.Node | undefined {
  const { checker } = code;
  const isStructural = (owner: ts.ClassLikeDeclaration): boolean =>
    !isJavaScript(owner) &&
    declaredTypeOf(code, owner)
      .getProperties()
      .every((it) => it.declarations?.every(isPublic));
  const isMatchFor = (owner: ts.ClassLikeDeclaration, value: ts.Node): boolean => {
    if (!ts.isExpression(value) || ts.isSpreadElement(value) || isJavaScript(value)) return false;
    const type = checker.getTypeAtLocation(value);
    const declaration = declarationOfType(type);
    const isPlain = (type.flags & ts.TypeFlags.Object) !== 0 && !(declaration && ts.isClassLike(declaration));
    return isPlain && checker.isTypeAssignableTo(type, declaredTypeOf(code, owner)) && !extendsClass(type);
  };
  return classes.filter(isStructural).flatMap((owner) =>
    typeReferencesTo(code, owner)
      .map((it) => it.parent)
      .filter(isHolder)
      .flatMap((holder) => sourcesOf(code, holder))
      .filter((value) => isMatchFor(owner, value)),
  )[0];
}

/** An interface that extends a class gains each member that the class gains, so its values keep compiling. */
function extendsClass(type: ts.Type): boolean {
  return (type.getBaseTypes() ?? []).some((it) => it.symbol?.declarations?.some(ts.isClassLike) || extendsClass(it));
}
