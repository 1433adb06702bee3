import { nameOfRoutine, placeAt, shownNameOf, type Member, type Routine } from "../facts/entities";
import type { Model } from "../facts/model";
import type { BaseCall } from "../facts/queries/base-calls";
import { isClass, type Override } from "../facts/queries/overrides";
import { basename } from "../workspace/paths";
import type { Evidence, Fix, Related, Report } from "./rule";

const MOST_ROUTINES_TO_COPY = 10;
export const MAX_CALLERS = 3;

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

/** The function or method in backticks, or the file where the code has no name. */
export function callerOf(routine: Routine): string {
  return `\`${nameOfRoutine(routine) || basename(routine.file)}\``;
}

/** Proven, with the first caller in the message, where some caller meets the difference. Otherwise a pattern. */
export function evidenceFrom(
  pattern: { readonly fault: string; readonly cost: string; readonly related: readonly Related[] },
  calls: readonly BaseCall[],
  deed: (call: BaseCall) => string,
): Evidence {
  const { fault, cost, related } = pattern;
  const callers = calls
    .slice(0, MAX_CALLERS)
    .map((it) => ({ ...it.place, message: `${callerOf(it.routine)} ${deed(it)}` }));
  return callers[0]
    ? { message: `${fault}, and ${callers[0].message}.`, basis: "proven", related: [...callers, ...related] }
    : { message: `${fault}, ${cost}.`, basis: "pattern", related };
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
