import type { FilePath, Finding, MemberGroup, Offered, Severity } from "../engine";
import type { Location, Session } from "./session";

export interface ReportedFinding extends Location, Offered {
  readonly rule: string;
  readonly severity: Severity;
  readonly basis: Finding["basis"];
  readonly cause: string;
  readonly message: string;
  readonly advice: string;
  readonly related: readonly (Location & { readonly message: string })[];
  readonly principle: Finding["principle"];
  readonly subject: string;
  readonly groups: readonly MemberGroup[];
  /** From `compare` only: the package, client code that compiles with its old version, and the error with its new one. */
  readonly package?: string;
  readonly witness?: string;
  readonly witnessError?: string;
}

/** What `check` found. It is the JSON output as it stands, and every other format is made from it. */
export interface Report {
  readonly findings: readonly ReportedFinding[];
  readonly skipped: readonly { readonly file: string; readonly reason: string }[];
  readonly problems: readonly { readonly file: string | undefined; readonly message: string }[];
  readonly summary: {
    readonly files: number;
    /** Hints that were left out because `--hints` was not given. */
    readonly hiddenHints: number;
    /** Patterns that are hints because their code is not new, whether or not they are shown. */
    readonly olderPatterns: number;
    readonly baselined: number;
  };
}

export function buildReport(
  session: Session,
  findings: readonly Finding[],
  summary: Report["summary"],
  isAskedFor: (file: FilePath) => boolean,
): Report {
  const reported = findings.map((finding) => reportFinding(session, finding));
  const { skipped, problems } = session.engine.status();
  return {
    findings: reported,
    skipped: skipped.filter((it) => isAskedFor(it.file)).map((it) => ({ ...it, file: session.nameOf(it.file) })),
    problems: problems.map(({ file, message }) => ({ file: file && session.nameOf(file), message })),
    summary,
  };
}

function reportFinding(session: Session, finding: Finding): ReportedFinding {
  const { rule, severity, basis, cause, message, principle, subject, groups } = finding;
  return {
    rule,
    severity,
    basis,
    cause,
    ...session.locate(finding),
    message,
    advice: finding.advice,
    related: finding.related.map((related) => ({ ...session.locate(related), message: related.message })),
    ...session.engine.refactoringsFor(finding),
    principle,
    subject,
    groups,
  };
}
