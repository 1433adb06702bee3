import type { Span } from "../../syntax/place";
import { RESPONSE_STATUS } from "../../vocabulary/io";
import { LOG_LEVEL, WAITS } from "../../vocabulary/member-names";
import type { Declaration, Routine } from "../entities";
import type { Model } from "../model";
import { alternativesOf, declaredAs, GLOBAL } from "../resolve/type";
import { nameOfTerm } from "./chains";

const MAX_DEPENDENCIES_OF_RULES = 2;
const MAX_DEPENDENCIES_BESIDE_RULES = 3;

/** Whether the code calculates, compares sizes, or looks into its input and may reject it. */
export function appliesRules({ body, callable }: Routine): boolean {
  if (body.calculations > 0) return true;
  const looksAtInput = body.uses.some(
    ({ receiver, members }) => members.length > 0 && callable?.parameters.some(({ term }) => term === receiver),
  );
  // Checking a response is part of the I/O.
  const checksResponse = body.uses.some(({ members }) => members.some((name) => RESPONSE_STATUS.test(name)));
  return looksAtInput && body.guards > Number(checksResponse);
}

/** The code is rules and little else: it calculates or rejects by itself, and has one or two dependencies. */
export function consistsOfRules(routine: Routine, model: Model): boolean {
  const { calculations, guards } = routine.body;
  // A single rejection is the check that any lookup or command makes.
  if (!appliesRules(routine) || (calculations === 0 && guards < 2) || waits(routine, model)) return false;
  return countDependencies(routine, model) <= MAX_DEPENDENCIES_OF_RULES;
}

/** The code mainly calls other code: it polls, or has many dependencies, and more of them than calculations and rejections. */
export function orchestrates(routine: Routine, model: Model): boolean {
  const { calculations, guards } = routine.body;
  const limit = Math.max(MAX_DEPENDENCIES_BESIDE_RULES, calculations + guards);
  return waits(routine, model) || countDependencies(routine, model) > limit;
}

/** The arithmetic in code that polls or retries is about time. */
function waits({ file, body }: Routine, model: Model): boolean {
  return body.calls.some(({ callee }) => WAITS.test(nameOfTerm(model.termsIn(file), callee)));
}

/** The objects, functions and packages that it calls, other than the standard library, loggers and plain helpers. */
function countDependencies(routine: Routine, model: Model): number {
  const { file, body } = routine;
  const { io, steps } = model.io.effectsOf(routine);
  const dependencies = body.calls.flatMap<unknown>(({ callee, start, end }) => {
    if (LOG_LEVEL.test(nameOfTerm(model.termsIn(file), callee))) return [];
    const isHere = (call: Span): boolean => call.start === start && call.end === end;
    const step = steps.find(isHere);
    if (step && isPlainHelper(step.callee, model)) return [];
    const [type] = alternativesOf(model.types.of(file, callee));
    if (type?.kind === "external") return type.origin !== GLOBAL || io.some(isHere) ? [type.origin] : [];
    const target = type && declaredAs(type);
    if (!target) return [];
    return ["owner" in target && target.owner !== routine.owner ? target.owner : target];
  });
  return new Set(dependencies).size;
}

/** It only works something out, as a function that rounds an amount does. */
function isPlainHelper(helper: Routine, model: Model): boolean {
  const { io, steps } = model.io.effectsOf(helper);
  return io.length === 0 && steps.length === 0 && countDependencies(helper, model) === 0;
}

/** The targets, and the members of their class that call one of them through `this`. */
export function withCallers(owner: Declaration, targets: readonly Routine[]): Routine[] {
  const names = targets.flatMap(({ member }) => (member && member.kind !== "property" ? member.name : []));
  return owner.routines.filter((it) => targets.includes(it) || it.body.reads.some((name) => names.includes(name)));
}

/** The target, and the members of its class that call it however indirectly. */
export function routinesLeadingTo(owner: Declaration, target: Routine): ReadonlySet<Routine> {
  const found = new Set([target]);
  for (const routine of found) for (const caller of withCallers(owner, [routine])) found.add(caller);
  return found;
}
