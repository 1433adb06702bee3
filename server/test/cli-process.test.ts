// What only the built command, in a process of its own, can show.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, truncateSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { builtCommand } from "./fixtures/built-command";
import { layOutProject, temporaryDirectory } from "./fixtures/project";
import { MAILING, REMINDERS_PLACE } from "./fixtures/samples";

const COMMENTS = 3000;

/** A failing check whose report is far larger than a pipe's buffer. */
function startLongCheck() {
  const cwd = layOutProject({
    "a.ts": "f(); // solid-ignore nothing\n".repeat(COMMENTS),
    "solid-assist.json": '{"rules": {"unused-ignore": "error"}}',
  });
  return spawn(process.execPath, [builtCommand(), "check", "--format", "json"], { cwd });
}

test("a slow reader gets the whole report", async () => {
  const child = startLongCheck();
  const closed = once(child, "close");
  await once(child.stdout, "readable");
  await sleep(200);
  expect(JSON.parse(await text(child.stdout)).findings).toHaveLength(COMMENTS);
  expect(await closed).toEqual([1, null]);
});

test("a reader that leaves early causes no error, and the exit code stands", async () => {
  const child = startLongCheck();
  child.stdout.once("data", () => child.stdout.destroy());
  const [stderr, closed] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect({ stderr, closed }).toEqual({ stderr: "", closed: [1, null] });
});

test("two runs at once share a cache, and agree with a third", async () => {
  const options = { cwd: layOutProject(MAILING), env: { SOLID_ASSIST_CACHE_DIR: temporaryDirectory() } };
  const argv = [builtCommand(), "check"];
  const outputs = await Promise.all([1, 2].map(() => text(spawn(process.execPath, argv, options).stdout)));
  const third = spawnSync(process.execPath, argv, { ...options, encoding: "utf8" });
  expect(third).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("volatile-new") });
  expect(outputs).toEqual([third.stdout, third.stdout]);
});

test("files far past the limits are skipped, and the rest is analysed, in a heap of 1 GB", () => {
  const past = { "dense.ts": `x = [${"1,".repeat(3_000_000)}]`, "deep.ts": "[".repeat(500_000), "film.ts": "" };
  const cwd = layOutProject({ ...MAILING, ...past });
  truncateSync(`${cwd}/film.ts`, 1_500_000_000);
  const argv = ["--max-old-space-size=1024", builtCommand(), "check", "--format=json", "--no-cache"];
  const { findings, skipped } = JSON.parse(spawnSync(process.execPath, argv, { cwd, encoding: "utf8" }).stdout);
  expect(findings).toMatchObject([{ rule: "volatile-new" }]);
  expect(skipped).toMatchObject([{ file: "deep.ts" }, { file: "dense.ts" }, { file: "film.ts" }]);
});

test("check and the listing of actions do without ts-morph and the bulk of the compiler", () => {
  const dist = join(temporaryDirectory(), "dist");
  cpSync(dirname(builtCommand()), dist, {
    recursive: true,
    filter: (file) => !/(?:compiler|ts-morph)\.js$/.test(file),
  });
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [join(dist, "solid-assist.js"), ...args], { cwd, encoding: "utf8" });
  const cwd = layOutProject(MAILING);
  expect(run("check", "--hints")).toMatchObject({ stderr: "", stdout: expect.stringContaining("inject-dependency") });
  expect(run("refactor", "--list", REMINDERS_PLACE)).toMatchObject({ status: 0, stderr: "" });
  expect(run("refactor", "inject-dependency", REMINDERS_PLACE).stderr).toMatch(/(?:compiler|ts-morph)\.js/);
});

test("explain finds the pages beside the bundle", () => {
  const result = spawnSync(process.execPath, [builtCommand(), "explain", "unused-ignore"], {
    cwd: temporaryDirectory(),
  });
  expect(String(result.stdout)).toMatch(/^# unused-ignore\n/);
});
