import { RULES } from "../rules/all";
import { encloses, type FilePath } from "../syntax/place";
import type { WorkspaceView } from "../workspace/view";
import type { EditAction, OfferScope } from "./actions";
import { compareFindings, type Finding, UNUSED_IGNORE } from "./finding";
import { type Directive, findDirectives, IGNORE_KEYWORD } from "./ignore/directives";
import { silenceEdit } from "./ignore/silence";
import { removalEdit, silences, unusedIgnores } from "./ignore/unused";
import { LineMap } from "./line-map";
import { runRules, toFindings } from "./run-rules";

/** What the rules and the solid-ignore comments say of one file, at one revision. */
export interface FileReview {
  readonly findings: readonly Finding[];
  readonly silenced: readonly Finding[];
  readonly directives: readonly Directive[];
}

export const EMPTY_REVIEW: FileReview = { findings: [], silenced: [], directives: [] };

export function reviewFile(file: FilePath, { workspace, model, guard }: OfferScope, rules = RULES): FileReview {
  if (workspace.roleOf(file) !== "source") return EMPTY_REVIEW;
  const config = workspace.configOf(file);
  const run = runRules(rules, { file, model, config }, guard);
  const directives = guard(file, `Reading ${IGNORE_KEYWORD} comments`, () => directivesIn(file, workspace)) ?? [];
  const unused = directives.flatMap((directive) => unusedIgnores(directive, run));
  const all = [...run.findings, ...toFindings(UNUSED_IGNORE, unused, { file, model, config })].sort(compareFindings);
  const silenced = all.filter((finding) => directives.some((directive) => silences(directive, finding)));
  return { findings: all.filter((finding) => !silenced.includes(finding)), silenced, directives };
}

/** Silences the finding with a comment or, if it is about an unused comment, removes that. */
export function commentEditOf(finding: Finding, review: FileReview, workspace: WorkspaceView): EditAction | undefined {
  const { file, rule } = finding;
  const source = workspace.syntaxOf(file);
  if (!source) return undefined;
  const lines = new LineMap(source.text);
  if (rule !== UNUSED_IGNORE.id) {
    const edits = [silenceEdit(finding, source, lines)];
    return { kind: "silence", title: `Ignore ${rule} here`, finding, file, edits };
  }
  const directive = review.directives.find((it) => encloses(it, finding));
  if (!directive) return undefined;
  const title = directive.rules.length > 1 ? `Remove ${finding.subject} from the comment` : "Remove the comment";
  return { kind: "remove-ignore", title, finding, file, edits: [removalEdit(directive, finding, lines)] };
}

/** Facts may come from the cache, and then only a file that has the keyword is worth parsing. */
function directivesIn(file: FilePath, workspace: Pick<WorkspaceView, "textOf" | "syntaxOf">): Directive[] {
  const source = workspace.textOf(file)?.includes(IGNORE_KEYWORD) ? workspace.syntaxOf(file) : undefined;
  return source ? findDirectives(source, new LineMap(source.text)) : [];
}
