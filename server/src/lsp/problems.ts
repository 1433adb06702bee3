import { MessageType } from "vscode-languageserver";
import { type Session, showMessage } from "./session";

/** Returns a function that logs each problem once while it lasts, and tells a client that has no status item. */
export function problemReporter(session: Session): () => void {
  let known = new Set<string>();
  return () => {
    const { problems } = session.engines.main.status();
    const texts = new Set(problems.map(({ file, message }) => (file === undefined ? message : `${file}: ${message}`)));
    for (const text of texts) {
      if (known.has(text)) continue;
      session.connection.console.warn(text);
      if (!session.abilities.isOwnClient) showMessage(MessageType.Warning, `SOLID Assist: ${text}`, session);
    }
    known = texts;
  };
}
