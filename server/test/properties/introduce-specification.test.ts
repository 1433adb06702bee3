import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 15);

const TESTS = [
  "it.size === n",
  "it.size !== 2",
  'trace("rank", it.rank) < n',
  "!it.isNew",
  "it.tag",
  "it.tag !== undefined && it.tag.length > n",
  "(n === 0 || it.rank >= n)",
  "(it.isNew || it.size > n)",
];

const FORMS: readonly ((name: string, condition: string) => string)[] = [
  (name, condition) => `function ${name}(items: Item[], n: number) { return items.filter((it) => ${condition}); }`,
  (name, condition) =>
    `function ${name}(items: Item[], n: number) { const kept = []; for (const it of items) { if (!(${condition})) continue; kept.push(it); } return kept; }`,
  (name, condition) =>
    `function* ${name}(items: Item[], n: number) { for (const it of items) if (${condition}) yield it; }`,
];

const filters = fc.record({
  form: fc.nat(FORMS.length - 1),
  tests: fc.array(fc.constantFrom(...TESTS), { minLength: 1, maxLength: 3 }),
  operator: fc.constantFrom(" && ", " && ", " || "),
});

test(
  "introduce-specification keeps results, evaluation order and laziness",
  { timeout: 30_000 + RUNS * 5000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(filters, { minLength: 2, maxLength: 4 }), async (family) => {
        // The getters show each read of a property, and so the order in which the tests run.
        const main = `interface Item { size: number; rank: number; isNew: boolean; tag?: string }
        function trace<T>(label: string, value: T): T { console.log(label, value); return value; }
        const items: Item[] = [0, 1, 2, 3].map((n) => ({
          get size() { return trace("size", n); }, rank: 3 - n, get isNew() { return trace("new", n % 2 === 0); }, tag: [undefined, "", "a", "abc"][n],
        }));
        function /*@*/both(items: Item[], n: number) { return items.filter((it) => it.size === n && it.rank > 0); }
        ${family.map(({ form, tests, operator }, index) => FORMS[form]!(`by${index}`, tests.join(operator))).join("\n")}
        for (const filter of [both, ${family.map((_, index) => `by${index}`).join(", ")}]) {
          for (const n of [0, 2]) for (const it of filter(items, n)) console.log("got", it.rank);
        }`;
        const { files, refusal } = await refactorAndCompare({ "main.ts": main }, ["introduce-specification"], {
          strictNullChecks: false,
          strict: false,
        });
        expect(refusal, main).toBeUndefined();
        expect(files["main.ts"]).not.toContain("(it) =>");
      }),
      { numRuns: RUNS, seed: 15, endOnFailure: true },
    );
  },
);
