import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import { droppableStubs, settleDrops } from "./drops";
import { groupsOf } from "./groups";
import type { Split, Whole } from "./model";
import { rolesOfClients } from "./retype";
import { tokensAmong } from "./tokens";
import { wholeOf } from "./whole";

interface SplitWhole extends Split {
  readonly whole: Whole;
  /** Why some stubs stay. */
  readonly notes: readonly string[];
}

/** A decorator on each client is a price, and only worth paying where the split would otherwise serve nobody. */
export function bestSplitOf(
  code: Compilation,
  owner: Whole["owner"],
  chosen: readonly string[] | undefined,
): SplitWhole {
  const plain = splitOf(wholeOf(code, owner, chosen), chosen);
  const servesNobody = plain.drops.size + plain.clients.size === 0;
  const hasTokens = servesNobody && ts.isClassLike(owner) && tokensAmong(code, plain.whole.references).size > 0;
  return hasTokens ? splitOf(wholeOf(code, owner, chosen, true), chosen) : plain;
}

function splitOf(whole: Whole, chosen: readonly string[] | undefined): SplitWhole {
  const { droppable, obstacles } = droppableStubs(whole);
  const groups = groupsOf(whole, droppable, chosen);
  const drops = settleDrops(whole, droppable, groups);
  const kept = obstacles.filter(
    ({ implementer, member }) => !implementer.isTest && !drops.get(implementer)?.has(member),
  );
  const chief =
    kept.find(
      ({ implementer, member }) => stubKindOfMember(whole.code, implementer.members.get(member) ?? []) === "throws",
    ) ?? kept[0];
  if (!chosen && drops.size === 0 && chief) throw chief.refusal;
  const notes = [...new Set(kept.map(({ refusal }) => refusal.message))];
  return { whole, groups, drops, notes, clients: groups.length < 2 ? new Map() : rolesOfClients(whole, groups, drops) };
}
