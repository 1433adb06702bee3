import { appendFileSync } from "node:fs";
import { byCause, capitalised, type FilePath, type Severity, WORST_FIRST } from "../../engine";
import { markup } from "../../pictures/markup";
import type { Io } from "../io";
import type { Report, ReportedFinding } from "../report";
import { formatLocation, type Location } from "../session";
import { printable } from "../terminal";
import { type Repository, repositoryAround } from "./repository";
import { fixesWithLabels, summaryOf, witnessLines } from "./wording";

const COMMANDS: Readonly<Record<Severity, string>> = {
  error: "error",
  warning: "warning",
  info: "notice",
  hint: "notice",
};

/** GitHub shows this many errors, as many warnings and as many notices of one step, and drops the rest without a word. */
const MAX_ANNOTATIONS_OF_A_KIND = 10;
/** GitHub rejects a whole job summary that is over 1 MiB. */
const MAX_SUMMARY_ROWS = 500;

/** Workflow commands, which GitHub Actions turns into annotations. What it will not show goes into the job summary. */
export function formatGitHub(report: Report, cwd: FilePath, io: Io): string {
  const repository = repositoryAround(cwd, io);
  const findings = worstFirst(report.findings);
  const overflow = [...new Set(Object.values(COMMANDS))].flatMap((kind) =>
    findings.filter(({ severity }) => COMMANDS[severity] === kind).slice(MAX_ANNOTATIONS_OF_A_KIND),
  );
  const summaryFile = io.env.GITHUB_STEP_SUMMARY;
  if (summaryFile && overflow.length > 0) appendFileSync(summaryFile, jobSummary(report, overflow, repository));
  const skipped = report.skipped.map(({ file, reason }) =>
    command("warning", { file: repository.pathOf(file), title: "Skipped" }, [reason]),
  );
  return `${[...findings.map((it) => annotation(it, repository)), ...skipped, summaryOf(report)].join("\n")}\n`;
}

/** Within a severity, each cause has its worst place shown before any has a second. */
function worstFirst(findings: readonly ReportedFinding[]): ReportedFinding[] {
  const causes = byCause(findings);
  const ranked = [...causes.map(([first]) => first), ...causes.flatMap(([, ...others]) => others)];
  return WORST_FIRST.flatMap((severity) => ranked.filter((it) => it.severity === severity));
}

function annotation(finding: ReportedFinding, repository: Repository): string {
  const { line, endLine, column, endColumn, rule } = finding;
  const file = repository.pathOf(finding.file);
  // GitHub takes columns only for an annotation on one line.
  const columns: Record<string, number> = line === endLine ? { col: column, endColumn } : {};
  return command(COMMANDS[finding.severity], { file, line, endLine, ...columns, title: rule }, [
    finding.message,
    ...finding.related.map((related) => `${placeIn(repository, related)}: ${related.message}`),
    ...witnessLines(finding),
    ...fixesWithLabels({ ...finding, file })
      .slice(0, 1)
      .map((fix) => `${capitalised(fix.label)}: ${fix.command}`),
  ]);
}

/** A table in HTML with no blank line, in which GitHub reads nothing of the user's text as Markdown. */
function jobSummary(report: Report, overflow: readonly ReportedFinding[], repository: Repository): string {
  const rows = overflow.slice(0, MAX_SUMMARY_ROWS).map((finding) => {
    const cells = [finding.severity, finding.rule, placeIn(repository, finding), finding.message].map(printable);
    return markup`<tr>${cells.map((text) => markup`<td>${text}</td>`)}</tr>`.source;
  });
  const unlisted = overflow.length - rows.length;
  return [
    "\n### SOLID Assist\n",
    `${summaryOf(report)} GitHub shows ten annotations of a kind, and these findings are beyond them.\n`,
    "<table>\n<tr><th>Severity</th><th>Rule</th><th>Place</th><th>Finding</th></tr>",
    ...rows,
    "</table>\n",
    ...(unlisted > 0 ? [`The log of the step has ${unlisted} more.\n`] : []),
  ].join("\n");
}

function placeIn(repository: Repository, location: Location): string {
  return formatLocation({ ...location, file: repository.pathOf(location.file) });
}

function command(name: string, properties: Record<string, string | number>, lines: readonly string[]): string {
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  return `::${name} ${list.join(",")}::${escape(lines.join("\n"), /[%\r\n]/g)}`;
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
