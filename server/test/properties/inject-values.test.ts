// Injects an import into generated programs that assign or patch it at various moments, and runs them before and after.
import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 24);

const OWNERS = [
  (body: string) =>
    `export function work(text: string) { ${body} }\nexport const start = () => (text: string) => work(text);`,
  (body: string) => `const work = (text: string) => { ${body} };\nexport const start = () => work;`,
  (body: string) =>
    `class Worker { work(text: string) { ${body} } }
     export function start() { const worker = new Worker(); return (text: string) => worker.work(text); }`,
];

const programs = fc.record({
  owner: fc.constantFrom(...OWNERS),
  use: fc.constantFrom(
    "/*@*/link.send(text) + link.sent",
    "/*@*/format(text) + link.send(text)",
    "[text].map(/*@*/format)",
  ),
  step: fc.constantFrom("", "reconnect();"),
  later: fc.constantFrom("", "reconnect();", "link.send = (text) => `patched ${text}`;"),
  flags: fc.constantFrom([], ["--variant", "required"], ["--variant", "module"], ["--members", "link,reconnect"]),
});

test("an injected import keeps what programs print", { timeout: 30_000 + RUNS * 5000 }, async () => {
  let applied = 0;
  await fc.assert(
    fc.asyncProperty(programs, async ({ owner, use, step, later, flags }) => {
      fc.pre(flags[0] !== "--members" || (step !== "" && use.includes("link")));
      const files = {
        "link.ts": `const open = (name: string) => ({ sent: 0, send(text: string): string { return name + text + ++this.sent; } });
          export let link = open("first");
          export function reconnect(): void { link = open("second"); }
          export const format = (text: string): string => text.toUpperCase();`,
        "owner.ts": `import { format, link, reconnect } from "./link";\n${owner(`${step} return ${use};`)}`,
        "main.ts": `import { link, reconnect } from "./link";\nimport { start } from "./owner";
          const run = start();\nconsole.log(run("a"));\n${later}\nconsole.log(run("b"), link.sent);`,
      };
      const { refusal } = await refactorAndCompare(files, ["inject-dependency", ...flags]);
      if (refusal === undefined) applied++;
      if (flags.length === 0) expect(refusal).toBeUndefined();
      expect(refusal ?? "").not.toMatch(/TS\d+|compile/);
    }),
    { numRuns: RUNS, seed: 7, endOnFailure: true },
  );
  expect(applied).toBeGreaterThan(RUNS / 2);
});
