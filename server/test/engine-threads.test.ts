import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test, vi } from "vitest";
import { Engine, toFilePath } from "../src/engine";
import { startThread } from "../src/engine/threads/extractor-pool";
import { builtCommand } from "./fixtures/built-command";
import { layOutProject, temporaryDirectory } from "./fixtures/project";
import { MAILING, policyNamed } from "./fixtures/samples";

vi.mock("node:timers/promises", { spy: true });

const FILES = {
  ...MAILING,
  ...Object.fromEntries([1, 2, 3, 4].map((n) => [`src/p${n}.ts`, policyNamed(`Policy${n}`)])),
  "src/x-binary.ts": "const a = \0\0;",
  "src/x-brackets.ts": `f(${"[".repeat(50_000)}${"]".repeat(50_000)});`,
  "src/x-chain.ts": `export const sum = ${"1 + ".repeat(2000)}1;`,
};

function openAt(root: string): Engine {
  return Engine.open({ folders: [root], isTrusted: false, useCache: false });
}

function resultsOf(engine: Engine): unknown {
  const findings = engine.workspace.files().map((file) => engine.findings(file));
  return { findings, status: engine.status() };
}

/** Lets the main thread index one file, and then holds it back until the thread has emitted the event. */
async function indexBeside(thread: Worker, event: string, engine: Engine, meanwhile?: () => void): Promise<void> {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  const happened = new Promise((resolve) => thread.once(event, resolve));
  vi.mocked(nextTurn).mockImplementationOnce(async () => {
    meanwhile?.();
    await happened;
  });
  await engine.index({ threads: () => [thread] });
  clock.mockRestore();
}

function extractor(): Worker {
  vi.stubEnv("SOLID_ASSIST_CACHE_DIR", temporaryDirectory());
  onTestFinished(() => void vi.unstubAllEnvs());
  return startThread(builtCommand());
}

test("facts from a thread give the same findings, and the same files are skipped", async () => {
  const root = toFilePath(layOutProject(FILES));
  const [engine, thread] = [openAt(root), extractor()];
  const parse = vi.spyOn(engine.workspace, "syntaxOf");
  await indexBeside(thread, "message", engine);
  expect(parse.mock.calls.map(([file]) => file)).toContain(`${root}/src/x-chain.ts`);
  expect(engine.status().skipped).toHaveLength(3);
  expect(resultsOf(engine)).toEqual(resultsOf(openAt(root)));
  thread.ref();
  expect(await once(thread, "exit")).toEqual([0]);
});

test("the main thread parses no file that a thread has done, unless it was edited meanwhile", async () => {
  const root = toFilePath(layOutProject(MAILING));
  const engine = openAt(root);
  const edited = `${root}/src/reminders.ts`;
  const parse = vi.spyOn(engine.workspace, "syntaxOf");
  await indexBeside(extractor(), "message", engine, () => engine.workspace.setBuffer(edited, "export {};"));
  expect(parse.mock.calls.map(([file]) => file)).toEqual([engine.workspace.files()[0], edited]);
  expect(engine.model().declarationsIn(edited)).toEqual([]);
});

test.each([
  ["throws", "() => { throw new Error('broken'); }"],
  ["exits", "() => process.exit(1)"],
])("a thread that %s on its first request loses nothing", async (_, listener) => {
  const root = toFilePath(layOutProject(FILES));
  const engine = openAt(root);
  const thread = new Worker(`require("node:worker_threads").parentPort.on("message", ${listener})`, { eval: true });
  await indexBeside(thread, "exit", engine);
  expect(resultsOf(engine)).toEqual(resultsOf(openAt(root)));
});
