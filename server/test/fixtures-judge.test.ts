// The fixture runner is what every rule and refactoring is trusted on, so it has to be seen failing.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Refusal } from "../src/analysis/refusal";
import type { PlanResult, PlanningTask } from "../src/engine/planner";
import { evaluate } from "./fixtures/evaluate";
import { temporaryDirectory, writeFiles } from "./fixtures/project";
import { runFixture } from "./fixtures/run-fixture";

// Two refactorings that do as they are told: `--name "a>b"` replaces a with b, and `_` stands for a space.
vi.mock("../src/refactorings/all", () => ({
  REFACTORINGS: ["replace", "retype"].map((id) => ({ id, variants: {}, isTypeOnly: id === "retype", offer() {} })),
}));
vi.mock("../src/engine/planner", () => ({
  planRefactoring({ place, choices }: PlanningTask): PlanResult {
    const { file } = place;
    const [from = "", to] = (choices.name ?? "").replaceAll("_", " ").split(">");
    if (to === undefined)
      return {
        refusal: new Refusal(
          from,
          from.includes("nowhere") ? undefined : place,
          from.includes("risky") ? "risk" : "unsafe",
        ),
      };
    const before = readFileSync(file, "utf8");
    const changes = [{ file, before, after: before.replace(from, to), edits: [] }];
    return { title: "Replace", plan: { changes, notes: [], madeUpName: undefined } };
  },
}));

const PROGRAM = `--- main.ts
// keep: the answer
const /*@*/answer: number = 42;
console.log(answer);
`;
const REFUSES = "refactor: replace --name `answer`_is_fixed._Leave_it";
const GOLDEN = `--- expected.diff
=== main.ts
@@
 // keep: the answer
-const answer: number = 42;
+let answer: number = 42;
 console.log(answer);
`;

function run(headers: string, sections = PROGRAM): Promise<void> {
  const directory = temporaryDirectory();
  writeFiles(directory, { "a.case": `about: A trial.\n${headers}\n${sections}` });
  return runFixture(join(directory, "a.case"));
}

test.for([
  ["refactor: replace --name const>let\nhas: main.ts let\nlacks: * const\nsaved-as: crlf", PROGRAM + GOLDEN],
  ["refactor: replace --name const>let", `${PROGRAM}--- after.ts\nexport {};\n${GOLDEN}`],
  [`${REFUSES}\noutcome: refuses is fixed`, PROGRAM],
  [`${REFUSES}\noutcome: safe`, PROGRAM],
  ["hints: unused-ignore\nmessage: no rule", "--- a.ts\n/* solid-ignore */ // hint: unused-ignore\n"],
])("it passes %s", ([headers = "", sections]) => run(headers, sections));

test.skipIf(process.env.UPDATE_FIXTURES).for([
  ["refactor: replace --name 42>43", /what main\.ts prints after/],
  ["refactor: replace --name number>string", /new compiler errors/],
  ["refactor: replace --name keep:>lost:", /a comment was lost/],
  ["refactor: replace --name number>any", /uses of/],
  ["refactor: retype --name const>let", /the JavaScript of main\.ts/],
  ["refactor: replace --name const>var", /expected\.diff/],
  ["refactor: replace --name const>let\nlacks: main.ts let", /not to match/],
  ["refactor: replace --name const>let\ngone: unused-ignore", /before the refactoring/],
  ["refactor: replace --name const>let\noutcome: refuses .", /touches nothing/],
  ["refactor: replace --name not_here", /refused: not here/],
  ["refactor: replace --name not_here\noutcome: refuses elsewhere", /to match \/elsewhere/],
  ["refactor: replace --name This_`answer`_is_fixed._Leave_it\noutcome: safe", /starts with its subject/],
  ["refactor: replace --name The_number_is_fixed._Leave_it\noutcome: safe", /names code or a file/],
  ["refactor: replace --name `answer`_is_fixed\noutcome: safe", /says what to do/],
  [`${REFUSES}_here\noutcome: safe`, /does not say `here`/],
  [`${REFUSES}_nowhere\noutcome: safe`, /the place of/],
  [`${REFUSES}_risky\noutcome: safe`, /says what will change/],
  ["rule: all", /unknown header/],
  ["rules: nothing", /unknown rules/],
] as const)("it fails %s", ([headers, reason]) => expect(run(headers, PROGRAM + GOLDEN)).rejects.toThrow(reason));

test.for([
  ["rules: all", "--- a.ts\nlet a; // expect: unused-ignore\n", /visible findings/],
  ["hints: all", "--- a.ts\n// solid-ignore\n", /hints/],
  ["refactor: replace --name const>let", `${PROGRAM}--- after.ts\nprocess.exit(1);\n${GOLDEN}`, /exit code of after/],
  [
    "refactor: replace --name const>/*_solid-ignore_*/const",
    `${PROGRAM}--- solid-assist.json\n{"rules": {"unused-ignore": "info"}}\n`,
    /a new visible unused-ignore/,
  ],
] as const)("it fails %s over %j", ([headers, sections, reason]) =>
  expect(run(headers, sections)).rejects.toThrow(reason),
);

test("evaluate tells what a program logs, later too, and what it throws", async () => {
  const files = {
    "lib/index.ts": "export const twice = (n: number): number => n * 2;",
    "main.ts": `import { twice } from "./lib";
      void Promise.resolve().then(() => console.log("later"));
      console.log("twice", { n: twice(2) });
      throw new RangeError("no");`,
  };
  expect(await evaluate(files)).toEqual(["twice { n: 4 }", "threw RangeError: no", "later"]);
});
