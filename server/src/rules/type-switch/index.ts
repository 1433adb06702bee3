// A conditional that picks between ways of doing one thing by a type code or a class, so that a new case means editing
// it, and nothing says so.
//
// It ignores dispatches that the compiler checks, value tables, parsers, key codes, opcodes, status codes, event
// dispatch, reducers, factories, error classification, `typeof`, types that the project does not own, and cases that a
// standard decides.
import { caseNamesOf, labelsOf } from "../../facts/data/dispatches";
import { areAlike, casesOf, doesWork, isSketch } from "./dispatch-arms";
import { isIdiomatic } from "./dispatch-idioms";
import { isWorthHint, strengthOf, type Strength } from "./dispatch-strength";
import { areSituations, isBuried } from "./dispatch-weight";
import { nameOfRoutine, placeAt, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import type { DispatchSite } from "../../facts/queries/type-codes";
import { capitalised, counted } from "../../vocabulary/words";
import type { Evidence, Related, Report, Rule } from "../rule";
import { listOf, named } from "../wording";

/** In how many functions a dispatch of each strength must occur to be more than a hint. */
const PLACES_NEEDED: Record<Strength, number> = { clear: 1, likely: 2, faint: 3, sketch: Infinity };
const MAX_MEMBERS_OF_VARIANT = 20;
const MAX_RELATED = 10;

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
  if (isIdiomatic(site, model)) return undefined;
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

function evidenceOfClasses(site: DispatchSite, model: Model): Evidence | undefined {
  const { routine, dispatch } = site;
  const types = [...new Set(labelsOf(dispatch).map(({ term }) => term))].map((term) =>
    model.types.of(routine.file, term),
  );
  const classes = types.flatMap((type) => (type.kind === "declaration" && type.of.kind === "class" ? [type.of] : []));
  if (classes.length < Math.max(2, types.length) || classes.some((type) => model.hierarchy.isError(type))) {
    return undefined;
  }
  const working = dispatch.arms.filter(doesWork);
  const callsSubject = working.every(({ soleCallee }) => soleCallee?.startsWith(`${dispatch.subjectText}.`));
  // Among variants of one thing, an arm that only reads its answer is still that variant's way.
  const isOneQuestion = working.length > 0 && dispatch.arms.every(({ outcome }) => outcome === "returns");
  const base = commonBaseOf(classes, model);
  const isProven = base
    ? working.length > 1 || isOneQuestion
    : working.length > 1 && (callsSubject || (areAlike(working) && classes.every(isSmall)));
  if (!isProven && !isSketch(dispatch.arms)) return undefined;
  const isInPassing = isBuried(site) || areSituations(dispatch.arms) || looksForFew(site, classes, base, model);
  return {
    message:
      `${ownerOf(site)} does the work of ${listOf(classes.map(({ name }) => name))} by testing the class of ` +
      `\`${dispatch.subjectText}\`, so each new class means editing it.`,
    // A view for each class is better kept out of the classes.
    basis: isProven && !isView(site) && !isInPassing ? "pattern" : "weak",
    related: classes.map(({ file, span, name }) => ({
      ...placeAt(file, span),
      message: `\`${name}\` could do this itself`,
    })),
  };
}

/** Without a base to show it, a large class is no variant of the small ones beside it. */
function isSmall({ members }: Declaration): boolean {
  return members.length <= MAX_MEMBERS_OF_VARIANT;
}

function isView({ dispatch }: DispatchSite): boolean {
  const working = dispatch.arms.filter(doesWork);
  return working.length > 0 && working.every(({ value }) => value === "markup");
}

/** It picks two classes out of a large family, whose other members rightly have no case. */
function looksForFew(
  site: DispatchSite,
  classes: readonly Declaration[],
  base: Declaration | undefined,
  model: Model,
): boolean {
  const { routine, dispatch } = site;
  const isHanded = routine.callable?.parameters.some(({ term }) => term === dispatch.subject) ?? false;
  if (!base || isHanded || (dispatch.fallback && doesWork(dispatch.fallback)) || classes.length > 2) return false;
  return model.hierarchy.descendantsOf(base).length > 2 * classes.length;
}

function commonBaseOf([first, ...others]: readonly Declaration[], model: Model): Declaration | undefined {
  const lineOf = (type: Declaration): Declaration[] => [type, ...model.hierarchy.ancestorsOf(type)];
  return first && lineOf(first).find((base) => others.every((other) => lineOf(other).includes(base)));
}

function evidenceOfCode(site: DispatchSite, model: Model): Evidence | undefined {
  const { dispatch } = site;
  const strength = strengthOf(site, model);
  if (!strength) return undefined;
  const isAsGood = (other: DispatchSite): boolean =>
    model.workspace.roleOf(other.routine.file) === "source" &&
    !isIdiomatic(other, model) &&
    (strengthOf(other, model) ?? "sketch") !== "sketch";
  const siblings = strength === "sketch" ? [] : model.typeCodes.siblingsOf(site).filter(isAsGood);
  const places = new Set([site, ...siblings].map(functionKeyOf)).size;
  // A view beside the logic is no repetition of it, though a new case means editing both.
  const alike = siblings.filter((other) => isView(other) === isView(site));
  const isProven = new Set([site, ...alike].map(functionKeyOf)).size >= PLACES_NEEDED[strength];
  if (!isProven && !isWorthHint(site, strength, model)) return undefined;
  const cases = listOf(caseNamesOf(dispatch));
  const others = `as ${places > 2 ? "do" : "does"} ${counted(places - 1, "other function")}, `;
  return {
    message:
      `${ownerOf(site)} picks what to do by \`${dispatch.subjectText}\` (${cases}), ${places > 1 ? others : ""}` +
      `so a new case means editing ${places > 1 ? "each" : "it"}, and the compiler will not say so.`,
    basis: isProven ? "pattern" : "weak",
    related: siblings.length > 0 ? siblings.map(describeSibling) : describeArms(site),
  };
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
