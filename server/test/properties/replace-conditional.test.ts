import fc from "fast-check";
import { expect, test } from "vitest";
import { Engine, toFilePath } from "../../src/engine";
import { evaluate } from "../fixtures/evaluate";
import { layOutProject } from "../fixtures/project";
import { conditionalPrograms, CURSOR } from "./conditionals";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 30);
const CONSOLE = "declare const console: { log(...values: unknown[]): void };";

test("replace-conditional keeps what a program prints and throws", { timeout: 0 }, async () => {
  const compilerOptions = { lib: ["es2022"], types: [] };
  const folder = toFilePath(layOutProject({ "main.ts": "", "console.d.ts": CONSOLE }, { compilerOptions }));
  const engine = Engine.open({ folders: [folder], isTrusted: false, useCache: false });
  const file = `${folder}/main.ts`;
  let applied = 0;
  let unforeseen = 0;
  const keepsBehaviour = fc.asyncProperty(conditionalPrograms, async (program) => {
    const before = program.replace(CURSOR, "");
    const start = program.indexOf(CURSOR);
    engine.workspace.setBuffer(file, before);
    const result = await engine.plan({ refactoring: "replace-conditional", place: { file, start, end: start } });
    if ("refusal" in result) {
      if (result.refusal.kind === "verification") unforeseen++;
      return;
    }
    applied++;
    const after = result.plan.changes[0]?.after ?? "";
    expect(await evaluate({ "main.ts": after }), after).toEqual(await evaluate({ "main.ts": before }));
  });
  await fc.assert(keepsBehaviour, { seed: 3, numRuns: RUNS, endOnFailure: true });
  expect(applied / RUNS).toBeGreaterThan(0.7);
  expect(unforeseen / RUNS).toBeLessThanOrEqual(0.05);
});
