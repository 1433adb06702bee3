import manifest from "../applications.json";
import { check, isSource, isUnderlined, placeOf } from "./check";
import { cloned, git, inCopyOf, type Located, moveTo, type Selection } from "./checkouts";
import { printHeader, printRow, share } from "./table";

const TARGET = 0.05;

interface Replayed {
  readonly changesSource: boolean;
  /** A line for each pattern that the commit gets underlined. */
  readonly patterns: readonly string[];
}

/** Prints how many of the last commits get a pattern underlined, and those patterns. Tells whether few enough do. */
export function reportReplay(options: Selection & { readonly commits: number }): boolean {
  const applications = cloned(manifest.applications, options);
  printHeader("Application", "Commits with a pattern", "Of those that change source");
  const all = applications.flatMap((application) => {
    const replayed = replay(application, options.commits);
    printCounts(application.name, replayed);
    return replayed;
  });
  printCounts("All", all);
  console.log(["", ...all.flatMap((it) => it.patterns)].join("\n"));
  return countWithPattern(all) / all.length < TARGET;
}

function countWithPattern(commits: readonly Replayed[]): number {
  return commits.filter((it) => it.patterns.length > 0).length;
}

function printCounts(title: string, commits: readonly Replayed[]): void {
  const count = countWithPattern(commits);
  printRow(title, share(count, commits.length), share(count, commits.filter((it) => it.changesSource).length));
}

/** Follows the main line, so a merge counts as one commit that brings its whole branch. */
function replay(application: Located, count: number): Replayed[] {
  const { name, folder } = application;
  const commits = git(
    folder,
    "rev-list",
    "--first-parent",
    "--min-parents=1",
    `--max-count=${count}`,
    application.commit,
  );
  // One copy serves all commits, so that each check finds most files in the cache.
  return inCopyOf(application, (copy) =>
    commits.split("\n").map((commit) => {
      const changed = git(folder, "diff", "--name-only", "--no-renames", "--diff-filter=d", "-z", `${commit}~`, commit);
      if (!changed.split("\0").some(isSource)) return { changesSource: false, patterns: [] };
      moveTo(copy, commit);
      const patterns = check(copy, "--since", `${commit}~`)
        .filter((it) => it.basis === "pattern" && isUnderlined(it))
        .map((it) => `${name} ${commit.slice(0, 7)} ${placeOf(it)} ${it.rule}: ${it.message}`);
      return { changesSource: true, patterns };
    }),
  );
}
