// Comparing lines of text would call reformatted code new. So a file is cut into logical lines by its syntax: each
// statement, member, `case` and list item, without the logical lines that are nested in it.
import { ts } from "../../syntax/compiler";
import type { Span } from "../../syntax/place";

export interface LogicalLine extends Span {
  readonly kind: ts.SyntaxKind;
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

/** The logical lines of another version of the same file. */
export interface EarlierVersion {
  readonly text: string;
  readonly lines: readonly LogicalLine[];
}

interface Draft extends LogicalLine {
  shape: string;
  key: string;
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

/**
 * In the order of their starts, so a logical line comes before those that are nested in it. `earlier` only saves time:
 * a node that the edit left untouched from its first character to its last takes its lines from there.
 */
export function logicalLinesOf(source: ts.SourceFile, earlier?: EarlierVersion): LogicalLine[] {
  const lines: LogicalLine[] = [];
  const untouchedLinesOf = earlier && untouchedLineFinder(earlier, source.text);
  const visit = (node: ts.Node, outer: Draft): void => {
    if (ts.isImportDeclaration(node) || isLayoutInJsx(node)) return;
    let line = outer;
    if (!LEAVES_NO_TRACE.has(node.kind)) {
      if (startsLine(node)) {
        line = emptyDraft(node.kind, node.getStart(source), node.end, lines.length);
        const untouched = untouchedLinesOf?.(line);
        for (const it of untouched ?? [line]) lines.push(it);
        if (untouched) return;
      }
      describe(node, line);
    }
    ts.forEachChild(node, (child) => visit(child, line));
    if (line === outer) return;
    line.indexAfterNested = lines.length;
    line.key = `${line.shape}\0${line.identifiers.join()}`;
  };
  visit(source, emptyDraft(source.kind, 0, 0, 0));
  return lines;
}

function emptyDraft(kind: ts.SyntaxKind, start: number, end: number, index: number): Draft {
  return { kind, start, end, shape: "", identifiers: [], declared: [], key: "", index, indexAfterNested: 0 };
}

/** Gives the earlier line of the same kind and text, with those nested in it, moved to the place of the new one. */
function untouchedLineFinder(earlier: EarlierVersion, text: string): (line: LogicalLine) => LogicalLine[] | undefined {
  const shorter = Math.min(text.length, earlier.text.length);
  const growth = text.length - earlier.text.length;
  let [editStart, editEnd] = [0, text.length];
  while (editStart < shorter && text.charCodeAt(editStart) === earlier.text.charCodeAt(editStart)) editStart++;
  const earliestEnd = editStart + Math.max(growth, 0);
  while (editEnd > earliestEnd && text.charCodeAt(editEnd - 1) === earlier.text.charCodeAt(editEnd - 1 - growth)) {
    editEnd--;
  }
  // Both versions are in the order of their starts, so one pass over the earlier lines serves all calls.
  let next = 0;
  return ({ kind, start, end, index }) => {
    if (end > editStart && start < editEnd) return undefined;
    const shift = end > editStart ? growth : 0;
    while ((earlier.lines[next]?.start ?? Infinity) + shift < start) next++;
    const same = earlier.lines[next];
    if (same?.kind !== kind || same.start + shift !== start || same.end + shift !== end) return undefined;
    return earlier.lines.slice(same.index, same.indexAfterNested).map((it) => moved(it, shift, index - same.index));
  };
}

function moved(line: LogicalLine, characters: number, lines: number): LogicalLine {
  const { kind, shape, identifiers, declared, key } = line;
  const [start, end] = [line.start + characters, line.end + characters];
  const [index, indexAfterNested] = [line.index + lines, line.indexAfterNested + lines];
  return { kind, start, end, shape, identifiers, declared, key, index, indexAfterNested };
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
