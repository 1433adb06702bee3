// Which findings a command is about: those of the given paths and rules, and with --since those that the change brings.
import { enclosingDirectoriesOf, type FilePath, type Finding, folderOf, isInside } from "../engine";
import type { Io } from "./io";
import { existingPath, type Session, type SessionOptions } from "./session";
import { withProgress } from "./terminal";

export interface SelectionOptions extends SessionOptions {
  readonly rule?: readonly string[];
}

export interface FileFindings {
  readonly file: FilePath;
  /** Those of the chosen rules, with the ones that the baseline holds. */
  readonly findings: readonly Finding[];
}

/** Without any, the current folder, or the folder of a `--project` that is unrelated to it. */
export function pathsFrom(given: readonly string[], { project }: SessionOptions, io: Io): FilePath[] {
  if (given.length > 0) return given.map((path) => existingPath(path, io));
  const cwd = existingPath(".", io);
  const folder = project === undefined ? cwd : folderOf(existingPath(project, io));
  return [isInside(folder, cwd) || enclosingDirectoriesOf(folder).includes(cwd) ? cwd : folder];
}

export function findingsUnder(
  paths: readonly FilePath[],
  { engine }: Session,
  { rule }: SelectionOptions,
  io: Io,
): Promise<FileFindings[]> {
  const { workspace } = engine;
  const files = workspace
    .files()
    .filter((file) => paths.some((path) => isInside(path, file)) && workspace.roleOf(file) !== "ignored");
  return withProgress(io, "Checking", (report) =>
    Array.from(engine.findingsOfEach(files), ({ file, findings }, done) => {
      report({ done, total: files.length });
      return { file, findings: findings.filter((it) => rule?.includes(it.rule) ?? true) };
    }),
  );
}

export function withoutBaselined(files: readonly FileFindings[], { engine }: Session): Finding[] {
  return files.flatMap(({ file, findings }) => engine.withoutBaselined(file, findings));
}

/** Warns of a path with no analysed files, which would otherwise seem to have passed the check. */
export function warnOfEmptyPaths(session: Session, paths: readonly FilePath[], io: Io): void {
  const known = [...session.engine.workspace.files(), ...session.engine.status().skipped.map((it) => it.file)];
  for (const file of paths.filter((path) => !known.some((it) => isInside(path, it)))) {
    const message = "No TypeScript or JavaScript file of the project is here, so nothing was checked.";
    io.stderr.write(`warning: ${session.describe({ file, message })}\n`);
  }
}
