// VS Code calls `run` inside its extension host. The results go into a file beside the workspace's folder.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import Mocha from "mocha";
import { pathOf } from "./editor";

export async function run(): Promise<void> {
  const mocha = new Mocha({ timeout: 150_000, grep: process.env.TEST_GREP });
  // The suites are in this bundle, so mocha has no file to load, and has to be told to define its globals.
  mocha.suite.emit("pre-require", globalThis, "host", mocha);
  await import("./findings.test");
  await import("./messages.test");
  await import("./refactorings.test");
  await import("./server.test");

  const results: { title: string; error?: string }[] = [];
  const failures = await new Promise<number>((resolve) =>
    mocha
      .run(resolve)
      .on("pass", (test) => results.push({ title: test.fullTitle() }))
      .on("fail", (test, error: Error) =>
        results.push({ title: test.fullTitle(), error: error.stack ?? String(error) }),
      ),
  );
  writeFileSync(join(pathOf(".."), "results.json"), JSON.stringify(results));
  if (failures > 0) throw new Error(`${failures} tests failed.`);
}
