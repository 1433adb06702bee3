import {
  type Connection,
  createConnection,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { version } from "../../../package.json";
import { type FilePath, toFilePath } from "../engine";
import { type Abilities, abilitiesOf } from "./abilities";
import { ACTION_KINDS, listActions } from "./code-actions";
import { Diagnostics } from "./diagnostics";
import { Documents } from "./documents";
import { Engines } from "./engines";
import { serveForms } from "./forms";
import { followGit } from "./git-poll";
import { hoverAt } from "./hover";
import { Indexing } from "./indexing";
import { shrinkWhenIdle } from "./memory";
import { serveOverview } from "./overview";
import { servePictures } from "./pictures";
import { Planning } from "./planning";
import { problemReporter } from "./problems";
import { CHANGED, DIAGNOSTIC_SOURCE, type InitializationOptions } from "./protocol";
import { resolveAction } from "./resolve";
import { inBackground, onRequest, type Session } from "./session";
import { workspaceSettingsOf } from "./settings";
import { followDisk, followDocuments, followSettings, pathsOf } from "./sync";

/** The edited file's findings are updated at once. Other files and the views wait for a pause this long. */
const TYPING_PAUSE_MS = 150;

/** Serves one client over stdin and stdout. `packageDirectory` holds docs/. */
export function startServer(packageDirectory: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  connection.onInitialize((params) => {
    const abilities = serve(connection, params, packageDirectory);
    return { capabilities: capabilitiesFor(abilities), serverInfo: { name: "solid-assist", version } };
  });
  connection.listen();
}

function serve(connection: Connection, params: InitializeParams, packageDirectory: string): Abilities {
  const options = (params.initializationOptions ?? {}) as InitializationOptions;
  const abilities = abilitiesOf(params, options);
  const folders = foldersOf(params);
  const engines = new Engines({
    folders,
    settings: workspaceSettingsOf(options.settings),
    isTrusted: options.isTrusted === true,
  });
  const documents = new Documents(engines);
  const announce = (): void => {
    if (abilities.isOwnClient) inBackground(session, connection.sendNotification(CHANGED));
  };
  const indexing = new Indexing(connection, engines.main, announce);
  const session: Session = { connection, abilities, engines, documents, indexing, packageDirectory };

  const diagnostics = new Diagnostics(session);
  const changed = updateScheduler(session, diagnostics, announce);
  followDocuments(session, diagnostics, changed);
  serveActions(session, new Planning(session));
  serveOverview(session);
  servePictures(session);
  connection.onHover((hover) => hoverAt(hover, session));
  connection.onInitialized(() => {
    followDisk(session, folders, changed);
    followSettings(session, changed);
    followGit(engines.main, changed);
    indexing.isReady();
    changed();
  });
  return abilities;
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): FilePath[] {
  if (workspaceFolders?.length) return pathsOf(workspaceFolders);
  if (rootUri) return pathsOf([{ uri: rootUri }]);
  return rootPath ? [toFilePath(rootPath)] : [];
}

/** Returns a function to call after any change. It updates other open files and the views once typing pauses. */
function updateScheduler(session: Session, diagnostics: Diagnostics, announce: () => void): () => void {
  const reportProblems = problemReporter(session);
  const update = async (): Promise<void> => {
    await session.indexing.ready();
    await diagnostics.updateOpenFiles();
    reportProblems();
    shrinkWhenIdle();
    announce();
  };
  let timer: NodeJS.Timeout | undefined;
  return () => {
    session.indexing.resume();
    shrinkWhenIdle();
    clearTimeout(timer);
    timer = setTimeout(() => inBackground(session, update()), TYPING_PAUSE_MS);
  };
}

function serveActions(session: Session, planning: Planning): void {
  session.connection.onCodeAction((params, token) => listActions(params, session, planning, token));
  session.connection.onCodeActionResolve((action, token) => resolveAction(action, session, planning, token));
  serveForms(session, planning);
  onRequest(session, "solidAssist/plan", (params, token) => planning.plan(params, token));
  onRequest(session, "solidAssist/isCurrent", ({ basis }) => planning.isCurrent(basis));
}

function capabilitiesFor({ pullsDiagnostics }: Abilities): ServerCapabilities {
  const diagnosticProvider = {
    identifier: DIAGNOSTIC_SOURCE,
    interFileDependencies: true,
    workspaceDiagnostics: false,
  };
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    codeActionProvider: { codeActionKinds: ACTION_KINDS, resolveProvider: true },
    hoverProvider: true,
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    ...(pullsDiagnostics && { diagnosticProvider }),
  };
}
