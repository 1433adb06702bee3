import { type CancellationTokenSource, ProgressLocation, window } from "vscode";
import { SLOW_PLAN_MS } from "../../server/src/lsp/protocol";

/** Once the work proves slow, shows a notification whose Cancel button cancels the source. */
export async function withCancelWhenSlow<T>(
  title: string,
  source: CancellationTokenSource,
  work: Promise<T>,
): Promise<T> {
  const timer = setTimeout(() => {
    void window.withProgress({ location: ProgressLocation.Notification, title, cancellable: true }, (_, token) => {
      token.onCancellationRequested(() => source.cancel());
      return Promise.allSettled([work]);
    });
  }, SLOW_PLAN_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
  }
}
