import type { Report, Rule, RuleContext } from "../rules/rule";
import { causeNamed } from "../rules/wording";
import type { Guard } from "./failure";
import type { Finding, RuleDescription } from "./finding";
import { refactoringNamed } from "./plan-request";

export interface RuleRun {
  readonly findings: readonly Finding[];
  /** The ids of the rules that were on and did not throw. */
  readonly completed: ReadonlySet<string>;
}

export function runRules(rules: readonly Rule[], context: RuleContext, guard: Guard): RuleRun {
  const { file, config } = context;
  const findings: Finding[] = [];
  const completed = new Set<string>();
  for (const rule of rules) {
    if (config.rules[rule.id] === "off") continue;
    const reports = guard(file, `The rule ${rule.id}`, () => rule.check(context).map(withPlainPlaces));
    if (!reports) continue;
    completed.add(rule.id);
    findings.push(...toFindings(rule, reports, context));
  }
  return { findings, completed };
}

/** Rules spread a place into each related item, which gives every item a hidden class that is larger than itself. */
function withPlainPlaces(report: Report): Report {
  const related = report.related.map(({ file, start, end, message }) => ({ file, start, end, message }));
  return { ...report, related };
}

export function toFindings(
  rule: RuleDescription,
  reports: readonly Report[],
  { file, model, config }: RuleContext,
): Finding[] {
  const severity = config.rules[rule.id] ?? rule.severity;
  if (severity === "off") return [];
  // A comment that silences nothing needs no proof, so `unused-ignore` stays a hint.
  const isRaisedByProof = rule.severity === "hint" && !config.rules[rule.id] && rule.principle !== "upkeep";
  return reports.map((report) => ({
    rule: rule.id,
    principle: rule.principle,
    severity: report.isWeak ? "hint" : report.basis === "proven" && isRaisedByProof ? "info" : severity,
    basis: report.basis,
    cause: report.cause ?? causeNamed(`${rule.id} of ${report.subject}`, file, model),
    patternAt: report.patternAt,
    ifAdded: report.ifAdded,
    addedBeside: report.addedBeside,
    file,
    start: report.span.start,
    end: report.span.end,
    message: report.message,
    advice: report.advice ?? rule.advice,
    related: report.related,
    fixes: report.fixes.filter((fix) => refactoringNamed(fix.refactoring)),
    subject: report.subject,
    groups: report.groups ?? [],
    missingCases: report.missingCases,
  }));
}
