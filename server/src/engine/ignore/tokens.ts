import { ts } from "../../syntax/compiler";
import type { Span } from "../../syntax/place";

/** The token that holds the offset, either in its text or in the comments and white space before it. */
export function tokenCovering(source: ts.SourceFile, offset: number): ts.Node {
  for (let node: ts.Node = source; ;) {
    const child = node.getChildren(source).find((it) => !ts.isJSDoc(it) && it.pos <= offset && offset < it.end);
    if (!child) return node === source ? source.endOfFileToken : node;
    node = child;
  }
}

/** The real comment that holds the offset: text in a string, a template or JSX only looks like one. */
export function commentCovering(source: ts.SourceFile, offset: number): Span | undefined {
  const token = tokenCovering(source, offset);
  if (ts.isJsxText(token) || offset >= token.getStart(source)) return undefined;
  const comments = [
    ...(ts.getTrailingCommentRanges(source.text, token.pos) ?? []),
    ...(ts.getLeadingCommentRanges(source.text, token.pos) ?? []),
  ];
  const comment = comments.find((it) => it.pos <= offset && offset < it.end);
  return comment && { start: comment.pos, end: comment.end };
}
