import { describe, expect, test } from "vitest";
import { Sandbox, LEAN, type Tree } from "./sandbox";

const project = (compilerOptions: object, tree: Tree): Sandbox =>
  new Sandbox({ "tsconfig.json": { compilerOptions: { ...LEAN, ...compilerOptions } }, ...tree });

describe("errors are those of tsc", () => {
  test("under NodeNext, where package.json decides what is an ES module", () => {
    const tree = { "a.ts": 'import "./b.js"; import { b } from "./b"; import.meta; b;', "b.ts": "export const b = 1;" };
    const errorsWith = (type: string): string[] =>
      project({ module: "nodenext" }, { ...tree, "package.json": { type } }).errors(["a.ts"]);
    expect(errorsWith("module")).toEqual(["a.ts TS2835"]);
    expect(errorsWith("commonjs")).toEqual(["a.ts TS1470"]);
  });

  test("with moduleDetection", () => {
    const tree = { "a.ts": "const same = 1;", "b.ts": "const same = 2;" };
    expect(project({ moduleDetection: "force" }, tree).errors(["a.ts"])).toEqual([]);
    expect(project({}, tree).errors(["a.ts"])).toEqual(["a.ts TS2451", "b.ts TS2451"]);
  });

  test("with the defaults of the project's own compiler", () => {
    const errorsWith = (typescript: string): string[] =>
      project(
        { strict: undefined },
        { "package.json": { devDependencies: { typescript } }, "a.ts": "(x) => x;" },
      ).errors(["a.ts"]);
    expect([errorsWith("^5.3"), errorsWith("^6")]).toEqual([[], ["a.ts TS7006"]]);
  });

  test("with globals from files and packages that the roots do not import", () => {
    const box = project(
      {},
      {
        "a.ts": "export const all = fromScript + fromModule + fromPackage;",
        "script.d.ts": "declare const fromScript: number;",
        "augment.ts": "export {}; declare global { const fromModule: number; }",
        "unrelated.ts": 'import "polyfill"; export const wrong: string = 1;',
        "node_modules/polyfill/index.d.ts": "declare const fromPackage: number;",
      },
    );
    expect(box.errors(["a.ts"])).toEqual([]);
    expect(box.program(["a.ts"]).getSourceFile(box.at("unrelated.ts"))).toBeUndefined();
  });
});

describe("an overlay", () => {
  const TREE = { "a.ts": 'import { b } from "./b"; export const a: number = b;', "b/index.ts": "export const b = 1;" };

  test("is compiled without touching the program of the real text", () => {
    const box = project({}, TREE);
    const before = box.program(["a.ts"]);
    const overlay = { "b/index.ts": 'export const b = "";' };
    expect(box.errors(["a.ts"], overlay)).toEqual(["a.ts TS2322"]);
    expect(box.program(["a.ts"], overlay).getSourceFile(box.at("a.ts"))).toBe(before.getSourceFile(box.at("a.ts")));
    expect(box.program(["a.ts"])).toBe(before);
    expect(box.errors(["a.ts"])).toEqual([]);
  });

  test("may add files in new folders, which are gone afterwards", () => {
    const box = project({ paths: { "@/*": ["./*"] } }, { ...TREE, "c.ts": 'export * from "@/new/deep/d";' });
    expect(box.errors(["c.ts"])).toEqual(["c.ts TS2307"]);
    expect(box.errors(["c.ts"], { "new/deep/d.ts": "export {};" })).toEqual([]);
    expect(box.errors(["c.ts"])).toEqual(["c.ts TS2307"]);
  });

  test("may add a file that takes an import away from another", () => {
    const box = project({}, TREE);
    expect(box.errors(["a.ts"])).toEqual([]);
    expect(box.errors(["a.ts"], { "b.ts": "export {};" })).toEqual(["a.ts TS2305"]);
  });

  test("lies over unsaved text, also after the programs were released", () => {
    const box = project({}, TREE);
    box.errors(["a.ts"]);
    box.workspace.setBuffer(box.at("b/index.ts"), "export const b = true;");
    expect(box.errors(["a.ts"])).toEqual(["a.ts TS2322"]);
    box.workspace.releasePrograms();
    expect(box.errors(["a.ts"], { "a.ts": 'import { b } from "./b"; export const a: true = b;' })).toEqual([]);
  });
});

test.each(["not installed", "linked", "linked and built long ago"])("a sibling that is %s is its source", (state) => {
  const compilerOptions = { ...LEAN, module: "nodenext", composite: true, rootDir: "src", outDir: "dist" };
  const box = new Sandbox({
    "package.json": { workspaces: ["*"] },
    "app/tsconfig.json": { compilerOptions, references: [{ path: "../core" }] },
    "app/src/main.ts": 'import { size } from "core"; export const total: number = size;',
    "core/package.json": { name: "core", types: "dist/index.d.ts" },
    "core/tsconfig.json": { compilerOptions: { ...compilerOptions, paths: { "~/*": ["./src/*"] } } },
    "core/src/index.ts": 'export { size } from "~/size";',
    "core/src/size.ts": "export const size = 1;",
    ...(state.includes("built") ? { "core/dist/index.d.ts": "export {};" } : {}),
  });
  if (state.includes("linked")) box.link("node_modules/core", "core");
  expect(box.errors(["app/src/main.ts"])).toEqual([]);
  expect(box.errors(["app/src/main.ts"], { "core/src/size.ts": 'export const size = "";' })).toEqual([
    "app/src/main.ts TS2322",
  ]);
});

test.each([
  [{ exports: { ".": "./dist/index.js" } }, "core/src/size", ["app.ts TS2307"]],
  [{ exports: { "./*": "./dist/*.js" } }, "core/size", []],
  [{ main: "dist/index.js" }, "core/size", ["app.ts TS2307"]],
  [{ main: "dist/index.js" }, "core/dist/size", []],
])("of a sibling with %j, importing %s gives %j", (manifest, specifier, errors) => {
  const core = { "core/package.json": { name: "core", ...manifest }, "core/src/size.ts": "export {};" };
  expect(project({}, { ...core, "app.ts": `export * from "${specifier}";` }).errors(["app.ts"])).toEqual(errors);
});

test("a package that is installed later is seen", () => {
  const box = project({}, { "a.ts": 'export { x } from "late";' });
  expect(box.errors(["a.ts"])).toEqual(["a.ts TS2307"]);
  box.save({ "node_modules/.pnpm/late@1/node_modules/late/index.d.ts": "export const x: 1;" });
  box.link("node_modules/late", "node_modules/.pnpm/late@1/node_modules/late");
  box.workspace.diskChanged([box.at("node_modules/late")]);
  expect(box.errors(["a.ts"])).toEqual([]);
});

test("JavaScript beside a TypeScript project can be compiled", () => {
  const box = project({}, { "a.ts": "export {};", "tool.js": "// @ts-check\nexport const n = Math.abs('');" });
  expect(box.errors(["tool.js"])).toEqual(["tool.js TS2345"]);
});
