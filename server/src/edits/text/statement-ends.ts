// Adds the semicolons that keep statements and members apart, so that no refactoring has to think of its neighbours.
import { indentationAt, lineEndAt, startsLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath, Span } from "../../syntax/place";
import {
  type Continuation,
  continuationsIn,
  CONTINUES_EXPRESSION,
  isLeadingSemicolon,
  isMember,
  isStatementOrMember,
  leadingSemicolonOf,
  tokenStartAt,
  visibleEndOf,
} from "../../syntax/semicolons";
import { findAll, nodeAt } from "../../syntax/tree";
import type { TextEdit } from "../change";
import { Draft } from "./draft";
import type { Style } from "./style";
import { indent } from "./text";

/** The edits of a file, with a semicolon wherever a statement or member would run into the next. A new file has no `old`. */
export function withStatementsApart(
  file: FilePath,
  old: ts.SourceFile | undefined,
  edits: readonly TextEdit[],
  style: Style,
): Draft {
  const oldStarts = new Set(old ? statementsAndMembersIn(old).map((it) => it.getStart()) : []);
  let draft = new Draft(file, old?.text ?? "", old ? withoutStaleSemicolons(old, edits) : edits);
  // A semicolon changes how the rest is parsed, so each one is followed by a fresh look.
  for (let done = -1; ;) {
    const line = continuationsIn(draft.source).find(
      (it) => it.start > done && startsNewStatement(draft, it, oldStarts),
    );
    if (!line) break;
    const leads = style.semicolon === "" && !isMember(line.item) && startsLine(draft.source.text, line.start);
    draft = draft.with(leads ? line.start : line.previousEnd, ";");
    done = line.start + 1;
  }
  // Where semicolons are left out, formatters put one before every such statement, whatever stands above it.
  const unguarded = style.semicolon === "" ? statementsAndMembersIn(draft.source).filter(lacksLeadingSemicolon) : [];
  const starts = unguarded.map((it) => it.getStart()).filter((it) => draft.originOf(it).depth !== undefined);
  return starts.reduceRight((result, start) => result.with(start, ";"), draft);
}

export function statementsAndMembersIn(root: ts.Node): ts.Node[] {
  return findAll(root, (node): node is ts.Node => !ts.isSourceFile(node) && isStatementOrMember(node));
}

/** Whether a line that is parsed as a continuation was meant to start a statement or member. */
function startsNewStatement(draft: Draft, line: Continuation, oldStarts: ReadonlySet<number>): boolean {
  const { old, depth } = draft.originOf(line.start);
  if (depth === undefined || (depth === 0 && oldStarts.has(old))) return oldStarts.has(old);
  // New text indents what continues a statement, and `keptApartInCopy` makes that hold for copied text too.
  if (!isFlush(draft.source.text, line.start, line.item.getStart())) return false;
  // A copied line that starts with an operator may be unindented and still continue its statement. It starts a member
  // only if a semicolon before it removes a syntax error.
  return !line.isOperator || syntaxErrorCount(draft.with(line.previousEnd, ";")) < syntaxErrorCount(draft);
}

function isFlush(text: string, line: number, firstLine: number): boolean {
  return indentationAt(text, line).length <= indentationAt(text, firstLine).length;
}

function syntaxErrorCount({ source }: Draft): number {
  return "parseDiagnostics" in source && Array.isArray(source.parseDiagnostics) ? source.parseDiagnostics.length : 0;
}

function lacksLeadingSemicolon(node: ts.Node): boolean {
  // Under an `if` or a loop without braces, a semicolon would become the whole body.
  if (!ts.isExpressionStatement(node) || !("statements" in node.parent)) return false;
  return CONTINUES_EXPRESSION.test(node.getText()) && startsLine(node.getSourceFile().text, node.getStart());
}

/** A leading semicolon goes when the bracket that it was there for does. It comes back if the new text needs one. */
function withoutStaleSemicolons({ text }: ts.SourceFile, edits: readonly TextEdit[]): TextEdit[] {
  return edits.map((edit, index) => {
    const isFree = (edits[index - 1]?.end ?? 0) < edit.start;
    const isStale = isFree && isLeadingSemicolon(text, edit.start - 1) && /^[\w$]/.test(edit.text);
    return isStale ? { ...edit, start: edit.start - 1 } : edit;
  });
}

/** Text that replaces a span, made to fit the code on the same line: the `return` before it, or the statement after. */
export function fittedToLine(source: ts.SourceFile, span: Span, text: string, style: Style): string {
  if (span.start === span.end || text.trim() === "") return text;
  if (text.slice(0, tokenStartAt(text, 0)).includes("\n") && isOperandOfKeyword(source, span)) {
    return `(\n${indent(text.trim(), style.indent)}\n)`;
  }
  const next = tokenStartAt(source.text, span.end);
  const rest = source.text.slice(next, Math.max(next, lineEndAt(source.text, span.end)));
  const couldEnd = /[;}]/.test(source.text[span.end - 1] ?? "");
  if (!couldEnd || !/^[^;,}]/.test(rest) || /[;,]\s*$/.test(text)) return text;
  if (text.endsWith("}") && /^(?:else|while|catch|finally)\b/.test(rest)) return text;
  const isReplaced = (node: ts.Node): boolean =>
    isStatementOrMember(node) && !ts.isBlock(node) && node.end === span.end && node.getStart() >= span.start;
  return ts.findAncestor(nodeAt(source, span.end - 1), isReplaced) ? `${text};` : text;
}

/** A line break after `return`, `throw` or `yield` ends the statement. */
function isOperandOfKeyword(source: ts.SourceFile, { start, end }: Span): boolean {
  const isOperand = (node: ts.Node): boolean =>
    node.end === end &&
    node.getStart() === start &&
    (ts.isReturnStatement(node.parent) || ts.isThrowStatement(node.parent) || ts.isYieldExpression(node.parent));
  return ts.findAncestor(nodeAt(source, start), (it) => !ts.isSourceFile(it) && isOperand(it)) !== undefined;
}

/**
 * Insertions, at offsets of the source, that make a copy of the nodes show where its statements start: a semicolon before
 * a statement that starts with an operator, and indentation before a line that only looks like a new statement.
 */
export function keptApartInCopy(nodes: readonly ts.Node[], style: Style): TextEdit[] {
  const [first] = nodes;
  if (!first) return [];
  const { text } = first.getSourceFile();
  const insertion = (start: number, added: string): TextEdit => ({ start, end: start, text: added });
  const indented = nodes
    .flatMap(continuationsIn)
    .filter((it) => !it.isOperator && isFlush(text, it.start, Math.max(it.item.getStart(), first.getStart())))
    .map((it) => insertion(it.start, indentationAt(text, it.item.getStart()) + style.indent));
  const guarded = nodes
    .flatMap(statementsAndMembersIn)
    .filter((it) => lacksLeadingSemicolon(it) && /^[-+/<]/.test(it.getText()) && !leadingSemicolonOf(it))
    .filter((it) => style.semicolon === "" || text[visibleEndOf(it) - 1] !== ";")
    .map((it) => insertion(it.getStart(), ";"));
  return [...indented, ...guarded];
}
