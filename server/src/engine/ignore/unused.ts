import type { TextEdit } from "../../edits/change";
import type { Report } from "../../rules/rule";
import type { Span } from "../../syntax/place";
import { likeliestOf } from "../../workspace/config/spelling";
import { type Finding, RULE_DESCRIPTIONS } from "../finding";
import type { LineMap } from "../line-map";
import type { RuleRun } from "../run-rules";
import type { Directive, NamedRule } from "./directives";

export function silences({ rules, scope }: Directive, finding: Finding): boolean {
  return scope.start <= finding.start && finding.start < scope.end && rules.some((rule) => rule.id === finding.rule);
}

/** Comments for a rule that is off, or that failed, are not reported, since the rule might have a finding there. */
export function unusedIgnores(directive: Directive, run: RuleRun): Report[] {
  if (directive.rules.length === 0) {
    return [report(directive, "", "This comment names no rule, so it silences nothing.")];
  }
  const silenced = new Set(run.findings.filter((it) => silences(directive, it)).map((it) => it.rule));
  return directive.rules.flatMap((rule) => {
    if (!RULE_DESCRIPTIONS.some((known) => known.id === rule.id)) {
      const meant = likeliestOf(
        rule.id,
        RULE_DESCRIPTIONS.map(({ id }) => id),
      );
      const hint = meant === undefined ? "" : ` Did you mean \`${meant}\`?`;
      return report(rule, rule.id, `There is no rule called \`${rule.id}\`, so this silences nothing.${hint}`);
    }
    if (!run.completed.has(rule.id) || silenced.has(rule.id)) return [];
    return report(rule, rule.id, `\`${rule.id}\` finds nothing here, so this silences nothing.`);
  });
}

function report({ start, end }: Span, subject: string, message: string): Report {
  return { span: { start, end }, subject, message, basis: "proven", related: [], fixes: [] };
}

/** Takes the rule at `span` out of the list or, if it is the only one, removes the comment. */
export function removalEdit(directive: Directive, span: Span, lines: LineMap): TextEdit {
  const { rules } = directive;
  const index = rules.findIndex((rule) => rule.start === span.start);
  const [previous, next]: (NamedRule | undefined)[] = [rules[index - 1], rules[index + 1]];
  if (next) return { start: span.start, end: next.start, text: "" };
  if (previous) return { start: previous.end, end: span.end, text: "" };
  return removalWithSpace(directive, lines);
}

function removalWithSpace(directive: Directive, lines: LineMap): TextEdit {
  const { start, end } = directive.removable;
  const [first, last] = [lines.positionAt(start), lines.positionAt(end)];
  const before = lines.lineText(first.line).slice(0, first.column - 1);
  const after = lines.lineText(last.line).slice(last.column - 1);
  // Inside a longer comment, a star before the directive is that comment's margin.
  const isAlone = (start === directive.start ? /^\s*\*?\s*$/ : /^\s*$/).test(before) && after.trim() === "";
  if (isAlone) return { start: lines.startOf(first.line), end: lines.startOf(last.line + 1), text: "" };
  // Spaces beside JSX braces are text, and are rendered.
  if (lines.text[start] === "{") return { start, end, text: "" };
  if (after.trim() === "") return { start: start - before.length + before.trimEnd().length, end, text: "" };
  const needsSpace = /[^\s([{]$/.test(before) && /^\s*[^\s)\]},;]/.test(after);
  return { start, end: end + after.length - after.trimStart().length, text: needsSpace ? " " : "" };
}
