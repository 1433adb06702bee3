import { expect, onTestFinished, test, vi } from "vitest";
import { toFilePath } from "../../src/engine";
import { Documents } from "../../src/lsp/documents";
import { Engines } from "../../src/lsp/engines";
import { Planning } from "../../src/lsp/planning";
import type { Session } from "../../src/lsp/session";
import { sampleApp } from "./client";

test("the compiler's programs are released once no refactoring has been planned for a while", async () => {
  const folder = toFilePath(sampleApp());
  const engines = new Engines({ folders: [folder], isTrusted: false, useCache: false });
  const engine = engines.main;
  const indexing = { resume() {}, async ready() {} };
  const session = { engines, indexing, documents: new Documents(engines), abilities: {} };
  const planning = new Planning(session as Session);
  const file = `${folder}/src/http-mailer.ts`;
  const start = engine.workspace.textOf(file)?.indexOf("HttpMailer") ?? 0;
  const ticket = planning.ticketFor({ refactoring: "extract-interface", place: { file, start, end: start } });
  const release = vi.spyOn(engine.workspace, "releasePrograms");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());

  for (let round = 0; round < 2; round++) {
    expect(await planning.plan({ ticket })).toHaveProperty("edit");
    vi.advanceTimersByTime(30_000);
  }
  expect(release).not.toHaveBeenCalled();
  vi.advanceTimersByTime(30_000);
  expect(release).toHaveBeenCalledOnce();
});
