// The kinds of type that decide whether a wide parameter is a burden.
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { requiredMembersOf } from "../../facts/queries/fakes";
import { GLOBAL, instantiatedBy } from "../../facts/resolve/type";

export const MIN_MEMBERS_OF_WIDE_TYPE = 6;
const IMPORTERS_OF_COMMON_TYPE = 4;

export function isSmallRecord(type: Declaration, model: Model): boolean {
  const required = requiredMembersOf(type, model);
  return required.length < MIN_MEMBERS_OF_WIDE_TYPE && required.every(({ kind }) => kind !== "method");
}

/** Most of its members are methods. Whether it has too many is a question for fat-interface. */
export function isService(type: Declaration, model: Model): boolean {
  const required = requiredMembersOf(type, model);
  return required.filter(({ kind }) => kind === "method").length * 2 > required.length;
}

/** Half of its members or more are objects with methods, unlike those of a record of settings. */
export function holdsServices(type: Declaration, model: Model): boolean {
  const required = requiredMembersOf(type, model);
  const services = required.filter(({ file, type: term }) => {
    const value = model.types.of(file, term);
    const held = instantiatedBy(value);
    return held ? model.roles.operationsOf(held).length > 0 : value.kind === "external" && value.origin !== GLOBAL;
  });
  return services.length * 2 >= required.length;
}

/** Much of the program passes it around whole, so callers have it at hand. */
export function isCommon(type: Declaration, { exposure }: Model): boolean {
  return !exposure.isPrivate(type) && exposure.importersOf(type).length >= IMPORTERS_OF_COMMON_TYPE;
}
