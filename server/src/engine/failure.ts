import { ANYTHING, recordRead } from "../facts/store/read-log";
import type { FilePath, Span } from "../syntax/place";

export interface Problem {
  readonly file: FilePath | undefined;
  readonly message: string;
  /** Results cannot be relied on until it is mended, as with a broken config. */
  readonly isFatal: boolean;
  readonly span?: Span;
}

/** Runs `work`. If it throws, that is recorded as a problem of `who` in `file`, and the result is undefined. */
export type Guard = <T>(file: FilePath, who: string, work: () => T) => T | undefined;

/** Records exceptions as problems of a file. A failure is forgotten once the same work succeeds. */
export class Failures {
  private readonly problems = new Map<string, Problem & { readonly file: FilePath }>();

  readonly guard: Guard = (file, who, work) => {
    try {
      if (this.problems.size > 0) this.problems.delete(who + file);
      return work();
    } catch (error) {
      // So that the next run tries again, and reports it again.
      recordRead(ANYTHING);
      this.problems.set(who + file, { file, message: `${who} failed: ${describeFailure(error)}`, isFatal: false });
      return undefined;
    }
  };

  problemsIn(files: readonly FilePath[]): Problem[] {
    const existing = new Set(this.problems.size > 0 ? files : []);
    return [...this.problems.values()].filter((problem) => existing.has(problem.file));
  }
}

/** Describes an unexpected exception for the user. */
export function describeFailure(error: unknown): string {
  if (isStackOverflow(error)) return "the code is nested too deeply";
  return error instanceof Error ? error.message : String(error);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/i.test(error.message);
}
