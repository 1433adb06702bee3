// Compares a text with its formatted version, so that the formatting of some lines can be taken and the rest left.
import { diffArrays } from "diff";
import type { Span } from "../../syntax/place";

/** What stands between two tokens that both versions have: white space, and such things as an optional comma. */
export interface Gap extends Span {
  readonly own: string;
  readonly formatted: string;
}

/** The lines between two line breaks that both versions have, or the line breaks between two such runs of lines. */
export interface Chunk extends Span {
  /** The gaps that differ. */
  readonly gaps: readonly Gap[];
  /** The indentation of its first line in each version. */
  readonly indentation: { readonly own: string; readonly formatted: string };
}

/** Quotes are left to the gaps, because a formatter changes them. So is the `{" "}` that ends a line of JSX. */
const TOKEN = /\{["'] ["']\}|([\p{ID_Continue}$]+|[^\s"'])/gu;
/** The comparison takes time by the square of this count of added and removed tokens. */
const MOST_DIFFERENCES = 2000;

/** Undefined if the versions have too little in common. */
export function chunksOf(text: string, formatted: string): Chunk[] | undefined {
  const gaps = gapsOf(text, formatted);
  if (!gaps) return undefined;
  const chunks: Chunk[] = [];
  let open = { start: 0, gaps: [] as Gap[], indentation: { own: "", formatted: "" } };
  for (const gap of gaps) {
    const [own, other] = [aroundLastBreak(gap.own), aroundLastBreak(gap.formatted)];
    if (!own || !other) {
      if (differs(gap)) open.gaps.push(gap);
      continue;
    }
    const tail = gapAt(gap.start, own.tail, other.tail);
    const breaks = gapAt(tail.end, own.breaks, other.breaks);
    const head = gapAt(breaks.end, own.head, other.head);
    const indentation = { own: own.indentation, formatted: other.indentation };
    chunks.push({ ...open, end: tail.end, gaps: [...open.gaps, ...[tail].filter(differs)] });
    if (differs(breaks)) chunks.push({ start: breaks.start, end: breaks.end, gaps: [breaks], indentation });
    open = { start: head.start, gaps: [head].filter(differs), indentation };
  }
  return [...chunks, { ...open, end: text.length }];
}

function gapsOf(text: string, formatted: string): Gap[] | undefined {
  const [own, other] = [tokensOf(text), tokensOf(formatted)];
  const words = (tokens: readonly RegExpExecArray[]): string[] => tokens.map(([word]) => word);
  const runs = diffArrays(words(own), words(other), { maxEditLength: MOST_DIFFERENCES });
  if (!runs) return undefined;
  const gaps: Gap[] = [];
  let [ownIndex, otherIndex, ownEnd, otherEnd] = [0, 0, 0, 0];
  for (const { added, removed, count } of runs) {
    for (let step = 0; step < count; step++) {
      const token = added ? undefined : own[ownIndex++];
      const twin = removed ? undefined : other[otherIndex++];
      if (!token || !twin) continue;
      gaps.push(gapAt(ownEnd, text.slice(ownEnd, token.index), formatted.slice(otherEnd, twin.index)));
      [ownEnd, otherEnd] = [token.index + token[0].length, twin.index + twin[0].length];
    }
  }
  return [...gaps, gapAt(ownEnd, text.slice(ownEnd), formatted.slice(otherEnd))];
}

function tokensOf(text: string): RegExpExecArray[] {
  return [...text.matchAll(TOKEN)].filter((match) => match[1] !== undefined);
}

function gapAt(start: number, own: string, formatted: string): Gap {
  return { start, end: start + own.length, own, formatted };
}

/** The formatted version always ends its lines with "\n". */
function differs({ own, formatted }: Gap): boolean {
  return own.replaceAll("\r\n", "\n") !== formatted;
}

function aroundLastBreak(gap: string): { tail: string; breaks: string; head: string; indentation: string } | undefined {
  const lineStart = gap.lastIndexOf("\n") + 1;
  if (lineStart === 0) return undefined;
  const head = gap.slice(lineStart);
  const breaksStart = gap.slice(0, lineStart).trimEnd().length;
  const indentation = head.slice(0, head.length - head.trimStart().length);
  return { tail: gap.slice(0, breaksStart), breaks: gap.slice(breaksStart, lineStart), head, indentation };
}
