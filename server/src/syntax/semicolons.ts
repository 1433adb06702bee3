// JavaScript ends a statement at a line break only if the next line cannot continue it. Code without semicolons
// therefore has a leading semicolon on lines such as `;[a, b].forEach(…)`, which the parser gives to the statement before.
import { ts } from "./compiler";
import { modifierNodesOf } from "./tree";

/** Text that would continue an expression on the line above. */
export const CONTINUES_EXPRESSION = /^(?:[([`<]|\/(?![/*])|\+(?!\+)|-(?!-))/;

const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

/** A line that the parser reads as more of the line above, although a statement or member could start like it. */
export interface Continuation {
  /** Where the line's first token starts. */
  readonly start: number;
  /** Where the token before it ends. */
  readonly previousEnd: number;
  /** The innermost statement or member that holds both. */
  readonly item: ts.Node;
  readonly isOperator: boolean;
}

/** The offset of the first token at or after an offset. */
export function tokenStartAt(text: string, offset: number): number {
  TRIVIA.lastIndex = offset;
  return offset + (TRIVIA.exec(text)?.[0].length ?? 0);
}

export function isLeadingSemicolon(text: string, offset: number): boolean {
  if (text[offset] !== ";") return false;
  const isFirst = text.slice(text.lastIndexOf("\n", offset) + 1, offset).trim() === "";
  return isFirst && /^[ \t]*(?!\/[/*])[^\s}]/.test(text.slice(offset + 1, offset + 20));
}

/** Where a node ends for a reader, who takes a leading semicolon as part of the next statement. */
export function visibleEndOf(node: ts.Node): number {
  const source = node.getSourceFile();
  if (!isLeadingSemicolon(source.text, node.end - 1)) return node.end;
  const last = node.getLastToken(source);
  return last?.kind === ts.SyntaxKind.SemicolonToken && last.pos > node.pos ? last.pos : node.end;
}

/** The `;` in front of a statement or member: its offset, and where the comments and white space before it begin. */
export function leadingSemicolonOf(node: ts.Node): { readonly pos: number; readonly start: number } | undefined {
  const source = node.getSourceFile();
  if (!isLeadingSemicolon(source.text, node.pos - 1) || !isStatementOrMember(node)) return undefined;
  const previous = ts.forEachChild(node.parent, (child) => (child.end === node.pos ? child : undefined));
  if (!previous) return undefined;
  return { pos: isLoneSemicolon(previous) ? previous.pos : visibleEndOf(previous), start: node.pos - 1 };
}

export function isLoneSemicolon(node: ts.Node): boolean {
  return ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node);
}

export function isStatementOrMember(node: ts.Node): boolean {
  return ts.isStatement(node) || isMember(node);
}

export function isMember(node: ts.Node): boolean {
  return (ts.isClassElement(node) || ts.isTypeElement(node)) && !ts.isObjectLiteralExpression(node.parent);
}

/** In source order. */
export function continuationsIn(root: ts.Node): Continuation[] {
  const { text } = root.getSourceFile();
  const found: Continuation[] = [];
  const visit = (node: ts.Node): void => {
    const previousEnd = possibleEndIn(node);
    const start = previousEnd === undefined ? 0 : tokenStartAt(text, previousEnd);
    if (previousEnd !== undefined && text.slice(previousEnd, start).includes("\n")) {
      const item = ts.findAncestor(node, isStatementOrMember) ?? node;
      const token = text.slice(start, start + "instanceof ".length);
      const couldStart =
        (item === node && !token.startsWith("?")) ||
        CONTINUES_EXPRESSION.test(token) ||
        (isMember(item) && /^(?:\*|in\b|instanceof\b)/.test(token));
      if (couldStart) found.push({ start, previousEnd, item, isOperator: ts.isBinaryExpression(node) });
    }
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found.sort((a, b) => a.start - b.start);
}

/** The offset in a node at which the text so far would be a whole expression or field. */
function possibleEndIn(node: ts.Node): number | undefined {
  if (ts.isBinaryExpression(node)) return node.left.end;
  if (ts.isTaggedTemplateExpression(node)) return node.tag.end;
  if (ts.isCallExpression(node) || ts.isElementAccessExpression(node)) return node.expression.end;
  if (ts.isNewExpression(node)) return node.arguments && node.expression.end;
  if (!isMember(node)) return undefined;
  // `get`, `set` and `static` can name a field, and are the only keywords that reach across a line break.
  const { text } = node.getSourceFile();
  const modifiers = modifierNodesOf(node);
  const keyword = modifiers.find((it) => it.kind === ts.SyntaxKind.StaticKeyword);
  if (keyword && text.slice(keyword.end, tokenStartAt(text, keyword.end)).includes("\n")) return keyword.end;
  if (ts.isAccessor(node)) return node.name.pos;
  return ts.isMethodSignature(node) ? node.name.end : undefined;
}
