// The last step of planning: lays out the code that a plan writes. Lines that the plan does not need stay as they are.
import { lineStartAt } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath, Place, Span } from "../../syntax/place";
import type { CompilingView } from "../../workspace/view";
import type { FileChange, Plan, TextEdit } from "../change";
import { Draft } from "../text/draft";
import { applyEdits, withNewlines } from "../text/text";
import { type Chunk, chunksOf } from "./chunks";
import { composed } from "./compose";
import { type Followed, formatted, formatterFollowedBy } from "./formatter";
import { inferredLayoutOf } from "./inferred";
import { lineBreaksOf, linesToWrap } from "./wrap";

/** What the files of the plan held before it, by which code that only moves is recognised. */
interface OldCode {
  readonly lines: ReadonlySet<string>;
  readonly departures: ReadonlySet<string>;
}

/** Such a comment covers one line, so wrapping that line could move an error out from under it. */
const SUPPRESSES_NEXT_LINE = /@ts-(?:expect-error|ignore)\b/;

/** `origin` is the file in which the refactoring started. New files are formatted if that one was. */
export async function formatPlan(plan: Plan, workspace: CompilingView, origin: FilePath): Promise<Plan> {
  const files: { change: FileChange; sample: string; formatter: Followed | undefined }[] = [];
  for (const change of plan.changes) {
    const sample = change.before ?? workspace.textOf(origin) ?? "";
    files.push({ change, sample, formatter: await formatterFollowedBy(workspace, change.file, sample) });
  }
  const old: OldCode = {
    lines: new Set(files.flatMap(({ sample }) => sample.split("\n").map((line) => line.trim()))),
    departures: new Set(files.flatMap((it) => it.formatter?.departures.map((one) => keyOf(it.sample, one)) ?? [])),
  };
  const changes: FileChange[] = [];
  let { madeUpName } = plan;
  for (const { change, formatter } of files) {
    const layout = formatter ? await formatting(change, formatter, old) : await wrapping(change, workspace, old);
    const newline = /\r?\n/.exec(change.after)?.[0] ?? "\n";
    const edits = layout.map((it) => ({ ...it, text: withNewlines(it.text, newline) }));
    const after = applyEdits(change.after, edits);
    changes.push(edits.length > 0 ? { ...change, after, edits: composed(change.edits, change.after, edits) } : change);
    if (madeUpName?.file === change.file) madeUpName = movedBy(edits, madeUpName);
  }
  return { ...plan, changes, madeUpName };
}

/** Takes all that the formatter would change, except where the text departed from it before the edit too. */
async function formatting(change: FileChange, formatter: Followed, old: OldCode): Promise<TextEdit[]> {
  const { file, before, after } = change;
  const result = await formatted(file, after, formatter);
  if (result === undefined || result === after) return [];
  const departures = before === undefined ? [] : formatter.departures;
  const draft = departures.length > 0 ? new Draft(file, before ?? "", change.edits) : undefined;
  const isOldDeparture = (chunk: Chunk): boolean => {
    if (old.departures.has(keyOf(after, chunk))) return true;
    const span = draft && { start: draft.originOf(chunk.start).old, end: draft.originOf(chunk.end).old };
    return span !== undefined && departures.some((it) => overlap(it, span));
  };
  const differing = (chunksOf(after, result) ?? []).filter((it) => it.gaps.length > 0);
  const taken = differing.filter((it) => !isOldDeparture(it) && !isSuppressed(after, it));
  const edits = taken.flatMap((it) => it.gaps).map(({ start, end, formatted: text }) => ({ start, end, text }));
  return taken.length === differing.length || keepsSyntax(change, edits, result) ? edits : [];
}

async function wrapping(change: FileChange, workspace: CompilingView, old: OldCode): Promise<TextEdit[]> {
  const { file, after } = change;
  const layout = inferredLayoutOf(workspace, file);
  const lines = linesToWrap(change, layout, old.lines);
  const result = lines.length > 0 ? await formatted(file, after, layout) : undefined;
  if (result === undefined) return [];
  const edits = (chunksOf(after, result) ?? []).flatMap((chunk, index, all) => {
    const line = lines.find((it) => overlap(it, chunk));
    const breaks = line && !isSuppressed(after, chunk) ? lineBreaksOf(chunk, all[index + 1]) : [];
    return breaks.filter((it) => line && line.start <= it.start && it.start <= line.end);
  });
  return keepsSyntax(change, edits, result) ? edits : [];
}

/** The same for the same departure, wherever it stands and however far it is indented. */
function keyOf(text: string, { start, end, gaps, indentation }: Chunk): string {
  const inner = gaps.filter((gap) => gap.start > start).map((gap) => gap.formatted);
  const shift = indentation.formatted.length - indentation.own.length;
  return [shift, text.slice(start, end), ...inner].join("\0").replace(/[ \t\r]+/g, "");
}

function isSuppressed(text: string, { start, gaps }: Chunk): boolean {
  const above = start > 0 ? text.slice(lineStartAt(text, start - 1), start) : "";
  return SUPPRESSES_NEXT_LINE.test(above) && gaps.some((gap) => gap.formatted.includes("\n"));
}

/** A part of the formatter's changes could hold one of a pair of parentheses, and not the other. */
function keepsSyntax({ file, after }: FileChange, edits: readonly TextEdit[], whole: string): boolean {
  if (edits.length === 0) return true;
  const shape = shapeOf(file, applyEdits(after, edits));
  return shape === shapeOf(file, after) || shape === shapeOf(file, whole);
}

/** The syntax tree without what a formatter may add or remove. */
function shapeOf(file: FilePath, text: string): string {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const parts: (string | number)[] = [];
  const visit = (node: ts.Node): void => {
    const isSpace = ts.isJsxText(node) || (ts.isJsxExpression(node) && /^\{. .\}$/.test(node.getText(source)));
    if (node.flags & ts.NodeFlags.ThisNodeHasError) parts.push("error");
    if (isSpace || ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node)) return;
    const isParenthesized = ts.isParenthesizedExpression(node) || ts.isParenthesizedTypeNode(node);
    if (!isParenthesized) parts.push(ts.isIdentifier(node) || ts.isStringLiteralLike(node) ? node.text : node.kind);
    ts.forEachChild(node, visit);
    if (!isParenthesized) parts.push(")");
  };
  visit(source);
  return parts.join();
}

function overlap(one: Span, other: Span): boolean {
  return one.start < other.end && other.start < one.end;
}

function movedBy(edits: readonly TextEdit[], { file, start, end }: Place): Place {
  const earlier = edits.filter((it) => it.end <= start);
  const shift = earlier.reduce((sum, it) => sum + it.text.length - (it.end - it.start), 0);
  return { file, start: start + shift, end: end + shift };
}
