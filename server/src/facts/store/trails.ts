// Notes what each answer was worked out from, so that a later run can tell which answers a change leaves standing.
// The log is ambient because every query and memo of the model takes part, and outside `logging` it costs nothing.

/** A position in `ReadLog.entries`. It stands for everything that can be reached from there. */
export type Trail = number;

/** The name of one thing that was read, or earlier trails taken together. */
export type LogEntry = string | readonly Trail[];

/** Read by an answer that cannot say what it depends on. It counts as changed in every run. */
export const ANYTHING = "*";

export class ReadLog {
  private readonly trails = new Map<string, Trail>();

  constructor(readonly entries: LogEntry[] = []) {}

  trailOf(entry: LogEntry): Trail {
    const key = typeof entry === "string" ? entry : `\0${entry.join()}`;
    let trail = this.trails.get(key);
    if (trail === undefined) this.trails.set(key, (trail = this.entries.push(entry) - 1));
    return trail;
  }

  /** For each trail, whether it leads to one of the names. */
  leadingTo(names: ReadonlySet<string>): boolean[] {
    const leads: boolean[] = [];
    for (const entry of this.entries) {
      leads.push(typeof entry === "string" ? names.has(entry) : entry.some((trail) => leads[trail]));
    }
    return leads;
  }

  /** The entries that the trails lead to, and where each trail is among them. */
  keepingOnly(trails: readonly Trail[]): { entries: LogEntry[]; renumbered: (trail: Trail) => Trail } {
    const reached = new Set(trails);
    for (const trail of reached) {
      const entry = this.entries[trail];
      if (typeof entry === "object") for (const earlier of entry) reached.add(earlier);
    }
    const kept = new ReadLog();
    const positions: Trail[] = [];
    const renumbered = (trail: Trail): Trail => positions[trail] ?? kept.trailOf(ANYTHING);
    this.entries.forEach((entry, trail) => {
      if (reached.has(trail)) {
        positions[trail] = kept.trailOf(typeof entry === "string" ? entry : entry.map(renumbered));
      }
    });
    return { entries: kept.entries, renumbered };
  }
}

let log: ReadLog | undefined;
/** The reads of the answers that are being worked out, those of the outermost first. */
const reads: Trail[] = [];

export function logging<T>(into: ReadLog, work: () => T): { value: T; trail: Trail } {
  log = into;
  try {
    return { value: work(), trail: joined(reads, into) };
  } finally {
    log = undefined;
    reads.length = 0;
  }
}

export function isLogging(): boolean {
  return log !== undefined;
}

export function noteRead(name: string): void {
  if (log) reads.push(log.trailOf(name));
}

/** Marks where the reads of an answer that will be remembered begin. */
export function beginTrail(): number {
  return reads.length;
}

/** Gives what `retrace` needs each time that the remembered answer is used again. */
export function endTrail(beginning: number): Trail | undefined {
  if (!log) return undefined;
  const trail = joined(reads.splice(beginning), log);
  reads.push(trail);
  return trail;
}

/** An answer from before the logging began has no trail. */
export function retrace(trail: Trail | undefined): void {
  if (log) reads.push(trail ?? log.trailOf(ANYTHING));
}

/** For an answer that depends on one that is still being worked out, and so on all that led there. */
export function retraceAllSoFar(): void {
  if (log) reads.push(joined(reads, log));
}

function joined(trails: readonly Trail[], into: ReadLog): Trail {
  const [first] = trails;
  if (first !== undefined && trails.every((trail) => trail === first)) return first;
  return into.trailOf([...new Set(trails)]);
}
