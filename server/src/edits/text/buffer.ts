import { indentationAt } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { encloses, type Span, spanOf } from "../../syntax/place";
import type { TextEdit } from "../change";
import { type Block, blockEdits, type CommentHandling, isBlock, itemsOf, removedSpan } from "./blocks";
import { elementsOf, isList, type List, listEdits } from "./lists";
import type { Insertion } from "./sequence";
import { fittedToLine } from "./statement-ends";
import type { Style } from "./style";
import { hang, withNewlines } from "./text";

/** Blank lines around an inserted member or statement. */
export type Spacing = "tight" | "spaced" | "blank-before" | "blank-after";

/** The edits to one file, all against its unchanged text. Commas, blank lines and indentation are settled last. */
export class FileBuffer {
  private readonly replacements: TextEdit[] = [];
  private readonly insertions = new Map<Block | List, Insertion[]>();
  private readonly removals = new Map<ts.Node, CommentHandling>();

  constructor(
    readonly source: ts.SourceFile,
    readonly style: Style,
  ) {}

  /** Further lines of the text are indented like the line at `alignedWith`. */
  replace(span: Span, text: string, alignedWith = span.start): void {
    const fitted = fittedToLine(this.source, span, text, this.style);
    const edit = { start: span.start, end: span.end, text: hang(fitted, indentationAt(this.source.text, alignedWith)) };
    const isRepeat = this.replacements.some(
      (it) => it.start === edit.start && it.end === edit.end && it.text === edit.text,
    );
    if (!isRepeat) this.replacements.push(edit);
  }

  withdraw({ start, end }: Span): string | undefined {
    const index = this.replacements.findIndex((it) => it.start === start && it.end === end);
    return index < 0 ? undefined : this.replacements.splice(index, 1)[0]?.text;
  }

  insert(
    container: Block | List,
    index: number,
    text: string,
    spacing: Spacing,
    attachedTo: Insertion["attachedTo"],
  ): void {
    const blankBefore = spacing === "spaced" || spacing === "blank-before";
    const blankAfter = spacing === "spaced" || spacing === "blank-after";
    this.insertions.set(container, [
      ...(this.insertions.get(container) ?? []),
      { index, text, attachedTo, blankBefore, blankAfter },
    ]);
  }

  remove(node: ts.Node, comments: CommentHandling): void {
    const { parent } = node;
    if (!childrenOf(parent).includes(node)) return this.replace(removedSpan(node, comments), "");
    this.removals.set(node, comments);
    if (isBlock(parent) || isList(parent)) this.insertions.set(parent, this.insertions.get(parent) ?? []);
  }

  /** Sorted and without overlaps. Edits inside something that is removed go with it. */
  edits(): TextEdit[] {
    const removed = [...this.removals.keys()].map(spanOf);
    const isGone = (span: Span): boolean =>
      removed.some((it) => encloses(it, span) && span.start < it.end && span.end > it.start);
    const isRewritten = (span: Span): boolean => this.replacements.some((it) => encloses(it, span));
    const stays = (node: ts.Node): boolean =>
      ts.isSourceFile(node) || !(isGone(spanOf(node)) || isRewritten(spanOf(node)));
    const structural = [...this.insertions]
      .filter(([container]) => stays(container))
      .flatMap(([container, insertions]) => this.editsIn(container, insertions));
    const edits = [...this.replacements.filter((edit) => !isGone(edit)), ...structural];
    // A keyword that is put before a node must stay next to it, after any new neighbour at the same offset.
    const rankOf = (edit: TextEdit): number => Number(!structural.includes(edit) && this.opensNode(edit));
    edits.sort((a, b) => a.start - b.start || a.end - b.end || rankOf(a) - rankOf(b));
    this.checkOverlaps(edits);
    return edits.map((edit) => this.finished(edit)).filter((edit) => edit.text !== "" || edit.end > edit.start);
  }

  private editsIn(container: Block | List, insertions: readonly Insertion[]): TextEdit[] {
    return isBlock(container)
      ? blockEdits(container, insertions, this.removals, this.style)
      : listEdits(container, insertions, this.removals, this.style);
  }

  private opensNode({ start, end }: TextEdit): boolean {
    const { text } = this.source;
    return start === end && /\S/.test(text[start] ?? "") && /\s/.test(text[start - 1] ?? " ");
  }

  private checkOverlaps(sorted: readonly TextEdit[]): void {
    const overlapping = sorted.find((edit, index) => edit.start < (sorted[index - 1]?.end ?? 0));
    if (!overlapping) return;
    const { line } = this.source.getLineAndCharacterOfPosition(overlapping.start);
    throw new Error(`Two edits overlap at ${this.source.fileName}:${line + 1}`);
  }

  /**
   * Gives the edit the line ends that are used at its place, since a file may mix them, and trims white space that it
   * would not change.
   */
  private finished(edit: TextEdit): TextEdit {
    const { text } = this.source;
    const next = text.indexOf("\n", edit.start);
    const newline = next < 0 ? this.style.newline : text[next - 1] === "\r" ? "\r\n" : "\n";
    const after = withNewlines(edit.text, newline);
    const before = text.slice(edit.start, edit.end);
    const shared = /^\s*/.exec(before)?.[0] ?? "";
    const kept = after.startsWith(shared) ? shared.length : 0;
    return { start: edit.start + kept, end: edit.end, text: after.slice(kept) };
  }
}

/** The members, statements or list items that a node holds. */
export function childrenOf(container: ts.Node): readonly ts.Node[] {
  if (isBlock(container)) return itemsOf(container);
  return (isList(container) ? elementsOf(container) : undefined) ?? [];
}
