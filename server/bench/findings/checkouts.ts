import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const SETS = ["tuning", "heldout"] as const;

/** A fault in what the user supplied, which is shown without a stack. */
export class SetupError extends Error {}

/** An entry of a manifest: a repository on GitHub, at one commit. */
export interface Pinned {
  readonly name: string;
  readonly repository: string;
  readonly commit: string;
  readonly set: string;
}

export interface Selection {
  readonly checkouts: string;
  readonly set: string;
  readonly names: readonly string[];
}

export type Located<Entry extends Pinned = Pinned> = Entry & { readonly folder: string };

export function git(folder: string, ...args: string[]): string {
  // Git LFS would otherwise download files during a checkout.
  const env = { ...process.env, GIT_LFS_SKIP_SMUDGE: "1" };
  return execFileSync("git", args, { cwd: folder, env, encoding: "utf8", stdio: "pipe", maxBuffer: Infinity }).trim();
}

/** The selected entries, for a measurement that reads their files where they are. */
export function checkedOut<Entry extends Pinned>(entries: readonly Entry[], selection: Selection): Located<Entry>[] {
  return locate(entries, selection, ({ folder, commit }) => {
    const head = git(folder, "rev-parse", "HEAD");
    if (head !== commit) return `is at ${head.slice(0, 7)}. Check out ${commit}.`;
    return git(folder, "status", "--porcelain") === "" ? undefined : "has uncommitted changes. Undo them.";
  });
}

/** The selected entries, for a measurement that needs only their history. */
export function cloned<Entry extends Pinned>(entries: readonly Entry[], selection: Selection): Located<Entry>[] {
  return locate(entries, selection, ({ folder, commit }) => {
    if (git(folder, "rev-parse", "--is-shallow-repository") === "true") return "is shallow. Fetch its whole history.";
    const hasCommit = git(folder, "rev-list", "--ignore-missing", "--max-count=1", commit) !== "";
    return hasCommit ? undefined : `lacks the commit ${commit}. Fetch it.`;
  });
}

/** The selected entries, for a measurement that reads plain folders, such as `git archive` gives. */
export function exported<Entry extends Pinned & { readonly parent: string }>(
  entries: readonly Entry[],
  selection: Selection,
): Located<Entry>[] {
  return withoutFaults(selected(entries, selection), ({ folder, repository, parent }) =>
    existsSync(folder) ? undefined : `is missing. Put the files of ${repository} there, as they are at ${parent}.`,
  );
}

function locate<Entry extends Pinned>(
  entries: readonly Entry[],
  selection: Selection,
  faultOf: (entry: Located) => string | undefined,
): Located<Entry>[] {
  return withoutFaults(selected(entries, selection), (it) =>
    existsSync(join(it.folder, ".git")) ? faultOf(it) : `is missing. Clone ${it.repository} there, at ${it.commit}.`,
  );
}

function selected<Entry extends Pinned>(
  entries: readonly Entry[],
  { checkouts, set, names }: Selection,
): Located<Entry>[] {
  const inSet = entries.filter((it) => it.set === set);
  const unknown = names.filter((name) => !inSet.some((it) => it.name === name));
  if (unknown.length > 0) {
    const known = [...new Set(inSet.map((it) => it.name))];
    throw new SetupError(`The ${set} set has no ${unknown.join(" or ")}. It has ${known.join(", ")}.`);
  }
  return inSet
    .filter((it) => names.length === 0 || names.includes(it.name))
    .map((it) => ({ ...it, folder: resolve(checkouts, set, it.name) }));
}

function withoutFaults<Entry extends Located>(
  located: Entry[],
  faultOf: (entry: Entry) => string | undefined,
): Entry[] {
  const faults = located.flatMap((it) => {
    const fault = faultOf(it);
    return fault === undefined ? [] : [`${it.folder} ${fault}`];
  });
  if (faults.length > 0) throw new SetupError(faults.join("\n"));
  return located;
}

export function inTemporaryFolder<Result>(use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "solid-assist-bench-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A temporary clone, which can move through the history while the user's checkout stays as it is. */
export interface Copy {
  readonly folder: string;
  /** For the product's cache, which is of no use once the copy is gone. */
  readonly cache: string;
}

export function inCopyOf<Result>(source: Located, use: (copy: Copy) => Result): Result {
  return inTemporaryFolder((parent) => {
    git(
      parent,
      "clone",
      "--quiet",
      "--shared",
      "--no-checkout",
      "--config=core.sparseCheckout=true",
      source.folder,
      "copy",
    );
    mkdirSync(join(parent, "copy", ".git", "info"), { recursive: true });
    return use({ folder: join(parent, "copy"), cache: join(parent, "cache") });
  });
}

/** Checks out every file of the commit that the clone holds. A clone with a size filter lacks the largest. */
export function moveTo({ folder }: Copy, commit: string): void {
  const absent = git(folder, "ls-tree", "-r", "--long", "-z", commit)
    .split("\0")
    .flatMap((entry) => /^\d+ blob \w+ +BAD\t(.*)$/.exec(entry)?.[1] ?? []);
  const patterns = ["/*", ...absent.map((path) => `!/${path.replace(/[[\]*?\\]/g, "\\$&")}`)];
  writeFileSync(join(folder, ".git", "info", "sparse-checkout"), patterns.join("\n"));
  git(folder, "checkout", "--quiet", "--force", "--detach", commit);
}
