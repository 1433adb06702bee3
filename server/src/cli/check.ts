import { counted, type FilePath, type Finding, isInside, type Severity } from "../engine";
import { formatGitHub } from "./formats/github";
import { asJson } from "./formats/json";
import { formatSarif } from "./formats/sarif";
import { formatText } from "./formats/text";
import { EXIT, type Io, UsageError } from "./io";
import { buildReport, type Report } from "./report";
import { findingsUnder, pathsFrom, type SelectionOptions, warnOfEmptyPaths, withoutBaselined } from "./selection";
import { Session } from "./session";
import { painterFor, printable } from "./terminal";

type Format = (report: Report, session: Session, io: Io, checked: readonly FilePath[]) => string | Promise<string>;

export const FORMATS = {
  text: (report, session, io) =>
    formatText(report, (name) => session.engine.linesOf(session.fileNamed(name)), painterFor(io.stdout, io)),
  json: (report) => asJson(report),
  sarif: (report, session, io) => formatSarif(report, session.cwd, io),
  github: (report, session, io) => formatGitHub(report, session.cwd, io),
  // Loaded on demand, so that the other formats do not pay for the layout library.
  html: async (report, session, io, files) => (await import("./formats/html")).formatHtml(report, files, session, io),
} satisfies Record<string, Format>;

/** The severities that fail the run, for each value of `--fail-on`. */
export const FAILING = {
  error: ["error"],
  warning: ["error", "warning"],
  info: ["error", "warning", "info"],
  never: [],
} satisfies Record<string, Severity[]>;

export interface CheckOptions extends SelectionOptions {
  readonly format: keyof typeof FORMATS;
  readonly failOn: keyof typeof FAILING;
  readonly hints?: boolean;
  readonly updateBaseline?: boolean;
}

export async function check(given: readonly string[], options: CheckOptions, io: Io): Promise<number> {
  const paths = pathsFrom(given, options, io);
  const session = await Session.open(io, paths, { ...options, isOnePass: true });
  const { engine } = session;
  const isAskedFor = (file: FilePath): boolean => paths.some((path) => isInside(path, file));
  const isWanted = (finding: Finding): boolean => options.hints === true || finding.severity !== "hint";

  const byFile = await findingsUnder(paths, session, options, io);
  if (options.updateBaseline) recordBaselines(session, paths, options, io);
  const files = byFile.map(({ file }) => file);
  const present = byFile.flatMap(({ findings }) => findings);
  const unaccepted = withoutBaselined(byFile, session);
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
