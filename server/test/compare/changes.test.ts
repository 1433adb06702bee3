import { join } from "node:path";
import { expect, test } from "vitest";
import { compilesWith } from "../../bench/releases/judge";
import type { Report } from "../../src/cli/report";
import { lazy } from "../../src/workspace/memo";
import { runCli } from "../fixtures/cli";
import { temporaryDirectory, writeFiles } from "../fixtures/project";
import { CHANGES } from "./changes";

// All changes are subpaths of one package, so that they share the cost of loading the compiler's libraries.
const compareAll = lazy(async () => {
  const directory = temporaryDirectory();
  for (const [version, choice] of Object.entries({ old: "$1", new: "$2" })) {
    const modules = Object.entries(CHANGES).map(([name, [code]]) => [
      `src/${name}.ts`,
      code.replace(/«(.*?)¦(.*?)»/g, choice),
    ]);
    writeFiles(join(directory, version), {
      "package.json": JSON.stringify({ name: "shop", exports: { "./*": "./src/*.ts" } }),
      "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["es2022"], types: [] } }),
      ...(Object.fromEntries(modules) as Record<string, string>),
    });
  }
  const { exitCode, stdout, stderr } = await runCli(directory, ["compare", "old", "new", "--format", "json"]);
  expect(exitCode, stderr).toBe(1);
  const { findings } = JSON.parse(stdout) as Report;
  const witnesses = findings.flatMap(({ witness }) => witness ?? []);
  const [before, after] = ["old", "new"].map((version) =>
    compilesWith(join(directory, version), "shop", witnesses, { lib: ["lib.es2022.d.ts"], types: [] }),
  );
  return { findings, holding: witnesses.filter((_, index) => before?.[index] === true && after?.[index] === false) };
});

test.each(Object.entries(CHANGES))("%s", async (name, [, ...expected]) => {
  const { findings, holding } = await compareAll();
  const found = findings.filter(({ file }) => file === `new/src/${name}.ts`);
  const patterns = expected.map((text) => new RegExp(`^${text.replace(/[()[\].|]/g, "\\$&").replace(": ", ": .*")}`));
  const sentences = found.map(({ subject, message }) => `${subject}: ${message}`);
  expect(sentences).toEqual(expect.arrayContaining(patterns.map((pattern): unknown => expect.stringMatching(pattern))));
  expect(sentences).toHaveLength(expected.length);
  for (const { witness, message } of found.filter((it) => !it.message.includes("now throws"))) {
    expect(holding.includes(witness ?? ""), `${message}\n${witness}`).toBe(true);
  }
});

test("each finding is in the module that changed", async () => {
  const { findings } = await compareAll();
  expect(findings.filter(({ file }) => !file.startsWith("new/src/"))).toEqual([]);
});
