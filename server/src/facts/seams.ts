// Where a test gains little from being able to hand over what a class builds.
import { STATEMENTS_PER_STRAY_CALCULATION } from "./adapters";
import { chainOf, nameOfTerm } from "./chains";
import { policyOf, type Site } from "./collaborators";
import type { TermId } from "./data/terms";
import type { Routine } from "./entities";
import type { Outside } from "./known-io";
import type { Model } from "./model";
import { alternativesOf, GLOBAL, type Type } from "./resolve/type";
import type { IoPath } from "./io-reach";

const ON_THIS_MACHINE: readonly Outside[] = ["the file system", "another process", "the browser's storage"];
const STARTING = /^(init|initiali[sz]e|setup|setUp|start|run|bootstrap|onModuleInit)$/;
const LOGGER = /^_?log$|logger$/i;
const MIN_DECISIONS_OF_WORKFLOW = 6;

/** It works through an object that it is handed, such as a connection, so that is what a test replaces. */
export function borrowsCollaborator({ owner: { file }, built: { handed = [] } }: Site, model: Model): boolean {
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
export function servesOneCall(site: Site): boolean {
  if (site.handling.field !== undefined || !site.built.usesInput) return false;
  const { statements, calculations, decisions } = policyOf(callersIn(site));
  const hasRules = calculations * STATEMENTS_PER_STRAY_CALCULATION > statements;
  return !hasRules && (site.owner.kind !== "class" || decisions < MIN_DECISIONS_OF_WORKFLOW);
}

/** A method that starts the owner up builds it from settings that are only known by then. */
export function isBuiltAtStartUp({ routine: { member }, built, handling }: Site): boolean {
  const takesSettings = built.handed !== undefined;
  return handling.field !== undefined && takesSettings && member?.kind === "method" && STARTING.test(member.name);
}

/** Files, processes or local storage, which the owner works on itself, or which lie far down and under no rule. */
export function isLocalChore(site: Site, { steps, call: { outside } }: IoPath, model: Model): boolean {
  if (!ON_THIS_MACHINE.includes(outside)) return false;
  const doesItToo = site.owner.routines.some((it) => model.io.effectsOf(it).io.some((io) => io.outside === outside));
  const stepsAllowed =
    outside === "the file system" || (outside === "another process" && site.handling.field !== undefined) ? 1 : 0;
  return doesItToo || (steps.length > stepsAllowed && policyOf(callersIn(site)).calculations === 0);
}

/** Its file exports the one object of its class, so no caller could pass anything, and a test sets the public field. */
export function isOpenSingleton({ owner, handling: { field } }: Site, model: Model): boolean {
  const member = field === undefined ? undefined : model.hierarchy.memberOf(owner, field);
  return member !== undefined && !member.visibility && model.exposure.isSingleton(owner);
}

function callersIn({ owner, handling: { calls } }: Site): Routine[] {
  return owner.routines.filter(({ body }) => body.calls.some((call) => calls.includes(call)));
}
