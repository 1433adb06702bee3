import {
  BREAKING_CHANGE,
  type ComparedVersion,
  compareVersions,
  type FilePath,
  type Place,
  relative,
  toFilePath,
  type VersionComparison,
} from "../engine";
import { formatGitHub } from "./formats/github";
import { asJson } from "./formats/json";
import { formatSarif } from "./formats/sarif";
import { formatText } from "./formats/text";
import { EXIT, type Io } from "./io";
import type { Report, ReportedFinding } from "./report";
import { existingPath, type Location } from "./session";
import { painterFor } from "./terminal";

type Format = (report: Report, cwd: FilePath, io: Io, after: ComparedVersion) => string;

export const COMPARE_FORMATS = {
  text: (report, cwd, io, after) =>
    formatText(report, (name) => after.linesOf(toFilePath(name, cwd)), painterFor(io.stdout, io)),
  json: (report) => asJson(report),
  sarif: formatSarif,
  github: formatGitHub,
} satisfies Record<string, Format>;

export interface CompareOptions {
  readonly format: keyof typeof COMPARE_FORMATS;
}

export function compare(oldName: string, newName: string | undefined, options: CompareOptions, io: Io): number {
  const cwd = existingPath(".", io);
  const comparison = compareVersions(cwd, oldName, newName);
  const format: Format = COMPARE_FORMATS[options.format];
  io.stdout.write(format(reportOf(comparison, cwd), cwd, io, comparison.after));
  return comparison.findings.length > 0 ? EXIT.found : EXIT.ok;
}

function reportOf({ before, after, findings, skipped, entryFiles }: VersionComparison, cwd: FilePath): Report {
  const locate = ({ file, start, end }: Place, version: ComparedVersion): Location => {
    const lines = version.linesOf(file);
    const last = lines.positionAt(end);
    return { file: relative(cwd, file), ...lines.positionAt(start), endLine: last.line, endColumn: last.column };
  };
  const reported = findings.map((finding): ReportedFinding => ({
    rule: BREAKING_CHANGE.id,
    severity: BREAKING_CHANGE.severity,
    basis: finding.witness ? "proven" : "pattern",
    cause: finding.cause,
    ...locate(finding, after),
    message: finding.message,
    advice: BREAKING_CHANGE.advice,
    related: finding.before ? [{ ...locate(finding.before, before), message: `As it was in ${before.label}` }] : [],
    refactorings: [],
    breakingRefactorings: [],
    principle: BREAKING_CHANGE.principle,
    subject: finding.subject,
    groups: [],
    package: finding.packageName,
    witness: finding.witness?.code,
    witnessError: finding.witness?.error,
  }));
  return {
    findings: reported,
    skipped: skipped.map(({ file, reason }) => ({ file: relative(cwd, file), reason })),
    problems: [],
    summary: { files: entryFiles, hiddenHints: 0, olderPatterns: 0, baselined: 0 },
  };
}
