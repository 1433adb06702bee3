import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";

const SOURCES = join(import.meta.dirname, "../src");

/** The files that one pattern matches may import each other. */
const ALLOWED = [
  // Expressions, types and bindings contain one another, and so do the terms that describe them.
  /^facts\/extract\/(\w+-terms|mixins)\.ts$/,
  /^facts\/resolve\/(resolver|member-lookup)\.ts$/,
];

type Graph = ReadonlyMap<string, readonly string[]>;

/** Imports of types count too: a reader has to follow them just the same. */
function importGraph(): Graph {
  const files = readdirSync(SOURCES, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll("\\", "/"));
  const importsOf = (file: string): string[] =>
    [...readFileSync(join(SOURCES, file), "utf8").matchAll(/^(?:import|export|\})[^"\n]* from "(\.[^"]*)";$/gm)]
      .map(([, specifier = ""]) => posix.join(posix.dirname(file), specifier))
      .flatMap((path) => [`${path}.ts`, `${path}/index.ts`].find((target) => files.includes(target)) ?? []);
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function importsOnCycles(graph: Graph): string[] {
  const reaches = (from: string, to: string): boolean => {
    const reached = new Set([from]);
    for (const file of reached) for (const next of graph.get(file) ?? []) reached.add(next);
    return reached.has(to);
  };
  return [...graph].flatMap(([file, imports]) =>
    imports
      .filter((target) => !ALLOWED.some((group) => group.test(file) && group.test(target)) && reaches(target, file))
      .map((target) => `${file} -> ${target}`),
  );
}

test("no files of the server import each other in a cycle", () => {
  expect(importsOnCycles(importGraph())).toEqual([]);
});

test("an import that closes a cycle is found", () => {
  const graph = new Map(importGraph()).set("facts/queries/stubs.ts", ["facts/model.ts"]);
  expect(importsOnCycles(graph)).toContain("facts/queries/stubs.ts -> facts/model.ts");
});
