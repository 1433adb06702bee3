// A component, or code with business rules, itself calls the network, a database or the file system.
//
// It ignores code that does nothing but I/O, such as an adapter or a hook that loads; I/O through a parameter or a field;
// what the code builds with `new`, which is volatile-new's; composition roots and the top level of a file.
import { directIoOf, type DirectIo } from "../facts/direct-io";
import { nameOfRoutine, placeAt, type Declaration, type Routine } from "../facts/entities";
import { namesOutsideSystem, type Outside } from "../facts/known-io";
import { capitalised } from "../syntax/words";
import type { Report, Rule, RuleContext } from "./rule";
import { named } from "./wording";

const REPORTED: ReadonlySet<Outside> = new Set(["the network", "a database", "the file system"]);

/** Code that calls these is about files and sockets, and its arithmetic is about their sizes and ages. */
const HOUSEKEEPING =
  /^(l?stat|exists|access|readdir|realpath|native|mkdir|rm|rmdir|unlink|connect|createConnection)(Sync)?$/;

/** Even an adapter computes a little, such as a delay or a page. */
const STATEMENTS_PER_RULE = 12;

const OUTCOMES = /^(ok|status|statusCode|rowCount|code)$/;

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
  const { owner } = routine;
  const job = owner && otherJobOf(routine, owner);
  if (!job) return undefined;
  const [call, ...others] = directIoOf(context.model, routine).filter((io) => isHardwired(io, context));
  if (!call) return undefined;
  const name = nameOfRoutine(routine);
  return {
    span: { start: call.start, end: call.end },
    message: `${capitalised(named(name, "this function"))} ${job} and also calls \`${call.name}\` itself, so it cannot be tested or reused without ${call.outside}.`,
    basis: "evidence",
    related: others.map((other) => ({ ...placeAt(other.file, other), message: `also calls \`${other.name}\`` })),
    fixes: [{ refactoring: "inject-dependency" }],
    subject: `${name}>${call.name}`,
  };
}

function otherJobOf(routine: Routine, owner: Declaration): string | undefined {
  const { body } = routine;
  if (owner.kind === "object" ? body.rendersJsx : owner.routines.some((it) => it.body.rendersJsx)) return "renders";
  if (namesOutsideSystem(owner.name)) return undefined;
  const rules = body.calculations + guardsOnInput(routine);
  if (rules > 0 && rules * STATEMENTS_PER_RULE >= body.statements) return "applies business rules";
  return body.texts?.includes("markup") ? "renders" : undefined;
}

/** It looks into what it is given and may turn it down. Checking a response is part of the I/O. */
function guardsOnInput({ body, callable }: Routine): number {
  const looksAtInput = body.uses.some(
    ({ receiver, members }) => members.length > 0 && callable?.parameters.some(({ term }) => term === receiver),
  );
  const checksResponse = body.uses.some(({ members }) => members.some((name) => OUTCOMES.test(name)));
  return looksAtInput ? Math.max(body.guards - Number(checksResponse), 0) : 0;
}

function isHardwired({ outside, source, callee }: DirectIo, { file, model, config }: RuleContext): boolean {
  if (source !== "fixed" || !REPORTED.has(outside)) return false;
  const type = model.types.of(file, callee);
  if (type.kind !== "external") return false;
  // What a database package exports as plain functions builds a query, such as `Not` and `eq`, and runs none.
  if (HOUSEKEEPING.test(type.path.at(-1) ?? "") || (outside === "a database" && type.path.length === 1)) return false;
  return config.stabilityOf({ name: type.path[0] ?? "", packageName: type.origin }) !== "stable";
}
