import { setImmediate as nextTurn } from "node:timers/promises";
import { cachedDataVersionTag } from "node:v8";
import { expect, test } from "vitest";
import { shrink } from "../../src/lsp/memory";

test("giving memory back frees garbage, and leaves the code cache fit for the next start", async () => {
  const [garbage, tag] = [new WeakRef({}), cachedDataVersionTag()];
  await nextTurn();
  shrink();
  expect(garbage.deref()).toBeUndefined();
  expect(cachedDataVersionTag()).toBe(tag);
});
