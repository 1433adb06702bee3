import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { Engine, toFilePath } from "../src/engine";
import { checkProject, runCli } from "./fixtures/cli";
import { type Files, layOutProject, temporaryDirectory, writeFiles } from "./fixtures/project";
import { commitAll, commitAsOlderCode, git } from "./fixtures/repository";
import { encode } from "./fixtures/saved-as";

const POSTAGE = `export function postage(service: string, grams: number): number {
  switch (service) {
    case "letter":
      return grams * 2 + 85;
    case "parcel":
      return Math.max(grams * 3, 450);
    case "courier":
      return Math.ceil(grams / 500) * 900;
    default:
      throw new Error("Unknown service");
  }
}
`;
const REFORMATTED = POSTAGE.replaceAll('"', "'")
  .replaceAll(";", "")
  .replaceAll(":\n      ", ": ")
  .replace("grams * 2", "(grams*2)");
const WITH_PALLET = POSTAGE.replace("    default", '    case "pallet":\n      return grams / 20 + 9000;\n    default');
const LAYERS = JSON.stringify({
  layers: [
    { name: "core", paths: ["core"] },
    { name: "web", paths: ["web"] },
  ],
});

function olderProject(files: Files = { "postage.ts": POSTAGE }): string {
  const directory = layOutProject(files);
  commitAsOlderCode(directory);
  return directory;
}

async function shownIn(directory: string, ...flags: string[]): Promise<string[]> {
  return (await checkProject(directory, ...flags)).map(({ file, line, severity }) => `${file}:${line} ${severity}`);
}

describe("a pattern", () => {
  test.for<[string, Files, string[]]>([
    ["is a hint in older code", {}, ["postage.ts:2 hint"]],
    ["is shown in an untracked copy", { "copy.ts": POSTAGE }, ["copy.ts:2 info", "postage.ts:2 hint"]],
    [
      "is shown in a copy above the original",
      { "postage.ts": POSTAGE.replace("postage", "express") + POSTAGE },
      ["postage.ts:2 info", "postage.ts:14 hint"],
    ],
    ["is shown once it gains a case", { "postage.ts": WITH_PALLET }, ["postage.ts:2 info"]],
    ["stays a hint when one arm changes", { "postage.ts": POSTAGE.replace("85", "95") }, ["postage.ts:2 hint"]],
    ["stays a hint when it is reformatted", { "postage.ts": REFORMATTED }, ["postage.ts:2 hint"]],
    ["stays a hint when it is moved", { "postage.ts": "", "moved.ts": REFORMATTED }, ["moved.ts:2 hint"]],
    [
      "stays a hint when its names change",
      { "postage.ts": POSTAGE.replace("postage", "cents").replace(/service(?=[:)])/g, "kind") },
      ["postage.ts:2 hint"],
    ],
    [
      "is shown when another takes its place",
      { "postage.ts": POSTAGE.replace("letter", "card").replace("parcel", "box") },
      ["postage.ts:2 info"],
    ],
    ['is shown with "patterns": "all"', { "solid-assist.json": '{ "patterns": "all" }' }, ["postage.ts:2 info"]],
    ["is shown in a small project", { "filler.ts": "" }, ["postage.ts:2 info"]],
  ])("%s", async ([, changes, expected]) => {
    const directory = olderProject();
    writeFiles(directory, changes);
    expect(await shownIn(directory)).toEqual(expected);
  });

  test("stays a hint when its file is renamed", async () => {
    const directory = olderProject({ "old/postage.ts": POSTAGE });
    git(directory, "mv", "old", "new");
    expect(await shownIn(directory)).toEqual(["new/postage.ts:2 hint"]);
  });

  test.for(["crlf", "bom", "utf16le", "utf16be"])(
    "stays a hint in an edited file that is saved as %s",
    async (form) => {
      const directory = olderProject({ "postage.ts": encode(POSTAGE, [form]) });
      writeFiles(directory, { "postage.ts": encode(`${POSTAGE}export const FREE = 0;\n`, [form]) });
      expect(await shownIn(directory)).toEqual(["postage.ts:2 hint"]);
    },
  );

  test("of older code is counted in the summary", async () => {
    const { stdout } = await runCli(olderProject(), ["check", "--no-cache"]);
    expect(stdout).toMatch(/^No findings in 2 files\. Older code holds 1 pattern\. Add --hints/);
  });

  test.for([true, false])("matches a baseline's entry whether or not it was a hint then: %s", async (wasOlder) => {
    const directory = olderProject();
    const showAll = (isOn: boolean) =>
      writeFiles(directory, { "solid-assist.json": isOn ? '{"patterns":"all"}' : "{}" });
    showAll(!wasOlder);
    await runCli(directory, ["check", "--hints", "--baseline=accepted.json", "--update-baseline"]);
    showAll(wasOlder);
    expect(await shownIn(directory)).toHaveLength(1);
    expect(await shownIn(directory, "--baseline=accepted.json")).toEqual([]);
  });
});

test("typing needs no git, and a commit or a branch switch updates what is new", () => {
  const directory = olderProject();
  const file = toFilePath(join(directory, "postage.ts"));
  const engine = Engine.open({ folders: [toFilePath(directory)], isTrusted: true, useCache: false });
  const severities = () => engine.findings(file).map(({ severity }) => severity);
  engine.refreshNewCode();
  engine.refreshNewCode();

  vi.stubEnv("PATH", "");
  engine.workspace.setBuffer(file, `// A comment\n${POSTAGE}`);
  const afterComment = severities();
  engine.workspace.setBuffer(file, WITH_PALLET);
  const afterCase = [engine.refreshNewCode(), ...severities()];
  vi.unstubAllEnvs();
  expect([afterComment, afterCase]).toEqual([["hint"], [false, "info"]]);

  writeFiles(directory, { "postage.ts": WITH_PALLET });
  git(directory, "switch", "--quiet", "--create", "pallets");
  commitAll(directory);
  expect([engine.refreshNewCode(), ...severities()]).toEqual([true, "hint"]);
  git(directory, "switch", "--quiet", "main");
  expect([engine.refreshNewCode(), ...severities()]).toEqual([true, "info"]);
});

describe("check --since", () => {
  const IMPORTS_PAGE = 'import { page } from "../web/page";\nexport const title = page;\n';

  function branch(): string {
    const directory = olderProject({
      "solid-assist.json": LAYERS,
      "postage.ts": POSTAGE,
      "core/old.ts": IMPORTS_PAGE,
      "web/page.ts": "export const page = 1;\n",
    });
    git(directory, "switch", "--quiet", "--create", "work");
    return directory;
  }

  test("reports an untouched switch that lacks the member which the branch adds", async () => {
    const service = 'export type Service = "letter" | "parcel" | "courier";\n';
    const postage = `import type { Service } from "./service";\n${POSTAGE.replace("service: string", "service: Service")}`;
    const directory = branch();
    writeFiles(directory, { "service.ts": service, "postage.ts": postage });
    commitAll(directory);
    writeFiles(directory, { "service.ts": service.replace(";", ' | "pallet";') });
    commitAll(directory);
    expect(await shownIn(directory, "--since=HEAD~1")).toEqual(["postage.ts:3 info"]);
    expect(await shownIn(directory, "--since=HEAD")).toEqual([]);
  });

  test("reports what the branch brings, in whatever file, and nothing that was there", async () => {
    const directory = branch();
    git(directory, "mv", "core/old.ts", "core/renamed.ts");
    writeFiles(directory, {
      "express.ts": POSTAGE,
      "core/menu.ts": IMPORTS_PAGE.replace('page"', 'menu"'),
      "web/menu.ts": "export const page = 2;\n",
    });
    commitAll(directory);
    expect(await shownIn(directory, "--since=main")).toEqual(["core/menu.ts:1 warning", "express.ts:2 info"]);
    expect(await shownIn(directory, "--since=main", "--rule=type-switch")).toEqual(["express.ts:2 info"]);
    expect(await shownIn(directory, "--since=HEAD")).toEqual([]);
  });

  test("has a key in the config that only moves the base", async () => {
    const directory = olderProject();
    git(directory, "switch", "--quiet", "--create", "work");
    writeFiles(directory, { "express.ts": POSTAGE, "solid-assist.json": '{ "since": "main" }' });
    commitAll(directory);
    expect(await shownIn(directory)).toEqual(["express.ts:2 info", "postage.ts:2 hint"]);
  });

  test.for(["nowhere", "--output=written"])("exits 2 for the ref %s, which git does not know", async (ref) => {
    const { exitCode, stderr } = await runCli(branch(), ["check", `--since=${ref}`]);
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/git knows no such branch.*git fetch origin/)]);
  });

  test("exits 2 in a shallow clone and without a repository", async () => {
    const [origin, clone] = [branch(), temporaryDirectory()];
    writeFiles(origin, { "express.ts": POSTAGE });
    commitAll(origin);
    git(clone, "clone", "--quiet", "--depth=1", "--no-single-branch", pathToFileURL(origin).href, ".");
    const shallow = await runCli(clone, ["check", "--since=origin/main"]);
    expect([shallow.exitCode, shallow.stderr]).toEqual([2, expect.stringContaining("git fetch --unshallow")]);
    rmSync(join(clone, ".git"), { recursive: true });
    const plain = await runCli(clone, ["check", "--since=main"]);
    expect([plain.exitCode, plain.stderr]).toEqual([2, expect.stringContaining("not a git repository")]);
  });
});

test("findings with one cause are one item of the text, and the worst cause comes first", async () => {
  const refusing = (name: string) =>
    `export class ${name} implements Printer {\n  print(page: string) { return page; }\n  fax(): void { throw new Error("No line"); }\n}\n`;
  const directory = layOutProject({
    "a-postage.ts": POSTAGE,
    "printer.ts": "export interface Printer {\n  print(page: string): string;\n  fax(): void;\n}\n",
    "office.ts": `import type { Printer } from "./printer";\n${refusing("Inkjet")}${refusing("Laser")}
export class Copier implements Printer {\n  print(page: string) { return page + page; }\n  fax(): void { console.log("dialling"); }\n}
export const faxAll = () => [new Inkjet(), new Laser(), new Copier()].forEach((printer: Printer) => printer.fax());\n`,
  });
  const { stdout } = await runCli(directory, ["check", "--no-cache"]);
  const items = stdout.match(/^\S+:\d+:\d+ .*/gm);
  expect(items).toEqual(["office.ts:4:3  warning  refused-member", "a-postage.ts:2:3  info  type-switch"]);
  expect(stdout).toMatch(/The same cause shows at:\n +office\.ts:8:3 {2}warning {2}refused-member/);
  expect(stdout).toMatch(/findings \(.*\) with 2 causes in/);
});

test("--rule names the likely spelling of an unknown rule", async () => {
  const { exitCode, stderr } = await runCli(temporaryDirectory(), ["check", "--rule=type-swich"]);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('Did you mean "type-switch"?')]);
});
