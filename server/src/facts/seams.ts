// Where a test gains little from being able to hand over what a class builds.
import { wordsOf } from "../syntax/words";
import { STATEMENTS_PER_STRAY_CALCULATION } from "./adapters";
import { chainOf, nameOfTerm } from "./chains";
import { policyOf, type Site } from "./collaborators";
import type { TermId } from "./data/terms";
import type { Routine } from "./entities";
import type { IoPath } from "./io-reach";
import { namesOutsideSystem, type Outside } from "./known-io";
import type { Model } from "./model";
import { alternativesOf, GLOBAL, type Type } from "./resolve/type";
import type { Volatility } from "./volatility";

const ON_THIS_MACHINE: readonly Outside[] = ["the file system", "another process", "the browser's storage"];
const STARTING = /^(init|initiali[sz]e|setup|setUp|start|run|bootstrap|onModuleInit)$/;
const LOGGER = /^_?log$|logger$/i;
const MIN_DECISIONS_OF_WORKFLOW = 6;

/** A seam is there already, or one more would spare a test little. */
export function gainsLittle(site: Site, ofItsClass: readonly Site[], volatility: Volatility, model: Model): boolean {
  const { name } = site.built;
  if (volatility.reason === "config") return false;
  // A driver is the way to the outside, whatever it is handed.
  if (volatility.reason !== "driver" && borrowsCollaborator(site, model)) return true;
  if (isOpenSingleton(site, model) || isBuiltAtStartUp(site)) return true;
  if (ofItsClass.length === 1 && servesOneCall(site)) return true;
  if (volatility.reason !== "io" || namesOutsideSystem(name)) return false;
  return wordsOf(name).includes("factory") || isGlue(site) || isLocalChore(site, volatility.path, model);
}

/** It works through an object that it is handed, such as a connection, so that is what a test replaces. */
function borrowsCollaborator({ owner: { file }, built: { handed = [] } }: Site, model: Model): boolean {
  const terms = model.termsIn(file);
  // What a call yields is a setting more often than not, as with `config.get("url")`.
  const isNamed = (value: TermId): boolean => chainOf(terms, value).every((id) => terms[id]?.[0] !== "call");
  const values = handed.filter(
    (it) => isNamed(it) && terms[it]?.[0] !== "instance" && !LOGGER.test(nameOfTerm(terms, it)),
  );
  return values.flatMap((value) => alternativesOf(model.types.of(file, value))).some((it) => hasBehaviour(it, model));
}

function hasBehaviour(type: Type, { hierarchy }: Model): boolean {
  if (type.kind === "instance") return hierarchy.membersOf(type.of).some(({ kind }) => kind === "method");
  return type.kind === "function" || (type.kind === "external" && type.origin !== GLOBAL);
}

/** A client for one call, made from what that call brings, such as a user's token, in code that decides little. */
function servesOneCall(site: Site): boolean {
  if (site.handling.field !== undefined || !site.built.usesInput) return false;
  const isWorkflow = site.owner.kind === "class" && policyOf(callersIn(site)).decisions >= MIN_DECISIONS_OF_WORKFLOW;
  return !isWorkflow && !appliesRules(site);
}

/** A function that calculates nothing and decides little only joins its helper to a caller, such as a button. */
function isGlue(site: Site): boolean {
  const { guards, decisions } = policyOf(callersIn(site));
  const decidesLittle = guards === 0 && (decisions < 2 || site.routine.body.rendersJsx === true);
  return site.owner.kind === "function" && decidesLittle && !appliesRules(site);
}

function appliesRules(site: Site): boolean {
  const { statements, calculations } = policyOf(callersIn(site));
  return calculations * STATEMENTS_PER_STRAY_CALCULATION > statements;
}

/** A method that starts the owner up builds it from settings that are only known by then. */
function isBuiltAtStartUp({ routine: { member }, built, handling }: Site): boolean {
  const takesSettings = built.handed !== undefined;
  return handling.field !== undefined && takesSettings && member?.kind === "method" && STARTING.test(member.name);
}

/** Files, processes or local storage, which the owner works on itself, or which lie far down and under no rule. */
function isLocalChore(site: Site, { steps, call: { outside } }: IoPath, model: Model): boolean {
  if (!ON_THIS_MACHINE.includes(outside)) return false;
  const doesItToo = site.owner.routines.some((it) => model.io.effectsOf(it).io.some((io) => io.outside === outside));
  const stepsAllowed =
    outside === "the file system" || (outside === "another process" && site.handling.field !== undefined) ? 1 : 0;
  return doesItToo || (steps.length > stepsAllowed && policyOf(callersIn(site)).calculations === 0);
}

/** Its file exports the one object of its class, so no caller could pass anything, and a test sets the public field. */
function isOpenSingleton({ owner, handling: { field } }: Site, model: Model): boolean {
  const member = field === undefined ? undefined : model.hierarchy.memberOf(owner, field);
  return member !== undefined && !member.visibility && model.exposure.isSingleton(owner);
}

function callersIn({ owner, handling: { calls } }: Site): Routine[] {
  return owner.routines.filter(({ body }) => body.calls.some((call) => calls.includes(call)));
}
