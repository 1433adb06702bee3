import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { REFACTORINGS, RULE_DESCRIPTIONS } from "../src/engine";
import { checkProject, runCli } from "./fixtures/cli";
import { layOutProject, readFiles, temporaryDirectory } from "./fixtures/project";
import { BOATS, MAILING, policyNamed, REMINDERS_PLACE } from "./fixtures/samples";
import { encode } from "./fixtures/saved-as";

const ESCAPE = "\u001b";

describe("check", () => {
  test("prints the finding in a frame, with its evidence and the command that fixes it", async () => {
    const { exitCode, stdout, stderr } = await runCli(layOutProject(MAILING), ["check"]);
    expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: "" });
    expect(stdout).toContain(`${REMINDERS_PLACE}  info  volatile-new\n`);
    expect(stdout).toContain(`  4 |   private readonly mailer = new SmtpMailer();\n    | ${" ".repeat(28)}^^^`);
    expect(stdout).toMatch(/^ {2}src\/smtp\.ts:5:\d+ {2}\S/m);
    expect(stdout).toContain(`  fix: solid-assist refactor inject-dependency ${REMINDERS_PLACE}\n`);
    expect(stdout).toMatch(/\n1 finding \(1 info\) in 3 files\.\n$/);
  });

  test.for([
    ["info", [], 0],
    ["info", ["--fail-on", "info"], 1],
    ["warning", [], 1],
    ["warning", ["--fail-on", "error"], 0],
    ["error", ["--fail-on", "never"], 0],
    ["hint", ["--hints", "--fail-on", "info"], 0],
  ] as const)("a finding that is %s, with %j, exits %i", async ([severity, flags, expected]) => {
    const config = JSON.stringify({ rules: { "volatile-new": severity } });
    const { exitCode, stdout } = await runCli(layOutProject({ ...MAILING, "solid-assist.json": config }), [
      "check",
      ...flags,
    ]);
    expect(stdout).toContain(`${severity}  volatile-new`);
    expect(exitCode).toBe(expected);
  });

  test("says so where a fix breaks the published API, and prints a command that then works", async () => {
    const directory = layOutProject(BOATS);
    expect(await checkProject(directory)).toMatchObject([
      {
        refactorings: [],
        breakingRefactorings: ["push-down-member", "replace-inheritance"],
        advice: expect.stringContaining("Implement the member") as string,
      },
    ]);
    const { stdout } = await runCli(directory, ["check"]);
    expect(stdout).toContain("by hand: Implement the member, or move it to a narrower type");
    const [, command = ""] = /fix \(breaks the published API\): solid-assist (.*)/.exec(stdout) ?? [];
    expect((await runCli(directory, command.split(" "))).exitCode).toBe(0);
    expect((await runCli(directory, command.replace(" --force", "").split(" "))).exitCode).toBe(1);
  });

  test.each([
    ["a private package", { "package.json": JSON.stringify({ private: true, name: "boats", main: "src/boats.ts" }) }],
    ["internal classes", { "src/boats.ts": BOATS["src/boats.ts"].replaceAll("export", "/** @internal */\nexport") }],
  ])("offers the same fix as a plain one for %s", async (_, files) => {
    const directory = layOutProject({ ...BOATS, ...files });
    const [finding] = await checkProject(directory);
    expect(finding).toMatchObject({
      refactorings: ["push-down-member", "replace-inheritance"],
      breakingRefactorings: [],
    });
    const place = `${finding?.file}:${finding?.line}:${finding?.column}`;
    expect((await runCli(directory, ["refactor", "push-down-member", place])).exitCode).toBe(0);
  });

  test("offers no split for the stub of a protected step, which no role could hold", async () => {
    const source = `export abstract class Archive {
  list() { return this.names().sort(); }
  read(name: string) { return this.load(name).trim(); }
  protected abstract names(): string[];
  protected abstract load(name: string): string;
}
export class Catalogue extends Archive {
  protected names() { return ["a"]; }
  protected load(): string { throw new Error("not supported"); }
}`;
    const findings = await checkProject(layOutProject({ "archive.ts": source }));
    expect(findings.map(({ rule }) => rule)).toContain("refused-member");
    expect(findings.flatMap(({ refactorings }) => refactorings)).not.toContain("split-interface");
  });

  test("shows hints only when asked", async () => {
    const directory = layOutProject({ "a.ts": "// solid-ignore nothing: stale\n" });
    expect((await runCli(directory, ["check"])).stdout).toBe("No findings in 1 file. Add --hints to see 1 hint.\n");
  });

  test("reports on the given paths with evidence from the whole project, from any folder", async () => {
    const directory = layOutProject({ ...MAILING, "src/late/fees.ts": policyNamed("Fees", "../smtp") });
    const filesOf = async (cwd: string, ...paths: string[]): Promise<string[]> =>
      (await checkProject(cwd, ...paths)).flatMap((it) => [it.file, it.related.at(-1)?.file ?? ""]);
    expect(await filesOf(directory, "src/late", "src/late/fees.ts")).toEqual(["src/late/fees.ts", "src/smtp.ts"]);
    expect(await filesOf(`${directory}/src/late`)).toEqual(["fees.ts", "../smtp.ts"]);
    expect(await filesOf(`${directory}/src/late`, "../reminders.ts")).toEqual(["../reminders.ts", "../smtp.ts"]);
    expect(await filesOf(temporaryDirectory(), `${directory}/src/late`)).toEqual([
      expect.stringMatching(/^\.\.\/.*\/src\/late\/fees\.ts$/),
      expect.stringMatching(/^\.\.\/.*\/src\/smtp\.ts$/),
    ]);
  });

  test("--project limits the report to its files, also from an unrelated folder", async () => {
    const narrow = { "src/fees.ts": policyNamed("Fees"), "tsconfig.fees.json": '{"files": ["src/fees.ts"]}' };
    const directory = layOutProject({ ...MAILING, ...narrow });
    for (const cwd of [directory, temporaryDirectory()]) {
      const findings = await checkProject(cwd, "--project", `${directory}/tsconfig.fees.json`);
      expect(findings.map((it) => it.file)).toEqual([expect.stringMatching(/src\/fees\.ts$/)]);
    }
  });

  test("gives the JSON of the contract, with columns in UTF-16 units", async () => {
    const text = MAILING["src/reminders.ts"].replace("  private", "/*😀*/private");
    const [finding] = await checkProject(
      layOutProject({ ...MAILING, "src/reminders.ts": encode(text, ["bom", "crlf"]) }),
    );
    expect(finding).toMatchObject({
      rule: "volatile-new",
      severity: "info",
      file: "src/reminders.ts",
      line: 4,
      column: 33,
      endLine: 4,
    });
    expect(finding?.refactorings).toContain("inject-dependency");
    expect(finding?.related).toContainEqual(expect.objectContaining({ file: "src/smtp.ts", line: 5 }));
  });

  test("colours and shows progress only on a terminal, and lets no source text steer it", async () => {
    const text = MAILING["src/reminders.ts"].replace("new SmtpMailer();", `$& // ${ESCAPE}]0;title\u0007 \u202e`);
    const directory = layOutProject({ ...MAILING, "src/reminders.ts": text });
    const piped = await runCli(directory, ["check"]);
    expect(piped.stdout).toContain("// ␛]0;title␇ \ufffd");
    expect(piped.stdout + piped.stderr).not.toContain(ESCAPE);
    const terminal = await runCli(directory, ["check"], { isTTY: true });
    expect(terminal.stdout).toContain(`${ESCAPE}[34minfo`);
    expect(terminal.stderr).toMatch(/Reading \d of 3 files/);
    expect(terminal.stderr.endsWith(`\r${ESCAPE}[K`)).toBe(true);
    expect((await runCli(directory, ["check"], { isTTY: true, env: { NO_COLOR: "1" } })).stdout).toBe(piped.stdout);
  });

  test("quotes a path in the fix command, and cuts a very long line", async () => {
    const text = policyNamed("Fees").replace("  private", `  /* ${"long ".repeat(60)}*/ private`);
    const { stdout } = await runCli(layOutProject({ ...MAILING, "src/it's $5.ts": text }), ["check", "src/it's $5.ts"]);
    expect(stdout).toContain(String.raw`inject-dependency 'src/it'\''s $5.ts:4:335'`);
    const [, code = "", carets = ""] = /^( {2}4 \| ….*)\n(.*)/m.exec(stdout) ?? [];
    expect(carets.indexOf("^")).toBe(code.indexOf("new Smtp"));
  });

  test("lists what it skipped, and warns of a path with nothing to check", async () => {
    const directory = layOutProject({ ...MAILING, "src/clip.ts": Buffer.alloc(4096, "G\0\u0011\0"), "notes/a.md": "" });
    const { exitCode, stdout, stderr } = await runCli(directory, ["check", "src", "notes"]);
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^Skipped src\/clip\.ts: \S/m);
    expect(stderr).toMatch(/^warning: notes: No TypeScript or JavaScript file/);
  });

  test("stops at a broken config, and names it", async () => {
    const result = await runCli(layOutProject({ ...MAILING, "solid-assist.json": '{ "rules": ' }), ["check"]);
    expect(result).toEqual({ exitCode: 2, stdout: "", stderr: expect.stringMatching(/^error: .*solid-assist\.json/) });
  });
});

describe("refactor", () => {
  const INJECT = ["refactor", "inject-dependency", REMINDERS_PLACE];

  test.for([
    { savedAs: [], files: "" },
    { savedAs: ["bom", "crlf"], files: "" },
    { savedAs: ["bom"], files: "src/reminders.ts" },
  ])("prints a diff that git applies to the effect of --write (%j)", async ({ savedAs, files }) => {
    const entries = Object.entries(MAILING).map(([name, text]) => [
      `é ${name}`,
      encode(text.trimEnd(), name.startsWith(files) ? savedAs : []),
    ]);
    const [patched = "", written = ""] = [1, 2].map(() => layOutProject(Object.fromEntries(entries)));
    const command = [
      "refactor",
      "inject-dependency",
      `é ${REMINDERS_PLACE}`,
      "--name",
      "Outbox",
      "--to",
      "é src/out box.ts",
    ];
    const before = readFiles(patched);
    const { exitCode, stdout, stderr } = await runCli(patched, command);
    expect(exitCode, stderr).toBe(0);
    expect(stdout).toContain("--- /dev/null\n+++ b/é src/out box.ts\t\n");
    expect(readFiles(patched)).toEqual(before);

    execFileSync("git", ["-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"], {
      cwd: patched,
      input: stdout,
    });
    expect((await runCli(written, [...command, "--write"])).stdout).toBe(stdout);
    expect(readFiles(patched)).toEqual(readFiles(written));
  });

  test("--list shows what is offered, with its variants", async () => {
    const directory = layOutProject(MAILING);
    const { stdout } = await runCli(directory, ["refactor", "--list", REMINDERS_PLACE]);
    expect(stdout.match(/^inject-dependency {2}\S/gm)).toHaveLength(1);
    expect(stdout).toContain("\n  --variant required  ");
    const nothing = await runCli(directory, ["refactor", "--list", "src/reminders.ts:2:1"]);
    expect(nothing).toEqual({
      exitCode: 0,
      stdout: "",
      stderr: "No refactoring is offered at src/reminders.ts:2:1.\n",
    });
  });

  test("a refusal exits 1 with its reason, and touches nothing", async () => {
    const directory = layOutProject(MAILING);
    const before = readFiles(directory);
    const command = [
      "refactor",
      "extract-interface",
      "src/smtp.ts:3:14",
      "--to",
      "node_modules/a.ts",
      "--write",
      "--force",
    ];
    const result = await runCli(directory, command);
    expect(result).toEqual({ exitCode: 1, stdout: "", stderr: expect.stringMatching(/^refused: .*node_modules/) });
    expect(readFiles(directory)).toEqual(before);
  });

  test("a risk is refused with its place, and --force accepts it with a note", async () => {
    const text = policyNamed("Reminders").replace(
      "\n\n  remind",
      "\n  constructor() { console.log(arguments); }\n  remind",
    );
    const directory = layOutProject({ ...MAILING, "src/reminders.ts": text });
    const command = [...INJECT, "--variant", "required"];
    const refusal = /^refused: .*`arguments`.*\n {2}see src\/reminders\.ts:5:31\n {2}--force accepts this risk\.\n$/;
    expect(await runCli(directory, command)).toEqual({
      exitCode: 1,
      stdout: "",
      stderr: expect.stringMatching(refusal),
    });
    const forced = await runCli(directory, [...command, "--force"]);
    expect(forced).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(/^note: .*`arguments`/) });
  });

  test("says so where the refactoring is beside the point, and touches nothing", async () => {
    const directory = layOutProject(MAILING);
    const before = readFiles(directory);
    const result = await runCli(directory, ["refactor", "inject-dependency", "src/reminders.ts:2:1", "--write"]);
    expect(result).toEqual({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringMatching(/see src\/reminders\.ts:2:1\n.*--list/),
    });
    expect(readFiles(directory)).toEqual(before);
  });

  test.for([
    [["refactor"], /refactor ID PLACE/],
    [["refactor", "inject", REMINDERS_PLACE], /no refactoring called "inject".*inject-dependency/],
    [[...INJECT, "--variant", "lazy"], /no variant "lazy".*required/],
    [[...INJECT, "--members", " , "], /--members needs/],
    [["refactor", "--list", REMINDERS_PLACE, "--write"], /cannot be used with/],
    [["refactor", "--list", "src/reminders.ts"], /FILE:LINE:COLUMN/],
    [["refactor", "--list", "src/reminders.ts:0:1"], /start at 1/],
    [["refactor", "--list", "src/reminders.ts:40:1"], /no line 40: it has 9 lines/],
    [["refactor", "--list", "src/reminders.ts:3:99"], /no column 99: it has 24 characters/],
    [["refactor", "--list", "src/nothing.ts:1:1"], /src\/nothing\.ts does not exist/],
    [["refactor", "--list", "src:1:1"], /src is a folder/],
    [["refactor", "--list", "package.json:1:1"], /package\.json is not a TypeScript or JavaScript file/],
    [["check", "lib"], /lib does not exist/],
    [["check", "--project", "tsconfig.app.json"], /tsconfig\.app\.json does not exist/],
    [["check", "--format", "xml"], /text, json, sarif, github/],
    [["check", "--update-baseline"], /needs --baseline FILE/],
    [["chek"], /Did you mean check/],
    [["explain", "../../README"], /no rule or refactoring called/],
    [[], /Usage: solid-assist/],
  ] as const)("%j is bad usage", async ([argv, message]) => {
    const result = await runCli(layOutProject(MAILING), argv);
    expect(result).toEqual({ exitCode: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});

test("--version, --help and explain tell what there is", async () => {
  const stdoutOf = async (...argv: string[]): Promise<string> => {
    const { exitCode, stdout } = await runCli(temporaryDirectory(), argv);
    expect(exitCode).toBe(0);
    return stdout;
  };
  expect(await stdoutOf("--version")).toBe(`${version}\n`);
  expect(await stdoutOf("--help")).toMatch(/check[^]*refactor[^]*explain[^]*lsp/);
  for (const { id } of REFACTORINGS) expect(await stdoutOf("refactor", "--help")).toContain(id);
  for (const { id } of [...RULE_DESCRIPTIONS, ...REFACTORINGS]) {
    expect(await stdoutOf("explain")).toContain(`\n  ${id} `);
    expect(await stdoutOf("explain", id)).toMatch(new RegExp(`^# ${id}\n`));
    expect(await stdoutOf("explain", id)).not.toContain("```");
  }
});

test.each([
  [3, ["replace-inheritance"]],
  [12, []],
])("a subclass of an abstract base with %i methods is offered %j", async (count, refactorings) => {
  const steps = Array.from({ length: count - 1 }, (_, index) => `step${index}(): number { return ${index}; }`);
  const directory = layOutProject({
    "couriers.ts": `export abstract class Courier {
      ${steps.join("\n")}
      carry(kilos: number): string { return kilos + " kg"; }
    }
    export class Cyclist extends Courier {
      override carry(kilos: number): string {
        if (kilos > 5) throw new Error("too heavy");
        return "by bicycle";
      }
    }`,
  });
  expect(await checkProject(directory)).toMatchObject([{ rule: "stronger-precondition", refactorings }]);
});
