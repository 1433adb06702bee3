import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import { droppableStubs, dropWholeRoles, type KeptStub } from "./drops";
import { groupsOf } from "./groups";
import type { Split, Original } from "./model";
import { originalOf } from "./original";
import { rolesOfClients } from "./retype";
import { tokensAmong } from "./tokens";

export interface PlannedSplit extends Split {
  readonly original: Original;
  /** The stubs outside tests that this split leaves in place, those that throw first. */
  readonly kept: readonly KeptStub[];
}

/**
 * Plans the split. Parameters whose type is a container's token need an added decorator to take a role, so they are
 * only retyped if the split would otherwise change no implementer and no client.
 */
export function bestSplitOf(
  code: Compilation,
  owner: Original["owner"],
  chosen: readonly string[] | undefined,
): PlannedSplit {
  const plain = splitOf(originalOf(code, owner, chosen), chosen);
  const servesNobody = plain.drops.size + plain.clients.size === 0;
  const hasTokens = servesNobody && ts.isClassLike(owner) && tokensAmong(code, plain.original.references).size > 0;
  return hasTokens ? splitOf(originalOf(code, owner, chosen, true), chosen) : plain;
}

function splitOf(original: Original, chosen: readonly string[] | undefined): PlannedSplit {
  const { droppable, keptStubs } = droppableStubs(original);
  const groups = groupsOf(original, droppable, chosen);
  const drops = dropWholeRoles(original, droppable, groups);
  const kept = keptStubs.filter(
    ({ implementer, member }) => !implementer.isTest && !drops.get(implementer)?.has(member),
  );
  const throws = ({ implementer, member }: KeptStub): boolean =>
    stubKindOfMember(original.code, implementer.members.get(member) ?? []) === "throws";
  return {
    original,
    groups,
    drops,
    kept: [...kept.filter(throws), ...kept.filter((it) => !throws(it))],
    clients: groups.length < 2 ? new Map() : rolesOfClients(original, groups, drops),
  };
}
