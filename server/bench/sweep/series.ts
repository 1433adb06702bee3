// The sweep only compiles. A series leaves its edits in a checkout, whose tests then show a change of behaviour, and
// `git bisect` the edit that made it.
import { execFileSync } from "node:child_process";
import { type Engine, type FilePath, relative } from "../../src/engine";
import { groupBy } from "../../src/facts/lists";
import { engineFor, type Subject } from "../open";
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

/** Takes the refactorings in turn, each at a seeded place of the code as it then is. Tells whether none crashed. */
export async function applySeries(
  subject: Subject,
  { count, seed, only = "", at = "" }: SeriesOptions,
): Promise<boolean> {
  if (git(subject, "status", "--porcelain") !== "") throw new Error(`${subject.folder} has uncommitted changes`);
  const engine = engineFor(subject);
  const offered = attemptsFromMenu(engine).filter(
    ({ group, request }) =>
      new RegExp(only).test(group) && new RegExp(at).test(relative(subject.folder, request.place.file)),
  );
  const groups = [...groupBy(offered, ({ group }) => group)];
  // Each edit moves the places in its files, so a turn keeps the file alone.
  const turns = groups
    .flatMap(([group, attempts]) =>
      shuffled(attempts, seed).map(({ request }, round) => ({ group, file: request.place.file, round })),
    )
    .sort((a, b) => a.round - b.round);

  const outcomes: Outcome[] = [];
  let applied = 0;
  for (const { group, file, round } of turns) {
    if (applied >= count) break;
    const outcome = await attemptIn(file, group, seed + round, engine, subject);
    if (!outcome) continue;
    outcomes.push({ ...outcome, changes: [] });
    if (outcome.result !== "applied") continue;
    engine.workspace.write(outcome.changes);
    git(subject, "add", "--all");
    git(subject, "commit", "--quiet", "--message", [group, outcome.reason, outcome.at].filter(Boolean).join(" "));
    applied += 1;
  }
  console.log(reportOn(outcomes, new Map(groups.map(([group, attempts]) => [group, attempts.length]))));
  return outcomes.every(({ result }) => result !== "crashed");
}

/** Every other attempt names a variant, since the best one would hide the rest. */
async function attemptIn(
  file: FilePath,
  group: string,
  seed: number,
  engine: Engine,
  subject: Subject,
): Promise<Outcome | undefined> {
  const own = attemptsFromMenu(engine, [file]).filter((it) => it.group === group);
  const [chosen] = sampleOf(own, 1, seed);
  if (!chosen) return undefined;
  const [variant] = seed % 2 === 0 ? sampleOf(engine.actionFor(chosen.request)?.offer.variants ?? [], 1, seed) : [];
  return attempt(engine, subject, { group, request: { ...chosen.request, choices: { variant } } });
}

/** The checkout's hooks are its code, and are not run. */
function git({ folder }: Subject, ...args: string[]): string {
  const settings = ["core.hooksPath=/dev/null", "user.name=series", "user.email=series@localhost"];
  return execFileSync("git", [...settings.flatMap((it) => ["-c", it]), ...args], { cwd: folder, encoding: "utf8" });
}
