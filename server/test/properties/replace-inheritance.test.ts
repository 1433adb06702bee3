import fc from "fast-check";
import { test } from "vitest";
import { checkPrograms, type Program, RUNS } from "./class-programs";

const BASE_SET_UPS = [
  "constructor(public a: number, public b = 2) {}",
  'a: number; b = trace("field", 0); constructor(a: number, b = a) { this.a = trace("a", a); this.b += b; }',
  "a = 1; b = 1; constructor(a: number, b?: number) { a += 1; this.setA(a); if (b) this.setB(b); }",
];
const HEIR_SET_UPS = [
  "",
  "constructor(side: number) { super(side, side); }",
  'constructor(a: number) { super(trace("argument", a * 2)); trace("built", this.a); }',
  "constructor(readonly side: number, extra?: number) { super(side + 1, extra); }",
];
const HEIR_FIELDS = ["", "own = 5;", 'own = trace("own", 5);', "own = this.sum();"];
const OVERRIDES = [
  "",
  "override setA(value: number) { super.setA(value); super.setB(value); }",
  'override setB(value: number) { super.setB(trace("value", value + 1)); this.a = value; }',
  "override sum() { return super.sum() * 2; }",
  'override setB(): void { throw new Error("fixed"); }',
];
const CLIENTS = [
  "heir.setA(4); return heir.sum();",
  "const use = (it: Base) => { it.setB(7); return it.sum(); }; return use(heir) + use(new Base(1));",
  "const all: Base[] = [new Base(2), heir]; return all.map((it) => it.describe());",
  "const isBase = (it: unknown) => it instanceof Base; return [isBase(heir), heir.a];",
];

const programs = fc
  .record({
    base: fc.constantFrom(...BASE_SET_UPS),
    heir: fc.constantFrom(...HEIR_SET_UPS),
    field: fc.constantFrom(...HEIR_FIELDS),
    override: fc.constantFrom(...OVERRIDES),
    client: fc.constantFrom(...CLIENTS),
    variant: fc.constantFrom("delegate", "siblings"),
    definesFields: fc.boolean(),
  })
  .map(({ base, heir, field, override, client, variant, definesFields }): Program => {
    const text = `class Base {
  ${base}
  setA(value: number) { this.a = value; }
  setB(value: number) { this.b = trace("b", value); }
  sum() { return this.a + this.b; }
  describe() { return \`sum \${this.sum()}\`; }
}
class /*@*/Heir extends Base {
  ${field}
  ${heir}
  ${override}
}
attempt(() => { const heir = new Heir(3); ${field ? 'trace("has", heir.own);' : ""} ${client} });`;
    return { text, definesFields, argv: ["replace-inheritance", "--variant", variant] };
  });

test("replace-inheritance keeps what a program prints and throws", { timeout: 60_000 + RUNS * 5000 }, async () => {
  await checkPrograms(programs, 0.6);
});
