import { placeAt, shownNameOf, type Member } from "../facts/entities";
import type { Model } from "../facts/model";
import { isClass, type Override } from "../facts/queries/overrides";
import type { Evidence, Fix, Related, Report } from "./rule";

const MOST_ROUTINES_TO_COPY = 10;

/** A finding at the name of an overriding member. */
export function reportAt(member: Member, evidence: Evidence, fixes: readonly Fix[]): Report {
  return {
    ...evidence,
    span: member.span,
    fixes,
    subject: `${shownNameOf(member.owner)}.${member.name}${member.kind === "setter" ? "=" : ""}`,
  };
}

/** `Class.member`, in backticks. */
export function titleOf({ owner, name }: Member): string {
  return `\`${[shownNameOf(owner), name].filter(Boolean).join(".")}\``;
}

/** A related location at a member, whose message goes on from its name. */
export function noteOn(member: Member, predicate: string): Related {
  return { ...placeAt(member.file, member.span), message: `${titleOf(member)} ${predicate}` };
}

/** False where the member comes from an interface alone, or a mixin has a part in the inheritance. */
export function inheritsPlainly({ member: { owner }, base }: Override): boolean {
  const extended = owner.bases.filter(({ relation }) => relation === "extends");
  return isClass(owner) && isClass(base.owner) && extended.length === 1 && !owner.mixin && !base.owner.mixin;
}

/** None for a large abstract base, which the subclass cannot hold and should not copy. */
export function leavingTheBase(override: Override, { exposure }: Model): Fix[] {
  const { owner } = override.member;
  const base = override.base.owner;
  const isTooLarge = base.isAbstract && base.routines.length > MOST_ROUTINES_TO_COPY;
  if (!inheritsPlainly(override) || isTooLarge) return [];
  const isBreaking = exposure.isPublicApi(owner) && exposure.isPublicApi(base);
  return [{ refactoring: "replace-inheritance", place: placeAt(owner.file, owner.span), isBreaking }];
}
