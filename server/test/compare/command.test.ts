import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Log } from "sarif";
import { describe, expect, test } from "vitest";
import type { Report } from "../../src/cli/report";
import { runCli } from "../fixtures/cli";
import { type Files, readFiles, temporaryDirectory, writeFiles } from "../fixtures/project";
import { commitAll, git } from "../fixtures/repository";

const OLD = "export function price(item: string): number {\n  return item.length;\n}\n";
const NEW = OLD.replace("item: string", "item: string, tax: number");
const TSCONFIG = { compilerOptions: { lib: ["es5"], types: [], rootDir: "src", outDir: "dist" }, include: ["src"] };

function packageWith(manifest: object, files: Files, folder = ""): Files {
  const all = {
    "package.json": JSON.stringify({ name: "shop", ...manifest }),
    "tsconfig.json": JSON.stringify(TSCONFIG),
    ...files,
  };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [folder + file, text]));
}

const SHOP = packageWith({ types: "dist/index.d.ts" }, { "src/index.ts": OLD, ".gitignore": "dist\nnode_modules\n" });

/** A repository whose tag `v1` has the first files, with the second written over them. */
function released(before: Files, change: Files = {}): string {
  const directory = temporaryDirectory();
  writeFiles(directory, before);
  git(directory, "init", "--quiet");
  commitAll(directory);
  git(directory, "tag", "v1");
  writeFiles(directory, change);
  return directory;
}

async function breaksIn(directory: string, ...versions: string[]): Promise<string[]> {
  const { exitCode, stdout, stderr } = await runCli(directory, ["compare", ...versions, "--format", "json"]);
  expect(stderr).toBe("");
  const { findings } = JSON.parse(stdout) as Report;
  expect(exitCode).toBe(findings.length > 0 ? 1 : 0);
  return findings.map(({ file, subject }) => `${file} ${subject}`);
}

describe("the versions", () => {
  test("a ref is compared with the working tree, a second ref or a folder, and nothing is written or run", async () => {
    const directory = released({ ...SHOP, ".gitattributes": "*.ts filter=spy diff=spy\n" });
    expect(await breaksIn(directory, "v1")).toEqual([]);
    writeFiles(directory, {
      "src/index.ts": NEW,
      "dist/index.d.ts": "export declare function price(item: string): number;",
    });
    commitAll(directory);
    for (const key of ["filter.spy.smudge", "filter.spy.clean", "diff.spy.textconv", "core.fsmonitor"]) {
      git(directory, "config", key, "touch ran");
    }
    const files = readFiles(directory);
    expect(await breaksIn(directory, "v1")).toEqual(["src/index.ts price"]);
    expect(await breaksIn(join(directory, "src"), "v1", "HEAD")).toEqual(["index.ts price"]);
    const unpacked = temporaryDirectory();
    writeFiles(
      unpacked,
      packageWith({ types: "a.d.ts" }, { "a.d.ts": "export function price(item: string): number;" }),
    );
    expect(await breaksIn(directory, unpacked)).toEqual(["src/index.ts price"]);
    expect(readFiles(directory)).toEqual(files);
    expect(existsSync(join(directory, "ran"))).toBe(false);
  });

  test("an old version sees the installed dependencies, its own aliases, and files with a byte-order mark", async () => {
    const index = '\uFEFFimport type { Money } from "money";\r\nimport type { Item } from "@/item";\r\n';
    const compilerOptions = { ...TSCONFIG.compilerOptions, paths: { "@/*": ["./src/*"] } };
    const directory = released(
      {
        ...SHOP,
        "tsconfig.json": JSON.stringify({ compilerOptions }),
        "node_modules/money/index.d.ts": "export type Money = number;",
        "src/item.ts": "export interface Item { id: string }",
        "src/index.ts": `${index}export declare function price(item: Item): Money;`,
      },
      {
        "src/item.ts": "export interface Item { id: string; size: number }",
        "src/index.ts": `${index}export declare function price(item: Item): Money | null;`,
      },
    );
    expect(await breaksIn(directory, "v1")).toEqual(["src/index.ts price", "src/item.ts price"]);
  });
});

describe("the entries", () => {
  test.each<[string, object, string]>([
    ["main without types", { main: "dist/index.js" }, "src/index.ts"],
    ["a bundle named after the package", { typings: "dist/shop.d.ts" }, "src/index.ts"],
    [
      "conditions",
      { exports: { ".": { import: { types: "./dist/esm/index.d.mts" }, require: "./dist/index.cjs" } } },
      "src/index.ts",
    ],
    ["a pattern", { exports: { "./tools/*": { types: "./dist/tools/*.d.ts" } } }, "src/tools/price.ts"],
    ["typesVersions", { typesVersions: { "*": { tools: ["dist/tools.d.ts"] } } }, "src/tools.ts"],
  ])("%s leads to the source", async (_, manifest, file) => {
    const before = packageWith(manifest, { [file]: OLD, "src/hidden.ts": OLD });
    expect(await breaksIn(released(before, { [file]: NEW, "src/hidden.ts": NEW }), "v1")).toEqual([`${file} price`]);
  });

  test("a subpath or a condition that is gone is one finding", async () => {
    const files = { "src/index.ts": OLD, "src/tools.ts": `${OLD}export const more = 1;` };
    const before = packageWith({ exports: { ".": "./dist/index.js", "./tools": "./dist/tools.js" } }, files);
    const after = packageWith({ exports: { ".": { import: "./dist/index.js" } } }, files);
    expect(await breaksIn(released(before, after), "v1")).toEqual(["package.json shop", "package.json shop/tools"]);
  });

  test("declarations are used, even where the condition for JavaScript comes first", async () => {
    const exports = { require: "./main.js", types: "./api.d.ts" };
    const before = packageWith({ exports }, { "main.js": "exports.a = 1;", "api.d.ts": "export const a: 1;" });
    expect(await breaksIn(released(before, { "main.js": "exports.b = 1;" }), "v1")).toEqual([]);
  });

  test("JavaScript with JSDoc is compared too", async () => {
    const code = (type: string): string => `/** @param {${type}} item */\nexports.price = function (item) {};`;
    const before = packageWith({}, { "index.js": code("string | number") });
    expect(await breaksIn(released(before, { "index.js": code("string") }), "v1")).toEqual(["index.js price"]);
  });

  test("each published package of a workspace is compared, or the one that the folder is in", async () => {
    const member = (name: string, code: string, more = {}): Files =>
      packageWith({ name, types: "dist/index.d.ts", ...more }, { "src/index.ts": code }, `packages/${name}/`);
    const directory = released(
      {
        "package.json": JSON.stringify({ private: true, workspaces: ["packages/*"] }),
        ...member("all", 'export * from "core";'),
        ...member("app", OLD, { private: true }),
        ...member("core", OLD),
        ...member("gone", OLD),
        "packages/core/fixtures/broken/package.json": "{",
      },
      { "packages/core/src/index.ts": NEW, "packages/app/src/index.ts": NEW, ...member("added", OLD) },
    );
    rmSync(join(directory, "packages/gone"), { recursive: true });
    mkdirSync(join(directory, "node_modules"));
    symlinkSync(join(directory, "packages/core"), join(directory, "node_modules/core"), "junction");
    expect(await breaksIn(directory, "v1")).toEqual(["package.json gone", "packages/core/src/index.ts price"]);
    expect(await breaksIn(join(directory, "packages/all/src"), "v1")).toEqual(["../../core/src/index.ts price"]);
    expect(await breaksIn(join(directory, "packages/added"), "v1")).toEqual([]);
  });
});

test("each format has the finding and its witness", async () => {
  const directory = released(SHOP, { "src/index.ts": NEW });
  const output = async (format: string): Promise<string> =>
    (await runCli(directory, ["compare", "v1", "-f", format])).stdout;
  expect(await output("text")).toMatch(/^src\/index.ts:1:37 {2}error {2}breaking-change\n[^]*api\.price\(item\);/);
  expect(await output("github")).toMatch(
    /^::error file=src\/index.ts,line=1,.*title=breaking-change::.*api\.price\(item\)/,
  );
  const [run] = (JSON.parse(await output("sarif")) as Log).runs;
  expect(run?.tool.driver.rules?.[run.results?.[0]?.ruleIndex ?? -1]?.id).toBe("breaking-change");
  expect((await runCli(directory, ["explain", "breaking-change"])).stdout).toContain("witness");
});

test("bad input exits 2 with the cause and the remedy", async () => {
  const directory = released(SHOP, { "v1/notes.txt": "" });
  const expectError = async (cwd: string, versions: string[], pattern: RegExp): Promise<void> => {
    const { exitCode, stdout, stderr } = await runCli(cwd, ["compare", ...versions]);
    expect({ exitCode, stdout }).toEqual({ exitCode: 2, stdout: "" });
    expect(stderr).toMatch(pattern);
  };
  await expectError(directory, ["v9"], /"v9".*no such branch, tag or commit.*git fetch/);
  await expectError(directory, ["--", "--output=written"], /"--output=written".*no such branch/);
  await expectError(directory, ["v1"], /both a folder and a git ref.*"\.\/v1"/);
  commitAll(directory);
  const elsewhere = temporaryDirectory();
  git(elsewhere, "clone", "--quiet", "--depth=1", pathToFileURL(directory).href, "shallow");
  await expectError(join(elsewhere, "shallow"), ["HEAD~1"], /shallow.*--unshallow/);
  writeFiles(elsewhere, { ...packageWith({}, {}, "bare/"), "broken/package.json": "{", "empty/notes.txt": "" });
  await expectError(join(elsewhere, "bare"), ["v1"], /not a git repository/);
  await expectError(elsewhere, ["bare", "bare"], /shop has no entry.*`exports`/);
  await expectError(elsewhere, ["empty", "bare"], /no package.json in empty/);
  await expectError(elsewhere, ["broken", "bare"], /not valid JSON/);
});
