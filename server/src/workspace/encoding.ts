import { isAscii, isUtf8 } from "node:buffer";
import type { Skip } from "./limits";

/** `legacy` stands for any single-byte code page. It is read as Windows-1252, which gives every byte back. */
type Charset = "utf8" | "utf16le" | "utf16be" | "legacy";

export interface Encoding {
  readonly charset: Charset;
  readonly hasBom: boolean;
}

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

export const UTF8: Encoding = { charset: "utf8", hasBom: false };

const UTF8_BOM = Buffer.from([0xef, 0xbb, 0xbf]);
const BOMS: Readonly<Record<Charset, Buffer>> = {
  utf8: UTF8_BOM,
  utf16le: Buffer.from([0xff, 0xfe]),
  utf16be: Buffer.from([0xfe, 0xff]),
  // A UTF-8 file into which some tool has pasted legacy bytes keeps its mark.
  legacy: UTF8_BOM,
};

const ENCODERS: Readonly<Record<Charset, (text: string) => Buffer | undefined>> = {
  utf8: (text) => (/\p{Surrogate}/u.test(text) ? undefined : Buffer.from(text, "utf8")),
  utf16le: (text) => Buffer.from(text, "utf16le"),
  utf16be: (text) => Buffer.from(text, "utf16le").swap16(),
  legacy: encodeLegacy,
};

/** Bytes 0x80 to 0x9f, the only ones where Windows-1252 differs from Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const SAMPLE_BYTES = 4096;
const VIDEO_PACKET_BYTES = 188;

export function decode(bytes: Buffer): Decoded | Skip {
  const encoding = encodingOf(bytes);
  const body = bytes.subarray(encoding.hasBom ? BOMS[encoding.charset].length : 0);
  if (encoding.charset === "utf16le" || encoding.charset === "utf16be") {
    if (body.length % 2 === 1) return { reason: "damaged: its UTF-16 text ends in half a character" };
    const littleEndian = encoding.charset === "utf16le" ? body : Buffer.from(body).swap16();
    return { text: littleEndian.toString("utf16le"), encoding };
  }
  if (isBinary(body, encoding.charset)) return { reason: "binary, not source code" };
  return {
    text: encoding.charset === "utf8" ? body.toString(isAscii(body) ? "latin1" : "utf8") : decodeLegacy(body),
    encoding,
  };
}

/** Gives `undefined` where the encoding has no bytes for some character of the text. */
export function encode(text: string, { charset, hasBom }: Encoding): Buffer | undefined {
  const body = ENCODERS[charset](text);
  return body && hasBom ? Buffer.concat([BOMS[charset], body]) : body;
}

function encodingOf(bytes: Buffer): Encoding {
  const startsWith = (mark: Buffer): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(BOMS.utf16le)) return { charset: "utf16le", hasBom: true };
  if (startsWith(BOMS.utf16be)) return { charset: "utf16be", hasBom: true };
  if (isUnmarkedUtf16(bytes, 1)) return { charset: "utf16le", hasBom: false };
  if (isUnmarkedUtf16(bytes, 0)) return { charset: "utf16be", hasBom: false };
  return { charset: isUtf8(bytes) ? "utf8" : "legacy", hasBom: startsWith(UTF8_BOM) };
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
function isBinary(bytes: Buffer, charset: Charset): boolean {
  const isTransportStream = [0, 1, 2].every((packet) => bytes[packet * VIDEO_PACKET_BYTES] === 0x47);
  if (isTransportStream && charset === "legacy") return true;
  if (charset === "utf8" && !bytes.includes(0)) return false;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  return sample.filter(isControl).length > Math.max(3, sample.length / 25);
}

function isControl(byte: number): boolean {
  return byte < 0x09 || (byte > 0x0d && byte < 0x20);
}

function decodeLegacy(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

function encodeLegacy(text: string): Buffer | undefined {
  const latin1 = text.replace(/[\u0100-\uffff]/g, (char) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)));
  const bytes = Buffer.from(latin1, "latin1");
  return decodeLegacy(bytes) === text ? bytes : undefined;
}
