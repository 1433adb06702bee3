// Comparing lines of text would call reformatted code new. So a file is cut into logical lines by its syntax: each
// statement, member, `case` and list item, without the logical lines that are nested in it.
import { ts } from "../../syntax/compiler";
import type { Span } from "../../syntax/place";

export interface LogicalLine extends Span {
  /** Its syntax, with `$` for each identifier. Comments, parentheses, braces, quotes and semicolons leave no trace. */
  readonly shape: string;
  readonly identifiers: readonly string[];
  /** The names that it declares. An import declares none, so importing another class is no renaming. */
  readonly declared: readonly string[];
  /** The same for the same code, however it is formatted. */
  readonly key: string;
  /** Its position among the logical lines of its file, and that of the first one after it that is not nested in it. */
  readonly index: number;
  readonly indexAfterNested: number;
}

interface Draft extends Span {
  shape: string;
  indexAfterNested: number;
  readonly identifiers: string[];
  readonly declared: string[];
}

const { SyntaxKind } = ts;
/** Formatters add and remove these, and moving a declaration to another file adds `export`. */
const LEAVES_NO_TRACE = new Set([
  SyntaxKind.Block,
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.ParenthesizedType,
  SyntaxKind.EmptyStatement,
  SyntaxKind.SemicolonClassElement,
  SyntaxKind.ExportKeyword,
  SyntaxKind.EndOfFileToken,
]);
const LISTS = new Set([
  SyntaxKind.SourceFile,
  SyntaxKind.Block,
  SyntaxKind.ModuleBlock,
  SyntaxKind.CaseBlock,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.UnionType,
  SyntaxKind.JsxElement,
  SyntaxKind.JsxFragment,
]);

/** In the order of their starts, so a logical line comes before those that are nested in it. */
export function logicalLinesOf(source: ts.SourceFile): LogicalLine[] {
  const drafts: Draft[] = [];
  const visit = (node: ts.Node, outer: Draft): void => {
    if (ts.isImportDeclaration(node) || isLayoutInJsx(node)) return;
    let line = outer;
    if (!LEAVES_NO_TRACE.has(node.kind)) {
      if (startsLine(node)) drafts.push((line = emptyDraft(node.getStart(source), node.end)));
      describe(node, line);
    }
    ts.forEachChild(node, (child) => visit(child, line));
    line.indexAfterNested = drafts.length;
  };
  visit(source, emptyDraft(0, 0));
  return drafts.map(({ start, end, shape, identifiers, declared, indexAfterNested }, index) => {
    const key = `${shape}\0${identifiers.join()}`;
    return { start, end, shape, identifiers, declared, key, index, indexAfterNested };
  });
}

function emptyDraft(start: number, end: number): Draft {
  return { start, end, shape: "", indexAfterNested: 0, identifiers: [], declared: [] };
}

function startsLine(node: ts.Node): boolean {
  if (ts.isSourceFile(node)) return false;
  const isStatement = node.kind >= SyntaxKind.FirstStatement && node.kind <= SyntaxKind.LastStatement;
  const isMember = ts.isClassElement(node) || ts.isTypeElement(node) || ts.isEnumMember(node);
  return isStatement || isMember || LISTS.has(node.parent.kind) || ts.isConditionalExpression(node);
}

function describe(node: ts.Node, line: Draft): void {
  const isName = !ts.isSourceFile(node) && (node.parent as ts.NamedDeclaration).name === node;
  if (ts.isMemberName(node) || (isName && ts.isStringLiteral(node))) {
    line.shape += "$ ";
    line.identifiers.push(node.text);
    const isUse = ts.isPropertyAccessExpression(node.parent) || ts.isJsxAttribute(node.parent);
    if (isName && !isUse) line.declared.push(node.text);
  } else if (ts.isJsxText(node)) line.shape += `${node.text.replace(/\s+/g, "")} `;
  else if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) line.shape += JSON.stringify(node.text);
  else if (ts.isLiteralExpression(node)) line.shape += `'${node.text} `;
  else if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) line.shape += `${node.operator} `;
  else line.shape += `${node.kind} `;
}

/** White space between elements, and the `{" "}` that a formatter writes where it breaks a line. */
function isLayoutInJsx(node: ts.Node): boolean {
  const text = ts.isJsxExpression(node) ? node.expression : node;
  const isText = text !== undefined && (ts.isJsxText(text) || (text !== node && ts.isStringLiteral(text)));
  return isText && text.text.trim() === "";
}

/** The logical line in which the span starts, and those that start inside the span. */
export function linesAt(lines: readonly LogicalLine[], { start, end }: Span): LogicalLine[] {
  const around = lines.findLast((line) => line.start <= start && start < line.end);
  return [...(around ? [around] : []), ...lines.filter((line) => start < line.start && line.start < end)];
}
