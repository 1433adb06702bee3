import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileAround } from "../../src/analysis/compilation";
import type { Report } from "../../src/cli/report";
import { Engine } from "../../src/engine";
import { runCli } from "../fixtures/cli";
import { readFiles } from "../fixtures/project";
import { encode } from "../fixtures/saved-as";
import { Sandbox, type Tree } from "./sandbox";

// One small program, laid out in the ways that people have it. The evidence for its findings is in other files.
const COURIER = `// Livré à domicile
export class Courier {
  async book(parcel: string): Promise<void> {
    await fetch("https://example.com/bookings", { method: "POST", body: parcel });
  }
}
`;
const SHIFT_JIS_COURIER = Buffer.from(COURIER.replace(/.*/, "// \x83\x60\x83\x46\x83\x62\x83\x4e"), "latin1");
const dispatchFrom = (specifier: string): string => `import { Courier } from "${specifier}";

export class Dispatch {
  private readonly courier = new Courier();

  async ship(parcels: string[], limit: number): Promise<number> {
    const due = parcels.filter((parcel) => parcel.length <= limit);
    for (const parcel of due) await this.courier.book(parcel);
    return due.length;
  }
}
`;
const mainFrom = (specifier: string): string => `import { Dispatch } from "${specifier}";

export const shipped = new Dispatch().ship(["a"], 3);
`;

const OPTIONS = { strict: true, target: "es2022", module: "preserve", types: [], skipLibCheck: true };
const TSCONFIG = { compilerOptions: OPTIONS };
const SOURCES = {
  "core/src/courier.ts": COURIER,
  "shop/src/dispatch.ts": dispatchFrom("../../core/src/courier"),
  "web/src/main.ts": mainFrom("../../shop/src/dispatch"),
};
const CLEAN = { ...SOURCES, "tsconfig.json": TSCONFIG };
const EXPECTED = ["volatile-new info shop/src/dispatch.ts:4:30 <- core/src/courier.ts:4"];

const PACKAGES: Tree = {
  "core/src/index.ts": 'export * from "./courier";\n',
  "core/src/courier.ts": COURIER,
  "shop/src/index.ts": 'export * from "./dispatch";\n',
  "shop/src/dispatch.ts": dispatchFrom("@acme/core"),
  "web/src/main.ts": mainFrom("@acme/shop"),
  ...packageFiles("core", []),
  ...packageFiles("shop", ["core"]),
  ...packageFiles("web", ["core", "shop"]),
};

function packageFiles(name: string, uses: readonly string[]): Tree {
  const dependencies = Object.fromEntries(uses.map((other) => [`@acme/${other}`, "*"]));
  return {
    [`${name}/package.json`]: { name: `@acme/${name}`, private: true, main: "dist/index.js", dependencies },
    [`${name}/tsconfig.json`]: {
      compilerOptions: { ...OPTIONS, composite: true, rootDir: "src", outDir: "dist" },
      references: uses.map((other) => ({ path: `../${other}` })),
    },
  };
}

function savedAs(...forms: string[]): Tree {
  const texts = { ...SOURCES, "tsconfig.json": `// é\n${JSON.stringify(TSCONFIG)}`, "solid-assist.json": "// é\n{}" };
  return Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, encode(text, forms)]));
}

async function check(box: Sandbox, folder = ".", ...paths: string[]): Promise<Report> {
  const flags = ["--format=json", "--fail-on=never", "--no-cache"];
  const { exitCode, stdout, stderr } = await runCli(box.at(folder), ["check", ...flags, ...paths]);
  expect(exitCode, stderr).toBe(0);
  return JSON.parse(stdout) as Report;
}

function summarise({ findings }: Report): string[] {
  return findings.map(({ rule, severity, file, line, column, related }) => {
    const proof = related.at(-1);
    return `${rule} ${severity} ${file}:${line}:${column} <- ${proof?.file}:${proof?.line}`;
  });
}

describe("the findings are those of the clean form, each once, with", () => {
  test.each<[string, Tree]>([
    ["one tsconfig", CLEAN],
    ["no tsconfig", SOURCES],
    ["a jsconfig", { ...SOURCES, "jsconfig.json": {} }],
    ["a tsconfig for 4.x", { ...SOURCES, "tsconfig.json": { compilerOptions: { target: "es3", charset: "utf8" } } }],
    ["several tsconfigs", { ...CLEAN, "tsconfig.build.json": { include: ["shop"] }, "shop/tsconfig.json": TSCONFIG }],
    [
      "a solution",
      { ...SOURCES, "tsconfig.json": { files: [], references: [{ path: "a.json" }] }, "a.json": TSCONFIG },
    ],
    ["references that are not built", PACKAGES],
    [
      "paths",
      {
        ...SOURCES,
        "shop/src/dispatch.ts": dispatchFrom("@core/courier"),
        "tsconfig.json": { extends: "./config/base.json" },
        "config/base.json": { compilerOptions: { paths: { "@core/*": ["../core/src/*"] } } },
      },
    ],
    ["build output", { ...CLEAN, "dist/dispatch.js": SOURCES["shop/src/dispatch.ts"], "shop/src/dispatch.js": "" }],
    [
      "merge markers",
      { ...CLEAN, "core/src/courier.ts": `${COURIER}<<<<<<< HEAD\nlet a;\n=======\nlet b;\n>>>>>>> x\n` },
    ],
    ["byte-order marks and CRLF", savedAs("bom", "crlf")],
    ["UTF-16LE", savedAs("utf16le")],
    ["UTF-16BE", savedAs("utf16be")],
    ["a legacy code page", savedAs("latin1")],
    ["Shift JIS", { ...CLEAN, "core/src/courier.ts": SHIFT_JIS_COURIER }],
    ["mixed line ends", { ...CLEAN, "core/src/courier.ts": COURIER.replace("\n", "\r\n").replace("{\n", "{\r") }],
  ])("%s", async (_, tree) => {
    const report = await check(new Sandbox(tree));
    expect(summarise(report)).toEqual(EXPECTED);
    expect([...report.problems, ...report.skipped]).toEqual([]);
  });

  test("odd characters in the path", async () => {
    const folder = "my app #1 100% [né] (日本)";
    const tree = { ...CLEAN, "solid-assist.json": { ignore: ["web"] }, ".gitignore": "x" };
    const box = new Sandbox(Object.fromEntries(Object.entries(tree).map(([name, it]) => [`${folder}/${name}`, it])));
    expect(summarise(await check(box, folder))).toEqual(EXPECTED);
  });

  test("a base tsconfig that is not installed, which is said", async () => {
    const report = await check(new Sandbox({ ...SOURCES, "tsconfig.json": { extends: "@acme/tsconfig" } }));
    expect(summarise(report)).toEqual(EXPECTED);
    expect(report.problems).toMatchObject([
      { file: "tsconfig.json", message: expect.stringContaining("@acme/tsconfig") },
    ]);
  });

  test("files past the limits, which are listed", async () => {
    const video = Buffer.alloc(4000, "G\0\0\0");
    const report = await check(new Sandbox({ ...CLEAN, "clip.ts": video, "deep.ts": "(".repeat(50_000) }));
    expect(summarise(report)).toEqual(EXPECTED);
    expect(report.skipped.map(({ file }) => file)).toEqual(["clip.ts", "deep.ts"]);
  });

  test.runIf(process.platform === "linux")("a file whose name is not UTF-8, which is listed", async () => {
    const box = new Sandbox(CLEAN);
    writeFileSync(Buffer.concat([Buffer.from(box.at("caf")), Buffer.from("\xe9.ts", "latin1")]), COURIER);
    const report = await check(box);
    expect(summarise(report)).toEqual(EXPECTED);
    expect(report.skipped).toEqual([{ file: "caf\uFFFD.ts", reason: "unreadable: its name is not UTF-8" }]);
  });

  test("several roots", async () => {
    expect(summarise(await check(new Sandbox(PACKAGES), ".", "shop", "core", "shop/src"))).toEqual(EXPECTED);
  });
});

describe("a refactoring", () => {
  const inject = ["refactor", "inject-dependency", "--variant=required", "--write"];

  test.each([
    ["npm", { "package.json": { workspaces: ["*"] } }, "node_modules"],
    ["pnpm", { "pnpm-workspace.yaml": "packages:\n  - '*'\n" }, "web/node_modules"],
  ])("in one package of a %s workspace updates callers in the others", async (_, tree, modules) => {
    const box = new Sandbox({ ...PACKAGES, ...tree });
    for (const name of ["core", "shop"]) box.link(`${modules}/@acme/${name}`, name);
    expect((await check(box, "shop/src")).findings).toMatchObject([{ file: "dispatch.ts", line: 4 }]);
    const { exitCode, stderr } = await runCli(box.at("shop"), [...inject, "src/dispatch.ts:4:30"]);
    expect(exitCode, stderr).toBe(0);
    const main = readFileSync(box.at("web/src/main.ts"), "utf8");
    expect(main).toContain("new Dispatch(new Courier())");
    expect(main).toContain('import { Courier } from "@acme/core"');
  });

  test("says so where a package has to import one that it does not list, and stops where that is not linked", async () => {
    const box = new Sandbox({ ...PACKAGES, ...packageFiles("web", ["shop"]), "package.json": { workspaces: ["*"] } });
    const plan = () => runCli(box.root, [...inject.slice(0, -1), "shop/src/dispatch.ts:4:30"]);
    const lack = expect.stringContaining("`@acme/web` has to import `@acme/core`");
    expect(await plan()).toMatchObject({ exitCode: 0, stderr: lack });
    box.link("web/node_modules/@acme/shop", "shop");
    expect(await plan()).toMatchObject({ exitCode: 1, stderr: lack });
  });

  test.each([
    ["a pattern", { "@acme/*": ["./*/src"] }],
    ["entries", { "@acme/core": ["./core/src/index.ts"], "@acme/shop": ["./shop/src/index.ts"] }],
  ])("imports from another project by the alias that others use, with %s in `paths`", async (_, paths) => {
    const sources = Object.entries(PACKAGES).filter(([name]) => name.endsWith(".ts"));
    const configs = ["core", "shop", "web"].map((name) => [`${name}/tsconfig.json`, { extends: "../base.json" }]);
    const base = { compilerOptions: { ...OPTIONS, paths } };
    const box = new Sandbox({ ...Object.fromEntries([...sources, ...configs]), "base.json": base, "package.json": {} });
    const { stdout } = await runCli(box.root, [...inject.slice(0, -1), "shop/src/dispatch.ts:4:30"]);
    expect(stdout).toContain('+import { Courier } from "@acme/core"');
  });

  test("does not silently break the second side of a merge conflict", async () => {
    const sides = "<<<<<<< HEAD\nnew Dispatch();\n=======\nnew Dispatch().ship([], 0);\n>>>>>>> other\n";
    const box = new Sandbox({ ...CLEAN, "web/src/main.ts": SOURCES["web/src/main.ts"] + sides });
    const { exitCode, stderr } = await runCli(box.root, [...inject, "shop/src/dispatch.ts:4:30"]);
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining("main.ts")]);
  });

  test("leaves a large table that nothing imports out of the compiler", () => {
    const box = new Sandbox({ ...CLEAN, "table.ts": `export const rows = [${"[1, 2],".repeat(80_000)}];` });
    const engine = Engine.open({ folders: [box.root], isTrusted: false, useCache: false });
    const { program } = compileAround(box.at("shop/src/dispatch.ts"), engine.workspace, engine.model());
    const isCompiled = (name: string) => program.getSourceFile(box.at(name)) !== undefined;
    expect(["table.ts", "web/src/main.ts"].map(isCompiled)).toEqual([false, true]);
  });

  test.each([
    ["whose base is not installed", { extends: "@acme/tsconfig" }],
    ["from before that needed `module`", {}],
  ])("follows imports under Node's resolution in a tsconfig %s", async (_, base) => {
    const box = new Sandbox({
      "tsconfig.json": { ...base, compilerOptions: { target: "es2022", moduleResolution: "node16" } },
      "lamp.ts": "export class Lamp {\n  light() {}\n}\n",
      "torch.ts": 'import { Lamp } from "./lamp";\nexport class Torch extends Lamp {\n  aim() {}\n}\n',
    });
    const { stdout } = await runCli(box.root, ["refactor", "extract-interface", "torch.ts:2:14"]);
    expect(stdout).toContain("light(): void;");
  });

  test.each(["App.vue", "App.svelte", "page.astro"])("does not silently break %s", async (name) => {
    const box = new Sandbox({ ...CLEAN, [`web/src/${name}`]: `<script>${SOURCES["web/src/main.ts"]}</script>` });
    const before = readFiles(box.root);
    const { exitCode, stderr } = await runCli(box.root, [...inject, "shop/src/dispatch.ts:4:30"]);
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(name)]);
    expect(readFiles(box.root)).toEqual(before);
  });
});
