// A conditional that picks between ways of doing one thing by a type code or a class, so that a new case means editing
// it, and nothing says so.
//
// It ignores dispatches that the compiler checks, value tables, parsers, key codes, opcodes, status codes, event
// dispatch, reducers, factories, error classification, `typeof`, and types that the project does not own.
import { nameOfTerm } from "../facts/chains";
import { type Dispatch, type DispatchArm, labelsOf } from "../facts/data/dispatches";
import { areAlike, casesOf, differOnlyInConstants, doesWork, sharesVerb } from "../facts/dispatch-arms";
import { senseOf, type SubjectSense } from "../facts/dispatch-subjects";
import { nameOfRoutine, placeAt, type Declaration } from "../facts/entities";
import type { Model } from "../facts/model";
import { alternativesOf } from "../facts/resolve/type";
import type { DispatchSite } from "../facts/type-codes";
import { capitalised, counted, wordsOf } from "../syntax/words";
import type { Related, Report, Rule } from "./rule";
import { listOf, named } from "./wording";

type Evidence = Pick<Report, "message" | "basis" | "related">;

/** In how many functions a dispatch of each strength must occur to be more than a hint. */
const PLACES_NEEDED = { clear: 1, likely: 2, faint: 3, sketch: Infinity };
type Strength = keyof typeof PLACES_NEEDED;

/** More cases than this are a protocol or a vocabulary, not rival ways of doing one thing. */
const MAX_CASES = 12;
const MAX_STATEMENTS = 8;
const MAX_STATEMENTS_OF_MAKING = 4;
const MAX_RELATED = 10;
const WORDS = /^(?=.*\p{L})[\p{L}\d][\p{L}\d _./-]+$/u;
const GRADE = /^[A-Z]$/;
const MAKING = /^(create|make|build|new|import|require)$/;

export const typeSwitch: Rule = {
  id: "type-switch",
  principle: "O",
  severity: "info",
  summary: "A conditional picks behaviour by a type code or a class, so every new case means editing it.",
  check: ({ file, model }) =>
    model
      .routinesIn(file)
      .flatMap((routine) =>
        routine.body.dispatches.flatMap((dispatch) => reportOn({ routine, dispatch }, model) ?? []),
      ),
};

function reportOn(site: DispatchSite, model: Model): Report | undefined {
  const { routine, dispatch } = site;
  if (isExempt(site, model)) return undefined;
  const evidence = dispatch.by === "class" ? evidenceOfClasses(site, model) : evidenceOfCode(site, model);
  if (!evidence) return undefined;
  return {
    ...evidence,
    span: { start: dispatch.start, end: dispatch.end },
    related: evidence.related.slice(0, MAX_RELATED),
    fixes: [{ refactoring: "replace-conditional" }],
    subject: `${nameOfRoutine(routine)}>${dispatch.subjectText}`,
  };
}

function isExempt(site: DispatchSite, model: Model): boolean {
  if (site.dispatch.setting || isChecked(site, model)) return true;
  const sense = senseOf(site, model);
  const arms = casesOf(site.dispatch).filter(({ outcome }) => outcome !== "throws" && outcome !== "nothing");
  if (sense === "signal" || (sense === "message" && !sharesVerb(arms) && !arms.some(({ calculates }) => calculates)))
    return true;
  const buildsDifferentClasses = new Set(arms.map(({ calls }) => calls[0])).size > 1;
  const making = arms.filter(
    (arm) => (arm.value === "construction" && buildsDifferentClasses) || onlyMakes(arm, site, model),
  );
  return isReducer(site, arms, model) || making.length * 2 > arms.length;
}

/** It yields the next state: a changed copy, or for each thing that happened a new value and otherwise the old one. */
function isReducer(site: DispatchSite, arms: readonly DispatchArm[], model: Model): boolean {
  const { fallback, subjectText } = site.dispatch;
  if (arms.length === 0) return false;
  const stepsVariable = !subjectText.includes(".") && arms.some(({ target }) => target === subjectText);
  if (stepsVariable || yieldsSuccessor(site, arms, model)) return true;
  if (arms.filter(({ value }) => value === "copy").length * 2 >= arms.length) return true;
  return fallback?.value === "lookup" && arms.every(({ labels }) => labels.every(({ name }) => /ed$/i.test(name)));
}

/** A method of an immutable state, each arm of which hands back another object of that class. */
function yieldsSuccessor({ routine }: DispatchSite, arms: readonly DispatchArm[], model: Model): boolean {
  if (!routine.callable || arms.some(({ outcome, calculates }) => outcome !== "returns" || calculates)) return false;
  const result = model.types.of(routine.file, routine.callable.result);
  return result.kind === "instance" && result.of === routine.owner;
}

function isChecked({ routine: { file }, dispatch: { check, fallbackCallee } }: DispatchSite, model: Model): boolean {
  if (check === "never") return true;
  if (check) {
    const {
      noImplicitReturns = false,
      strict = true,
      strictNullChecks = strict,
    } = model.workspace.projectOf(file).options;
    return noImplicitReturns || (check === "result" && strictNullChecks);
  }
  if (fallbackCallee === undefined) return false;
  const taken = model.types.parameterOf(model.types.of(file, fallbackCallee), 0);
  if (taken.kind === "primitive") return taken.name === "never";
  const isUnseen = taken.kind === "external" || taken.kind === "unknown";
  return isUnseen && /never|unreachable|exhaust|absurd/i.test(nameOfTerm(model.termsIn(file), fallbackCallee));
}

/** The arm of a factory. */
function onlyMakes(arm: DispatchArm, { routine: { file } }: DispatchSite, model: Model): boolean {
  if (arm.value === "function") return true;
  if (arm.value === "construction") return !arm.calculates;
  if (arm.value === "record") return !arm.calculates && arm.statements <= 1;
  if (arm.callee === undefined || arm.statements > MAX_STATEMENTS_OF_MAKING) return false;
  const results = alternativesOf(model.types.resultOf(model.types.of(file, arm.callee)));
  if (results.every(({ kind }) => kind === "primitive" || kind === "literal")) return false;
  const [verb = ""] = wordsOf(nameOfTerm(model.termsIn(file), arm.callee));
  const yieldsObject = results.some(
    (type) => type.kind === "instance" && type.of.members.some(({ callable }) => callable),
  );
  return MAKING.test(verb) || (yieldsObject && (arm.inputs.length === 0 || callsNamedConstructor(arm)));
}

/** `Cache.bounded(size)` for `"bounded"`. */
function callsNamedConstructor({ soleCallee = "", labels }: DispatchArm): boolean {
  return /^\p{Lu}/u.test(soleCallee) && labels.some(({ name }) => soleCallee.endsWith(`.${name}`));
}

function evidenceOfClasses(site: DispatchSite, model: Model): Evidence | undefined {
  const { routine, dispatch } = site;
  const types = [...new Set(labelsOf(dispatch).map(({ term }) => term))].map((term) =>
    model.types.of(routine.file, term),
  );
  const classes = types.flatMap((type) => (type.kind === "declaration" && type.of.kind === "class" ? [type.of] : []));
  if (classes.length < Math.max(2, types.length) || classes.some((type) => model.hierarchy.isError(type)))
    return undefined;
  const working = dispatch.arms.filter(doesWork);
  const callsSubject = working.every(({ soleCallee }) => soleCallee?.startsWith(`${dispatch.subjectText}.`));
  // Among variants of one thing, an arm that only reads its answer is still that variant's way.
  const isOneQuestion = working.length > 0 && dispatch.arms.every(({ outcome }) => outcome === "returns");
  const isProven = haveCommonBase(classes, model)
    ? working.length > 1 || isOneQuestion
    : working.length > 1 && (callsSubject || areAlike(working));
  if (!isProven && !isSketch(dispatch.arms)) return undefined;
  return {
    message:
      `${ownerOf(site)} does the work of ${listOf(classes.map(({ name }) => name))} by testing the class of ` +
      `\`${dispatch.subjectText}\`, so each new class means editing it.`,
    basis: isProven ? "evidence" : "pattern",
    related: classes.map(({ file, span, name }) => ({
      ...placeAt(file, span),
      message: `\`${name}\` could do this itself`,
    })),
  };
}

function haveCommonBase([first, ...others]: readonly Declaration[], model: Model): boolean {
  const lineOf = (type: Declaration): Declaration[] => [type, ...model.hierarchy.ancestorsOf(type)];
  return first !== undefined && lineOf(first).some((base) => others.every((other) => lineOf(other).includes(base)));
}

/** Each arm holds a constant, or nothing yet, where the work would be. */
function isSketch(arms: readonly DispatchArm[]): boolean {
  return (
    arms.every(({ value }) => value === "constant") || arms.every(({ statements, value }) => statements === 0 && !value)
  );
}

function evidenceOfCode(site: DispatchSite, model: Model): Evidence | undefined {
  const { dispatch } = site;
  const strength = strengthOf(site, model);
  if (!strength) return undefined;
  const isAsGood = (other: DispatchSite): boolean =>
    model.workspace.roleOf(other.routine.file) === "source" &&
    !isExempt(other, model) &&
    (strengthOf(other, model) ?? "sketch") !== "sketch";
  const siblings = strength === "sketch" ? [] : model.typeCodes.siblingsOf(site).filter(isAsGood);
  const places = new Set([site, ...siblings].map(functionKeyOf)).size;
  const isProven = places >= PLACES_NEEDED[strength];
  if (!isProven && strength === "faint" && !(senseOf(site, model) === "kind" && areAlike(dispatch.arms)))
    return undefined;
  const cases = listOf([...new Set(labelsOf(dispatch).map(({ name }) => name))]);
  const others = `as ${places > 2 ? "do" : "does"} ${counted(places - 1, "other function")}, `;
  return {
    message:
      `${ownerOf(site)} picks what to do by \`${dispatch.subjectText}\` (${cases}), ${places > 1 ? others : ""}` +
      `so a new case means editing ${places > 1 ? "each" : "it"}, and the compiler will not say so.`,
    basis: isProven ? "evidence" : "pattern",
    related: siblings.length > 0 ? siblings.map(describeSibling) : describeArms(site),
  };
}

/** How much a dispatch shows by itself; the less, the more often it must be repeated. */
function strengthOf(site: DispatchSite, model: Model): Strength | undefined {
  const { dispatch } = site;
  const { kind, size = 0 } = model.typeCodes.of(site);
  const sense = senseOf(site, model);
  if (kind === "foreign" || ((kind === "number" || kind === "unknown") && sense !== "kind")) return undefined;
  // It treats a few cases specially and has an answer for all others, so a new case needs no edit.
  if (labelsOf(dispatch).length * 2 < size && dispatch.fallback && dispatch.fallback.outcome !== "throws")
    return undefined;
  const arms = casesOf(dispatch);
  const working = arms.filter(doesWork);
  const calculating = working.filter(({ calculates }) => calculates).length;
  const labels = labelsOf(dispatch);
  if (!labels.every(({ name }) => WORDS.test(name) || (GRADE.test(name) && calculating > 1))) {
    return working.length > 2 && areAlike(working) && (calculating > 1 || sense === "kind") ? "sketch" : undefined;
  }
  if (working.length < 2)
    return kind === "open" && isSketch(arms) && namesKindOfThing(site, model) ? "sketch" : undefined;
  if (differOnlyInConstants(working)) return undefined;
  if (sense === "fixed" || (sense === "stage" && calculating < 2 && !sharesVerb(working))) return "faint";
  if (arms.length < 3) return areAlike(working) && (calculating > 0 || onlyLog(working)) ? "likely" : "faint";
  const coversCode = labels.length <= MAX_CASES && labels.length * 2 >= size && working.length * 2 >= arms.length;
  // Where any string names a kind, one way of the three may well be trivial.
  const isOpenKind = kind === "open" && sense === "kind";
  const offersChoice = areAlike(working) && (working.length > 2 || calculating > 1 || isOpenKind);
  const isDoubtful = kind === "unknown" || (sense === "stage" && calculating < 2) || hasOtherPurpose(dispatch, sense);
  return coversCode && offersChoice && !isDoubtful ? "clear" : "likely";
}

/**
 * It walks a tree, or gets special cases out of the way of a long general one; or, where nothing calls the subject a
 * kind, it picks a picture or runs long procedures.
 */
function hasOtherPurpose({ arms, fallback, functionName }: Dispatch, sense: SubjectSense): boolean {
  const longest = Math.max(MAX_STATEMENTS, ...arms.map(({ statements }) => 2 * statements));
  if (fallback && fallback.statements > longest) return true;
  if (functionName !== "" && arms.some(({ calls }) => calls.includes(functionName))) return true;
  if (sense === "kind") return false;
  return arms.every(({ value }) => value === "markup") || arms.some(({ statements }) => statements > MAX_STATEMENTS);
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

function functionKeyOf({ routine, dispatch }: DispatchSite): string {
  return [routine.file, routine.owner?.span.start, routine.member?.name, dispatch.functionName].join();
}

function ownerOf({ routine, dispatch }: DispatchSite): string {
  const isNested = dispatch.functionName !== "" && dispatch.functionName !== (routine.member ?? routine.owner)?.name;
  return capitalised(named(isNested ? dispatch.functionName : nameOfRoutine(routine), "this code"));
}

function describeSibling(site: DispatchSite): Related {
  return { ...placeAt(site.routine.file, site.dispatch), message: `${ownerOf(site)} tells the same cases apart` };
}

function describeArms({ routine, dispatch }: DispatchSite): Related[] {
  return casesOf(dispatch).map((arm) => ({
    ...placeAt(routine.file, arm),
    message: `the way for ${listOf(arm.labels.map(({ name }) => name))}`,
  }));
}
