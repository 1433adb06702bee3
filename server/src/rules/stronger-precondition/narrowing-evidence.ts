// The half of stronger-precondition that looks at the types of parameters.
import type { Use } from "../../facts/data/bodies";
import type { ParameterFact } from "../../facts/data/declarations";
import { placeAt, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isCaseOfVisitor } from "../../facts/queries/member-families";
import { acceptedBy, isNarrowedByAll, takesAnything, withAbsence } from "../../facts/queries/narrowed-parameters";
import { enumMembersLeftOut, furtherDemandsOf, leftOutBy, nameOfType } from "../../facts/queries/narrowing";
import { hasAlternative, isWorking, type Override } from "../../facts/queries/overrides";
import { alternativesOf, instantiatedBy, isNullish, type Type } from "../../facts/resolve/type";
import type { Place } from "../../syntax/place";
import { listOf } from "../../vocabulary/words";
import { titleOf } from "../override-reports";
import type { Related } from "../rule";
import { named } from "../wording";

/** One way in which an override takes less than its base. */
export interface Restriction {
  /** The start of the message. */
  readonly fault: string;
  readonly place: Place;
  readonly related: readonly Related[];
  /** The override's code does fail for what it leaves out, in a way that no caller is meant to handle. */
  readonly canFail: boolean;
  /** Other types, for the override or for its base, may remove the fault with no change to the code. */
  readonly mayBeRetyped: boolean;
}

const SUBCLASSES_OF_CUSTOM = 5;
const MAX_SPELLED_OUT = 4;

export function narrowedParametersOf(override: Override, model: Model): Restriction[] {
  const { member, base } = override;
  // Only the family itself calls a protected member, and it knows which partner each subclass gets.
  if (member.isOverloaded || base.isOverloaded || base.visibility || isCaseOfVisitor(base)) return [];
  const originals = base.callable?.parameters ?? [];
  return (member.callable?.parameters ?? []).flatMap((parameter, index) => {
    const original = originals[index];
    if (!original || original.isRest !== parameter.isRest || !parameter.typeSpan) return [];
    const shortfall = parameter.name.startsWith("_") ? undefined : shortfallOf(override, parameter, original, model);
    if (!shortfall || (shortfall.isOftenHarmless && !looksInto(member, parameter))) return [];
    if (cannotFailToday(override, parameter, original, model) || isCustomOfFamily(base.owner, model)) return [];
    const canFail = readsWhatIsNotPromised(override, parameter, original, model);
    return {
      fault: `${titleOf(member)} narrows ${named(parameter.name, "a parameter")} ${shortfall.text}`,
      place: placeAt(member.file, parameter.typeSpan),
      canFail,
      mayBeRetyped: !canFail || isNarrowedByAll(override, model),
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
  const declared = model.types.of(member.file, parameter.term);
  const narrow = instantiatedBy(declared);
  const wide = instantiatedBy(acceptedBy(override, original, model));
  if (parameter.isOptional && wide?.members.length === 0 && wide.kind !== "class") return true;
  if (takesAnything(base, original) && declared.kind === "external") return true;
  if (!narrow || !wide) return false;
  const further = furtherDemandsOf(narrow, wide, model);
  if (narrow.kind !== "class" && leavesUnread(member, parameter, further)) return true;
  // It names a class where it could name the interface, or an option as required, and at most hands the value on.
  const requiresOptions = further.length > 0 && further.every(({ name }) => model.hierarchy.memberOf(wide, name));
  const isSlip = requiresOptions || (narrow.kind === "class" && wide.kind === "interface");
  if (isSlip && !readsAnyOf(member, parameter, further)) return true;
  const takesOwnKind = narrow === member.owner && wide === base.owner && wide.kind === "interface";
  return takesOwnKind && !hasAlternative(member.owner, base.owner, model);
}

/** The body reads a member that some value of the base's type does not have. */
function readsWhatIsNotPromised(
  override: Override,
  parameter: ParameterFact,
  original: ParameterFact,
  model: Model,
): boolean {
  const narrow = instantiatedBy(model.types.of(override.member.file, parameter.term));
  const isRequired = (name: string): boolean => !narrow || model.hierarchy.memberOf(narrow, name)?.isOptional !== true;
  const read = usesOf(override.member, parameter)
    .flatMap(({ members }) => members)
    .filter(isRequired);
  return alternativesOf(acceptedBy(override, original, model)).some(
    (wide) =>
      wide.kind === "instance" &&
      wide.of.kind !== "enum" &&
      model.hierarchy.externalBasesOf(wide.of).length === 0 &&
      read.some((name) => !model.hierarchy.memberOf(wide.of, name)),
  );
}

function leavesUnread(member: Member, parameter: ParameterFact, further: readonly Member[]): boolean {
  const isHandedOn = usesOf(member, parameter).some(({ escapes }) => escapes !== undefined);
  return further.length > 0 && !isHandedOn && !readsAnyOf(member, parameter, further);
}

/** A destructured parameter may read anything. */
function readsAnyOf(member: Member, parameter: ParameterFact, wanted: readonly Member[]): boolean {
  const read = usesOf(member, parameter).flatMap(({ members }) => members);
  return parameter.name === "" || wanted.some(({ name }) => read.includes(name));
}

function usesOf({ body }: Member, parameter: ParameterFact): Use[] {
  return body?.uses.filter(({ receiver }) => receiver === parameter.term) ?? [];
}

/** Where many subclasses each take their own part, as handlers of events do, something routes each value to its class. */
function isCustomOfFamily(family: Declaration, model: Model): boolean {
  const narrows = (member: Member): boolean => {
    const base = family.members.find(({ name }) => name === member.name);
    if (!base) return false;
    const originals = base.callable?.parameters ?? [];
    return (member.callable?.parameters ?? []).some((parameter, index) => {
      const original = originals[index];
      return original && shortfallOf({ member, base, inherited: [base] }, parameter, original, model);
    });
  };
  const narrowing = model.hierarchy.descendantsOf(family).filter(({ members }) => members.some(narrows));
  return narrowing.length >= SUBCLASSES_OF_CUSTOM;
}

export function looksInto(member: Member, parameter: ParameterFact): boolean {
  return usesOf(member, parameter).some(({ members }) => members.length > 0);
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
