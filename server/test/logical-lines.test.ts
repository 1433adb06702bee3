import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { type EarlierVersion, type LogicalLine, logicalLinesOf } from "../src/engine/new-code/logical-lines";
import { FOR_FACTS, parse } from "../src/workspace/files/parsing";
import { ROOT } from "./fixtures/project";

function linesOf(text: string, earlier?: EarlierVersion): LogicalLine[] {
  return logicalLinesOf(parse("a.ts", text, FOR_FACTS) ?? expect.fail("The text is nested too deeply."), earlier);
}

test.each([
  [
    "a later line of a statement changes",
    "f(\n  a,\n  () => { g(); },\n  b,\n);",
    "f(\n  a,\n  () => { g(); },\n  c,\n);",
  ],
  ["a statement gains a line", "a\nb()\n", "a\n.c\nb()\n"],
  ["a statement loses its last line", "a()\n.c\n", "a()\n"],
  ["code is uncommented", "a(); // b();", "a(); b();"],
  ["a statement is pasted twice", "a();\nb();\n", "a();\na();\nb();\n"],
  ["an element becomes a statement", "x = [\na()\n]", "x = 1;\na()\n]"],
])("reusing the earlier lines changes nothing when %s", (_, before, after) => {
  expect(linesOf(after, { text: before, lines: linesOf(before) })).toEqual(linesOf(after));
});

test("a statement that is typed key by key gives the lines of a fresh walk, and the others are reused", () => {
  const original = readFileSync(`${ROOT}/test-fixtures/sample-app/src/reminders.ts`, "utf8");
  const at = original.lastIndexOf("{") + 1;
  const typed = " if (a) { b([1, `c${d}`]); /* e */ }";
  const first = linesOf(original);
  let earlier = { text: original, lines: first };
  for (let length = 1; length <= typed.length; length++) {
    const text = original.slice(0, at) + typed.slice(0, length) + original.slice(at);
    earlier = { text, lines: linesOf(text, earlier) };
    expect(earlier.lines).toEqual(linesOf(text));
  }
  expect(earlier.lines.some((line) => first.some(({ identifiers }) => identifiers === line.identifiers))).toBe(true);
});
