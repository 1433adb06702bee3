import {
  type CancellationToken,
  type Connection,
  LSPErrorCodes,
  ResponseError,
  type WorkDoneProgressServerReporter,
} from "vscode-languageserver";
import type { Engine, Progress } from "../engine";
import type { ServerStatus } from "./protocol";

/** With fewer files to go, a progress bar would only flicker. */
const MIN_FILES_FOR_PROGRESS = 50;

/** Runs the engine's indexing in the background, one run at a time, and lets requests wait for it. */
export class Indexing {
  private run: Promise<void> | undefined;
  /** The user cancelled the last run, or it failed. */
  private isPaused = false;

  /** `onStateChange` is called when a run proves long, and when such a run ends. */
  constructor(
    private readonly connection: Connection,
    private readonly engine: Engine,
    private readonly onStateChange: () => void,
  ) {}

  get state(): ServerStatus["state"] {
    if (!this.engine.isIndexing()) return "ready";
    return this.isPaused ? "paused" : "indexing";
  }

  /** Ends a pause. It is called when the user next changes or asks for something. */
  resume(): void {
    this.isPaused = false;
  }

  /**
   * Starts indexing if needed, and tells whether it is done. The first slice runs synchronously, which is enough after
   * a keystroke.
   */
  isReady(): boolean {
    if (this.state === "indexing") this.run ??= this.index().finally(() => (this.run = undefined));
    return this.state === "ready";
  }

  /** Rejects with the protocol's error if the request or the indexing is cancelled. */
  async ready(token?: CancellationToken): Promise<void> {
    while (!token?.isCancellationRequested && !this.isReady() && !this.isPaused) await this.runEnds(token);
    if (token?.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    if (this.state === "paused") {
      throw new ResponseError(LSPErrorCodes.ServerCancelled, "Indexing was cancelled.", { retriggerRequest: false });
    }
  }

  private runEnds(token: CancellationToken | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const listener = token?.onCancellationRequested(() => resolve());
      void (this.run ?? Promise.resolve()).then(resolve, reject).finally(() => listener?.dispose());
    });
  }

  private async index(): Promise<void> {
    const abort = new AbortController();
    let bar: Promise<ProgressBar | undefined> | undefined;
    const onProgress = (progress: Progress): void => {
      if (!bar && progress.total - progress.done >= MIN_FILES_FOR_PROGRESS) {
        bar = this.showProgress(() => abort.abort());
        this.onStateChange();
      }
      void bar?.then((it) => it?.report(progress));
    };
    try {
      await this.engine.index({ signal: abort.signal, onProgress });
    } catch (error) {
      // Either way there is no point in trying again before something changes.
      this.isPaused = true;
      if (!abort.signal.aborted) this.connection.console.error(`Indexing failed: ${stackOf(error)}`);
    } finally {
      void bar?.then((it) => it?.end());
      if (bar) this.onStateChange();
    }
  }

  private async showProgress(onCancel: () => void): Promise<ProgressBar | undefined> {
    try {
      return progressBar(await this.connection.window.createWorkDoneProgress(), onCancel);
    } catch (error) {
      this.connection.console.warn(`The editor shows no progress: ${String(error)}`);
      return undefined;
    }
  }
}

interface ProgressBar {
  readonly report: (progress: Progress) => void;
  readonly end: () => void;
}

function progressBar(reporter: WorkDoneProgressServerReporter, onCancel: () => void): ProgressBar {
  reporter.token.onCancellationRequested(onCancel);
  reporter.begin("SOLID Assist", 0, "indexing", true);
  let shown = 0;
  return {
    report({ done, total }) {
      const percentage = Math.floor((100 * done) / total);
      if (percentage <= shown) return;
      shown = percentage;
      reporter.report(percentage, `indexing ${done} of ${total} files`);
    },
    end: () => reporter.done(),
  };
}

export function stackOf(error: unknown): string {
  return (error instanceof Error ? error.stack : undefined) ?? String(error);
}
