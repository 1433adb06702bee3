// Finds the uses of a member by its name. The compiler does not connect a use on an `any` with the member's
// declaration, and in JavaScript most uses are of that kind.
import { ts } from "../../syntax/compiler";
import { isSuper, isThis } from "../../syntax/tree";
import { declaredTypeOf } from "../classes/hierarchy";
import { isUntyped } from "../classes/subject";
import type { Compilation } from "../compilation";
import { allOccurrencesOf } from "../references";
import { membersOfUnion } from "./narrowing";
import { originTracer } from "./origins";
import { type Handoff, usesOf } from "./uses";

/** A use of a member by its name. */
export interface MemberUse {
  readonly name: ts.Node;
  /** The object, or the declaration that takes it apart. */
  readonly receiver: ts.Node;
}

/** The uses of a name that mean one of the declarations, or are on an object of unknown type. */
export function possibleUsesOf(
  code: Compilation,
  member: string,
  declarations: readonly ts.Node[],
  where: "anywhere" | "not on this",
): MemberUse[] {
  return allOccurrencesOf(code, member).flatMap((name) => {
    const receiver = receiverAt(name);
    if (!receiver) return [];
    if (where === "not on this" && (isThis(receiver) || isSuper(receiver))) return [];
    const typed = ts.isBindingElement(name.parent) ? name.parent.parent : receiver;
    const type = code.checker.getApparentType(code.checker.getTypeAtLocation(typed).getNonNullableType());
    const meant = membersOfUnion(type).flatMap((it) => it.getProperty(member)?.declarations ?? []);
    return meant.length === 0 || meant.some((it) => declarations.includes(it)) ? [{ name, receiver }] : [];
  });
}

function receiverAt(name: ts.Node): ts.Node | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent.expression;
  if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(name)) return parent.expression;
  const isKey = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name;
  return isKey && ts.isObjectBindingPattern(parent.parent) ? parent.parent.parent : undefined;
}

/** The uses of a member on an untyped value that may be of one of the classes: it is traced to one, or to no class. */
export function untypedUsesOf(code: Compilation, member: string, classes: readonly ts.Node[]): MemberUse[] {
  const originsOf = originTracer(code, []);
  return possibleUsesOf(code, member, [], "not on this").filter(({ name, receiver }) => {
    const object = ts.isBindingElement(name.parent) ? name.parent.parent : receiver;
    if (!isUntyped(code.checker.getTypeAtLocation(object))) return false;
    const owners = originsOf(receiver)
      .instances.map(({ owner }) => owner)
      .filter((owner) => declaredTypeOf(code, owner).getProperty(member));
    return owners.length === 0 || owners.some((owner) => classes.includes(owner));
  });
}

/** Whether the object gets to where its type is lost. */
export function losesItsType(code: Compilation, value: ts.Expression): boolean {
  return usesOf(code, value).handoffs.some(isIntoUntyped);
}

export function isIntoUntyped({ expected }: Handoff): boolean {
  return expected === undefined || isUntyped(expected);
}
