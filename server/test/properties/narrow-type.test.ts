import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";
import { ATTEMPT, ROUTES } from "./routes";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 12);
const MEMBERS = ["name", "age", "city", "rank"];
const VALUES = ['"plain"', 'trace("effect")', "`${world.calls}`", "fail()"];

const programs = fc.record({
  route: fc.nat(ROUTES.length - 1),
  uses: fc.subarray(MEMBERS, { minLength: 1, maxLength: 3 }),
  /** The client also does something that sees every property. */
  sees: fc.constantFrom("", "", "", "JSON.stringify", "Object.keys"),
  callers: fc.array(fc.array(fc.constantFrom(...VALUES.slice(0, 1), ...VALUES), { minLength: 4, maxLength: 4 }), {
    minLength: 1,
    maxLength: 3,
  }),
  hasBase: fc.boolean(),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function filesOf({ route, uses, sees, callers, hasBase }: Program): Record<string, string> {
  const use = (value: string): string =>
    `console.log(${[...uses.map((it) => `${value}.${it}`), ...(sees ? [`${sees}(${value})`] : [])].join(", ")});`;
  const literals = callers.map((values) => `{ ${MEMBERS.map((it, index) => `${it}: ${values[index]}`).join(", ")} }`);
  return {
    "person.ts": `export interface Named { name: string; age: string }
      export interface Person ${hasBase ? "extends Named {" : "{ name: string; age: string;"} city: string; rank: string }`,
    "main.ts": `import type { Person } from "./person";
      const world = { calls: 0 };
      function trace(text: string) { console.log(text, ++world.calls); return text; }
      function fail(): string { throw new Error("no value"); }
      ${ATTEMPT}
      ${ROUTES[route]?.("client", "Person", use).replace("(it:", "(/*@*/it:")}
      ${literals.map((it) => `attempt(() => client(${it}));`).join("\n")}`,
  };
}

test("narrow-type keeps what programs print and throw", { timeout: 30_000 + RUNS * 5000 }, async () => {
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const { files, refusal } = await refactorAndCompare(filesOf(program), ["narrow-type"]);
      expect(refusal, files["main.ts"]).toBeUndefined();
      expect(files["main.ts"]).not.toContain("client(it: Person)");
    }),
    { numRuns: RUNS, seed: 13, endOnFailure: true },
  );
});
