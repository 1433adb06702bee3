import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { CancellationToken, type CodeAction, createMessageConnection } from "vscode-languageserver/node";
import type { Cursor, EditorServer } from "./editor-server";
import { OUR_COMMAND } from "./tools";

export interface OurServer extends EditorServer {
  listActions(at: Cursor): Promise<CodeAction[]>;
  resolve(action: CodeAction, token?: CancellationToken): Promise<CodeAction>;
}

const CAPABILITIES = {
  textDocument: { diagnostic: {}, codeAction: { resolveSupport: { properties: ["edit"] }, dataSupport: true } },
  workspace: {
    workspaceEdit: { documentChanges: true, resourceOperations: ["create"] },
    diagnostics: { refreshSupport: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
};

export async function startOurServer(folder: string, cacheFolder: string): Promise<OurServer> {
  const env = { ...process.env, SOLID_ASSIST_CACHE_DIR: cacheFolder };
  const child = spawn(process.execPath, [OUR_COMMAND, "lsp", "--stdio"], { env, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onRequest(() => null);
  connection.listen();
  const uriOf = (file: string): string => pathToFileURL(file).href;
  const rangeOf = ({ line, character }: Cursor): object => ({ start: { line, character }, end: { line, character } });
  const workspaceFolders = [{ uri: uriOf(folder), name: "bench" }];
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: null,
    workspaceFolders,
    capabilities: CAPABILITIES,
  });
  await connection.sendNotification("initialized", {});
  let version = 1;
  let isIndexed = false;
  const pull = (file: string): Promise<void> =>
    connection.sendRequest("textDocument/diagnostic", { textDocument: { uri: uriOf(file) } });
  return {
    process: child,
    open: (file, text) =>
      connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri: uriOf(file), languageId: "typescript", version, text },
      }),
    type: (at, text) =>
      connection.sendNotification("textDocument/didChange", {
        textDocument: { uri: uriOf(at.file), version: ++version },
        contentChanges: [{ range: rangeOf(at), text }],
      }),
    diagnoseEarly: pull,
    async diagnose(file) {
      // The server answers this request only after indexing.
      if (!isIndexed) await connection.sendRequest("solidAssist/findings", { uri: uriOf(file) });
      isIndexed = true;
      await pull(file);
    },
    listActions: (at) =>
      connection.sendRequest("textDocument/codeAction", {
        textDocument: { uri: uriOf(at.file) },
        range: rangeOf(at),
        context: { diagnostics: [] },
      }),
    resolve: (action, token = CancellationToken.None) => connection.sendRequest("codeAction/resolve", action, token),
    async stop() {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      await once(child, "exit");
    },
  };
}
