// An override that takes less than its base: it throws for arguments that the base accepts, or narrows a parameter in
// the way that method bivariance lets past the compiler.
import { placeAt, shownNameOf, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { callsReaching, type BaseCall } from "../../facts/queries/base-calls";
import { acceptedBy } from "../../facts/queries/narrowed-parameters";
import { nameOfType, partsOf } from "../../facts/queries/narrowing";
import { isWorking, type Override } from "../../facts/queries/overrides";
import { throwsDomainError } from "../../facts/queries/refusals";
import { stubOf, throwsUserError } from "../../facts/queries/stubs";
import { isNullish } from "../../facts/resolve/type";
import { EVENT_HANDLER, VALIDATES } from "../../vocabulary/member-names";
import { listOf } from "../../vocabulary/words";
import { evidenceFrom, replaceInheritanceFixes, relatedAt, reportAt, titleOf } from "../override-reports";
import type { Report, Rule } from "../rule";
import { named } from "../wording";
import { looksInto, narrowedParametersOf, type Restriction } from "./narrowing-evidence";
import { guardsOf, isCovered, parametersOf, type Condition } from "./preconditions";

/** A guard that needs more to hold at once is about a corner case. */
const MAX_TESTS = 2;

export const strongerPrecondition: Rule = {
  id: "stronger-precondition",
  principle: "L",
  severity: "info",
  summary: "An override turns down arguments that its base accepts, by a guard or by a narrower parameter type.",
  advice: "Accept all that the base accepts, or state the restriction in the base, so that every caller knows of it.",
  check: ({ file, model }) =>
    model.overridesIn(file).flatMap((override) => {
      if (!override.member.callable || stubOf(override.member, model.types)) return [];
      const [found] = [...addedGuardsOf(override, model), ...narrowedParametersOf(override, model)];
      return found ? [reportOn(override, found, model)] : [];
    }),
};

function reportOn(override: Override, restriction: Restriction, model: Model): Report {
  const { fault, related, place, canFail, mayBeRetyped } = restriction;
  const { member, base } = override;
  const cost = `so a call that is right for ${named(shownNameOf(base.owner), "its type")} can fail on ${named(shownNameOf(member.owner), "this object")}`;
  const calls = canFail ? callsReaching(member, model).filter((call) => !isLookedUp(call, model)) : [];
  const evidence = evidenceFrom(
    { fault, cost, related },
    calls,
    ({ through }) => `can fail when it calls \`${member.name}\` on any ${named(through.name, "such object")}`,
  );
  const patternAt = [placeAt(member.file, member.span), place];
  const fixes = [
    ...(mayBeRetyped ? [{ refactoring: "align-parameter" }] : []),
    ...replaceInheritanceFixes(override, model),
  ];
  return { ...reportAt(member, evidence, fixes), patternAt };
}

/** An object that comes from a factory or a table is usually the one that was picked for this very argument. */
function isLookedUp({ routine, use }: BaseCall, model: Model): boolean {
  const terms = model.termsIn(routine.file);
  let term = terms[use.receiver];
  while (term?.[0] === "variable" || term?.[0] === "await") term = terms[term[1]];
  return term?.[0] === "call" || term?.[0] === "indexed";
}

function addedGuardsOf(override: Override, model: Model): Restriction[] {
  const { member, base, inherited } = override;
  if (!isWorking(base, model)) return [];
  if (VALIDATES.test(member.name) || EVENT_HANDLER.test(member.name)) return [];
  if (inherited.some(({ callable }) => callable?.contract?.documentsThrow)) return [];
  const known = inherited.flatMap((other) => guardsOf(other, model));
  return guardsOf(member, model).flatMap((guard) => {
    const positions = parametersOf(guard.tests).filter((index) => base.callable?.parameters[index]);
    if (
      isCovered(guard, known) !== "no" ||
      positions.length === 0 ||
      guard.tests.some((test) => cannotHappen(test, override, model))
    ) {
      return [];
    }
    if (guard.tests.length > MAX_TESTS || marksUnused(base, positions)) return [];
    if (guard.isDefault && !takesAnyCode(override, positions, model)) return [];
    if (leavesTypeOpen(base, positions, model)) return [];
    const names = positions.flatMap((index) => member.callable?.parameters[index]?.name || []);
    const what = names.length > 0 ? `values of ${listOf(names)}` : "arguments";
    return {
      fault: `${titleOf(member)} throws for ${what} that ${titleOf(base)} accepts`,
      place: guard.place,
      canFail: !throwsUserError(member, model) && !throwsDomainError(member, model),
      mayBeRetyped: false,
      related: [{ ...guard.place, message: "the added condition" }, relatedAt(base, "has no such condition")],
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
