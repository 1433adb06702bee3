import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";
import { ATTEMPT, ROUTES } from "./routes";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 8);
const BARRELS = [
  'export * from "./port";',
  'export type { IMeter } from "./port";',
  'import type { IMeter } from "./port";\nexport type { IMeter };',
];

const programs = fc.record({
  route: fc.nat(ROUTES.length - 1),
  barrel: fc.constantFrom(...BARRELS),
  from: fc.constantFrom("./index", "./port"),
  isGeneric: fc.boolean(),
  isDefault: fc.boolean(),
  hasNeighbour: fc.boolean(),
  hasFake: fc.constantFrom(false, false, false, true),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

/** Each module logs as it loads, so that a new import at run time would show. */
function filesOf({
  route,
  barrel,
  from,
  isGeneric,
  isDefault,
  hasNeighbour,
  hasFake,
}: Program): Record<string, string> {
  const [parameter, argument, value] = isGeneric ? ["<V>", "<number>", "V"] : ["", "", "number"];
  return {
    "port.ts": `export interface /*@*/IMeter${parameter} { read(): ${value} }\n${hasNeighbour ? "export type Unit = string;" : ""}`,
    "index.ts": barrel,
    "meter.ts": `import type { IMeter } from "./port";
      console.log("meter loads");
      export ${isDefault ? "default " : ""}class Meter${parameter} implements IMeter${parameter} {
        constructor(private readonly value: ${value}) {}
        read() { return this.value; }
      }`,
    "client.ts": `import type { IMeter } from "${from}";
      console.log("client loads");
      ${ATTEMPT}
      export ${ROUTES[route]?.("client", `IMeter${argument}`, (it) => `console.log(${it}.read());`)}`,
    "main.ts": `import { client } from "./client";
      import ${isDefault ? "Meter" : "{ Meter }"} from "./meter";
      client(new Meter(4));
      ${hasFake ? "client({ read: () => 5 });" : ""}`,
  };
}

test(
  "inline-interface applies unless there is a fake, and loads modules as before",
  { timeout: 30_000 + RUNS * 5000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(programs, async (program) => {
        const { files, refusal } = await refactorAndCompare(filesOf(program), ["inline-interface"]);
        const text = Object.values(files).join("\n");
        if (program.hasFake) expect(refusal).toContain("second implementer");
        else expect(text, refusal).not.toContain("IMeter");
      }),
      { numRuns: RUNS, seed: 17, endOnFailure: true },
    );
  },
);
