// An override that takes less than its base: it throws for arguments that the base accepts, or narrows a parameter in
// the way that method bivariance lets past the compiler.
//
// It ignores a guard that the base has too or documents with `@throws`, guards on the object's state alone, checks of
// what the types already rule out, corner cases, hooks and members that exist to validate, and guards under a base
// without code. Of narrowing, it ignores overloads, protected members, what a large family does by custom, parameters
// that are `any` or a type parameter in the base, and types that add only optional members.
import type { Use } from "../facts/data/bodies";
import type { ParameterFact } from "../facts/data/declarations";
import { placeAt, type Declaration, type Member } from "../facts/entities";
import { isCaseOfVisitor } from "../facts/member-families";
import type { Model } from "../facts/model";
import { enumMembersLeftOut, furtherDemandsOf, isNullish, leftOutBy, nameOfType, partsOf } from "../facts/narrowing";
import { hasRival, isWorking, overridesIn, typeSeenFrom, type Override } from "../facts/overrides";
import { guardsOf, isCovered, parametersOf, type Condition } from "../facts/preconditions";
import { alternativesOf, instantiatedBy, unionOf, type Type } from "../facts/resolve/type";
import { stubOf } from "../facts/stubs";
import { leavingTheBase, noteOn, reportAt, titleOf } from "./override-reports";
import type { Evidence, Rule } from "./rule";
import { listOf, named } from "./wording";

/** A hook is told what happens, and throwing is how it vetoes that or calls it a failure. */
const HOOK = /^_?((on|before|after|will|did)[A-Z]|handle(Pre|Post)[A-Z]|handle\w*(Ok|Error|Failure|Response|Result)$)/;
const VALIDATES = /^_?(validate|assert|verify|ensure|authori[sz]e|check(?!out|Out|in$|In$))/;
/** A guard that needs more to hold at once is about a corner case. */
const MAX_TESTS = 2;
const SUBCLASSES_OF_CUSTOM = 5;
const MAX_SPELLED_OUT = 4;
const UNDEFINED: Type = { kind: "primitive", name: "undefined" };

export const strongerPrecondition: Rule = {
  id: "stronger-precondition",
  principle: "L",
  severity: "info",
  summary: "An override turns down arguments that its base accepts, by a guard or by a narrower parameter type.",
  check: ({ file, model }) =>
    overridesIn(file, model).flatMap((override) => {
      if (!override.member.callable || stubOf(override.member, model.types)) return [];
      const found = [...evidenceOfGuards(override, model), ...evidenceOfTypes(override, model)];
      const evidence = found.find(({ basis }) => basis === "evidence") ?? found[0];
      return evidence ? [reportAt(override.member, evidence, leavingTheBase(override))] : [];
    }),
};

function evidenceOfGuards(override: Override, model: Model): Evidence[] {
  const { member, base, inherited } = override;
  if (!base.body || base.isAbstract || stubOf(base, model.types) === "throws") return [];
  if (VALIDATES.test(member.name) || HOOK.test(member.name)) return [];
  if (inherited.some(({ callable }) => callable?.contract?.documentsThrow)) return [];
  const known = inherited.flatMap((other) => guardsOf(other, model));
  return guardsOf(member, model).flatMap((guard) => {
    const positions = parametersOf(guard.tests).filter((index) => base.callable?.parameters[index]);
    const covered = isCovered(guard, known);
    if (
      covered === "yes" ||
      positions.length === 0 ||
      guard.tests.some((test) => cannotHappen(test, override, model))
    ) {
      return [];
    }
    if (guard.tests.length > MAX_TESTS || marksUnused(base, positions)) return [];
    const isClear = covered === "no" && isWorking(base, model);
    const names = positions.flatMap((index) => member.callable?.parameters[index]?.name || []);
    const what = names.length > 0 ? `values of ${listOf(names)}` : "arguments";
    return {
      message: `${titleOf(member)} throws for ${what} that ${titleOf(base)} accepts, ${costOf(override)}.`,
      basis: isClear ? "evidence" : "pattern",
      related: [{ ...guard.place, message: "the added condition" }, noteOn(base, "has no such condition")],
    };
  });
}

/** A default that marks a parameter as unused leaves it to subclasses to give it a meaning. */
function marksUnused(base: Member, positions: readonly number[]): boolean {
  return positions.every((index) => base.callable?.parameters[index]?.name.startsWith("_"));
}

/** A defensive check: the base's types, or its own use of the value, already rule out what it looks for. */
function cannotHappen(test: Condition, override: Override, model: Model): boolean {
  if (test.kind === "positive") return false;
  const [index = -1] = parametersOf([test]);
  const parameter = override.base.callable?.parameters[index];
  if (!parameter) return false;
  const type = acceptedBy(override, parameter, model);
  const parts = partsOf(type);
  const isUntyped = parts.some(({ kind }) => kind === "untyped");
  if (test.holds) return false;
  if (test.kind === "typed") return !isUntyped && parts.length === 1;
  if (test.kind === "other") return test.text === `§${index} instanceof ${nameOfType(type)}`;
  if (test.text !== `§${index}`) return false;
  if (isUntyped) return looksInto(override.base, parameter);
  return !parts.some((part) => isNullish(part) || (test.kind === "truthy" && part.kind === "primitive"));
}

function acceptedBy({ member, base }: Override, parameter: ParameterFact, model: Model): Type {
  return withAbsence(typeSeenFrom(member.owner, base.owner, parameter.term, model), parameter);
}

function withAbsence(type: Type, { isOptional }: ParameterFact): Type {
  return isOptional ? unionOf([type, UNDEFINED]) : type;
}

function evidenceOfTypes(override: Override, model: Model): Evidence[] {
  const { member, base } = override;
  // Only the family itself calls a protected member, and it knows which partner each subclass gets.
  if (member.isOverloaded || base.isOverloaded || base.visibility || isCaseOfVisitor(member.name)) return [];
  const originals = writtenParametersOf(base);
  return writtenParametersOf(member).flatMap((parameter, index) => {
    const original = originals[index];
    if (!original || original.isRest !== parameter.isRest || !parameter.typeSpan) return [];
    const shortfall = parameter.name.startsWith("_") ? undefined : shortfallOf(override, parameter, original, model);
    if (!shortfall || (shortfall.isOftenHarmless && !looksInto(member, parameter))) return [];
    if (isCustomOfFamily(base.owner, model)) return [];
    return {
      message: `${titleOf(member)} narrows ${named(parameter.name, "a parameter")} ${shortfall.text}, ${costOf(override)}.`,
      basis: cannotFailToday(override, parameter, original, model) ? "pattern" : "evidence",
      related: [
        { ...placeAt(base.file, original.typeSpan ?? original.span), message: `what ${titleOf(base)} accepts` },
      ],
    };
  });
}

/**
 * It asks for its own class where that is the only one of the interface, names the keys of a bag of options, reads none
 * of the members that it asks for on top, or puts a package's type where the base has the placeholder `unknown`.
 */
function cannotFailToday(override: Override, parameter: ParameterFact, original: ParameterFact, model: Model): boolean {
  const { member, base } = override;
  const narrow = instantiatedBy(model.types.of(member.file, parameter.term));
  const wide = instantiatedBy(acceptedBy(override, original, model));
  if (parameter.isOptional && wide?.members.length === 0 && wide.kind !== "class") return true;
  if (takesAnything(base, original) && model.types.of(member.file, parameter.term).kind === "external") return true;
  if (
    narrow &&
    wide &&
    narrow.kind !== "class" &&
    leavesUnread(member, parameter, furtherDemandsOf(narrow, wide, model))
  ) {
    return true;
  }
  const takesOwnKind = narrow === member.owner && wide === base.owner && wide.kind === "interface";
  return takesOwnKind && !hasRival(member.owner, base.owner, model);
}

function leavesUnread({ body }: Member, parameter: ParameterFact, further: readonly Member[]): boolean {
  const uses = body?.uses.filter(({ receiver }) => receiver === parameter.term) ?? [];
  const needsFurther = ({ members, escapes = [] }: Use): boolean =>
    escapes.length > 0 || further.some(({ name }) => members.includes(name));
  return further.length > 0 && parameter.name !== "" && !uses.some(needsFurther);
}

/** Where many subclasses each take their own part, as handlers of events do, something routes each value to its class. */
function isCustomOfFamily(family: Declaration, model: Model): boolean {
  const narrows = (member: Member): boolean => {
    const base = family.members.find(({ name }) => name === member.name);
    if (!base) return false;
    const originals = writtenParametersOf(base);
    return writtenParametersOf(member).some((parameter, index) => {
      const original = originals[index];
      return original && shortfallOf({ member, base, inherited: [base] }, parameter, original, model);
    });
  };
  const narrowing = model.hierarchy.descendantsOf(family).filter(({ members }) => members.some(narrows));
  return narrowing.length >= SUBCLASSES_OF_CUSTOM;
}

function writtenParametersOf({ callable }: Member): ParameterFact[] {
  return callable?.parameters.filter(({ name }) => name !== "this") ?? [];
}

function looksInto({ body }: Member, parameter: ParameterFact): boolean {
  return body?.uses.some(({ receiver, members }) => receiver === parameter.term && members.length > 0) ?? false;
}

interface Shortfall {
  /** A part of the message. */
  readonly text: string;
  /** The base merely allows for anything, or for nothing, which only hurts an override that looks into the value. */
  readonly isOftenHarmless: boolean;
}

function shortfallOf(
  override: Override,
  parameter: ParameterFact,
  original: ParameterFact,
  model: Model,
): Shortfall | undefined {
  const { member, base } = override;
  const declared = model.types.of(member.file, parameter.term);
  if (alternativesOf(declared).some(({ kind }) => kind === "untyped" || kind === "unknown")) return undefined;
  const isSignatureOnly = !isWorking(base, model);
  if (takesAnything(base, original)) {
    return { text: `from \`unknown\` to ${named(nameOfType(declared), "one type")}`, isOftenHarmless: isSignatureOnly };
  }
  const wide = acceptedBy(override, original, model);
  const { strict = true, strictNullChecks = strict } = model.workspace.projectOf(member.file).options;
  const leftOut = leftOutBy(withAbsence(declared, parameter), wide, model).filter(
    (part) => strictNullChecks || !isNullish(part),
  );
  if (leftOut.length > 0 && leftOut.every(isNullish)) {
    const text = `and no longer takes ${listOf([...new Set(leftOut.map(nameOfType))])}`;
    return { text, isOftenHarmless: isSignatureOnly || original.isOptional === true };
  }
  if (leftOut.length > 0) return { text: describeNarrowing(declared, wide, leftOut, model), isOftenHarmless: false };
  const codes = enumMembersLeftOut(
    { file: member.file, term: parameter.term },
    { file: base.file, term: original.term },
    model,
  );
  return codes.length > 0 ? { text: `and no longer takes ${listOf(codes)}`, isOftenHarmless: false } : undefined;
}

function describeNarrowing(narrow: Type, wide: Type, leftOut: readonly Type[], model: Model): string {
  const [from, to] = [instantiatedBy(wide), instantiatedBy(narrow)];
  if (from && to && from !== to && !(from.name && to.name)) {
    return `to values that have ${listOf(furtherDemandsOf(to, from, model).map(({ name }) => name))}`;
  }
  const [before, after] = [wide, narrow].map((type) => alternativesOf(type).map(nameOfType));
  if (before?.every(Boolean) && before.join() === after?.join()) return "to another, narrower type of the same name";
  if (before?.every(Boolean) && after?.every(Boolean) && before.length <= MAX_SPELLED_OUT) {
    return `from \`${before.join(" | ")}\` to \`${after.join(" | ")}\``;
  }
  const names = leftOut.map(nameOfType).filter(Boolean);
  return names.length > 0 ? `and no longer takes all of ${listOf(names)}` : "to a part of its type";
}

function takesAnything({ callable }: Member, parameter: ParameterFact): boolean {
  return callable?.contract?.takesAnything?.includes(callable.parameters.indexOf(parameter)) ?? false;
}

function costOf({ member, base }: Override): string {
  return `so a call that is right for ${named(base.owner.name, "its type")} can fail on ${named(member.owner.name, "this object")}`;
}
