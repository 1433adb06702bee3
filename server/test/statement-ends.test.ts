// The edit builder keeps statements and members apart, whatever text a refactoring hands it.
import { expect, test } from "vitest";
import { FileBuffer } from "../src/edits/text/buffer";
import { Draft } from "../src/edits/text/draft";
import { keptApartInCopy, withStatementsApart } from "../src/edits/text/statement-ends";
import type { Style } from "../src/edits/text/style";
import { applyEdits } from "../src/edits/text/text";
import { checkSameStatements } from "../src/edits/verify/same-statements";
import { ts } from "../src/syntax/compiler";
import { spanOf } from "../src/syntax/place";
import { findAll } from "../src/syntax/tree";

const STYLE: Style = {
  newline: "\n",
  indent: "  ",
  quote: "'",
  semicolon: "",
  memberEnd: "",
  trailingComma: ",",
  trailingParameterComma: ",",
  bracePadding: " ",
  beforeBrace: " ",
};

function parse(text: string): ts.SourceFile {
  return ts.createSourceFile("/a.ts", text, ts.ScriptTarget.Latest, true);
}

/** Replaces the outermost node that reads `target`, or removes it if there is no replacement. */
function edited(text: string, target: string, replacement?: string): string {
  const source = parse(text);
  const isTarget = (node: ts.Node): node is ts.Node =>
    !ts.isSourceFile(node) && text.slice(spanOf(node).start, spanOf(node).end) === target;
  const [node = expect.fail(`There is no ${target}.`)] = findAll(source, isTarget);
  const buffer = new FileBuffer(source, STYLE);
  if (replacement === undefined) buffer.remove(node, "stay");
  else buffer.replace(spanOf(node), replacement);
  const draft = withStatementsApart(source.fileName, source, buffer.edits(), STYLE);
  checkSameStatements(source, draft);
  return applyEdits(text, draft.edits);
}

test.each(["(b)()", "[b].at(0)", "`b`.at(0)", "+b", "-b", "/b/.test(c)", "<T>b"])("%s stays a statement", (line) => {
  expect(edited(`a()\nif (x) {}\n${line}\n`, "if (x) {}")).toBe(`a()\n;${line}\n`);
  expect(edited(`if (x) {}\n${line}\n`, "if (x) {}", "a()")).toBe(`a()\n;${line}\n`);
  expect(edited("a()\nb()\n", "b()", line)).toBe(`a()\n;${line}\n`);
  expect(edited(`a()\nx()\n;${line}\n`, "x()")).toBe(`a()\n;${line}\n`);
  expect(edited(`a()\n;${line}\nc()\n`, line)).toBe("a()\nc()\n");
  expect(edited(`a()\n// why\n;${line}\n`, "a()", "c()")).toBe(`c()\n// why\n;${line}\n`);
  expect(edited(`a()\n;${line}\n`, line, "c()")).toBe("a()\nc()\n");
});

test.each([
  ["a = 1", "[b] = 2"],
  ["a = 1", "*b() {}"],
  ["a = 1", "in = 2"],
  ["a = 1", "instanceof() {}"],
  ["get", "b() {}"],
  ["set", "b() {}"],
  ["static", "b() {}"],
])("the field `%s` stays apart from `%s`", (field, member) => {
  const apart = `class A {\n  ${field};\n  ${member}\n}\n`;
  expect(edited(`class A {\n  m() {}\n  ${member}\n}\n`, "m() {}", field)).toBe(apart);
  expect(edited("class A {\n  m() {}\n}\n", "m() {}", `${field}\n${member}`)).toBe(apart);
});

test.each([
  ["a()\n", "a()", "b()\n[c] = d\n(e)()", "b()\n;[c] = d\n;(e)()\n"],
  ["a()\n", "a()", "b\n  [c]()", "b\n  [c]()\n"],
  ["a()\n", "a()", "b = c\n+ d", "b = c\n+ d\n"],
  ["a\n(b)\nc()\n", "c()", "d()", "a\n(b)\nd()\n"],
  ["if (x)\n  a()\n", "a()", "(b)()", "if (x)\n  (b)()\n"],
  ["a(); b()\n", "a();", "c()", "c(); b()\n"],
  ["if (x) a(); else b()\n", "a();", "c()", "if (x) c(); else b()\n"],
  ["if (x) a(); else b()\n", "a();", "{ c() }", "if (x) { c() } else b()\n"],
  ["interface A {\n  m(): 1\n  (): 2\n}\n", "m(): 1", "a", "interface A {\n  a;\n  (): 2\n}\n"],
  ["function f() {\n  return a\n}\n", "a", "// why\nb", "function f() {\n  return (\n    // why\n    b\n  )\n}\n"],
])("in %j, %j becomes %j", (text, target, replacement, result) => {
  expect(edited(text, target, replacement)).toBe(result);
});

test("a copy shows where its statements start", () => {
  const text = "{\n  if (x) {}\n  -a\n  b\n  (c)\n}";
  const edits = keptApartInCopy(parse(text).statements, STYLE).sort((a, b) => a.start - b.start);
  expect(applyEdits(text, edits)).toBe("{\n  if (x) {}\n  ;-a\n  b\n      (c)\n}");
});

test("the check refuses a statement that was swallowed, and a return that lost its value", () => {
  const check = (text: string, start: number, added: string) => () =>
    checkSameStatements(parse(text), new Draft("/a.ts", text, [{ start, end: start, text: added }]));
  expect(check("a()\nb()\n", 4, "c()\n")).not.toThrow();
  expect(check("a()\nb()\n", 4, "c =\n")).toThrow(/a\.ts:2 would be read as one/);
  expect(check("a()\nb()\n", 4, "(c)\n")).toThrow(/a\.ts:1 would be read as one/);
  expect(check("function f() { return a }", 22, "\n")).toThrow(/cut off from its value/);
});
