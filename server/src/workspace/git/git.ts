// Runs git. Only commands that read objects are used: `git diff` and `git status` would run the filters and monitors
// that a repository's config names, and that is code from the workspace.
import { spawnSync } from "node:child_process";
import path from "node:path";
import type { FilePath } from "../../syntax/place";
import { childOf, isInNodeModules, isSourceFile, toFilePath } from "../paths";
import { WorkspaceError } from "../problem";

/** A partial clone would fetch what it lacks, through a transport that its config chooses. */
const OFFLINE = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none", GIT_OPTIONAL_LOCKS: "0" };
const REGULAR_FILE = /^100\d+ blob (\w+)\t(.*)$/s;
const BYTE_ORDER_MARKS: Readonly<Record<string, string>> = { fffe: "utf-16le", feff: "utf-16be" };

/** What the command printed, or undefined if it failed or git is not installed. */
function git(directory: FilePath, parameters: readonly string[], input?: string): Buffer | undefined {
  const { status, stdout } = spawnSync("git", ["-C", directory, "-c", "core.fsmonitor=false", ...parameters], {
    // Windows looks for a program in the current folder first, and the workspace might hold a git.exe.
    cwd: path.dirname(process.execPath),
    env: { ...process.env, ...OFFLINE },
    input,
    timeout: 60_000,
    maxBuffer: Infinity,
    windowsHide: true,
  });
  return status === 0 ? stdout : undefined;
}

function answerOf(directory: FilePath, ...parameters: readonly string[]): string | undefined {
  return git(directory, parameters)?.toString().trim();
}

export function gitDirectoryOf(directory: FilePath): FilePath | undefined {
  const answer = answerOf(directory, "rev-parse", "--absolute-git-dir");
  return answer === undefined ? undefined : toFilePath(answer);
}

/** The commit at which the current branch left `ref`. Throws a `WorkspaceError` that says what to fetch. */
export function mergeBaseWith(directory: FilePath, ref: string): string {
  const name = JSON.stringify(ref);
  const isShallow = isShallowClone(directory);
  if (isShallow === undefined) {
    throw new WorkspaceError(`Cannot compare with ${name}: git is not installed, or this is not a git repository.`);
  }
  const commit = commitNamed(directory, ref);
  const base = commit && answerOf(directory, "merge-base", "HEAD", commit);
  if (base) return base;
  const cause = commit ? "it has no commit in common with HEAD" : "git knows no such branch, tag or commit";
  const advice = isShallow
    ? "This clone is shallow. Run `git fetch --unshallow` and fetch that branch, or set `fetch-depth: 0` in GitHub Actions."
    : "Check the name, or get the branch with `git fetch origin BRANCH` and name it as `origin/BRANCH`.";
  throw new WorkspaceError(`Cannot compare with ${name}: ${cause}. ${advice}`);
}

/** The commit that a ref names. Undefined if git knows no such ref, or cannot be asked. */
export function commitNamed(directory: FilePath, ref: string): string | undefined {
  return answerOf(directory, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`);
}

/** Undefined if git is not installed, or the directory is in no repository. */
export function isShallowClone(directory: FilePath): boolean | undefined {
  const answer = answerOf(directory, "rev-parse", "--is-shallow-repository");
  return answer === undefined ? undefined : answer === "true";
}

/** The blob id of each source file, or each wanted file, that the commit has below the directory. Undefined if git cannot tell. */
export function sourceBlobsIn(
  directory: FilePath,
  commit: string,
  isWanted: (name: string) => boolean = isSourceFile,
): Map<FilePath, string> | undefined {
  const entries = git(directory, ["ls-tree", "-r", "-z", commit])?.toString().split("\0");
  if (!entries) return undefined;
  const blobs = new Map<FilePath, string>();
  for (const entry of entries.filter(isWanted)) {
    const [, id, name = ""] = REGULAR_FILE.exec(entry) ?? [];
    const file = childOf(directory, name);
    if (id !== undefined && !isInNodeModules(file)) blobs.set(file, id);
  }
  return blobs;
}

/** The text of each blob, by its id. A blob that a partial clone lacks is left out. */
export function readBlobs(directory: FilePath, ids: readonly string[]): Map<string, string> {
  const texts = new Map<string, string>();
  const output = ids.length > 0 ? git(directory, ["cat-file", "--batch"], `${ids.join("\n")}\n`) : undefined;
  for (let position = 0; output && position < output.length;) {
    const start = output.indexOf("\n", position) + 1;
    const [id = "", type, size] = output.toString("latin1", position, start).split(" ");
    position = type === "blob" ? start + Number(size) + 1 : start;
    const bytes = output.subarray(start, position - 1);
    if (type === "blob") texts.set(id, new TextDecoder(BYTE_ORDER_MARKS[bytes.toString("hex", 0, 2)]).decode(bytes));
  }
  return texts;
}
