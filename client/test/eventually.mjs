import { setTimeout as delay } from "node:timers/promises";

/** A busy machine is slow, and only a failing test waits this long. */
const PATIENCE_MS = 90_000;

/**
 * Tries until `check` stops throwing.
 * @template T
 * @param {() => T | PromiseLike<T>} check
 * @returns {Promise<T>}
 */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(100);
    }
  }
}
