import type { Member } from "./entities";
import type { Model } from "./model";

/** A base class or a shared interface makes the class have it. An interface of this class alone imposes nothing. */
export function isImposed({ hierarchy }: Model, { owner, name, isOverride }: Member): boolean {
  if (isOverride) return true;
  return hierarchy
    .basesOf(owner)
    .some(
      (base) => hierarchy.memberOf(base, name) && (base.kind === "class" || hierarchy.implementersOf(base).length > 1),
    );
}
