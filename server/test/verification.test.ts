// The last net. The real refactorings are built never to reach it, so a careless one stands in for them.
import { expect, test } from "vitest";
import { dirname, Engine, toFilePath } from "../src/engine";
import { planRefactoring } from "../src/engine/planner";
import type { Refactoring } from "../src/refactorings/refactoring";
import { runCli } from "./fixtures/cli";
import { type Files, layOutProject, temporaryDirectory, writeFiles } from "./fixtures/project";

const RATE = "export const rate: number = 1;\n";

function packageFiles(name: string, strict: boolean, text: string): Files {
  const compilerOptions = { strict, module: "preserve", lib: ["es5"], types: [] };
  return {
    [`${name}/package.json`]: JSON.stringify({ name, private: true, main: "index.ts" }),
    [`${name}/tsconfig.json`]: JSON.stringify({ compilerOptions }),
    [`${name}/index.ts`]: text,
  };
}

/** Lets the rate be null, with force, and gives the refusal. That compiles in the rate's own, lax package. */
function refusalWith(user: { strict: boolean; text: string }): string | undefined {
  const folder = toFilePath(temporaryDirectory());
  writeFiles(folder, {
    "package.json": '{ "workspaces": ["*"] }',
    ...packageFiles("rates", false, RATE),
    ...packageFiles("shop", user.strict, `import { rate } from "rates";\n${user.text}`),
  });
  const start = RATE.indexOf(" = ");
  return refusalOfInserting(" | null", folder, "rates/index.ts", start);
}

function refusalOfInserting(text: string, folder: string, file: string, start: number): string | undefined {
  const place = { file: `${folder}/${file}`, start, end: start };
  const refactoring: Refactoring = {
    id: "insert",
    summary: "Inserts a text.",
    group: "rewrite",
    variants: {},
    isTypeOnly: false,
    offer: () => ({ title: "Insert" }),
    plan: ({ editor }) => editor.replace(place, text),
  };
  const engine = Engine.open({ folders: [dirname(place.file)], isTrusted: false, useCache: false });
  const { workspace } = engine;
  const result = planRefactoring({ refactoring, place, choices: {}, force: true, workspace, model: engine.model() });
  return "refusal" in result
    ? `${result.refusal.place?.file.slice(folder.length)}: ${result.refusal.message}`
    : undefined;
}

test.each([
  ["console.log(rates);", /would fail at run time: Cannot find name 'rates'\. Try/],
  ["const early = late; const late = 1;", /would fail at run time: .*'late' used before its declaration/],
  ["rate = 2;", /would fail at run time: Cannot assign to 'rate'/],
  ["class Tax {} new Tax().due();", /would fail at run time: Property 'due' does not exist on type 'Tax'\. Try/],
  ["class Tax { get due() { return 1; } } new Tax().due = 2;", /would fail at run time: Cannot assign to 'due'/],
  ["class Tax {} Tax();", /would fail at run time: Value of type 'typeof Tax' is not callable/],
  ["console.log({ rates });", /would fail at run time: .*'rates'/],
  ["class Tax {} new Tax().due = 2;", /^applies$/],
  ["jQuery(rate.length);", /^applies$/],
])("in JavaScript that is not checked, %s gives %s", (statement, outcome) => {
  const folder = toFilePath(temporaryDirectory());
  const text = "#!/usr/bin/env node\nexport const rate = 1;\njQuery(rate);\n";
  writeFiles(folder, { "package.json": '{ "type": "module" }', "rate.js": text });
  expect(refusalOfInserting(statement, folder, "rate.js", text.length) ?? "applies").toMatch(outcome);
});

test("an edit is compiled in another package under that package's options, and force accepts no error", () => {
  const text = "export const price = rate * 2;\n";
  expect(refusalWith({ strict: true, text })).toMatch(/^\/shop\/index\.ts: The result would not compile.*rate \* 2/);
  expect(refusalWith({ strict: false, text })).toBeUndefined();
});

test.each([
  ["^4.8.0", "string | symbol", /^applies$/],
  ["^4.8.0", "boolean, more: boolean", /TS1239/],
  ["^5.0.0", "string | symbol", /TS1239/],
])("under TypeScript %s, a constructor parameter's decorator with the key %s gives %s", (typescript, key, outcome) => {
  const folder = toFilePath(temporaryDirectory());
  const text = `declare function inject(target: object, key: ${key}, index: number): void;
export class Shop { constructor(rate: number) {} }\n`;
  writeFiles(folder, {
    "package.json": JSON.stringify({ devDependencies: { typescript } }),
    "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, experimentalDecorators: true, types: [] } }),
    "shop.ts": text,
  });
  expect(refusalOfInserting("@inject ", folder, "shop.ts", text.indexOf("rate")) ?? "applies").toMatch(outcome);
});

test("an error that was there before does not count", () => {
  expect(refusalWith({ strict: true, text: "export const name: string = 2;\nexport { rate };\n" })).toBeUndefined();
});

test("a missing name is no new error where it moves away from the name that the compiler suggested for it", async () => {
  const folder = layOutProject({
    "main.ts": `export function report(level: "low" | "mid" | "high", tracers: number): void {
  switch (level) {
    case "low":
      return console.log("low", tracers);
    case "mid":
      return console.log("mid", tracers + 1);
    case "high":
      return tracer.alert();
  }
}
`,
  });
  const result = await runCli(folder, ["refactor", "replace-conditional", "main.ts:2:3", "--no-cache"]);
  expect(result).toMatchObject({ exitCode: 0, stdout: expect.stringMatching(/^\+.*tracer\.alert/m) });
});

test("an inferred type imports the missing modules that it names, whichever file imported them before", async () => {
  const folder = layOutProject({
    "feed.ts": `import type { Stream } from "streamlet";
import { frames, rows } from "./parts";

export class Feed {
  private streams: Stream<string>[] = [];

  all() {
    return { streams: this.streams, frames, rows };
  }
}
`,
    "parts.ts": `import type * as wire from "wirelet";
import type { Row } from "./generated/rows";

export const frames: wire.Frame[] = [];
export const rows: Row[] = [];
`,
  });
  const argv = ["refactor", "extract-interface", "feed.ts:4:14", "--to", "ports/source.ts", "--no-cache"];
  const { stdout, stderr } = await runCli(folder, argv);
  expect(stdout, stderr).toContain(`+import type { Stream } from "streamlet";
+import type * as wire from "wirelet";
+import type { Row } from "../generated/rows";`);
});

test("in JavaScript that is not checked, a file that is not edited must still find the members that it uses", () => {
  const folder = toFilePath(temporaryDirectory());
  const text = "export class Tax {\n  due() {}\n}\n";
  const user = 'import { Tax } from "./tax.js";\nnew Tax().due();\n';
  writeFiles(folder, { "package.json": '{ "type": "module" }', "tax.js": text, "shop.js": user });
  expect(refusalOfInserting("over", folder, "tax.js", text.indexOf("due"))).toMatch(/^\/shop\.js: .*Property 'due'/);
});
