import { commentsAbove, endOfCommentsAfter, needsOwnLine, startsLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { tokenStartAt } from "../../syntax/semicolons";
import { isWritten } from "../../syntax/tree";
import type { TextEdit } from "../change";
import type { CommentHandling } from "./blocks";
import { type Insertion, rearrange, type Sequence, type ExistingItem } from "./sequence";
import type { Style } from "./style";

/** Something that holds items between brackets, with commas. */
export type List =
  | ts.SignatureDeclaration
  | ts.CallExpression
  | ts.NewExpression
  | ts.ObjectLiteralExpression
  | ts.ArrayLiteralExpression
  | ts.ObjectBindingPattern
  | ts.NamedImports
  | ts.NamedExports;

export function isList(node: ts.Node): node is List {
  return (
    ts.isFunctionLike(node) ||
    ts.isCallOrNewExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectBindingPattern(node) ||
    ts.isNamedImports(node) ||
    ts.isNamedExports(node)
  );
}

/** Undefined for `new Mailer`, which has no brackets. */
export function elementsOf(list: List): ts.NodeArray<ts.Node> | undefined {
  if (ts.isFunctionLike(list)) return list.parameters;
  if (ts.isCallOrNewExpression(list)) return list.arguments;
  return ts.isObjectLiteralExpression(list) ? list.properties : list.elements;
}

export function listEdits(
  list: List,
  insertions: readonly Insertion[],
  removals: ReadonlyMap<ts.Node, CommentHandling>,
  style: Style,
): TextEdit[] {
  const { text } = list.getSourceFile();
  const elements = elementsOf(list);
  const isRound = ts.isFunctionLike(list) || ts.isCallOrNewExpression(list);
  if (!elements || hasBareParameter(list)) return [bracketsAround(list, elements?.[0], insertions, removals)];

  const inside = { start: elements.pos, end: tokenStartAt(text, elements.end) };
  const layout = layoutOf(list, elements, inside, {
    insertions,
    isOnlyAdding: !elements.some((it) => removals.has(it)),
  });
  const convention = isRound ? style.trailingParameterComma : style.trailingComma;
  const ordered = [...insertions].sort((a, b) => a.index - b.index);
  const lastKept = elements.findLastIndex((element) => !removals.has(element));
  const lastInsertion = ordered.findLast((it) => it.index > lastKept);
  // A comma may follow a spread, but not a rest.
  const mayHaveRest = ts.isFunctionLike(list) || ts.isObjectBindingPattern(list) || isWritten(list);
  const endsInRest = mayHaveRest && (lastInsertion?.text ?? elements[lastKept]?.getText())?.startsWith("...");
  const endsInComma = !endsInRest && (layout === "spread" ? convention === "," : elements.hasTrailingComma);

  const commas: TextEdit[] = [];
  const existing = elements.map((element, index): ExistingItem => {
    const after = tokenStartAt(text, element.end);
    const hasComma = text[after] === ",";
    const needsComma = index !== lastKept || lastInsertion !== undefined || endsInComma;
    if (!removals.has(element) && hasComma !== needsComma) {
      commas.push(
        hasComma ? { start: after, end: after + 1, text: "" } : { start: element.end, end: element.end, text: "," },
      );
    }
    const end = hasComma ? after + 1 : element.end;
    if (removals.get(element) === "stay") return { start: element.getStart(), end, isRemoved: true };
    const start = commentsAbove(element)[0]?.pos ?? element.getStart();
    return { start, end: endOfCommentsAfter(text, end), isRemoved: removals.has(element) };
  });
  const punctuated = ordered.map((it) =>
    it !== lastInsertion || endsInComma ? { ...it, text: withComma(it.text) } : it,
  );
  const padding = isRound || ts.isArrayLiteralExpression(list) ? "" : style.bracePadding;
  return [
    ...commas,
    ...rearrange(text, { inside, existing, insertions: punctuated, layout, indentUnit: style.indent, padding }),
  ];
}

/** As in `item => item.id`. */
function hasBareParameter(list: List): boolean {
  if (!ts.isArrowFunction(list)) return false;
  const { pos } = list.parameters;
  return pos === list.pos || list.getSourceFile().text[pos - 1] !== "(";
}

function layoutOf(
  list: List,
  elements: ts.NodeArray<ts.Node>,
  inside: Sequence["inside"],
  { insertions, isOnlyAdding }: { readonly insertions: readonly Insertion[]; readonly isOnlyAdding: boolean },
): Sequence["layout"] {
  const { text } = list.getSourceFile();
  const isOneLine = !text.slice(inside.start, inside.end).includes("\n");
  const hasComment = insertions.some((it) => needsOwnLine(it.text));
  if (!isOneLine) {
    const isOneToALine = elements.every((it) => startsLine(text, commentsAbove(it)[0]?.pos ?? it.getStart()));
    if (isOneToALine && startsLine(text, inside.end)) return "lines";
    return isOneToALine && elements.length > 0 && isOnlyAdding && !hasComment ? "stacked" : "inline";
  }
  return hasComment ? "spread" : "inline";
}

/** The comma goes before a comment that ends the item. */
function withComma(item: string): string {
  const comment = /\s+\/\/[^"'`\n]*$/.exec(item);
  return comment ? `${item.slice(0, comment.index)},${comment[0]}` : `${item},`;
}

function bracketsAround(
  list: List,
  only: ts.Node | undefined,
  insertions: readonly Insertion[],
  removals: ReadonlyMap<ts.Node, CommentHandling>,
): TextEdit {
  const texts = (isBefore: boolean): string[] =>
    insertions.filter((it) => (it.index === 0) === isBefore).map((it) => it.text);
  const items = [...texts(true), ...(only && !removals.has(only) ? [only.getText()] : []), ...texts(false)];
  return { start: only?.getStart() ?? list.end, end: (only ?? list).end, text: `(${items.join(", ")})` };
}
