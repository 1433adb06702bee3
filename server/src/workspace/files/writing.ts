import fs from "node:fs";
import type { FilePath } from "../../syntax/place";
import { ancestorsOf, basename, dirname, isInNodeModules, isInside } from "../paths";
import { WorkspaceError } from "../problem";
import { realPathOf, statsOf } from "./directories";
import { type Original, type TextChange, WriteEncoder } from "./encoding";
import { bytesOnDisk, textOnDisk } from "./reading";
import { CHANGED_MEANWHILE, replaceAll, type Replacement } from "./replacing";
import { succeeds, unlessRefused } from "./system-errors";

export interface FileWrite extends TextChange {
  readonly file: FilePath;
  /** The text that the change was planned against, or `undefined` for a new file. */
  readonly before: string | undefined;
}

/** Why the path may not be written. Links are resolved first, since a write changes the file that they lead to. */
export function whyOutOfBounds(path: FilePath, roots: readonly FilePath[]): string | undefined {
  const real = realPathOf(path);
  const root = roots.map(realPathOf).find((candidate) => isInside(candidate, real));
  if (isInNodeModules(real)) return "it is in node_modules";
  if (root === undefined) return "it is outside the workspace";
  const blocker = [...ancestorsOf(dirname(real))].find((folder) => statsOf(folder)?.isFile());
  if (blocker !== undefined) return `${basename(blocker)} is a file, not a folder`;
  return real.slice(root.length).includes("/.git/") ? "it is in git's own folder" : undefined;
}

/** Writes every file or none. Each keeps its encoding, its byte-order mark and its mode. */
export function writeAll(writes: readonly FileWrite[], roots: readonly FilePath[]): void {
  const originals = writes.map((write) => checkedOriginalOf(write, roots));
  const replacements = encodeAll(writes, originals).map((it) => ({ ...it, file: realPathOf(it.file) }));
  const twice = replacements.find(({ file }, index) => replacements.findIndex((other) => other.file === file) < index);
  if (twice) throw refusal(twice.file, "it would be written twice");
  const root = roots.map(realPathOf).find((folder) => replacements.some(({ file }) => isInside(folder, file)));
  if (root !== undefined) replaceAll(replacements, root);
}

/** The bytes of each file before and after the writes. Throws a `WorkspaceError` where they cannot be known. */
export function encodeAll(
  writes: readonly FileWrite[],
  originals = writes.map(({ file }) => originalOf(file)),
): Replacement[] {
  const encoder = new WriteEncoder(originals.filter((original) => original !== undefined));
  return writes.map((write, index) => {
    const after = encoder.encode(originals[index], write);
    if (typeof after === "string") throw refusal(write.file, after);
    return { file: write.file, before: originals[index]?.bytes, after };
  });
}

/** The bytes are read first, so that a save between the two reads shows as a change of the text. */
function originalOf(file: FilePath): Original | undefined {
  const [bytes, text] = [bytesOnDisk(file), textOnDisk(file)];
  return bytes && text !== undefined ? { bytes, text } : undefined;
}

function checkedOriginalOf({ file, before }: FileWrite, roots: readonly FilePath[]): Original | undefined {
  const reason = whyOutOfBounds(file, roots);
  if (reason !== undefined) throw refusal(file, reason);
  if (before === undefined) {
    if (unlessRefused(() => fs.lstatSync(file))) throw refusal(file, "it already exists");
    return undefined;
  }
  const original = originalOf(file);
  if (!original) throw refusal(file, "it has been deleted or has become unreadable since the change was planned");
  if (original.text !== before) throw refusal(file, CHANGED_MEANWHILE);
  if (isReadOnly(file)) throw refusal(file, "it is read-only");
  return original;
}

/** Checks the mode as well as the access, since the superuser has access to read-only files too. */
function isReadOnly(file: FilePath): boolean {
  const mayWrite = succeeds(() => fs.accessSync(file, fs.constants.W_OK));
  return !mayWrite || ((statsOf(file)?.mode ?? 0) & 0o222) === 0;
}

function refusal(file: FilePath, reason: string): WorkspaceError {
  return new WorkspaceError(`Cannot write ${file}: ${reason}. No file was changed.`);
}
