import { caseNamesOf, type DispatchArm } from "../../facts/data/dispatches";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { nameOfTerm } from "../../facts/queries/chains";
import { isChecked } from "../../facts/queries/exhaustiveness";
import { namesChannel } from "../../facts/queries/known-io";
import type { DispatchSite } from "../../facts/queries/type-codes";
import { awaited } from "../../facts/resolve/containers";
import { alternativesOf, type Type } from "../../facts/resolve/type";
import { MAKING } from "../../vocabulary/member-names";
import { wordsOf } from "../../vocabulary/words";
import { casesOf, sharesVerb } from "./arms";
import { hasSettledCases, isOfMessage, isSignal } from "./subjects";

const MAX_STATEMENTS_OF_MAKING = 4;

/** A conditional is the plain way to write it: it is checked by the compiler, routes what arrives, reduces or builds. */
export function isIdiomatic(site: DispatchSite, model: Model): boolean {
  return hasSettledCases(site) || hasIdiomaticForm(site, model);
}

/** It is an idiom whatever its cases are called. */
export function hasIdiomaticForm(site: DispatchSite, model: Model): boolean {
  if (site.dispatch.setting || isChecked(site, model) || isSignal(site, model)) return true;
  const arms = casesOf(site.dispatch).filter(({ outcome }) => outcome !== "throws" && outcome !== "nothing");
  const doOneJob = sharesVerb(arms) || arms.some(({ calculates }) => calculates);
  if (isOfMessage(site, model) && !doOneJob && !caseNamesOf(site.dispatch).every(namesChannel)) return true;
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
  if (stepsVariable || yieldsSuccessor(site, arms, model) || keepsState(site)) return true;
  if (arms.filter(({ value }) => value === "copy").length * 2 >= arms.length) return true;
  return fallback?.value === "lookup" && arms.every(({ labels }) => labels.every(({ name }) => /ed$/i.test(name)));
}

/** `(state = [], { type })`: it takes the state and what happened, and for anything else hands the state back. */
function keepsState({ routine: { callable }, dispatch: { fallback } }: DispatchSite): boolean {
  const [state, happening, another] = callable?.parameters ?? [];
  if (!state || !happening || another || fallback?.value !== "lookup") return false;
  return fallback.inputs.join() === state.name && (state.defaultSpan !== undefined || state.name === "state");
}

/** A method of an immutable state, each arm of which hands back another object of that class. */
function yieldsSuccessor({ routine }: DispatchSite, arms: readonly DispatchArm[], model: Model): boolean {
  if (!routine.callable || arms.some(({ outcome, calculates }) => outcome !== "returns" || calculates)) return false;
  const result = model.types.of(routine.file, routine.callable.result);
  return result.kind === "instance" && result.of === routine.owner;
}

/** The arm of a factory. */
function onlyMakes(arm: DispatchArm, { routine: { file } }: DispatchSite, model: Model): boolean {
  if (arm.value === "function") return true;
  if (arm.value === "construction") return !arm.calculates;
  if (arm.value === "record") return !arm.calculates && arm.statements <= 1;
  if (arm.callee === undefined || arm.statements > MAX_STATEMENTS_OF_MAKING) return false;
  const callee = model.types.of(file, arm.callee);
  const result = model.types.resultOf(callee);
  if (alternativesOf(result).every(({ kind }) => kind === "primitive" || kind === "literal")) return false;
  const [verb = ""] = wordsOf(nameOfTerm(model.termsIn(file), arm.callee));
  const products = alternativesOf(awaited(result)).flatMap((type) =>
    type.kind === "instance" && type.of.members.some(({ callable }) => callable) ? [type.of] : [],
  );
  const isMade = (product: Declaration): boolean =>
    arm.inputs.length === 0 || callsNamedConstructor(arm) || (!arm.calculates && isCreator(callee, product, arm));
  return MAKING.test(verb) || products.some(isMade);
}

/** `Disk.open(path)` yields a `Disk` or an abstraction; `cloud(path)` for `"cloud"` yields an abstraction. */
function isCreator(callee: Type, product: Declaration, { labels }: DispatchArm): boolean {
  const isAbstraction = product.kind !== "class" || product.isAbstract === true;
  if (callee.kind === "declaration") {
    return isAbstraction && labels.some(({ name }) => wordsOf(name)[0] === wordsOf(callee.of.name)[0]);
  }
  const method = callee.kind === "function" ? callee.member : undefined;
  return method?.isStatic === true && (method.owner === product || (isAbstraction && method.owner.bases.length > 0));
}

/** `Cache.bounded(size)` for `"bounded"`. */
function callsNamedConstructor({ soleCallee = "", labels }: DispatchArm): boolean {
  return /^\p{Lu}/u.test(soleCallee) && labels.some(({ name }) => soleCallee.endsWith(`.${name}`));
}
