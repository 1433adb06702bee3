// Every hazard against every refactoring: the program prints the same before and after, or the edit is refused.
// A new refactoring joins by an entry in subjects.ts, and a new hazard by an entry in one of the three lists.
import { describe, expect, test } from "vitest";
import { REFACTORINGS } from "../../src/engine";
import { HAZARDS, refactorAndRun } from "./run";
import { SUBJECTS } from "./subjects";

test("every refactoring has a subject", () => {
  expect(new Set(SUBJECTS.map(({ argv }) => argv[0]))).toEqual(new Set(REFACTORINGS.map(({ id }) => id)));
});

describe.for(SUBJECTS.map((subject) => [`${subject.argv[0]}, ${subject.name}`, subject] as const))(
  "%s",
  ([, subject]) => {
    test("applies where there is no hazard", async () => {
      expect(await refactorAndRun(subject, { name: "none" })).toBeUndefined();
    });

    for (const hazard of HAZARDS) {
      test(`is safe with ${hazard.name}`, async () => void (await refactorAndRun(subject, hazard)));
    }
  },
);
