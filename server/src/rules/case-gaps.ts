// What `missing-case` and `type-switch` share: whether a place left cases of a closed type out by mistake or on purpose.
import type { CaseList } from "../facts/data/cases";
import type { Dispatch, DispatchArm } from "../facts/data/dispatches";
import type { Routine } from "../facts/entities";
import type { Model } from "../facts/model";
import { caseFactsOf, labelFor, labelsIn, type CaseSite } from "../facts/queries/case-sites";
import type { Case } from "../facts/queries/closed-types";
import { declaredAs } from "../facts/resolve/type";
import { MEANS_ALL, NO_CASE } from "../vocabulary/type-codes";
import { wordsOf } from "../vocabulary/words";

/** What becomes of a case that a place does not name. With an `answer`, some code is written to deal with it. */
export type Fate = "answer" | "throw" | "nothing" | "no-value" | "no-assignment";

const MIN_NAMED = 3;
const MAX_FORGOTTEN = 2;

export function fateOfUnnamed(fact: Dispatch | CaseList): Fate {
  if (!("arms" in fact)) return fact.form === "table" ? "no-value" : "nothing";
  const { arms, fallback, hasPresetResult } = fact;
  if (fallback) {
    const { labels, outcome, isBlank, calls, statements } = fallback;
    const doesMore = statements > (calls.includes("log") ? 2 : 1);
    if (labels.length > 0 || doesMore) return "answer";
    if (outcome === "throws") return "throw";
    if (isBlank) return "no-value";
    const complains = outcome === "acts" && onlyLogs(fallback) && !arms.some(onlyLogs);
    if (outcome !== "nothing" && !complains) return "answer";
  }
  if (hasPresetResult) return "answer";
  if (arms.every(({ outcome }) => outcome === "assigns")) return "no-assignment";
  return arms.every(({ outcome }) => outcome === "returns") ? "no-value" : "nothing";
}

export function onlyLogs({ calls }: DispatchArm): boolean {
  return calls.join() === "log";
}

/** The cases that a place lacks, without those that its function tests the same subject for elsewhere. */
export function unmentionedCasesOf({ routine, fact, missing }: CaseSite, model: Model): Case[] {
  const subjectOf = (it: Dispatch | CaseList): string | false =>
    "arms" in it ? it.subjectText : it.form === "test" && it.name;
  const mentioned = caseFactsOf(routine)
    .filter((other) => other !== fact && subjectOf(other) !== false && subjectOf(other) === subjectOf(fact))
    .flatMap(labelsIn)
    .flatMap(({ name, term }) => {
      const label = model.types.of(routine.file, term);
      return label.kind === "literal" ? [name, String(label.value)] : [name];
    });
  return missing.filter(({ name, value }) => !mentioned.includes(name) && !mentioned.includes(String(value)));
}

/** A member such as `None` or `UNKNOWN` stands for the absence of a case, so most code rightly leaves it out. */
export function isPlaceholder({ name }: Pick<Case, "name">): boolean {
  return wordsOf(name).some((word) => NO_CASE.test(word));
}

/** It names at least two cases in three, and nothing in it shows that its author meant to leave the rest out. */
export function meansToBeComplete({ fact, named, lookups }: CaseSite, lacking: readonly Case[]): boolean {
  if (named.size < Math.max(MIN_NAMED, 2 * lacking.length)) return false;
  if ("arms" in fact) {
    const fate = fateOfUnnamed(fact);
    if (fate === "answer" || fact.followsGuardCall || fact.syntax === "jsx") return false;
    // A few `if`s are the usual way to treat a few cases specially.
    return fact.syntax === "switch" || fate === "throw" || named.size > MIN_NAMED;
  }
  if (fact.form === "list") return MEANS_ALL.test(wordsOf(fact.name)[0] ?? "");
  return fact.form === "table" && fact.keys !== "optional" && lookups.some(({ expectsAbsence }) => !expectsAbsence);
}

/** The one or two cases that a place lacks, if other places handle them and nothing keeps them from this one. */
export function forgottenCasesOf(site: CaseSite, model: Model): Case[] {
  const unmentioned = unmentionedCasesOf(site, model);
  const lacking = unmentioned.filter((it) => !isPlaceholder(it));
  if (lacking.length === 0 || lacking.length > MAX_FORGOTTEN || !meansToBeComplete(site, unmentioned)) return [];
  if ("arms" in site.fact && mayIgnoreRest(site.fact)) return [];
  const others = model.cases.naming(lacking);
  if (!lacking.every((it) => others.some((other) => handles(other, it)))) return [];
  if (others.some((other) => keepsAway(other, lacking, site, model))) return [];
  const alike = model.cases.naming([...site.named.keys()].slice(0, 1));
  return alike.some((other) => definesSubset(other, site)) ? [] : lacking;
}

/** `if`s that only act or assign, with no `else`, are how code gives some cases an extra. */
function mayIgnoreRest(dispatch: Dispatch): boolean {
  const fate = fateOfUnnamed(dispatch);
  if (fate === "throw") return false;
  return (
    dispatch.providesForRest === true || (dispatch.syntax === "chain" && !dispatch.fallback && fate !== "no-value")
  );
}

/** It has an entry for the case, or an arm that does something. */
export function handles(site: CaseSite, wanted: Case): boolean {
  const { fact } = site;
  const label = labelFor(wanted, site);
  if (!label) return false;
  if (!("arms" in fact)) return fact.form === "table";
  const arm = fact.arms.find(({ labels }) => labels.includes(label));
  return arm !== undefined && arm.outcome !== "nothing" && arm.outcome !== "throws" && !arm.isBlank;
}

/** The other place tests for one of the cases, and then calls the function or looks into the table. */
function keepsAway(other: CaseSite, cases: readonly Case[], site: CaseSite, model: Model): boolean {
  const isTest = "arms" in other.fact || other.fact.form === "test";
  if (!isTest || !cases.some((it) => labelFor(it, other))) return false;
  const users = site.lookups.map(({ routine }) => routine);
  return users.includes(other.routine) || [site.routine, ...users].some((it) => isCalledBy(it, other.routine, model));
}

/** A predicate picks just the cases that the place names, so the project knows them as a group. */
function definesSubset(other: CaseSite, site: CaseSite): boolean {
  const isPredicate = !("arms" in other.fact) && other.fact.form === "test";
  return (
    isPredicate && other.named.size === site.named.size && [...site.named.keys()].every((it) => labelFor(it, other))
  );
}

export function isCalledBy(routine: Routine, caller: Routine, model: Model): boolean {
  const callee = routine.member ?? routine.owner;
  if (callee === undefined || caller === routine) return false;
  return caller.body.calls.some((call) => declaredAs(model.types.of(caller.file, call.callee)) === callee);
}
