import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { checkProject, runCli } from "./fixtures/cli";
import { compileProject } from "./fixtures/compile";
import { layOutProject, readFiles, writeFiles } from "./fixtures/project";
import { commitAsOlderCode } from "./fixtures/repository";
import { BOATS, MAILING, policyNamed } from "./fixtures/samples";

/** Both fixes change main.ts, and the second one's caller has moved by the time that it is planned. */
const TWO_POLICIES = {
  ...MAILING,
  "src/fees.ts": policyNamed("Fees"),
  "src/main.ts": `import { Fees } from "./fees";
import { Reminders } from "./reminders";

new Reminders().remind("ana", 9);
new Fees().remind("bo", 9);
`,
};

test("prints one diff that does what --write does, and the result compiles without a finding", async () => {
  const [previewed, written] = [layOutProject(TWO_POLICIES), layOutProject(TWO_POLICIES)];
  const before = readFiles(previewed);
  const { exitCode, stdout, stderr } = await runCli(previewed, ["fix"]);
  expect(exitCode, stderr).toBe(0);
  expect(stderr).toMatch(/^fixed: src\/fees.ts:4:29 {2}volatile-new\n[^]*2 of 2 findings can be fixed/);
  expect(stdout.match(/^\+\+\+ b\/src\/main.ts/gm)).toHaveLength(1);
  expect(readFiles(previewed)).toEqual(before);

  execFileSync("git", ["apply"], { cwd: previewed, input: stdout });
  expect((await runCli(written, ["fix", "--write"])).stdout).toBe(stdout);
  expect(readFiles(written)).toEqual(readFiles(previewed));
  expect(compileProject(written).errors).toEqual([]);
  expect((await checkProject(written)).filter((it) => it.severity !== "hint")).toEqual([]);
});

test("two findings in one file are both fixed, in a file that is not UTF-8", async () => {
  const both = `// Für Björn.\n${policyNamed("Reminders")}${policyNamed("Fees").replace(/^.*\n/, "")}`;
  const directory = layOutProject({ ...MAILING, "src/reminders.ts": Buffer.from(both, "latin1") });
  expect((await runCli(directory, ["fix", "--write"])).stderr).toContain("2 of 2 findings fixed");
  const text = readFiles(directory).get("src/reminders.ts")?.toString("latin1");
  expect(text).toContain("// Für Björn.");
  expect(text?.match(/constructor/g)).toHaveLength(2);
});

test("writes nothing if one file cannot be written", async () => {
  const directory = layOutProject(TWO_POLICIES);
  const before = readFiles(directory);
  chmodSync(`${directory}/src/reminders.ts`, 0o444);
  expect(await runCli(directory, ["fix", "--write"])).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/read-only/),
  });
  expect(readFiles(directory)).toEqual(before);
});

test("lists what it left and why, and never forces a fix", async () => {
  const directory = layOutProject({
    ...BOATS,
    "src/db.ts": 'import "pg";\n',
    "solid-assist.json": '{ "layers": [{ "name": "all", "paths": ["src"], "forbid": ["pg"] }] }',
  });
  const { exitCode, stdout, stderr } = await runCli(directory, ["fix", "--write"]);
  expect([exitCode, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/left: src\/boats.ts:7:12 {2}refused-member\n.*breaks the published API/);
  expect(stderr).toMatch(/left: src\/db.ts:1:1 {2}layer-violation\n {2}The finding has no automatic fix\. \w/);
});

test("paths, --rule and --since choose the findings", async () => {
  const directory = layOutProject(MAILING);
  commitAsOlderCode(directory);
  writeFiles(directory, { "src/fees.ts": policyNamed("Fees"), "src/tolls.ts": policyNamed("Tolls") });
  const fixedBy = async (...flags: string[]) =>
    (await runCli(directory, ["fix", ...flags])).stderr.match(/(?<=^fixed: )[^:]+/gm);
  expect(await fixedBy("src/tolls.ts")).toEqual(["src/tolls.ts"]);
  expect(await fixedBy("--rule", "type-switch")).toBeNull();
  expect(await fixedBy("--since", "main")).toEqual(["src/fees.ts", "src/tolls.ts"]);
  expect(await runCli(directory, ["fix", "--since=--output=x"])).toMatchObject({ exitCode: 2, stdout: "" });
});

test("a switch with a forgotten case is left, since making it exhaustive would only hide that", async () => {
  const directory = layOutProject({
    "fees.ts": `export type Method = "card" | "cash" | "transfer" | "voucher";
export function fee(method: Method, cents: number): number {
  switch (method) {
    case "card": return cents * 0.02;
    case "cash": return 0;
    case "transfer": return 30;
    default: throw new Error("Unknown method");
  }
}
export const LABELS: Record<Method, string> = { card: "Card", cash: "Cash", transfer: "Transfer", voucher: "Voucher" };
`,
  });
  const before = readFiles(directory);
  const { exitCode, stderr } = await runCli(directory, ["fix", "--write"]);
  expect(stderr).toContain("would hide a forgotten case");
  expect(stderr).not.toContain("fixed: ");
  expect(exitCode).toBe(1);
  expect(readFiles(directory)).toEqual(before);
});
