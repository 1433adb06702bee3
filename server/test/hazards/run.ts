import { expect } from "vitest";
import { CURSOR, cursorIn } from "../fixtures/case-file";
import { runCli } from "../fixtures/cli";
import { layOutProject, readFiles } from "../fixtures/project";
import { shareLibraries } from "../fixtures/shared-libraries";
import type { Files, Hazard } from "./hazard";
import { MOVED_CODE } from "./moved-code";
import { OBJECT_SHAPE } from "./object-shape";
import { outputOf, projectOf } from "./program";
import type { Subject } from "./subjects";
import { UNSEEN_USES } from "./unseen-uses";

export const HAZARDS = [...UNSEEN_USES, ...OBJECT_SHAPE, ...MOVED_CODE];

shareLibraries();

/** Small libraries keep each of the many runs short. */
const LIGHT = { lib: ["es2022"], types: [], module: "commonjs", moduleResolution: "bundler", allowJs: false };

/** Returns the refusal, if there is one. */
export async function refactorAndRun(subject: Subject, hazard: Hazard): Promise<string | undefined> {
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
