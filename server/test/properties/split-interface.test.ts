import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";
import { ATTEMPT, ROUTES } from "./routes";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 12);
const MEMBERS = ["load", "save", "erase", "count"];
const FORMS = ["class", "subclass", "structural", "factory", "constant"] as const;

const programs = fc.record({
  implementers: fc.array(
    fc.record({
      form: fc.constantFrom(...FORMS),
      stubs: fc.subarray(MEMBERS.slice(1), { minLength: 1 }),
      throws: fc.boolean(),
    }),
    { minLength: 1, maxLength: 3 },
  ),
  clients: fc.array(
    fc.record({ route: fc.nat(ROUTES.length - 1), uses: fc.subarray(MEMBERS, { minLength: 1, maxLength: 3 }) }),
    { minLength: 1, maxLength: 4 },
  ),
  /** Whether partial implementers are also given to the clients that call their stubs. */
  isCareless: fc.constantFrom(false, false, true),
  isAlias: fc.boolean(),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function implementerOf({ form, stubs, throws }: Program["implementers"][number], name: string): string {
  const members = MEMBERS.map((member) => {
    const stub = throws ? `throw new Error("refused by ${name}");` : "";
    return `${member}(): void { ${stubs.includes(member) ? stub : `console.log("${name}", "${member}", ++world.calls);`} }`;
  });
  if (form === "factory") return `function make${name}(): Store { return { ${members.join(",\n")} }; }`;
  if (form === "constant")
    return `const the${name}: Store = { ${members.join(",\n")} };\nconst make${name} = () => the${name};`;
  const built =
    form === "subclass"
      ? `class Heir${name} extends ${name} {}\nconst make${name} = () => new Heir${name}();`
      : `const make${name} = () => new ${name}();`;
  return `class ${name} ${form === "structural" ? "" : "implements Store"} { ${members.join("\n")} }\n${built}`;
}

function filesOf({ implementers, clients, isCareless, isAlias }: Program): Record<string, string> {
  const body = `{\n${MEMBERS.map((it) => `  ${it}(): void;\n`).join("")}}`;
  const all = [{ form: "class" as const, stubs: [], throws: false }, ...implementers];
  const calls = clients.flatMap(({ uses }, client) =>
    all.flatMap(({ stubs }, index) =>
      isCareless || !uses.some((it) => stubs.includes(it))
        ? [`attempt(() => client${client}(makeKind${index}()));`]
        : [],
    ),
  );
  return {
    "store.ts": isAlias ? `export type /*@*/Store = ${body};` : `export interface /*@*/Store ${body}`,
    "main.ts": [
      `import type { Store } from "./store";\nconst world = { calls: 0 };\n${ATTEMPT}`,
      ...all.map((it, index) => implementerOf(it, `Kind${index}`)),
      ...clients.map(({ route, uses }, index) =>
        ROUTES[route]?.(`client${index}`, "Store", (value) => uses.map((it) => `${value}.${it}();`).join(" ")),
      ),
      ...calls,
    ].join("\n"),
  };
}

test(
  "split-interface drops the stubs that no call reaches, and keeps behaviour",
  { timeout: 30_000 + RUNS * 5000 },
  async () => {
    let applied = 0;
    await fc.assert(
      fc.asyncProperty(programs, async (program) => {
        const { files, refusal } = await refactorAndCompare(filesOf(program), ["split-interface"]);
        const text = `${refusal}\n${files["main.ts"]}`;
        if (refusal === undefined) applied++;
        expect(refusal ?? "", text).not.toMatch(/TS\d+|compile/);
        const isPlain = program.implementers.every(({ form }) => form === "class" || form === "subclass");
        if (!program.isCareless && isPlain) expect(files["main.ts"], text).not.toContain("refused by");
      }),
      { numRuns: RUNS, seed: 11, endOnFailure: true },
    );
    expect(applied).toBeGreaterThan(RUNS * 0.6);
  },
);
