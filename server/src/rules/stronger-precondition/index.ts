// An override that takes less than its base: it throws for arguments that the base accepts, or narrows a parameter in
// the way that method bivariance lets past the compiler.
//
// It ignores a guard that the base has too or documents with `@throws`, guards on the object's state alone, checks of
// what the types already rule out, corner cases, hooks and members that exist to validate, and guards under a base
// without code. Of narrowing, it ignores overloads, protected members, what a large family does by custom, parameters
// that are `any` or a type parameter in the base, and types that add only optional members.
import type { Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isNullish, nameOfType, partsOf } from "../../facts/queries/narrowing";
import { isWorking, type Override } from "../../facts/queries/overrides";
import { guardsOf, isCovered, parametersOf, type Condition } from "./preconditions";
import { stubOf } from "../../facts/queries/stubs";
import { acceptedBy, costOf, evidenceOfTypes, looksInto } from "./narrowing-evidence";
import { leavingTheBase, noteOn, reportAt, titleOf } from "../override-reports";
import type { Evidence, Rule } from "../rule";
import { listOf } from "../wording";
import { EVENT_HANDLER, VALIDATES } from "../../vocabulary/member-names";

/** A guard that needs more to hold at once is about a corner case. */
const MAX_TESTS = 2;

export const strongerPrecondition: Rule = {
  id: "stronger-precondition",
  principle: "L",
  severity: "info",
  summary: "An override turns down arguments that its base accepts, by a guard or by a narrower parameter type.",
  check: ({ file, model }) =>
    model.overridesIn(file).flatMap((override) => {
      if (!override.member.callable || stubOf(override.member, model.types)) return [];
      const found = [...evidenceOfGuards(override, model), ...evidenceOfTypes(override, model)];
      const evidence = found.find(({ basis }) => basis === "pattern") ?? found[0];
      return evidence ? [reportAt(override.member, evidence, leavingTheBase(override, model))] : [];
    }),
};

function evidenceOfGuards(override: Override, model: Model): Evidence[] {
  const { member, base, inherited } = override;
  if (!base.body || base.isAbstract || stubOf(base, model.types) === "throws") return [];
  if (VALIDATES.test(member.name) || EVENT_HANDLER.test(member.name)) return [];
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
    if (guard.isDefault && !takesAnyCode(override, positions, model)) return [];
    const isClear = covered === "no" && isWorking(base, model) && !leavesTypeOpen(base, positions, model);
    const names = positions.flatMap((index) => member.callable?.parameters[index]?.name || []);
    const what = names.length > 0 ? `values of ${listOf(names)}` : "arguments";
    return {
      message: `${titleOf(member)} throws for ${what} that ${titleOf(base)} accepts, ${costOf(override)}.`,
      basis: isClear ? "pattern" : "weak",
      related: [{ ...guard.place, message: "the added condition" }, noteOn(base, "has no such condition")],
    };
  });
}

/** The base takes a type parameter or `any`, so each subclass has its own kind of input, and rightly validates it. */
function leavesTypeOpen({ file, callable }: Member, positions: readonly number[], model: Model): boolean {
  return positions.every((index) => {
    const parameter = callable?.parameters[index];
    const kind = parameter?.typeSpan && model.types.of(file, parameter.term).kind;
    return kind === "typeParameter" || kind === "untyped";
  });
}

/** Only a plain string or number surely has values that a `switch` leaves out. */
function takesAnyCode(override: Override, positions: readonly number[], model: Model): boolean {
  return positions.every((index) => {
    const parameter = override.base.callable?.parameters[index];
    const type = parameter && acceptedBy(override, parameter, model);
    return type?.kind === "primitive" && (type.name === "string" || type.name === "number");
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
