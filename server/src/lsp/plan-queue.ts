import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { constants, setPriority } from "node:os";
import { join } from "node:path";
import { type FilePath, type PlanRequest, unlessRefused } from "../engine";
import type { Engines } from "./engines";
import type { Job, Outcome, Reply } from "./plan-worker";

/** Compiler programs are large, and worth keeping only while the user tries one refactoring after another. */
const KEEP_WORKER_MS = 45_000;
const WORKER_ENDED = {
  message:
    "The process that plans the edit ended early, most likely for lack of memory. Close other programs and try again.",
  place: undefined,
  kind: "unsafe",
} as const;

/**
 * Runs plans one after another in a worker, so that the server stays free for typing. The worker is a process: a plan
 * that is cancelled or runs out of memory ends it and nothing else, and when it ends all its memory goes back.
 */
export class PlanQueue {
  private worker: ChildProcess | undefined;
  private seenRevision = 0;
  private last: Promise<unknown> = Promise.resolve();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly engines: Engines,
    private readonly packageDirectory: string,
  ) {
    // A worker in the middle of a plan would not notice that the server has gone.
    process.on("exit", () => this.worker?.kill());
  }

  /** Rejects with the signal's reason once it aborts. */
  async plan(request: PlanRequest, signal: AbortSignal): Promise<Outcome> {
    const { outcome, failure } = await this.enqueue(request.place.file, request, signal);
    if (!outcome) throw new Error(`Planning failed: ${failure}`);
    return outcome;
  }

  /** Starts the worker while the user still reads the menu. */
  async prepare(file: FilePath): Promise<void> {
    if (!this.worker) await this.enqueue(file, undefined, new AbortController().signal);
  }

  private enqueue(file: FilePath, request: PlanRequest | undefined, signal: AbortSignal): Promise<Reply> {
    const reply = this.last.then(() => this.run(file, request, signal));
    this.last = reply.catch(() => undefined);
    return Promise.race([reply, once(signal, "abort").then(() => Promise.reject(signal.reason as Error))]);
  }

  private async run(file: FilePath, request: PlanRequest | undefined, signal: AbortSignal): Promise<Reply> {
    signal.throwIfAborted();
    clearTimeout(this.idleTimer);
    const worker = (this.worker ??= this.startWorker());
    const answered = new AbortController();
    const until = { signal: AbortSignal.any([signal, answered.signal]) };
    try {
      worker.send(this.jobFor(file, request));
      return await Promise.race([
        once(worker, "message", until).then(([reply]) => reply as Reply),
        once(worker, "exit", until).then((): Reply => ({ outcome: { refusal: WORKER_ENDED } })),
      ]);
    } catch (error) {
      this.worker = undefined;
      worker.kill();
      throw error;
    } finally {
      answered.abort();
      this.idleTimer = setTimeout(() => this.retire(), KEEP_WORKER_MS).unref();
    }
  }

  private jobFor(file: FilePath, request: PlanRequest | undefined): Job {
    const { engines } = this;
    const hasLayoutChanged = engines.main.workspace.changedSince(this.seenRevision) === undefined;
    this.seenRevision = engines.main.workspace.revision;
    const untitled = engines.isUntitled(file) ? file : undefined;
    return { untitled, state: engines.of(file).workspace.state(), hasLayoutChanged, request };
  }

  private startWorker(): ChildProcess {
    // Its stdout must not reach ours, which carries the protocol.
    const worker = fork(join(this.packageDirectory, "dist", "solid-assist.js"), ["planner"], {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    // The compiler and V8's helper threads fill two cores, and a keystroke must not queue behind them.
    const { pid } = worker;
    if (pid !== undefined) unlessRefused(() => setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL));
    const forget = (): void => {
      if (this.worker === worker) this.worker = undefined;
    };
    return worker.on("exit", forget).on("error", forget);
  }

  /** A worker that is let go saves its compiled code for the next one, as a killed one cannot. */
  private retire(): void {
    if (this.worker?.connected) this.worker.disconnect();
    this.worker = undefined;
  }
}
