import { randomUUID } from "node:crypto";
import fs from "node:fs";
import type { FilePath } from "../../syntax/place";
import { statsOf } from "./directories";
import { childOf, dirname } from "../paths";
import { WorkspaceError } from "../problem";
import { causeOf, succeeds, unlessRefused } from "./system-errors";

interface Replacement {
  readonly file: FilePath;
  readonly bytes: Buffer;
}

interface Staged extends Replacement {
  readonly draft: FilePath;
  /** A copy of the original. A new file has none. */
  readonly backup: FilePath | undefined;
}

/**
 * Replaces all files or none. Everything that needs space is written beside its target first. From then on there are
 * only renames, forwards or back, so no file is ever seen half written.
 */
export function replaceAll(replacements: readonly Replacement[]): void {
  const staged = replacements.map((replacement): Staged => {
    const draft = childOf(dirname(replacement.file), `.solid-assist-${randomUUID()}`);
    return { ...replacement, draft, backup: statsOf(replacement.file) && `${draft}.original` };
  });
  const newFolders: string[] = [];
  const replaced: Staged[] = [];
  let current: Staged | undefined;
  try {
    for (current of staged) stage(current, newFolders);
    for (current of staged) {
      fs.renameSync(current.draft, current.file);
      replaced.push(current);
    }
  } catch (error) {
    const stranded = replaced.filter((entry) => !restore(entry));
    cleanUp(staged.filter((entry) => !stranded.includes(entry)));
    if (stranded.length === 0) newFolders.forEach(remove);
    const outcome = stranded.length === 0 ? "No file was changed." : stranded.map(describeStranded).join(" ");
    throw new WorkspaceError(`Cannot write ${current?.file}: ${causeOf(error)}. ${outcome}`, { cause: error });
  }
  cleanUp(staged);
}

function stage({ file, bytes, draft, backup }: Staged, newFolders: string[]): void {
  const newFolder = fs.mkdirSync(dirname(file), { recursive: true });
  if (newFolder !== undefined) newFolders.push(newFolder);
  const original = statsOf(file);
  fs.writeFileSync(draft, bytes, { flag: "wx", mode: original?.mode, flush: true });
  if (!original || backup === undefined) return;
  fs.copyFileSync(file, backup);
  for (const copy of [draft, backup]) {
    // Only root may give a file away. For anyone else it is enough that the mode stays.
    unlessRefused(() => fs.chownSync(copy, original.uid, original.gid));
    fs.chmodSync(copy, original.mode);
  }
  fs.utimesSync(backup, original.atime, original.mtime);
}

function restore({ file, backup }: Staged): boolean {
  return succeeds(() => (backup === undefined ? fs.rmSync(file) : fs.renameSync(backup, file)));
}

function describeStranded({ file, backup }: Staged): string {
  return backup === undefined
    ? `The new file ${file} could not be removed.`
    : `${file} could not be put back: its original is in ${backup}.`;
}

function cleanUp(staged: readonly Staged[]): void {
  staged.flatMap(({ draft, backup }) => (backup === undefined ? [draft] : [draft, backup])).forEach(remove);
}

/** A leftover is harmless, and must not hide how the write itself went. */
function remove(path: string): void {
  unlessRefused(() => fs.rmSync(path, { force: true, recursive: true }));
}
