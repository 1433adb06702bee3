import { counted, type Progress } from "../engine";
import type { Io, Output } from "./io";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 } as const;
export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

/** Control characters but the tab, line separators, and the marks that reorder text. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const PROGRESS_EVERY_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

export function painterFor(output: Output, io: Io): Paint {
  const isWanted = isTerminal(output, io) && !io.env.NO_COLOR;
  return (style, text) => (isWanted ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text);
}

/** Replaces control characters by visible ones of the same length, so that the user's text cannot move the cursor. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

/** Runs the work while showing a progress line on stderr, if that is a terminal. */
export async function withProgress<T>(
  io: Io,
  label: string,
  work: (report: (progress: Progress) => void) => T | Promise<T>,
  noun = "file",
): Promise<T> {
  if (!isTerminal(io.stderr, io)) return work(() => undefined);
  let shownAt = -Infinity;
  try {
    return await work(({ done, total }) => {
      if (performance.now() - shownAt < PROGRESS_EVERY_MS) return;
      shownAt = performance.now();
      io.stderr.write(`${CLEAR_LINE}${label} ${done} of ${counted(total, noun)}`);
    });
  } finally {
    io.stderr.write(CLEAR_LINE);
  }
}

function isTerminal(output: Output, io: Io): boolean {
  return output.isTTY === true && io.env.TERM !== "dumb";
}
