import { readFileSync, rmSync } from "node:fs";
import schema from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
import Ajv from "ajv";
import type { Log } from "sarif";
import { describe, expect, test } from "vitest";
import { Engine, toFilePath } from "../src/engine";
import { checkProject, runCli } from "./fixtures/cli";
import { layOutProject, writeFiles } from "./fixtures/project";
import { git } from "./fixtures/repository";
import { MAILING, policyNamed } from "./fixtures/samples";
import { encode } from "./fixtures/saved-as";

const AWKWARD = {
  ...MAILING,
  "src/50% #1, é.ts": policyNamed("Fees"),
  "src/clip.ts": Buffer.alloc(4096, "G\0\u0011\0"),
};
const REFORMATTED = `// A new header.\n\n${policyNamed("Reminders").replaceAll("  ", "\t").replace("= new", "=\n\t\tnew")}`;

describe("--format sarif", () => {
  async function sarifOf(directory: string): Promise<Log> {
    return JSON.parse((await runCli(directory, ["check", "--format", "sarif"])).stdout) as Log;
  }

  test("is valid against the 2.1.0 schema, and holds the evidence and what was skipped", async () => {
    const uri = /^(?:[\w.~:/?@!$&'()*+,;=-]|%[\dA-F]{2})*$/;
    const formats = { uri, "uri-reference": uri, "date-time": true } as const;
    // The schema is of draft 4. Without these two keys it means the same in the draft that Ajv reads.
    const portable = Object.fromEntries(Object.entries(schema).filter(([key]) => key !== "id" && key !== "$schema"));
    const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(portable);
    const log = await sarifOf(layOutProject(AWKWARD));
    expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
    expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{}] }] })).toBe(false);

    const [run] = log.runs;
    const [result] = run?.results ?? [];
    expect(run?.tool.driver.rules?.[result?.ruleIndex ?? -1]?.id).toBe("volatile-new");
    expect(result?.locations?.[0]?.physicalLocation).toMatchObject({
      artifactLocation: { uri: "src/50%25%20%231%2C%20%C3%A9.ts" },
      region: { startLine: 4, startColumn: 29 },
    });
    expect(result?.relatedLocations?.map((it) => it.physicalLocation?.artifactLocation?.uri)).toContain("src/smtp.ts");
    expect(JSON.stringify(run?.invocations)).toContain("src/clip.ts");
  });

  test("has fingerprints that differ between findings and outlive reformatting", async () => {
    const directory = layOutProject(AWKWARD);
    const fingerprints = async () => (await sarifOf(directory)).runs[0]?.results?.map((it) => it.partialFingerprints);
    const before = await fingerprints();
    expect(before?.[0]).not.toEqual(before?.[1]);
    writeFiles(directory, { "src/reminders.ts": REFORMATTED });
    expect(await fingerprints()).toEqual(before);
    expect(Object.keys(before?.[0] ?? {})).toEqual(["primaryLocationLineHash"]);
  });

  test("links every related location from the message", async () => {
    const [result] = (await sarifOf(layOutProject(MAILING))).runs[0]?.results ?? [];
    const linked = [...(result?.message.text ?? "").matchAll(/\]\((\d+)\)/g)].map(([, id]) => Number(id));
    expect(linked).not.toEqual([]);
    expect(linked).toEqual(result?.relatedLocations?.map(({ id }) => id));
  });

  test("gives the same paths and fingerprints from a subfolder of the repository", async () => {
    const directory = layOutProject(MAILING);
    git(directory, "init", "--quiet");
    const { runs } = await sarifOf(`${directory}/src`);
    expect(runs[0]?.results?.[0]?.locations?.[0]?.physicalLocation?.artifactLocation?.uri).toBe("src/reminders.ts");
    expect(runs).toEqual((await sarifOf(directory)).runs);
  });
});

test("--format github prints one escaped command for each finding and skipped file", async () => {
  const { stdout } = await runCli(layOutProject(AWKWARD), ["check", "--format", "github"]);
  expect(stdout.trimEnd().split("\n")).toEqual([
    expect.stringMatching(
      /^::notice file=src\/50%25 #1%2C é\.ts,line=4,endLine=4,col=29,endColumn=\d+,title=volatile-new::/,
    ),
    expect.stringMatching(/^::notice file=src\/reminders\.ts,.*%0Asrc\/smtp\.ts:5:.*%0AFix: solid-assist refactor/),
    expect.stringMatching(/^::warning file=src\/clip\.ts,title=Skipped::\S/),
    expect.stringMatching(/^2 findings/),
  ]);
});

test("--format github puts the worst first, and what GitHub would drop into the job summary", async () => {
  const policies = Array.from({ length: 10 }, (_, index) => [`src/s${index}<b>.ts`, policyNamed(`Policy${index}`)]);
  const directory = layOutProject({
    ...MAILING,
    ...Object.fromEntries(policies),
    "src/z/inner.ts": 'import "../smtp";\n',
    "solid-assist.json":
      '{ "layers": [{ "name": "in", "paths": ["src/z"] }, { "name": "out", "paths": ["src/smtp.ts"] }] }',
    "summary.md": "Earlier.\n",
  });
  const env = { GITHUB_WORKSPACE: directory, GITHUB_STEP_SUMMARY: `${directory}/summary.md` };
  const { stdout } = await runCli(`${directory}/src`, ["check", "--format", "github"], { env });
  expect(stdout).toMatch(/^::warning file=src\/z\/inner\.ts,/);
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY, "utf8");
  expect(summary).toMatch(/^Earlier\.\n/);
  expect(summary.match(/<td>src.*?<\/td>/g)).toEqual(["<td>src/s9&#60;b&#62;.ts:4:29</td>"]);
});

describe("a baseline", () => {
  const USE = ["--baseline", "ci/baseline.json"];

  async function record(directory: string, ...flags: string[]): Promise<{ file: string; count: number }[]> {
    const { exitCode, stderr } = await runCli(directory, [
      "check",
      ...USE,
      "--update-baseline",
      "--fail-on=info",
      ...flags,
    ]);
    expect(exitCode, stderr).toBe(0);
    return JSON.parse(readFileSync(`${directory}/ci/baseline.json`, "utf8")).findings;
  }

  async function newIn(directory: string): Promise<string[]> {
    return (await checkProject(directory, ...USE)).map((it) => `${it.file}:${it.line}`);
  }

  test("holds back what it recorded, also once that has moved, and nothing else", async () => {
    const directory = layOutProject(MAILING);
    await record(directory);
    expect(await newIn(directory)).toEqual([]);
    writeFiles(directory, { "src/reminders.ts": REFORMATTED, "src/fees.ts": policyNamed("Fees") });
    expect(await newIn(directory)).toEqual(["src/fees.ts:4"]);
    const { stdout } = await runCli(`${directory}/src`, ["check", "--baseline", "../ci/baseline.json"]);
    expect(stdout).toMatch(/\n1 new finding \(1 info\) in 4 files\. The baseline holds 1\.\n$/);
  });

  test("counts alike findings, and takes hints only when asked", async () => {
    const stale = "// solid-ignore nothing: stale\n";
    const directory = layOutProject({ "a.ts": stale.repeat(2) });
    expect(await record(directory)).toEqual([]);
    expect(await record(directory, "--hints")).toMatchObject([{ count: 2 }]);
    writeFiles(directory, { "a.ts": stale.repeat(3) });
    expect(await newIn(directory)).toEqual(["a.ts:3"]);
    writeFiles(directory, { "solid-assist.json": '{"rules": {"unused-ignore": "info"}}' });
    expect(await newIn(directory)).toHaveLength(3);
  });

  test("updated for some paths stays sorted, keeps the others' entries, and drops those of deleted files", async () => {
    const directory = layOutProject({ ...MAILING, "src/b.ts": policyNamed("B"), "src/c.ts": policyNamed("C") });
    await record(directory);
    writeFiles(directory, { "src/a.ts": policyNamed("A"), "src/b.ts": "", "src/d.ts": policyNamed("D") });
    rmSync(`${directory}/src/c.ts`);
    const entries = await record(directory, "src/a.ts", "src/b.ts");
    expect(entries.map((it) => it.file)).toEqual(["../src/a.ts", "../src/reminders.ts"]);
  });

  test("updated for one project keeps the entries of the others, and with no files left is emptied", async () => {
    const fees = { "src/fees.ts": policyNamed("Fees"), "tsconfig.fees.json": '{"files": ["src/fees.ts"]}' };
    const directory = layOutProject({ ...MAILING, ...fees });
    const all = await record(directory);
    expect(all).toHaveLength(2);
    expect(await record(directory, "--project", "tsconfig.fees.json")).toEqual(all);
    rmSync(`${directory}/src`, { recursive: true });
    expect(await record(directory)).toEqual([]);
  });

  test("that the config names is honoured by the engine, as it changes", async () => {
    const directory = toFilePath(layOutProject({ ...MAILING, "solid-assist.json": '{"baseline": "known.json"}' }));
    const engine = Engine.open({ folders: [directory], isTrusted: false, useCache: false });
    expect(engine.findings(`${directory}/src/reminders.ts`)).toHaveLength(1);
    expect(engine.status().problems).toMatchObject([{ file: `${directory}/known.json`, isFatal: true }]);
    expect((await runCli(directory, ["check", "--update-baseline"])).stderr).toBe(
      "Recorded 1 finding in known.json.\n",
    );
    expect(engine.findings(`${directory}/src/reminders.ts`)).toEqual([]);
    expect(engine.status().problems).toEqual([]);
  });

  test.for([
    ['{"version": 1, "findings": [', /not valid JSON/],
    ["", /not valid JSON/],
    ["<<<<<<< ours\n{}\n=======\n{}\n>>>>>>> theirs\n", /merge conflict/],
    ['{"name": "shop", "version": "1.0.0"}', /no "version" and "findings"/],
    ['{"version": 2, "findings": []}', /version 2/],
    ['{"version": 1, "findings": [null]}', /entry 1/],
  ] as const)("that reads %j is a clear error, and is not overwritten", async ([text, cause]) => {
    const directory = layOutProject({ ...MAILING, "ci/baseline.json": text });
    for (const flags of [[], ["--update-baseline"]]) {
      const result = await runCli(directory, ["check", ...USE, ...flags]);
      expect(result).toEqual({
        exitCode: 2,
        stdout: "",
        stderr: expect.stringMatching(/^error: ci\/baseline\.json: /),
      });
      expect(result.stderr).toMatch(cause);
    }
    expect(readFileSync(`${directory}/ci/baseline.json`, "utf8")).toBe(text);
  });

  test("in UTF-16, with CRLF and decomposed accents, still holds", async () => {
    const directory = layOutProject({ ...MAILING, "src/pénalités.ts": policyNamed("Fees") });
    await record(directory);
    const text = readFileSync(`${directory}/ci/baseline.json`, "utf8");
    writeFiles(directory, { "ci/baseline.json": encode(text.normalize("NFD"), ["utf16le", "crlf"]) });
    expect(await newIn(directory)).toEqual([]);
  });

  test("that is missing is an error, not an empty baseline", async () => {
    const { exitCode, stderr } = await runCli(layOutProject(MAILING), ["check", ...USE]);
    expect({ exitCode, stderr }).toEqual({
      exitCode: 2,
      stderr: expect.stringMatching(/baseline\.json: .*does not exist/),
    });
  });
});
