import { createTwoFilesPatch } from "diff";
import { type Engine, REFACTORINGS, relative } from "../../src/engine";
import { describePlace, type Subject } from "../open";
import { type Changes, commentsLostBy, Compiler } from "./judge";
import type { Attempt } from "./places";

export interface Outcome {
  readonly group: string;
  readonly refactoring: string;
  readonly at: string;
  readonly result: "applied" | "refused" | "stopped by verification" | "crashed";
  readonly reason: string;
  readonly changes: Changes;
  readonly milliseconds: number;
  /** What the judge found wrong with an applied edit. */
  readonly faults: string[];
}

export async function attempt(engine: Engine, subject: Subject, { group, request }: Attempt): Promise<Outcome> {
  const start = performance.now();
  const outcome = (result: Outcome["result"], reason: string, changes: Changes = []): Outcome => ({
    group,
    refactoring: request.refactoring,
    at: `${subject.name} ${describePlace(engine, subject, request.place)}`,
    result,
    reason,
    changes,
    milliseconds: performance.now() - start,
    faults: [],
  });
  try {
    const planned = await engine.plan(request);
    if ("plan" in planned) return outcome("applied", planned.variant ?? "", planned.plan.changes);
    return outcome(
      planned.refusal.kind === "verification" ? "stopped by verification" : "refused",
      planned.refusal.message,
    );
  } catch (error) {
    return outcome("crashed", error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}

/**
 * Records the faults of the applied edits. A whole compile for each would take hours, so up to `batchSize` edits that
 * share no file are compiled together, and a batch with a new error is halved until each culprit stands alone.
 */
export function judge(subject: Subject, outcomes: readonly Outcome[], batchSize: number): void {
  const compiler = new Compiler(subject.folder);
  const applied = outcomes.filter((it) => it.result === "applied");
  for (const { refactoring, changes, faults } of applied) {
    faults.push(...commentsLostBy(changes).map((comment) => `lost a comment: ${comment}`));
    const isTypeOnly = REFACTORINGS.some((it) => it.id === refactoring && it.isTypeOnly);
    faults.push(
      ...changes
        .filter((it) => isTypeOnly && compiler.changesOutput(it))
        .map((it) => `changed the JavaScript of ${it.file}`),
    );
  }
  const compile = (batch: readonly Outcome[]): void => {
    const errors = compiler.errorsAddedBy(batch.flatMap((it) => it.changes));
    if (errors.length === 0) return;
    if (batch.length === 1) return void batch[0]?.faults.push(...errors.map((error) => `added an error: ${error}`));
    const half = Math.ceil(batch.length / 2);
    [batch.slice(0, half), batch.slice(half)].forEach(compile);
  };
  batchesOf(applied, batchSize).forEach(compile);
}

function batchesOf(outcomes: readonly Outcome[], size: number): Outcome[][] {
  const batches: Outcome[][] = [];
  for (const outcome of outcomes) {
    const files = new Set(outcome.changes.map((change) => change.file));
    const hasRoom = (batch: Outcome[]): boolean =>
      batch.length < size && !batch.some((other) => other.changes.some((it) => files.has(it.file)));
    const batch = batches.find(hasRoom);
    if (batch) batch.push(outcome);
    else batches.push([outcome]);
  }
  return batches;
}

export function diffOf(subject: Subject, { changes }: { readonly changes: Changes }): string {
  return changes
    .map(({ file, before, after }) => {
      const name = relative(subject.folder, file);
      return createTwoFilesPatch(name, name, before ?? "", after).replace(/^[^]*?\n(?=\+\+\+)/, "");
    })
    .join("");
}
