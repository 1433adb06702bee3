import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { cacheDirectory } from "./installation";
import { causeOf, unlessRefused } from "./system-errors";

const STALE_AFTER_MS = 30 * 24 * 60 * 60 * 1000;
const OWN_FILE = /^[0-9a-f]{40}\.cache(?:\.[0-9a-f-]{36})?$/;
/** The length and the checksum of the table. */
const HEADER_BYTES = 8;

interface Extent {
  readonly position: number;
  readonly length: number;
  readonly checksum: number;
}

type TableRow = [key: string, length: number, checksum: number];

/**
 * JSON values by key, kept in the user's cache folder: a header, a table of the entries, and the entries. An entry is
 * only read when asked for, and only encoded when new. One that is damaged, or was written by another build, is missing.
 */
export class CacheFile<T> {
  private readonly stored: Map<string, Extent>;
  private readonly added = new Map<string, Buffer>();

  private constructor(
    private readonly file: string,
    private readonly buildId: string,
  ) {
    this.stored = this.readTable();
  }

  /** `name` identifies the cache, and is usually made from the workspace's roots. */
  static open<T>(name: string, buildId: string): CacheFile<T> {
    return new CacheFile(
      path.join(cacheDirectory(), `${createHash("sha1").update(name).digest("hex")}.cache`),
      buildId,
    );
  }

  /** The entry may still prove damaged when it is read. */
  has(key: string): boolean {
    return this.stored.has(key) || this.added.has(key);
  }

  get(key: string): T | undefined {
    const bytes = this.bytesOf(key);
    return bytes && (JSON.parse(bytes.toString()) as T);
  }

  set(key: string, value: T): void {
    this.added.set(key, Buffer.from(JSON.stringify(value)));
  }

  /**
   * Keeps the entries under `keys`. Of two runs at once the later one wins whole. Returns why it could not save, if it
   * could not: that only costs the next run some time.
   */
  save(keys: Iterable<string>): string | undefined {
    const kept = new Set(keys);
    if (this.added.size === 0 && [...this.stored.keys()].every((key) => kept.has(key))) return undefined;
    const entries = [...kept].flatMap((key) => {
      const bytes = this.bytesOf(key);
      return bytes ? [{ key, bytes }] : [];
    });
    const table = Buffer.from(JSON.stringify(entries.map(({ key, bytes }) => [key, bytes.length, crc32(bytes)])));
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(table.length);
    header.writeUInt32LE(this.checksumOfTable(table), 4);
    return replaceFile(this.file, [header, table, ...entries.map(({ bytes }) => bytes)]);
  }

  private bytesOf(key: string): Buffer | undefined {
    const extent = this.stored.get(key);
    if (!extent || this.added.has(key)) return this.added.get(key);
    const bytes = readPart(this.file, extent.position, extent.length);
    return bytes && crc32(bytes) === extent.checksum ? bytes : undefined;
  }

  private readTable(): Map<string, Extent> {
    const extents = new Map<string, Extent>();
    const header = readPart(this.file, 0, HEADER_BYTES);
    const size = unlessRefused(() => fs.statSync(this.file).size) ?? 0;
    const table = header && readPart(this.file, HEADER_BYTES, Math.min(header.readUInt32LE(), size));
    if (!table || this.checksumOfTable(table) !== header.readUInt32LE(4)) return extents;
    let position = HEADER_BYTES + table.length;
    for (const [key, length, checksum] of JSON.parse(table.toString()) as TableRow[]) {
      extents.set(key, { position, length, checksum });
      position += length;
    }
    return extents;
  }

  private checksumOfTable(table: Buffer): number {
    return crc32(table, crc32(this.buildId));
  }
}

/** Opens the file anew each time, since on Windows another run could not replace a file that we hold open. */
function readPart(file: string, position: number, length: number): Buffer | undefined {
  return unlessRefused(() => {
    const descriptor = fs.openSync(file, "r");
    try {
      const bytes = Buffer.allocUnsafe(length);
      return fs.readSync(descriptor, bytes, 0, length, position) === length ? bytes : undefined;
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

function replaceFile(file: string, parts: readonly Buffer[]): string | undefined {
  const [directory, draft] = [path.dirname(file), `${file}.${randomUUID()}`];
  try {
    fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
    writeParts(draft, parts);
    fs.renameSync(draft, file);
  } catch (error) {
    unlessRefused(() => fs.rmSync(draft, { force: true }));
    return `Cannot save the cache in ${directory}: ${causeOf(error)}.`;
  }
  unlessRefused(() => removeStaleFilesIn(directory));
  return undefined;
}

/** Writes part by part: joining them would double the memory and cause a garbage collection at start-up. */
function writeParts(file: string, parts: readonly Buffer[]): void {
  const descriptor = fs.openSync(file, "w", 0o600);
  try {
    for (const part of parts) fs.writeFileSync(descriptor, part);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Deletes the caches of workspaces that are no longer used, since nothing else would. */
function removeStaleFilesIn(directory: string): void {
  for (const name of fs.readdirSync(directory).filter((candidate) => OWN_FILE.test(candidate))) {
    const file = path.join(directory, name);
    if (Date.now() - fs.statSync(file).mtimeMs > STALE_AFTER_MS) fs.rmSync(file, { force: true });
  }
}
