import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { SLOW_PLAN_MS } from "./protocol";
import { inBackground, type Session } from "./session";

/**
 * Runs work that ends when its request is cancelled. Once it proves slow, the editor shows progress with a way to cancel.
 * Our own client shows that itself, since its library hides the button in the status bar.
 */
export async function cancellably<T>(
  session: Session,
  token: CancellationToken | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const abort = new AbortController();
  const cancel = (): void => abort.abort(new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled."));
  const listener = token?.onCancellationRequested(cancel);
  const result = work(abort.signal);
  const showProgress = async (): Promise<void> => {
    const reporter = await session.connection.window.createWorkDoneProgress();
    reporter.token.onCancellationRequested(cancel);
    reporter.begin("SOLID Assist", undefined, "planning the edit", true);
    await Promise.allSettled([result]);
    reporter.done();
  };
  const timer = session.abilities.isOwnClient
    ? undefined
    : setTimeout(() => inBackground(session, showProgress()), SLOW_PLAN_MS);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
    listener?.dispose();
  }
}
