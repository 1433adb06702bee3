// The refactoring that docs/contributing.md shows must be whole, and as safe as that page says.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REFACTORINGS } from "../../src/engine";
import type { Refactoring } from "../../src/refactorings/refactoring";
import { ROOT } from "../fixtures/project";
import { HAZARDS, refactorAndRun } from "./run";

const SUBJECT = {
  name: "a number",
  argv: ["introduce-parameter"],
  source: `export function compute(n: number): number {
  return n * /*@*/3 + MOVED;
}

export class Subject {
  label = "first";
  MEMBERS

  work(n: number): number {
    return compute(n);
  }

  spare(): string {
    return "spare";
  }
}`,
};

test("the example of a new refactoring applies, and is safe with every hazard", async () => {
  const page = readFileSync(join(ROOT, "docs", "contributing.md"), "utf8");
  const [, code = ""] = /^```ts\n(\/\/ server\/src\/refactorings\/[^]*?)^```/m.exec(page) ?? [];
  const file = join(ROOT, "out", "contributing-example.ts");
  mkdirSync(join(ROOT, "out"), { recursive: true });
  writeFileSync(file, code.replaceAll('"../../', '"../server/src/'));
  (REFACTORINGS as Refactoring[]).push((await import(file)).introduceParameter);

  expect(await refactorAndRun(SUBJECT, { name: "none" })).toBeUndefined();
  for (const hazard of HAZARDS) await refactorAndRun(SUBJECT, hazard);
});
