import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT } from "./fixtures/project";

const FIXTURES = join(ROOT, "test-fixtures");
// vitest.config.mjs runs this file once for each shard. A folder stays whole, so `-t ID/` loads the product only once.
const [shard = 0, shardCount = 1] = process.env.FIXTURE_SHARD?.split("/").map(Number) ?? [];

const folders = readdirSync(FIXTURES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => ({ id: name, cases: readdirSync(join(FIXTURES, name)).filter((it) => it.endsWith(".case")) }))
  .sort((a, b) => b.cases.length - a.cases.length);

for (const { id, cases } of folders.filter((_, rank) => rank % shardCount === shard)) {
  for (const name of cases) {
    test(`${id}/${name.replace(/\.case$/, "")}`, async () => {
      const { runFixture } = await import("./fixtures/run-fixture");
      await runFixture(join(FIXTURES, id, name));
    });
  }
}
