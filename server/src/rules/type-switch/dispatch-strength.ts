import { caseNamesOf, labelsOf, type Dispatch, type DispatchArm } from "../../facts/data/dispatches";
import {
  areAlike,
  callOwnMethods,
  casesOf,
  differOnlyInConstants,
  doesWork,
  haveCommonCase,
  isSketch,
  sharesVerb,
} from "./dispatch-arms";
import { senseOf, type SubjectSense } from "./dispatch-subjects";
import { areRows, areSituations, areTrivial, isBuried, isMainJob, MAX_STATEMENTS_OF_ARM } from "./dispatch-weight";
import type { Model } from "../../facts/model";
import type { DispatchSite } from "../../facts/queries/type-codes";

/** How much a dispatch on a type code shows by itself; the less, the more often it must be repeated. */
export type Strength = "clear" | "likely" | "faint" | "sketch";

/** More cases than this are a protocol or a vocabulary, not rival ways of doing one thing. */
const MAX_CASES = 12;
const MAX_STATEMENTS_OF_HANDOVER = 4;
const WORDS = /^(?=.*\p{L})[\p{L}\d][\p{L}\d _./-]+$/u;
const ANSWERS_USER = /^(handle|on)\w*(Select|Click|Submit|Press)$/;
const NAMES_COLUMN = /(sort|order|group)By$/;
const GRADE = /^[A-Z]$/;

/** Nothing for a table, for a code that the project does not own, and for a few special cases. */
export function strengthOf(site: DispatchSite, model: Model): Strength | undefined {
  const { dispatch } = site;
  const { kind, size = 0 } = model.typeCodes.of(site);
  const sense = senseOf(site, model);
  if (sense === "standard") return undefined;
  if (kind === "foreign" || ((kind === "number" || kind === "unknown") && sense !== "kind")) return undefined;
  // It has an answer for all the other cases, so a new one needs no edit.
  const answersRest = dispatch.fallback !== undefined && dispatch.fallback.outcome !== "throws";
  if (answersRest && !coversCode(site, model)) return undefined;
  const arms = casesOf(dispatch);
  const working = arms.filter(doesWork);
  const calculating = working.filter(({ calculates }) => calculates).length;
  const cases = caseNamesOf(dispatch);
  // A grade such as "A", or a model such as "777" among words, is a name where the arms have formulas.
  const isName = (name: string): boolean =>
    GRADE.test(name) || (/^\d+$/.test(name) && cases.some((it) => WORDS.test(it)));
  if (!cases.every((name) => WORDS.test(name) || (isName(name) && calculating > 1))) {
    const isOperator = working.length > 2 && areAlike(working) && calculating > 1 && sense !== "fixed";
    return isOperator ? "sketch" : undefined;
  }
  if (working.length < 2) {
    return kind === "open" && isSketch(arms) && namesKindOfThing(site, model) ? "sketch" : undefined;
  }
  if (differOnlyInConstants(working) || haveCommonCase(arms)) return undefined;
  // Two cases out of four or more, with an answer for the rest, are exceptions to a rule.
  if (cases.length < 3 && size > 3 && answersRest) return undefined;
  // An either-or in passing is the plain way to write it, however often it is met.
  if (cases.length < 3 && (isBuried(site) || areSituations(arms))) return undefined;
  if (sense === "fixed" || (sense === "stage" && calculating < 2 && !sharesVerb(working))) return "faint";
  if (cases.length < 3 && kind === "closed" && areTrivial(working)) return "sketch";
  if (Math.min(arms.length, cases.length) < 3) {
    return areAlike(working) && (calculating > 0 || onlyLog(working)) ? "likely" : "faint";
  }
  if (offersChoice(site, sense, model) && standsAlone(site, sense, model)) return "clear";
  return sense === "stage" && calculating < 2 ? "faint" : "likely";
}

/** Three or more cases that are plainly rival ways of doing one thing. */
function offersChoice(site: DispatchSite, sense: SubjectSense, model: Model): boolean {
  const { dispatch } = site;
  const { kind } = model.typeCodes.of(site);
  const arms = casesOf(dispatch);
  const working = arms.filter(doesWork);
  const isComputing = working.filter(({ calculates }) => calculates).length > 1;
  if (kind === "unknown" || (sense === "stage" && !isComputing) || hasOtherPurpose(dispatch, sense)) return false;
  if (labelsOf(dispatch).length > MAX_CASES || !coversCode(site, model) || working.length * 2 < arms.length) {
    return false;
  }
  if (isBuried(site) || areSituations(arms) || areRows(working)) return false;
  // Where any string names a kind, one way of the three may well be trivial.
  const isOpenKind = kind === "open" && sense === "kind";
  return doOneThing(dispatch, working, sense) && (working.length > 2 || isComputing || isOpenKind);
}

/**
 * One conditional is the plain home of most choices. It is a cost by itself where each arm has a formula of its own, or
 * where choosing is all that the function does and a new case would meet no answer.
 */
function standsAlone(site: DispatchSite, sense: SubjectSense, model: Model): boolean {
  const { fallback } = site.dispatch;
  const working = casesOf(site.dispatch).filter(doesWork);
  const areBrief = (most: number): boolean => working.every(({ statements }) => statements <= most);
  if (working.filter(({ calculates }) => calculates).length > 1 && areBrief(2 * MAX_STATEMENTS_OF_ARM)) return true;
  if (working.every(({ calls }) => calls.includes("log"))) return true;
  if (fallback && fallback.labels.length === 0 && doesWork(fallback) && !complains(fallback)) return false;
  if (isMainJob(site) && areBrief(MAX_STATEMENTS_OF_HANDOVER)) return true;
  return model.typeCodes.of(site).kind !== "closed" && (sense === "kind" || sharesVerb(working));
}

/** A dispatch that proves nothing is shown where it has the textbook's shape, and not as a branch of a longer story. */
export function isWorthHint(site: DispatchSite, strength: Strength, model: Model): boolean {
  const { dispatch } = site;
  const sense = senseOf(site, model);
  if (sense === "fixed" || labelsOf(dispatch).length > MAX_CASES || !coversCode(site, model)) return false;
  const working = casesOf(dispatch).filter(doesWork);
  const isPair = working.length === 2 && model.typeCodes.of(site).kind === "closed";
  if (strength === "sketch") return isMainJob(site) && (!isPair || sharesVerb(working));
  if (!doOneThing(dispatch, working, sense) || (strength === "faint" && sense !== "kind")) return false;
  if (working.length > 2) return sense !== "stage";
  // Two cases of a closed type are seldom joined by a third, so there the arms themselves must be rival ways.
  const areRivals = strength === "likely" || sharesVerb(working) || model.typeCodes.of(site).kind === "open";
  return areRivals && isMainJob(site) && working.length === casesOf(dispatch).length;
}

function doOneThing({ fallback }: Dispatch, arms: readonly DispatchArm[], sense: SubjectSense): boolean {
  return areAlike(arms) || (callOwnMethods(arms) && (sense === "kind" || fallback?.outcome === "throws"));
}

/** It names at least half of the cases, where those are known. */
function coversCode(site: DispatchSite, model: Model): boolean {
  return labelsOf(site.dispatch).length * 2 >= (model.typeCodes.of(site).size ?? 0);
}

/**
 * It walks a tree, or gets special cases out of the way of a long general one; or, where nothing calls the subject a
 * kind, it answers a click, sorts by a column, picks a picture or runs long procedures.
 */
function hasOtherPurpose({ arms, fallback, functionName, subjectText }: Dispatch, sense: SubjectSense): boolean {
  const longest = Math.max(MAX_STATEMENTS_OF_ARM, ...arms.map(({ statements }) => 2 * statements));
  if (fallback && fallback.statements > longest) return true;
  // A walk has a leaf. Where every arm calls something of the function's name, each hands the job to another object.
  const recurring = arms.filter(({ calls }) => calls.includes(functionName)).length;
  if (!/^(log)?$/.test(functionName) && recurring > 0 && recurring < arms.length) return true;
  if (sense === "kind") return false;
  if (ANSWERS_USER.test(functionName) || NAMES_COLUMN.test(subjectText)) return true;
  return (
    arms.every(({ value }) => value === "markup") || arms.some(({ statements }) => statements > MAX_STATEMENTS_OF_ARM)
  );
}

/** It logs that the case is unknown, or answers a request with an error. */
function complains(arm: DispatchArm): boolean {
  return onlyLog([arm]) || arm.calls.some((name) => /^(status|sendStatus|reject)$/.test(name));
}

function onlyLog(arms: readonly DispatchArm[]): boolean {
  return arms.every(({ calls }) => calls.join() === "log");
}

/** `customerType`, or a field of one of the project's classes, such as an animal's `name`. */
function namesKindOfThing(site: DispatchSite, model: Model): boolean {
  const { declaredBy } = model.typeCodes.of(site);
  return (
    senseOf(site, model) === "kind" ||
    (declaredBy !== undefined && "owner" in declaredBy && declaredBy.owner.kind === "class")
  );
}
