import { existsSync, readdirSync, renameSync, rmSync, writeFileSync, readFileSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { beforeEach, expect, test, vi } from "vitest";
import { Engine, type Finding, toFilePath } from "../src/engine";
import { RULES } from "../src/rules/all";
import { readFixture } from "./fixtures/case-file";
import { layOutProject, ROOT, temporaryDirectory, writeFiles } from "./fixtures/project";
import { MAILING, policyNamed } from "./fixtures/samples";

const STORE = "export interface Store { read(): string; write(text: string): void; remove(): void }\n";
const RELAY = "export class Relay { send(to: string) { return fetch(to); } }\n";
const ARCHIVE = `import type { Store } from "./smtp";
export class Archive implements Store {
  read() { return "old"; }
  write(): void { throw new Error("read-only"); }
  remove(): void { throw new Error("read-only"); }
}\n`;

/** Files that compete for the import "./smtp", and texts that are evidence for or against findings elsewhere. */
const PROVIDERS = {
  files: ["src/smtp.ts", "src/smtp.tsx", "src/smtp/index.ts"],
  texts: [
    MAILING["src/smtp.ts"] + STORE,
    STORE + MAILING["src/smtp.ts"],
    `${STORE.replace("write(", "write?(")}export class SmtpMailer extends Error {}`,
    `export { Relay as SmtpMailer } from "./b";\n${STORE}`,
    'export * from "./a";',
    // An assertion in a .ts file, and an element that swallows the rest in a .tsx file.
    `const a = <string>b;\n${MAILING["src/smtp.ts"]}`,
  ],
};
const CONSUMERS = {
  files: ["src/a.ts", "src/b.ts", "src/b.test.ts"],
  texts: [
    policyNamed("Fees"),
    policyNamed("Dunning", "@mail"),
    policyNamed("HalfTyped").slice(0, -12),
    `// solid-ignore-file volatile-new: accepted\n${policyNamed("Accepted")}`,
    MAILING["src/smtp.ts"] + STORE,
    ARCHIVE + RELAY,
    RELAY,
    "",
  ],
};

const CONFIGS = [
  ["solid-assist.json", "{}"],
  ["solid-assist.json", '{"rules": {"volatile-new": "error", "refused-member": "off"}}'],
  ["solid-assist.json", '{"stable": ["SmtpMailer"], "ignore": ["src/b.ts"]}'],
  ["tsconfig.json", '{"compilerOptions": {"paths": {"@mail": ["./src/smtp.ts"]}}}'],
  ["tsconfig.json", '{"compilerOptions": {"paths": {"@mail": ["./src/b.ts"]}}, "exclude": ["src/a.ts"]}'],
] as const;

interface World {
  readonly root: string;
  readonly engine: Engine;
  readonly buffers: Map<string, string>;
}

function stepsAmong({ files, texts }: typeof PROVIDERS): fc.Arbitrary<string[]> {
  const [file, text] = [fc.constantFrom(...files), fc.constantFrom(...texts)];
  return fc.oneof(
    { weight: 4, arbitrary: fc.tuple(fc.constant("save"), file, text) },
    { weight: 3, arbitrary: fc.tuple(fc.constant("type"), file, text) },
    { weight: 2, arbitrary: fc.tuple(fc.constant("close"), file) },
    { weight: 2, arbitrary: fc.tuple(fc.constant("delete"), file) },
    { weight: 2, arbitrary: fc.tuple(fc.constant("rename"), file, file) },
  );
}

const step = fc.oneof(
  { weight: 2, arbitrary: stepsAmong(PROVIDERS) },
  { weight: 3, arbitrary: stepsAmong(CONSUMERS) },
  { weight: 1, arbitrary: fc.constantFrom(...CONFIGS).map(([name, json]) => ["save", name, json]) },
);

function perform({ root, engine, buffers }: World, [action, name, argument = ""]: readonly string[]): void {
  const file = `${root}/${name}`;
  if (action === "type") {
    buffers.set(file, argument);
    engine.workspace.setBuffer(file, argument);
  } else if (action === "close") {
    if (buffers.delete(file)) engine.workspace.closeBuffer(file);
  } else if (action === "rename") {
    if (!existsSync(file)) return;
    mkdirSync(dirname(`${root}/${argument}`), { recursive: true });
    renameSync(file, `${root}/${argument}`);
    engine.workspace.diskChanged([file, `${root}/${argument}`]);
  } else {
    if (action === "save") writeFiles(root, { [name ?? ""]: argument });
    else rmSync(file, { force: true });
    engine.workspace.diskChanged([file]);
  }
}

async function start(root: string, useCache: boolean, buffers = new Map<string, string>()): Promise<Engine> {
  const engine = Engine.open({ folders: [root], isTrusted: false, useCache });
  for (const [file, content] of buffers) engine.workspace.setBuffer(file, content);
  await engine.index();
  return engine;
}

function resultsOf(engine: Engine): { files: readonly string[]; findings: Finding[]; [other: string]: unknown } {
  const files = engine.workspace.files();
  const findings = files.flatMap((file) => engine.findings(file));
  const offers = findings.map((finding) => engine.refactoringsFor(finding));
  return { files, findings, offers, problems: engine.status().problems };
}

/** As `check` runs: on the disk alone, with the findings of the pass before. */
function passOver(root: string): ReturnType<typeof resultsOf> {
  const engine = Engine.open({ folders: [root], isTrusted: false, isOnePass: true });
  const results = resultsOf(engine);
  engine.finishPass(results.findings);
  return results;
}

let cacheDirectory: string;
beforeEach(() => {
  cacheDirectory = temporaryDirectory();
  vi.stubEnv("SOLID_ASSIST_CACHE_DIR", cacheDirectory);
  return () => vi.unstubAllEnvs();
});

test("after any edits, creations, deletions and renames, incremental and cached results equal a fresh run's", async () => {
  const outcomes = new Set<string>();
  // Several steps may pile up before the next question, as they do between keystrokes.
  const rounds = fc.array(fc.array(step, { minLength: 1, maxLength: 3 }), { minLength: 4, maxLength: 10 });
  const property = fc.asyncProperty(rounds, async (sequence) => {
    const root = toFilePath(
      layOutProject({ ...MAILING, "src/a.ts": policyNamed("Dunning", "@mail"), "src/b.ts": ARCHIVE }),
    );
    const world: World = { root, engine: await start(root, true), buffers: new Map() };
    for (const round of sequence) {
      for (const action of round) perform(world, action);
      const fresh = resultsOf(await start(root, false, world.buffers));
      expect(resultsOf(world.engine), "incremental").toEqual(fresh);
      expect(resultsOf(await start(root, true, world.buffers)), "cached").toEqual(fresh);
      expect(passOver(root), "with cached findings").toEqual(resultsOf(await start(root, false)));
      outcomes.add(fresh.findings.map((it) => `${it.file.slice(root.length)} ${it.severity} ${it.subject}`).join());
    }
  });
  await fc.assert(property, { seed: 20_260, numRuns: 30 });
  expect(outcomes.size, "distinct sets of findings that the steps led to").toBeGreaterThan(15);
});

async function filesParsedByRerun(root: string): Promise<string[]> {
  const engine = Engine.open({ folders: [root], isTrusted: false });
  const parse = vi.spyOn(engine.workspace, "syntaxOf");
  await engine.index();
  for (const file of engine.workspace.files()) engine.findings(file);
  const parsed = parse.mock.calls.map(([file]) => file.slice(root.length + 1));
  expect(resultsOf(engine)).toEqual(resultsOf(await start(root, false)));
  return parsed;
}

function cacheFiles(): string[] {
  const entries = readdirSync(cacheDirectory, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

test("a rerun parses only what changed", async () => {
  const root = toFilePath(layOutProject(MAILING));
  expect(await filesParsedByRerun(root)).toHaveLength(3);
  expect(await filesParsedByRerun(root)).toEqual([]);
  writeFiles(root, { "src/reminders.ts": policyNamed("Dunning") });
  expect(await filesParsedByRerun(root)).toEqual(["src/reminders.ts"]);
});

test("a pass runs only the rules that read what changed, in the files where they did", () => {
  const root = toFilePath(layOutProject({ ...MAILING, "src/relay.ts": RELAY }));
  const spyOn = (id: string) =>
    vi.spyOn(
      RULES.find((it) => it.id === id)!,
      "check",
    );
  const [rule, bystander] = [spyOn("volatile-new"), spyOn("type-switch")];
  const reviewedAfter = (files: Record<string, string>): string[] => {
    writeFiles(root, files);
    rule.mockClear();
    bystander.mockClear();
    passOver(root);
    return rule.mock.calls.map(([{ file }]) => file.slice(root.length + 1));
  };
  expect(reviewedAfter({})).toHaveLength(4);
  expect(reviewedAfter({})).toEqual([]);
  expect(reviewedAfter({ "src/relay.ts": `// Moved down.\n${RELAY}` })).toEqual(["src/relay.ts"]);
  const dependents = reviewedAfter({ "src/smtp.ts": `// Moved down.\n${MAILING["src/smtp.ts"]}` });
  expect(dependents).toContain("src/reminders.ts");
  expect(dependents).not.toContain("src/relay.ts");
  expect(bystander.mock.calls.map(([{ file }]) => file.slice(root.length + 1))).toEqual(["src/smtp.ts"]);
  rule.mockRestore();
  bystander.mockRestore();
});

test("on each rule's fixtures, cached findings are right as each file goes and comes back", async () => {
  const folders = RULES.map(({ id }) => join(ROOT, "test-fixtures", id));
  const fixtures = folders
    .flatMap((folder) => readdirSync(folder).map((name) => readFixture(join(folder, name))))
    .filter(({ files }) => Object.keys(files).length > 2);
  expect(fixtures.length).toBeGreaterThan(10);
  for (const { files } of fixtures) {
    const root = toFilePath(layOutProject(files));
    const whole = passOver(root);
    for (const [name, text] of Object.entries(files).slice(0, 4)) {
      rmSync(join(root, name));
      expect(passOver(root), `without ${name}`).toEqual(resultsOf(await start(root, false)));
      writeFiles(root, { [name]: text });
      expect(passOver(root), `with ${name} again`).toEqual(whole);
    }
  }
});

test("a damaged cache is ignored, and replaced", async () => {
  const root = toFilePath(layOutProject(MAILING));
  const findings = passOver(root);
  expect(cacheFiles()).not.toEqual([]);
  for (const file of cacheFiles()) writeFileSync(file, readFileSync(file).reverse());
  expect(await filesParsedByRerun(root)).toHaveLength(3);
  expect(await filesParsedByRerun(root)).toEqual([]);
  expect(passOver(root)).toEqual(findings);
});

test("without the cache nothing is written", async () => {
  await start(toFilePath(layOutProject(MAILING)), false);
  expect(cacheFiles()).toEqual([]);
});
