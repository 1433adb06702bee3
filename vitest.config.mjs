import { defineConfig } from "vitest/config";

const FIXTURES = "server/test/fixtures.test.ts";
const SHARDS = [0, 1];

export default defineConfig({
  test: {
    // One file runs in one worker, so the fixtures, which take longest, are split and come first.
    projects: [
      ...SHARDS.map((shard) => ({
        extends: true,
        test: { name: `fixtures ${shard}`, include: [FIXTURES], env: { FIXTURE_SHARD: `${shard}/${SHARDS.length}` } },
      })),
      { extends: true, test: { name: "server", include: ["server/test/**/*.test.ts"], exclude: [FIXTURES] } },
    ],
    // Transforming the source takes longer than most test files do.
    experimental: { fsModuleCache: true },
    maxWorkers: "100%",
    env: { SOLID_ASSIST_CACHE_DIR: `${import.meta.dirname}/node_modules/.cache/solid-assist` },
    // Fixtures compile and run whole projects, and a busy machine must not fail them.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
