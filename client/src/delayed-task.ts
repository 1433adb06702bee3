import { type CancellationToken, CancellationTokenSource } from "vscode";

/** Work that waits for a pause in typing, and is given up when an edit overtakes it. */
export class DelayedTask {
  private timer: NodeJS.Timeout | undefined;
  private running: CancellationTokenSource | undefined;

  /** `onFailure` is not called for work that was cancelled. */
  constructor(private readonly onFailure: (error: unknown) => void) {}

  schedule(delay: number, work: (token: CancellationToken) => Thenable<void>): void {
    this.cancel();
    this.running = new CancellationTokenSource();
    const { token } = this.running;
    const fail = (error: unknown): void => {
      if (!token.isCancellationRequested) this.onFailure(error);
    };
    this.timer = setTimeout(() => void work(token).then(undefined, fail), delay);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.running?.cancel();
  }
}
