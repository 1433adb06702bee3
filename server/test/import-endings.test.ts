// A new import must load in the way that the project is run, which the compiler alone does not always know.
import { expect, test } from "vitest";
import { runCli } from "./fixtures/cli";
import { readFiles, temporaryDirectory, writeFiles } from "./fixtures/project";

const NODE = { module: "nodenext", strict: true, lib: ["es5"], types: [] };
const SOURCES = { ...NODE, noEmit: true, allowImportingTsExtensions: true };
const BUNDLED = { ...SOURCES, module: "preserve" };

interface Layout {
  readonly options?: object;
  readonly manifest?: object;
  readonly more?: Readonly<Record<string, string>>;
  /** How the files import one another, with `*` for a path below `src`. */
  readonly spelling: string;
}

/** Injects the siren, so that `start.ts` has to import it. Returns the texts of the sources afterwards. */
async function injected({ options, manifest, more, spelling }: Layout): Promise<Record<string, string>> {
  const from = (path: string): string => `from "${spelling.replace("*", path)}";\n`;
  const folder = temporaryDirectory();
  writeFiles(folder, {
    "package.json": JSON.stringify({ private: true, type: "module", ...manifest }),
    ...(options && { "tsconfig.json": JSON.stringify({ compilerOptions: options }) }),
    "src/io/siren.ts": "export class Siren {\n  sound(): void {}\n}\n",
    "src/core/watch.ts": `import { Siren } ${from("io/siren")}export class Watch {\n  private siren = new Siren();\n  run(): void {\n    this.siren.sound();\n  }\n}\n`,
    "src/app/start.ts": `import { Watch } ${from("core/watch")}new Watch().run();\n`,
    ...more,
  });
  return refactored(folder, ["inject-dependency", "src/core/watch.ts:3:19"]);
}

async function refactored(folder: string, argv: readonly string[]): Promise<Record<string, string>> {
  const { exitCode, stderr } = await runCli(folder, ["refactor", ...argv, "--write", "--no-cache"]);
  expect(exitCode, stderr).toBe(0);
  return Object.fromEntries([...readFiles(folder)].map(([name, bytes]) => [name, bytes.toString()]));
}

test.each<[string, Layout]>([
  ["../io/siren.ts", { options: SOURCES, spelling: "../*.ts" }],
  ["../io/siren.js", { options: SOURCES, spelling: "../*.js" }],
  ["../io/siren", { options: BUNDLED, spelling: "../*" }],
  ["#src/io/siren.ts", { options: SOURCES, manifest: { imports: { "#src/*": "./src/*" } }, spelling: "#src/*.ts" }],
  ["#io/siren", { options: SOURCES, manifest: { imports: { "#*": "./src/*.ts" } }, spelling: "#*" }],
  ["@/io/siren.ts", { options: { ...BUNDLED, paths: { "@/*": ["./src/*"] } }, spelling: "@/*.ts" }],
])("a new import reads %s", async (specifier, layout) => {
  expect((await injected(layout))["src/app/start.ts"]).toContain(`import { Siren } from "${specifier}";`);
});

test.each<[string, Omit<Layout, "spelling">]>([
  ["./bell.ts", { options: SOURCES }],
  ["./bell.ts", { options: { ...NODE, rewriteRelativeImportExtensions: true } }],
  ["./bell.ts", { manifest: { type: undefined }, more: { "deno.json": "{}" } }],
  ["./bell.ts", { manifest: { type: undefined, scripts: { start: "node --watch siren.ts" } } }],
  ["./bell.js", { options: NODE }],
  ["./bell", { options: BUNDLED }],
])("with no import to learn from, the first one reads %s in %j", async (specifier, { options, manifest, more }) => {
  const folder = temporaryDirectory();
  writeFiles(folder, {
    "package.json": JSON.stringify({ private: true, type: "module", ...manifest }),
    ...(options && { "tsconfig.json": JSON.stringify({ compilerOptions: options }) }),
    "siren.ts": "export class Siren {\n  sound(): void {}\n}\n",
    ...more,
  });
  const files = await refactored(folder, ["extract-interface", "siren.ts:1:14", "--name", "Bell", "--to", "bell.ts"]);
  expect(files["siren.ts"]).toContain(`import type { Bell } from "${specifier}";`);
});

test("where Node strips the types, no parameter property is written, even if the tsconfig would allow one", async () => {
  const stripped = await injected({ options: SOURCES, spelling: "../*.ts" });
  expect(stripped["src/core/watch.ts"]).toContain("this.siren = siren;");
  const compiled = await injected({ options: NODE, spelling: "../*.js" });
  expect(compiled["src/core/watch.ts"]).toContain("constructor(private");
});
