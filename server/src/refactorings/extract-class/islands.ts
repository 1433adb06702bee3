import { thisUsesIn } from "../../analysis/this-uses";
import { elementsOfPart, isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import { roleOfMethod } from "./naming";

/** The members that would best stand alone: an island that the rest does not touch, or else the methods of one role. */
export function bestGroupIn(parts: ReadonlyMap<string, Part>): string[] {
  const movable = [...parts.values()].filter(
    (part) => !part.declarations.some((it) => hasModifier(it, ts.SyntaxKind.AbstractKeyword)),
  );
  const uses = new Map(movable.map((part) => [part, usedBy(part, parts)]));
  const usersOf = (part: Part): number => movable.filter((it) => uses.get(it)?.includes(part)).length;
  const byRole = largestRoleIn(movable);
  // Members that nearly everything uses tie all together, so they are set aside one by one until the rest falls apart.
  const mostSharedFirst = movable.toSorted((a, b) => usersOf(b) - usersOf(a));
  for (let shared = 0; shared < movable.length / 2; shared++) {
    const rest = movable.filter((it) => !mostSharedFirst.slice(0, shared).includes(it));
    const islands = componentsOf(rest, uses).filter((it) => it.some(isRoutine));
    const main = islands.toSorted((a, b) => b.length - a.length)[0];
    const island = islands.filter((it) => it !== main && it.length > 1).sort((a, b) => worthOf(b) - worthOf(a))[0];
    if (island) return island.map((it) => it.name);
    if (byRole.length > 0) return byRole;
  }
  const last = movable.findLast((it) => it.kind === "method");
  return last ? [last.name] : [];
}

function usedBy(part: Part, parts: ReadonlyMap<string, Part>): Part[] {
  return thisUsesIn(elementsOfPart(part)).flatMap((use) => parts.get(use.member ?? "") ?? []);
}

function componentsOf(parts: readonly Part[], uses: ReadonlyMap<Part, readonly Part[]>): Part[][] {
  const left = new Set(parts);
  const components: Part[][] = [];
  for (const start of left) {
    const component = new Set([start]);
    for (const part of component) {
      left.delete(part);
      for (const other of left)
        if (uses.get(part)?.includes(other) || uses.get(other)?.includes(part)) component.add(other);
    }
    components.push(parts.filter((it) => component.has(it)));
  }
  return components;
}

/** State with its behaviour makes a better class than methods alone. */
function worthOf(island: readonly Part[]): number {
  return island.length * (island.every(isRoutine) ? 1 : 2);
}

function largestRoleIn(parts: readonly Part[]): string[] {
  const names = parts.filter(isRoutine).map((it) => it.name);
  const groups = names
    .filter((name) => roleOfMethod(name) !== undefined)
    .map((name) => names.filter((other) => roleOfMethod(other) === roleOfMethod(name)))
    .filter((group) => group.length < names.length);
  return groups.sort((a, b) => b.length - a.length)[0] ?? [];
}
