import { headingOf, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { type Span, spanOf } from "../../syntax/place";
import type { TextEdit } from "../change";
import { type Insertion, rearrange } from "./sequence";
import type { Style } from "./style";

/** Something that holds members or statements. */
export type Block =
  ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeLiteralNode | ts.Block | ts.ModuleBlock | ts.SourceFile;

/** Whether the comments around a removed node stay where they are, or go because they are written somewhere else. */
export type CommentFate = "stay" | "go" | "go-with-heading";

export function isBlock(node: ts.Node): node is Block {
  return (
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeLiteralNode(node) ||
    ts.isBlock(node) ||
    ts.isModuleBlock(node) ||
    ts.isSourceFile(node)
  );
}

export function itemsOf(block: Block): ts.NodeArray<ts.Node> {
  return "members" in block ? block.members : block.statements;
}

export function removedSpan(node: ts.Node, comments: CommentFate): Span {
  if (comments === "stay") return spanOf(node);
  const span = spanWithComments(node);
  return comments === "go" ? span : { ...span, start: headingOf(node)?.start ?? span.start };
}

export function blockEdits(
  block: Block,
  insertions: readonly Insertion[],
  removals: ReadonlyMap<ts.Node, CommentFate>,
  style: Style,
): TextEdit[] {
  const { text } = block.getSourceFile();
  const items = itemsOf(block);
  const isFile = ts.isSourceFile(block);
  const inside = isFile ? { start: 0, end: text.length } : { start: items.pos, end: block.end - 1 };
  const isOneLine = !text.slice(inside.start, inside.end).includes("\n");
  const oneLineLayout = insertions.length > 0 ? "spread" : "inline";
  const nextKept = (index: number): ts.Node | undefined => items.slice(index).find((it) => !removals.has(it));
  return rearrange(text, {
    inside,
    slots: items.map((item) => ({ ...removedSpan(item, removals.get(item) ?? "go"), isRemoved: removals.has(item) })),
    insertions: insertions.map((it) => {
      const next = nextKept(it.index);
      const needsEnd = runsInto(it.text, next) && insertions.findLast(({ index }) => nextKept(index) === next) === it;
      return needsEnd ? { ...it, text: `${it.text};` } : it;
    }),
    layout: isFile ? "file" : isOneLine ? oneLineLayout : "lines",
    indentUnit: style.indent,
    padding: " ",
  });
}

/** Without a semicolon, a field's value would take the `[` or `*` of the next member for its own. */
function runsInto(text: string, next: ts.Node | undefined): boolean {
  return next !== undefined && ts.isClassElement(next) && /^[[*]/.test(next.getText()) && !/[;}]$/.test(text);
}
