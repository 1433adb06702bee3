// What refused-member and fat-interface say alike, since they see one fault from its two ends.
import { shownNameOf, type Declaration, type Member } from "../facts/entities";
import type { Model } from "../facts/model";
import type { Encounter } from "../facts/queries/refusals";
import { titleOfRoutine } from "./override-reports";
import type { Related } from "./rule";
import { causeNamed, named } from "./wording";

export const HOW_IT_REFUSES = { throws: "only throws", empty: "does nothing", declines: "only says that it cannot" };

/** The most general of the type and its bases that implementers do only in part. */
export function causeOfRefusals(type: Declaration, model: Model): string {
  const isRefused = (base: Declaration): boolean => model.roles.partialImplementersOf(base).length > 0;
  const root = model.hierarchy.ancestorsOf(type).findLast(isRefused) ?? type;
  return causeNamed(shownNameOf(root) || "an object type", root.file, model);
}

export function describeEncounter({ how, routine, place }: Encounter, { name, owner }: Member): Related {
  const refuser = named(shownNameOf(owner), "this object");
  const action = {
    calls: `fails when it calls \`${name}\` on ${refuser}`,
    catches: `has to catch that error around its call of \`${name}\``,
    probes: `tests for \`${name}\` before calling it, a test that the stub passes`,
    skips: `has to single out ${refuser} to avoid calling \`${name}\``,
  }[how];
  return { ...place, message: `${titleOfRoutine(routine)} ${action}` };
}
