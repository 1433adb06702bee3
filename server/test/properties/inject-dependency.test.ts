import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 30);

const SET_UPS = ["", "console.log('open', tag);", "if (tag === 'bad') throw new Error('refused');", "world.opened++;"];
const ARGUMENTS = ["'fixed'", "REGION", "name", "`${name}!`", "trace('argument')", "`${world.opened}`"];
const STEPS = ["", "trace('step');", "if (name === '') throw new Error('no name');", "world.opened += 10;"];

/** The members of a class that builds the collaborator with `built`, after the statement `step`. */
const CLASS_FORMS: readonly ((built: string, step: string, call: string) => string)[] = [
  (built, step, call) => `private db = ${built}; constructor(name: string) { ${call} ${step} }`,
  (built, step, call) =>
    `first = trace('first'); private db = ${built}; early = this.db.use(); last = trace('last'); constructor(name: string, size = 1) { ${call} ${step} }`,
  (built, step, call) =>
    `private db: Db; constructor(name: string, ...rest: number[]) { ${call} ${step} this.db = ${built}; trace('after'); }`,
  (built, step, call) =>
    `private db?: Db; constructor(name: string) { ${call} ${step} if (name !== 'b') this.db = ${built}; }`,
  (built, step, call) =>
    `private held?: Db; constructor(private name: string) { ${call} } get db() { const name = this.name; ${step} return (this.held ??= ${built}); }`,
  (built, step, call) =>
    `constructor(private name: string) { ${call} } early = this.make(); make() { const name = 'a'; ${step} const db = ${built}; return db.use(); } get db() { return { use: () => this.make() }; }`,
  (built, step, call) =>
    `private db = ${built}; other = ${built.replace("/*@*/", "")}; constructor(name: string) { ${call} ${step} this.other.use(); }`,
];

const FUNCTION_FORMS: readonly ((built: string, step: string) => string)[] = [
  (built, step) => `${step} const db = ${built}; return db.use() + db.use();`,
  (built, step) => `if (name === 'b') return 'none'; ${step} return ${built}.use();`,
  (built, step) => `let all = ''; for (const it of [1, 2]) { ${step} all += it + ${built}.use(); } return all;`,
  (built, step) => `try { ${step} const db = ${built}; return db.use(); } catch { return 'caught'; }`,
  (built, step) => `${step} const db = ${built}; return name.length > 1 ? work(name.slice(1)) + db.use() : db.use();`,
];

const programs = fc.record({
  setUp: fc.constantFrom(...SET_UPS),
  hasState: fc.boolean(),
  argument: fc.constantFrom(...ARGUMENTS),
  step: fc.constantFrom(...STEPS),
  form: fc.nat(CLASS_FORMS.length + FUNCTION_FORMS.length - 1),
  hasBase: fc.boolean(),
  definesFields: fc.boolean(),
  variant: fc.constantFrom(undefined, undefined, "required", "default", "factory"),
});

type Program = typeof programs extends fc.Arbitrary<infer T> ? T : never;

function filesOf({ setUp, hasState, argument, step, form, hasBase }: Program): Record<string, string> {
  const classForm = CLASS_FORMS[form];
  const inField = classForm?.("NEW", "", "").includes("private db = NEW");
  const built = `/*@*/new Db(${inField ? argument.replace("name", "REGION") : argument})`;
  const owner = classForm
    ? `class Base { constructor() { trace('base'); } }
       export class Owner ${hasBase ? "extends Base" : ""} {
         ${classForm(built, step, hasBase ? "super();" : "")}
         run() { return this.db?.use(); }
       }`
    : `export function work(name: string, times = 1): string { ${FUNCTION_FORMS[form - CLASS_FORMS.length]?.(built, step)} }`;
  const calls = classForm
    ? `class Heir extends Owner {}
       class Own extends Owner { mine = trace('mine'); constructor() { super(trace('super')); } }
       attempt(() => { const it = new Owner('a'); return [it.run(), it.run(), new Owner('b').run()]; });
       attempt(() => new Heir('bad').run());
       attempt(() => new Own().run());
       attempt(() => new Owner('').run());`
    : `attempt(() => [work('a'), work('b'), work('abc')]);
       attempt(() => work('bad', trace('later').length));
       attempt(() => work(''));`;
  return {
    "world.ts": `export const world = { opened: 0 };
      export function trace(text: string) { console.log(text, world.opened); return text; }`,
    "db.ts": `import { world } from './world';
      export class Db {
        ${hasState ? "private uses = 0;" : ""}
        constructor(private readonly tag: string) { ${setUp} }
        use() { return this.tag + ${hasState ? "++this.uses" : "world.opened"}; }
      }`,
    "owner.ts": `import { Db } from './db';\nimport { trace, world } from './world';\nconst REGION = 'north';\n${owner}`,
    "main.ts": `import { ${classForm ? "Owner" : "work"} } from './owner';\nimport { trace } from './world';
      function attempt(run: () => unknown) { try { console.log(run()); } catch (error) { console.log(String(error)); } }
      ${calls}`,
  };
}

test("inject-dependency keeps what programs print and throw", { timeout: 30_000 + RUNS * 5000 }, async () => {
  const refused: string[] = [];
  await fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const flags = program.variant ? ["--variant", program.variant] : [];
      const options = { useDefineForClassFields: program.definesFields };
      const { refusal } = await refactorAndCompare(filesOf(program), ["inject-dependency", ...flags], options);
      if (refusal !== undefined) refused.push(refusal);
      // Only a variant that the user insists on may be unsafe.
      if (program.variant === undefined || program.variant === "factory") expect(refusal).toBeUndefined();
      expect(refusal ?? "").not.toMatch(/TS\d+|compile/);
    }),
    { numRuns: RUNS, seed: 7, endOnFailure: true },
  );
  expect(refused.length).toBeLessThan(RUNS * 0.3);
});
