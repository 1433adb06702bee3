import { isSuperUse } from "../../analysis/classes/class-reach";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { groupLinked } from "../../facts/lists";
import { isHookName } from "../../facts/queries/member-families";
import { elementsOfPart, hasModifierOn, isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { roleOfMethod } from "../../vocabulary/naming/activities";
import { isDecorated } from "../../transforms/classes/dispatch";

/**
 * The members that would best stand alone: an island that the rest does not touch, or else the methods of one role, or
 * else the longest method.
 */
export function bestGroupIn(parts: ReadonlyMap<string, Part>): string[] {
  const concrete = [...parts.values()].filter((part) => !hasModifierOn(part, ts.SyntaxKind.AbstractKeyword));
  const free = concrete.filter((part) => !isImposed(part) && !readsArguments(part));
  const methods = [free, concrete].map((all) => all.filter((it) => it.kind === "method")).find((it) => it.length > 0);
  const group = apartGroupIn(free, parts) ?? methods?.toSorted((a, b) => lengthOf(a) - lengthOf(b)).slice(-1) ?? [];
  return group.map((it) => it.name);
}

function apartGroupIn(free: readonly Part[], parts: ReadonlyMap<string, Part>): Part[] | undefined {
  const uses = new Map(free.map((part) => [part, usedBy(part, parts)]));
  const usersOf = (part: Part): number => free.filter((it) => uses.get(it)?.includes(part)).length;
  const byRole = largestRoleIn(free);
  // Members that nearly everything uses tie all together, so they are set aside one by one until the rest falls apart.
  const mostSharedFirst = free.toSorted((a, b) => usersOf(b) - usersOf(a));
  for (let shared = 0; shared < free.length / 2; shared++) {
    const rest = free.filter((it) => !mostSharedFirst.slice(0, shared).includes(it));
    const islands = componentsOf(rest, uses).filter((it) => it.some(isRoutine));
    const main = islands.toSorted((a, b) => b.length - a.length)[0];
    const [island] = islands.filter((it) => it !== main && it.length > 1).sort((a, b) => worthOf(b) - worthOf(a));
    // A field that a framework fills in ties its users together, but cannot go with them.
    if (island) return island.filter((it) => it.kind !== "field" || !isDecorated(it));
    if (byRole) return byRole;
  }
  return undefined;
}

/** What a base class or a framework has the class declare is part of what the class is. */
function isImposed(part: Part): boolean {
  if (!ts.findAncestor(part.place, ts.isClassLike)?.heritageClauses) return false;
  const isHook = isRoutine(part) && (part.name === "render" || (isHookName(part.name) && !/^handle/.test(part.name)));
  return isHook || hasModifierOn(part, ts.SyntaxKind.OverrideKeyword) || thisUsesIn(part.declarations).some(isSuperUse);
}

/** No method can forward to such a one without changing what it sees. */
function readsArguments({ declarations }: Part): boolean {
  return declarations.some(argumentsIn);
}

function lengthOf({ declarations }: Part): number {
  return declarations.at(-1)?.getWidth() ?? 0;
}

function usedBy(part: Part, parts: ReadonlyMap<string, Part>): Part[] {
  return thisUsesIn(elementsOfPart(part)).flatMap((use) => parts.get(use.member ?? "") ?? []);
}

function componentsOf(parts: readonly Part[], uses: ReadonlyMap<Part, readonly Part[]>): Part[][] {
  return groupLinked(parts, (part, other) => uses.get(part)?.includes(other) ?? false);
}

/** State with its behaviour makes a better class than methods alone. */
function worthOf(island: readonly Part[]): number {
  return island.length * (island.every(isRoutine) ? 1 : 2);
}

function largestRoleIn(parts: readonly Part[]): Part[] | undefined {
  const routines = parts.filter(isRoutine);
  return routines
    .filter((part) => roleOfMethod(part.name) !== undefined)
    .map((part) => routines.filter((other) => roleOfMethod(other.name) === roleOfMethod(part.name)))
    .filter((group) => group.length < routines.length)
    .sort((a, b) => b.length - a.length)[0];
}
