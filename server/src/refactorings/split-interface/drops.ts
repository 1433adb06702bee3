import { declarationOfType } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { heritageOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import { ownDeclarationsOf, type Reason, whyStubIsNeeded } from "../../transforms/types/drop-stubs";
import { whyNoneCanLeave } from "./abstract-base";
import { isNameable } from "./groups";
import { baseOf, type Drops, type Group, type Implementer, type Whole } from "./model";

/** Why a stub has to stay. */
export interface Obstacle {
  readonly implementer: Implementer;
  readonly member: string;
  readonly refusal: Refusal;
}

/** The members that each implementer could do without, taken one by one. */
export function droppableStubs(whole: Whole): { droppable: Drops; obstacles: Obstacle[] } {
  const obstacles: Obstacle[] = [];
  const droppable = new Map<Implementer, Set<string>>();
  const keep = (implementer: Implementer, member: string, [why, where]: Reason): void => {
    droppable.get(implementer)?.delete(member);
    if (implementer.supportOf(member) !== "stub") return;
    const refusal = new Refusal(`${implementer.label} has to keep its stub of \`${member}\`: ${why}`, where);
    obstacles.push({ implementer, member, refusal });
  };
  const stubbed = [...whole.members.keys()].some((name) =>
    whole.implementers.some((it) => it.supportOf(name) === "stub"),
  );
  for (const implementer of stubbed ? whole.implementers : []) {
    const supports = [...whole.members.keys()].map((name) => [name, implementer.supportOf(name)] as const);
    // One that does nothing at all is a null object, and stands in for the whole.
    if (!supports.some(([, support]) => support === "implemented" || support === "abstract")) continue;
    const idle = supports.flatMap(([name, support]) => (support === "implemented" ? [] : [name]));
    droppable.set(implementer, new Set(idle));
    for (const name of idle) {
      const reason = whyDemanded(whole, implementer, name) ?? whyReachable(whole, implementer, name);
      if (reason) keep(implementer, name, reason);
    }
  }
  while (agreeWithRelatives(whole, droppable, keep));
  return { droppable, obstacles };
}

/** Roles are all or nothing: an implementer drops one if it can do without each member, and has a stub among them. */
export function settleDrops(whole: Whole, droppable: Drops, groups: readonly Group[]): Drops {
  const drops = new Map([...droppable].map(([implementer, names]) => [implementer, new Set(names)]));
  const keep = (implementer: Implementer, member: string): void => void drops.get(implementer)?.delete(member);
  const size = (): number => [...drops.values()].reduce((sum, names) => sum + names.size, 0);
  for (let before = Infinity; size() < before;) {
    before = size();
    for (const [implementer, names] of drops) {
      const isDropped = ({ members }: Group): boolean =>
        members.every((name) => names.has(name)) &&
        members.some((name) => isStubbedAtOrBelow(whole, drops, implementer, name));
      const gone = groups.filter(isDropped);
      const needed = gone.length === groups.length ? groups : groups.filter((it) => !gone.includes(it));
      const isGone = (name: string): boolean =>
        gone.some(({ members }) => members.includes(name)) && !needed.some(({ members }) => members.includes(name));
      for (const name of names) if (!isGone(name)) keep(implementer, name);
    }
    agreeWithRelatives(whole, drops, keep);
  }
  return new Map([...drops].filter(([, names]) => names.size > 0));
}

function heirsOf(whole: Whole, implementer: Implementer): Implementer[] {
  return ts.isClassLike(implementer.node) ? whole.implementers.filter((it) => baseOf(whole, it) === implementer) : [];
}

/** An abstract class only sheds a member for the sake of a subclass that does. */
function isStubbedAtOrBelow(whole: Whole, drops: Drops, implementer: Implementer, name: string): boolean {
  if (!drops.get(implementer)?.has(name)) return false;
  if (!hasModifier(implementer.node, ts.SyntaxKind.AbstractKeyword)) {
    return implementer.supportOf(name) === "stub";
  }
  return heirsOf(whole, implementer).some((heir) => isStubbedAtOrBelow(whole, drops, heir, name));
}

/** Keeps what a base class would pass down anyway, and what a subclass relies on. Says whether there was any. */
function agreeWithRelatives(
  whole: Whole,
  drops: Drops,
  keep: (implementer: Implementer, member: string, reason: Reason) => void,
): boolean {
  let hasChanged = false;
  for (const [implementer, names] of drops) {
    const base = baseOf(whole, implementer);
    const heirs = names.size > 0 ? heirsOf(whole, implementer) : [];
    for (const name of names) {
      const [inherited] = base && !drops.get(base)?.has(name) ? (base.members.get(name) ?? []) : [];
      const heir = heirs.find(
        (it) => !drops.get(it)?.has(name) && ownDeclarationsOf(whole.code, it.node, name).length === 0,
      );
      if (inherited) keep(implementer, name, [hidesInherited(name), inherited]);
      else if (heir) keep(implementer, name, [`its subclass ${heir.label} needs it`, heir.node]);
      hasChanged ||= !names.has(name);
    }
  }
  return hasChanged;
}

function hidesInherited(name: string): string {
  return `it would inherit \`${name}\` instead; push-down-member can move that out of the base class`;
}

/** What makes the implementer have the member, besides the type that is being split. */
function whyDemanded(whole: Whole, implementer: Implementer, name: string): Reason | undefined {
  const { code, owner } = whole;
  const { node } = implementer;
  const role = code.workspace.roleOf(node.getSourceFile().fileName);
  if (role !== "source" && role !== "test") return [`its file is ${role}`, node];
  const isOwn = ownDeclarationsOf(whole.code, implementer.node, name).length > 0;
  if (!ts.isClassLike(node)) {
    const spread = node.properties.find(ts.isSpreadAssignment);
    const isSpreadIn = (it: ts.Node): boolean =>
      ts.isSpreadAssignment(it) &&
      code.checker.getTypeAtLocation(it.expression).getNonNullableType().getProperty(name) !== undefined;
    return spread && node.properties.some(isSpreadIn) ? ["it also gets that member from a spread", spread] : undefined;
  }
  for (const clause of [
    ...heritageOf(node, ts.SyntaxKind.ImplementsKeyword),
    ...heritageOf(node, ts.SyntaxKind.ExtendsKeyword),
  ]) {
    const type = code.checker.getTypeAtLocation(clause);
    const [inherited] = type.getProperty(name)?.declarations ?? [];
    const isImplemented = (clause.parent as ts.HeritageClause).token === ts.SyntaxKind.ImplementsKeyword;
    const isWhole = whole.declarations.some((it) => it === declarationOfType(type));
    if (!inherited || (isWhole && isImplemented)) continue;
    if (isImplemented) return [`\`${clause.getText()}\` demands it too`, clause];
    if (
      isWhole &&
      ts.isClassLike(owner) &&
      inherited.parent === owner &&
      hasModifier(inherited, ts.SyntaxKind.AbstractKeyword)
    ) {
      return whyNoneCanLeave(code, owner);
    }
    if (isWhole || (isOwn && !baseOf(whole, implementer))) return [hidesInherited(name), inherited];
  }
  return undefined;
}

function whyReachable(whole: Whole, { node }: Implementer, name: string): Reason | undefined {
  // Whoever uses a member that no role can have keeps the whole type, and with it the right to use every member.
  const outsideRoles = [...whole.members.keys()].filter((it) => !isNameable(whole, it));
  return whyStubIsNeeded(whole.flow, node, name, outsideRoles);
}
