import { counted, fixInTurn, type FixOutcome, type Place } from "../engine";
import { diffOf } from "./formats/diff";
import { EXIT, type Io } from "./io";
import { findingsUnder, pathsFrom, type SelectionOptions, warnOfEmptyPaths, withoutBaselined } from "./selection";
import { formatLocation, Session } from "./session";
import { printable, withProgress } from "./terminal";

export interface FixOptions extends SelectionOptions {
  readonly write?: boolean;
}

export async function fix(given: readonly string[], options: FixOptions, io: Io): Promise<number> {
  const paths = pathsFrom(given, options, io);
  const session = await Session.open(io, paths, options);
  const { engine } = session;
  const unaccepted = withoutBaselined(await findingsUnder(paths, session, options, io), session);
  const fresh = options.since === undefined ? unaccepted : engine.broughtByChange(unaccepted);
  const findings = fresh.filter(({ severity }) => severity !== "hint");
  session.stopOnFatalProblem();
  warnOfEmptyPaths(session, paths, io);

  // The fixes move the lines, and a preview leaves the files as they are now.
  const placeOf = (place: Place): string => formatLocation(session.locate(place));
  const places = new Map(findings.map((finding) => [finding, placeOf(finding)]));
  const { changes, outcomes } = await withProgress(
    io,
    "Fixing",
    (report) => fixInTurn(engine, findings, report),
    "finding",
  );
  session.warnOfProblems(io);

  const diff = diffOf(changes, session, io);
  if (options.write && changes.length > 0) session.write(changes, io);
  io.stdout.write(diff);
  const see = (place: Place): string =>
    changes.some(({ file }) => file === place.file) ? session.nameOf(place.file) : placeOf(place);
  const linesOf = (status: FixOutcome["status"]): string[][] =>
    findings.flatMap((finding) => {
      const outcome = outcomes.get(finding);
      if (outcome?.status !== status) return [];
      const place = options.write && outcome.status === "left" ? placeOf(outcome.now) : places.get(finding);
      return [[`${status}: ${place}  ${finding.rule}`, ...detailsOf(outcome, see).map((line) => `  ${line}`)]];
    });
  const [fixed, left] = [linesOf("fixed"), linesOf("left")];
  const summary = summaryOf(fixed.length, left.length, changes.length, options.write === true);
  io.stderr.write(`${[...fixed.flat(), ...left.flat(), summary].map(printable).join("\n")}\n`);
  return left.length > 0 ? EXIT.found : EXIT.ok;
}

function detailsOf(outcome: FixOutcome, see: (place: Place) => string): string[] {
  if (outcome.status === "left") return [outcome.reason, ...(outcome.place ? [`see ${see(outcome.place)}`] : [])];
  return [outcome.title, ...outcome.notes.map((note) => `note: ${note}`)];
}

function summaryOf(fixed: number, left: number, files: number, isWritten: boolean): string {
  if (fixed + left === 0) return "There is no visible finding to fix.";
  const counts = `${fixed} of ${counted(fixed + left, "finding")} ${isWritten ? "fixed" : "can be fixed"}.`;
  if (files === 0) return counts;
  return `${counts} ${isWritten ? "Wrote" : "Add --write to change"} ${counted(files, "file")}.`;
}
