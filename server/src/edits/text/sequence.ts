import { indentationAt, startsLine } from "../../syntax/comments";
import type { Span } from "../../syntax/place";
import type { TextEdit } from "../change";
import { hang } from "./text";

/** An existing member, statement or list item, with its comments and comma. */
export interface ExistingItem extends Span {
  readonly isRemoved: boolean;
}

export interface Insertion {
  /** The new text goes before the existing item with this index. */
  readonly index: number;
  /** The neighbour that it stays beside when a loose comment stands between the two. */
  readonly attachedTo: "previous" | "next";
  readonly text: string;
  readonly blankBefore: boolean;
  readonly blankAfter: boolean;
}

export interface Sequence {
  /** What lies between the brackets, or the whole of a file. */
  readonly inside: Span;
  readonly existing: readonly ExistingItem[];
  readonly insertions: readonly Insertion[];
  /**
   * `stacked` is `lines` with the closing bracket on the line of the last item. `spread` puts each item of a one-line
   * sequence on a line of its own.
   */
  readonly layout: "inline" | "lines" | "stacked" | "spread" | "file";
  readonly indentUnit: string;
  /** Inside the brackets of an inline sequence that was empty. */
  readonly padding: string;
}

/** New text or a comment, with the number of line breaks that it needs on each side. */
interface Piece {
  readonly text: string;
  readonly before: number;
  readonly after: number;
}

/** Rewrites the white space around what is inserted and removed. Loose comments and all other text stay as they are. */
export function rearrange(text: string, sequence: Sequence): TextEdit[] {
  const edits: TextEdit[] = [];
  const { existing, insertions, layout } = sequence;
  let first = 0;
  for (let index = 0; index <= existing.length; index++) {
    if (existing[index]?.isRemoved) continue;
    const isTouched = first < index || insertions.some((it) => it.index === index) || layout === "spread";
    if (isTouched) edits.push(rebuild(text, sequence, first, index));
    first = index + 1;
  }
  return edits;
}

/** Rewrites the text from the gap before item `first` to the gap before item `last`. The items between are removed. */
function rebuild(text: string, sequence: Sequence, first: number, last: number): TextEdit {
  const { existing, inside, layout } = sequence;
  const gapAt = (index: number): Span => ({
    start: existing[index - 1]?.end ?? inside.start,
    end: existing[index]?.start ?? inside.end,
  });
  const { outer, inner } = indentationsOf(text, sequence);
  const pieces: Piece[] = [];
  for (let index = first; index <= last; index++) {
    pieces.push(...piecesIn(text.slice(gapAt(index).start, gapAt(index).end), sequence, index, inner));
  }
  const span = { start: gapAt(first).start, end: gapAt(last).end };
  const stretch = text.slice(span.start, span.end);
  const [leading, trailing] = [/^\s*/.exec(stretch)?.[0] ?? "", /\s*$/.exec(stretch)?.[0] ?? ""];
  const [isAtStart, isAtEnd] = [first === 0, last === existing.length];

  if (layout === "inline") {
    const padding = existing.length === 0 ? sequence.padding : undefined;
    const [open, close] = [isAtStart ? (padding ?? leading) : " ", isAtEnd ? (padding ?? trailing) : " "];
    if (pieces.length > 0) return { ...span, text: open + pieces.map((it) => it.text).join(" ") + close };
    return { ...span, text: isAtStart && isAtEnd ? "" : isAtStart ? open : close };
  }
  if (pieces.length === 0 && isAtStart && isAtEnd) return { ...span, text: "" };

  // If a blank line separated the two neighbours, it stays on the side to which the new text is not attached.
  const isPureInsertion = first === last;
  const isAttachedToPrevious = sequence.insertions.some((it) => it.index === first && it.attachedTo === "previous");
  // So it does where the items after the new text are removed, as long as the gap after those has one too.
  const isFollowed = layout === "file" && !isAtEnd && breaksIn(trailing) > 1;
  const opening = isAttachedToPrevious && (isPureInsertion || isFollowed) ? 1 : breaksIn(leading);
  const closing = isPureInsertion && !isAttachedToPrevious ? 1 : breaksIn(trailing);
  let result = "";
  for (let index = 0; index <= pieces.length; index++) {
    const [previous, next] = [pieces[index - 1], pieces[index]];
    if (!next && isAtEnd && layout === "stacked") break;
    let breaks = Math.max(previous?.after ?? opening, next?.before ?? closing, 1);
    if (!previous && isAtStart) {
      breaks = layout === "file" ? 0 : existing.length === 0 ? 1 : Math.max(breaksIn(leading), 1);
    } else if (!next && isAtEnd) {
      breaks = Math.max(existing.length === 0 ? 1 : breaksIn(trailing), layout === "file" ? 0 : 1);
    }
    result += "\n".repeat(breaks) + (!next && isAtEnd ? outer : inner) + (next?.text ?? "");
  }
  return { ...span, text: result };
}

function piecesIn(gap: string, sequence: Sequence, index: number, indentation: string): Piece[] {
  const inserted = (side: Insertion["attachedTo"]): Piece[] =>
    sequence.insertions
      .filter((it) => it.index === index && it.attachedTo === side)
      .map((it) => ({
        text: hang(it.text, indentation),
        before: it.blankBefore ? 2 : 1,
        after: it.blankAfter ? 2 : 1,
      }));
  const comments = gap.trim();
  const [before = "", after = ""] = comments === "" ? [] : gap.split(comments);
  const loose = comments === "" ? [] : [{ text: comments, before: breaksIn(before), after: breaksIn(after) }];
  return [...inserted("previous"), ...loose, ...inserted("next")];
}

function indentationsOf(
  text: string,
  { inside, existing, layout, indentUnit }: Sequence,
): { outer: string; inner: string } {
  if (layout === "file") return { outer: "", inner: "" };
  const outer = indentationAt(text, startsLine(text, inside.end) ? inside.end : inside.start);
  const example = existing.find((item) => startsLine(text, item.start));
  return {
    outer,
    inner: example ? indentationAt(text, example.start) : outer + (layout === "inline" ? "" : indentUnit),
  };
}

function breaksIn(space: string): number {
  return space.split("\n").length - 1;
}
