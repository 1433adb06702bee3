import { ts } from "./compiler";
import type { Place, Span } from "./place";
import { leadingSemicolonOf, visibleEndOf } from "./semicolons";
import { nodesTouching } from "./tree";

export function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The offset of the line break, or of the end of the text. */
export function lineEndAt(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  if (end < 0) return text.length;
  return end > offset && text[end - 1] === "\r" ? end - 1 : end;
}

/** The white space that the line of an offset starts with. */
export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), lineEndAt(text, offset)))?.[0] ?? "";
}

export function indentationOf(node: ts.Node): string {
  return indentationAt(node.getSourceFile().text, node.getStart());
}

export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStartAt(text, offset), offset).trim() === "";
}

const FILE_HEADER =
  /^\/\/\/\s*<|@(license|ts-nocheck|ts-check|jsx\w*|file\w*|module|flow)\b|copyright|\blicen[sc]e\b|ignore-file|eslint-disable(?!-)/i;

/** The licence and the switches for tools at the top of a file, which hold for code that leaves it too. */
export function portableHeaderOf({ text }: ts.SourceFile): string | undefined {
  const comments = ts.getLeadingCommentRanges(text, 0) ?? [];
  const gap = comments.findIndex((it, index) =>
    /\n\s*\n/.test(text.slice(it.end, comments[index + 1]?.pos ?? it.end + 4)),
  );
  const isHeader = ({ pos, end }: ts.CommentRange): boolean => FILE_HEADER.test(text.slice(pos, end));
  const block = gap < 0 ? comments.filter(isHeader) : comments.slice(0, gap + 1);
  const header = block
    .map(({ pos, end }) => text.slice(pos, end))
    .filter((it) => !/^\/\/\/|@(jsx|file|module)/.test(it));
  return header.some((it) => FILE_HEADER.test(it)) ? header.join("\n").replaceAll("\r", "") : undefined;
}

/** The comments right above a node. One that a blank line sets apart is not its own, nor is a file's header. */
export function commentsAbove(node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const own: ts.CommentRange[] = [];
  const semicolon = leadingSemicolonOf(node);
  const pos = semicolon?.pos ?? node.pos;
  let next = semicolon?.start ?? node.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, pos) ?? []).reverse()) {
    const isHeader = pos === 0 && FILE_HEADER.test(text.slice(comment.pos, comment.end));
    if (isHeader || /\n\s*\n/.test(text.slice(comment.end, next))) break;
    own.unshift(comment);
    next = comment.pos;
  }
  return own;
}

/** The comments before a node that a blank line sets apart from it, such as the title of a section. */
export function headingOf(node: ts.Node): Span | undefined {
  const all = ts.getLeadingCommentRanges(node.getSourceFile().text, leadingSemicolonOf(node)?.pos ?? node.pos) ?? [];
  const [first, last] = [all[0], all[all.length - commentsAbove(node).length - 1]];
  return first && last && { start: first.pos, end: last.end };
}

export function docCommentOf(node: ts.Node): ts.CommentRange | undefined {
  const { text } = node.getSourceFile();
  return commentsAbove(node).findLast((comment) => text.startsWith("/**", comment.pos));
}

/** The end of the comments that follow an offset on its line, or the offset itself. */
export function endOfCommentsAfter(text: string, offset: number): number {
  const last = ts.getTrailingCommentRanges(text, offset)?.at(-1);
  return last && text.slice(last.end, lineEndAt(text, last.end)).trim() === "" ? last.end : offset;
}

/** A node with the comments above it and those at the end of its last line. */
export function spanWithComments(node: ts.Node): Span {
  const end = endOfCommentsAfter(node.getSourceFile().text, visibleEndOf(node));
  return { start: commentsAbove(node)[0]?.pos ?? leadingSemicolonOf(node)?.start ?? node.getStart(), end };
}

/** Every comment that lies wholly within the span. */
export function commentsIn(source: ts.SourceFile, span: Span): ts.CommentRange[] {
  const found = new Map<number, ts.CommentRange>();
  const visit = (node: ts.Node): void => {
    if (node.end < span.start || node.pos > span.end || ts.isJSDoc(node) || ts.isJsxText(node)) return;
    const children = node.getChildren(source);
    if (children.length > 0 && node.kind !== ts.SyntaxKind.EndOfFileToken) {
      return nodesTouching(children, span).forEach(visit);
    }
    if (node.kind === ts.SyntaxKind.SyntaxList) return;
    for (const read of [ts.getTrailingCommentRanges, ts.getLeadingCommentRanges]) {
      for (const comment of read(source.text, node.pos) ?? []) {
        if (comment.pos >= span.start && comment.end <= span.end) found.set(comment.pos, comment);
      }
    }
  };
  visit(source);
  return [...found.values()].sort((a, b) => a.pos - b.pos);
}

export function placeWithComments(node: ts.Node): Place {
  return { file: node.getSourceFile().fileName, ...spanWithComments(node) };
}

/** `stripInternal` and API Extractor leave what has this tag out of a package's typings. */
export function isMarkedInternal(declaration: ts.Node): boolean {
  const { text } = declaration.getSourceFile();
  const doc = docCommentOf(ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration);
  return doc !== undefined && /\s@internal\b/.test(text.slice(doc.pos, doc.end));
}

/** Whether new text starts with a comment or ends in a line comment, and so cannot share its line. */
export function needsOwnLine(text: string): boolean {
  return /^\/[/*]|\s\/\/.*$/.test(text);
}
