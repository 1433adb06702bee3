import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { textDiffOf } from "../src/cli/formats/diff";
import { wordSearchOver } from "../src/syntax/word-search";

test("a change of too many lines to align is still a patch that applies", () => {
  const lines = (word: string): string => Array.from({ length: 1100 }, (_, index) => `${word} ${index}`).join("\n");
  const [before, after] = [`kept\n${lines("old")}`, `kept\n${lines("new")}\n`];
  const patch = textDiffOf({ file: "/a.ts", before, after, edits: [] }, "a.ts");
  expect(patch).toContain("\n-kept\n");
  expect(applyPatch(before, patch)).toBe(after);
});

test("a word search finds the same texts before and after it builds its index", () => {
  const texts = [{ text: 'import "./order-book";' }, { text: "this.#order = 1" }, { text: "nothing" }];
  const search = wordSearchOver(texts);
  for (let round = 0; round < 40; round++) {
    expect(search("order-book")).toContain(texts[0]);
    expect(search("#order")).toContain(texts[1]);
    expect(search("order")).toEqual(texts.slice(0, 2));
  }
});
