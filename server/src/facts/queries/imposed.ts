import type { Member } from "../entities";
import type { Model } from "../model";

/** A base class or a shared interface makes the class have it. An interface of this class alone imposes nothing. */
export function isImposed(model: Model, member: Member): boolean {
  const { hierarchy } = model;
  const { owner, name, isOverride, body } = member;
  // `super.save()` in `save` shows an override, even of a class from a package.
  if (isOverride || body?.superCalls?.includes(name)) return true;
  return hierarchy
    .basesOf(owner)
    .some(
      (base) => hierarchy.memberOf(base, name) && (base.kind === "class" || hierarchy.implementersOf(base).length > 1),
    );
}
