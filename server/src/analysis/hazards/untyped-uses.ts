// The compiler says nothing of a member that is used on an `any`, and in JavaScript that is most uses.
import { ts } from "../../syntax/compiler";
import type { Compilation } from "../compilation";
import { declaredTypeOf } from "../classes/hierarchy";
import { type MemberUse, originTracer, possibleUsesOf } from "../flow/origins";
import { isUntyped } from "../classes/subject";
import { type Handoff, usesOf } from "../flow/uses";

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
