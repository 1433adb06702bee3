import { declarationOfType } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { heritageOf, isAbstract } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { ownDeclarationsOf, type Reason, whyStubIsNeeded } from "../../transforms/types/drop-stubs";
import { whySubclassesMustStay } from "./abstract-base";
import { isNameable } from "./groups";
import {
  baseOf,
  type DroppedMembers,
  type Implementer,
  isNullObject,
  type MemberGroup,
  type Original,
  subclassesOf,
} from "./model";

/** Why a stub has to stay. */
export interface KeptStub {
  readonly implementer: Implementer;
  readonly member: string;
  readonly refusal: Refusal;
}

/** The members that each implementer could drop if each were a role by itself, and why the other stubs have to stay. */
export function droppableStubs(original: Original): { droppable: DroppedMembers; keptStubs: KeptStub[] } {
  const keptStubs: KeptStub[] = [];
  const droppable = new Map<Implementer, Set<string>>();
  const keep = (implementer: Implementer, member: string, [why, where]: Reason): void => {
    droppable.get(implementer)?.delete(member);
    if (implementer.supportOf(member) !== "stub") return;
    const refusal = new Refusal(`${implementer.label} has to keep its stub of \`${member}\`: ${why}`, where);
    keptStubs.push({ implementer, member, refusal });
  };
  const stubbed = [...original.members.keys()].some((name) =>
    original.implementers.some((it) => it.supportOf(name) === "stub"),
  );
  for (const implementer of stubbed ? original.implementers : []) {
    const supports = [...original.members.keys()].map((name) => [name, implementer.supportOf(name)] as const);
    if (isNullObject(original, implementer)) continue;
    const idle = supports.flatMap(([name, support]) => (support === "implemented" ? [] : [name]));
    droppable.set(implementer, new Set(idle));
    for (const name of idle) {
      const reason = whyDemanded(original, implementer, name) ?? whyReachable(original, implementer, name);
      if (reason) keep(implementer, name, reason);
    }
  }
  while (keepInheritedMembers(original, droppable, keep));
  return { droppable, keptStubs };
}

/**
 * Keeps the members that cannot go with their whole role. An implementer drops a role if it can do without every member
 * of it, and at least one of them is a stub.
 */
export function dropWholeRoles(
  original: Original,
  droppable: DroppedMembers,
  groups: readonly MemberGroup[],
): DroppedMembers {
  const drops = new Map([...droppable].map(([implementer, names]) => [implementer, new Set(names)]));
  const keep = (implementer: Implementer, member: string): void => void drops.get(implementer)?.delete(member);
  const size = (): number => [...drops.values()].reduce((sum, names) => sum + names.size, 0);
  for (let before = Infinity; size() < before;) {
    before = size();
    for (const [implementer, names] of drops) {
      const isDropped = ({ members }: MemberGroup): boolean =>
        members.every((name) => names.has(name)) &&
        members.some((name) => isStubbedAtOrBelow(original, drops, implementer, name));
      const gone = groups.filter(isDropped);
      const needed = gone.length === groups.length ? groups : groups.filter((it) => !gone.includes(it));
      const isGone = (name: string): boolean =>
        gone.some(({ members }) => members.includes(name)) && !needed.some(({ members }) => members.includes(name));
      for (const name of names) if (!isGone(name)) keep(implementer, name);
    }
    keepInheritedMembers(original, drops, keep);
  }
  return new Map([...drops].filter(([, names]) => names.size > 0));
}

/** Whether the member is a stub here. An abstract class drops a member only if one of its subclasses stubs it. */
function isStubbedAtOrBelow(
  original: Original,
  drops: DroppedMembers,
  implementer: Implementer,
  name: string,
): boolean {
  if (!drops.get(implementer)?.has(name)) return false;
  if (!isAbstract(implementer.node)) {
    return implementer.supportOf(name) === "stub";
  }
  return subclassesOf(original, implementer).some((subclass) => isStubbedAtOrBelow(original, drops, subclass, name));
}

/**
 * Keeps each member that would be inherited anyway, or that a subclass inherits and needs. Returns whether any was
 * kept.
 */
function keepInheritedMembers(
  original: Original,
  drops: DroppedMembers,
  keep: (implementer: Implementer, member: string, reason: Reason) => void,
): boolean {
  let hasChanged = false;
  for (const [implementer, names] of drops) {
    const base = baseOf(original, implementer);
    const subclasses = names.size > 0 ? subclassesOf(original, implementer) : [];
    for (const name of names) {
      const [inherited] = base && !drops.get(base)?.has(name) ? (base.members.get(name) ?? []) : [];
      const subclass = subclasses.find(
        (it) => !drops.get(it)?.has(name) && ownDeclarationsOf(original.code, it.node, name).length === 0,
      );
      if (inherited) keep(implementer, name, [hidesInherited(name), inherited]);
      else if (subclass) {
        keep(implementer, name, [
          `its subclass ${subclass.label} needs it. Declare the member in that subclass first`,
          subclass.node,
        ]);
      }
      hasChanged ||= !names.has(name);
    }
  }
  return hasChanged;
}

export function hidesInherited(name: string): string {
  return `it would inherit \`${name}\` instead. Use push-down-member to move that out of the base class`;
}

/** A reason for the implementer to have the member besides the type that is being split, such as another interface. */
function whyDemanded(original: Original, implementer: Implementer, name: string): Reason | undefined {
  const { code, owner } = original;
  const { node } = implementer;
  const role = code.workspace.roleOf(node.getSourceFile().fileName);
  if (role !== "source" && role !== "test") {
    return [`its file counts as ${role}, and is not edited. Change it where it is generated or maintained`, node];
  }
  const isOwn = ownDeclarationsOf(original.code, implementer.node, name).length > 0;
  if (!ts.isClassLike(node)) {
    const spread = node.properties.find(ts.isSpreadAssignment);
    const isSpreadIn = (it: ts.Node): boolean =>
      ts.isSpreadAssignment(it) &&
      code.checker.getTypeAtLocation(it.expression).getNonNullableType().getProperty(name) !== undefined;
    return spread && node.properties.some(isSpreadIn)
      ? ["it also gets that member from a spread. Write its members out first", spread]
      : undefined;
  }
  for (const clause of [
    ...heritageOf(node, ts.SyntaxKind.ImplementsKeyword),
    ...heritageOf(node, ts.SyntaxKind.ExtendsKeyword),
  ]) {
    const type = code.checker.getTypeAtLocation(clause);
    const [inherited] = type.getProperty(name)?.declarations ?? [];
    const isImplemented = (clause.parent as ts.HeritageClause).token === ts.SyntaxKind.ImplementsKeyword;
    const isOriginal = original.declarations.some((it) => it === declarationOfType(type));
    if (!inherited || (isOriginal && isImplemented)) continue;
    if (isImplemented) return [`\`${clause.getText()}\` demands it too. Split that type first`, clause];
    if (isOriginal && ts.isClassLike(owner) && inherited.parent === owner && isAbstract(inherited)) {
      return whySubclassesMustStay(code, owner);
    }
    if (isOriginal || (isOwn && !baseOf(original, implementer))) return [hidesInherited(name), inherited];
    if (!baseOf(original, implementer) && implementer.supportOf(name) === "stub") {
      return ["it inherits the stub from a class outside this workspace. Use replace-inheritance instead", clause];
    }
  }
  return undefined;
}

function whyReachable(original: Original, { node }: Implementer, name: string): Reason | undefined {
  // Whoever uses a member that no role can have keeps the whole type, and with it the right to use every member.
  const outsideRoles = [...original.members.keys()].filter((it) => !isNameable(original, it));
  return whyStubIsNeeded(original.flow, node, name, outsideRoles);
}
