import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CancellationTokenSource, type CodeAction } from "vscode-languageserver/node";
import type { Subject } from "../open";
import { percentile, type Row, scratchFolder, timed } from "./measure";
import { type OurServer, startOurServer } from "./our-server";
import { type OpenFile, workloadOf } from "./workload";

const ROUNDS = 3;
/** A quick typist's pace. Keys with no pause between them would measure how many cores there are. */
const BETWEEN_KEYS_MS = 60;
const IDLE_KEYS = 40;

/** Each plan is the first of its server, which also loads the compiler and so takes longest. */
export async function measureWhilePlanning(subject: Subject): Promise<Row[]> {
  const files = workloadOf(subject);
  const cache = scratchFolder();
  const [idle, busy, plans, stops]: [number[], number[], number[], number[]] = [[], [], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    await withAction(subject, cache, files, async (server, action, typed) => {
      const keys = (isOver: (count: number) => boolean): Promise<number[]> => typeUntil(server, typed, isOver);
      await keys((count) => count >= IDLE_KEYS);
      idle.push(percentile(await keys((count) => count >= IDLE_KEYS), 0.95));
      let isPlanned = false;
      const planning = timed(() => server.resolve(action)).finally(() => (isPlanned = true));
      busy.push(percentile(await keys(() => isPlanned), 0.95));
      plans.push(await planning);
    });
    await withAction(subject, cache, files, async (server, action) => {
      const source = new CancellationTokenSource();
      const ended = server.resolve(action, source.token).then(
        () => Promise.reject(new Error("The plan was done before it was cancelled.")),
        () => undefined,
      );
      await sleep((plans.at(-1) ?? 0) / 3);
      source.cancel();
      stops.push(await timed(() => ended.then(() => workerEnds(server))));
    });
  }
  const row = (work: string, ours: number[], peer: string, theirs: number[], target: number): Row => ({
    work,
    peer,
    ours: percentile(ours, 0.5),
    theirs: percentile(theirs, 0.5),
    unit: "ms",
    target,
  });
  return [
    row("Keystroke to diagnostics while a plan runs, p95", busy, "An idle keystroke", idle, 2),
    row("Stopping a cancelled plan", stops, "The whole plan", plans, 0.1),
  ];
}

/** Starts a server, finds a refactoring in one file, and leaves another to type in. */
async function withAction(
  subject: Subject,
  cache: string,
  files: readonly OpenFile[],
  work: (server: OurServer, action: CodeAction, typed: OpenFile) => Promise<void>,
): Promise<void> {
  const server = await startOurServer(subject.folder, cache);
  try {
    for (const { file, text } of files) await server.open(file, text).then(() => server.diagnose(file));
    for (const place of files.flatMap(({ places }) => places)) {
      const action = (await server.listActions(place)).find((it) => it.data && !it.disabled);
      const typed = files.findLast(({ file }) => file !== place.file);
      if (action && typed) return await work(server, action, typed);
    }
    throw new Error(`No refactoring is on offer in ${subject.name}.`);
  } finally {
    await server.stop();
  }
}

async function typeUntil(
  server: OurServer,
  { file, typingAt }: OpenFile,
  isOver: (count: number) => boolean,
): Promise<number[]> {
  const times: number[] = [];
  while (!isOver(times.length)) {
    await sleep(BETWEEN_KEYS_MS);
    times.push(await timed(() => server.type(typingAt, " ").then(() => server.diagnose(file))));
  }
  return times;
}

/** An answer alone does not show that the work has stopped. */
async function workerEnds({ process: { pid } }: OurServer): Promise<void> {
  while (readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim() !== "") await sleep(1);
}
