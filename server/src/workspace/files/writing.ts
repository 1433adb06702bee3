import { isAscii } from "node:buffer";
import fs from "node:fs";
import type { FilePath } from "../../syntax/place";
import { realPathOf, statsOf } from "./directories";
import { encode, isLegacy, UTF8, type Decoded, type Encoding } from "./encoding";
import { isInNodeModules, isInside } from "../paths";
import { WorkspaceError } from "../problem";
import { readFromDisk } from "./reading";
import { bytesOf, CHANGED_MEANWHILE, replaceAll } from "./replacing";
import { succeeds, unlessRefused } from "./system-errors";

export interface FileWrite {
  readonly file: FilePath;
  /** The text that the change was planned against, or `undefined` for a new file. */
  readonly before: string | undefined;
  readonly after: string;
}

/** Links are followed, since a write lands where they lead. */
export function whyOutOfBounds(path: FilePath, roots: readonly FilePath[]): string | undefined {
  const real = realPathOf(path);
  const root = roots.map(realPathOf).find((candidate) => isInside(candidate, real));
  if (isInNodeModules(real)) return "it is in node_modules";
  if (root === undefined) return "it is outside the workspace";
  return real.slice(root.length).includes("/.git/") ? "it is in git's own folder" : undefined;
}

/** Writes every file or none. Each keeps its encoding, its byte-order mark and its mode. */
export function writeAll(writes: readonly FileWrite[], roots: readonly FilePath[]): void {
  const bytesBefore = writes.map(({ file, before }) => (before === undefined ? undefined : bytesOf(file)));
  const originals = writes.map((write) => checkedOriginalOf(write, roots));
  const existing = originals.filter((original) => original !== undefined);
  const shared = sharedEncodingOf(existing);
  const replacements = writes.map(({ file, after }, index) => {
    const original = originals[index];
    const encoding = original ? encodingFor(original, shared) : encodingForNew(after, shared);
    const bytes = encode(after, encoding);
    if (!bytes) throw refusal(file, "the new text has a character that the file's encoding cannot hold");
    if (takesGuessedText(after, original?.text ?? "", encoding, existing)) {
      throw refusal(file, "text would move between a legacy code page and another encoding; save the files as UTF-8");
    }
    return { file: realPathOf(file), before: bytesBefore[index], after: bytes };
  });
  const twice = replacements.find(({ file }, index) => replacements.findIndex((other) => other.file === file) < index);
  if (twice) throw refusal(twice.file, "it would be written twice");
  const root = roots.map(realPathOf).find((folder) => replacements.some(({ file }) => isInside(folder, file)));
  if (root !== undefined) replaceAll(replacements, root);
}

/** The files that `writeAll` would leave with a UTF-8 byte-order mark. */
export function markedAmong(writes: readonly FileWrite[]): FilePath[] {
  const originals = writes.map(({ file }) => readFromDisk(file)).map((it) => (it && "text" in it ? it : undefined));
  const shared = sharedEncodingOf(originals.filter((original) => original !== undefined));
  const isMarked = ({ charset, hasBom }: Encoding): boolean => charset === "utf8" && hasBom;
  return writes.filter((_, index) => isMarked(originals[index]?.encoding ?? shared)).map(({ file }) => file);
}

function checkedOriginalOf({ file, before }: FileWrite, roots: readonly FilePath[]): Decoded | undefined {
  const reason = whyOutOfBounds(file, roots);
  if (reason !== undefined) throw refusal(file, reason);
  if (before === undefined) {
    if (unlessRefused(() => fs.lstatSync(file))) throw refusal(file, "it already exists");
    return undefined;
  }
  const original = readFromDisk(file);
  if (!original) throw refusal(file, "it has been deleted since the change was planned");
  if ("reason" in original) throw refusal(file, `it is ${original.reason}`);
  if (original.text !== before) throw refusal(file, CHANGED_MEANWHILE);
  if (isReadOnly(file)) throw refusal(file, "it is read-only");
  return original;
}

/** Replacing a file only takes the right to its folder, and root may write anything, so both are asked. */
function isReadOnly(file: FilePath): boolean {
  const mayWrite = succeeds(() => fs.accessSync(file, fs.constants.W_OK));
  return !mayWrite || ((statsOf(file)?.mode ?? 0) & 0o222) === 0;
}

/** New files are made of text from the changed ones, so they take the encoding that those agree on. */
function sharedEncodingOf(originals: readonly Decoded[]): Encoding {
  const [first, ...others] = originals.filter((original) => !isPlainAscii(original)).map(({ encoding }) => encoding);
  const agree = others.every(({ charset, hasBom }) => charset === first?.charset && hasBom === first.hasBom);
  return first && agree ? first : UTF8;
}

function encodingForNew(text: string, shared: Encoding): Encoding {
  return encode(text, shared) ? shared : UTF8;
}

/** An ASCII file is valid in a legacy code page too, and text that moves into it must keep its bytes. */
function encodingFor(original: Decoded, shared: Encoding): Encoding {
  return isPlainAscii(original) && isLegacy(shared) ? { ...shared, hasBom: false } : original.encoding;
}

/** The file gains a character that another of the files has, and only a guess says that it is the same one there. */
function takesGuessedText(after: string, before: string, encoding: Encoding, originals: readonly Decoded[]): boolean {
  const isGained = (char: string): boolean => after.split(char).length > before.split(char).length;
  return originals
    .filter((other) => other.encoding.charset !== encoding.charset && [other.encoding, encoding].some(isLegacy))
    .some(({ text }) => [...new Set(text.match(/\P{ASCII}/gu))].some(isGained));
}

function isPlainAscii({ text, encoding }: Decoded): boolean {
  return encoding.charset === "utf8" && !encoding.hasBom && isAscii(Buffer.from(text));
}

function refusal(file: FilePath, reason: string): WorkspaceError {
  return new WorkspaceError(`Cannot write ${file}: ${reason}. No file was changed.`);
}
