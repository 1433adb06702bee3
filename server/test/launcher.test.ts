import { execFile } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { builtCommand } from "./fixtures/built-command";
import { ROOT, temporaryDirectory } from "./fixtures/project";

async function explain(cache: string): Promise<{ stdout: string; stderr: string }> {
  const env = { ...process.env, SOLID_ASSIST_CACHE_DIR: cache };
  return promisify(execFile)(process.execPath, [builtCommand(), "explain"], { env });
}

test("the code cache is written by racing runs, then reused, and replaced when damaged", async () => {
  const cache = temporaryDirectory();
  const [first, second] = await Promise.all([explain(cache), explain(cache)]);
  expect(first).toEqual({ stdout: expect.stringContaining("unused-ignore"), stderr: "" });
  expect(second).toEqual(first);
  const entries = readdirSync(join(cache, "code")).map((name) => join(cache, "code", name));
  expect(entries).toHaveLength(2);

  const written = (): number[] => entries.map((entry) => statSync(entry).mtimeMs);
  const before = written();
  expect(await explain(cache)).toEqual(first);
  expect(written()).toEqual(before);

  const damaged = entries.map((entry) => readFileSync(entry).fill(0xff, 200, 600));
  entries.forEach((entry, index) => writeFileSync(entry, damaged[index] ?? ""));
  expect(await explain(cache)).toEqual(first);
  expect(entries.filter((entry) => damaged.some((bytes) => bytes.equals(readFileSync(entry))))).toEqual([]);
});

test("a cache that cannot be written is done without", async () => {
  const notAFolder = join(temporaryDirectory(), "file");
  writeFileSync(notAFolder, "");
  expect(await explain(notAFolder)).toEqual({ stdout: expect.stringContaining("unused-ignore"), stderr: "" });
});

test("check loads the parser, and not the whole compiler", async () => {
  const cache = temporaryDirectory();
  const env = { ...process.env, SOLID_ASSIST_CACHE_DIR: cache };
  const args = [builtCommand(), "check", "--hints", "--fail-on", "never", "--format", "json"];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    env,
    cwd: join(ROOT, "test-fixtures", "sample-app"),
  });
  expect(stdout).toContain("inject-dependency");
  // Each bundle that was loaded leaves one entry: main.js and parser.js.
  expect(readdirSync(join(cache, "code"))).toHaveLength(2);
});
