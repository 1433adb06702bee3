import { ts } from "../../syntax/compiler";
import type { Span } from "../../syntax/place";

export interface Token extends Span {
  /** Where the comments and white space before it start. */
  readonly fullStart: number;
  /** The token's own node or, for punctuation and keywords that have none, the node that it is part of. */
  readonly node: ts.Node;
}

/**
 * The token that holds the offset, either in its text or in the comments and white space before it.
 * It does without `getChildren`, which throws on some half-typed code.
 */
export function tokenCovering(source: ts.SourceFile, offset: number): Token {
  let node: ts.Node = source;
  let gapStart = 0;
  for (;;) {
    const child: ts.Node | undefined = ts.forEachChild(node, (it) => {
      if (it.end <= offset) gapStart = Math.max(gapStart, it.end);
      return it.pos <= offset && offset < it.end ? it : undefined;
    });
    if (!child) break;
    [node, gapStart] = [child, child.pos];
  }
  if (ts.isToken(node)) return { node, fullStart: node.pos, start: node.getStart(source), end: node.end };
  const scanner = scanTo(source, gapStart, offset, { skipsTrivia: true });
  return { node, fullStart: scanner.getTokenFullStart(), start: scanner.getTokenStart(), end: scanner.getTokenEnd() };
}

/** The real comment that holds the offset: text in a string, a template or JSX only looks like one. */
export function commentCovering(source: ts.SourceFile, offset: number): Span | undefined {
  const token = tokenCovering(source, offset);
  if (ts.isJsxText(token.node) || offset >= token.start) return undefined;
  const scanner = scanTo(source, token.fullStart, offset, { skipsTrivia: false });
  const kinds = [ts.SyntaxKind.SingleLineCommentTrivia, ts.SyntaxKind.MultiLineCommentTrivia];
  return kinds.includes(scanner.getToken())
    ? { start: scanner.getTokenStart(), end: scanner.getTokenEnd() }
    : undefined;
}

function scanTo(source: ts.SourceFile, from: number, offset: number, how: { skipsTrivia: boolean }): ts.Scanner {
  const scanner = ts.createScanner(source.languageVersion, how.skipsTrivia, source.languageVariant, source.text);
  scanner.resetTokenState(from);
  let kind = scanner.scan();
  while (kind !== ts.SyntaxKind.EndOfFileToken && scanner.getTokenEnd() <= offset) kind = scanner.scan();
  return scanner;
}
