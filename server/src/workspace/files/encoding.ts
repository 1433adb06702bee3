// Turns edited text back into bytes, such that only the edited parts of a file change.
import type { Span } from "../../syntax/place";
import { REPLACEMENT_CHARACTER } from "./reading";

/** A file before a write: its bytes, and the text that the compiler read from them. */
export interface Original {
  readonly bytes: Buffer;
  readonly text: string;
}

export interface TextChange {
  readonly after: string;
  /** Sorted, without overlaps, against the original text. Without them, all of the text counts as new. */
  readonly edits?: readonly (Span & { readonly text: string })[];
}

type Encoder = (text: string) => Buffer;

const BOM = "\ufeff";
const utf8: Encoder = (text) => Buffer.from(text);
const utf8WithBom: Encoder = (text) => Buffer.from(BOM + text);
const utf16le: Encoder = (text) => Buffer.from(BOM + text, "utf16le");
const utf16be: Encoder = (text) => utf16le(text).swap16();

const NON_ASCII = /\P{ASCII}/u;
const NON_ASCII_RUNS = /(\P{ASCII}+)/gu;
const LINES = /[^ \t\r\n](?:[^\r\n]*[^ \t\r\n])?/g;
const WORDS = /[\w\P{ASCII}]+/gu;

/** The encoder that gives the file's bytes back. A file in a legacy code page, such as Latin-1, has none. */
function encoderOf({ bytes, text }: Original): Encoder | undefined {
  return [utf8, utf8WithBom, utf16le, utf16be].find((encoder) => encoder(text).equals(bytes));
}

/** Encodes the files of one write, whose text may move from any of them to any other. */
export class WriteEncoder {
  private readonly legacy: readonly Original[];
  private readonly unicode: readonly Original[];
  /** A new file is made of text from the changed ones, so it takes the encoding that those agree on. */
  private readonly shared: Encoder;

  constructor(originals: readonly Original[]) {
    this.unicode = originals.filter(encoderOf);
    this.legacy = originals.filter((original) => !this.unicode.includes(original));
    const [first = utf8, ...others] = this.unicode.filter((original) => !isAscii(original)).map(encoderOf);
    this.shared = others.every((other) => other === first) ? first : utf8;
  }

  /** Gives the reason instead where the bytes cannot be known. */
  encode(original: Original | undefined, change: TextChange): Buffer | string {
    const { after, edits = [{ start: 0, end: original?.text.length ?? 0, text: after }] } = change;
    const encoder = original ? encoderOf(original) : this.shared;
    const gainsUnread = edits.some(({ text }) => text.includes(REPLACEMENT_CHARACTER));
    const mayBeMeant =
      this.legacy.length === 0 && this.unicode.some(({ text }) => text.includes(REPLACEMENT_CHARACTER));
    if (encoder && (!gainsUnread || mayBeMeant)) return encoder(after);
    if (encoder && original && !isAscii(original)) return cannotCarry("from a file that is not UTF-8");
    return this.splice(original ?? { bytes: Buffer.alloc(0), text: "" }, edits);
  }

  /**
   * Copies the bytes around the edits, since we do not know the code page. Bytes are held as Latin-1 strings here, with
   * one character for each byte.
   */
  private splice(original: Original, edits: NonNullable<TextChange["edits"]>): Buffer | string {
    const [mark, body] = splitMark(original.bytes);
    if (Buffer.from(body, "latin1").toString() !== original.text) return "its UTF-16 text ends in half a character";
    const offsets = byteOffsetsOf(original.text, body);
    let [result, position] = [mark, 0];
    for (const { start, end, text } of edits) {
      const [from, to, inserted] = [offsets[start], offsets[end], this.legacyBytesOf(text)];
      if (from === undefined || to === undefined || inserted === undefined) {
        return cannotCarry("whose bytes are unknown, as a file is not UTF-8");
      }
      result += body.slice(position, from) + inserted;
      position = to;
    }
    return Buffer.from(result + body.slice(position), "latin1");
  }

  /** Text outside ASCII can only be copied: each such line, or else word, must have one spelling in the legacy files. */
  private legacyBytesOf(text: string): string | undefined {
    let isKnown = true;
    const wordBytes = (word: string): string => {
      const bytes = this.spellingOf(word, WORDS);
      isKnown &&= bytes !== undefined;
      return bytes ?? "";
    };
    const bytes = text.replace(LINES, (line) => this.spellingOf(line, LINES) ?? line.replace(WORDS, wordBytes));
    return isKnown ? bytes : undefined;
  }

  private spellingOf(piece: string, pieces: RegExp): string | undefined {
    if (!NON_ASCII.test(piece)) return piece;
    const candidates = new Set(this.legacy.flatMap(({ bytes }) => splitMark(bytes)[1].match(pieces) ?? []));
    const spellings = [...candidates].filter((bytes) => Buffer.from(bytes, "latin1").toString() === piece);
    return spellings.length === 1 ? spellings[0] : undefined;
  }
}

function isAscii({ bytes, text }: Original): boolean {
  return bytes.length === text.length && !NON_ASCII.test(text);
}

function splitMark(bytes: Buffer): [mark: string, body: string] {
  const length = bytes.toString("utf8", 0, 3) === BOM ? 3 : 0;
  return [bytes.toString("latin1", 0, length), bytes.toString("latin1", length)];
}

/** The byte offset of each text offset, except inside runs of non-ASCII. Text and bytes have the same ASCII parts. */
function byteOffsetsOf(text: string, body: string): (number | undefined)[] {
  const byteParts = body.split(NON_ASCII_RUNS);
  const offsets: (number | undefined)[] = [];
  let [inText, inBytes] = [0, 0];
  for (const [index, part] of text.split(NON_ASCII_RUNS).entries()) {
    if (index % 2 === 0) for (let i = 0; i <= part.length; i++) offsets[inText + i] = inBytes + i;
    inText += part.length;
    inBytes += byteParts[index]?.length ?? 0;
  }
  return offsets;
}

function cannotCarry(origin: string): string {
  return `it would gain characters outside ASCII ${origin}; save the files as UTF-8 first`;
}
