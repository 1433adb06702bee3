import { isAscii, isUtf8 } from "node:buffer";
import { type CodePage, decodeCodePage, encodeCodePage, guessCodePage } from "./code-pages";
import type { Skip } from "./limits";

export interface Encoding {
  readonly charset: "utf8" | "utf16le" | "utf16be" | CodePage;
  readonly hasBom: boolean;
}

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

export const UTF8: Encoding = { charset: "utf8", hasBom: false };

const BOM = "\ufeff";
const SAMPLE_BYTES = 4096;
const VIDEO_PACKET_BYTES = 188;

export function decode(bytes: Buffer): Decoded | Skip {
  const utf16 = utf16EncodingOf(bytes);
  if (utf16) return decodeUtf16(bytes, utf16);
  // A UTF-8 file into which some tool has pasted legacy bytes keeps its mark.
  const hasBom = bytes.toString("utf8", 0, Buffer.byteLength(BOM)) === BOM;
  const body = bytes.subarray(hasBom ? Buffer.byteLength(BOM) : 0);
  const isUnicode = isUtf8(body);
  if (isBinary(body, isUnicode)) return { reason: "binary, not source code" };
  if (isUnicode) {
    return { text: body.toString(isAscii(body) ? "latin1" : "utf8"), encoding: { charset: "utf8", hasBom } };
  }
  const charset = guessCodePage(body);
  return { text: decodeCodePage(body, charset), encoding: { charset, hasBom } };
}

/** Gives `undefined` where the encoding has no bytes for some character of the text. */
export function encode(text: string, { charset, hasBom }: Encoding): Buffer | undefined {
  const mark = hasBom ? BOM : "";
  if (charset === "utf16le") return Buffer.from(mark + text, "utf16le");
  if (charset === "utf16be") return Buffer.from(mark + text, "utf16le").swap16();
  if (charset === "utf8") return /\p{Surrogate}/u.test(text) ? undefined : Buffer.from(mark + text);
  const body = encodeCodePage(text, charset);
  return body && Buffer.concat([Buffer.from(mark), body]);
}

/** Its bytes are safe with us, but what they mean is a guess. */
export function isLegacy({ charset }: Encoding): boolean {
  return !charset.startsWith("utf");
}

function utf16EncodingOf(bytes: Buffer): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { charset: "utf16le", hasBom: true };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { charset: "utf16be", hasBom: true };
  if (isUnmarkedUtf16(bytes, 1)) return { charset: "utf16le", hasBom: false };
  return isUnmarkedUtf16(bytes, 0) ? { charset: "utf16be", hasBom: false } : undefined;
}

function decodeUtf16(bytes: Buffer, encoding: Encoding): Decoded | Skip {
  if (bytes.length % 2 === 1) return { reason: "damaged: its UTF-16 text ends in half a character" };
  const littleEndian = encoding.charset === "utf16le" ? bytes : Buffer.from(bytes).swap16();
  return { text: littleEndian.toString("utf16le").slice(encoding.hasBom ? BOM.length : 0), encoding };
}

/** Code is mostly ASCII, which in UTF-16 has a zero in every other byte. */
function isUnmarkedUtf16(bytes: Buffer, zeroAt: 0 | 1): boolean {
  if (bytes[zeroAt] !== 0 || bytes.length % 2 === 1) return false;
  const end = Math.min(bytes.length, SAMPLE_BYTES);
  let ascii = 0;
  for (let index = 0; index < end; index += 2) {
    if (bytes[index + zeroAt] === 0 && !isControl(bytes[index + 1 - zeroAt] ?? 0)) ascii++;
  }
  return ascii > end / 4;
}

/** A stray control character in a string is still source code; random bytes hold one in ten. */
function isBinary(bytes: Buffer, isUnicode: boolean): boolean {
  const isTransportStream = [0, 1, 2].every((packet) => bytes[packet * VIDEO_PACKET_BYTES] === 0x47);
  if (isTransportStream && !isUnicode) return true;
  if (isUnicode && !bytes.includes(0)) return false;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  return sample.filter(isControl).length > Math.max(3, sample.length / 25);
}

function isControl(byte: number): boolean {
  return byte < 0x09 || (byte > 0x0d && byte < 0x20);
}
