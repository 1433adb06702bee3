import type { FilePath } from "../syntax/place";

/** Runs `work`. If it throws, that is recorded as a problem of `who` in `file`, and the result is undefined. */
export type Guard = <T>(file: FilePath, who: string, work: () => T) => T | undefined;

/** Words for something that was thrown where nothing should be. */
export function describeFailure(error: unknown): string {
  if (error instanceof RangeError && /call stack/i.test(error.message)) return "the code is nested too deeply";
  return error instanceof Error ? error.message : String(error);
}
