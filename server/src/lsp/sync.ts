// Tells the workspace what the client knows: buffers, files on disk, folders and settings.
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  TextDocuments,
  WatchKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { FilePath } from "../engine";
import type { Diagnostics } from "./diagnostics";
import { diskPoller } from "./disk-poll";
import { pathOfUri } from "./documents";
import { SETTINGS_SECTION } from "./protocol";
import { inBackground, type Session } from "./session";
import { workspaceSettingsOf } from "./settings";

const WATCHERS = [
  // A folder that is moved or deleted is one event, under the folder's own name.
  { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
  { globPattern: "**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json,jsonc,yaml}", kind: WatchKind.Change },
  { globPattern: "**/.gitignore", kind: WatchKind.Change },
];

export function pathsOf(entries: readonly { readonly uri: string }[]): FilePath[] {
  return entries.flatMap(({ uri }) => pathOfUri(uri) ?? []);
}

export function followDocuments(session: Session, diagnostics: Diagnostics, changed: () => void): void {
  const { abilities, connection, documents, engines } = session;
  const { workspace } = engines.main;
  // Only VS Code is known to report every change in its folders. A monorepo's other packages lie outside them.
  const pollDisk = diskPoller(workspace, () => (abilities.isOwnClient ? workspace.folders() : []));
  const synced = new TextDocuments(TextDocument);
  synced.onDidChangeContent(({ document }) => {
    const file = documents.update(document);
    if (file === undefined) return;
    changed();
    diagnostics.edited(file);
  });
  synced.onDidClose(({ document: { uri } }) => {
    const file = documents.fileOf(uri);
    if (file === undefined) return;
    documents.close(uri);
    changed();
    diagnostics.closed(file, uri);
  });
  synced.onDidSave(() => {
    pollDisk();
    changed();
  });
  synced.listen(connection);
}

/** Only after `initialized` may the server register for anything. */
export function followDisk(session: Session, initialFolders: readonly FilePath[], changed: () => void): void {
  const { abilities, connection, engines } = session;
  connection.onDidChangeWatchedFiles(({ changes }) => {
    const paths = pathsOf(changes).filter((path) => !path.includes("/.git/"));
    if (paths.length === 0) return;
    engines.main.workspace.diskChanged(paths);
    changed();
  });
  if (abilities.watchesFiles) {
    inBackground(session, connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS }));
  }
  if (!abilities.hasFolders) return;
  const folders = new Set(initialFolders);
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    for (const folder of pathsOf(removed)) folders.delete(folder);
    for (const folder of pathsOf(added)) folders.add(folder);
    engines.main.workspace.setFolders([...folders]);
    changed();
  });
}

/** Clients either send the settings with the news of a change, or wait to be asked. */
export function followSettings(session: Session, changed: () => void): void {
  const { abilities, connection, engines } = session;
  const adopt = (given: unknown): void => {
    if (!given) return;
    engines.setSettings(workspaceSettingsOf(given));
    changed();
  };
  const ask = (): void => {
    if (!abilities.answersConfiguration) return;
    inBackground(session, connection.workspace.getConfiguration(SETTINGS_SECTION).then(adopt));
  };
  connection.onDidChangeConfiguration(({ settings }: { settings?: Record<string, unknown> | null }) =>
    settings?.[SETTINGS_SECTION] ? adopt(settings[SETTINGS_SECTION]) : ask(),
  );
  if (abilities.registersForConfiguration) {
    const options = { section: SETTINGS_SECTION };
    inBackground(session, connection.client.register(DidChangeConfigurationNotification.type, options));
  }
  ask();
}
