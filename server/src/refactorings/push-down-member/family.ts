import { ancestorsOfClass, descendantsOfClass, hasOwnSource, lineageOf } from "../../analysis/classes/class-reach";
import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import type { Compilation } from "../../analysis/compilation";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import { elementsOfPart, isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import type { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";
import { listOf } from "../../vocabulary/words";

export type Class = ts.ClassLikeDeclaration;

/** The classes that have a member, sorted by whether they support it. */
export interface Family {
  readonly code: Compilation;
  /** The highest class that declares it. */
  readonly base: Class;
  /** The base, and the classes between it and a refusing class, from the top down. They lose the members. */
  readonly bases: readonly Class[];
  /** The classes that refuse it, and whose base classes do not. */
  readonly highestRefusing: readonly Class[];
  /** Those classes and all their subclasses. */
  readonly refusing: readonly Class[];
  /** The other subclasses, which keep the members. */
  readonly supporting: readonly Class[];
  /** The members that move: those that the same classes refuse, and those that use one of them. */
  readonly members: readonly string[];
}

export function familyOf(
  code: Compilation,
  refuser: Class,
  refused: Part,
  chosen: readonly string[] | undefined,
): Family {
  const base = baseDeclaring(code, refuser, refused);
  const descendants = descendantsOfClass(code, base);
  // An empty override may be a valid answer, so it only counts as a refusal if the user started from such an override.
  const countsNoOps = !refuses(code, refused, false);
  const refusersOf = (name: string): Class[] => {
    const all = descendants.filter((it) => refuses(code, partsOf(it).get(name), countsNoOps && name === refused.name));
    return all.filter((it) => !ancestorsOfClass(code, it).some((above) => all.includes(above)));
  };
  const highestRefusing = refusersOf(refused.name);
  const isAbove = (it: Class): boolean => highestRefusing.some((below) => ancestorsOfClass(code, below).includes(it));
  const bases = [base, ...descendants.filter(isAbove)];
  const refusing = descendants.filter((it) => lineageOf(code, it).some((one) => highestRefusing.includes(one)));
  const declared = new Set(bases.flatMap((it) => [...partsOf(it).keys()]));
  const unknown = chosen?.find((name) => !declared.has(name));
  if (unknown !== undefined) {
    throw new Refusal(
      `\`${nameOfClass(base)}\` has no member \`${unknown}\`. Choose from ${listOf([...declared])}`,
      base.name,
      "usage",
    );
  }
  const isRefusedAlike = (name: string): boolean =>
    highestRefusing.every((it) => refuses(code, partsOf(it).get(name), false)) &&
    refusersOf(name).length === highestRefusing.length &&
    bases.some((it) => isWorking(code, partsOf(it).get(name))) &&
    !ancestorsOfClass(code, base).some((it) => partsOf(it).has(name));
  const members = withUsersOf(bases, [refused.name, ...(chosen ?? [...declared].filter(isRefusedAlike))]);
  const supporting = descendants.filter((it) => !bases.includes(it) && !refusing.includes(it));
  return { code, base, bases, highestRefusing, refusing, supporting, members };
}

export function declaredIn({ members }: Family, owner: Class): Part[] {
  return [...partsOf(owner).values()].filter((it) => members.includes(it.name));
}

/** The version of each member that a subclass of `parent` inherited. */
export function inheritedAt(family: Family, parent: Class): Part[] {
  const lineage = lineageOf(family.code, parent).filter((it) => family.bases.includes(it));
  const versions = lineage.flatMap((it) => declaredIn(family, it));
  return versions.filter((part) => versions.find((it) => it.name === part.name) === part);
}

/** Whether the member only throws. With `countsNoOps`, any other stub counts too. */
export function refuses(code: Compilation, part: Part | undefined, countsNoOps: boolean): boolean {
  const kind = part && stubKindOfMember(code, part.declarations);
  return kind === "throws" || (countsNoOps && kind !== undefined);
}

function isWorking(code: Compilation, part: Part | undefined): boolean {
  return part !== undefined && !refuses(code, part, false);
}

function baseDeclaring(code: Compilation, refuser: Class, { name, place, declarations }: Part): Class {
  const base = ancestorsOfClass(code, refuser).findLast((it) => partsOf(it).has(name));
  if (!base) {
    throw new Refusal(
      `No base class of \`${nameOfClass(refuser)}\` declares \`${name}\`, so there is nothing to push down. If an interface demands it, use split-interface`,
      place,
    );
  }
  if (!hasOwnSource(code, base)) {
    throw new Refusal(
      `\`${name}\` belongs to \`${nameOfClass(base)}\`, which is not part of this workspace and cannot be changed. Use replace-inheritance instead`,
      place,
    );
  }
  const [decorator] = declarations.flatMap(decoratorsOf);
  if (decorator) {
    throw new Refusal(
      `The decorator of \`${name}\` may give it its real code, and would be lost with it. Remove the decorator first`,
      decorator,
    );
  }
  if (stubKindOfMember(code, declarations) === undefined) {
    throw new Refusal(
      `\`${nameOfClass(refuser)}\` does not refuse all of \`${name}\`, so its override cannot be removed. Use replace-inheritance instead`,
      place,
    );
  }
  return base;
}

function withUsersOf(bases: readonly Class[], names: readonly string[]): string[] {
  const routines = bases.flatMap((it) => [...partsOf(it).values()]).filter(isRoutine);
  const members = new Set(names);
  for (const name of members) {
    for (const part of routines) {
      if (thisUsesIn(elementsOfPart(part)).some((use) => use.member === name)) members.add(part.name);
    }
  }
  return [...members];
}
