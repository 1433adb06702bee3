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

/** Of all the cases of each refactoring that means something without types, the share that must apply as JavaScript. */
const LEAST_SHARE_AS_JAVASCRIPT: Readonly<Record<string, number>> = {
  "extract-class": 0.25,
  "inject-dependency": 0.25,
  "push-down-member": 0.25,
  "replace-conditional": 0.25,
  "replace-inheritance": 0.25,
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

  const leastShare = LEAST_SHARE_AS_JAVASCRIPT[id];
  if (leastShare === undefined) continue;
  test(`${id}/ as JavaScript`, async () => {
    const { runAsJavaScript } = await import("./fixtures/run-variants");
    let applied = 0;
    for (const path of paths) {
      const outcome = await runAsJavaScript(readFixture(path)).catch((error: unknown) => error);
      expect.soft(outcome, basename(path)).toBeTypeOf("string");
      if (outcome instanceof Error) console.error(basename(path), outcome);
      if (outcome === "applied") applied++;
    }
    expect(applied / paths.length, "the share of the cases that apply").toBeGreaterThanOrEqual(leastShare);
  });
}
