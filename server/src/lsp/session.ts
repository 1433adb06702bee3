import {
  type CancellationToken,
  type Connection,
  LSPErrorCodes,
  type MessageType,
  ResponseError,
  ShowMessageNotification,
} from "vscode-languageserver";
import type { Abilities } from "./abilities";
import type { Documents } from "./documents";
import type { Engines } from "./engines";
import { type Indexing, stackOf } from "./indexing";
import type { Requests } from "./protocol";

const CANCELLATIONS: readonly number[] = [LSPErrorCodes.RequestCancelled, LSPErrorCodes.ServerCancelled];

/** What every feature works with, from `initialize` on. */
export interface Session {
  readonly connection: Connection;
  readonly abilities: Abilities;
  readonly engines: Engines;
  readonly documents: Documents;
  readonly indexing: Indexing;
  /** The folder that holds docs/. */
  readonly packageDirectory: string;
}

/** Answers a custom request. */
export function onRequest<Method extends keyof Requests>(
  { connection }: Session,
  method: Method,
  answer: (params: Requests[Method][0], token: CancellationToken) => Requests[Method][1] | Promise<Requests[Method][1]>,
): void {
  connection.onRequest<unknown, void>(method, answer);
}

/** For work that no request waits on: unhandled, its failure would end the process. */
export function inBackground({ connection }: Session, work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    const isCancellation = error instanceof ResponseError && CANCELLATIONS.includes(error.code);
    if (!isCancellation) connection.console.error(stackOf(error));
  });
}

export function showMessage(type: MessageType, message: string, session: Session): void {
  inBackground(session, session.connection.sendNotification(ShowMessageNotification.type, { type, message }));
}
