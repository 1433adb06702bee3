// Every hazard against every refactoring: the program prints the same before and after, or the edit is refused.
// A new refactoring joins by an entry in subjects.ts, and a new hazard by an entry in one of the three lists.
import { describe, expect, test } from "vitest";
import { REFACTORINGS } from "../../src/engine";
import { CURSOR, cursorIn } from "../fixtures/case-file";
import { runCli } from "../fixtures/cli";
import { layOutProject, readFiles } from "../fixtures/project";
import { shareLibraries } from "../fixtures/shared-libraries";
import type { Files, Hazard } from "./hazard";
import { MOVED_CODE } from "./moved-code";
import { OBJECT_SHAPE } from "./object-shape";
import { outputOf, projectOf } from "./program";
import { type Subject, SUBJECTS } from "./subjects";
import { UNSEEN_USES } from "./unseen-uses";

shareLibraries();

/** Small libraries keep each of the many runs short. */
const LIGHT = { lib: ["es2022"], types: [], module: "commonjs", moduleResolution: "bundler", allowJs: false };

/** Returns the refusal, if there is one. */
async function refactorAndRun(subject: Subject, hazard: Hazard): Promise<string | undefined> {
  const marked = projectOf(subject, hazard);
  const place = cursorIn("src/subject.ts", marked["src/subject.ts"]!)!;
  const before: Files = { ...marked, "src/subject.ts": marked["src/subject.ts"]!.replace(CURSOR, "") };
  const expected = await outputOf(before, hazard);
  expect(expected.join("\n"), "the program runs to its end before the edit").not.toMatch(/^threw /m);

  const folder = layOutProject(before, { compilerOptions: { ...LIGHT, ...hazard.compilerOptions } });
  const saved = readFiles(folder);
  const [id, ...flags] = subject.argv;
  const { exitCode, stdout, stderr } = await runCli(folder, [
    "refactor",
    id!,
    place,
    ...flags,
    "--write",
    "--no-cache",
  ]);
  if (exitCode !== 0) {
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^refused: \S/m)]);
    expect(readFiles(folder), "a refusal touches nothing").toEqual(saved);
    return stderr;
  }
  const written = Object.fromEntries([...readFiles(folder)].map(([name, bytes]) => [name, bytes.toString()]));
  expect(await outputOf({ ...before, ...written }, hazard), stdout).toEqual(expected);
  return undefined;
}

test("every refactoring has a subject", () => {
  expect(new Set(SUBJECTS.map(({ argv }) => argv[0]))).toEqual(new Set(REFACTORINGS.map(({ id }) => id)));
});

describe.for(SUBJECTS.map((subject) => [`${subject.argv[0]}, ${subject.name}`, subject] as const))(
  "%s",
  ([, subject]) => {
    test("applies where there is no hazard", async () => {
      expect(await refactorAndRun(subject, { name: "none" })).toBeUndefined();
    });

    for (const hazard of [...UNSEEN_USES, ...OBJECT_SHAPE, ...MOVED_CODE]) {
      test(`is safe with ${hazard.name}`, async () => void (await refactorAndRun(subject, hazard)));
    }
  },
);
