// The cache only saves time: a missing entry, a read-only home or a full disk is no reason to stop or to warn.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { crc32 } from "node:zlib";
import { unlessRefused } from "../workspace/files/system-errors";

const CHECKSUM_BYTES = 4;
/** Enough for a few commands of a few installed versions. */
const ENTRIES_KEPT = 48;

/** V8 does not check the code that it is handed and crashes on damage, so each entry starts with a checksum. */
export function readCodeCache(entry: string): Buffer | undefined {
  const stored = unlessRefused(() => readFileSync(entry));
  if (!stored || stored.length <= CHECKSUM_BYTES) return undefined;
  const code = stored.subarray(CHECKSUM_BYTES);
  return stored.readUInt32LE() === crc32(code) ? code : undefined;
}

/** The entry appears by a rename, so a run that starts meanwhile sees all of it or none. */
export function writeCodeCache(entry: string, serialize: () => Buffer): void {
  const draft = `${entry}.${process.pid}.${threadId}`;
  unlessRefused(() => {
    mkdirSync(dirname(entry), { recursive: true, mode: 0o700 });
    const code = serialize();
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(crc32(code));
    writeFileSync(draft, Buffer.concat([checksum, code]), { mode: 0o600 });
    renameSync(draft, entry);
    dropOldEntries(dirname(entry));
  });
}

function dropOldEntries(directory: string): void {
  const newestFirst = readdirSync(directory)
    .map((name) => join(directory, name))
    .map((path) => ({ path, written: statSync(path).mtimeMs }))
    .sort((a, b) => b.written - a.written);
  for (const { path } of newestFirst.slice(ENTRIES_KEPT)) rmSync(path, { force: true });
}
