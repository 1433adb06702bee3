import { type CancellationToken, CancellationTokenSource } from "vscode";

/** Work that waits for a pause in typing, and is given up when an edit overtakes it. */
export class DelayedTask {
  private timer: NodeJS.Timeout | undefined;
  private running: CancellationTokenSource | undefined;

  /** The failure of work that was given up is no news, so `onFailure` does not hear of it. */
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
