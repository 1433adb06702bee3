// Small programs around one conditional, whose arms log, assign, leave, throw and wait.
import fc from "fast-check";

export const CURSOR = "/*@*/";

interface Subject {
  readonly declarations: string;
  readonly type: string;
  /** What a switch takes, and its labels. */
  readonly operand: string;
  readonly labels: readonly string[];
  readonly test: (label: string) => string;
  /** What each arm can read of the narrowed subject. */
  readonly reads: readonly string[];
  readonly values: string;
}

const byCode = (type: string, labels: string[], values: string, declarations = ""): Subject => ({
  declarations,
  type,
  operand: "it",
  labels,
  test: (label) => `it === ${label}`,
  reads: labels.map(() => "String(it).length"),
  values,
});

const CLASSES = `class Base { size = 1; }
class Ant extends Base { legs = 6; }
class Bee extends Base { wings = 4; }
class Cod { fins = 7; }
class Queen extends Bee { crown = 9; }
class Drone extends Bee { hum = 2; }
class Moth extends Base { dust = 3; }`;

const byClass = (type: string, last: string, values: string): Subject => ({
  declarations: CLASSES,
  type,
  operand: "true",
  labels: ["Queen", "Ant", "Bee", last].map((name) => `it instanceof ${name}`),
  test: (label) => label,
  reads: ["it.crown", "it.legs", "it.wings", last === "Cod" ? "it.fins" : "it.dust"],
  values: `new Ant(), new Bee(), new Queen(), new Drone(), ${values}`,
});

const WORDS = ['"a"', '"b"', '"c"', '"d"'];
const SUBJECTS: readonly Subject[] = [
  byCode("string", WORDS, '"a", "b", "c", "d", "e", "constructor"'),
  byCode(
    "Kind | undefined",
    WORDS,
    '"a", "b", "c", "d", "e", undefined, "toString" as Kind',
    'type Kind = "a" | "b" | "c" | "d" | "e";',
  ),
  byCode("Kind", ["Kind.A", "Kind.B", "Kind.C", "Kind.D"], "0, 1, 2, 3, 4", "enum Kind { A, B, C, D, E }"),
  {
    ...byCode(
      "Shape",
      WORDS,
      '{ kind: "a", x: 2 }, { kind: "b", y: 3 }, { kind: "c", z: 4 }, { kind: "d", x: 5 }, { kind: "e" }',
    ),
    declarations:
      'type Shape = { kind: "a"; x: number } | { kind: "b"; y: number } | { kind: "c"; z: number } | { kind: "d"; x: number } | { kind: "e" };',
    operand: "it.kind",
    test: (label) => `it.kind === ${label}`,
    reads: ["it.x", "it.y", "it.z", "it.x"],
  },
  byClass("Base", "Moth", "new Moth(), new Base()"),
  byClass("Base | null", "Moth", "null, new Moth(), new Base()"),
  byClass("Ant | Bee | Cod", "Cod", "new Cod()"),
  byClass("object", "Cod", "new Cod(), {}, new Moth()"),
];

/** `$` is a number that the arm can read. */
const STEPS = [
  "console.log('step', $, n);",
  "a = $ + n;",
  "a += $;",
  "b = a * 2;",
  "if (n > 1) b = $;",
  "this.count += $;",
  "console.log(this.bump(), this.count);",
  "console.log(this.name);",
  "[1, 2].forEach((step) => { a += step; });",
  "a += await pause($);",
  "await pause(n);",
  "if (n === 1) throw new Error('odd ' + $);",
  "if (n === 2) return $;",
  "if (n === 0) continue;",
  "if (n === 1) break;",
  "if (a > 9) break outer;",
  "peek();",
];
const ENDINGS = ["", "", "", "", "return a + $;", "return $;", "continue;", "throw new Error('no');"];

const arm = (steps: readonly string[], endings: readonly string[]): fc.Arbitrary<{ text: string; falls: boolean }> =>
  fc
    .tuple(fc.array(fc.constantFrom(...steps), { maxLength: 3 }), fc.constantFrom(...endings), fc.nat(7))
    .map(([body, ending, roll]) => ({ text: [...body, ending].filter(Boolean).join("\n"), falls: roll === 7 }));

/** Each program draws on a few kinds of step, so that the plain protocols are as common as the general one. */
export const conditionalPrograms: fc.Arbitrary<string> = fc
  .tuple(fc.subarray(STEPS, { minLength: 1, maxLength: 5 }), fc.subarray(ENDINGS, { minLength: 1, maxLength: 3 }))
  .chain(([steps, endings]) =>
    fc.record({
      subject: fc.constantFrom(...SUBJECTS),
      form: fc.constantFrom("switch", "chain", "run", "guarded"),
      arms: fc.array(arm(steps, endings), { minLength: 2, maxLength: 4 }),
      fallback: fc.option(arm(steps, endings), { freq: 2 }),
      after: fc.constantFrom("", "console.log('after', a, b);", "return b;"),
      isInTry: fc.nat(4).map((roll) => roll === 4),
    }),
  )
  .map(({ subject, form, arms, fallback, after, isInTry }) => {
    const { labels, reads, test } = subject;
    const isFallenInto = (index: number): boolean => form === "switch" && arms[index - 1]?.falls === true;
    const bodies = arms.map(({ text }, index) =>
      text.replaceAll("$", isFallenInto(index) ? "8" : (reads[index] ?? "")),
    );
    const otherwise = fallback?.text.replaceAll("$", "5");
    const guard = (index: number): string => (form === "guarded" && index === 1 ? " && n !== 1" : "");
    const ifs = bodies.map((body, index) => `if (${test(labels[index] ?? "")}${guard(index)}) {\n${body}\n}`);
    const clauses = bodies.map(
      (body, index) => `case ${labels[index]}:\n${body}${arms[index]?.falls ? "" : "\nbreak;"}`,
    );
    const conditional =
      form === "switch"
        ? `switch (${subject.operand}) {\n${clauses.join("\n")}\n${otherwise === undefined ? "" : `default:\n${otherwise}\n`}}`
        : ifs.join(form === "run" ? "\n" : " else ") + (otherwise === undefined ? "" : ` else {\n${otherwise}\n}`);
    const block = `${CURSOR}${conditional}\n${after}`;
    const isAsync = conditional.includes("await");
    return `export {};
${subject.declarations}
const pause = async (value: number): Promise<number> => { console.log("pause", value); return value; };
class Host {
  readonly name = "host";
  private count = 0;
  private bump(): number { return ++this.count; }
  ${isAsync ? "async " : ""}work(it: ${subject.type}, start: number): ${isAsync ? "Promise<number>" : "number"} {
    let a = 1;
    let b = 2;
    ${conditional.includes("peek") ? 'const peek = (): void => console.log("peek", b);' : ""}
    outer: for (const round of [0, 1]) {
      for (const n of [start, round]) {
${isInTry ? `try {\n${block}\n} catch { console.log("caught", a); }` : block}
      }
    }
    console.log("end", a, b, this.count);
    return -1;
  }
}
const values: (${subject.type})[] = [${subject.values}];
void (async () => {
  for (const value of values) {
    for (const start of [0, 1, 2]) {
      try { console.log(await new Host().work(value, start)); } catch (error) { console.log(String(error)); }
    }
  }
})();
`;
  });
