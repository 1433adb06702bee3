import { type Diagnostic, DiagnosticSeverity, MessageType } from "vscode-languageserver";
import { basename, CONFIG_NAME, type FilePath, type Problem } from "../engine";
import { plainSentence } from "./markdown";
import { DIAGNOSTIC_SOURCE } from "./protocol";
import { inBackground, type Session, showMessage } from "./session";

type ConfigProblem = Problem & { readonly file: FilePath };

/** A tsconfig or a baseline counts only if it spoils the results, since the tsconfig of a template may well be broken. */
export function isConfigProblem(problem: Problem): problem is ConfigProblem {
  const { file, isFatal } = problem;
  return file !== undefined && (basename(file) === CONFIG_NAME || (isFatal && /\.jsonc?$/.test(file)));
}

/** Returns a function that brings the client up to date on the workspace's problems. */
export function problemReporter(session: Session): () => void {
  const [log, publish] = [problemLogger(session), configPublisher(session)];
  return () => {
    const { problems } = session.engines.main.status();
    log(problems);
    publish(problems.filter(isConfigProblem));
  };
}

/** Logs each problem once while it lasts. Other editors get a message too, as many show only open files' diagnostics. */
function problemLogger(session: Session): (problems: readonly Problem[]) => void {
  let known = new Set<string>();
  return (problems) => {
    const texts = new Set(problems.map(({ file, message }) => (file ? `${file}: ` : "") + plainSentence(message)));
    for (const text of texts) {
      if (known.has(text)) continue;
      session.connection.console.warn(text);
      if (!session.abilities.isOwnClient) showMessage(MessageType.Warning, `SOLID Assist: ${text}`, session);
    }
    known = texts;
  };
}

/** These diagnostics are pushed to every client, because a client pulls only those of the source files that it shows. */
function configPublisher(session: Session): (problems: readonly ConfigProblem[]) => void {
  const published = new Map<FilePath, string>();
  return (problems) => {
    for (const file of new Set([...published.keys(), ...problems.map((it) => it.file)])) {
      const diagnostics = problems.filter((it) => it.file === file).map((it) => toDiagnostic(it, session));
      if (published.get(file) === JSON.stringify(diagnostics)) continue;
      published.set(file, JSON.stringify(diagnostics));
      inBackground(session, session.connection.sendDiagnostics({ uri: session.documents.uriOf(file), diagnostics }));
    }
  };
}

function toDiagnostic({ file, span, message, isFatal }: ConfigProblem, { documents }: Session): Diagnostic {
  return {
    range: documents.locationOf({ file, start: 0, end: 0, ...span }).range,
    severity: isFatal ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: DIAGNOSTIC_SOURCE,
    message: plainSentence(message),
  };
}
