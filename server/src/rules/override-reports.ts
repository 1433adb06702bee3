// Builds the reports, related locations and fixes that the rules about overriding members share.
import { nameOfRoutine, placeAt, shownNameOf, type Member, type Routine } from "../facts/entities";
import type { Model } from "../facts/model";
import { type BaseCall, isUsedByOwnClass } from "../facts/queries/base-calls";
import { isClass, isTooLargeToCopy, type Override } from "../facts/queries/overrides";
import { basename } from "../workspace/paths";
import type { Evidence, Fix, Related, Report } from "./rule";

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

/** A related location at a member. Its message is the member's title and then the predicate, such as "only throws". */
export function relatedAt(member: Member, predicate: string): Related {
  return { ...placeAt(member.file, member.span), message: `${titleOf(member)} ${predicate}` };
}

/** The function or method in backticks, or the file where the code has no name. */
export function titleOfRoutine(routine: Routine): string {
  return `\`${nameOfRoutine(routine) || basename(routine.file)}\``;
}

/**
 * The evidence against an override. If `calls` has a call that the override breaks, the report is proven and its message
 * names the first caller. Otherwise it is a pattern, and its message ends with `cost`.
 */
export function evidenceFrom(
  pattern: { readonly fault: string; readonly cost: string; readonly related: readonly Related[] },
  calls: readonly BaseCall[],
  describeCall: (call: BaseCall) => string,
): Evidence {
  const { fault, cost, related } = pattern;
  const callers = calls
    .slice(0, MAX_CALLERS)
    .map((it) => ({ ...it.place, message: `${titleOfRoutine(it.routine)} ${describeCall(it)}` }));
  return callers[0]
    ? { message: `${fault}, and ${callers[0].message}.`, basis: "proven", related: [...callers, ...related] }
    : { message: `${fault}, ${cost}.`, basis: "pattern", related };
}

/** Whether the override is in a class that extends one class. An interface or a mixin as the base does not count. */
export function isPlainClassInheritance({ member: { owner }, base }: Override): boolean {
  const extended = owner.bases.filter(({ relation }) => relation === "extends");
  return isClass(owner) && isClass(base.owner) && extended.length === 1 && !owner.mixin && !base.owner.mixin;
}

/**
 * Suggests `replace-inheritance` for the overriding class. A large base gets no fix if it cannot serve as a delegate,
 * because it is abstract or calls the override. It has too much code to copy.
 */
export function replaceInheritanceFixes(override: Override, model: Model): Fix[] {
  const { exposure } = model;
  const { owner } = override.member;
  const base = override.base.owner;
  const isTooLarge = isTooLargeToCopy(base) && (base.isAbstract || isUsedByOwnClass(override.base));
  if (!isPlainClassInheritance(override) || isTooLarge) return [];
  const isBreaking = exposure.isPublicApi(owner) && exposure.isPublicApi(base);
  return [{ refactoring: "replace-inheritance", place: placeAt(owner.file, owner.span), isBreaking }];
}
