import { readFileSync } from "node:fs";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { Engine, toFilePath } from "../src/engine";
import { checkProject, runCli } from "./fixtures/cli";
import { type Files, layOutProject, readFiles, writeFiles } from "./fixtures/project";

/** Files that do nothing but import the given ones. */
function importing(graph: Readonly<Record<string, readonly string[]>>): Files {
  const text = (from: string, targets: readonly string[]): string =>
    `${targets.map((to) => `import "./${"../".repeat(from.split("/").length - 1)}${to}";\n`).join("")}export {};\n`;
  return Object.fromEntries(Object.entries(graph).map(([from, targets]) => [`${from}.ts`, text(from, targets)]));
}

async function initialised(files: Files) {
  const directory = layOutProject(files);
  const { exitCode, stdout, stderr } = await runCli(directory, ["init"]);
  expect(exitCode, stderr).toBe(0);
  expect(readFileSync(`${directory}/solid-assist.json`, "utf8")).toBe(stdout);
  await checkProject(directory);
  const { workspace } = Engine.open({ folders: [toFilePath(directory)], isTrusted: false });
  const layerOf = (name: string): string | undefined => {
    const file = toFilePath(`${directory}/${name}`);
    return workspace.configOf(file).layerOf(file)?.name;
  };
  return { text: stdout, config: parse(stdout), layerOf, directory };
}

test("conventional folders become layers, across features, and wrong-way imports are counted", async () => {
  const { text, config, layerOf } = await initialised(
    importing({
      "src/orders/domain/order": ["src/orders/infra/entities/row"],
      "src/orders/infra/entities/row": ["src/users/domain/user"],
      "src/users/domain/user": [],
      "src/users/use-cases/sign-up": ["src/users/domain/user"],
      "src/ui/page": ["src/users/use-cases/sign-up", "src/orders/infra/entities/row"],
    }),
  );
  expect(config.layers).toEqual([
    { name: "domain", paths: ["src/*/domain/**"] },
    { name: "application", paths: ["src/users/use-cases/**"] },
    { name: "infrastructure", paths: ["src/orders/infra/**"] },
    { name: "presentation", paths: ["src/ui/**"] },
  ]);
  expect(text).toContain("1 of 5 imports");
  expect(layerOf("src/users/domain/user.ts")).toBe("domain");
  expect(layerOf("src/orders/infra/entities/row.ts")).toBe("infrastructure");
});

test("other folders are layers in the order of their imports, and tests and examples have no say", async () => {
  const { config, layerOf } = await initialised(
    importing({
      "lib/[api]/routes": ["lib/rules/price", "lib/money/cents"],
      "lib/rules/price": ["lib/money/cents"],
      "lib/money/cents": [],
      "lib/money/cents.test": ["lib/[api]/routes"],
      "lib/alone/thing": [],
      "lib/examples/demo": ["lib/rules/price"],
    }),
  );
  expect(config.layers.map((it: { name: string }) => it.name)).toEqual(["money", "rules", "[api]"]);
  expect(layerOf("lib/[api]/routes.ts")).toBe("[api]");
});

test("imports never turn the conventional order inside out", async () => {
  const layersWith = async (count: number) => {
    const users = Array.from({ length: count }, (_, index) => [`src/application/use${index}`, ["src/infra/store"]]);
    const { config } = await initialised(importing({ ...Object.fromEntries(users), "src/infra/store": [] }));
    return config.layers.map(({ name }: { name: string }) => name);
  };
  expect(await layersWith(1)).toEqual(["application", "infrastructure"]);
  expect(await layersWith(3)).toEqual([]);
});

test("wiring folders are no layers, a folder of ports is one, and a later violation is found", async () => {
  const graph = {
    "src/domain/ticket": [],
    "src/ports/tickets": ["src/domain/ticket"],
    "src/use-cases/book": ["src/ports/tickets"],
    "src/infra/sql": ["src/ports/tickets"],
    "src/controllers/booth": ["src/use-cases/book"],
    "src/main/factories/use-cases/book": ["src/use-cases/book", "src/infra/sql"],
    "src/main/factories/controllers/booth": ["src/controllers/booth", "src/main/factories/use-cases/book"],
    "src/alone/thing": [],
    "src/start": ["src/main/factories/controllers/booth"],
  };
  const { text, config, directory } = await initialised(importing(graph));
  expect(config.compositionRoots).toEqual(["src/main/**"]);
  expect(config.layers.map((it) => it.name).join()).toBe("domain,ports,application,infrastructure,presentation");
  expect(text).toMatch(/in no layer.*\n.*"src\/alone\/"\n.*"src\/start.ts"\n/);
  expect(await checkProject(directory)).toEqual([]);
  writeFiles(directory, importing({ "src/ports/tickets": ["src/infra/sql"] }));
  expect(await checkProject(directory)).toMatchObject([{ file: "src/ports/tickets.ts" }]);
});

test("a folder called main that brings no layers together is no composition root", async () => {
  const { config } = await initialised(
    importing({ "src/main/window": ["src/shared/ipc"], "src/renderer/page": ["src/shared/ipc"], "src/shared/ipc": [] }),
  );
  expect(config.compositionRoots).toEqual([]);
  expect(config.layers[0].name).toBe("shared");
});

test("features are isolated, unless they import one another as a habit", async () => {
  const layersWith = async (count: number) => {
    const users = Array.from({ length: count }, (_, at) => [`src/features/cart/use${at}`, ["src/features/shop/list"]]);
    const { config } = await initialised(
      importing({
        ...Object.fromEntries(users),
        "src/features/cart/view": ["src/features/shared/format"],
        "src/features/shop/list": ["src/features/shared/format"],
        "src/features/shared/format": [],
        "src/pages/home": ["src/features/cart/view"],
        "src/pages/about": [],
      }),
    );
    return config.layers;
  };
  const isolate = ["src/features/*", "!src/features/shared"];
  expect(await layersWith(1)).toMatchObject([{ name: "features", isolate }, { name: "pages" }]);
  expect(await layersWith(3)).toEqual([
    { name: "features", paths: ["src/features/**"] },
    { name: "pages", paths: ["src/pages/**"] },
  ]);
});

test("the empty config that the editor creates is filled in", async () => {
  const files = importing({ "domain/order": [], "infra/db": ["domain/order"] });
  const { config } = await initialised({ ...files, "solid-assist.json": '\uFEFF{\r\n  "rules": {}\r\n}\r\n' });
  expect(config.layers).toHaveLength(2);
});

test("a tangle gets no layers", async () => {
  const { config } = await initialised(importing({ "src/a/one": ["src/b/two"], "src/b/two": ["src/a/one"] }));
  expect(config).toEqual({ rules: {}, compositionRoots: [], layers: [] });
});

test("a composition root wires objects near the entry, and has no rules of its own", async () => {
  const uses = 'import { Db, Shop } from "./parts";\n';
  const { config } = await initialised({
    "parts.ts": `export class Db { query() {} }
      export class Shop { constructor(readonly db: Db) {} sell() {} }
      export class Line {}
      export class Bill { constructor(readonly line: Line) {} }`,
    "data.ts": 'import { Bill, Line } from "./parts";\nexport const sample = new Bill(new Line());',
    "start.ts": 'import { setUp } from "./wiring";\nimport "./pricing";\nsetUp();',
    "wiring.ts": `${uses}export function setUp() { const db = new Db(); return new Shop(db); }`,
    "pricing.ts": `${uses}export function price(net: number) { new Shop(new Db()); return net * 1.2; }`,
  });
  expect(config.compositionRoots).toEqual(["wiring.ts"]);
});

test("what a composition root imports does not count as going the wrong way", async () => {
  const { text } = await initialised({
    "domain/shop.ts": "export class Shop { constructor(readonly db: object) {} sell() {} }",
    "infra/db.ts": 'import "../domain/shop";\nexport class Db { query() {} }',
    "domain/index.ts": `import { Db } from "../infra/db";
      import { Shop } from "./shop";
      export const shop = new Shop(new Db());`,
  });
  expect(text).toContain("0 of 1 import between");
});

test("a config that exists is left alone, and --dry-run writes nothing", async () => {
  const directory = layOutProject({ "a.ts": "", "solid-assist.json": "// Ours.\n{}" });
  const before = readFiles(directory);
  expect(await runCli(directory, ["init"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/already exists/),
  });
  expect(await runCli(directory, ["init", "--dry-run"])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringMatching(/"layers"/),
  });
  expect(readFiles(directory)).toEqual(before);
});
