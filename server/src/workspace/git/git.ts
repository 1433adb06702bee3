import { execFile, type ExecFileOptions, spawnSync } from "node:child_process";
import path from "node:path";
import type { FilePath } from "../../syntax/place";
import { childOf } from "../paths";
import { isInRepository } from "../projects/roots";

/** A repository's config can name programs to run: a pager, a monitor, a signature checker, diff drivers. */
const RUN_NOTHING = ["--no-pager", "-c", "core.fsmonitor=false", "-c", "log.showSignature=false"];
const LOG = ["log", "--no-ext-diff", "--no-textconv", "--no-renames", "--no-merges", "--no-notes"];
const RECENT_NAMES = ["--since=90.days", "--max-count=500", "--name-only", "--relative", "--format=", "-z"];

/** A partial clone would fetch what it lacks, through a transport that its config chooses. */
const OFFLINE = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none", GIT_OPTIONAL_LOCKS: "0" };

type Counts = ReadonlyMap<FilePath, number>;

/** How many recent commits touched each file. History only adds weight to findings, so any failure means "none". */
export class History {
  private readonly counts = new Map<FilePath, Counts>();
  private readonly started = new Set<FilePath>();

  /** Runs git in the background, so that `under` finds its result ready. */
  async readAhead(root: FilePath): Promise<void> {
    if (this.started.has(root) || this.counts.has(root) || !isInRepository(root)) return;
    this.started.add(root);
    const names = await new Promise<string | undefined>((resolve) =>
      execFile("git", argumentsFor(root), spawnOptions(), (error, stdout) => resolve(error ? undefined : stdout)),
    );
    // A failure is not recorded: git may have timed out only because we were busy, so `under` tries again.
    if (names !== undefined && !this.counts.has(root)) this.counts.set(root, countsOf(names, root));
  }

  forget(): void {
    this.counts.clear();
    this.started.clear();
  }

  under(root: FilePath): Counts {
    let counts = this.counts.get(root);
    if (!counts) {
      const log = isInRepository(root) ? spawnSync("git", argumentsFor(root), spawnOptions()) : undefined;
      this.counts.set(root, (counts = countsOf(log?.status === 0 ? log.stdout : "", root)));
    }
    return counts;
  }
}

function argumentsFor(root: FilePath): string[] {
  return ["-C", root, ...RUN_NOTHING, ...LOG, ...RECENT_NAMES];
}

function spawnOptions(): ExecFileOptions & { encoding: "utf8" } {
  return {
    // Windows looks for a program in the current folder first, and the workspace might hold a git.exe.
    cwd: path.dirname(process.execPath),
    env: { ...process.env, ...OFFLINE },
    encoding: "utf8",
    timeout: 3000,
    maxBuffer: 64 * 1024 * 1024,
    windowsHide: true,
  };
}

function countsOf(names: string, root: FilePath): Counts {
  const counts = new Map<FilePath, number>();
  for (const name of names.split("\0").filter(Boolean)) {
    const file = childOf(root, name);
    counts.set(file, (counts.get(file) ?? 0) + 1);
  }
  return counts;
}
