import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { CacheFile } from "../../src/workspace/files/cache-file";
import { temporaryDirectory } from "../fixtures/project";

let directory: string;

beforeEach(() => {
  directory = temporaryDirectory();
  vi.stubEnv("SOLID_ASSIST_CACHE_DIR", directory);
});
afterEach(() => vi.unstubAllEnvs());

const open = (name = "project", buildId = "1"): CacheFile<unknown> => CacheFile.open(name, buildId);

function saved(entries: Record<string, unknown>): string {
  const cache = open();
  for (const [key, value] of Object.entries(entries)) cache.set(key, value);
  expect(cache.save(Object.keys(entries))).toBeUndefined();
  return join(directory, readdirSync(directory)[0] ?? "");
}

test("entries come back, but not to another workspace or build", () => {
  const value = { text: "é\n\t\u2028", list: [1, null] };
  saved({ "key\twith\nbreaks": value });
  expect([open(), open("other"), open("project", "2")].map((cache) => cache.get("key\twith\nbreaks"))).toEqual([
    value,
    undefined,
    undefined,
  ]);
});

test("entries that are no longer wanted are dropped", () => {
  saved({ a: 1, b: 2 });
  const cache = open();
  cache.save(["a"]);
  expect([open().get("a"), open().get("b")]).toEqual([1, undefined]);
});

test("a file that is cut off or altered anywhere reads as empty", () => {
  const file = saved({ a: 12345 });
  const bytes = readFileSync(file);
  for (let index = 0; index < bytes.length; index++) {
    for (const damaged of [bytes.subarray(0, index), bytes.map((byte, at) => (at === index ? byte ^ 1 : byte))]) {
      writeFileSync(file, damaged);
      expect(open().get("a")).toBeUndefined();
    }
  }
});

test("of two runs at once, the later wins whole", () => {
  const [first, second] = [open(), open()];
  first.set("a", 1);
  second.set("b", 2);
  first.save(["a"]);
  second.save(["b"]);
  expect([open().get("a"), open().get("b")]).toEqual([undefined, 2]);
  expect(readdirSync(directory)).toHaveLength(1);
});

test("a file that another run replaces meanwhile gives no wrong entry", () => {
  saved({ a: 1, b: 2 });
  const cache = open();
  saved({ b: 2, a: 1 });
  expect([cache.get("a"), cache.get("b")]).toEqual([undefined, undefined]);
});

test("a folder that cannot be written is a reason, not a failure", () => {
  vi.stubEnv("SOLID_ASSIST_CACHE_DIR", join(saved({ a: 1 }), "below a file"));
  const cache = open();
  cache.set("a", 2);
  expect(cache.save(["a"])).toMatch(/^Cannot save the cache in .*below a file: /);
  expect(cache.get("a")).toBe(2);
});

test("caches that were long unused are removed, and nothing else is", () => {
  const stranger = join(directory, "notes.cache");
  const old = saved({ a: 1 });
  writeFileSync(stranger, "");
  for (const file of [old, stranger]) utimesSync(file, 0, 0);
  const cache = open("other");
  cache.set("a", 1);
  cache.save(["a"]);
  expect(open().get("a")).toBeUndefined();
  expect(readdirSync(directory)).toContain("notes.cache");
});
