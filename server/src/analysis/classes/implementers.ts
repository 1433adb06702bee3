import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, isThis, sharesThis } from "../../syntax/tree";
import { type Compilation, isOwn } from "../compilation";
import type { Source } from "../flow/flow";
import { slotOf, typeReferencesTo } from "../flow/slots";
import { propertyNameOf } from "../flow/uses";
import { expressionOf, isImportOrExport } from "../references";
import { isInstanceTest } from "./class-values";
import { namesakesOf } from "./counterparts";
import { declarationOfType, declaredTypeOf, referencesToType, supertypesOf } from "./hierarchy";
import type { Subject } from "./subject";

/** A class or object literal that supplies the code for the members of a type. */
export type Implementation = ts.ClassLikeDeclaration | ts.ObjectLiteralExpression;

export function typeOfImplementation(code: Compilation, it: Implementation): ts.Type {
  return ts.isClassLike(it) ? declaredTypeOf(code, it) : code.checker.getTypeAtLocation(it);
}

/** The classes and object literals that have every required member of a type, whether or not they declare that. */
export function lookalikesOf(code: Compilation, type: ts.Type): Implementation[] {
  const properties = code.checker.getPropertiesOfType(type);
  const required = properties.filter((it) => !(it.flags & ts.SymbolFlags.Optional)).map(propertyNameOf);
  const containers = properties
    .flatMap((it) => namesakesOf(code, propertyNameOf(it)))
    .map((it) => (ts.isParameter(it) ? it.parent.parent : it.parent));
  return [...new Set(containers)]
    .filter((it): it is Implementation => ts.isClassLike(it) || ts.isObjectLiteralExpression(it))
    .filter((it) => {
      if (it === declarationOfType(type)) return false;
      const isSpelledOut = ts.isObjectLiteralExpression(it) && !it.properties.some(ts.isSpreadAssignment);
      const names = isSpelledOut
        ? it.properties.map(memberNameOf)
        : typeOfImplementation(code, it).getProperties().map(propertyNameOf);
      return required.every((name) => names.includes(name));
    });
}

/** Where the values of an implementation start: `new`, `this`, and the places that are declared with its class. */
export function sourcesOf(code: Compilation, implementation: Implementation): Source[] {
  if (!ts.isClassLike(implementation)) return [implementation, ...selfReferencesIn(implementation)];
  const line = [implementation, ...supertypesOf(code, implementation).filter(ts.isClassLike)].filter((it) =>
    isOwn(code, it),
  );
  const declared = typeReferencesTo(code, implementation).flatMap((it) => slotOf(it) ?? []);
  return [...valueUsesOf(code, implementation), ...declared, ...line.flatMap(selfReferencesIn)];
}

/** Where a class is constructed, or handed to something else that may construct it. */
function valueUsesOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Expression[] {
  if (ts.isClassExpression(owner) && !ts.isVariableDeclaration(owner.parent)) return [owner];
  return referencesToType(code, owner).flatMap((reference): ts.Expression[] => {
    const node = expressionOf(reference);
    const { parent } = node;
    if (ts.isNewExpression(parent) && parent.expression === node) return [parent];
    const isOnlyNamed =
      isImportOrExport(reference) ||
      ts.isTypeNode(parent) ||
      ts.isQualifiedName(parent) ||
      ts.isPropertyAccessExpression(parent) ||
      isInstanceTest(parent);
    return isOnlyNamed ? [] : [node as ts.Expression];
  });
}

export function selfReferencesIn(implementation: Implementation): ts.Expression[] {
  const members: readonly ts.Node[] = ts.isClassLike(implementation)
    ? implementation.members.filter((it) => !(ts.getCombinedModifierFlags(it) & ts.ModifierFlags.Static))
    : implementation.properties
        .map((it) => (ts.isPropertyAssignment(it) ? it.initializer : it))
        .filter((it) => ts.isFunctionLike(it) && !ts.isArrowFunction(it));
  return members.flatMap((member) => findAll(member, isThis, sharesThis));
}

/** Whether the node is an object literal with the type as its contextual type, which forbids it any further property. */
export function isTypedLiteral(code: Compilation, subject: Subject, node: ts.Node): node is ts.ObjectLiteralExpression {
  const expected = ts.isObjectLiteralExpression(node) ? code.checker.getContextualType(node) : undefined;
  return expected !== undefined && subject.is(expected) && !subject.isImplementation(expected);
}
