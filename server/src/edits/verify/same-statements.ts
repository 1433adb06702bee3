import { Refusal } from "../../analysis/refusal";
import { lineEndAt } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import type { Span } from "../../syntax/place";
import { isLoneSemicolon } from "../../syntax/semicolons";
import { decoratorsOf } from "../../syntax/tree";
import { basename } from "../../workspace/paths";
import type { TextEdit } from "../change";
import type { Draft } from "../text/draft";
import { statementsAndMembersIn } from "../text/statement-ends";

/** Refuses unless each statement and member that the edits do not touch is parsed as it was before. It needs no types. */
export function checkSameStatements(old: ts.SourceFile, draft: Draft): void {
  const now = new Map(statementsAndMembersIn(draft.source).map((it) => [`${it.kind} ${contentOf(it).end}`, it]));
  for (const node of statementsAndMembersIn(old).filter((it) => !isLoneSemicolon(it))) {
    const span = contentOf(node);
    if (span.start === span.end || draft.edits.some((edit) => touches(edit, span) || addsElseTo(node, edit))) continue;
    const found = now.get(`${node.kind} ${draft.offsetOf(span.end - 1) + 1}`);
    const start = draft.offsetOf(span.start);
    // Nested statements of one kind can end together, and new decorators may stand on lines of their own.
    const isSame = (it: ts.Node): boolean =>
      it.kind === node.kind && (it.getStart() === start || decoratorsOf(it).length > 0) && it.end === found?.end;
    if (ts.findAncestor(found, isSame)) continue;
    const reason = `After the edit, the statement or member at ${whereIs(node)} would be read as one with the code beside it`;
    throw new Refusal(`${reason}. Put semicolons around it and try again`, node, "verification");
  }
  if (cutOffReturnsIn(draft.source) > cutOffReturnsIn(old)) {
    const reason = `A \`return\` in ${basename(old.fileName)} would be cut off from its value by a line break`;
    const [{ start } = { start: 0 }] = draft.edits;
    const place = { file: old.fileName, start, end: start };
    throw new Refusal(`${reason}. Move the comment in front of that value and try again`, place, "verification");
  }
}

/** Without the semicolon at its end, which may come and go. */
function contentOf(node: ts.Node): Span {
  const start = node.getStart();
  const last = node.getSourceFile().text[node.end - 1] === ";" ? node.getLastToken() : undefined;
  return { start, end: last?.kind === ts.SyntaxKind.SemicolonToken ? Math.max(last.pos, start) : node.end };
}

/** Text that is put right before or after a statement, on its line, is meant to become part of it. */
function touches({ start, end, text }: TextEdit, span: Span): boolean {
  if (start < span.end && end > span.start) return true;
  return (end === span.start && /[^\s;][ \t]*$/.test(text)) || (start === span.end && /^[ \t]*[^\s;]/.test(text));
}

/** Counts each `return` that a line break ends, with an expression after it that can never run. */
function cutOffReturnsIn(source: ts.SourceFile): number {
  return statementsAndMembersIn(source).filter((node) => {
    if (!ts.isReturnStatement(node) || node.getText() !== "return" || !ts.isBlock(node.parent)) return false;
    const next = node.parent.statements[node.parent.statements.indexOf(node) + 1];
    return next !== undefined && (ts.isExpressionStatement(next) || ts.isBlock(next));
  }).length;
}

/** The one way in which text after a statement is meant to continue it. */
function addsElseTo(node: ts.Node, { start, text }: TextEdit): boolean {
  const isAtEnd = start >= node.end && start <= lineEndAt(node.getSourceFile().text, node.end);
  return ts.isIfStatement(node) && isAtEnd && /^\s*else\b/.test(text);
}
