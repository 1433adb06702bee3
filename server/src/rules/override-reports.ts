import { placeAt, shownNameOf, type Member } from "../facts/entities";
import type { Model } from "../facts/model";
import { isClass, type Override } from "../facts/overrides";
import type { Evidence, Fix, Related, Report } from "./rule";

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

/** None where the member comes from an interface alone, or a mixin has a part in the inheritance. */
export function leavingTheBase({ member: { owner }, base }: Override, { exposure }: Model): Fix[] {
  const inherits = isClass(owner) && isClass(base.owner) && owner.bases.some(({ relation }) => relation === "extends");
  const isMixed = owner.mixin ?? base.owner.mixin ?? owner.bases.filter(({ relation }) => relation === "extends")[1];
  if (!inherits || isMixed) return [];
  const isBreaking = exposure.isPublicApi(owner) && exposure.isPublicApi(base.owner);
  return [{ refactoring: "replace-inheritance", place: placeAt(owner.file, owner.span), isBreaking }];
}
