import { existsSync, realpathSync } from "node:fs";
import {
  enclosingDirectoriesOf,
  Engine,
  type FileChange,
  type FilePath,
  folderOf,
  isInside,
  type Place,
  type Problem,
  realPathOf,
  relative,
  toFilePath,
} from "../engine";
import { type Io, UsageError } from "./io";
import { printable, withProgress } from "./terminal";

export interface SessionOptions {
  readonly project?: string;
  readonly cache?: boolean;
  readonly baseline?: string;
  readonly since?: string;
  /** The command reads the files once and edits none, so its findings can be cached for the next run. */
  readonly isOnePass?: boolean;
}

/** A place as the user reads it. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** The engine of one command, with its files indexed. Prints paths relative to the current folder. */
export class Session {
  private readonly warnings = new Set<string>();

  private constructor(
    readonly engine: Engine,
    readonly cwd: FilePath,
  ) {}

  static async open(io: Io, paths: readonly FilePath[], options: SessionOptions): Promise<Session> {
    const cwd = existingPath(".", io);
    const engine = Engine.open({
      folders: foldersFor(paths, cwd),
      project: options.project === undefined ? undefined : existingPath(options.project, io),
      baseline: options.baseline === undefined ? undefined : toFilePath(options.baseline, cwd),
      since: options.since,
      useCache: options.cache,
      isOnePass: options.isOnePass,
      isTrusted: true,
    });
    const session = new Session(engine, cwd);
    session.warnOfProblems(io, engine.workspace.recoveries());
    session.stopOnFatalProblem();
    await withProgress(io, "Reading", (onProgress) => engine.index({ onProgress }));
    return session;
  }

  nameOf(file: FilePath): string {
    return relative(this.cwd, file) || ".";
  }

  /** The inverse of `nameOf`. */
  fileNamed(name: string): FilePath {
    return toFilePath(name, this.cwd);
  }

  locate({ file, start, end }: Place): Location {
    const last = this.engine.linesOf(file).positionAt(end);
    const first = this.engine.linesOf(file).positionAt(start);
    return { file: this.nameOf(file), ...first, endLine: last.line, endColumn: last.column };
  }

  describe({ file, span, message }: Omit<Problem, "isFatal">): string {
    if (file === undefined) return printable(message);
    return printable(`${span ? formatLocation(this.locate({ file, ...span })) : this.nameOf(file)}: ${message}`);
  }

  /** Writes every file or none. */
  write(changes: readonly FileChange[], io: Io): void {
    this.engine.workspace.write(changes);
    io.onFilesWritten?.();
  }

  /** Configs and baselines are read on demand, so commands call this again after their work. */
  stopOnFatalProblem(): void {
    const fatal = this.engine.status().problems.filter((problem) => problem.isFatal);
    if (fatal.length > 0) throw new UsageError(fatal.map((problem) => this.describe(problem)).join("\n"));
  }

  /** Each warning is printed once. */
  warnOfProblems(io: Io, problems = this.engine.status().problems): void {
    for (const warning of problems.map((problem) => this.describe(problem))) {
      if (!this.warnings.has(warning)) io.stderr.write(`warning: ${warning}\n`);
      this.warnings.add(warning);
    }
  }
}

export function existingPath(given: string, io: Io): FilePath {
  const path = toFilePath(given, toFilePath(io.cwd));
  if (isOutsideBoundary(path, io)) throw new UsageError(`${printable(given)} is outside the workspace.`);
  if (!existsSync(path)) throw new UsageError(`${printable(given)} does not exist.`);
  return toFilePath(realpathSync.native(path));
}

/** Links are resolved, since one inside the boundary may lead out of it. */
export function isOutsideBoundary(path: FilePath, { boundary }: Io): boolean {
  return boundary !== undefined && !isInside(realPathOf(toFilePath(boundary)), realPathOf(path));
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/** The folder of each path, plus the current folder if one of them lies below it in the same repository. */
function foldersFor(paths: readonly FilePath[], cwd: FilePath): FilePath[] {
  const folders = [...new Set(paths.map(folderOf))];
  return folders.some((folder) => enclosingDirectoriesOf(folder).includes(cwd)) ? [cwd, ...folders] : folders;
}
