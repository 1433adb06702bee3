/** The largest hand-written file known to us, the checker of TypeScript itself, has 3 MB. */
export const MAX_FILE_BYTES = 8 * 1024 * 1024;

/** Counts words and punctuation marks. Each takes a node of some 200 bytes, so dense data can fill the heap. */
export const MAX_TOKENS = 2_000_000;

/** Generated declarations of cloud SDKs pass 10 MB. They are only read to verify a refactoring. */
export const MAX_DEPENDENCY_BYTES = 64 * 1024 * 1024;

/** The deepest syntax tree that our recursive walks accept. Each link of an `else if` or `a + b` chain is a level. */
export const MAX_NESTING = 1000;

/** Why a file is left out, in words that follow its name. */
export interface Skip {
  readonly reason: string;
}

export function tooLarge(size: number, limit: number): Skip {
  const megabytes = (bytes: number): number => Math.ceil((bytes / 1024 / 1024) * 10) / 10;
  return { reason: `too large: ${megabytes(size)} MB, and the limit is ${megabytes(limit)} MB` };
}

export function whyTooDense(text: string): Skip | undefined {
  if (text.length <= MAX_TOKENS) return undefined;
  const token = /\w+|\S/g;
  for (let count = 0; token.test(text); count++) {
    if (count === MAX_TOKENS) return { reason: `too large: the limit is ${MAX_TOKENS / 1e6} million words and marks` };
  }
  return undefined;
}

export const TOO_DEEP: Skip = { reason: `nested too deeply: the limit is ${MAX_NESTING} levels, fewer for brackets` };
