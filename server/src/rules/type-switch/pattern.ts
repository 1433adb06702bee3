import { caseNamesOf, labelsOf, type DispatchArm } from "../../facts/data/dispatches";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import type { DispatchSite } from "../../facts/queries/type-codes";
import { alternativesOf } from "../../facts/resolve/type";
import { concernStatedBy } from "../../vocabulary/concerns";
import { fateOfUnnamed, onlyLogs } from "../case-gaps";
import { areAlike, areRowsOfTable, callOwnMethods, casesOf, doesWork, haveCommonCase, sharesVerb } from "./arms";
import { isIdiomatic } from "./idioms";
import { isCalledKind, isPassedIn } from "./subjects";

/** More cases than this are a protocol or a vocabulary, and not ways of doing one thing. */
const MAX_CASES = 12;

/** Whether the dispatch picks between ways of doing one thing, and is none of the idioms. */
export function isPattern(site: DispatchSite, model: Model): boolean {
  const { dispatch } = site;
  // Arms that all have further conditions are special situations, and arms that share a case are options that add up.
  const arms = casesOf(dispatch);
  if (arms.every(({ isGuarded }) => isGuarded) || (arms.length > 1 && haveCommonCase(arms))) return false;
  const picksWays = dispatch.by === "class" ? picksByClass(site, model) : picksByCode(site, model);
  return picksWays && !isIdiomatic(site, model);
}

export function picksByCode(site: DispatchSite, model: Model): boolean {
  const { dispatch } = site;
  const { kind, size = 0 } = model.typeCodes.of(site);
  const isKind = isCalledKind(site, model);
  if (kind === "foreign" || ((kind === "number" || kind === "unknown") && !isKind)) return false;
  const cases = caseNamesOf(dispatch).length;
  if (cases * 2 < size || cases > MAX_CASES) return false;
  const arms = casesOf(dispatch);
  if (dispatch.syntax === "jsx") {
    return isKind && isPassedIn(site, model) && arms.every(({ value }) => value === "markup");
  }
  const isWhole = dispatch.isWholeFunction === true;
  if (arms.length === 1) return isWhole && isKind && kind === "open";
  const ways = arms.filter(doesWork);
  if (ways.length < 2) {
    return (
      isWhole && (kind === "open" ? isSketch(site, model) : isKind && (arms.every(isEmpty) || ratesEachCase(site)))
    );
  }
  const fate = fateOfUnnamed(dispatch);
  if (areRowsOfTable(ways) || !(areAlike(ways) || (callOwnMethods(ways) && (isKind || fate === "throw")))) return false;
  if (Math.min(cases, arms.length) === 2) {
    // Two cases are an either-or, unless more are plainly to come.
    return (
      isWhole &&
      size <= 3 &&
      (ways.every(isFormula) || (isKind && (kind === "open" || fate === "throw" || sharesVerb(ways))))
    );
  }
  // One step of a longer function counts only if the ways have formulas, or an unforeseen string would get no answer.
  const standsOut = isWhole || ways.filter(isFormula).length > 1 || (kind !== "closed" && fate !== "answer");
  return standsOut && ways.length * 2 > arms.length;
}

/** Logging is how examples and first drafts stand in for work. */
function isFormula(arm: DispatchArm): boolean {
  return arm.calculates === true || onlyLogs(arm);
}

/** The arms hold no work yet: they are empty, or they answer with constants for a kind of object or in a business rule. */
function isSketch(site: DispatchSite, model: Model): boolean {
  const { arms, subjectText } = site.dispatch;
  if (arms.filter(isEmpty).length * 2 > arms.length) return true;
  if (arms.some(({ value }) => value !== "constant" && value !== "computed")) return false;
  const { declaredBy } = model.typeCodes.of(site);
  const isFieldOfClass = declaredBy !== undefined && "owner" in declaredBy && declaredBy.owner.kind === "class";
  const isOfObject = subjectText.includes(".") || site.routine.owner?.kind === "class";
  return isFieldOfClass || ((isOfObject || ratesEachCase(site)) && isCalledKind(site, model));
}

/** A function that is named for a business rule, such as `getDiscount`, answers each case with its amount. */
function ratesEachCase({ dispatch: { functionName, arms } }: DispatchSite): boolean {
  return (
    concernStatedBy(functionName) === "rules" && arms.every(({ value }) => value === "constant" || value === "computed")
  );
}

function isEmpty({ statements, value }: DispatchArm): boolean {
  return statements === 0 && !value;
}

/** The classes that the dispatch tests for, if they are all the project's own and none is an error. */
export function classesTestedBy({ routine, dispatch }: DispatchSite, model: Model): Declaration[] {
  const terms = [...new Set(labelsOf(dispatch).map(({ term }) => term))];
  const classes = terms
    .map((term) => model.types.of(routine.file, term))
    .flatMap((type) => (type.kind === "declaration" && type.of.kind === "class" ? [type.of] : []));
  return classes.length < terms.length || classes.some((it) => model.hierarchy.isError(it)) ? [] : classes;
}

function picksByClass(site: DispatchSite, model: Model): boolean {
  const { arms, subjectText, isWholeFunction } = site.dispatch;
  const classes = classesTestedBy(site, model);
  if (classes.length === 0) return false;
  if (classes.length === 1) {
    // The `else` is the way of a second class, unless the subject has a base type whose members it uses.
    const held = model.types.of(site.routine.file, site.dispatch.subject);
    return (
      isWholeFunction === true && arms.length === 1 && (held.kind === "untyped" || alternativesOf(held).length > 1)
    );
  }
  const base = commonBaseOf(classes, model);
  // It may look for a few classes of a large family, whose other members rightly have no case.
  const isHandedAny = isWholeFunction === true && !subjectText.includes(".");
  if (base && !isHandedAny && model.hierarchy.descendantsOf(base).length > 2 * classes.length) return false;
  const ways = arms.filter(doesWork);
  if (ways.length < 2) {
    const answersQuestion = arms.every(({ outcome, value }) => outcome === "returns" && (base ?? value === "constant"));
    return isWholeFunction === true && answersQuestion;
  }
  return base !== undefined || areAlike(ways) || ways.every((arm) => arm.soleCallee?.startsWith(`${subjectText}.`));
}

function commonBaseOf([first, ...others]: readonly Declaration[], model: Model): Declaration | undefined {
  const lineOf = (type: Declaration): Declaration[] => [type, ...model.hierarchy.ancestorsOf(type)];
  return first && lineOf(first).find((base) => others.every((other) => lineOf(other).includes(base)));
}
