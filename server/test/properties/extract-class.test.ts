import fc from "fast-check";
import { test } from "vitest";
import { checkPrograms, type Program, RUNS } from "./class-programs";

const VISIBILITIES = ["", "private ", "protected ", "#"];
const SET_UPS = ["constant", "traced", "derived", "assigned", "parameter"] as const;
const FORMS = ["method", "arrow", "getter"] as const;

/** What a routine does with a field and with the call of an earlier routine. */
const BODIES: readonly ((field: string, call: string) => string)[] = [
  (field) => `return this.${field};`,
  (field) => `return trace("bumped", ++this.${field});`,
  (field, call) => `const before = this.${field}; return before + ${call} * this.${field};`,
  (field, call) => `return [1, 2].map((it) => it + this.${field} + ${call})[1];`,
  (field) => (field.startsWith("#") ? `return -this.${field};` : `const { ${field} } = this; return ${field} * 3;`),
  (field) => `if (this.${field} > 3) throw new Error("too much"); return 0;`,
];

const member = { visibility: fc.constantFrom(...VISIBILITIES), moves: fc.boolean() };
const field = fc.record({ ...member, setUp: fc.constantFrom(...SET_UPS) });
const routine = fc.record({
  ...member,
  form: fc.constantFrom(...FORMS),
  body: fc.nat(BODIES.length - 1),
  field: fc.nat(2),
  isOverridden: fc.boolean(),
});

const programs = fc
  .record({
    fields: fc.array(field, { minLength: 3, maxLength: 3 }),
    routines: fc.array(routine, { minLength: 3, maxLength: 3 }),
    runsEarly: fc.boolean(),
    definesFields: fc.boolean(),
    name: fc.constantFrom("Piece", "PieceRepository"),
  })
  .map(({ fields, routines, runsEarly, definesFields, name }): Program => {
    const declared = (visibility: string, plain: string) => (visibility === "#" ? `#${plain}` : visibility + plain);
    const fieldNames = fields.map((it, index) =>
      it.visibility === "#" && it.setUp !== "parameter" ? `#f${index}` : `f${index}`,
    );
    const routineNames = routines.map((it, index) => `${it.visibility === "#" ? "#" : ""}r${index}`);
    const callOf = (index: number) =>
      index < 0 ? "1" : `this.${routineNames[index]}${routines[index]?.form === "getter" ? "" : "()"}`;
    const lines = { fields: [] as string[], parameters: ["seed: number"], statements: [] as string[] };
    fields.forEach(({ visibility, setUp }, index) => {
      const head = `${declared(visibility, `f${index}`)}: number`;
      const earlier = fields.findIndex((it, at) => at < index && it.setUp !== "assigned" && it.setUp !== "parameter");
      if (setUp === "parameter")
        lines.parameters.push(`${visibility.endsWith(" ") ? visibility : "public "}f${index} = trace("default", seed)`);
      else if (setUp === "assigned") {
        lines.fields.push(`${head};`);
        lines.statements.push(`this.${fieldNames[index]} = trace("set ${index}", seed + 1);`);
      } else if (setUp === "traced") lines.fields.push(`${head} = trace("field", ${index});`);
      else
        lines.fields.push(
          `${head} = ${setUp === "derived" && earlier >= 0 ? `this.${fieldNames[earlier]} + 1` : index};`,
        );
    });
    const members = routines.map(({ visibility, form, body, field: used }, index) => {
      const code = `{ ${BODIES[body]?.(fieldNames[used] ?? "", callOf(index - 1))} }`;
      if (form === "getter") return `${visibility.replace("#", "")}get ${routineNames[index]}(): number ${code}`;
      return `${declared(visibility, `r${index}`)}${form === "arrow" ? " = (): number =>" : "(): number"} ${code}`;
    });
    const overrides = routines.flatMap(({ visibility, form, isOverridden }, index) =>
      isOverridden && form === "method" && /^(protected )?$/.test(visibility)
        ? [`override r${index}() { return super.r${index}() + 100; }`]
        : [],
    );
    const moved = [
      ...fieldNames.filter((_, at) => fields[at]?.moves),
      ...routineNames.filter((_, at) => routines[at]?.moves),
    ];
    const text = `class /*@*/Whole {
  ${lines.fields.join("\n  ")}
  constructor(${lines.parameters.join(", ")}) {
    ${[...lines.statements, runsEarly ? `trace("early", ${callOf(0)});` : ""].join("\n    ")}
  }
  ${members.join("\n  ")}
  report() { return [${[...routines.keys()].map(callOf).join(", ")}, ${fieldNames.map((it) => `this.${it}`).join(", ")}].join(); }
}
class Heir extends Whole { ${overrides.join(" ")} }
for (const seed of [1, 3]) {
  attempt(() => { const whole = new Whole(seed); return whole.report() + whole.report(); });
  attempt(() => new Heir(seed).report());
}`;
    return { text, definesFields, argv: ["extract-class", "--name", name, "--members", moved.join() || "report"] };
  });

test("extract-class keeps what a program prints and throws", { timeout: 60_000 + RUNS * 5000 }, async () => {
  await checkPrograms(programs, 0.6);
});
