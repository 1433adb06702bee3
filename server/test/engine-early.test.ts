import { expect, test } from "vitest";
import { Engine, toFilePath } from "../src/engine";
import { EARLY_CHARACTERS } from "../src/engine/early-review";
import { extractFacts } from "../src/facts/extract";
import { INDEX_NAMES, outlineOf } from "../src/facts/store/indexes";
import { mayBeUnder, scanText } from "../src/facts/store/text-scan";
import { FOR_FACTS, parse } from "../src/workspace/files/parsing";
import { layOutProject, readFiles, ROOT, SOURCE_FILE } from "./fixtures/project";

const FIXTURES = `${ROOT}/test-fixtures`;
const SAMPLE_APP = Object.fromEntries(readFiles(`${FIXTURES}/sample-app`));
const PADDING = `// ${"-".repeat(76)}\n`.repeat(EARLY_CHARACTERS / 80);

function withBacklog(code: string): { open: () => Engine; root: string } {
  const root = toFilePath(layOutProject({ ...SAMPLE_APP, "src/z-large.ts": code + PADDING }));
  return { open: () => Engine.open({ folders: [root], isTrusted: false, useCache: false }), root };
}

test("a file has all its findings early if the rest of the backlog has nothing to do with it", () => {
  const { open, root } = withBacklog("export {};\n");
  const full = open();
  const files = full.workspace.files().filter((file) => full.findings(file).length > 0);
  expect(files).toContain(`${root}/src/invoice-store.ts`);
  for (const file of files) {
    const engine = open();
    expect(engine.earlyFindings(file)).toEqual(full.findings(file));
    expect(engine.isIndexing()).toBe(true);
  }
  expect(full.earlyFindings(`${root}/src/invoice-store.ts`)).toBeUndefined();
});

test("a rule waits if a file that is too large to index at once could change its answer", () => {
  const { open, root } = withBacklog("export type Store = import('./invoice-store').InvoiceStore;\n");
  const [engine, file] = [open(), `${root}/src/invoice-store.ts`];
  expect(engine.earlyFindings(file)).toEqual([]);
  expect(engine.findings(file).map(({ rule }) => rule)).toContain("fat-interface");
  expect(engine.status().problems).toEqual([]);
});

test("an edit to a file that was indexed early counts at once", () => {
  const { open, root } = withBacklog("export {};\n");
  const [engine, file] = [open(), `${root}/src/invoice-store.ts`];
  expect(engine.earlyFindings(file)).not.toEqual([]);
  engine.workspace.setBuffer(`${root}/src/closed-year.ts`, "export {};");
  expect(engine.earlyFindings(file)).toEqual(engine.findings(file));
});

const UNUSUAL = [
  String.raw`export class \u0041b extends B\u{61}se { "a b"() {} }`,
  String.raw`export function f(k) { switch (k) { case "one\ntwo": return 1; case 0x10: return 2; case "\x61": return 3; } }`,
  `import a from "."; test("a", () => a);`,
  `declare namespace N {\nexport const a: 1;\n}`,
  `import x = N.y; class Script {}`,
  `export {}; declare global { interface Window { a: 1 } }`,
  `export const o: T = { a: x => x, "b"() {}, c /* */ () {}, d: (function () {}), get e() { return 1; }, async *f<T>() {} };`,
];

test("the text scan finds a file under each of its keys", () => {
  const fixtures = [...readFiles(FIXTURES)].filter(([name]) => SOURCE_FILE.test(name));
  const sources = [...fixtures, ...readFiles(`${ROOT}/server/src/lsp`), ...UNUSUAL.map((text) => ["a.ts", text])];
  const missed = sources.flatMap(([name = "", content = ""]) => {
    const source = parse(String(name), String(content), FOR_FACTS) ?? expect.fail(`${String(name)} is too deep.`);
    const [outline, scanned] = [outlineOf(extractFacts(source)), scanText(source.text)];
    // That index is only asked about one file at a time, which is then indexed without a scan.
    return INDEX_NAMES.filter((index) => index !== "exported").flatMap((index) =>
      (outline[index] ?? []).filter((key) => !mayBeUnder(index, key)(scanned)).map((key) => [name, index, key]),
    );
  });
  expect(missed).toEqual([]);
});
