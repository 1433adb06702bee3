import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Model } from "../../src/facts/model";
import { alternativesOf, type Type } from "../../src/facts/resolve/type";
import { modelOf, storeOf, type Sources } from "./in-memory";

function show(type: Type): string {
  if (type.kind === "union") return [...new Set(alternativesOf(type).map(show))].join("|");
  if (type.kind === "instance") return type.of.name;
  if (type.kind === "literal") return JSON.stringify(type.value);
  if (type.kind === "external") return [type.origin, ...type.path].join(" ");
  return type.kind === "primitive" ? type.name : type.kind;
}

/** The type of the variable `it` in the first file. */
function typeOfIt(sources: Sources): string {
  const model = modelOf(sources);
  const file = `/${Object.keys(sources)[0]}`;
  return show(
    model.types.of(
      file,
      model.termsIn(file).findIndex((term) => term[0] === "variable" && term[2] === "it"),
    ),
  );
}

const CLASSES = "class Cup { saucer!: Saucer; clone() { return this; } } class Saucer {}";

describe("the type of an expression", () => {
  test.for([
    ["const it = new Cup().clone().saucer; it.x", "Saucer"],
    ["async function f(get: () => Promise<Cup | undefined>) { const it = await get(); it.x }", "Cup"],
    ["function f(cups: readonly Cup[]) { for (const it of cups.filter(Boolean)) it.x }", "Cup"],
    ["function f(cups: Map<string, Cup>) { const it = cups.get('a'); it.x }", "Cup"],
    ["function f(cups: Cup[]) { cups.reduce((sum, it) => it.x, 0) }", "Cup"],
    ["function f(cups: Record<string, Cup>, key: string) { const { saucer: it } = cups[key]; it.x }", "Saucer"],
    ["function each(take: (cup: Cup) => void) {} each((it) => it.x)", "Cup"],
    [
      "class Box<T> { get top(): T {} } class Crate<U> extends Box<U[]> {} const [it] = new Crate<Cup>().top; it.x",
      "Cup",
    ],
    ["class Shelf { constructor(private cup: Cup) {} f() { const it = this.cup; it.x } }", "Cup"],
    ["class Shelf { static cup = new Cup(); static f() { const it = this.cup; it.x } }", "Cup"],
    ["type Maybe<T> = T | null; function f(it: Maybe<Cup>) { it.x }", "Cup"],
    ["function f<T extends Cup>(it: Readonly<T>) { it.x }", "Cup"],
    [
      "const SIZES = { S: 's', L: 'l' } as const; function f(it: (typeof SIZES)[keyof typeof SIZES]) { it.x }",
      '"s"|"l"',
    ],
    ["namespace Set { export class Jug {} } function f(it: Set.Jug) { it.x }", "Jug"],
    ["const cup = new Cup(); function f(cup: Saucer) { const it = cup; it.x }", "Saucer"],
    ["import { Pool } from 'pg'; const it = new Pool().query(); it.x", "pg Pool new query ()"],
    ["const it = window.localStorage; it.x", "global localStorage"],
    ["function f(given) { const it = given.cup(); it.x }", "untyped"],
    ["import { Lost } from './lost'; function f(it: Lost) { it.x }", "unknown"],
    ["const other = it; const it = other; it.x", "unknown"],
  ] as const)("%s", ([code, expected]) => {
    expect(typeOfIt({ "a.ts": `${code}\n${CLASSES}` })).toBe(expected);
  });

  test.for([
    ["/** @param {Cup[]} cups */ function f(cups) { const it = cups[0]; it.x }", "Cup"],
    ["/** @typedef {'s' | 'l'} Size */\n/** @param {Size} it */ function f(it) { it.x }", '"s"|"l"'],
    [
      "class Shelf { constructor() { this.cup = null; } fill() { this.cup = new Cup(); } f() { const it = this.cup; it.x } }",
      "Cup",
    ],
  ] as const)("in JavaScript, %s", ([code, expected]) => {
    expect(typeOfIt({ "a.js": `${code}\nclass Cup {}` })).toBe(expected);
  });
});

describe("a name from another file", () => {
  const others = {
    "cup.ts": "export class Cup {} export default class Mug {} export const Jug = Symbol(); export interface Jug {}",
    "barrel.ts":
      "export * from 'pkg'; export * from './loop'; export * as all from './cup'; export { default as Beaker } from './cup';",
    "loop.ts": "export * from './barrel'; export * from './cup';",
    "whole.js": "class Pot {} module.exports = Pot; module.exports.lid = 1;",
    "parts.js": "class Pan {} exports.Skillet = Pan; module.exports.make = () => new Pan();",
    "script.ts": "class Urn {}",
    "window.ts": "import { Cup } from './cup'; declare global { interface Window { cup: Cup } }",
  };

  test.for([
    ["import { Cup as C } from './barrel'; const it = new C()", "Cup"],
    ["import { Beaker } from './barrel'; const it = new Beaker()", "Mug"],
    ["import { all } from './barrel'; let it: all.Jug", "Jug"],
    ["import { Other } from './barrel'; const it = Other", "pkg Other"],
    ["let it: import('./cup').Cup", "Cup"],
    ["const it = new (await import('./cup')).Cup()", "Cup"],
    ["import Pot from './whole'; const it = new Pot()", "Pot"],
    ["import Pot = require('./whole'); const it = new Pot()", "Pot"],
    ["const { Skillet } = require('./parts'); const it = new Skillet()", "Pan"],
    ["import parts from './parts'; const it = parts.make()", "Pan"],
    ["const it = new Urn()", "Urn"],
    ["const it = window.cup", "Cup"],
  ] as const)("%s", ([code, expected]) => {
    expect(typeOfIt({ "a.ts": `${code}; it.x; export {};`, ...others })).toBe(expected);
  });
});

test("no type depends on what was asked before, even among cycles", () => {
  const sources = {
    "a.ts": `import { b, B } from "./b"; export const a = Math.random() ? b() : new A(); export class A extends B { x = this.y; }
      export function both() { return a.x ?? new A().z; } both().k;`,
    "b.ts": `import { a, A, both } from "./a"; export const b = () => a; export class B { y = new A().x; z = new B(); w = both(); }
      b().z.z; new B().w.y;
      type Json = string | Json[] | Tree; type Tree = Map<string, Json> | Box<Tree>; class Box<T> { v!: T; j!: Box<Json>; }
      declare const box: Box<Tree>; box.j.j.v; box.v;`,
  };
  const store = storeOf(sources);
  const terms = ["/a.ts", "/b.ts"].flatMap((file) => store.get(file)?.terms.map((_, id) => [file, id] as const) ?? []);
  const answers = (model: Model): string[] => terms.map(([file, id]) => show(model.types.of(file, id)));
  const expected = answers(modelOf(sources, store));
  expect(expected).toEqual(expect.arrayContaining(["B", "unknown"]));
  const property = fc.property(fc.shuffledSubarray(terms), (first) => {
    const model = modelOf(sources, store);
    for (const [file, id] of first) model.types.of(file, id);
    expect(answers(model)).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
