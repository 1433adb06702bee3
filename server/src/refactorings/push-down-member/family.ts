import { ancestorsOfClass, descendantsOfClass, hasOwnSource, lineageOf } from "../../analysis/classes/class-reach";
import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import type { Compilation } from "../../analysis/compilation";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import { elementsOfPart, isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import type { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";

export type Class = ts.ClassLikeDeclaration;

/** The classes that share a member, by what they make of it. */
export interface Family {
  readonly code: Compilation;
  /** The highest class that declares it. */
  readonly base: Class;
  /** The base and the classes between it and a refuser, each before those below it. They lose the members. */
  readonly mixed: readonly Class[];
  /** The highest classes that refuse it. */
  readonly refusers: readonly Class[];
  /** The refusers and all that inherit from them. */
  readonly unable: readonly Class[];
  readonly able: readonly Class[];
  /** What the same classes refuse, and the members that cannot work without that. */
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
  // Doing nothing may be a fair answer, so it only counts as a refusal where the user has called it one.
  const isLenient = !refuses(code, refused, false);
  const refusersOf = (name: string): Class[] => {
    const all = descendants.filter((it) => refuses(code, partsOf(it).get(name), isLenient && name === refused.name));
    return all.filter((it) => !ancestorsOfClass(code, it).some((above) => all.includes(above)));
  };
  const refusers = refusersOf(refused.name);
  const isAbove = (it: Class): boolean => refusers.some((below) => ancestorsOfClass(code, below).includes(it));
  const mixed = [base, ...descendants.filter(isAbove)];
  const unable = descendants.filter((it) => lineageOf(code, it).some((one) => refusers.includes(one)));
  const declared = new Set(mixed.flatMap((it) => [...partsOf(it).keys()]));
  const unknown = chosen?.find((name) => !declared.has(name));
  if (unknown !== undefined) {
    throw new Refusal(`\`${nameOfClass(base)}\` has no member \`${unknown}\``, base.name, "usage");
  }
  const isRefusedAlike = (name: string): boolean =>
    refusers.every((it) => refuses(code, partsOf(it).get(name), false)) &&
    refusersOf(name).length === refusers.length &&
    mixed.some((it) => isWorking(code, partsOf(it).get(name))) &&
    !ancestorsOfClass(code, base).some((it) => partsOf(it).has(name));
  const members = withDependants(mixed, [refused.name, ...(chosen ?? [...declared].filter(isRefusedAlike))]);
  const able = descendants.filter((it) => !mixed.includes(it) && !unable.includes(it));
  return { code, base, mixed, refusers, unable, able, members };
}

export function declaredIn({ members }: Family, owner: Class): Part[] {
  return [...partsOf(owner).values()].filter((it) => members.includes(it.name));
}

/** The version of each member that a subclass of `parent` inherited. */
export function inheritedAt(family: Family, parent: Class): Part[] {
  const line = lineageOf(family.code, parent).filter((it) => family.mixed.includes(it));
  const versions = line.flatMap((it) => declaredIn(family, it));
  return versions.filter((part) => versions.find((it) => it.name === part.name) === part);
}

/** With `isLenient`, a member that does nothing refuses too. */
export function refuses(code: Compilation, part: Part | undefined, isLenient: boolean): boolean {
  const kind = part && stubKindOfMember(code, part.declarations);
  return kind === "throws" || (isLenient && kind !== undefined);
}

function isWorking(code: Compilation, part: Part | undefined): boolean {
  return part !== undefined && !refuses(code, part, false);
}

function baseDeclaring(code: Compilation, refuser: Class, { name, place, declarations }: Part): Class {
  const base = ancestorsOfClass(code, refuser).findLast((it) => partsOf(it).has(name));
  if (!base) {
    throw new Refusal(`No base class declares \`${name}\`; if an interface demands it, use split-interface`, place);
  }
  if (!hasOwnSource(code, base)) {
    throw new Refusal(
      `\`${name}\` belongs to \`${nameOfClass(base)}\`, which is not part of this workspace; use replace-inheritance`,
      place,
    );
  }
  const [decorator] = declarations.flatMap(decoratorsOf);
  if (decorator)
    throw new Refusal(
      `The decorator of \`${name}\` may give it its real code, and would be lost with it; remove the decorator first`,
      decorator,
    );
  if (stubKindOfMember(code, declarations) === undefined) {
    throw new Refusal(`\`${nameOfClass(refuser)}\` does not refuse all of \`${name}\`; use replace-inheritance`, place);
  }
  return base;
}

function withDependants(mixed: readonly Class[], names: readonly string[]): string[] {
  const routines = mixed.flatMap((it) => [...partsOf(it).values()]).filter(isRoutine);
  const members = new Set(names);
  for (const name of members) {
    for (const part of routines) {
      if (thisUsesIn(elementsOfPart(part)).some((use) => use.member === name)) members.add(part.name);
    }
  }
  return [...members];
}
