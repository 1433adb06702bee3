import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";
import { RUNS } from "./class-programs";

const NAMES = ["first", "second", "third"];
const BODIES = ["n + 1", "helper(n)", "n * RATE", "seen.push(n)", "++count", "count + n", "n > 2 ? n : first(n + 3)"];
const SET_UPS = ["", "", "seen.push(7);", 'console.log("loaded");'];

/** Ways by which `main.ts` gets the three functions. */
const IMPORTS = [
  'import { first, second, third } from "./sums";',
  'import { first, second, third } from "./index";',
  'import * as sums from "./sums"; const [first, second, third] = [sums.first, sums.second, sums.third];',
  'import * as api from "./index"; console.log(Object.keys(api).sort()); const { first, second, third } = api;',
];

const programs = fc.record({
  bodies: fc.array(fc.constantFrom(...BODIES), { minLength: 3, maxLength: 3 }),
  setUp: fc.constantFrom(...SET_UPS),
  imports: fc.constantFrom(...IMPORTS),
  members: fc.subarray(NAMES, { minLength: 1, maxLength: 2 }),
});

test("extract-module keeps what a program prints", { timeout: 60_000 + RUNS * 5000 }, async () => {
  const refusals: string[] = [];
  await fc.assert(
    fc.asyncProperty(programs, async ({ bodies, setUp, imports, members }) => {
      const functions = NAMES.map((name, at) => `export const ${name} = (n: number): number => ${bodies[at]};`);
      const files = {
        "sums.ts": `const RATE = 3;
let count = 0;
const seen: number[] = [];
${setUp}
function /*@*/helper(n: number): number { return n + seen.length; }
${functions.join("\n")}
export const VERSION = 1;`,
        "index.ts": 'export * from "./sums";',
        "main.ts": `${imports}\nconsole.log(first(1), second(2), third(3), second(4), first(5));`,
      };
      const { refusal } = await refactorAndCompare(files, ["extract-module", "--members", members.join()]);
      if (refusal !== undefined) refusals.push(`${refusal}\n${files["sums.ts"]}`);
    }),
    { numRuns: RUNS, seed: 29, endOnFailure: true },
  );
  expect(refusals.filter((it) => it.includes("would not compile")).join("\n\n")).toBe("");
  expect(1 - refusals.length / RUNS, refusals.join("\n\n")).toBeGreaterThanOrEqual(0.7);
});
