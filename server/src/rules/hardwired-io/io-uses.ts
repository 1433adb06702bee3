// The calls by which code reaches the outside through something that its callers cannot replace.
import type { Call } from "../../facts/data/bodies";
import type { Term, TermId } from "../../facts/data/terms";
import { nameOfRoutine, type Routine } from "../../facts/entities";
import { chainOf, nameOfTerm, sourceChainOf } from "../../facts/queries/chains";
import { directIoOf, isInDefault, sourceOf, type DirectIo } from "../../facts/queries/direct-io";
import type { IoCall, IoPath, Step } from "../../facts/queries/io-reach";
import { outsideReachedBy } from "../../facts/queries/known-io";
import { importIn } from "../../facts/queries/patches";
import { alternativesOf, CALL_STEP } from "../../facts/resolve/type";
import { HOUSEKEEPING, MAKES_CLIENT, type Outside } from "../../vocabulary/io";
import { GETS_SINGLETON, REACT_HOOK, TELEMETRY } from "../../vocabulary/member-names";
import { LOGGER } from "../../vocabulary/type-names";
import { basename } from "../../workspace/paths";
import type { RuleContext } from "../rule";

const REPORTED: ReadonlySet<Outside> = new Set([
  "the network",
  "a database",
  "the file system",
  "the device's storage",
]);

/** Code that is further from the I/O than this is no gateway to it: in a large program, everything reaches I/O in the end. */
const MAX_STEPS_IN_GATEWAY = 2;

export interface IoUse extends Call {
  readonly routine: Routine;
  /** The `getInstance` that the receiver came from, where it is kept in a variable or field. The span is that call's. */
  readonly getter?: TermId;
  /** The callee as it is written: `User.findOne`, and not the package's `Model.findOne`. */
  readonly written: string;
  /** The call that talks to the outside: this one, or the one at the end of `path`. */
  readonly io: IoCall;
  /** The project code that it goes through, if it is not direct. */
  readonly through?: { readonly gateway: Routine; readonly path: IoPath };
}

export function ioUsesOf(routine: Routine, context: RuleContext): IoUse[] {
  const { model } = context;
  const terms = model.termsIn(routine.file);
  const direct = directIoOf(model, routine)
    .filter((io) => isHardwired(io, routine, context))
    .map((io): IoUse => {
      const { callee, start, end } = io;
      const written = terms[callee]?.[0] === "member" ? writtenNameOf(terms, callee) : undefined;
      return { routine, callee, start, end, io, written: written ?? io.name };
    });
  const indirect = setsUp(routine)
    ? []
    : model.io.effectsOf(routine).steps.flatMap((step) => useThrough(step, routine, context) ?? []);
  return [...direct, ...indirect];
}

export function setsUp({ owner, member }: Routine): boolean {
  return owner?.kind === "class" && (member?.kind === "constructor" || member?.kind === "property");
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
  return isOfInterest && config.stabilityOf({ name: type.path[0] ?? "", packageName: type.origin }) !== "stable";
}

function useThrough(step: Step, routine: Routine, context: RuleContext): IoUse | undefined {
  const { model, config } = context;
  const gateway = step.callee;
  const call = routine.body.calls.find(({ start, end }) => start === step.start && end === step.end);
  if (!call || step.isThroughInjected || gateway.owner === routine.owner || isInDefault(routine, call)) {
    return undefined;
  }
  const terms = model.termsIn(routine.file);
  const names = sourceChainOf(terms, call.callee).map((id) => nameOfTerm(terms, id));
  // A default import has no name of its own.
  names.push(gateway.owner?.name ?? "");
  if (
    names.some((name) => REACT_HOOK.test(name) || LOGGER.test(name) || TELEMETRY.test(name)) ||
    GETS_SINGLETON.test(names[0] ?? "")
  ) {
    return undefined;
  }
  const kept = keptSingletonOf(call, routine, gateway, context);
  if (!kept && !isFixed(call, routine, gateway, context)) return undefined;
  if (config.stabilityOf({ name: gateway.owner?.name ?? "", file: gateway.file }) === "stable") return undefined;
  const path = model.io.pathFrom([gateway], true);
  if (!path || path.steps.length > MAX_STEPS_IN_GATEWAY || !REPORTED.has(path.call.outside)) return undefined;
  if (HOUSEKEEPING.test(path.call.name.split(".").at(-1) ?? "")) return undefined;
  const written = writtenNameOf(terms, call.callee) ?? (nameOfRoutine(gateway) || basename(gateway.file));
  const through = { gateway, path };
  if (!kept) return { ...call, routine, written, io: path.call, through };
  const getter = writtenNameOf(terms, kept.callee) ?? `${gateway.owner?.name}.${nameOfTerm(terms, kept.callee)}`;
  const use = { ...kept, callee: call.callee, getter: kept.callee };
  return { ...use, routine, written: `${getter}().${names[0]}`, io: path.call, through };
}

/** The `getInstance()` whose result the owner keeps in the variable or field that the call is on. */
function keptSingletonOf(call: Call, routine: Routine, gateway: Routine, { model }: RuleContext): Call | undefined {
  const source = sourceOf(model, routine, call);
  if (source !== "local" && source !== "field") return undefined;
  const routines = source === "local" ? [routine] : (routine.owner?.routines ?? []);
  return routines
    .flatMap(({ body }) => body.calls)
    .find(({ callee }) => {
      if (!GETS_SINGLETON.test(nameOfTerm(model.termsIn(routine.file), callee))) return false;
      const type = model.types.of(routine.file, callee);
      return type.kind === "function" && type.member?.isStatic && type.member.owner === gateway.owner;
    });
}

/** The callee is an imported function, or a method of an imported object, a variable of the module or a singleton. */
function isFixed(call: Call, routine: Routine, gateway: Routine, { model }: RuleContext): boolean {
  const terms = model.termsIn(routine.file);
  const chain = sourceChainOf(terms, call.callee);
  const isCalled = (id: TermId, index: number): boolean => index > 0 && terms[chain[index - 1] ?? id]?.[0] === "call";
  const getters = chain.filter(isCalled).map((id) => nameOfTerm(terms, id));
  const root = terms[chain.at(-1) ?? call.callee]?.[0];
  if (getters.length > 0 && getters.every((name) => GETS_SINGLETON.test(name))) return root !== "this";
  if (getters.length > 0 && sourceOf(model, routine, call) !== "fixed") return false;
  const isOnResult = chainOf(terms, call.callee).some((id) => terms[id]?.[0] === "call");
  const isOwnHelper = gateway.file === routine.file && !gateway.member;
  const isImported = importIn(terms, chain) !== undefined && chain.every((id) => terms[id]?.[0] !== "instance");
  return !isOnResult && !isOwnHelper && (isImported || sourceOf(model, routine, call) === "fixed");
}

/** Undefined where a part has no name of its own, as a default import has none. */
function writtenNameOf(terms: readonly Term[], callee: TermId): string | undefined {
  const parts = chainOf(terms, callee).map((id) => (terms[id]?.[0] === "call" ? "()" : `.${nameOfTerm(terms, id)}`));
  return parts.some((part) => part === "." || part === ".default") ? undefined : parts.reverse().join("").slice(1);
}
