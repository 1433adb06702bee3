import { appendFileSync, writeFileSync } from "node:fs";
import { printHeader, printRow, share } from "../findings/table";
import { describePlace, engineFor, findingsOf, type Subject } from "../open";
import { sampleOf } from "../random";
import { attempt, diffOf, type Outcome } from "./outcomes";
import { reasonsFor } from "./report";

const LEAST_OFFERED = 0.8;
const LEAST_APPLIED = 0.9;

export interface FirstFixOptions {
  readonly only?: string;
  readonly diffs?: string;
  readonly sample?: number;
  readonly seed: number;
}

interface Trial {
  readonly rule: string;
  /** Undefined if the finding offers no fix. */
  readonly outcome: Outcome | undefined;
  /** Its only fixes break a published API, so they need force and count as none. */
  readonly isBreaking: boolean;
}

/**
 * Plans the first quick fix of every visible finding, without force. Tells whether enough findings offer one, and
 * enough of those apply. `missing-case` is left out, since only the user knows what the missing case should do.
 */
export async function reportFirstFixes(subjects: readonly Subject[], options: FirstFixOptions): Promise<boolean> {
  if (options.diffs) writeFileSync(options.diffs, "");
  const trials: Trial[] = [];
  for (const subject of subjects) trials.push(...(await trialsIn(subject, options)));

  const rules = [...new Set(trials.map((it) => it.rule))].sort();
  const outcomesOf = (some: readonly Trial[]): Outcome[] => some.flatMap((it) => it.outcome ?? []);
  const printFigures = (title: string, some: readonly Trial[]): boolean => {
    const offered = outcomesOf(some);
    const applied = offered.filter((it) => it.result === "applied");
    printRow(
      title,
      share(offered.length, some.length),
      share(applied.length, offered.length),
      some.filter((it) => it.isBreaking).length,
    );
    return offered.length >= some.length * LEAST_OFFERED && applied.length >= offered.length * LEAST_APPLIED;
  };
  const trialsOf = (rule: string): Trial[] => trials.filter((it) => it.rule === rule);
  printHeader("Rule", "Findings that offer a fix", "First fixes that apply", "Only a breaking fix");
  for (const rule of rules) printFigures(rule, trialsOf(rule));
  const meetsTargets = printFigures("All", trials);
  const reasons = rules.flatMap((rule) =>
    reasonsFor(outcomesOf(trialsOf(rule)).filter((it) => it.result !== "applied")),
  );
  console.log(reasons.join("\n"));
  return meetsTargets;
}

async function trialsIn(
  subject: Subject,
  { only = "", diffs, sample = Infinity, seed }: FirstFixOptions,
): Promise<Trial[]> {
  // This engine runs no git, so all code is new to it, and it shows every pattern.
  const engine = engineFor(subject);
  const wanted = new RegExp(only);
  const trials: Trial[] = [];
  const visible = findingsOf(engine).filter(
    ({ rule, severity }) => severity !== "hint" && rule !== "missing-case" && wanted.test(rule),
  );
  if (visible.length > sample) console.log(`${subject.name}: ${sample} of ${visible.length} visible findings`);
  for (const finding of sampleOf(visible, sample, seed)) {
    const { rule, message } = finding;
    const fixes = engine.fixesOf(finding).filter(({ offer }) => offer.refusal === undefined);
    const fix = fixes.find(({ isBreaking }) => !isBreaking);
    const outcome = fix && (await attempt(engine, subject, { group: `fix of ${rule}`, request: fix.request }));
    trials.push({ rule, outcome: outcome && { ...outcome, changes: [] }, isBreaking: !fix && fixes.length > 0 });
    if (!diffs) continue;
    const heading = `#### ${rule}, ${subject.name} ${describePlace(engine, subject, finding)}: ${message}`;
    const result = outcome ? `${outcome.refactoring} ${outcome.result}: ${outcome.reason}` : "no fix";
    appendFileSync(diffs, `${heading}\n## ${result}\n${outcome ? diffOf(subject, outcome) : ""}`);
  }
  engine.workspace.releasePrograms();
  return trials;
}
