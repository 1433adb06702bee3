import { ts } from "../../syntax/compiler";
import { type Span, spanOf } from "../../syntax/place";
import { decoratorsOf } from "../../syntax/tree";
import type { LineMap } from "../line-map";
import { commentCovering, type Token, tokenCovering } from "./tokens";

export const IGNORE_KEYWORD = "solid-ignore";

export interface NamedRule extends Span {
  readonly id: string;
}

/** One solid-ignore or solid-ignore-file. Its span runs from that word to the end of the reason. */
export interface Directive extends Span {
  readonly rules: readonly NamedRule[];
  /** Findings that start in here are silenced. */
  readonly scope: Span;
  /**
   * The text to delete with the directive: the whole comment (in JSX, with its braces), unless the comment has other
   * text too.
   */
  readonly removable: Span;
}

/** The keyword opens its comment, or a line of a block comment: prose that mentions it is not a directive. */
const DIRECTIVE =
  /solid-ignore(?<=(?:\/\/|\*|^)[ \t]*solid-ignore)(?<file>-file)?(?![\w-])(?<rules>[ \t]+\w[\w-]*(?:[ \t]*,[ \t]*\w[\w-]*)*)?/gm;
const BEFORE_KEYWORD = /(?:^\/\/+|^\/\*+|[\r\n][ \t]*\*?)[ \t]*$/;

export function findDirectives(source: ts.SourceFile, lines: LineMap): Directive[] {
  const { text } = source;
  return [...text.matchAll(DIRECTIVE)].flatMap((match) => {
    const comment = commentCovering(source, match.index);
    if (!comment || !BEFORE_KEYWORD.test(text.slice(comment.start, match.index))) return [];
    const span = { start: match.index, end: endOfReason(text, match.index, comment) };
    const rest = text.slice(comment.start, span.start) + text.slice(span.end, comment.end);
    const holder = jsxBracesAround(source, comment) ?? comment;
    return {
      ...span,
      rules: namedRules(match),
      scope: match.groups?.file ? { start: 0, end: text.length + 1 } : scopeOf(source, holder, lines),
      removable: /[^\s/*]/.test(rest) ? span : holder,
    };
  });
}

function namedRules(match: RegExpExecArray): NamedRule[] {
  const list = match.groups?.rules ?? "";
  const listStart = match.index + match[0].length - list.length;
  return [...list.matchAll(/[\w-]+/g)].map(({ 0: id, index }) => ({
    id,
    start: listStart + index,
    end: listStart + index + id.length,
  }));
}

function endOfReason(text: string, start: number, comment: Span): number {
  const [line = ""] = text.slice(start, comment.end).split(/[\r\n]/, 1);
  return start + line.replace(/\*\/$/, "").trimEnd().length;
}

function jsxBracesAround(source: ts.SourceFile, comment: Span): Span | undefined {
  const { node } = tokenCovering(source, comment.start);
  if (!ts.isJsxExpression(node) || node.expression || ts.isJsxAttribute(node.parent)) return undefined;
  const inside = source.text.slice(node.getStart() + 1, node.end - 1).trim();
  return inside.length === comment.end - comment.start ? spanOf(node) : undefined;
}

function scopeOf(source: ts.SourceFile, comment: Span, lines: LineMap): Span {
  const ownLine = lineAround(comment.start, lines);
  const previous = tokenCovering(source, comment.start).fullStart;
  const isTrailing = previous > ownLine.start && source.text.slice(ownLine.start, previous).trim() !== "";
  if (isTrailing) return ownLine;

  const next = nextToken(source, comment.end);
  const line = lineAround(next.start, lines);
  const declaration = declarationHeadedBy(next);
  if (!declaration) return line;
  return { start: Math.min(line.start, declaration.getStart(source)), end: Math.max(line.end, declaration.end) };
}

function lineAround(offset: number, lines: LineMap): Span {
  const { line } = lines.positionAt(offset);
  return { start: lines.startOf(line), end: lines.startOf(line + 1) };
}

function nextToken(source: ts.SourceFile, offset: number): Token {
  const token = tokenCovering(source, offset);
  return ts.isJsxText(token.node) && token.node.text.trim() === "" ? tokenCovering(source, token.end) : token;
}

/** The declaration that starts with the token, or has only decorators before it. */
function declarationHeadedBy(token: Token): ts.Node | undefined {
  return ts.findAncestor(token.node, (node) => {
    if (!isDeclaration(node)) return false;
    const decorators = decoratorsOf(node);
    return node.pos === token.fullStart || decorators.some((decorator) => decorator.end === token.fullStart) || "quit";
  });
}

function isDeclaration(node: ts.Node): boolean {
  return (
    ts.isDeclarationStatement(node) ||
    ts.isVariableStatement(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElementLike(node) ||
    ts.isParameter(node)
  );
}
