import { describe, expect, test, vi } from "vitest";
import { type EditAction, Engine, type Finding, toFilePath } from "../src/engine";
import type { Rule } from "../src/rules/rule";
import { layOutProject } from "./fixtures/project";

const current = vi.hoisted(() => ({ text: "" }));

// Two rules that report wherever their id stands in capitals, so that a finding can be put in any syntactic position.
vi.mock("../src/rules/all", () => {
  const probe = (id: string): Rule => ({
    id,
    principle: "D",
    severity: "info",
    summary: "",
    check: () =>
      [...current.text.matchAll(new RegExp(`${id.toUpperCase()}\\d*`, "g"))].map(({ 0: subject, index }) => ({
        span: { start: index, end: index + subject.length },
        subject,
        message: "",
        basis: "proven",
        related: [],
        fixes: [],
      })),
  });
  return { RULES: [probe("foo"), probe("bar")] };
});

function open(text: string): { findings: readonly Finding[]; engine: Engine; file: string } {
  current.text = text;
  const directory = toFilePath(layOutProject({ "a.tsx": text }));
  const engine = Engine.open({ folders: [directory], isTrusted: false, useCache: false });
  const file = `${directory}/a.tsx`;
  const findings = engine.findings(file);
  expect(engine.status().problems).toEqual([]);
  return { engine, file, findings };
}

function subjectsIn(text: string): string[] {
  return open(text).findings.map((finding) => finding.subject);
}

function afterEdit(text: string, kind: EditAction["kind"]): string {
  const { engine, findings } = open(text);
  const [edit] = findings.flatMap((it) => engine.editsOf(it)).find((it) => it.kind === kind)?.edits ?? [];
  return edit ? text.slice(0, edit.start) + edit.text + text.slice(edit.end) : expect.fail(`Nothing offers ${kind}.`);
}

describe("a comment silences FOO1 and no more", () => {
  test.for(
    Object.entries({
      "on the next line": "// solid-ignore foo: why\nf(FOO1);\nf(FOO2);",
      "of a call, only its first line": "// solid-ignore foo\nf(FOO1,\nFOO2);",
      "past blank lines and comments": "// solid-ignore foo: why,\n// at length\n\nf(FOO1);\nf(FOO2);",
      "in a class": "// solid-ignore foo: why\nexport class A {\n  a = FOO1;\n}\nf(FOO2);",
      "in a variable": "// solid-ignore foo: why\nconst a = () => {\n  f(FOO1);\n};\nf(FOO2);",
      "in the first member only": "class A {\n  // solid-ignore foo\n  a() {\n    FOO1;\n  }\n  b = FOO2;\n}",
      "in a method of an object": "f({\n  // solid-ignore foo\n  a() {\n    FOO1;\n  },\n  b: FOO2,\n});",
      "above docs and decorators": "// solid-ignore foo\n/** Docs. */\n@a({\n})\nclass A {\n  a = FOO1;\n}\nFOO2;",
      "below a decorator": "@a()\n// solid-ignore foo\nexport class A {\n  a = FOO1;\n}\nFOO2;",
      "from a doc comment": "/**\n * Docs.\n * solid-ignore foo: why\n */\nfunction a() {\n  FOO1;\n}\nFOO2;",
      "after code": "f(FOO1); // solid-ignore foo: why\nf(FOO2);",
      "after an opening brace": "class FOO1 { // solid-ignore foo: why\n  a = FOO2;\n}",
      "within a line": "f(/* solid-ignore foo: why */ FOO1);\nf(FOO2);",
      "among JSX children": "<a>\n  {/* solid-ignore foo: why */}\n  <b c={FOO1} />\n  <b c={FOO2} />\n</a>;",
      "among JSX attributes": "<a\n  // solid-ignore foo: why\n  b={FOO1}\n  c={FOO2}\n/>;",
      "after a merge marker": "f();\n<<<<<<< ours\n// solid-ignore foo\nf(FOO1);\n=======\n>>>>>>> theirs\nf(FOO2);",
      "in half-typed code": "function f( {\n  ] # if (\n  // solid-ignore foo\n  FOO1;\n  FOO2;",
      "under a shebang, with CRLF": "#!/usr/bin/env node\r\n//solid-ignore foo\r\nf(FOO1);\r\nf(FOO2);",
    }),
  )("%s", ([, text = ""]) => expect(subjectsIn(text)).toEqual(["FOO2"]));
});

test("a comment silences only the rules that it names", () => {
  expect(subjectsIn("// solid-ignore foo: not bar\nf(FOO, BAR);")).toEqual(["BAR"]);
  expect(subjectsIn("// solid-ignore foo, bar: both\nf(FOO, BAR);")).toEqual([]);
  expect(subjectsIn("// solid-ignore foo: one\n// solid-ignore bar: two\nf(FOO, BAR);")).toEqual([]);
  expect(subjectsIn("f(FOO, BAR);\nf(FOO);\n// solid-ignore-file foo: why")).toEqual(["BAR"]);
});

test("text that is no comment silences nothing", () => {
  expect(subjectsIn('f("// solid-ignore-file foo", `\n// solid-ignore foo\n${FOO}`);')).toEqual(["FOO"]);
  expect(subjectsIn("<a>\n// solid-ignore foo\n{FOO}</a>;")).toEqual(["FOO"]);
});

test("a file without the keyword is not parsed for comments", () => {
  const { engine, file } = open("f(FOO);");
  engine.workspace.setBuffer(file.replace("a.tsx", "b.ts"), "export {};");
  engine.model();
  const parse = vi.spyOn(engine.workspace, "syntaxOf");
  expect(engine.findings(file)).toHaveLength(1);
  expect(parse).not.toHaveBeenCalled();
});

describe("the edit that silences a finding", () => {
  const WHY = "solid-ignore foo: TODO say why";
  test.for([
    ["keeps tabs and CRLF", "{\r\n\tf(FOO);\r\n}", `{\r\n\t// ${WHY}\r\n\tf(FOO);\r\n}`],
    ["works on the first line", "FOO;", `// ${WHY}\nFOO;`],
    ["uses braces in JSX", "<a>\n  <b c={FOO} />\n</a>;", `<a>\n  {/* ${WHY} */}\n  <b c={FOO} />\n</a>;`],
    ["uses none around JSX", "f(\n  <b c={FOO} />\n);", `f(\n  // ${WHY}\n  <b c={FOO} />\n);`],
    ["does not split JSX text", "<a>one\n  two {FOO}</a>;", `<a>one\n  two {/* ${WHY} */ FOO}</a>;`],
    ["does not enter a template", "`\n  a ${FOO}`;", `\`\n  a \${/* ${WHY} */ FOO}\`;`],
    ["does not enter a comment", "/* a\n b */ f(FOO);", `/* a\n b */ f(/* ${WHY} */ FOO);`],
    ["stays above other tools", "// eslint-disable-next-line\nFOO;", `// ${WHY}\n// eslint-disable-next-line\nFOO;`],
  ])("%s", ([, before = "", after = ""]) => {
    expect(afterEdit(before, "silence")).toBe(after);
    expect(subjectsIn(after)).toEqual([]);
  });
});

describe("the edit that removes an unused comment", () => {
  test.for([
    ["takes its line", "{\r\n  // solid-ignore foo: why\r\n  f();\r\n}", "{\r\n  f();\r\n}"],
    ["leaves code before it", "f(); // solid-ignore foo: why\ng();", "f();\ng();"],
    ["leaves code after it", "f(/* solid-ignore foo */ 1);", "f(1);"],
    ["joins no words", "typeof/* solid-ignore foo */a;", "typeof a;"],
    ["leaves the rest of a doc comment", "/**\n * Docs.\n * solid-ignore foo\n */\nf();", "/**\n * Docs.\n */\nf();"],
    ["takes JSX braces", "<a>\n  {/* solid-ignore foo */}\n  <b />\n</a>;", "<a>\n  <b />\n</a>;"],
    ["takes the first of a list", "// solid-ignore bar, foo: why\nFOO;", "// solid-ignore foo: why\nFOO;"],
    ["takes the last of a list", "// solid-ignore foo, baz: why\nFOO;", "// solid-ignore foo: why\nFOO;"],
  ])("%s", ([, before = "", after = ""]) => {
    expect(afterEdit(before, "remove-ignore")).toBe(after);
    expect(subjectsIn(after)).toEqual([]);
  });
});
