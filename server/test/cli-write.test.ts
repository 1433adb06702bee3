// `refactor --write` in the built command, interrupted at an exact step.
import { execFileSync, spawn, spawnSync, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { builtCommand } from "./fixtures/built-command";
import { layOutProject, readFiles, ROOT } from "./fixtures/project";

const caller = 'import { Till } from "./till";\n\nexport const sum = (till: Till): number => till.total();\n';
const PROJECT = {
  "tsconfig.json": '{"compilerOptions": {"strict": true, "lib": ["es5"], "types": [], "skipLibCheck": true}}',
  "till.ts": "export class Till {\n  total(): number {\n    return 1;\n  }\n}\n",
  "a.ts": caller,
  "b.ts": caller,
};
const WRITE = "refactor extract-interface till.ts:1:14 --variant use --name Sums --to ports/sums.ts --write".split(" ");
const SOURCES = ["a.ts", "b.ts", "till.ts"];

function interrupted(cwd: string, interruption: object) {
  const argv = ["--require", join(ROOT, "server/test/fixtures/interrupt.cjs"), builtCommand(), ...WRITE];
  const env = { ...process.env, INTERRUPT: JSON.stringify(interruption) };
  return [process.execPath, argv, { cwd, env }] as const;
}

function run(cwd: string, args: readonly string[], stdio: StdioOptions = "pipe") {
  return spawnSync(process.execPath, [builtCommand(), ...args], { cwd, encoding: "utf8", stdio });
}

const textsIn = (cwd: string) => Object.fromEntries([...readFiles(cwd)].map(([name, it]) => [name, String(it)]));

let written: Record<string, string> | undefined;
function afterWrite(): Record<string, string> {
  if (written) return written;
  const cwd = layOutProject(PROJECT);
  expect(run(cwd, WRITE).stderr).toContain("Wrote 4 files");
  return (written = textsIn(cwd));
}
const beforeWrite = () => textsIn(layOutProject(PROJECT));

test("a patch of a Latin-1 file has the effect of --write, also on text that is copied to a new file", () => {
  const till = Buffer.from(PROJECT["till.ts"].replace("  total", "  /** À payer, déjà taxé. */\n  total"), "latin1");
  const [patched = "", changed = ""] = [1, 2].map(() => layOutProject({ ...PROJECT, "till.ts": till }));
  const patch = execFileSync(process.execPath, [builtCommand(), ...WRITE.slice(0, -1)], {
    cwd: patched,
    stdio: "pipe",
  });
  execFileSync("git", ["-c", "core.autocrlf=false", "apply"], { cwd: patched, input: patch });
  run(changed, WRITE);
  expect(readFiles(patched)).toEqual(readFiles(changed));
  expect(readFileSync(join(changed, "ports/sums.ts"), "latin1")).toContain("À payer, déjà taxé.");
});

describe.skipIf(process.platform === "win32")("a write", () => {
  test.each([
    ["SIGINT", "renameSync"],
    ["SIGTERM", "writeFileSync"],
    ["SIGHUP", "rmSync"],
  ])("that gets %s at a %s is finished, with nothing left over", (signal, step) => {
    const cwd = layOutProject(PROJECT);
    const { status, stderr } = spawnSync(...interrupted(cwd, { step, nth: 2, signal }));
    expect([status, String(stderr)]).toEqual([0, expect.stringMatching(/interrupting[^]*Wrote 4 files/)]);
    expect(textsIn(cwd)).toEqual(afterWrite());
  });

  function killedAt(step: string, nth: number): string {
    const cwd = layOutProject(PROJECT);
    expect(spawnSync(...interrupted(cwd, { step, nth, signal: "SIGKILL" })).signal).toBe("SIGKILL");
    return cwd;
  }

  test.each([
    ["writeFileSync", ["check"], "been undone,", beforeWrite],
    ["renameSync", ["check", "--no-cache"], "been undone,", beforeWrite],
    ["renameSync", ["explain"], "been undone,", beforeWrite],
    ["renameSync", WRITE, "been undone,", afterWrite],
    ["rmSync", ["init", "--dry-run"], "been completed", afterWrite],
  ])("that is killed at a %s is settled by %j", (step, command, outcome, expected) => {
    const cwd = killedAt(step, 4);
    expect(run(cwd, command)).toMatchObject({ status: 0, stderr: expect.stringContaining(outcome) });
    expect(textsIn(cwd)).toEqual(expected());
    expect(existsSync(join(cwd, "ports"))).toBe(expected === afterWrite);
  });

  test.each([
    ["a replaced file", [true], "been completed"],
    ["a file that was not yet replaced", [false], "been undone,"],
    ["one of each", [true, false], "undone in part"],
  ])("that is killed keeps a later edit to %s", (_, kinds, outcome) => {
    const cwd = killedAt("renameSync", 3);
    const [before, now] = [beforeWrite(), textsIn(cwd)];
    const edited = kinds.flatMap((isReplaced) => SOURCES.find((it) => (now[it] !== before[it]) === isReplaced) ?? []);
    expect(edited).toHaveLength(kinds.length);
    for (const name of edited) appendFileSync(join(cwd, name), "// mine\n");
    const { stderr } = run(cwd, ["check"]);
    expect(stderr).toContain(outcome);
    const backup = /its original is in .*\/(.*\.original)\./.exec(stderr)?.[1];
    expect(textsIn(cwd)).toEqual({
      ...(outcome === "been completed" ? afterWrite() : before),
      ...Object.fromEntries(edited.map((name) => [name, `${now[name]}// mine\n`])),
      ...(backup && { [backup]: before[edited[0] ?? ""] }),
    });
  });

  test("that is still under way is left alone by another run", async () => {
    const cwd = layOutProject(PROJECT);
    const writer = spawn(...interrupted(cwd, { step: "renameSync", nth: 3, signal: "SIGSTOP" }));
    onTestFinished(() => void writer.kill("SIGKILL"));
    await once(writer.stderr, "data");
    const halfWay = textsIn(cwd);
    expect(run(cwd, ["check"]).stderr).toContain(`Process ${writer.pid} is still writing`);
    expect(textsIn(cwd)).toEqual(halfWay);
    writer.kill("SIGCONT");
    expect(await once(writer, "exit")).toEqual([0, null]);
    expect(textsIn(cwd)).toEqual(afterWrite());
  });

  test("does not overwrite a file that is saved while the drafts are written", () => {
    const cwd = layOutProject(PROJECT);
    const { status, stderr } = spawnSync(...interrupted(cwd, { step: "writeFileSync", nth: 4, save: "b.ts" }));
    expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/b\.ts: it has changed.*No file was changed/)]);
    expect(textsIn(cwd)).toEqual({ ...beforeWrite(), "b.ts": `${caller}// saved meanwhile\n` });
  });

  test.runIf(existsSync("/dev/full"))("exits with 0 when only its output fails, and a preview with 2", () => {
    const cwd = layOutProject(PROJECT);
    const stdio: StdioOptions = ["ignore", openSync("/dev/full", "w"), "pipe"];
    expect(run(cwd, WRITE.slice(0, -1), stdio).status).toBe(2);
    expect(run(cwd, WRITE, stdio)).toMatchObject({ status: 0, stderr: expect.stringContaining("warning: The output") });
    expect(textsIn(cwd)).toEqual(afterWrite());
  });

  test("exits with 0 when nobody reads its output", async () => {
    const cwd = layOutProject(PROJECT);
    const writer = spawn(process.execPath, [builtCommand(), ...WRITE], { cwd });
    for (const stream of [writer.stdout, writer.stderr]) stream.destroy();
    expect(await once(writer, "exit")).toEqual([0, null]);
    expect(readFileSync(join(cwd, "a.ts"), "utf8")).toBe(afterWrite()["a.ts"]);
  });
});
