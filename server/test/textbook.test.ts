import { join } from "node:path";
import { expect, test } from "vitest";
import { checkProject, runCli } from "./fixtures/cli";
import { compileProject } from "./fixtures/compile";
import { layOutProject, readFiles, ROOT } from "./fixtures/project";

const MOST_FIXES = 15;

function copyOf(sample: string) {
  const files = Object.fromEntries(readFiles(join(ROOT, "test-fixtures", sample)));
  return layOutProject(files, { packages: ["react", "react-dom"] });
}

function outputOf(directory: string) {
  const compiled = compileProject(directory);
  expect(compiled.errors).toEqual([]);
  return compiled.run("src/main.tsx");
}

test("each classic example gets a finding or a hint", async () => {
  const found = (await checkProject(copyOf("textbook"))).map(({ file, rule }) => `${file} ${rule}`);
  expect(found).toEqual(
    expect.arrayContaining([
      "src/shapes.ts broken-invariant",
      "src/birds.ts refused-member",
      "src/office.ts fat-interface",
      "src/lights.ts concrete-dependency",
      "src/staff.ts mixed-responsibilities",
      "src/payments.ts type-switch",
      "src/forecast.tsx hardwired-io",
    ]),
  );
});

test("the first fix of each finding, one after another, leaves it clean and printing the same", async () => {
  const directory = copyOf("textbook");
  const output = outputOf(directory);
  const applied = [];
  for (let [next] = await checkProject(directory); next; [next] = await checkProject(directory)) {
    const { rule, file, line, column, refactorings, message } = next;
    expect(applied.length, `still at ${message} after\n${applied.join("\n")}`).toBeLessThan(MOST_FIXES);
    const result = await runCli(directory, ["refactor", refactorings[0], `${file}:${line}:${column}`, "--write"]);
    expect(result.exitCode, `${rule} in ${file}: ${result.stderr}`).toBe(0);
    applied.push(result.stdout);
  }
  expect(applied.length).toBeGreaterThanOrEqual(7);
  expect(outputOf(directory)).toBe(output);
});

test("the well-designed twin prints the same, and has no visible finding", async () => {
  const twin = copyOf("textbook-twin");
  expect(outputOf(twin)).toBe(outputOf(copyOf("textbook")));
  expect((await checkProject(twin)).filter((it) => it.severity !== "hint")).toEqual([]);
});
