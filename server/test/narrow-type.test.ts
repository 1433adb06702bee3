import { expect, test } from "vitest";
import { refactorAndCompare } from "./fixtures/refactor-in-memory";

test.each([
  ["JSON.stringify(point)", true],
  ["point", false],
  ["shown(point)", false],
  ["printer.show(point)", false],
])("narrow-type keeps what logging %s prints, and tells whether that serialises", async (shown, isNoted) => {
  const main = `interface Point { x: number; y: number }
const shown = (...values: unknown[]) => values.map((it) => Object.keys(it as object).join());
const printer: { show(value: unknown): string } = { show: (value) => Object.keys(value as object).join() };
function plot(/*@*/point: Point) { console.log(point.x, ${shown}); }
plot({ x: 1, y: 2 });
export {};
`;
  const { notes, refusal } = await refactorAndCompare({ "main.ts": main }, ["narrow-type"]);
  expect(refusal).toBeUndefined();
  expect(notes.includes("main.ts:4 serialises the whole value")).toBe(isNoted);
});
