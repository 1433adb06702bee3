import type { Model } from "../../facts/model";
import { withCallers } from "../../facts/queries/business-rules";
import { routinesCalling, type ConstructionSite } from "../../facts/queries/collaborators";
import { listOf } from "../../vocabulary/words";
import { describeCost, describePatches, patchesAroundRules } from "../patch-evidence";
import type { Related } from "../rule";

export interface Proof {
  /** Completes the message, after a comma. */
  readonly cost: string;
  readonly related: readonly Related[];
}

/** A test has to patch the class, or the field that holds it, to run business rules. */
export function patchProofOf(site: ConstructionSite, model: Model): Proof | undefined {
  const { owner, built, handling } = site;
  const patched = patchesAroundRules(model, withCallers(owner, routinesCalling(site)), (test) =>
    model.patches.ofClass(test, owner, built.target, handling.members, handling.field),
  );
  if (!patched) return undefined;
  const methods = patched.tested.flatMap(({ member }) => (member?.kind === "method" ? member.name : []));
  return {
    cost: `so ${describeCost(patched)}${methods.length > 0 ? ` to test ${listOf(methods)}` : ""}`,
    related: describePatches(patched, built.name),
  };
}
