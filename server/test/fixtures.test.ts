import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT } from "./fixtures/project";

const FIXTURES = join(ROOT, "test-fixtures");

for (const folder of readdirSync(FIXTURES, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  for (const name of readdirSync(join(FIXTURES, folder.name)).filter((it) => it.endsWith(".case"))) {
    test(`${folder.name}/${name.replace(/\.case$/, "")}`, async () => {
      const { runFixture } = await import("./fixtures/run-fixture");
      await runFixture(join(FIXTURES, folder.name, name));
    });
  }
}
