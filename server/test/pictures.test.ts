import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  type Dependencies,
  dependenciesAmong,
  type Diagram,
  Engine,
  importsToDraw,
  toFilePath,
  type TypeDiagram,
  typeDiagramsAt,
} from "../src/engine";
import { draw, type Links, markup } from "../src/pictures";
import { place } from "../src/pictures/layout";
import { thinned } from "../src/pictures/thinning";
import { runCli } from "./fixtures/cli";
import { type Files, layOutProject } from "./fixtures/project";

const LINKS: Links = { to: () => markup`href="#"`, nameOf: (file) => file, lineOf: () => 1 };

function open(files: Files): Engine {
  return Engine.open({ folders: [toFilePath(layOutProject(files))], useCache: false, isTrusted: false });
}

function diagramsAt(text: string, needle: string): TypeDiagram[] {
  const engine = open({ "src/a.ts": text });
  const [file = ""] = engine.workspace.files();
  const start = text.indexOf(needle);
  return typeDiagramsAt({ file, start, end: start }, engine.model());
}

function allDependenciesOf(files: Files): Dependencies[] {
  const engine = open(files);
  const all = engine.workspace.files();
  const imports = all.flatMap((file) => importsToDraw(file, engine.model()));
  return dependenciesAmong(all, imports, engine.workspace);
}

function dependenciesOf(files: Files): Dependencies {
  const diagrams = allDependenciesOf(files);
  expect(diagrams).toHaveLength(1);
  return diagrams[0] as Dependencies;
}

function arrowsOf({ arrows }: Pick<Dependencies, "arrows">): string[] {
  return arrows.map((it) => `${it.from.name} ${it.isWrongWay ? "✗" : "→"} ${it.to.name} ${it.imports.length}`).sort();
}

function textOf(diagram: Diagram | undefined): string {
  return diagram ? draw(diagram, LINKS).source.replace(/<[^>]+>/g, "") : "";
}

function importing(...specifiers: string[]): string {
  return `${specifiers.map((specifier) => `import "${specifier}";\n`).join("")}export {};\n`;
}

function names(...list: string[]): { name: string }[] {
  return list.map((name) => ({ name }));
}

describe("the pictures of a type", () => {
  const STORES = `
    export interface Store { load(): string; save(text: string): void; flush?(): void }
    export class Disk implements Store { text = ""; load() { return this.text; } save(text: string) { this.text = text; } }
    export class Archive implements Store { load() { return String(Date.now()); } save() { throw new Error("Read only"); } }
    export function show(store: Store) { console.log(store.load()); }`;

  test("an interface has its roles, who does or stubs each member, and who uses it", () => {
    expect(diagramsAt(STORES, "save(text: string): void")).toMatchObject([
      {
        kind: "grid",
        roles: [{ members: names("load", "flush") }, { name: "WritableStore", members: names("save") }],
        implementers: [
          { name: "Archive", members: ["load"], stubs: [{ place: { start: STORES.indexOf("save() {") } }] },
          { name: "Disk", members: ["text", "load", "save"], stubs: [] },
        ],
        clients: [{ name: "show", members: ["load"] }],
      },
    ]);
  });

  test("a class also has the grid of what it stubs, and a function has no picture", () => {
    expect(diagramsAt(STORES, "Read only")).toMatchObject([
      { kind: "groups", name: "Archive" },
      { kind: "grid", name: "Store" },
    ]);
    expect(diagramsAt(STORES, "Disk")).toMatchObject([{ kind: "groups" }]);
    expect(diagramsAt(STORES, "console")).toEqual([]);
  });

  test("a class with several jobs has the groups of its finding", () => {
    const order = `import { writeFileSync } from "node:fs";
      export class Order {
        prices: number[] = [];
        calculateTotal() { return this.prices.length * 1.2; }
        save() { writeFileSync("order.json", JSON.stringify(this.prices)); }
        renderHtml() { return \`<table><tr><td>\${this.prices.length}</td></tr></table>\`; }
      }`;
    const saving = { className: "OrderStore", members: names("save"), alsoUses: names("prices") };
    expect(diagramsAt(order, "Order")).toMatchObject([
      { groups: [{ name: "business rules" }, saving, { name: "presentation" }], rest: names("prices") },
    ]);
  });

  test("another class has the groups of members that use one another, which its constructor does not join", () => {
    const pair = `export class Pair {
      a: number; b: number;
      constructor() { this.a = 0; this.b = 0; }
      get left() { return this.a; } set left(a) { this.a = a; }
      bump() { this.b++; }
      alone() { return 1; }
    }`;
    expect(diagramsAt(pair, "Pair")).toMatchObject([
      { groups: [{ members: names("a", "left") }, { members: names("b", "bump") }], rest: names("alone") },
    ]);
  });

  test("outside its classes, a module has the groups of declarations that use one another", () => {
    const module = `const SEPARATOR = ",";
      const cache = new Map<string, string>();
      export const remember = (key: string) => cache.set(key, SEPARATOR);
      export function recall(key: string) { return cache.get(key); }
      export function join(parts: string[]) { return parts.join(SEPARATOR); }
      export class Row { cells = []; }`;
    const diagrams = diagramsAt(module, "recall");
    expect(diagrams).toMatchObject([
      {
        name: "a.ts",
        groups: [{ name: "around cache", members: names("cache", "remember", "recall") }],
        rest: names("join", "Row"),
      },
    ]);
    expect(draw(diagrams[0] as TypeDiagram, LINKS).source).toContain("Nothing shows that the module has several jobs");
    expect(diagramsAt(module, "cells")).toMatchObject([{ name: "Row" }]);
  });

  test.each([
    ["in a union", "function use(it: Clock | Radio) { it.now(); if ('tune' in it) it.tune(); }"],
    ["in an intersection", "function use(it: Clock & Radio) { it.now(); it.tune(); }"],
    ["as an interface that extends it", "interface Alarm extends Clock {} function use(it: Alarm) { it.now(); }"],
    ["in part", "function use(it: Pick<Clock, 'now'>) { it.now(); }"],
    ["as a base in part", "interface Face extends Omit<Clock, 'set'> {} function use(it: Face) { it.now(); }"],
    ["in a member of a part", "function use(it: Partial<{ clock: Clock }>) { it.clock?.now(); }"],
    ["in an index signature", "function use(all: { [city: string]: Clock }, city: string) { all[city].now(); }"],
    [
      "from a callable interface",
      "interface On<T> { (listener: (it: T) => void): void } function use(on: On<Clock>) { on((it) => it.now()); }",
    ],
    [
      "as the props of a class component",
      "import { Component } from 'react'; class Dial extends Component<Clock> { render() { return this.props.now(); } }",
    ],
    [
      "as the props of a wrapped component",
      "import { forwardRef } from 'react'; const Dial = forwardRef<Element, Clock>((props) => props.now());",
    ],
    ["and names the member in a string", "function use(it: Clock) { it['now'](); }"],
    ["at the top level", "declare const it: Clock; it.now();"],
  ])("a grid has a client that holds the type %s", (_, client) => {
    const types =
      "export interface Clock { now(): number; set(): void } interface Radio { now(): number; tune(): void }";
    const other = "function listen(it: Radio) { it.now(); }";
    expect(diagramsAt([types, client, other].join("\n"), "Clock")).toMatchObject([{ clients: [{ members: ["now"] }] }]);
  });

  test("members use one another through the class, another object or a string, but not through a namesake", () => {
    const tally = `export class Tally {
      static total = 0;
      static add() { Tally.total++; }
      count = 0;
      equals(other: Tally) { return other.count === 1; }
      label = "";
      show() { return this["label"]; }
      total() { return 0; }
    }`;
    const groups = [names("total", "add"), names("count", "equals"), names("label", "show")];
    expect(diagramsAt(tally, "Tally")[0]).toMatchObject({
      groups: groups.map((members) => ({ members })),
      rest: names("total"),
    });
  });

  test("a picture without groups names the members whose uses it does not count", () => {
    const [point] = diagramsAt("export class Point { x: number; constructor() { this.x = 0; } }", "Point");
    expect(textOf(point)).toContain("No member here uses another, not counting constructor.");
    const module = "const logger = make();\nexport function a() { logger.info(); }\nexport function b() {}";
    expect(textOf(diagramsAt(module, "info")[0])).toContain("No member here uses another, not counting logger.");
  });

  describe("a part of a class whose fields other methods use too", () => {
    const playerWith = (hooks: readonly string[]): string => `
      abstract class Host { ${hooks.map((name) => `abstract ${name}(): number;`).join(" ")} }
      export class Player extends Host {
        dragStart = 0; dragOffset = 0; time = 0;
        beginDrag(x: number) { this.dragStart = x - 1; }
        moveDrag(x: number) { this.dragOffset = x - this.dragStart + this.time; }
        endDrag() { this.dragOffset = 0; }
        ${["play", "pause", "seek", "skip", "rewind", "loop"].map((name) => `${name}() { this.time++; }`).join("\n")}
        ${hooks.map((name) => `${name}() { return this.dragOffset; }`).join("\n")}
      }`;

    test("names them in its picture and its finding", () => {
      const [diagram] = diagramsAt(playerWith(["paint"]), "Player");
      expect(diagram).toMatchObject({ groupedBy: "jobs", groups: [{ name: "drag", usedBy: names("paint") }] });
      const engine = open({ "src/a.ts": playerWith(["paint"]) });
      const [finding] = engine.workspace.files().flatMap((file) => engine.findings(file));
      expect(finding?.message).toContain("never touches outside `paint`");
      expect(finding?.related.map(({ message }) => message)).toEqual([
        expect.stringContaining("`dragStart` serves only drag"),
        expect.stringMatching(/^`dragOffset` serves drag .*, and `paint`$/),
      ]);
    });

    test("is no job of its own where they are more than its own methods", () => {
      const [diagram] = diagramsAt(playerWith(["paint", "measure", "hover", "focus"]), "Player");
      expect(diagram).toMatchObject({ groupedBy: "use", isReported: false });
    });
  });

  test("a grid says when it leaves clients out", () => {
    const clients = Array.from({ length: 25 }, (_, n) => `export function use${n}(it: Clock) { it.now(); }`);
    const [grid] = diagramsAt(`export interface Clock { now(): number }\n${clients.join("\n")}`, "Clock");
    const { source } = draw(grid as TypeDiagram, LINKS);
    expect(source).toContain("25 clients (the 20 that use the most are shown)");
    expect(source.match(/aria-label="uses it"/g)).toHaveLength(20);
  });
});

describe("the picture of a project", () => {
  test("marks imports of an outer layer, also through a barrel, but not those of tests and composition roots", () => {
    const layers = ["core", "db"].map((name) => ({ name, paths: [`src/${name}/**`] }));
    const diagram = dependenciesOf({
      "solid-assist.json": JSON.stringify({ layers, compositionRoots: ["src/core/main.ts"] }),
      "src/index.ts": `export * from "./db/table";`,
      "src/core/rule.ts": `import { Table } from "../index";\nexport type Rows = Table;`,
      "src/core/rule.test.ts": importing("../db/table"),
      "src/core/main.ts": importing("../db/table"),
      "src/db/table.ts": `import "../core/rule";\nexport class Table {}`,
    });
    expect([diagram.between, arrowsOf(diagram)]).toEqual(["layers", ["core ✗ db 1", "db → core 1"]]);
  });

  test("names the files in no layer and the forbidden packages, and draws imports between isolated folders", () => {
    const layers = [
      { name: "core", paths: ["src/core/**"], forbid: ["pg"] },
      { name: "features", paths: ["src/features/**"], isolate: "src/features/*" },
    ];
    const [whole, isolated, another] = allDependenciesOf({
      "solid-assist.json": JSON.stringify({ layers }),
      "src/stray.ts": importing("./core/rule"),
      "src/core/rule.ts": importing("pg"),
      "src/features/cart/a.ts": importing("../search/a", "../../core/rule"),
      "src/features/search/a.ts": importing("../cart/a"),
      "src/features/help/a.ts": importing(),
    });
    expect(textOf(whole)).toMatch(/1 file in no layer is not drawn[^]*rule\.ts:1 imports pg[^]*src\/stray\.ts/);
    expect(isolated && arrowsOf(isolated)).toEqual(["cart ✗ search 1", "search ✗ cart 1"]);
    expect(textOf(isolated)).toContain("2 arrows, dashed and marked ✗, join folders that must not import each other");
    expect(another).toBeUndefined();
  });

  test("says how many of the wrong-way arrows it draws", () => {
    const layers = [..."abcdefg"].map((name) => ({ name, paths: [`${name}/**`] }));
    const files = layers.map(({ name }) => [`${name}/a.ts`, importing(...layers.map((it) => `../${it.name}/a`))]);
    const diagram = dependenciesOf({ ...Object.fromEntries(files), "solid-assist.json": JSON.stringify({ layers }) });
    expect(textOf(diagram)).toContain("21 arrows go from an inner layer to an outer one, and 12 of them are drawn");
    expect(draw(diagram, LINKS).source.match(/class="arrow wrong"/g)).toHaveLength(12);
  });

  test("of a package without layers is drawn beside that of one with layers", () => {
    const layers = ["core", "db"].map((name) => ({ name, paths: [`${name}/**`] }));
    const diagrams = allDependenciesOf({
      "api/solid-assist.json": JSON.stringify({ layers }),
      "api/core/a.ts": importing(),
      "api/db/a.ts": importing("../core/a"),
      "web/a.ts": importing("./b"),
      "web/b.ts": importing(),
    });
    expect(diagrams.map(arrowsOf)).toEqual([["db → core 1"], ["a.ts → b.ts 1"]]);
  });

  test("without layers, blames the lightest arrow of a cycle of folders, whatever they are called", () => {
    const diagram = dependenciesOf({
      "src/ui/a.ts": importing("../constructor/a", "../constructor/b"),
      "src/constructor/a.ts": importing("../__proto__/a"),
      "src/constructor/b.ts": importing("../__proto__/a"),
      "src/__proto__/a.ts": importing("../ui/a"),
      "src/alone/a.ts": importing(),
    });
    expect(arrowsOf(diagram)).toEqual(["__proto__ ✗ ui 1", "constructor → __proto__ 2", "ui → constructor 2"]);
    expect(draw(diagram, LINKS).source).not.toMatch(/NaN|undefined/);
  });

  test("of one folder shows its files, and of no imports says so", () => {
    expect(arrowsOf(dependenciesOf({ "src/a.ts": importing("./b"), "src/b.ts": importing() }))).toEqual([
      "a.ts → b.ts 1",
    ]);
    expect(draw(dependenciesOf({ "src/a.ts": importing() }), LINKS).source).toContain("No source file here imports");
  });

  test("of folders that keep to themselves shows their files", () => {
    const apart = {
      "a/x.ts": importing("./y"),
      "a/y.ts": importing(),
      "b/x.ts": importing("./y"),
      "b/y.ts": importing(),
    };
    expect(arrowsOf(dependenciesOf(apart))).toEqual(["a/x.ts → a/y.ts 1", "b/x.ts → b/y.ts 1"]);
    expect(draw(dependenciesOf(apart), LINKS).source).not.toContain("1 file");
  });

  test("of many folders leaves out implied arrows and small parts, keeps the wrong way, and says so", () => {
    const below = (n: number): string[] => Array.from({ length: n }, (_, other) => `../f${other}/a`);
    const files = Array.from({ length: 24 }, (_, n) => [`src/f${n}/a.ts`, importing(...below(n), ...below(n))]);
    const diagram = dependenciesOf({ ...Object.fromEntries(files), "src/f0/b.ts": importing("../f23/a") });
    const drawn = thinned(diagram);
    expect(drawn.parts).toHaveLength(18);
    expect(drawn.arrows.length).toBeLessThan(24);
    expect(arrowsOf(drawn)).toContain("f0 ✗ f23 1");
    expect(draw(diagram, LINKS).source).toMatch(/Of 24 folders.*\d+ of the 277 arrows/);
  });

  test("is laid out with wrong-way arrows up, the others down, and none through a box", () => {
    const parts = [..."abcdefg"].map((name) => ({ name, fileCount: 1, place: { file: name, start: 0, end: 0 } }));
    const candidates = parts.flatMap((from, i) =>
      parts.flatMap((to, j) =>
        i === j ? [] : { from, to, isWrongWay: i > j, imports: [{ ...from.place, target: to.name }] as const },
      ),
    );
    const isClear = fc.property(fc.shuffledSubarray(candidates, { maxLength: 20 }), (arrows) => {
      const size = (width: number, height: number) => () => ({ width, height });
      const { boxes, routes } = place({ parts, arrows }, size(80, 40), size(10, 10));
      for (const { arrow, points } of routes) {
        const levels = points.map(({ y }) => (arrow.isWrongWay ? -y : y));
        expect(levels).toEqual(levels.toSorted((a, b) => a - b));
        const middles = points.slice(1).map(({ x, y }, i) => [(x + points[i]!.x) / 2, (y + points[i]!.y) / 2] as const);
        const hit = boxes.filter(({ box }) =>
          middles.some(([x, y]) => Math.abs(x - box.x) < 40 && Math.abs(y - box.y) < 20),
        );
        expect(hit).toEqual([]);
      }
    });
    fc.assert(isClear, { seed: 1, numRuns: 60 });
  });
});

test("markup keeps what is interpolated as text, and nests", () => {
  const items = ["<b>", `"'&`].map((text) => markup`<li title="${text}">${text}${false}${undefined}${0}</li>`);
  expect(markup`<ul>${items}</ul>`.source).toBe(
    `<ul><li title="&#60;b&#62;">&#60;b&#62;0</li><li title="&#34;&#39;&#38;">&#34;&#39;&#38;0</li></ul>`,
  );
});

test("--format html is a whole page for a project without findings, the same each time", async () => {
  const directory = layOutProject({ "src/a.ts": importing("./b"), "src/b.ts": importing() });
  const first = await runCli(directory, ["check", "--format", "html"]);
  expect(first).toMatchObject({ exitCode: 0, stderr: "" });
  expect(first.stdout).toMatch(
    /^<!DOCTYPE html>[^]*default-src 'none'[^]*No findings in 2 files[^]*<svg[^]*<\/html>\n$/,
  );
  expect(await runCli(directory, ["check", "--format", "html"])).toEqual(first);
});
