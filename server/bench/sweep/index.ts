import { appendFileSync, writeFileSync } from "node:fs";
import { REFACTORINGS } from "../../src/engine";
import { describePlace, engineFor, type Subject } from "../open";
import { sampleOf } from "../random";
import { attempt, diffOf, judge, type Outcome } from "./outcomes";
import { attemptsFromFindings, attemptsFromMenu } from "./places";
import { reportOn } from "./report";

export interface SweepOptions {
  readonly only?: string;
  readonly at?: string;
  readonly sample: number;
  readonly seed: number;
  readonly batch: number;
  readonly judge: boolean;
  readonly hints?: boolean;
  readonly variant?: string;
  readonly diffs?: string;
}

/** Plans each refactoring at a sample of its places, each against the untouched project. Tells whether all were sound. */
export async function sweep(subjects: readonly Subject[], options: SweepOptions): Promise<boolean> {
  const wanted = new RegExp(options.only ?? "");
  const places = new RegExp(options.at ?? "");
  const all = subjects.flatMap((subject) => {
    const engine = engineFor(subject);
    const fromMenu = REFACTORINGS.some(({ id }) => wanted.test(id)) ? attemptsFromMenu(engine) : [];
    return [...fromMenu, ...attemptsFromFindings(engine, options.hints ?? false)]
      .filter(({ group }) => wanted.test(group))
      .filter(({ request }) => places.test(`${subject.name} ${describePlace(engine, subject, request.place)}`))
      .map((it) => ({ ...it, subject }));
  });
  const groups = [...new Set(all.map((it) => it.group))].map(
    (group) => [group, all.filter((it) => it.group === group)] as const,
  );
  const chosen = groups.flatMap(([, attempts]) => sampleOf(attempts, options.sample, options.seed));
  if (options.diffs) writeFileSync(options.diffs, "");

  const outcomes: Outcome[] = [];
  for (const subject of subjects) {
    const engine = engineFor(subject);
    const own: Outcome[] = [];
    for (const { group, request } of chosen.filter((it) => it.subject === subject)) {
      own.push(
        await attempt(engine, subject, {
          group,
          request: { ...request, choices: { ...request.choices, variant: options.variant } },
        }),
      );
    }
    engine.workspace.releasePrograms();
    if (options.judge) judge(subject, own, options.batch);
    console.error(`${subject.name}: tried ${own.length}, ${own.filter((it) => it.faults.length > 0).length} faulty`);
    for (const outcome of options.diffs ? own : []) {
      const heading = `#### ${outcome.group}, ${outcome.at}: ${[outcome.result, outcome.reason, ...outcome.faults].join(" | ")}\n`;
      appendFileSync(options.diffs ?? "", heading + diffOf(subject, outcome));
    }
    outcomes.push(...own.map((it) => ({ ...it, changes: [] })));
  }
  console.log(reportOn(outcomes, new Map(groups.map(([group, attempts]) => [group, attempts.length]))));
  return outcomes.every((it) => it.faults.length === 0 && it.result !== "crashed");
}
