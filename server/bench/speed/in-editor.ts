import { setTimeout as sleep } from "node:timers/promises";
import type { Subject } from "../open";
import { type EditorServer, memoryOf } from "./editor-server";
import { percentile, type Row, scratchFolder, timed } from "./measure";
import { startOurServer } from "./our-server";
import { startTsserver } from "./tsserver";
import { type OpenFile, workloadOf } from "./workload";

const TYPED = " const sum = 1 + 2;";
const MANY_EDITS = 2000;
const SETTLE_MS = 4000;
/** A few stray pauses decide the p95 of one session, in either server, so each figure is a median over sessions. */
const ROUNDS = 3;
/** In a small project, starting the server is most of the wait for the first diagnostics. */
const LARGE_PROJECT = "effect";

interface Session {
  readonly firstDiagnostics: number;
  readonly allDiagnostics: number;
  readonly actions: number[];
  /** For each file. */
  readonly keystrokes: number[][];
  readonly memory: number;
}

/** Puts both servers through the same session, in turns. `tsc` is how long a full compile took. */
export async function measureInEditor(subject: Subject, tsc: number): Promise<Row[]> {
  const files = workloadOf(subject);
  const [theirs, cold, cached]: [Session[], Session[], Session[]] = [[], [], []];
  const later: number[] = [];
  const goOn = async (server: EditorServer): Promise<void> =>
    void later.push(...(await memoryOverManyEdits(server, files)));
  let cache = "";
  for (let round = 0; round < ROUNDS; round++) {
    cache = scratchFolder();
    const ours = (): Promise<EditorServer> => startOurServer(subject.folder, cache);
    theirs.push(await runSession(() => Promise.resolve(startTsserver()), files));
    cold.push(await runSession(ours, files, round === 0 ? goOn : undefined));
    cached.push(await runSession(ours, files.slice(0, 1)));
  }
  const [halfway = NaN, atEnd = NaN] = later;
  const row = (work: string, pick: (session: Session) => number, target: number, own = cold): Row => ({
    work,
    peer: "tsserver",
    ours: percentile(own.map(pick), 0.5),
    theirs: percentile(theirs.map(pick), 0.5),
    unit: "ms",
    target,
  });
  const settled: Row = { ...row("Memory when settled", (it) => it.memory, 1.2), unit: "MB" };
  return [
    row("Keystroke to diagnostics, p95", (it) => percentile(it.keystrokes.flat(), 0.95), 0.33),
    row("The same in the most imported file", (it) => percentile(it.keystrokes[0] ?? [], 0.95), 0.33),
    row("First diagnostics, cold", (it) => it.firstDiagnostics, subject.name === LARGE_PROJECT ? 0.3 : 1),
    row("Complete diagnostics, cold", (it) => it.allDiagnostics, 1),
    row("Complete diagnostics, with our cache", (it) => it.allDiagnostics, 0.5, cached),
    row("Listing code actions, p95", (it) => percentile(it.actions, 0.95), 1),
    {
      work: "Resolving a refactoring, median",
      peer: "tsc 6",
      ours: await medianResolve(subject, cache, files),
      theirs: tsc,
      unit: "ms",
      target: 0.15,
    },
    settled,
    {
      work: "Memory after 2,000 edits",
      peer: "tsserver, settled",
      ours: atEnd,
      theirs: settled.theirs,
      unit: "MB",
      target: 1.2,
    },
    // The collector lets resident memory drift by a few percent, which is no growth.
    {
      work: "Memory after 2,000 edits",
      peer: "ours after 1,000",
      ours: atEnd,
      theirs: halfway,
      unit: "MB",
      target: 1.05,
    },
  ];
}

async function runSession(
  start: () => Promise<EditorServer>,
  files: readonly OpenFile[],
  goOn?: (server: EditorServer) => Promise<void>,
): Promise<Session> {
  const began = performance.now();
  const server = await start();
  let firstDiagnostics: number | undefined;
  let allDiagnostics: number | undefined;
  const actions: number[] = [];
  const keystrokes: number[][] = [];
  for (const { file, text, places, typingAt } of files) {
    await server.open(file, text);
    if (firstDiagnostics === undefined && server.diagnoseEarly) {
      await server.diagnoseEarly(file);
      firstDiagnostics = performance.now() - began;
    }
    await server.diagnose(file);
    allDiagnostics ??= performance.now() - began;
    const listActions = async (): Promise<void> => {
      for (const place of places) actions.push(await timed(() => server.listActions(place)));
    };
    await listActions();
    const times: number[] = [];
    for (const [index, key] of [...TYPED].entries()) {
      const at = { ...typingAt, character: typingAt.character + index };
      times.push(await timed(() => server.type(at, key).then(() => server.diagnose(file))));
    }
    keystrokes.push(times);
    await listActions();
  }
  await sleep(SETTLE_MS);
  const memory = memoryOf(server);
  await goOn?.(server);
  await server.stop();
  return {
    firstDiagnostics: firstDiagnostics ?? allDiagnostics ?? NaN,
    allDiagnostics: allDiagnostics ?? NaN,
    actions,
    keystrokes,
    memory,
  };
}

/** After half of the edits, and after all. */
async function memoryOverManyEdits(server: EditorServer, files: readonly OpenFile[]): Promise<number[]> {
  const memory: number[] = [];
  for (let edit = 1; edit <= MANY_EDITS; edit++) {
    const { file, typingAt } = files[edit % files.length] ?? {};
    if (file && typingAt) await server.type(typingAt, " ").then(() => server.diagnose(file));
    if (edit % (MANY_EDITS / 2) > 0) continue;
    await sleep(SETTLE_MS);
    memory.push(memoryOf(server));
  }
  return memory;
}

/** Of the first refactoring on offer at each place, where it yields an edit. The first one loads the compiler. */
async function medianResolve(subject: Subject, cache: string, files: readonly OpenFile[]): Promise<number> {
  const server = await startOurServer(subject.folder, cache);
  const times: number[] = [];
  for (const { file, text, places } of files) {
    await server.open(file, text);
    await server.diagnose(file);
    for (const place of places) {
      const action = (await server.listActions(place)).find(
        (it) => it.kind?.startsWith("refactor") && it.data && !it.disabled,
      );
      if (!action) continue;
      const start = performance.now();
      const { edit } = await server.resolve(action);
      if (edit?.documentChanges?.length) times.push(performance.now() - start);
    }
  }
  await server.stop();
  return percentile(times, 0.5);
}
