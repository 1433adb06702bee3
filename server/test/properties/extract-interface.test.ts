import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";
import { ATTEMPT, ROUTES } from "./routes";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 8);

/** Each form of member, and a use of it. `T` is a type parameter of the class that declares it. */
const FORMS = [
  { name: "plain", code: "plain(text: string, times = 2) { return text.repeat(times); }", use: 'plain("a")' },
  { name: "padded", code: "padded(width = 3, text: string) { return text.padEnd(width); }", use: 'padded(1, "")' },
  { name: "size", code: "get size() { return 1; }", use: "size" },
  { name: "label", code: 'get label(): string { return ""; } set label(_it: string | number) {}', use: "label" },
  { name: "arrow", code: "arrow = (...all: number[]) => all.length;", use: "arrow(1, 2)" },
  { name: "kept", code: "readonly kept?: T;", use: "kept" },
  { name: "wrap", code: "wrap<U>(it: U, other?: T) { return { it, other }; }", use: "wrap(1).it" },
  { name: "again", code: "again() { return this; }", use: "again().constructor.name" },
  { name: "isText", code: 'isText(it: unknown) { return typeof it === "string"; }', use: "isText(1)" },
  { name: "steps", code: "*steps({ from } = { from: 0 }) { yield from; }", use: "steps().next()" },
  { name: "fail", code: 'fail(): never { throw new Error("failed"); }', use: "fail()" },
  {
    name: "either",
    code: "either(it: string): string; either(it: number): number; either(it: unknown) { return it; }",
    use: "either(1)",
  },
];

const programs = fc.record({
  members: fc.uniqueArray(fc.record({ form: fc.constantFrom(...FORMS), isInherited: fc.boolean() }), {
    minLength: 3,
    selector: (it) => it.form.name,
  }),
  route: fc.constantFrom(...ROUTES),
  variant: fc.constantFrom("declare", "use"),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function filesOf({ members, route }: Program): Record<string, string> {
  const bodyOf = (isInherited: boolean): string =>
    members.flatMap((it) => (it.isInherited === isInherited ? it.form.code : [])).join("\n");
  const use = (value: string): string => members.map(({ form }) => `console.log(${value}.${form.use});`).join(" ");
  return {
    "base.ts": `export class Base<T> {\n${bodyOf(true)}\n}`,
    "tool.ts": `import { Base } from "./base";
      export class /*@*/Tool<T = string> extends Base<T[]> {\nprivate hidden = 0;\n${bodyOf(false)}\n}`,
    "main.ts": `import { Tool } from "./tool";
      ${ATTEMPT}
      ${route("client", "Tool", use)}
      attempt(() => client(new Tool()));`,
  };
}

test("extract-interface takes every form of member", { timeout: 30_000 + RUNS * 5000 }, async () => {
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const command = ["extract-interface", "--name", "Contract", "--variant", program.variant];
      const { files, refusal } = await refactorAndCompare(filesOf(program), command);
      expect(refusal).toBeUndefined();
      const [, contract = ""] = /interface Contract([^]*?)\n\s*export class/.exec(files["tool.ts"] ?? "") ?? [];
      for (const { form } of program.members) expect(contract).toContain(form.name);
      expect(contract).not.toMatch(/hidden|\bany\b/);
    }),
    { numRuns: RUNS, seed: 17, endOnFailure: true },
  );
});
