// The sentences that several formats share.
import { BREAKING, byCause, counted, type Severity, WORST_FIRST } from "../../engine";
import type { Report, ReportedFinding } from "../report";
import { formatLocation } from "../session";
import { shellWord } from "../shell";
import { printable } from "../terminal";

export function fixCommand(refactoring: string, finding: ReportedFinding): string {
  const place = printable(formatLocation(finding));
  return `solid-assist refactor ${refactoring} ${shellWord(place.startsWith("-") ? `./${place}` : place)}`;
}

/** The commands that fix a finding, best first, each with the label that is printed before it. */
export function fixesWithLabels(finding: ReportedFinding): { label: string; command: string }[] {
  const fixes = [
    ...finding.refactorings.map((id) => ({ note: "", command: fixCommand(id, finding) })),
    ...finding.breakingRefactorings
      .slice(0, 1)
      .map((id) => ({ note: ` (${BREAKING})`, command: `${fixCommand(id, finding)} --force` })),
  ];
  return fixes.map(({ note, command }, rank) => ({ label: (rank > 0 ? "or" : "fix") + note, command }));
}

/** The client code that a breaking change breaks, with what the compiler says of it. */
export function witnessLines({ witness, witnessError }: ReportedFinding): string[] {
  if (witness === undefined) return [];
  const code = witness.trimEnd().split("\n");
  return ["This client code no longer compiles:", ...code.map((line) => `  ${line}`), `  // ${witnessError}`];
}

export function countOfSeverity(count: number, severity: Severity): string {
  return severity === "info" ? `${count} info` : counted(count, severity);
}

export function summaryOf({ findings, summary }: Report): string {
  const bySeverity = WORST_FIRST.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : countOfSeverity(count, severity);
  });
  const noun = summary.baselined > 0 ? "new finding" : "finding";
  const found = findings.length > 0 ? `${counted(findings.length, noun)} (${bySeverity.join(", ")})` : `No ${noun}s`;
  const causes = byCause(findings).length;
  const ofCauses = causes < findings.length ? ` with ${counted(causes, "cause")}` : "";
  const sentences = [`${found}${ofCauses} in ${counted(summary.files, "file")}.`];
  if (summary.baselined > 0) sentences.push(`The baseline holds ${summary.baselined}.`);
  if (summary.olderPatterns > 0) sentences.push(`Older code holds ${counted(summary.olderPatterns, "pattern")}.`);
  if (summary.hiddenHints > 0) {
    const including = summary.olderPatterns > 0 ? ", which include them" : "";
    sentences.push(`Add --hints to see ${counted(summary.hiddenHints, "hint")}${including}.`);
  }
  return sentences.join(" ");
}
