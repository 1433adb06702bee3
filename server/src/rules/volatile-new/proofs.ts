import { constructorParametersOf, placeAt, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { withCallers } from "../../facts/queries/business-rules";
import { routinesCalling, type ConstructionSite } from "../../facts/queries/collaborators";
import type { Patch } from "../../facts/queries/patches";
import { instantiatedBy } from "../../facts/resolve/type";
import type { FilePath } from "../../syntax/place";
import {
  describeCost,
  describePatches,
  patchesAroundRules,
  repeatedPatches,
  type CostlyPatches,
} from "../patch-evidence";
import type { Related } from "../rule";
import { listOf } from "../../vocabulary/words";

export interface Proof {
  /** Completes the message, after a comma. */
  readonly cost: string;
  readonly related: readonly Related[];
}

/** A test has to patch the class, or the field that holds it, to run a calculation, or does so again and again. */
export function patchProofOf(site: ConstructionSite, model: Model): Proof | undefined {
  const users = withCallers(site.owner, routinesCalling(site));
  const find = (test: FilePath): Patch[] => patchesIn(test, site, model);
  // Code that branches around a package's client and calculates nothing is an adapter, whose tests must fake that client.
  const isOfProject = model.types.of(site.owner.file, site.built.target).kind === "declaration";
  const patched =
    patchesAroundRules(model, users, find) ?? (isOfProject ? repeatedPatches(model, users, find) : undefined);
  return patched && describeProof(patched, site);
}

/** Tests keep overwriting a private field. That is a cost even for a class that is named as the wrapper of what it builds. */
export function privateFieldProofOf(site: ConstructionSite, model: Model): Proof | undefined {
  const { owner, handling } = site;
  if (handling.field === undefined || !model.hierarchy.memberOf(owner, handling.field)?.visibility) return undefined;
  const find = (test: FilePath): Patch[] => patchesIn(test, site, model).filter(({ how }) => how === "field");
  const patched = repeatedPatches(model, withCallers(owner, routinesCalling(site)), find);
  return patched && describeProof(patched, site);
}

function patchesIn(test: FilePath, { owner, built, handling }: ConstructionSite, model: Model): Patch[] {
  return model.patches.ofClass(test, owner, built.target, handling.members, handling.field);
}

function describeProof(patched: CostlyPatches, { built }: ConstructionSite): Proof {
  const methods = patched.tested.flatMap(({ member }) => (member?.kind === "method" ? member.name : []));
  return {
    cost: `so ${describeCost(patched)}${methods.length > 0 ? ` to test ${listOf(methods)}` : ""}`,
    related: describePatches(patched, built.name),
  };
}

/** The class implements an abstraction that has all that the owner uses, and other code is passed that abstraction. */
export function bypassProofOf(
  { owner, handling }: ConstructionSite,
  built: Declaration,
  model: Model,
): Proof | undefined {
  const { hierarchy, clients, workspace } = model;
  if (handling.members.length === 0) return undefined;
  for (const abstraction of hierarchy.ancestorsOf(built)) {
    if (abstraction.kind === "class" && !abstraction.isAbstract) continue;
    if (!handling.members.every((name) => hierarchy.memberOf(abstraction, name))) continue;
    for (const { owner: client } of clients.of(abstraction)) {
      if (client === owner || client.name === "" || workspace.roleOf(client.file) !== "source") continue;
      if (hierarchy.ancestorsOf(client).includes(abstraction)) continue;
      const parameter = (client.callable?.parameters ?? constructorParametersOf(client)).find(
        ({ term }) => instantiatedBy(model.types.of(client.file, term)) === abstraction,
      );
      if (!parameter) continue;
      return {
        cost: `while \`${client.name}\` is passed any \`${abstraction.name}\`, so a change of implementation misses this place`,
        related: [
          {
            ...placeAt(client.file, parameter.span),
            message: `\`${client.name}\` is passed its \`${abstraction.name}\``,
          },
        ],
      };
    }
  }
  return undefined;
}
