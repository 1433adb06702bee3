import type { Rejection, Summand, Test } from "../../facts/data/contracts";
import type { Callable } from "../../facts/data/declarations";
import { UNKNOWN } from "../../facts/data/terms";
import { placeAt, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { neverReturns } from "../../facts/queries/stubs";
import { declaredAs } from "../../facts/resolve/type";
import type { FilePath, Place } from "../../syntax/place";

/** One way for a member to turn its arguments down: all of the tests hold. */
interface Guard {
  readonly place: Place;
  readonly tests: readonly Condition[];
  /** It is the `default` of a `switch`. */
  readonly isDefault?: true;
}

export type Condition = Exclude<Test, { kind: "positive" }> | Bound;

/** The weighted quantities and the constant add up to more than zero. */
interface Bound {
  readonly kind: "positive";
  readonly weights: ReadonlyMap<string, number>;
  readonly constant: number;
  readonly orZero: boolean;
}

/** Whether whatever meets one condition meets another. */
type Verdict = "yes" | "maybe" | "no";

const PARAMETER = /§(\d+)/g;
const EQUALS_LITERAL = /^("[^"]*"|-?\d+)===(.+)$/;

/** Its own guards, and those of the helpers that it hands its arguments to. */
export function guardsOf({ file, callable, name }: Member, model: Model): Guard[] {
  const handedOn = (callable?.contract?.delegatedChecks ?? []).flatMap((handover) => {
    const helper = declaredAs(model.types.of(file, handover.callee));
    if (!helper || helper.name === name) return [];
    const rename = (text: string): string =>
      text.replace(PARAMETER, (_, index) => handover.values[Number(index)] ?? "undefined");
    return ownGuardsOf(helper.file, helper.callable, rename, model).map((guard) => ({
      ...guard,
      place: placeAt(file, handover),
    }));
  });
  return [...ownGuardsOf(file, callable, (text) => text, model), ...handedOn].filter(
    (guard) => parametersOf(guard.tests).length > 0,
  );
}

/** The positions of the parameters that the tests look at. */
export function parametersOf(tests: readonly Condition[]): number[] {
  const texts = tests.flatMap((test) => (test.kind === "positive" ? [...test.weights.keys()] : [test.text]));
  return [...new Set([...texts.join().matchAll(PARAMETER)].map(([, index]) => Number(index)))];
}

/** Whether one of the `others` already turns down all that the guard does. */
export function isCovered(guard: Guard, others: readonly Guard[]): Verdict {
  return best(
    others.map(({ tests }) => worst(tests.map((wanted) => best(guard.tests.map((given) => implies(given, wanted)))))),
  );
}

function ownGuardsOf(
  file: FilePath,
  callable: Callable | undefined,
  rename: (text: string) => string,
  model: Model,
): Guard[] {
  const throws = ({ through }: Rejection): boolean => through === undefined || neverReturns(file, through, model.types);
  const conditionOf = (test: Test): Condition =>
    test.kind === "positive"
      ? {
          kind: "positive",
          orZero: test.orZero,
          ...totalOf(
            test.sum.map((it) => renamed(it, rename)),
            file,
            model,
          ),
        }
      : { ...test, text: rename(test.text) };
  return (callable?.contract?.rejections ?? []).filter(throws).flatMap((rejection) =>
    rejection.cases.map((tests) => ({
      place: placeAt(file, rejection),
      tests: tests.map(conditionOf),
      isDefault: rejection.isDefault,
    })),
  );
}

function renamed({ text, sign, term }: Summand, rename: (text: string) => string): Summand {
  return { text: rename(text), sign, term: text.includes("§") ? UNKNOWN : term };
}

function totalOf(sum: readonly Summand[], file: FilePath, model: Model): Pick<Bound, "weights" | "constant"> {
  const weights = new Map<string, number>();
  let constant = 0;
  for (const { text, sign, term } of sum) {
    // A field starts out as its initialiser, but need not stay so.
    const type = text.startsWith("this.") ? undefined : model.types.of(file, term);
    const value = type?.kind === "literal" ? Number(type.value) : Number(text);
    if (Number.isNaN(value)) weights.set(text, (weights.get(text) ?? 0) + sign);
    else constant += sign * value;
  }
  return { weights, constant };
}

function implies(given: Condition, wanted: Condition): Verdict {
  if (given.kind === "positive" && wanted.kind === "positive") return impliesBound(given, wanted);
  if (given.kind === "positive" || wanted.kind === "positive") {
    return subjectOf(given) === subjectOf(wanted) && isEmptiness(given) ? "maybe" : "no";
  }
  if (given.holds === wanted.holds && given.text === wanted.text) {
    return given.kind === "truthy" && wanted.kind === "present" && !given.holds ? "maybe" : "yes";
  }
  if (given.holds && !wanted.holds && excludeEachOther(given.text, wanted.text)) return "yes";
  return isEmptiness(given) && isEmptiness(wanted) && subjectOf(given) === subjectOf(wanted) ? "maybe" : "no";
}

/** What equals `"foil"` does not equal `"paper"`. */
function excludeEachOther(first: string, second: string): boolean {
  const [, value, subject] = EQUALS_LITERAL.exec(first) ?? [];
  const [, otherValue, otherSubject] = EQUALS_LITERAL.exec(second) ?? [];
  return subject === otherSubject && value !== otherValue;
}

/** Limits and balances are taken to be positive, so `amount > balance + overdraft` implies `amount > balance`. */
function impliesBound(given: Bound, wanted: Bound): Verdict {
  const names = [...new Set([...given.weights.keys(), ...wanted.weights.keys()])];
  const gapOf = (name: string): number => (wanted.weights.get(name) ?? 0) - (given.weights.get(name) ?? 0);
  const differing = names.filter((name) => gapOf(name) !== 0);
  if (differing.some((name) => name.includes("§"))) return "no";
  const gaps = [...differing.map(gapOf), wanted.constant - given.constant].filter((gap) => gap !== 0);
  if (gaps.length === 0) return given.orZero && !wanted.orZero ? "no" : "yes";
  if (gaps.every((gap) => gap > 0)) return "yes";
  return gaps.every((gap) => gap < 0) ? "no" : "maybe";
}

/** There are many ways to write that a value is empty: `!name`, `name === ""`, `name.length < 1`. */
function isEmptiness(test: Condition): boolean {
  if (test.kind === "positive") {
    return test.weights.size === 1 && [...test.weights.values()][0] === -1 && test.constant <= 1;
  }
  return test.kind === "truthy" ? !test.holds : test.holds && /^(0|"")===/.test(test.text);
}

function subjectOf(test: Condition): string {
  const text = test.kind === "positive" ? [...test.weights.keys()].join() : test.text;
  return text.replace(/^(0|"")===|\.(length|size)$/g, "");
}

function best(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes("yes") ? "yes" : verdicts.includes("maybe") ? "maybe" : "no";
}

function worst(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes("no") ? "no" : verdicts.includes("maybe") ? "maybe" : "yes";
}
