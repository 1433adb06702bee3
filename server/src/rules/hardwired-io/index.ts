// A component, or code with business rules, reaches the network, a database or the file system: directly, or through an
// imported function, an imported object or a singleton. Failing that, it reports state that the whole program shares.
//
// It ignores code that does nothing but I/O, such as an adapter or a hook that loads; I/O through a parameter or a field;
// what the code builds with `new`, which is volatile-new's; the models of an ORM; composition roots and the top level of a file.
import { nameOfRoutine, placeAt, type Declaration, type Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { appliesRules, orchestrates, withCallers } from "../../facts/queries/business-rules";
import { namesOutsideSystem, outsideReachedBy } from "../../facts/queries/known-io";
import { isImposed } from "../../facts/queries/overrides";
import type { Patch } from "../../facts/queries/patches";
import type { FilePath } from "../../syntax/place";
import { REACT_HOOK } from "../../vocabulary/member-names";
import { capitalised } from "../../vocabulary/words";
import { describeCost, describePatches, patchesAroundRules, type CostlyPatches } from "../patch-evidence";
import type { Report, Rule, RuleContext } from "../rule";
import { describePath } from "../volatility-wording";
import { causeNamed, named } from "../wording";
import { ioUsesOf, setsUp, type IoUse } from "./io-uses";
import { reportOnSharedState } from "./shared-state";

const MAX_USES_SHOWN = 5;
/** Beside direct I/O, one calculation is as often a check of a file's size or age as it is a business rule. */
const MIN_CALCULATIONS = 2;

/** A use of I/O, and the code of the same class or function that depends on it while it has another job. */
interface Mixture {
  readonly use: IoUse;
  readonly job: "renders" | "applies business rules" | "builds markup";
  readonly routines: readonly Routine[];
  readonly proof?: CostlyPatches;
}

export const hardwiredIo: Rule = {
  id: "hardwired-io",
  principle: "D",
  severity: "hint",
  summary: "A component or a function with business rules calls the network, a database or the file system directly.",
  advice:
    "Take the function or object that does the I/O as a parameter, or do the I/O in the caller and pass in the data.",
  check(context) {
    if (context.config.isCompositionRoot(context.file)) return [];
    return context.model
      .declarationsIn(context.file)
      .flatMap((owner) => reportOn(owner, context) ?? reportOnSharedState(owner, context) ?? []);
  },
};

function reportOn(owner: Declaration, context: RuleContext): Report | undefined {
  const { model } = context;
  const hasJob = owner.routines.some((it) => it.body.laysOutJsx ?? (appliesRules(it) || buildsMarkup(it)));
  const mayBeProven = (): boolean => owner.routines.length > 0 && model.patches.testsOf(owner).length > 0;
  if (!(hasJob || mayBeProven()) || isAdapter(owner, model)) return undefined;
  const mixtures = owner.routines
    .flatMap((routine) => ioUsesOf(routine, context))
    .sort((a, b) => a.start - b.start)
    .flatMap((use) => mixtureOf(use, owner, model) ?? []);
  const mixture = mixtures.find(({ proof }) => proof) ?? mixtures[0];
  if (!mixture) return undefined;
  const { use, job, routines, proof } = mixture;
  const name = setsUp(use.routine) ? owner.name : nameOfRoutine(use.routine);
  const who = capitalised(named(routines.includes(use.routine) ? name : owner.name, "this function"));
  const { outside } = use.io;
  const reach = use.through ? `, which reaches ${outside}` : " itself";
  const cost = proof ? describeCost(proof) : `it cannot be tested or reused without ${outside}`;
  const others = mixtures.filter((other) => other.use.start !== use.start).slice(0, MAX_USES_SHOWN);
  return {
    span: { start: use.start, end: use.end },
    message: `${who} ${job} and also calls \`${use.written}\`${reach}, so ${cost}.`,
    basis: proof ? "proven" : "pattern",
    cause: `calls ${use.through ? causeNamed("I/O", use.through.gateway.file, model) : use.io.name.split(".")[0]}`,
    related: [
      ...(proof ? describePatches(proof, use.written) : []),
      ...(use.through ? describePath(use.through.path) : []),
      ...others.map((other) => ({ ...placeAt(owner.file, other.use), message: `also calls \`${other.use.written}\`` })),
    ],
    fixes: [...(job === "renders" ? [{ refactoring: "extract-hook" }] : []), { refactoring: "inject-dependency" }],
    subject: `${name}>${use.through ? use.written : use.io.name}`,
  };
}

function mixtureOf(use: IoUse, owner: Declaration, model: Model): Mixture | undefined {
  const { routine } = use;
  // Tests of components mock their data as a matter of course, so a component is never proven.
  if (routine.body.laysOutJsx ?? isClassComponent(owner, model)) return { use, job: "renders", routines: [routine] };
  // One of several ways to fill a port, such as a kind of notifier, is an adapter.
  const callers = (setsUp(routine) ? owner.routines : withCallers(owner, [routine])).filter(
    ({ member }) => !(member && isImposed(model, member)),
  );
  const proof = proofOf(use, callers, model);
  if (proof) return { use, job: "applies business rules", routines: proof.tested, proof };
  const routines = callers.filter((it) => appliesRules(it) && !orchestrates(it, model));
  if (routines.length > 0) return { use, job: "applies business rules", routines };
  return callers.includes(routine) && buildsMarkup(routine)
    ? { use, job: "builds markup", routines: [routine] }
    : undefined;
}

function proofOf(use: IoUse, callers: readonly Routine[], model: Model): CostlyPatches | undefined {
  const find = (test: FilePath): Patch[] =>
    [use.callee, use.getter ?? []].flat().flatMap((value) => model.patches.ofValue(test, use.routine.file, value));
  const users = callers.filter(({ body }) => !body.rendersJsx);
  if (use.through) return patchesAroundRules(model, users, find);
  // Mocking `fetch` or `fs` is the usual way to test code whose job is I/O, and polling or expiry is part of that job.
  const readsClock = (routine: Routine): boolean => model.io.effectsOf(routine).chances.length > 0;
  return patchesAroundRules(
    model,
    users.filter((routine) => routine.body.calculations >= MIN_CALCULATIONS && !readsClock(routine)),
    find,
  );
}

function isAdapter(owner: Declaration, { hierarchy }: Model): boolean {
  if (owner.routines.some(({ body }) => body.laysOutJsx)) return false;
  if (REACT_HOOK.test(owner.name)) return owner.routines.every(({ body }) => body.calculations === 0);
  return namesOutsideSystem(owner.name) || hierarchy.externalBasesOf(owner).some((base) => outsideReachedBy(base));
}

function isClassComponent(owner: Declaration, model: Model): boolean {
  const renders = owner.routines.some(({ body }) => body.laysOutJsx);
  return owner.kind === "class" && renders && model.hierarchy.basesOf(owner).length === 0;
}

function buildsMarkup({ body }: Routine): boolean {
  return body.texts?.includes("markup") ?? false;
}
