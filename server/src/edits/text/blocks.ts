import { headingOf, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { type Span, spanOf } from "../../syntax/place";
import { isLeadingSemicolon, isLoneSemicolon, leadingSemicolonOf } from "../../syntax/semicolons";
import type { TextEdit } from "../change";
import { type Insertion, rearrange } from "./sequence";
import type { Style } from "./style";

/** Something that holds members or statements. */
export type Block =
  ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeLiteralNode | ts.Block | ts.ModuleBlock | ts.SourceFile;

/** Whether the comments around a removed node stay where they are, or go because they are written somewhere else. */
export type CommentHandling = "stay" | "go" | "go-with-heading";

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

export function removedSpan(node: ts.Node, comments: CommentHandling): Span {
  if (comments === "stay") return { ...spanOf(node), start: leadingSemicolonOf(node)?.start ?? node.getStart() };
  const span = spanWithComments(node);
  return comments === "go" ? span : { ...span, start: headingOf(node)?.start ?? span.start };
}

export function blockEdits(
  block: Block,
  insertions: readonly Insertion[],
  removals: ReadonlyMap<ts.Node, CommentHandling>,
  style: Style,
): TextEdit[] {
  const { text } = block.getSourceFile();
  const items = itemsOf(block);
  const isFile = ts.isSourceFile(block);
  const inside = isFile ? { start: 0, end: text.length } : { start: items.pos, end: block.end - 1 };
  const isOneLine = !text.slice(inside.start, inside.end).includes("\n");
  const oneLineLayout = insertions.length > 0 ? "spread" : "inline";
  // A leading semicolon that the parser made a statement of its own moves with the statement that it leads.
  const isOwnItem = (item: ts.Node): boolean => !(isLoneSemicolon(item) && isLeadingSemicolon(text, item.end - 1));
  return rearrange(text, {
    inside,
    existing: items
      .filter(isOwnItem)
      .map((item) => ({ ...removedSpan(item, removals.get(item) ?? "go"), isRemoved: removals.has(item) })),
    insertions: insertions.map((it) => ({ ...it, index: items.slice(0, it.index).filter(isOwnItem).length })),
    layout: isFile ? "file" : isOneLine ? oneLineLayout : "lines",
    indentUnit: style.indent,
    padding: " ",
  });
}
