import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["server/test/**/*.test.ts"],
    env: { SOLID_ASSIST_CACHE_DIR: `${import.meta.dirname}/node_modules/.cache/solid-assist` },
    // Fixtures compile and run whole projects, and a busy machine must not fail them.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
