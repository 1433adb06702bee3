// A component, or code with business rules, itself calls the network, a database or the file system.
//
// It ignores code that does nothing but I/O, such as an adapter or a hook that loads; I/O through a parameter or a field;
// what the code builds with `new`, which is volatile-new's; the models of an ORM; composition roots and the top level of a file.
import { chainOf, nameOfTerm } from "../../facts/queries/chains";
import { directIoOf, type DirectIo } from "../../facts/queries/direct-io";
import { nameOfRoutine, placeAt, type Declaration, type Routine } from "../../facts/entities";
import { namesOutsideSystem, outsideReachedBy } from "../../facts/queries/known-io";
import type { Model } from "../../facts/model";
import { capitalised } from "../../vocabulary/words";
import type { Report, Rule, RuleContext } from "../rule";
import { named } from "../wording";
import type { Outside } from "../../vocabulary/io";
import { alternativesOf, CALL_STEP } from "../../facts/resolve/type";
import { HOUSEKEEPING, MAKES_CLIENT, RESPONSE_STATUS } from "../../vocabulary/io";
import { isImposed } from "../../facts/queries/overrides";

const REPORTED: ReadonlySet<Outside> = new Set([
  "the network",
  "a database",
  "the file system",
  "the device's storage",
]);

/** Even an adapter computes a little, such as a delay or a page. */
const STATEMENTS_PER_RULE = 12;

export const hardwiredIo: Rule = {
  id: "hardwired-io",
  principle: "D",
  severity: "hint",
  summary: "A component or a function with business rules calls the network, a database or the file system directly.",
  check(context) {
    if (context.config.isCompositionRoot(context.file)) return [];
    return context.model.routinesIn(context.file).flatMap((routine) => reportOn(routine, context) ?? []);
  },
};

function reportOn(routine: Routine, context: RuleContext): Report | undefined {
  const { model } = context;
  const { owner } = routine;
  const job = owner && otherJobOf(routine, owner, model);
  if (!job) return undefined;
  const [call, ...others] = directIoOf(model, routine).filter((io) => isHardwired(io, routine, context));
  if (!call) return undefined;
  const name = setsUp(routine) ? owner.name : nameOfRoutine(routine);
  return {
    span: { start: call.start, end: call.end },
    message: `${capitalised(named(name, "this function"))} ${job} and also calls \`${calleeOf(call, model)}\` itself, so it cannot be tested or reused without ${call.outside}.`,
    basis: "pattern",
    related: others.map((other) => ({
      ...placeAt(other.file, other),
      message: `also calls \`${calleeOf(other, model)}\``,
    })),
    fixes: [{ refactoring: "inject-dependency" }],
    subject: `${name}>${call.name}`,
  };
}

/** `User.findOne` as it is written, and not as the package's `Model.findOne`. */
function calleeOf({ file, callee, name }: DirectIo, model: Model): string {
  const terms = model.termsIn(file);
  const names = chainOf(terms, callee).map((id) => nameOfTerm(terms, id));
  return names.length > 1 && names.every((it) => it !== "" && it !== "default") ? names.reverse().join(".") : name;
}

function otherJobOf(routine: Routine, owner: Declaration, model: Model): string | undefined {
  const { body, member } = routine;
  if (body.rendersJsx || isClassComponent(owner, model)) return "renders";
  const isActiveRecord = model.hierarchy.externalBasesOf(owner).some((base) => outsideReachedBy(base));
  if (isActiveRecord || namesOutsideSystem(owner.name)) return undefined;
  const hasRules = (setsUp(routine) ? owner.routines : [routine]).some(appliesRules);
  const job = hasRules ? "applies business rules" : body.texts?.includes("markup") ? "builds markup" : undefined;
  // One of several ways to fill a port, such as a kind of notifier, is an adapter.
  return job && !(member && isImposed(model, member)) ? job : undefined;
}

function isClassComponent(owner: Declaration, model: Model): boolean {
  const renders = owner.routines.some(({ body }) => body.rendersJsx);
  return owner.kind === "class" && renders && model.hierarchy.basesOf(owner).length === 0;
}

function setsUp({ owner, member }: Routine): boolean {
  return owner?.kind === "class" && (member?.kind === "constructor" || member?.kind === "property");
}

function appliesRules(routine: Routine): boolean {
  const rules = routine.body.calculations + guardsOnInput(routine);
  return rules > 0 && rules * STATEMENTS_PER_RULE >= routine.body.statements;
}

/** It looks into what it is given and may turn it down. Checking a response is part of the I/O. */
function guardsOnInput({ body, callable }: Routine): number {
  const looksAtInput = body.uses.some(
    ({ receiver, members }) => members.length > 0 && callable?.parameters.some(({ term }) => term === receiver),
  );
  const checksResponse = body.uses.some(({ members }) => members.some((name) => RESPONSE_STATUS.test(name)));
  return looksAtInput ? Math.max(body.guards - Number(checksResponse), 0) : 0;
}

function isHardwired(
  { outside, source, callee }: DirectIo,
  routine: Routine,
  { file, model, config }: RuleContext,
): boolean {
  if (source !== "fixed" || !REPORTED.has(outside)) return false;
  const type = alternativesOf(model.types.of(file, callee)).find(
    (it) => it.kind === "external" && outsideReachedBy(it),
  );
  if (type?.kind !== "external") return false;
  const name = type.path.at(-1) ?? "";
  // What a database package exports as plain functions builds a query, such as `Not` and `eq`, and runs none.
  const isQueryTag = name === CALL_STEP || name === "sql";
  const isAside = HOUSEKEEPING.test(name) || (outside === "a database" && type.path.length === 1 && !isQueryTag);
  const isOfInterest = setsUp(routine) ? MAKES_CLIENT.test(name) : !isAside;
  if (!isOfInterest) return false;
  return config.stabilityOf({ name: type.path[0] ?? "", packageName: type.origin }) !== "stable";
}
