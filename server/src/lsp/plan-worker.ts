// The process that plans refactorings. It keeps an engine of its own, which reads the disk and is told the rest.
import { Engine, type FilePath, type PlanRequest, type PlanResult, type Refusal, type WorkspaceState } from "../engine";
import { diskPoller } from "./disk-poll";
import { stackOf } from "./indexing";

export interface Job {
  /** Set for an untitled buffer, which has an engine to itself. */
  readonly untitled: FilePath | undefined;
  readonly state: WorkspaceState;
  /** The server has seen files, configs or packages come or go since the last job. */
  readonly hasLayoutChanged: boolean;
  /** Without one, the worker only gets ready. */
  readonly request: PlanRequest | undefined;
}

/** A result as plain data. An error loses its own fields on the way to another process. */
export type Outcome =
  Exclude<PlanResult, { refusal: Refusal }> | { readonly refusal: Pick<Refusal, "message" | "place" | "kind"> };

export interface Reply {
  readonly outcome?: Outcome;
  readonly failure?: string;
}

interface Mirror {
  readonly untitled: FilePath | undefined;
  readonly engine: Engine;
  readonly pollDisk: () => void;
}

/** Answers one job at a time, and ends when the server disconnects. */
export function startPlanWorker(): void {
  let mirror: Mirror | undefined;
  const answer = async (job: Job): Promise<Reply> => {
    if (!mirror || mirror.untitled !== job.untitled) mirror = mirrorFor(job);
    const { engine, pollDisk } = mirror;
    engine.workspace.adopt(job.state, job.hasLayoutChanged);
    pollDisk();
    await engine.index();
    return { outcome: job.request && plainOf(await engine.plan(job.request)) };
  };
  process.on("message", (job: Job) => {
    void answer(job)
      .catch((error: unknown): Reply => ({ failure: stackOf(error) }))
      .then((reply) => process.connected && process.send?.(reply));
  });
}

function mirrorFor({ untitled, state: { folders, settings } }: Job): Mirror {
  // Planning needs no git, and settling an interrupted write is left to the server.
  const engine = Engine.open({ folders, settings, isTrusted: false, useCache: untitled === undefined });
  return { untitled, engine, pollDisk: diskPoller(engine.workspace) };
}

function plainOf(result: PlanResult): Outcome {
  if ("plan" in result) return result;
  const { message, place, kind } = result.refusal;
  return { refusal: { message, place, kind } };
}
