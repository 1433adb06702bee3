import type { TermId } from "../data/terms";
import type { Declaration, Member } from "../entities";
import { substitute, type Type } from "../resolve/type";
import type { TypeQueries } from "./hierarchy";
import { stubOf } from "./stubs";

/** A member that overrides or implements a member of a type of the project. */
export interface Override {
  readonly member: Member;
  /** The nearest of `inherited`. */
  readonly base: Member;
  /** What its ancestors declare under that name: classes before interfaces, and the nearer first. */
  readonly inherited: readonly Member[];
}

/** The members of classes and typed object literals that implement or override something of the project. */
export function findOverrides(declarations: readonly Declaration[], model: TypeQueries): Override[] {
  return declarations.flatMap((owner) => {
    if ((owner.kind !== "class" && owner.kind !== "object") || owner.bases.length === 0) return [];
    const ancestors = model.hierarchy.ancestorsOf(owner);
    // An object that is spread into another is no type of it.
    const types = [
      ...ancestors.filter(isClass),
      ...ancestors.filter(({ kind }) => kind === "interface" || kind === "shape"),
    ];
    const declared = types.flatMap(({ members }) => members).filter(canBeOverridden);
    return owner.members.filter(canBeOverridden).flatMap((member) => {
      const inherited = declared.filter((other) => standsFor(member, other));
      return inherited[0] ? [{ member, base: inherited[0], inherited }] : [];
    });
  });
}

const MAX_ROUTINES_TO_COPY = 10;

/** Whether a second copy of the class's code would cost more than any fault of its inheritance. */
export function isTooLargeToCopy({ routines }: Declaration): boolean {
  return routines.length > MAX_ROUTINES_TO_COPY;
}

export function isClass({ kind }: Declaration): boolean {
  return kind === "class";
}

/** A class's member that has code, and is no stub. */
export function isWorking(member: Member, model: TypeQueries): boolean {
  return (
    isClass(member.owner) &&
    member.body !== undefined &&
    !member.isAbstract &&
    stubOf(member, model.types) === undefined
  );
}

/** The type of a term of an ancestor, with the type arguments that `subtype` gives that ancestor. */
export function typeSeenFrom(subtype: Declaration, ancestor: Declaration, term: TermId, model: TypeQueries): Type {
  const seen = new Set<Declaration>();
  const from = (owner: Declaration): Type | undefined => {
    if (owner === ancestor) return model.types.of(ancestor.file, term);
    if (seen.has(owner)) return undefined;
    seen.add(owner);
    for (const { type } of owner.bases) {
      const base = model.types.of(owner.file, type);
      const found = base.kind === "instance" ? from(base.of) : undefined;
      if (found && base.kind === "instance") return substitute(found, base);
    }
    return undefined;
  };
  return from(subtype) ?? model.types.of(ancestor.file, term);
}

/** Whether another implementer has the same type arguments. `UseCase<Login>` cannot replace `UseCase<Logout>`. */
export function hasAlternative(target: Declaration, abstraction: Declaration, model: TypeQueries): boolean {
  const argumentsIn = ({ file, bases }: Declaration): readonly Type[] =>
    bases
      .map(({ type }) => model.types.of(file, type))
      .flatMap((base) => (base.kind === "instance" && base.of === abstraction ? base.typeArguments : []));
  const isSame = (a: Type, b: Type | undefined): boolean =>
    a.kind === "instance"
      ? b?.kind === "instance" && a.of === b.of
      : a.kind === "primitive" && b?.kind === "primitive" && a.name === b.name;
  const own = argumentsIn(target);
  const others = model.hierarchy.implementersOf(abstraction).filter((other) => other !== target);
  return others.some((other) => own.every((type, index) => isSame(type, argumentsIn(other)[index])));
}

function canBeOverridden({ kind, isStatic, visibility }: Member): boolean {
  return kind !== "constructor" && !isStatic && visibility !== "private";
}

/** Whether a member overrides another: a setter overrides what can be written, and any other member what can be read. */
function standsFor(member: Member, other: Member): boolean {
  if (member.name !== other.name) return false;
  if (member.kind !== "setter") return other.kind !== "setter";
  return other.kind === "setter" || (other.kind === "property" && !other.isReadonly);
}

/** Whether a base class, or an interface with several implementers, requires the class to have this member. */
export function isImposed(model: TypeQueries, member: Member): boolean {
  const { hierarchy } = model;
  const { owner, name, isOverride, body } = member;
  // `super.save()` in `save` shows an override, even of a class from a package.
  if (isOverride || body?.superCalls?.includes(name)) return true;
  return hierarchy
    .basesOf(owner)
    .some(
      (base) => hierarchy.memberOf(base, name) && (base.kind === "class" || hierarchy.implementersOf(base).length > 1),
    );
}
