import { spawnSync } from "node:child_process";
import path from "node:path";
import type { FilePath } from "../syntax/place";
import { childOf } from "./paths";
import { enclosingDirectoriesOf, has } from "./roots";

/** A repository's config can name programs to run: a pager, a monitor, a signature checker, diff drivers. */
const RUN_NOTHING = ["--no-pager", "-c", "core.fsmonitor=false", "-c", "log.showSignature=false"];
const LOG = ["log", "--no-ext-diff", "--no-textconv", "--no-renames", "--no-merges", "--no-notes"];
const RECENT_NAMES = ["--since=90.days", "--max-count=500", "--name-only", "--relative", "--format=", "-z"];

/** A partial clone would fetch what it lacks, through a transport that its config chooses. */
const OFFLINE = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none", GIT_OPTIONAL_LOCKS: "0" };

/** How many recent commits touched each file. History only adds weight to findings, so any failure means "none". */
export function recentChangesIn(root: FilePath): ReadonlyMap<FilePath, number> {
  const counts = new Map<FilePath, number>();
  if (!enclosingDirectoriesOf(root).some((directory) => has(directory, ".git"))) return counts;
  const { status, stdout } = spawnSync("git", ["-C", root, ...RUN_NOTHING, ...LOG, ...RECENT_NAMES], {
    // Windows looks for a program in the current folder first, and the workspace might hold a git.exe.
    cwd: path.dirname(process.execPath),
    env: { ...process.env, ...OFFLINE },
    stdio: ["ignore", "pipe", "ignore"],
    encoding: "utf8",
    timeout: 3000,
    maxBuffer: 64 * 1024 * 1024,
    windowsHide: true,
  });
  for (const name of status === 0 ? stdout.split("\0").filter(Boolean) : []) {
    const file = childOf(root, name);
    counts.set(file, (counts.get(file) ?? 0) + 1);
  }
  return counts;
}
