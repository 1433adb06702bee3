import fc from "fast-check";
import { test } from "vitest";
import { checkPrograms, type Program, RUNS } from "./class-programs";

const BASE_BODIES = [
  "return this.name;",
  "return trace(this.name, ++this.count);",
  "return this.secret() + this.#mark;",
];
const HEIR_BODIES = ["", "override go(): unknown { return [super.go()]; }", 'override go() { return "own"; }'];

/** Ways by which `value` reaches a call of the member. */
const ROUTES: readonly ((value: string) => string)[] = [
  (value) => `attempt(() => ${value}.go());`,
  (value) => `function run(it: Base) { return it.go(); } attempt(() => run(${value}));`,
  (value) => `const all: Base[] = []; all.push(${value}); attempt(() => all.map((it) => it.twice()));`,
  (value) => `const make = (): Base => ${value}; const made = make(); attempt(() => made.go());`,
  (value) => `class Holder { constructor(readonly held: Base) {} } attempt(() => new Holder(${value}).held.go());`,
  (value) => `const byName = new Map<string, Base>(); byName.set("a", ${value}); attempt(() => byName.get("a")?.go());`,
  (value) => `function pass<T extends Base>(it: T) { return it.go(); } attempt(() => pass(${value}));`,
  (value) => `const take = ({ it }: { it: Base }) => it.go(); attempt(() => take({ it: ${value} }));`,
];

const programs = fc
  .record({
    base: fc.constantFrom(...BASE_BODIES),
    heir: fc.constantFrom(...HEIR_BODIES),
    refuserParent: fc.constantFrom("Base", "Middle"),
    heirParent: fc.constantFrom("Base", "Middle"),
    route: fc.nat(ROUTES.length - 1),
    value: fc.constantFrom("Base", "Middle", "Heir", "Heir", "Refuser"),
    definesFields: fc.boolean(),
  })
  .map(({ base, heir, refuserParent, heirParent, route, value, definesFields }): Program => {
    const text = `class Base {
  private count = 0;
  #mark = "!";
  constructor(private readonly name: string) { trace("built", name); }
  private secret() { return this.name + this.#mark; }
  rest() { return this.secret(); }
  go(): unknown { ${base} }
  twice() { return [this.go(), this.go()].join(); }
}
class Middle extends Base { level = trace("level", 1); }
class Heir extends ${heirParent} { ${heir} }
class Refuser extends ${refuserParent} {
  override /*@*/go(): unknown { throw new Error("cannot"); }
}
${ROUTES[route]?.(`new ${value}("v")`)}
const resting: Base[] = [new Refuser("r"), new Heir("h")];
attempt(() => resting.map((it) => it.rest()));`;
    return { text, definesFields, argv: ["push-down-member"] };
  });

test("push-down-member keeps what a program prints and throws", { timeout: 60_000 + RUNS * 5000 }, async () => {
  await checkPrograms(programs, 0.5);
});
