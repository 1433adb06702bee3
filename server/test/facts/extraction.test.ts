import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { FileFacts } from "../../src/facts/data/file";
import { extractFacts } from "../../src/facts/extract";
import { FactStore } from "../../src/facts/store/store";
import { RULES } from "../../src/rules/all";
import type { Report } from "../../src/rules/rule";
import { ROOT } from "../fixtures/project";
import { modelOf, parse, storeOf } from "./in-memory";

const SAMPLES = ["fat-interface", "type-switch", "volatile-new"].flatMap((rule) =>
  readdirSync(join(ROOT, "test-fixtures", rule)).flatMap((fixture) => {
    const text = readFileSync(join(ROOT, "test-fixtures", rule, fixture), "utf8");
    const files = text.matchAll(/^--- (?:.*\/)?(.*\.[jt]sx?)\n([^]*?)(?=^--- |(?![^]))/gm);
    return [...files].map(([, name = "", code = ""]) => ({ name, code }));
  }),
);

function reportsOn(name: string, code: string, store?: FactStore): Report[] {
  const model = modelOf({ [name]: code }, store);
  const file = `/${name}`;
  return RULES.flatMap((rule) => rule.check({ file, model, config: model.workspace.configOf(file) }));
}

test("facts give the same reports after a trip through JSON and under another path", () => {
  let total = 0;
  for (const { name, code } of SAMPLES) {
    const store = new FactStore();
    store.set(`/${name}`, JSON.parse(JSON.stringify(extractFacts(parse(`elsewhere/${name}`, code)))) as FileFacts);
    const reports = reportsOn(name, code);
    expect(reportsOn(name, code, store), name).toEqual(reports);
    total += reports.length;
  }
  expect(total).toBeGreaterThan(40);
});

test("half-typed code and merge markers give reports that lie within the text", () => {
  const insertions = [
    "",
    ".",
    "(",
    "{",
    "}",
    "<",
    "new ",
    "=>",
    "`${",
    "/**",
    "class ",
    "\n<<<<<<< a\n",
    "\n=======\n",
  ];
  const edit = fc.record({ at: fc.nat(), length: fc.nat(40), text: fc.constantFrom(...insertions) });
  const property = fc.property(
    fc.constantFrom(...SAMPLES),
    fc.array(edit, { maxLength: 6 }),
    ({ name, code }, edits) => {
      const broken = edits.reduce((text, { at, length, text: inserted }) => {
        const start = (at * 7919) % (text.length + 1);
        return text.slice(0, start) + inserted + text.slice(start + length);
      }, code);
      for (const { span } of reportsOn(name, broken))
        expect(span.start <= span.end && span.end <= broken.length).toBe(true);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 400 });
});

test("long chains of calls and of variables do not overflow the stack", () => {
  const variables = Array.from({ length: 5000 }, (_, index) => `const v${index} = v${index + 1}.next;`);
  const code = `${variables.join("\n")}\nv0${".then()".repeat(300)};\nexport const last = v0;`;
  const model = modelOf({ "a.ts": code });
  expect(new Set(model.termsIn("/a.ts").map((_, id) => model.types.of("/a.ts", id).kind))).toContain("unknown");
});

test("the indexes follow edits and deletions", () => {
  const sources = {
    "port.ts": "export interface Port {}",
    "a.ts": "import { Port } from './port'; class A implements Port {}",
  };
  const store = storeOf(sources);
  const implementers = (): string[] => {
    const model = modelOf(sources, store);
    return model
      .declarationsIn("/port.ts")
      .flatMap((port) => model.hierarchy.implementersOf(port).map(({ name }) => name));
  };
  expect(implementers()).toEqual(["A"]);
  store.set(
    "/a.ts",
    extractFacts(parse("a.ts", "import { Port as P } from './port'; class B implements P {} class C extends B {}")),
  );
  expect(implementers()).toEqual(["B", "C"]);
  store.delete("/a.ts");
  expect(implementers()).toEqual([]);
});

test("the import graph tells what loads at run time from what is only named", () => {
  const { imports } = modelOf({
    "app.ts": "import './eager'; import { type T } from './typed'; export const later = () => import('./lazy');",
    "eager.js": "const deep = require('./deep'); exports.f = () => require('./lazy');",
    "deep.ts": "export type U = import('./typed').T;",
    "typed.ts": "export type T = 1;",
    "lazy.ts": "export {};",
  });
  const loadedBy = (file: string): string[] =>
    imports.of(file).flatMap(({ specifier, isTypeOnly, isDynamic }) => (isTypeOnly || isDynamic ? [] : specifier));
  expect(["/app.ts", "/eager.js", "/deep.ts"].map(loadedBy)).toEqual([["./eager"], ["./deep"], []]);
  expect(imports.importersOf("/typed.ts")).toEqual(["/app.ts", "/deep.ts"]);
  expect([...imports.dependentsOf(["/deep.ts"])]).toEqual(["/deep.ts", "/eager.js", "/app.ts"]);
});

test("roles come from who stubs what, and hold each member once", () => {
  const model = modelOf({
    "a.ts": `interface Shelf { read(): 1; list(): 1; write(): 1; scan(): 1 }
      class Sealed implements Shelf { read() { return 1; } list() { return 1; } write() { throw 1; } scan() { throw 1; } }
      class Blind implements Shelf { read() { return 1; } list() { return 1; } write() { return 1; } scan() { throw 1; } }`,
  });
  expect(
    model
      .declarationsIn("/a.ts")
      .slice(0, 1)
      .flatMap((shelf) => model.roles.of(shelf)),
  ).toEqual([
    { name: "ReadableShelf", members: ["read", "list"] },
    { name: "WritableShelf", members: ["write"] },
    { name: "Scanner", members: ["scan"] },
  ]);
});
