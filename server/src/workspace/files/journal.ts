// A journal lists the files of a write that is under way, so that another process can settle the write after a kill.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { hostname, uptime } from "node:os";
import type { FilePath } from "../../syntax/place";
import { basename, childOf, dirname, relative, toFilePath } from "../paths";
import { statsOf } from "./directories";
import { objectIn, parseLeniently, stringsIn } from "./json";
import { succeeds, unlessRefused } from "./system-errors";

interface FileHashes {
  readonly file: FilePath;
  /** A new file has none. */
  readonly before: string | undefined;
  readonly after: string;
}

export interface JournalEntry extends FileHashes {
  /** Holds the new bytes until it is renamed over the file. */
  readonly draft: FilePath;
  /** A copy of the original. That of a new file is empty, and only shows that this write created the file. */
  readonly backup: FilePath;
}

export interface Journal {
  readonly path: FilePath;
  readonly entries: readonly JournalEntry[];
  /** The folders that the write creates, deepest first. */
  readonly newFolders: readonly FilePath[];
}

/** The name holds the id of the write and then its owner, so that one rename can hand the write to another process. */
const JOURNAL_NAME = /^\.solid-assist-([\da-f-]{36})\.([\da-f]{8})\.([1-9]\d{0,8})\.journal$/;
/** A process on another machine or in another container cannot be asked, but no write takes this long. */
const LONGEST_WRITE_MS = 2 * 60 * 1000;

export function isJournal(name: string): boolean {
  return JOURNAL_NAME.test(name);
}

export function planJournal(folder: FilePath, files: readonly FileHashes[], newFolders: readonly FilePath[]): Journal {
  const id = randomUUID();
  return { path: ownPath(folder, id), entries: entriesOf(id, files), newFolders };
}

/** Paths are saved relative to the journal, so that it stays true in a project that is moved or copied. */
export function saveJournal({ path, entries, newFolders }: Journal): void {
  const nameOf = (file: FilePath): string => relative(dirname(path), file);
  const files = entries.map(({ file, before, after }) => ({ file: nameOf(file), before, after }));
  fs.writeFileSync(path, JSON.stringify({ files, newFolders: newFolders.map(nameOf) }), { flag: "wx", flush: true });
}

/** Makes this process the owner. Of several that try at once, only one gets the journal. */
export function takeOverJournal(abandoned: FilePath): Journal | undefined {
  const [folder, id] = [dirname(abandoned), JOURNAL_NAME.exec(basename(abandoned))?.[1] ?? ""];
  const path = ownPath(folder, id);
  const text = unlessRefused(() => fs.readFileSync(abandoned, "utf8"));
  if (text === undefined || !succeeds(() => fs.renameSync(abandoned, path))) return undefined;
  const json = parseLeniently(text);
  const files = [json.files].flat().flatMap((item) => {
    const { file, before, after } = objectIn(item);
    if (typeof file !== "string" || typeof after !== "string") return [];
    return { file: toFilePath(file, folder), before: stringsIn(before)[0], after };
  });
  const newFolders = stringsIn(json.newFolders).map((name) => toFilePath(name, folder));
  return { path, entries: entriesOf(id, files), newFolders };
}

/** The id of the process that owns the journal, if that process may still be running. */
export function liveOwnerOf(journal: FilePath): number | undefined {
  const [, , host, owner] = JOURNAL_NAME.exec(basename(journal)) ?? [];
  const [pid, age] = [Number(owner), Date.now() - (statsOf(journal)?.ctimeMs ?? 0)];
  if (host !== ownHost()) return age < LONGEST_WRITE_MS ? pid : undefined;
  // Process ids are reused, above all after a restart. Our own writes are synchronous, so none is under way now.
  return pid !== process.pid && age < uptime() * 1000 && isRunning(pid) ? pid : undefined;
}

export function hashOfBytes(bytes: Buffer): string {
  return createHash("sha1").update(bytes).digest("hex");
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return objectIn(error).code === "EPERM";
  }
}

function entriesOf(id: string, files: readonly FileHashes[]): JournalEntry[] {
  return files.map((hashes, index) => {
    const draft = childOf(dirname(hashes.file), `.solid-assist-${id}.${index}`);
    return { ...hashes, draft, backup: `${draft}.original` };
  });
}

function ownPath(folder: FilePath, id: string): FilePath {
  return childOf(folder, `.solid-assist-${id}.${ownHost()}.${process.pid}.journal`);
}

function ownHost(): string {
  return hashOfBytes(Buffer.from(hostname())).slice(0, 8);
}
