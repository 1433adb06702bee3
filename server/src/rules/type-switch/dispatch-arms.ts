import { wordsOf } from "../../vocabulary/words";
import type { Dispatch, DispatchArm } from "../../facts/data/dispatches";
import { MAX_STATEMENTS_OF_ROW } from "./dispatch-weight";

/** Verbs that any code may start with, and that so show no common purpose. */
const EMPTY_VERBS = /^(handle|on|visit|parse|read|emit|fire|dispatch|set|get|is|)$/;

/** The arms, and a `default` that shares its body with a named case. */
export function casesOf({ arms, fallback }: Dispatch): readonly DispatchArm[] {
  return fallback && fallback.labels.length > 0 ? [...arms, fallback] : arms;
}

/** It acts, or computes from run-time input. An arm that names a constant or a field is a row of a table. */
export function doesWork({ outcome, value, calls, inputs, statements, calculates }: DispatchArm): boolean {
  if (outcome === "nothing" || (outcome === "throws" && statements < 2)) return false;
  if (outcome === "acts") return calls.length + inputs.length > 0;
  if (calculates && inputs.length > 0) return true;
  // One input of an arm that assigns may be just the thing that it fills with constants.
  const usesInput = inputs.length > (outcome === "assigns" ? 1 : 0);
  if (statements > 1 && (calls.length > 0 || usesInput)) return true;
  // `words.filter(isLong).length` ends in a name too.
  if (value === "lookup") return calls.length > 0 && inputs.length > 0;
  if (value === "computed" && calls.length > 1) return true;
  return value !== "constant" && (inputs.length > 0 || value === "call");
}

/** Each arm holds a constant where the work would be, or most hold nothing yet. */
export function isSketch(arms: readonly DispatchArm[]): boolean {
  const blank = arms.filter(({ statements, value }) => statements === 0 && !value);
  return arms.every(({ value }) => value === "constant") || blank.length * 2 > arms.length;
}

/** `this.drive()`, `this.sail()`: the class has a method for each case. */
export function callOwnMethods(arms: readonly DispatchArm[]): boolean {
  return arms.every(({ soleCallee = "" }) => /^this\.[^.]+$/.test(soleCallee));
}

/** `paint("red")`, `paint("green")`: a table written as calls. Logging stands in for work that is yet to be written. */
export function differOnlyInConstants(arms: readonly DispatchArm[]): boolean {
  if (new Set(arms.map(({ soleCallee }) => soleCallee)).size > 1) return false;
  if (arms.every(({ statements, stores }) => stores && statements > MAX_STATEMENTS_OF_ROW)) return false;
  return arms.every(
    (arm) => arm.soleCallee !== undefined && !arm.calls.includes("log") && !arm.calculates && !arm.composes,
  );
}

/** Whether the arms are ways of doing one operation: they yield one result, act alike, or work on the same input. */
export function areAlike(arms: readonly DispatchArm[]): boolean {
  const resultOf = ({ outcome, target }: DispatchArm): string[] =>
    outcome === "returns" ? [outcome] : target ? [target] : [];
  const givenOf = ({ inputs }: DispatchArm): string[] => inputs.filter((name) => !name.startsWith("this."));
  if (haveInCommon(arms, resultOf) || sharesVerb(arms) || arms.every(isNamedForItsCase)) return true;
  return haveInCommon(arms, givenOf) && !commandOneReceiver(arms);
}

/** `toPdf()` for `"pdf"`. */
function isNamedForItsCase({ labels, calls }: DispatchArm): boolean {
  const caseWords = labels.flatMap(({ name }) => wordsOf(name));
  return calls
    .map(wordsOf)
    .some(([verb = "", ...rest]) => !EMPTY_VERBS.test(verb) && rest.some((word) => caseWords.includes(word)));
}

/** `screen.open(id)`, `screen.close(id)`: different operations on one thing, not one operation done in different ways. */
function commandOneReceiver(arms: readonly DispatchArm[]): boolean {
  return haveInCommon(arms, ({ soleCallee }) => soleCallee?.match(/^.*(?=\.)/s) ?? []);
}

/** `sendEmail` and `sendSms`, or `log` in each. */
export function sharesVerb(arms: readonly DispatchArm[]): boolean {
  return haveInCommon(arms, ({ calls }) =>
    calls.map((name) => wordsOf(name)[0] ?? "").filter((verb) => !EMPTY_VERBS.test(verb)),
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
