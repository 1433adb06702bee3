import { counted, type Severity, toFilePath } from "../../engine";
import type { Report, ReportedFinding } from "../report";
import { formatLocation, type Session } from "../session";
import { type Paint, printable, shellWord, type Style } from "../terminal";
import { codeFrame } from "./code-frame";

const COLOURS: Readonly<Record<Severity, Style>> = { error: "red", warning: "yellow", info: "blue", hint: "dim" };
const MAX_RELATED = 8;

export function formatText(report: Report, session: Session, paint: Paint): string {
  const findings = report.findings.map((finding) => findingLines(finding, session, paint).join("\n"));
  const skipped = report.skipped.map(({ file, reason }) => printable(`Skipped ${file}: ${reason}`));
  return `${[...findings, [...skipped, summaryOf(report)].join("\n")].join("\n\n")}\n`;
}

function findingLines(finding: ReportedFinding, session: Session, paint: Paint): string[] {
  const { severity, rule, message, related } = finding;
  const lines = session.engine.linesOf(toFilePath(finding.file, session.cwd));
  const evidence = related
    .slice(0, MAX_RELATED)
    .map((it) => `  ${paint("cyan", printable(formatLocation(it)))}  ${printable(it.message)}`);
  if (related.length > MAX_RELATED) evidence.push(`  and ${related.length - MAX_RELATED} more`);
  return [
    `${paint("bold", printable(formatLocation(finding)))}  ${paint(COLOURS[severity], severity)}  ${rule}`,
    `  ${printable(message)}`,
    ...codeFrame(lines, finding, COLOURS[severity], paint),
    ...evidence,
    ...finding.refactorings.map((id, rank) => `  ${paint("green", rank ? "or:" : "fix:")} ${fixCommand(id, finding)}`),
  ];
}

export function fixCommand(refactoring: string, finding: ReportedFinding): string {
  const place = printable(formatLocation(finding));
  return `solid-assist refactor ${refactoring} ${shellWord(place.startsWith("-") ? `./${place}` : place)}`;
}

export function summaryOf({ findings, summary }: Report): string {
  const bySeverity = Object.keys(COLOURS).flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    if (count === 0) return [];
    return severity === "info" ? `${count} info` : counted(count, severity);
  });
  const noun = summary.baselined > 0 ? "new finding" : "finding";
  const found = findings.length > 0 ? `${counted(findings.length, noun)} (${bySeverity.join(", ")})` : `No ${noun}s`;
  const sentences = [`${found} in ${counted(summary.files, "file")}.`];
  if (summary.baselined > 0) sentences.push(`The baseline holds ${summary.baselined}.`);
  if (summary.hiddenHints > 0) sentences.push(`Add --hints to see ${counted(summary.hiddenHints, "hint")}.`);
  return sentences.join(" ");
}
