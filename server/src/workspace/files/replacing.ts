import fs from "node:fs";
import type { FilePath } from "../../syntax/place";
import { ancestorsOf, dirname } from "../paths";
import { WorkspaceError } from "../problem";
import { statsOf } from "./directories";
import { hashOfBytes, type Journal, type JournalEntry, planJournal, saveJournal } from "./journal";
import { bytesOnDisk } from "./reading";
import { causeOf, succeeds, unlessRefused } from "./system-errors";

export interface Replacement {
  readonly file: FilePath;
  /** The bytes that the file must still have when it is replaced, or `undefined` for a new file. */
  readonly before: Buffer | undefined;
  readonly after: Buffer;
}

export const CHANGED_MEANWHILE = "it has changed since the change was planned";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/**
 * Replaces all files or none. Everything that needs space is written beside its target first. From then on there are
 * only renames, forwards or back, so no file is ever seen half written. The journal lies in `journalFolder` meanwhile.
 */
export function replaceAll(replacements: readonly Replacement[], journalFolder: FilePath): void {
  const hashes = replacements.map(({ file, before, after }) => ({
    file,
    before: before && hashOfBytes(before),
    after: hashOfBytes(after),
  }));
  const folders = new Set(replacements.flatMap(({ file }) => [...ancestorsOf(dirname(file))]));
  const newFolders = [...folders].filter((folder) => !statsOf(folder)).sort((a, b) => b.length - a.length);
  // A signal that has a listener does not end the process, and so cannot cut the synchronous work short.
  const ignoreSignal = (): void => undefined;
  for (const signal of STOP_SIGNALS) process.on(signal, ignoreSignal);
  try {
    carryOut(planJournal(journalFolder, hashes, newFolders), replacements);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, ignoreSignal);
  }
}

/** Replaces one file, whatever it holds now. */
export function replaceFile(file: FilePath, after: Buffer): void {
  const folder = [...ancestorsOf(dirname(file))].find((candidate) => statsOf(candidate)?.isDirectory());
  replaceAll([{ file, before: bytesOnDisk(file), after }], folder ?? dirname(file));
}

function carryOut(journal: Journal, replacements: readonly Replacement[]): void {
  let current = dirname(journal.path);
  try {
    saveJournal(journal);
    for (const [index, entry] of journal.entries.entries()) {
      current = entry.file;
      stage(entry, replacements[index]?.after ?? Buffer.alloc(0));
    }
    for (const entry of journal.entries) {
      current = entry.file;
      commit(entry);
    }
  } catch (error) {
    const outcome = rollBack(journal) ?? "No file was changed.";
    const cause = error instanceof WorkspaceError ? error.message : causeOf(error);
    throw new WorkspaceError(`Cannot write ${current}: ${cause}. ${outcome}`, { cause: error });
  }
  cleanUp(journal);
}

/** The draft is made before the backup and removed after it, which is what `wasReplaced` relies on. */
function stage({ file, draft, backup }: JournalEntry, bytes: Buffer): void {
  fs.mkdirSync(dirname(file), { recursive: true });
  const original = statsOf(file);
  fs.writeFileSync(draft, bytes, { flag: "wx", mode: original?.mode, flush: true });
  if (!original) return fs.closeSync(fs.openSync(backup, "wx"));
  fs.copyFileSync(file, backup);
  for (const copy of [draft, backup]) {
    // Only root may give a file away. For anyone else it is enough that the mode stays.
    unlessRefused(() => fs.chownSync(copy, original.uid, original.gid));
    fs.chmodSync(copy, original.mode);
  }
  fs.utimesSync(backup, original.atime, original.mtime);
}

/** The file is read again at the last moment, since somebody may have saved it while the drafts were written. */
export function commit(entry: JournalEntry): void {
  if (stateOf(entry) !== "before") throw new WorkspaceError(CHANGED_MEANWHILE);
  fs.renameSync(entry.draft, entry.file);
}

/** Whether the file holds the bytes from before the write, those from after it, or an edit by somebody else. */
export function stateOf({ file, before, after }: JournalEntry): "before" | "after" | "edited" {
  const bytes = bytesOnDisk(file);
  const hash = bytes && hashOfBytes(bytes);
  if (hash === before) return "before";
  return hash === after ? "after" : "edited";
}

export function wasReplaced({ draft, backup }: JournalEntry): boolean {
  return statsOf(backup) !== undefined && statsOf(draft) === undefined;
}

/** Restores the files that were replaced, and cleans up. Describes the files that it had to leave, if there are any. */
export function rollBack(journal: Journal): string | undefined {
  const left = journal.entries.filter((entry) => wasReplaced(entry) && !restore(entry));
  cleanUp(journal, left);
  for (const folder of journal.newFolders) unlessRefused(() => fs.rmdirSync(folder));
  return left.length === 0 ? undefined : left.map(describeLeft).join(" ");
}

function restore(entry: JournalEntry): boolean {
  const state = stateOf(entry);
  if (state !== "after") return state === "before";
  const { file, before, backup } = entry;
  return succeeds(() => (before === undefined ? fs.rmSync(file) : fs.renameSync(backup, file)));
}

function describeLeft(entry: JournalEntry): string {
  const why = stateOf(entry) === "edited" ? "has been edited since, and was left as it is" : "could not be put back";
  return entry.before === undefined
    ? `The new file ${entry.file} ${why}.`
    : `${entry.file} ${why}: its original is in ${entry.backup}.`;
}

/** A failure to remove a temporary file is harmless, and must not hide how the write itself went. */
export function cleanUp({ path, entries }: Journal, left: readonly JournalEntry[] = []): void {
  const done = entries.filter((entry) => entry.before === undefined || !left.includes(entry));
  for (const file of [...done.flatMap(({ draft, backup }) => [backup, draft]), path]) {
    unlessRefused(() => fs.rmSync(file, { force: true }));
  }
}
