import { capitalised, type Severity } from "../../engine";
import type { Report, ReportedFinding } from "../report";
import { formatLocation } from "../session";
import { printable } from "../terminal";
import { fixesWithLabels, summaryOf } from "./wording";

const COMMANDS: Readonly<Record<Severity, string>> = {
  error: "error",
  warning: "warning",
  info: "notice",
  hint: "notice",
};

/** Workflow commands, which GitHub Actions turns into annotations on the changed lines. */
export function formatGitHub(report: Report): string {
  const skipped = report.skipped.map(({ file, reason }) => command("warning", { file, title: "Skipped" }, [reason]));
  return `${[...report.findings.map(annotation), ...skipped, summaryOf(report)].join("\n")}\n`;
}

function annotation(finding: ReportedFinding): string {
  const { file, line, endLine, column, endColumn, rule } = finding;
  // GitHub takes columns only for an annotation on one line.
  const columns: Record<string, number> = line === endLine ? { col: column, endColumn } : {};
  return command(COMMANDS[finding.severity], { file, line, endLine, ...columns, title: rule }, [
    finding.message,
    ...finding.related.map((related) => `${formatLocation(related)}: ${related.message}`),
    ...fixesWithLabels(finding)
      .slice(0, 1)
      .map((fix) => `${capitalised(fix.label)}: ${fix.command}`),
  ]);
}

function command(name: string, properties: Record<string, string | number>, lines: readonly string[]): string {
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  return `::${name} ${list.join(",")}::${escape(lines.join("\n"), /[%\r\n]/g)}`;
}

function escape(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
