import fc from "fast-check";
import { expect } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";

export const RUNS = Number(process.env.PROPERTY_RUNS ?? 12);

/** Logging makes each evaluation, and so its order, part of what a program prints. */
export const PRELUDE = `const trace = <T>(what: string, value: T): T => (console.log(what, value), value);
const attempt = (run: () => unknown) => { try { console.log(run()); } catch (error) { console.log(String(error)); } };`;

export interface Program {
  readonly text: string;
  readonly argv: readonly string[];
  readonly definesFields: boolean;
}

/** Each program prints the same afterwards, a good share is changed, and few are stopped only by the compiler. */
export async function checkPrograms(programs: fc.Arbitrary<Program>, leastShare: number): Promise<void> {
  const refusals: string[] = [];
  await fc.assert(
    fc.asyncProperty(programs, async ({ text, argv, definesFields }) => {
      const options = { useDefineForClassFields: definesFields };
      const { refusal } = await refactorAndCompare({ "main.ts": `${PRELUDE}\n${text}\nexport {};` }, argv, options);
      if (refusal !== undefined) refusals.push(`${refusal}\n${argv.join(" ")}\n${text}`);
    }),
    { numRuns: RUNS, seed: 29, endOnFailure: true },
  );
  expect(refusals.filter((it) => it.includes("would not compile")).join("\n\n")).toBe("");
  expect(1 - refusals.length / RUNS, refusals.join("\n\n")).toBeGreaterThanOrEqual(leastShare);
}
