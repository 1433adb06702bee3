// Legacy code pages. No file says which it is in, so the choice is a guess, but one that gives every byte back.
import { memoised } from "../memo";

/** `windows-1252` stands for any single-byte code page, and `gbk` also for Big5, whose pairs of bytes it shares. */
export type CodePage = "windows-1252" | (typeof DOUBLE_BYTE)[number]["name"];

/** In the order in which they are tried, each with what its text must look like. */
const DOUBLE_BYTE = [
  { name: "euc-jp", looksRight: (text: string) => KANA.test(text) },
  { name: "shift_jis", looksRight: (text: string) => KANA.test(text) || !HALF_WIDTH_KANA.test(text) },
  { name: "euc-kr", looksRight: (text: string) => !/\p{Script=Han}/u.test(text) },
  { name: "gbk", looksRight: () => true },
] as const;
const KANA = /[\u3041-\u30ff]/;
const HALF_WIDTH_KANA = /[\uff61-\uff9f]/;
const UNDECODED = /[\x80-\x9f\ufffd]/;
/** Accents stand alone or in twos, and the bytes 0x81 to 0x9f are rare punctuation. */
const SIGN_OF_PAIRS = /[\x80-\xff]{3}|[\x81-\x9f].[\x81-\x9f]|[\x81-\x9f][\\`]/s;

/** Bytes 0x80 to 0x9f, the only ones where Windows-1252 differs from Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const decoderOf = memoised((page: CodePage) => new TextDecoder(page));

/** Read one byte at a time, the second half of a character could pass for a backslash or a backtick. */
export function guessCodePage(bytes: Buffer): CodePage {
  if (!SIGN_OF_PAIRS.test(bytes.toString("latin1"))) return "windows-1252";
  const guess = DOUBLE_BYTE.find(({ name, looksRight }) => {
    const text = decodeCodePage(bytes, name);
    return !UNDECODED.test(text) && looksRight(text) && encodeCodePage(text, name)?.equals(bytes);
  });
  return guess?.name ?? "windows-1252";
}

export function decodeCodePage(bytes: Buffer, page: CodePage): string {
  if (page !== "windows-1252") return decoderOf(page).decode(bytes);
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** Gives `undefined` where the code page lacks some character of the text. */
export function encodeCodePage(text: string, page: CodePage): Buffer | undefined {
  const table = tableOf(page);
  const latin1 = text.replace(/[^ -~]/g, (char) => table.get(char) ?? "?");
  const bytes = Buffer.from(latin1, "latin1");
  return decodeCodePage(bytes, page) === text ? bytes : undefined;
}

/** The bytes of each character, as Latin-1. Node has decoders only, so this asks one about every byte and pair. */
const tableOf = memoised((page: CodePage): ReadonlyMap<string, string> => {
  const bytes = Array.from({ length: 0x100 }, (_, byte) => [byte]);
  const leads = page === "windows-1252" ? [] : bytes.slice(0x81);
  const pairs = leads.flatMap((lead) => bytes.slice(0x40).map((trail) => [...lead, ...trail]));
  const sequences = [...bytes, ...pairs].map((sequence) => Buffer.from(sequence));
  // Where two sequences give one character, the earlier wins.
  return new Map(sequences.reverse().map((it) => [decodeCodePage(it, page), it.toString("latin1")]));
});
