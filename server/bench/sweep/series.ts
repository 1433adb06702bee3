// The sweep only compiles. A series leaves its edits in a checkout, whose tests then show a change of behaviour, and
// `git bisect` the edit that made it.
import { execFileSync } from "node:child_process";
import { type Engine, type FilePath, type PlanRequest, relative } from "../../src/engine";
import { groupBy } from "../../src/facts/lists";
import { describePlace, engineFor, sourcesOf, type Subject } from "../open";
import { sampleOf, shuffled } from "../random";
import { attempt, type Outcome } from "./outcomes";
import { attemptsFromMenu } from "./places";
import { reportOn } from "./report";

export interface SeriesOptions {
  readonly count: number;
  readonly seed: number;
  readonly only?: string;
  readonly at?: string;
}

/** A refactoring's chance in one file. Each edit moves the places in its files, so a turn keeps the file alone. */
interface Turn {
  readonly group: string;
  readonly file: FilePath;
  readonly round: number;
}

/**
 * Takes the refactorings in turn: each first where it fixes a finding, and then at seeded places of the code as it then
 * is. Tells whether none crashed.
 */
export async function applySeries(
  subject: Subject,
  { count, seed, only = "", at = "" }: SeriesOptions,
): Promise<boolean> {
  if (git(subject, "status", "--porcelain") !== "") throw new Error(`${subject.folder} has uncommitted changes`);
  const engine = engineFor(subject);
  const files = sourcesOf(engine).filter((file) => new RegExp(at).test(relative(subject.folder, file)));
  const offered = [fixesIn(engine, files), entriesIn(engine, files)]
    .flatMap((requests) => shuffled(requests, seed))
    .filter(({ refactoring }) => new RegExp(only).test(refactoring));
  const groups = [...groupBy(offered, ({ refactoring }) => refactoring)];
  const turns = groups
    .flatMap(([group, requests]) => requests.map(({ place }, round): Turn => ({ group, file: place.file, round })))
    .sort((a, b) => a.round - b.round);

  const outcomes: Outcome[] = [];
  let applied = 0;
  for (const turn of turns) {
    if (applied >= count) break;
    const request = requestFor(turn, seed + turn.round, engine, (it) =>
      outcomes.some(
        ({ group, at }) => group === it.refactoring && at.endsWith(` ${describePlace(engine, subject, it.place)}`),
      ),
    );
    if (!request) continue;
    const title = engine.actionFor(request)?.offer.title ?? "";
    const outcome = await attempt(engine, subject, { group: turn.group, request });
    outcomes.push({ ...outcome, changes: [] });
    if (outcome.result !== "applied") continue;
    engine.workspace.write(outcome.changes);
    git(subject, "add", "--all");
    const heading = [turn.group, outcome.reason, outcome.at].filter(Boolean).join(" ");
    const members = request.choices?.members ? `\nChosen members: ${request.choices.members.join(", ")}` : "";
    const origin = request.suggested ? "\nFixes a finding." : "";
    git(subject, "commit", "--quiet", "--message", `${heading}\n\n${title}${members}${origin}`);
    applied += 1;
  }
  console.log(reportOn(outcomes, new Map(groups.map(([group, requests]) => [group, requests.length]))));
  return outcomes.every(({ result }) => result !== "crashed");
}

/** A fix is taken as it is offered. Every other round names a variant for a menu entry, since the best one would hide the rest. */
function requestFor(
  { group, file }: Turn,
  seed: number,
  engine: Engine,
  wasTried: (request: PlanRequest) => boolean,
): PlanRequest | undefined {
  const draw = (requests: readonly PlanRequest[]): PlanRequest | undefined =>
    sampleOf(
      requests.filter((it) => it.refactoring === group && !wasTried(it)),
      1,
      seed,
    )[0];
  const fix = draw(fixesIn(engine, [file]));
  if (fix) return fix;
  const entry = draw(entriesIn(engine, [file]));
  if (!entry) return undefined;
  const [variant] = seed % 2 === 0 ? sampleOf(engine.actionFor(entry)?.offer.variants ?? [], 1, seed) : [];
  return { ...entry, choices: { ...entry.choices, variant } };
}

/** The first fix of each finding that needs no force. */
function fixesIn(engine: Engine, files: readonly FilePath[]): PlanRequest[] {
  return files
    .flatMap((file) => engine.findings(file))
    .flatMap((it) => engine.fixesOf(it).find(({ isBreaking, offer }) => !isBreaking && !offer.refusal)?.request ?? []);
}

function entriesIn(engine: Engine, files: readonly FilePath[]): PlanRequest[] {
  return attemptsFromMenu(engine, files).map(({ request }) => request);
}

/** The checkout's hooks are its code, and are not run. */
function git({ folder }: Subject, ...args: string[]): string {
  const settings = ["core.hooksPath=/dev/null", "user.name=series", "user.email=series@localhost"];
  return execFileSync("git", [...settings.flatMap((it) => ["-c", it]), ...args], { cwd: folder, encoding: "utf8" });
}
