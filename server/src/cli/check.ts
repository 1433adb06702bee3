import {
  counted,
  enclosingDirectoriesOf,
  type FilePath,
  type Finding,
  folderOf,
  isInside,
  type Severity,
} from "../engine";
import { formatGitHub } from "./formats/github";
import { formatSarif } from "./formats/sarif";
import { formatText } from "./formats/text";
import { EXIT, type Io, UsageError } from "./io";
import { buildReport, type Report } from "./report";
import { existingPath, Session, type SessionOptions } from "./session";
import { painterFor, printable, withProgress } from "./terminal";

type Format = (report: Report, session: Session, io: Io, checked: readonly FilePath[]) => string | Promise<string>;

export const FORMATS = {
  text: (report, session, io) => formatText(report, session, painterFor(io.stdout, io)),
  json: (report) => `${JSON.stringify(report, undefined, 2)}\n`,
  sarif: (report, session) => formatSarif(report, session.cwd),
  github: formatGitHub,
  // Loaded on demand, so that the other formats do not pay for the layout library.
  html: async (report, session, _io, files) => (await import("./formats/html")).formatHtml(report, files, session),
} satisfies Record<string, Format>;

/** The severities that fail the run, for each value of `--fail-on`. */
export const FAILING = {
  error: ["error"],
  warning: ["error", "warning"],
  info: ["error", "warning", "info"],
  never: [],
} satisfies Record<string, Severity[]>;

export interface CheckOptions extends SessionOptions {
  readonly format: keyof typeof FORMATS;
  readonly failOn: keyof typeof FAILING;
  readonly hints?: boolean;
  readonly rule?: readonly string[];
  readonly updateBaseline?: boolean;
}

export async function check(given: readonly string[], options: CheckOptions, io: Io): Promise<number> {
  const paths = given.length > 0 ? given.map((path) => existingPath(path, io)) : [defaultPath(options, io)];
  const session = await Session.open(io, paths, { ...options, isOnePass: true });
  const { engine } = session;
  const isAskedFor = (file: FilePath): boolean => paths.some((path) => isInside(path, file));
  const isWanted = (finding: Finding): boolean => options.hints === true || finding.severity !== "hint";
  const files = engine.workspace.files().filter((it) => isAskedFor(it) && engine.workspace.roleOf(it) !== "ignored");

  const reviews = await withProgress(io, "Checking", (report) =>
    files.map((file, done) => {
      report({ done, total: files.length });
      return { file, findings: engine.findingsWithBaselined(file) };
    }),
  );
  if (options.updateBaseline) recordBaselines(session, paths, options, io);
  const isOfChosenRule = (finding: Finding): boolean => options.rule?.includes(finding.rule) ?? true;
  const present = reviews.flatMap(({ findings }) => findings).filter(isOfChosenRule);
  const unaccepted = reviews.flatMap((it) => engine.withoutBaselined(it.file, it.findings)).filter(isOfChosenRule);
  const fresh = options.since === undefined ? unaccepted : engine.broughtByChange(unaccepted);
  session.stopOnFatalProblem();

  const shown = fresh.filter(isWanted);
  const baselined = present.filter(isWanted).length - unaccepted.filter(isWanted).length;
  const olderPatterns = fresh.filter((finding) => finding.isInOlderCode).length;
  const summary = { files: files.length, hiddenHints: fresh.length - shown.length, olderPatterns, baselined };
  engine.finishPass(shown);
  const report = buildReport(session, shown, summary, isAskedFor);
  session.warnOfProblems(io);
  warnOfEmptyPaths(session, paths, io);
  io.stdout.write(await FORMATS[options.format](report, session, io, files));
  const failing: readonly Severity[] = FAILING[options.failOn];
  return shown.some((finding) => failing.includes(finding.severity)) ? EXIT.found : EXIT.ok;
}

/** The path to report on by default: the current folder, or the folder of a `--project` that is unrelated to it. */
function defaultPath({ project }: CheckOptions, io: Io): FilePath {
  const cwd = existingPath(".", io);
  const folder = project === undefined ? cwd : folderOf(existingPath(project, io));
  return isInside(folder, cwd) || enclosingDirectoriesOf(folder).includes(cwd) ? cwd : folder;
}

function recordBaselines(session: Session, paths: readonly FilePath[], options: CheckOptions, io: Io): void {
  session.stopOnFatalProblem();
  const recorded = session.engine.recordBaselines(paths, options.hints === true);
  if (recorded.size === 0) {
    throw new UsageError('--update-baseline needs --baseline FILE, or a "baseline" in solid-assist.json.');
  }
  for (const [file, count] of recorded) {
    io.stderr.write(`Recorded ${counted(count, "finding")} in ${printable(session.nameOf(file))}.\n`);
  }
}

/** Warns of a path with no analysed files, which would otherwise seem to have passed the check. */
function warnOfEmptyPaths(session: Session, paths: readonly FilePath[], io: Io): void {
  const known = [...session.engine.workspace.files(), ...session.engine.status().skipped.map((it) => it.file)];
  for (const file of paths.filter((path) => !known.some((it) => isInside(path, it)))) {
    const message = "No TypeScript or JavaScript file of the project is here, so nothing was checked.";
    io.stderr.write(`warning: ${session.describe({ file, message })}\n`);
  }
}
