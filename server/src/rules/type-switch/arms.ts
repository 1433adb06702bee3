import type { Dispatch, DispatchArm } from "../../facts/data/dispatches";
import { EMPTY_VERB } from "../../vocabulary/type-codes";
import { wordsOf } from "../../vocabulary/words";

/** The arms, and a `default` that shares its body with a named case. */
export function casesOf({ arms, fallback }: Dispatch): readonly DispatchArm[] {
  return fallback && fallback.labels.length > 0 ? [...arms, fallback] : arms;
}

/** It acts, or computes from run-time input. An arm that only names a constant or a field is a row of a table. */
export function doesWork({ outcome, value, calls, inputs, calculates }: DispatchArm): boolean {
  if (outcome === "nothing" || outcome === "throws") return false;
  if (outcome === "acts") return calls.length + inputs.length > 0;
  if (calculates && inputs.length > 0) return true;
  if (value === "constant" || value === "lookup") return calls.length > 0 && inputs.length > 0;
  return inputs.length > 0 || value === "call" || calls.length > 1;
}

/** A table that is written as code: the same calls with other constants, filters, or arms that only fill a record. */
export function areRowsOfTable(arms: readonly DispatchArm[]): boolean {
  if (arms.some(({ calls, calculates }) => calculates ?? calls.includes("log"))) return arms.every(isFilter);
  if (arms.every(isFilter) || arms.every(onlyMovesData)) return true;
  const steps = new Set(arms.map(({ calls, soleCallee }) => [calls, soleCallee].join(" ")));
  return steps.size === 1 && arms.every(onlyCalls);
}

function onlyCalls({ calls, composes, stores, statements }: DispatchArm): boolean {
  return calls.length > 0 && !composes && (!stores || statements === 1);
}

function isFilter({ value }: DispatchArm): boolean {
  return value === "test";
}

function onlyMovesData({ calls, value, target = "" }: DispatchArm): boolean {
  return calls.length === 0 && (value === "record" || /^(?!this\b)\w+[.[]/.test(target));
}

/** Whether the arms are ways of doing one operation: they yield one result, act alike, or work on the same input. */
export function areAlike(arms: readonly DispatchArm[]): boolean {
  const resultOf = ({ outcome, target }: DispatchArm): string[] =>
    outcome === "returns" ? [outcome] : target ? [target] : [];
  const givenOf = ({ inputs }: DispatchArm): string[] => inputs.filter((name) => !name.startsWith("this."));
  if (haveInCommon(arms, resultOf) || sharesVerb(arms) || arms.every(isNamedForItsCase)) return true;
  return haveInCommon(arms, givenOf) && !commandOneReceiver(arms);
}

/** `this.drive()`, `this.sail()`: the class has a method for each case. */
export function callOwnMethods(arms: readonly DispatchArm[]): boolean {
  return arms.every(({ soleCallee = "" }) => /^this\.[^.]+$/.test(soleCallee));
}

/** `toPdf()` for `"pdf"`. */
function isNamedForItsCase({ labels, calls }: DispatchArm): boolean {
  const caseWords = labels.flatMap(({ name }) => wordsOf(name));
  return calls
    .map(wordsOf)
    .some(([verb = "", ...rest]) => !EMPTY_VERB.test(verb) && rest.some((word) => caseWords.includes(word)));
}

/** `screen.open(id)`, `screen.close(id)`: different operations on one thing, not one operation done in different ways. */
function commandOneReceiver(arms: readonly DispatchArm[]): boolean {
  return haveInCommon(arms, ({ soleCallee }) => soleCallee?.match(/^.*(?=\.)/s) ?? []);
}

/** `sendEmail` and `sendSms`, or `log` in each. */
export function sharesVerb(arms: readonly DispatchArm[]): boolean {
  return haveInCommon(arms, ({ calls }) =>
    calls.map((name) => wordsOf(name)[0] ?? "").filter((verb) => !EMPTY_VERB.test(verb)),
  );
}

/** Every arm also runs for `"all"`: they are options that add up, and no choice. */
export function haveCommonCase(arms: readonly DispatchArm[]): boolean {
  return haveInCommon(arms, ({ labels }) => labels.map(({ name }) => name));
}

function haveInCommon(arms: readonly DispatchArm[], namesOf: (arm: DispatchArm) => readonly string[]): boolean {
  const [first = [], ...others] = arms.map(namesOf);
  return first.some((name) => others.every((names) => names.includes(name)));
}
