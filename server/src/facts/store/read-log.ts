// Records which files and index keys each answer was computed from, so that a later run can reuse the answers whose
// inputs have not changed. The current log is module state because every query and memo adds to it.

/** A set of things that were read, as an index into `ReadLog.entries`. Sets share their subsets, which keeps the log small. */
export type ReadSet = number;

/** The name of one thing that was read, or the union of earlier sets. */
export type LogEntry = string | readonly ReadSet[];

/** Read by an answer that cannot say what it depends on. It counts as changed in every run. */
export const ANYTHING = "*";

export class ReadLog {
  private readonly readSets = new Map<string, ReadSet>();

  constructor(readonly entries: LogEntry[] = []) {}

  add(entry: LogEntry): ReadSet {
    const key = typeof entry === "string" ? entry : `\0${entry.join()}`;
    let readSet = this.readSets.get(key);
    if (readSet === undefined) this.readSets.set(key, (readSet = this.entries.push(entry) - 1));
    return readSet;
  }

  /** For each set in the log, whether it contains one of the names. */
  containingAny(names: ReadonlySet<string>): boolean[] {
    const leads: boolean[] = [];
    for (const entry of this.entries) {
      leads.push(typeof entry === "string" ? names.has(entry) : entry.some((readSet) => leads[readSet]));
    }
    return leads;
  }

  /** A copy of the log with only the given sets and their subsets, and the index of each set in that copy. */
  keepingOnly(readSets: readonly ReadSet[]): { entries: LogEntry[]; renumbered: (readSet: ReadSet) => ReadSet } {
    const reached = new Set(readSets);
    for (const readSet of reached) {
      const entry = this.entries[readSet];
      if (typeof entry === "object") for (const earlier of entry) reached.add(earlier);
    }
    const kept = new ReadLog();
    const positions: ReadSet[] = [];
    const renumbered = (readSet: ReadSet): ReadSet => positions[readSet] ?? kept.add(ANYTHING);
    this.entries.forEach((entry, readSet) => {
      if (reached.has(readSet)) {
        positions[readSet] = kept.add(typeof entry === "string" ? entry : entry.map(renumbered));
      }
    });
    return { entries: kept.entries, renumbered };
  }
}

let log: ReadLog | undefined;
/** The reads of the answers that are being worked out, those of the outermost first. */
const reads: ReadSet[] = [];

export function trackReads<T>(into: ReadLog, work: () => T): { value: T; readSet: ReadSet } {
  log = into;
  try {
    return { value: work(), readSet: joined(reads, into) };
  } finally {
    log = undefined;
    reads.length = 0;
  }
}

export function isTracking(): boolean {
  return log !== undefined;
}

export function recordRead(name: string): void {
  if (log) reads.push(log.add(name));
}

/** Marks where the reads of an answer that will be remembered begin. */
export function beginReadSet(): number {
  return reads.length;
}

/** Returns what was read since `start`, to be replayed each time that the remembered answer is used again. */
export function endReadSet(start: number): ReadSet | undefined {
  if (!log) return undefined;
  const readSet = joined(reads.splice(start), log);
  reads.push(readSet);
  return readSet;
}

/** Counts a remembered answer's reads as reads of the current one. An answer from before tracking may have read anything. */
export function replayReads(readSet: ReadSet | undefined): void {
  if (log) reads.push(readSet ?? log.add(ANYTHING));
}

/** In a cycle, an answer depends on one that is still being computed, and so on everything that has been read so far. */
export function replayPendingReads(): void {
  if (log) reads.push(joined(reads, log));
}

function joined(readSets: readonly ReadSet[], into: ReadLog): ReadSet {
  const [first] = readSets;
  if (first !== undefined && readSets.every((readSet) => readSet === first)) return first;
  return into.add([...new Set(readSets)]);
}
