import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { readFixture } from "./fixtures/case-file";
import { ROOT } from "./fixtures/project";

const FIXTURES = join(ROOT, "test-fixtures");
// vitest.config.mjs runs this file once for each shard. A folder stays whole, so `-t ID/` loads the product only once.
const [shard = 0, shardCount = 1] = process.env.FIXTURE_SHARD?.split("/").map(Number) ?? [];

const folders = readdirSync(FIXTURES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => ({ id: name, cases: readdirSync(join(FIXTURES, name)).filter((it) => it.endsWith(".case")) }))
  .sort((a, b) => b.cases.length - a.cases.length);

/** For each refactoring that means something without types, how many of its cases must apply as JavaScript. */
const LEAST_APPLIED_AS_JAVASCRIPT: Readonly<Record<string, number>> = {
  "extract-class": 17,
  "inject-dependency": 28,
  "push-down-member": 5,
  "replace-conditional": 40,
  "replace-inheritance": 20,
};

for (const { id, cases } of folders.filter((_, rank) => rank % shardCount === shard)) {
  const paths = cases.map((name) => join(FIXTURES, id, name));
  for (const path of paths) {
    test(`${id}/${basename(path, ".case")}`, async () => {
      const { runFixture } = await import("./fixtures/run-fixture");
      const directory = await runFixture(path);
      const fixture = readFixture(path);
      if (fixture.values("refactor").length === 0) return;
      const { runWithoutSemicolons } = await import("./fixtures/run-variants");
      await runWithoutSemicolons(fixture, directory);
    });
  }

  const least = LEAST_APPLIED_AS_JAVASCRIPT[id];
  if (least === undefined) continue;
  test(`${id}/ as JavaScript`, async () => {
    const { runAsJavaScript } = await import("./fixtures/run-variants");
    let applied = 0;
    for (const path of paths) {
      const outcome = await runAsJavaScript(readFixture(path)).catch((cause: unknown) => {
        throw new Error(`${basename(path)} fails as JavaScript.`, { cause });
      });
      if (outcome === "applied") applied++;
    }
    expect(applied, "the cases that apply").toBeGreaterThanOrEqual(least);
  });
}
