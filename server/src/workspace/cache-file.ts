import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { cacheDirectory } from "./installation";
import { causeOf, unlessRefused } from "./system-errors";

const NEWLINE = 0x0a;
const TAB = 0x09;
const STALE_AFTER_MS = 30 * 24 * 60 * 60 * 1000;
const OWN_FILE = /^[0-9a-f]{40}\.cache(?:\.[0-9a-f-]{36})?$/;

/**
 * JSON values by key, kept in the user's cache folder. The file is one line that names the build and the checksum of
 * the rest, and then a line for each entry, which is only parsed when asked for and only encoded when new.
 * A file that is damaged, or was written by another build, reads as empty.
 */
export class CacheFile<T> {
  /** Each key's whole line. Keys are held as JSON, which has no tab or line break. */
  private readonly lines: Map<string, Buffer>;
  private readonly used = new Set<string>();
  private hasNewEntries = false;

  private constructor(
    private readonly file: string,
    private readonly buildId: string,
  ) {
    this.lines = linesOf(unlessRefused(() => fs.readFileSync(file)) ?? Buffer.alloc(0), buildId);
  }

  /** `name` tells one cache from another, such as by the workspace's roots. */
  static open<T>(name: string, buildId: string): CacheFile<T> {
    return new CacheFile(
      path.join(cacheDirectory(), `${createHash("sha1").update(name).digest("hex")}.cache`),
      buildId,
    );
  }

  get(key: string): T | undefined {
    const quoted = JSON.stringify(key);
    const line = this.lines.get(quoted);
    if (!line) return undefined;
    this.used.add(quoted);
    return JSON.parse(line.toString("utf8", line.indexOf(TAB) + 1)) as T;
  }

  set(key: string, value: T): void {
    const quoted = JSON.stringify(key);
    this.lines.set(quoted, Buffer.from(`${quoted}\t${JSON.stringify(value)}\n`));
    this.used.add(quoted);
    this.hasNewEntries = true;
  }

  /**
   * Keeps the entries under `keys`, by default those that were read or set. Of two runs at once the later one wins
   * whole. Returns why it could not save, if it could not: that only costs the next run some time.
   */
  save(keys?: Iterable<string>): string | undefined {
    const kept = keys ? new Set([...keys].map((key) => JSON.stringify(key))) : this.used;
    const unused = [...this.lines.keys()].filter((key) => !kept.has(key));
    if (!this.hasNewEntries && unused.length === 0) return undefined;
    for (const key of unused) this.lines.delete(key);
    const body = Buffer.concat([...this.lines.values()]);
    const draft = `${this.file}.${randomUUID()}`;
    try {
      fs.mkdirSync(path.dirname(this.file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(draft, headerOf(this.buildId, body), { mode: 0o600 });
      fs.appendFileSync(draft, body);
      fs.renameSync(draft, this.file);
    } catch (error) {
      unlessRefused(() => fs.rmSync(draft, { force: true }));
      return `Cannot save the cache in ${path.dirname(this.file)}: ${causeOf(error)}.`;
    }
    this.hasNewEntries = false;
    unlessRefused(() => removeStaleFilesIn(path.dirname(this.file)));
    return undefined;
  }
}

function headerOf(buildId: string, body: Buffer): string {
  return `${JSON.stringify([buildId, body.length, crc32(body)])}\n`;
}

function linesOf(bytes: Buffer, buildId: string): Map<string, Buffer> {
  const lines = new Map<string, Buffer>();
  const bodyStart = bytes.indexOf(NEWLINE) + 1;
  if (bytes.toString("utf8", 0, bodyStart) !== headerOf(buildId, bytes.subarray(bodyStart))) return lines;
  for (let start = bodyStart; start < bytes.length;) {
    const line = bytes.subarray(start, bytes.indexOf(NEWLINE, start) + 1 || bytes.length);
    lines.set(line.toString("utf8", 0, line.indexOf(TAB)), line);
    start += line.length;
  }
  return lines;
}

/** Workspaces come and go, and nobody else would clear up after them. */
function removeStaleFilesIn(directory: string): void {
  for (const name of fs.readdirSync(directory).filter((candidate) => OWN_FILE.test(candidate))) {
    const file = path.join(directory, name);
    if (Date.now() - fs.statSync(file).mtimeMs > STALE_AFTER_MS) fs.rmSync(file, { force: true });
  }
}
