import { byCause, type Cause, type LineMap, type Severity } from "../../engine";
import type { Report, ReportedFinding } from "../report";
import { formatLocation } from "../session";
import { type Paint, printable, type Style } from "../terminal";
import { codeFrame } from "./code-frame";
import { fixesWithLabels, summaryOf, witnessLines } from "./wording";

const COLOURS: Readonly<Record<Severity, Style>> = { error: "red", warning: "yellow", info: "blue", hint: "dim" };
const MAX_RELATED = 8;

/** The lines of a file, by the name that it has in the report. */
type LinesOf = (name: string) => LineMap;

export function formatText(report: Report, linesOf: LinesOf, paint: Paint): string {
  const findings = byCause(report.findings).map((cause) => causeLines(cause, linesOf, paint).join("\n"));
  const skipped = report.skipped.map(({ file, reason }) => printable(`Skipped ${file}: ${reason}`));
  return `${[...findings, [...skipped, summaryOf(report)].join("\n")].join("\n\n")}\n`;
}

/** The worst finding in full, and a line for each other place, so that one fault reads as one. */
function causeLines([first, ...others]: Cause<ReportedFinding>, linesOf: LinesOf, paint: Paint): string[] {
  const places = others.flatMap((finding) => [
    `    ${headingOf(finding, paint)}`,
    `      ${printable(finding.message)}`,
  ]);
  return [
    ...findingLines(first, linesOf, paint),
    ...(others.length > 0 ? ["  The same cause shows at:", ...places] : []),
  ];
}

function headingOf(finding: ReportedFinding, paint: Paint): string {
  const { severity, rule } = finding;
  return `${paint("bold", printable(formatLocation(finding)))}  ${paint(COLOURS[severity], severity)}  ${rule}`;
}

function findingLines(finding: ReportedFinding, linesOf: LinesOf, paint: Paint): string[] {
  const { severity, message, related } = finding;
  const lines = linesOf(finding.file);
  const evidence = related
    .slice(0, MAX_RELATED)
    .map((it) => `  ${paint("cyan", printable(formatLocation(it)))}  ${printable(it.message)}`);
  if (related.length > MAX_RELATED) evidence.push(`  and ${related.length - MAX_RELATED} more`);
  return [
    headingOf(finding, paint),
    `  ${printable(message)}`,
    ...codeFrame(lines, finding, COLOURS[severity], paint),
    ...evidence,
    ...witnessLines(finding).map((line) => `  ${printable(line)}`),
    ...(finding.refactorings.length === 0 ? [`  ${paint("green", "by hand:")} ${printable(finding.advice)}`] : []),
    ...fixesWithLabels(finding).map(({ label, command }) => `  ${paint("green", `${label}:`)} ${command}`),
  ];
}
