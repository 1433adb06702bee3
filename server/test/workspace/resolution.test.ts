import { describe, expect, test } from "vitest";
import { Sandbox, type Tree } from "./sandbox";

const named = (...names: string[]): Tree => Object.fromEntries(names.map((name) => [name, "export {};"]));

test("imports within a project", () => {
  const paths = { "@/*": ["missing/*", "src/*"], "@/special/*": ["special/*"], exact: ["src/b.ts"] };
  const box = new Sandbox({
    "tsconfig.json": {
      compilerOptions: { baseUrl: ".", paths, rootDirs: ["src", "extra"], outDir: "o", rootDir: "." },
    },
    "package.json": { name: "app", exports: "./o/src/index.js", imports: { "#x/*": "./o/src/*.js", "#db": "pg" } },
    "src/old/package.json": { main: "start.js" },
    ...named("src/a.ts", "src/b.ts", "src/c.mts", "src/d.tsx", "src/e.cjs", "src/f.service.ts", "src/g.d.ts"),
    ...named("src/index.ts", "src.ts", "src/dir/index.js", "src/old/start.js", "special/b.ts", "extra/h.ts"),
  });
  const expected = {
    "./b": "src/b.ts",
    "./b.js": "src/b.ts",
    "./b.ts": "src/b.ts",
    "./c.mjs": "src/c.mts",
    "./d.js": "src/d.tsx",
    "./e.cjs": "src/e.cjs",
    "./f.service": "src/f.service.ts",
    "./g": "src/g.d.ts",
    "./h": "extra/h.ts",
    ".": "src/index.ts",
    "./dir/": "src/dir/index.js",
    "./old": "src/old/start.js",
    "../o/src/b.js": "src/b.ts",
    "@/b": "src/b.ts",
    "@/special/b": "special/b.ts",
    exact: "src/b.ts",
    "src/b": "src/b.ts",
    "#x/b": "src/b.ts",
    app: "src/index.ts",
    "#db": "package pg",
    "pg/lib/client": "package pg",
    "@aws-sdk/client-s3/x": "package @aws-sdk/client-s3",
    "fs/promises": "package node:fs",
    "node:sqlite": "package node:sqlite",
    constructor: "package constructor",
    "./missing": "unresolved",
    "./style.css": "unresolved",
    "@/missing": "unresolved",
    "": "unresolved",
  };
  const actual = Object.keys(expected).map((specifier) => [specifier, box.resolve("src/a.ts", specifier)]);
  expect(Object.fromEntries(actual)).toEqual(expected);
});

test("JavaScript follows the paths of a tsconfig that does not list it", () => {
  const box = new Sandbox({ "tsconfig.json": { compilerOptions: { paths: { "~/*": ["./*"] } } }, ...named("a.js") });
  expect(box.resolve("b.js", "~/a")).toBe("a.js");
});

test("files that are not compiled are assets, by any kind of import", () => {
  const box = new Sandbox({
    "package.json": { workspaces: ["kit"], imports: { "#art/*": "./art/*" } },
    "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./*"] } } },
    "kit/package.json": { name: "kit", exports: { "./Card": "./Card.svelte" } },
    ...named("a.ts", "Map.vue", "rates.json", "art/pin.svg", "kit/Card.svelte"),
  });
  expect(["@/Map.vue", "./rates", "#art/pin.svg?raw", "kit/Card"].map((it) => box.resolve("a.ts", it))).toEqual(
    ["Map.vue", "rates.json", "art/pin.svg", "kit/Card.svelte"].map((name) => `asset ${name}`),
  );
});

test("moduleSuffixes are tried in their order", () => {
  const box = new Sandbox({
    "tsconfig.json": { compilerOptions: { moduleSuffixes: [".tv", ""] } },
    ...named("a.ts", "menu.ts", "menu.tv.ts", "clock.ts", "clock.watch.ts", "keys/index.tv.tsx"),
  });
  const resolved = ["./menu", "./menu.js", "./clock", "./keys"].map((it) => box.resolve("a.ts", it));
  expect(resolved).toEqual(["menu.tv.ts", "menu.tv.ts", "clock.ts", "keys/index.tv.tsx"]);
});

test.each([
  [{ module: "nodenext" }, "node"],
  [{ module: "preserve" }, "plain"],
  [{ module: "nodenext", customConditions: ["worker"] }, "worker"],
])("conditions in imports and exports are matched as under %j", (compilerOptions, expected) => {
  const targets = { worker: "./worker.ts", node: { import: "./node.ts" }, default: "./plain.ts" };
  const box = new Sandbox({
    "package.json": { name: "app", imports: { "#x": targets }, exports: targets },
    "tsconfig.json": { compilerOptions },
    ...named("a.ts", "worker.ts", "node.ts", "plain.ts"),
  });
  expect(["#x", "app"].map((it) => box.resolve("a.ts", it))).toEqual([`${expected}.ts`, `${expected}.ts`]);
});

test.each(["bases", "bases/web", "bases/web.json"])(
  "a tsconfig extends %s from a package that is not linked",
  (base) => {
    const config = { compilerOptions: { paths: { "~/*": ["../shared/*"] } } };
    const box = new Sandbox({
      "package.json": { workspaces: ["*"] },
      "bases/package.json": { name: "bases" },
      "bases/web.json": config,
      "bases/tsconfig.json": config,
      "site/tsconfig.json": { extends: base },
      ...named("site/a.ts", "shared/b.ts"),
    });
    expect([box.resolve("site/a.ts", "~/b"), ...box.problems()]).toEqual(["shared/b.ts"]);
  },
);

test("a lib, target and module from a later TypeScript mean the newest that we have", () => {
  const box = new Sandbox({
    "base.json": {
      compilerOptions: { lib: ["ES2040"], target: "es2040", module: "node40", types: [], skipLibCheck: true },
    },
    "tsconfig.json": { extends: "./base.json" },
    "a.ts": "export const last = [1n].findLast(Boolean);",
  });
  expect([...box.errors(["a.ts"]), ...box.problems()]).toEqual([]);
});

describe("a package of the workspace", () => {
  const monorepo = (manifest: object, more: Tree = {}): Sandbox =>
    new Sandbox({
      "package.json": { workspaces: ["*"] },
      "core/package.json": { name: "@shop/core", ...manifest },
      ...named("app/main.ts", "core/src/index.ts", "core/src/tools/mail.ts"),
      ...more,
    });

  test.each<[string, object, Tree]>([
    ["not built", { main: "dist/index.js" }, {}],
    ["built", { main: "lib/index.js", types: "lib/index.d.ts" }, named("core/lib/index.js", "core/lib/index.d.ts")],
    ["bundled", { main: "dist/core.cjs", types: "dist/core.d.ts" }, named("core/dist/core.cjs", "core/dist/core.d.ts")],
    ["behind conditions", { exports: { ".": { import: { types: "./dist/esm/index.d.mts" } } } }, {}],
    ["served from source", { exports: "./src/index.ts" }, {}],
  ])("leads to its source when it is %s", (_, manifest, more) => {
    const box = monorepo(manifest, more);
    expect(box.resolve("app/main.ts", "@shop/core")).toBe("core/src/index.ts");
    expect(box.files()).toEqual(["app/main.ts", "core/src/index.ts", "core/src/tools/mail.ts"]);
    expect(box.workspace.packageOf(box.at("core/src/index.ts"))).toMatchObject({
      isPublished: true,
      entryFiles: [box.at("core/src/index.ts")],
    });
  });

  test("offers what its patterns export, through its outDir", () => {
    const tsconfig = { "core/tsconfig.json": { compilerOptions: { outDir: "target" } } };
    const box = monorepo({ private: true, exports: { "./*": "./target/tools/*.js" } }, tsconfig);
    expect(box.resolve("app/main.ts", "@shop/core/mail")).toBe("core/src/tools/mail.ts");
    const core = box.workspace.packageOf(box.at("core/src/index.ts"));
    expect(core?.entryFiles).toContain(box.at("core/src/tools/mail.ts"));
    expect(core?.isPublished).toBe(false);
  });

  test("gives way to a copy from the registry, but not to a link", () => {
    const box = monorepo({}, { "app/node_modules/@shop/core/package.json": {}, ...named("web/main.ts") });
    box.link("web/node_modules/@shop/core", "core");
    expect(box.resolve("app/main.ts", "@shop/core")).toBe("package @shop/core");
    expect(box.resolve("web/main.ts", "@shop/core")).toBe("core/src/index.ts");
  });

  test("is not a fixture that borrows a name", () => {
    const box = monorepo(
      {},
      { "test/fixtures/pg/package.json": { name: "pg" }, ...named("test/fixtures/pg/index.js") },
    );
    expect(box.resolve("app/main.ts", "pg")).toBe("package pg");
  });
});
