import type { Refusal } from "../analysis/refusal";
import type { FileChange, Plan } from "../edits/change";
import { composed } from "../edits/format/compose";
import type { FilePath, Place } from "../syntax/place";
import { BREAKING } from "./actions";
import type { Engine } from "./engine";
import type { Finding } from "./finding";
import type { Progress } from "./indexer";
import type { PlanResult } from "./planner";

type Planned = Extract<PlanResult, { plan: Plan }>;

export type FixOutcome =
  /** `title` is that of the fix, which may be that of an earlier finding. */
  | { readonly status: "fixed"; readonly title: string; readonly notes: readonly string[] }
  /** `now` is the finding in the changed text. */
  | ({ readonly status: "left"; readonly now: Finding } & Reason);

interface Reason {
  readonly reason: string;
  /** Its offsets hold only if no fix changed its file. */
  readonly place?: Place;
}

export interface FixRun {
  /** One change for each file, against the text that it had at the start. */
  readonly changes: readonly FileChange[];
  readonly outcomes: ReadonlyMap<Finding, FixOutcome>;
}

/**
 * Applies the first safe fix of each finding to the engine's buffers, so that each is planned and verified against the
 * result of those before it. Nothing is written.
 */
export async function fixInTurn(
  engine: Engine,
  findings: readonly Finding[],
  onProgress: (progress: Progress) => void,
): Promise<FixRun> {
  const changes = new Map<FilePath, FileChange>();
  const outcomes = new Map<Finding, FixOutcome>();
  const reasons = new Map<Finding, Reason>();
  let open = new Map(findings.map((finding) => [finding, finding]));
  for (const [done, finding] of findings.entries()) {
    onProgress({ done, total: findings.length });
    const now = open.get(finding);
    const result = now && (await firstSafeFix(engine, now));
    if (!result) continue;
    if ("reason" in result) {
      reasons.set(finding, result);
      continue;
    }
    const changed = result.plan.changes;
    const elsewhere = changed.flatMap(({ file }) => engine.findingsWithBaselined(file));
    if (!applyUnlessSilencing(engine, changed, elsewhere)) {
      reasons.set(finding, { reason: `"${result.title}" would hide a forgotten case. Add that case first.` });
      continue;
    }
    for (const change of changed) changes.set(change.file, followedBy(changes.get(change.file), change));
    const before = open;
    open = foundAgain(engine, before, changed, elsewhere);
    for (const gone of before.keys()) {
      const notes = gone === finding ? result.plan.notes : [];
      if (!open.has(gone)) outcomes.set(gone, { status: "fixed", title: result.title, notes });
    }
    reasons.set(finding, {
      reason: `"${result.title}" fixes only a part of the finding. Run the command again for the rest.`,
    });
  }
  for (const [finding, now] of open) {
    outcomes.set(finding, { status: "left", now, reason: "", ...reasons.get(finding) });
  }
  return { changes: [...changes.values()].filter(({ before, after }) => before !== after), outcomes };
}

/** An edit that keeps behaviour can only make a forgotten case look deliberate, and no person has decided that it is. */
function applyUnlessSilencing(engine: Engine, changes: readonly FileChange[], earlier: readonly Finding[]): boolean {
  const { workspace } = engine;
  const forgottenAmong = (findings: readonly Finding[]): number => findings.filter((it) => it.missingCases).length;
  for (const { file, after } of changes) workspace.setBuffer(file, after);
  const later = changes.flatMap(({ file }) => engine.findingsWithBaselined(file));
  if (forgottenAmong(later) >= forgottenAmong(earlier)) return true;
  for (const { file, before } of changes) {
    if (before === undefined) workspace.closeBuffer(file);
    else workspace.setBuffer(file, before);
  }
  return false;
}

async function firstSafeFix(engine: Engine, finding: Finding): Promise<Planned | Reason> {
  const reasons: Reason[] = [];
  for (const fix of engine.fixesOf(finding)) {
    const result = fix.isBreaking ? undefined : await engine.plan(fix.request);
    if (result && "plan" in result) return result;
    const reason = result ? describe(result.refusal) : `The fix ${BREAKING}, so it needs \`refactor --force\`.`;
    reasons.push({ reason: `${fix.refactoring.id}: ${reason}`, place: result?.refusal.place });
  }
  return reasons[0] ?? { reason: `The finding has no automatic fix. ${finding.advice}` };
}

function describe({ message, kind }: Refusal): string {
  return `${message}${kind === "risk" ? " `refactor --force` accepts this risk." : ""}`;
}

function followedBy(first: FileChange | undefined, second: FileChange): FileChange {
  return first ? { ...first, after: second.after, edits: composed(first.edits, first.after, second.edits) } : second;
}

/**
 * Finds the findings again after an edit. One is known by its rule and subject, in its own file or, if the edit moved its
 * code, in a changed file that did not have it before.
 */
function foundAgain(
  engine: Engine,
  open: ReadonlyMap<Finding, Finding>,
  changes: readonly FileChange[],
  earlier: readonly Finding[],
): Map<Finding, Finding> {
  const isAlike = (a: Finding, b: Finding): boolean => a.rule === b.rule && a.subject === b.subject;
  const files = new Set([...[...open.values()].map(({ file }) => file), ...changes.map(({ file }) => file)]);
  const unclaimed = new Set([...files].flatMap((file) => engine.findingsWithBaselined(file)));
  const found = new Map<Finding, Finding>();
  const claim = (isSame: (old: Finding, now: Finding) => boolean): void => {
    for (const [original, old] of open) {
      const now = found.has(original) ? undefined : [...unclaimed].find((it) => isSame(old, it));
      if (now && unclaimed.delete(now)) found.set(original, now);
    }
  };
  claim((old, now) => old.file === now.file && old.rule === now.rule && now.start === startAfter(old, changes));
  claim((old, now) => old.file === now.file && isAlike(old, now));
  claim(
    (old, now) =>
      isAlike(old, now) &&
      changes.some(({ file }) => file === now.file) &&
      !earlier.some((it) => it.file === now.file && isAlike(it, now)),
  );
  return found;
}

function startAfter({ file, start }: Finding, changes: readonly FileChange[]): number {
  const edits = changes.find((it) => it.file === file)?.edits ?? [];
  return edits.filter(({ end }) => end <= start).reduce((at, it) => at + it.text.length - (it.end - it.start), start);
}
