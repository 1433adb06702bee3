import type { FilePath } from "../syntax/place";
import { realPathOf, statsOf } from "../workspace/files/directories";
import { readFromDisk } from "../workspace/files/reading";
import { replaceFile } from "../workspace/files/replacing";
import { dirname, toFilePath } from "../workspace/paths";
import { Baseline, type BaselineEntry, entryFor, formatBaseline, parseBaseline } from "./baseline";
import type { Problem } from "./failure";
import type { Finding } from "./finding";

const MISSING = "The baseline does not exist. Run `check` with `--update-baseline` to record it.";
/** Room for half a million entries. */
const MAX_BYTES = 64 * 1024 * 1024;

export class BaselineError extends Error {
  constructor(
    readonly file: FilePath,
    message: string,
  ) {
    super(message);
  }
}

interface BaselineUpdate {
  readonly findings: readonly Finding[];
  /** Whether this run looked for such findings in the file. If not, their entries are kept, unless the file is gone. */
  readonly wasChecked: (file: FilePath, isHint: boolean) => boolean;
}

interface Loaded {
  readonly stamp: string;
  readonly result: Baseline | BaselineError;
  /** One source file that uses this baseline. Its config shows later whether the baseline is still in use. */
  readonly usedBy: FilePath;
}

/** Reads each baseline once, and again when its file changes. */
export class BaselineFiles {
  private readonly loaded = new Map<FilePath, Loaded>();

  constructor(private readonly pathFor: (file: FilePath) => FilePath | undefined) {}

  /**
   * Returns the findings that are not in the baseline. An unusable baseline silences nothing, and is listed by
   * `problems`.
   */
  newAmong(file: FilePath, findings: readonly Finding[]): readonly Finding[] {
    const path = this.pathFor(file);
    const baseline = path === undefined ? undefined : this.load(path, file);
    return baseline instanceof Baseline ? baseline.newAmong(findings) : findings;
  }

  /** Rewrites each baseline that applies to one of the files, and tells how many of the findings went into it. */
  update(files: readonly FilePath[], { findings, wasChecked }: BaselineUpdate): Map<FilePath, number> {
    const counts = new Map<FilePath, number>();
    for (const path of new Set(files.flatMap((file) => this.pathFor(file) ?? []))) {
      const own = findings.filter((finding) => this.pathFor(finding.file) === path);
      updateBaseline(path, { findings: own, wasChecked });
      counts.set(path, own.length);
    }
    return counts;
  }

  problems(): Problem[] {
    return [...this.loaded].flatMap(([path, { usedBy }]) => {
      const result = this.pathFor(usedBy) === path && this.load(path, usedBy);
      return result instanceof BaselineError ? { file: path, message: result.message, isFatal: true } : [];
    });
  }

  private load(path: FilePath, usedBy: FilePath): Baseline | BaselineError {
    const stats = statsOf(path);
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
    const known = this.loaded.get(path);
    if (known?.stamp === stamp) return known.result;
    const result = stats ? readBaseline(path) : new BaselineError(path, MISSING);
    this.loaded.set(path, { stamp, result, usedBy });
    return result;
  }
}

/** Throws a `BaselineError`, and leaves the file as it is, if what is there is not a sound baseline. */
function updateBaseline(path: FilePath, { findings, wasChecked }: BaselineUpdate): void {
  const old = statsOf(path) ? readBaseline(path) : new Baseline(path, []);
  if (old instanceof BaselineError) throw old;
  const stays = (entry: BaselineEntry): boolean => {
    const file = toFilePath(entry.file, dirname(path));
    return !wasChecked(file, entry.hint === true) && statsOf(file) !== undefined;
  };
  const text = formatBaseline([...old.entries.filter(stays), ...findings.map((it) => entryFor(it, path))]);
  replaceFile(realPathOf(path), Buffer.from(text));
}

function readBaseline(path: FilePath): Baseline | BaselineError {
  const content = readFromDisk(path, MAX_BYTES) ?? { reason: "not a file" };
  const parsed = "text" in content ? parseBaseline(content.text) : { fault: `it is ${content.reason}` };
  if ("entries" in parsed) return new Baseline(path, parsed.entries);
  const advice = "text" in content ? " Mend it, or delete it and record it again." : "";
  return new BaselineError(path, `This is not a usable baseline: ${parsed.fault}.${advice}`);
}
