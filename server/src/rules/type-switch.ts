// A conditional that picks between ways of doing one thing by a type code or a class, so that a new case means editing
// it, and nothing says so.
//
// It ignores dispatches that the compiler checks, value tables, parsers, key codes, opcodes, status codes, event
// dispatch, reducers, factories, error classification, `typeof`, and types that the project does not own.
import { chainOf, nameOfTerm } from "../facts/chains";
import type { Dispatch, DispatchArm } from "../facts/data/dispatches";
import { nameOfRoutine, placeAt, type Declaration } from "../facts/entities";
import type { Model } from "../facts/model";
import { instantiatedBy } from "../facts/resolve/type";
import { labelsOf, type DispatchSite } from "../facts/type-codes";
import { capitalised, wordsOf } from "../syntax/words";
import type { Related, Report, Rule } from "./rule";
import { counted, listOf, named } from "./wording";

type Evidence = Pick<Report, "message" | "basis" | "related">;

/** In how many functions a dispatch of each strength must occur to be more than a hint. */
const PLACES_NEEDED = { clear: 1, likely: 2, faint: 3, symbols: Infinity };
type Strength = keyof typeof PLACES_NEEDED;

const MAX_RELATED = 10;

/** Subjects that are a key, a character, an instruction or the name of something, rather than a kind of thing. */
const NOT_A_KIND = /^(key|keycode|code|opcode|op|char|ch|token|tag|prop|property|attr|attribute|field|arg|flag|errno)$/;
const EVENTS_AND_SYNTAX = /^(e|ev|evt|event|action|token|node|ast|instruction|err|error|exception|command|cmd)$/;
const MESSAGES = /^(msg|message|request|req|packet|frame|chunk|payload|data)$/;
const A_KIND = /^(type|kind|variant|category|method|format|strategy|provider|channel|tier|plan|role)$/;
/** Codes that step through the life of one thing, or whose cases geometry or the calendar has fixed for good. */
const SETTLED =
  /^(state|status|phase|stage|step|direction|dir|side|position|placement|orientation|align|alignment|edge|axis|unit|level|severity|order|result)$/;
const SETTLED_CASES =
  /^(left|right|top|bottom|up|down|horizontal|vertical|before|after|next|previous|second|minute|hour|day|week|month|year)s?$/;
/** More cases than this are a protocol or a vocabulary, not rival ways of doing one thing. */
const MAX_CASES = 12;
const HANDLING = /^(handle|on|visit|parse|read|emit|fire|dispatch|set|get|is)$/;
const MAKING = /^(create|make|build|new|from|of|import|require)$/;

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
  return (
    evidence && {
      ...evidence,
      span: { start: dispatch.start, end: dispatch.end },
      related: evidence.related.slice(0, MAX_RELATED),
      fixes: [{ refactoring: "replace-conditional" }],
      subject: `${nameOfRoutine(routine)}>${dispatch.subjectText}`,
    }
  );
}

function isExempt(site: DispatchSite, model: Model): boolean {
  const { dispatch } = site;
  if (dispatch.setting || isChecked(site, model)) return true;
  const declared = model.typeCodes.of(site).declaredBy;
  const names = [
    ...subjectWordsOf(site, model),
    ...(declared && dispatch.by === "value" ? wordsOf(declared.name).slice(-2, -1) : []),
  ];
  if (names.some((word) => EVENTS_AND_SYNTAX.test(word))) return true;
  const arms = casesOf(dispatch).filter(({ outcome }) => outcome !== "throws" && outcome !== "nothing");
  if (names.some((word) => MESSAGES.test(word)) && !sharesVerb(arms)) return true;
  const isReducer = arms.filter(({ value }) => value === "copy").length * 2 >= arms.length;
  const isFactory = arms.filter((arm) => onlyMakes(arm, site, model)).length * 2 > arms.length;
  return isReducer || isFactory;
}

function isChecked({ routine: { file }, dispatch: { check, fallbackCallee } }: DispatchSite, model: Model): boolean {
  if (check) return check !== "inferred-result" || model.workspace.projectOf(file).options.noImplicitReturns === true;
  if (fallbackCallee === undefined) return false;
  const taken = model.types.parameterOf(model.types.of(file, fallbackCallee), 0);
  if (taken.kind === "primitive") return taken.name === "never";
  const isUnseen = taken.kind === "external" || taken.kind === "unknown";
  return isUnseen && /never|unreachable|exhaust|absurd/i.test(nameOfTerm(model.termsIn(file), fallbackCallee));
}

function onlyMakes(
  { value, callee, calculates }: DispatchArm,
  { routine: { file } }: DispatchSite,
  model: Model,
): boolean {
  if (value === "construction" || value === "record") return !calculates;
  if (callee === undefined) return false;
  const makesObject = instantiatedBy(model.types.resultOf(model.types.of(file, callee)))?.members.some(
    ({ kind }) => kind === "method",
  );
  return makesObject === true || MAKING.test(wordsOf(nameOfTerm(model.termsIn(file), callee))[0] ?? "");
}

function evidenceOfClasses(site: DispatchSite, model: Model): Evidence | undefined {
  const { routine, dispatch } = site;
  const classes = [...new Set(labelsOf(dispatch).map(({ term }) => model.types.of(routine.file, term)))].flatMap(
    (type) => (type.kind === "declaration" && type.of.kind === "class" ? [type.of] : []),
  );
  const isAllOurs = classes.length === new Set(labelsOf(dispatch).map(({ term }) => term)).size;
  if (!isAllOurs || classes.length < 2 || classes.some((type) => model.hierarchy.isError(type))) return undefined;
  const working = dispatch.arms.filter(doesWork);
  const areVariants = haveCommonBase(classes, model) || areAlike(working);
  const isTable = dispatch.arms.every(({ value }) => value === "constant");
  if (!isTable && (working.length < 2 || !areVariants)) return undefined;
  return {
    message:
      `${ownerOf(site)} does the work of ${listOf(classes.map(({ name }) => name))} by testing the class of ` +
      `\`${dispatch.subjectText}\`, so each new class means editing it.`,
    basis: isTable ? "pattern" : "evidence",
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

function evidenceOfCode(site: DispatchSite, model: Model): Evidence | undefined {
  const strength = strengthOf(site, model);
  if (!strength) return undefined;
  const siblings = model.typeCodes
    .siblingsOf(site)
    .filter(
      (other) =>
        model.workspace.roleOf(other.routine.file) === "source" && !isExempt(other, model) && strengthOf(other, model),
    );
  const places = new Set([site, ...siblings].map(functionKeyOf)).size;
  const isProven = places >= PLACES_NEEDED[strength];
  if (!isProven && strength === "faint" && !(isNamedAsKind(site, model) && areAlike(site.dispatch.arms)))
    return undefined;
  const { dispatch } = site;
  const cases = listOf(labelsOf(dispatch).map(({ name }) => name));
  const cost =
    places > 1
      ? `and so ${places > 2 ? "do" : "does"} ${counted(places - 1, "other function")}: a new case means editing each`
      : "so a new case means editing it";
  return {
    message: `${ownerOf(site)} picks what to do by \`${dispatch.subjectText}\` (${cases}), ${cost}, and the compiler will not say so.`,
    basis: isProven ? "evidence" : "pattern",
    related: siblings.length > 0 ? siblings.map(describeSibling) : describeArms(site),
  };
}

function functionKeyOf({ routine, dispatch }: DispatchSite): string {
  return [routine.file, routine.owner?.span.start, routine.member?.name, dispatch.functionName].join();
}

/** How much a dispatch shows by itself; the less, the more often it must be repeated. */
function strengthOf(site: DispatchSite, model: Model): Strength | undefined {
  const { dispatch } = site;
  const { kind, size = 0 } = model.typeCodes.of(site);
  const [subject = ""] = subjectWordsOf(site, model);
  const isKind = isNamedAsKind(site, model);
  if (kind === "foreign" || subject === "" || NOT_A_KIND.test(subject)) return undefined;
  if ((kind === "number" || kind === "unknown") && !isKind) return undefined;
  const arms = casesOf(dispatch);
  const working = arms.filter(doesWork);
  const labels = labelsOf(dispatch).map(({ name }) => name);
  const calculates = working.filter((arm) => arm.calculates).length;
  if (!labels.every((name) => /^\p{L}[\p{L}\d _./-]+$/u.test(name))) {
    return working.length > 2 && calculates > 1 && kind !== "number" ? "symbols" : undefined;
  }
  if (working.length < 2 || differOnlyInConstants(working)) return undefined;
  const settledCases = labels.filter((name) => wordsOf(name).some((word) => SETTLED_CASES.test(word)));
  if (SETTLED.test(subject) || settledCases.length * 2 > labels.length) return "faint";
  if (arms.length < 3) return areAlike(working) && calculates > 0 ? "likely" : "faint";
  const walksTree = dispatch.functionName !== "" && working.some(({ calls }) => calls.includes(dispatch.functionName));
  const isAboutTheCode = labels.length <= MAX_CASES && labels.length * 2 >= size && working.length * 2 > arms.length;
  const picksPicture = !isKind && working.every(({ value }) => value === "markup");
  return areAlike(working) && isAboutTheCode && kind !== "unknown" && !walksTree && !picksPicture ? "clear" : "likely";
}

/** The arms, and a `default` that shares its body with a named case. */
function casesOf({ arms, fallback }: Dispatch): readonly DispatchArm[] {
  return fallback && fallback.labels.length > 0 ? [...arms, fallback] : arms;
}

function doesWork({ outcome, value, calls, inputs, statements }: DispatchArm): boolean {
  if (outcome === "nothing" || (outcome === "throws" && statements < 2)) return false;
  if (outcome === "acts") return calls.length + inputs.length > 0;
  if (statements > 1 && calls.length > 0) return true;
  return value !== "constant" && value !== "lookup" && (inputs.length > 0 || value === "call");
}

/** `paint("red")`, `paint("green")`: a table written as calls. Logging stands in for work that is yet to be written. */
function differOnlyInConstants(arms: readonly DispatchArm[]): boolean {
  const calls = new Set(arms.map((arm) => arm.calls.join()));
  if (calls.size > 1 || calls.has("") || calls.has("log")) return false;
  return arms.every((arm) => arm.calls.length === 1 && !arm.calculates && !arm.composes);
}

/** Whether the arms are ways of doing one operation: they yield one result, or act alike or on the same input. */
function areAlike(arms: readonly DispatchArm[]): boolean {
  const isInAll = (namesOf: (arm: DispatchArm) => readonly string[]): boolean =>
    arms.some((arm) => namesOf(arm).some((name) => arms.every((other) => namesOf(other).includes(name))));
  const resultOf = ({ outcome, target }: DispatchArm): string[] =>
    outcome === "returns" ? [outcome] : target ? [target] : [];
  return (
    isInAll(resultOf) || sharesVerb(arms) || isInAll(({ inputs }) => inputs.filter((name) => !name.startsWith("this.")))
  );
}

/** `sendEmail` and `sendSms`, or `log` in each. */
function sharesVerb(arms: readonly DispatchArm[]): boolean {
  const verbs = arms.map(({ calls }) =>
    calls.map((name) => wordsOf(name)[0] ?? "").filter((verb) => verb !== "" && !HANDLING.test(verb)),
  );
  return (verbs[0] ?? []).some((verb) => verbs.every((others) => others.includes(verb)));
}

/** The last word of each name that leads to the subject, from its own back through locals: `type`, `event`. */
function subjectWordsOf({ routine: { file }, dispatch }: DispatchSite, model: Model): string[] {
  const terms = model.termsIn(file);
  const wordsFrom = (start: number): string[] =>
    chainOf(terms, start).flatMap((id) => {
      const term = terms[id];
      const own = wordsOf(nameOfTerm(terms, id)).slice(-1);
      return term?.[0] === "variable" ? [...own, ...(terms[term[1]]?.[0] === "member" ? wordsFrom(term[1]) : [])] : own;
    });
  return wordsFrom(dispatch.subject);
}

function isNamedAsKind(site: DispatchSite, model: Model): boolean {
  return A_KIND.test(subjectWordsOf(site, model)[0] ?? "");
}

function ownerOf({ routine }: DispatchSite): string {
  return capitalised(named(nameOfRoutine(routine), "this code"));
}

function describeSibling({ routine, dispatch }: DispatchSite): Related {
  return {
    ...placeAt(routine.file, dispatch),
    message: `${named(nameOfRoutine(routine), "this code")} tells the same cases apart`,
  };
}

function describeArms({ routine, dispatch }: DispatchSite): Related[] {
  return casesOf(dispatch).map((arm) => ({
    ...placeAt(routine.file, arm),
    message: `the way for ${listOf(arm.labels.map(({ name }) => name))}`,
  }));
}
