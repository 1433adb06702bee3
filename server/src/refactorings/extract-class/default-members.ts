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
 * The members to move when the user chooses none: a cluster that the rest of the class does not use, or else the
 * methods of one role, or else the longest method.
 */
export function bestGroupIn(parts: ReadonlyMap<string, Part>): string[] {
  const concrete = [...parts.values()].filter((part) => !hasModifierOn(part, ts.SyntaxKind.AbstractKeyword));
  const free = concrete.filter((part) => !isRequiredByBase(part) && !readsArguments(part));
  const methods = [free, concrete].map((all) => all.filter((it) => it.kind === "method")).find((it) => it.length > 0);
  const group = separateGroupIn(free, parts) ?? methods?.toSorted((a, b) => lengthOf(a) - lengthOf(b)).slice(-1) ?? [];
  return group.map((it) => it.name);
}

function separateGroupIn(free: readonly Part[], parts: ReadonlyMap<string, Part>): Part[] | undefined {
  const uses = new Map(free.map((part) => [part, usedBy(part, parts)]));
  const usersOf = (part: Part): number => free.filter((it) => uses.get(it)?.includes(part)).length;
  const byRole = largestRoleIn(free);
  // A member that nearly all others use joins them into one cluster, so such members are set aside one by one.
  const mostSharedFirst = free.toSorted((a, b) => usersOf(b) - usersOf(a));
  for (let shared = 0; shared < free.length / 2; shared++) {
    const rest = free.filter((it) => !mostSharedFirst.slice(0, shared).includes(it));
    const clusters = componentsOf(rest, uses).filter((it) => it.some(isRoutine));
    const main = clusters.toSorted((a, b) => b.length - a.length)[0];
    const [cluster] = clusters.filter((it) => it !== main && it.length > 1).sort((a, b) => worthOf(b) - worthOf(a));
    // A field that a framework fills in links the methods that use it, but cannot move with them.
    if (cluster) return cluster.filter((it) => it.kind !== "field" || !isDecorated(it));
    if (byRole) return byRole;
  }
  return undefined;
}

/** Overrides and lifecycle hooks are called on the class itself, so they are not chosen by default. */
function isRequiredByBase(part: Part): boolean {
  if (!ts.findAncestor(part.place, ts.isClassLike)?.heritageClauses) return false;
  const isHook = isRoutine(part) && (part.name === "render" || (isHookName(part.name) && !/^handle/.test(part.name)));
  return isHook || hasModifierOn(part, ts.SyntaxKind.OverrideKeyword) || thisUsesIn(part.declarations).some(isSuperUse);
}

/** A forwarding method passes its named parameters on, which would change what `arguments` holds. */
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
function worthOf(cluster: readonly Part[]): number {
  return cluster.length * (cluster.every(isRoutine) ? 1 : 2);
}

function largestRoleIn(parts: readonly Part[]): Part[] | undefined {
  const routines = parts.filter(isRoutine);
  return routines
    .filter((part) => roleOfMethod(part.name) !== undefined)
    .map((part) => routines.filter((other) => roleOfMethod(other.name) === roleOfMethod(part.name)))
    .filter((group) => group.length < routines.length)
    .sort((a, b) => b.length - a.length)[0];
}
