import { fork } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { toFilePath } from "../../src/engine";
import { Engines } from "../../src/lsp/engines";
import { PlanQueue } from "../../src/lsp/plan-queue";
import { builtCommand } from "../fixtures/built-command";
import { ROOT, writeFiles } from "../fixtures/project";
import { eventually, sampleApp } from "./client";

vi.mock("node:child_process", { spy: true });

const NEVER = new AbortController().signal;

function setUp() {
  builtCommand();
  vi.mocked(fork).mockClear();
  const folder = toFilePath(sampleApp());
  const engines = new Engines({ folders: [folder], isTrusted: false, useCache: false });
  const file = `${folder}/src/http-mailer.ts`;
  const text = engines.main.workspace.textOf(file) ?? "";
  const start = text.indexOf("HttpMailer");
  const request = { refactoring: "extract-interface", place: { file, start, end: start } };
  const workers = () => vi.mocked(fork).mock.results.map(({ value }) => value);
  onTestFinished(() => workers().forEach((worker) => worker.kill()));
  return {
    folder,
    workspace: engines.main.workspace,
    file,
    text,
    request,
    workers,
    queue: new PlanQueue(engines, ROOT),
  };
}

test("one worker follows buffers and the disk from plan to plan, and ends once it has been idle for a while", async () => {
  const { folder, workspace, file, text, request, workers, queue } = setUp();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const plannedFrom = async () => {
    const outcome = await queue.plan(request, NEVER);
    vi.advanceTimersByTime(30_000);
    return "plan" in outcome && outcome.plan.changes.find((it) => it.file === file)?.before;
  };
  workspace.setBuffer(file, `${text}// Unsaved.\n`);
  expect(await plannedFrom()).toBe(`${text}// Unsaved.\n`);
  workspace.closeBuffer(file);
  writeFiles(folder, { "src/http-mailer.ts": `${text}// Saved.\n` });
  expect(await plannedFrom()).toBe(`${text}// Saved.\n`);

  expect(workers()).toHaveLength(1);
  const exited = once(workers()[0], "exit");
  vi.advanceTimersByTime(30_000);
  expect(await exited).toEqual([0, null]);
});

test("cancelling ends the worker, a worker that dies is a refusal, and the next plan gets a new one", async () => {
  const { request, workers, queue } = setUp();
  const abort = new AbortController();
  const cancelled = queue.plan(request, abort.signal);
  const crashed = queue.plan(request, NEVER);
  await eventually(() => expect(workers()).toHaveLength(1));
  abort.abort(new Error("Cancelled"));
  await expect(cancelled).rejects.toThrow("Cancelled");
  await eventually(() => expect(workers()[0].signalCode).toBe("SIGTERM"));

  await eventually(() => expect(workers()).toHaveLength(2));
  workers()[1].kill("SIGKILL");
  expect(await crashed).toMatchObject({ refusal: { message: expect.stringMatching(/ended early/) } });
  expect(await queue.plan(request, NEVER)).toHaveProperty("plan");
});
