// Each test replaces some text as a refactoring would, and looks at what formatting makes of the plan.
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Plan } from "../src/edits/change";
import { formatPlan } from "../src/edits/format/format-plan";
import { applyEdits } from "../src/edits/text/text";
import { Engine, toFilePath } from "../src/engine";
import { temporaryDirectory, writeFiles } from "./fixtures/project";

type Files = Record<string, string>;

const SOURCE = "export function run() {\n  start();\n  return 1;\n}\n";
const CALL = 'dispatch(firstArgument, secondArgument, "third");';
const WRAPPED = '  dispatch(\n    firstArgument,\n    secondArgument,\n    "third",\n  );\n';
const LONG = `dispatch(${"a".repeat(60)}, ${"b".repeat(60)});`;

/** Puts `text` in the place of `start();` in `src/a.ts`, and marks the word `secondArgument` as a made-up name. */
async function planned(files: Files, text = CALL, created?: string): Promise<Plan> {
  const folder = toFilePath(temporaryDirectory());
  const all = { "src/a.ts": SOURCE, ...files };
  writeFiles(folder, all);
  const [file, before] = [`${folder}/src/a.ts`, all["src/a.ts"]];
  const start = before.indexOf("start();");
  const edits = [{ start, end: start + "start();".length, text }];
  const changes: Plan["changes"][number][] = [{ file, before, edits, after: applyEdits(before, edits) }];
  if (created) {
    const whole = [{ start: 0, end: 0, text: created }];
    changes.push({ file: `${folder}/src/b.ts`, before: undefined, edits: whole, after: created });
  }
  const at = start + text.indexOf("secondArgument");
  const madeUpName = { file, start: at, end: at + "secondArgument".length };
  const { workspace } = Engine.open({ folders: [folder], isTrusted: false, useCache: false });
  const plan = await formatPlan({ changes, madeUpName, notes: [] }, workspace, file);
  for (const it of plan.changes) expect(applyEdits(it.before ?? "", it.edits)).toBe(it.after);
  return plan;
}

async function after(files: Files, text?: string): Promise<string> {
  return (await planned(files, text)).changes[0]?.after ?? "";
}

describe("settings", () => {
  test.each<Files>([
    { ".prettierrc": "printWidth: 40\n" },
    { ".prettierrc.json": '{ "printWidth": 40 }' },
    { ".prettierrc.json5": "// narrow\n{ printWidth: 40, }" },
    { "package.json": '{ "prettier": { "printWidth": 40 } }' },
    { "prettier.config.mjs": "const config = { printWidth: 40, plugins: [load()] };\nexport default config;" },
    { ".prettierrc.cjs": 'module.exports = { ...require("shared"), printWidth: 40 };' },
    {
      ".prettierrc.js": 'module.exports = { ...require("gts/rc.json") };',
      "node_modules/gts/rc.json": '{ "printWidth": 40 }',
    },
    {
      "package.json": '{ "prettier": "@us/style" }',
      "node_modules/@us/style/package.json": '{ "main": "main.cjs" }',
      "node_modules/@us/style/main.cjs": "module.exports = { printWidth: 40 };",
    },
    {
      "prettier.config.mjs": 'import base from "./base.mjs";\nexport default { ...base, semi: true };',
      "base.mjs": 'import own from "./prettier.config.mjs";\nexport default { ...own, printWidth: 40 };',
    },
    { ".prettierrc": '{ "overrides": [{ "files": "*.ts", "options": { "printWidth": 40 } }] }' },
    { ".prettierrc": "printWidth: 200", "src/.prettierrc.yml": "printWidth: 40" },
    { ".prettierrc": "{}", ".editorconfig": "root = true\r\n[*.{js,ts}]\r\nmax_line_length = 40\r\n" },
  ])("are read from %j", async (files) => expect(await after(files)).toContain(WRAPPED), 30_000);

  test.each<Files>([
    { ".prettierrc": "printWidth: 40", ".prettierignore": "src/\n" },
    { ".prettierrc": "overrides:\n  - { files: '*.ts', excludeFiles: src/a.ts, options: { printWidth: 40 } }" },
    { ".prettierrc": "printWidth: 80", ".editorconfig": "[*]\nmax_line_length = 40\n" },
    { ".prettierrc": "printWidth: [" },
    { ".prettierrc": "printWidth: narrow" },
  ])("leave a short line alone with %j", async (files) => expect(await after(files)).toContain(CALL));

  test("that are code, or that name code, are never run", async () => {
    const trace = `${temporaryDirectory()}/ran`;
    const code = `require("node:fs").writeFileSync(${JSON.stringify(trace)}, "");\nmodule.exports = build();`;
    await after({ "prettier.config.cjs": code });
    await after({ "package.json": '{ "prettier": "./shared.cjs" }', "shared.cjs": code });
    await after({ ".prettierrc": "plugins: [./plugin.cjs]", "plugin.cjs": code });
    expect(existsSync(trace)).toBe(false);
  });

  test.each([
    ["^2.8.0", "class A {\n    constructor(private a: A, private b: A) {}\n  }"],
    ["^3.0.0", "class A {\n    constructor(\n      private a: A,\n      private b: A,\n    ) {}\n  }"],
  ])(
    "include the version of Prettier, here %s",
    async (prettier, expected) => {
      const files = { "package.json": JSON.stringify({ devDependencies: { prettier } }) };
      expect(await after(files, "class A { constructor(private a: A, private b: A) {} }")).toContain(expected);
    },
    30_000,
  );

  test("take the width of a shared config from the imports that it wrapped", async () => {
    const names = ["firstOfTheNames", "secondOfTheNames", "thirdOfTheNames", "fourthOfTheNames"];
    const wrapped = `import {\n${names.map((it) => `  ${it},\n`).join("")}} from "./names";\n`;
    const files = {
      ".prettierrc": '"shared"',
      "src/other.ts": `${wrapped}\nconst pattern =\n  /${"a".repeat(90)}/;\n`,
    };
    expect(await after(files, `dispatch(${"a".repeat(40)}, ${"b".repeat(40)});`)).toContain("dispatch(\n");
  });

  const MEMBERS = ["FirstOfTheKinds", "SecondOfTheKinds", "ThirdOfTheKinds", "LastOfTheKinds"];
  const UNION = MEMBERS.join(" | ");
  const installed = (version: string): Files => ({
    "package.json": '{ "devDependencies": { "prettier": "^3.2.0" } }',
    "node_modules/prettier/package.json": JSON.stringify({ version }),
  });

  test.each([`type Kind = ${UNION};`, `let kind: ${UNION};`, `let kinds: (${UNION})[];`, `value as any as ${UNION};`])(
    "include how the installed Prettier breaks the union in %s",
    async (text) => {
      expect(await after(installed("3.8.1"), text)).toContain(MEMBERS.map((it) => `\n    | ${it}`).join(""));
      expect(await after(installed("3.9.0"), text)).toContain(`\n    ${UNION}`);
    },
  );

  test("include the version of a Prettier that came with another package", async () => {
    const files = { ...installed("2.8.3"), "package.json": '{ "devDependencies": { "gts": "^3.1.0" } }' };
    expect(await after(files, "class A { constructor(private a: A, private b: A) {} }")).toContain("(private a: A, p");
  });
});

describe("a formatted file", () => {
  const config = { ".prettierrc": "printWidth: 40" };

  test("keeps the lines that nobody formatted, even beside the edit", async () => {
    const source = SOURCE.replace("return 1;", "return [ 1,2 ];");
    expect(await after({ ...config, "src/a.ts": source })).toBe(source.replace("  start();\n", WRAPPED));
  });

  test("keeps CRLF, and the place of the made-up name", async () => {
    const { changes, madeUpName } = await planned({ ...config, "src/a.ts": SOURCE.replaceAll("\n", "\r\n") });
    expect(changes[0]?.after).toBe(SOURCE.replace("  start();\n", WRAPPED).replaceAll("\n", "\r\n"));
    expect(changes[0]?.after.slice(madeUpName?.start, madeUpName?.end)).toBe("secondArgument");
    expect(changes[0]?.edits).toHaveLength(1);
  });

  test("has its new files formatted", async () => {
    const { changes } = await planned(config, CALL, "export type A = {a: 1}\n");
    expect(changes[1]?.after).toBe("export type A = { a: 1 };\n");
  });

  test("keeps a line whole that a comment excuses from type checking", async () => {
    const source = SOURCE.replace("start", "// @ts-expect-error\n  start");
    expect(await after({ ...config, "src/a.ts": source })).toContain(CALL);
  });
});

describe("a file without a formatter", () => {
  const source = "export function run()\n{\n    start();\n    return [ 1,2 ];\n}\nconst a=1;\nconst b=2;\n";

  test.each<Files>([{}, { ".prettierrc": "printWidth: 40" }])("keeps its style, with %j", async (files) => {
    expect(await after({ ...files, "src/a.ts": source })).toBe(source.replace("start();", CALL));
  });

  test("gets line breaks in a new line that is too long, and no other change", async () => {
    const wrapped = `dispatch(\n        ${"a".repeat(60)},\n        ${"b".repeat(60)},\n    );`;
    expect(await after({ "src/a.ts": source }, LONG)).toBe(source.replace("start();", wrapped));
  });

  test("keeps a long line that it had before", async () => {
    expect(await after({ "src/a.ts": `${source}${LONG}\n` }, LONG)).toContain(`    ${LONG}\n`);
  });
});
