// An editor in miniature: it drives the built server over stdio, as any LSP client does.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, onTestFinished, vi } from "vitest";
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Requests } from "../../src/lsp/protocol";
import { builtCommand } from "../fixtures/built-command";
import { type Files, ROOT, temporaryDirectory, writeFiles } from "../fixtures/project";

/** What a present-day editor can do, short of pulling diagnostics. */
export const CAPABLE: lsp.ClientCapabilities = {
  textDocument: {
    codeAction: { resolveSupport: { properties: ["edit"] }, dataSupport: true, disabledSupport: true },
    hover: { contentFormat: ["markdown"] },
  },
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ["create"] },
    didChangeWatchedFiles: { dynamicRegistration: true },
    workspaceFolders: true,
  },
  window: { workDoneProgress: true },
};

/** A copy of the sample application, with `files` over it. */
export function sampleApp(files: Files = {}, folder = temporaryDirectory()): string {
  cpSync(join(ROOT, "test-fixtures", "sample-app"), folder, { recursive: true });
  writeFiles(folder, files);
  return folder;
}

export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 90_000, interval: 10 });
}

export class Client {
  readonly connection: lsp.ProtocolConnection;
  readonly exited: Promise<unknown[]>;
  /** Every notification and request that the server has sent. */
  private readonly received: { method: string; params: unknown }[] = [];
  private readonly documents = new Map<string, TextDocument>();
  capabilities: lsp.ServerCapabilities = {};
  /** What the user answers to a message with buttons. */
  presses: string | undefined;

  /** The server ends with the test, which fails if the server logged an error. */
  static async start(folder: string, params: Partial<lsp.InitializeParams> = {}): Promise<Client> {
    const client = new Client(folder);
    const workspaceFolders = [{ uri: client.uriOf("."), name: "first" }];
    const all = { processId: process.pid, rootUri: null, workspaceFolders, capabilities: CAPABLE, ...params };
    ({ capabilities: client.capabilities } = await client.connection.sendRequest(lsp.InitializeRequest.type, all));
    await client.connection.sendNotification(lsp.InitializedNotification.type, {});
    return client;
  }

  private constructor(readonly folder: string) {
    const server = spawn(process.execPath, [builtCommand(), "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.exited = once(server, "exit");
    const connection = lsp.createMessageConnection(server.stdout, server.stdin);
    connection.onNotification((method, params) => void this.received.push({ method, params }));
    connection.onRequest((method, params) => {
      this.received.push({ method, params });
      if (method === "window/showMessageRequest") return this.presses ? { title: this.presses } : null;
      return method === "workspace/applyEdit" ? { applied: true } : null;
    });
    connection.onUnhandledProgress((params) => void this.received.push({ method: "$/progress", params }));
    connection.listen();
    this.connection = connection;
    onTestFinished(async () => {
      connection.dispose();
      server.stdin.end();
      await this.exited;
      const logged = this.all<lsp.LogMessageParams>("window/logMessage");
      expect(logged.filter(({ type }) => type === lsp.MessageType.Error)).toEqual([]);
    });
  }

  /** A name is a path in the folder, or a URI. */
  uriOf(name: string): string {
    return /^(file|untitled|git):/.test(name) ? name : pathToFileURL(join(this.folder, name)).href;
  }

  textOf(name: string): string {
    return this.documentOf(this.uriOf(name)).getText();
  }

  rangeOf(name: string, needle: string): lsp.Range {
    const document = this.documentOf(this.uriOf(name));
    const start = document.getText().indexOf(needle);
    expect(start, `${needle} in ${name}`).not.toBe(-1);
    return { start: document.positionAt(start), end: document.positionAt(start + needle.length) };
  }

  all<Params>(method: string): Params[] {
    return this.received.filter((it) => it.method === method).map(({ params }) => params as Params);
  }

  ask<Method extends keyof Requests>(method: Method, params: Requests[Method][0]): Promise<Requests[Method][1]> {
    return this.connection.sendRequest(method, params);
  }

  async open(name: string, text = this.textOf(name), languageId = "typescript"): Promise<void> {
    const uri = this.uriOf(name);
    this.documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    await this.connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId, version: 1, text },
    });
  }

  async replace(name: string, needle: string, text: string): Promise<void> {
    await this.change(this.uriOf(name), [{ range: this.rangeOf(name, needle), text }]);
  }

  async close(name: string): Promise<void> {
    this.documents.delete(this.uriOf(name));
    await this.connection.sendNotification("textDocument/didClose", { textDocument: { uri: this.uriOf(name) } });
  }

  async reportOnDisk(type: lsp.FileChangeType, ...names: string[]): Promise<void> {
    const changes = names.map((name) => ({ uri: this.uriOf(name), type }));
    await this.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
  }

  /** Waits until what was pushed for the document's present version has just these rules. */
  pushed(name: string, ...rules: (string | undefined)[]): Promise<lsp.Diagnostic[]> {
    return eventually(() => {
      const uri = this.uriOf(name);
      const last = this.all<lsp.PublishDiagnosticsParams>("textDocument/publishDiagnostics").findLast(
        (it) => it.uri === uri,
      );
      const visible = last?.diagnostics.filter(({ severity }) => severity !== lsp.DiagnosticSeverity.Hint);
      expect(last?.version).toBe(this.documents.get(uri)?.version);
      expect(visible?.map(({ code }) => code)).toEqual(rules);
      return visible ?? [];
    });
  }

  async actionsAt(
    name: string,
    needle: string,
    context: Partial<lsp.CodeActionContext> = {},
  ): Promise<lsp.CodeAction[]> {
    const { start } = this.rangeOf(name, needle);
    const params = { textDocument: { uri: this.uriOf(name) }, range: { start, end: start } };
    return this.connection.sendRequest("textDocument/codeAction", {
      ...params,
      context: { diagnostics: [], ...context },
    });
  }

  resolve(action: lsp.CodeAction | undefined): Promise<lsp.CodeAction> {
    return this.connection.sendRequest("codeAction/resolve", action ?? expect.fail("There is no such action."));
  }

  /** As an editor does: in buffers, which it opens as needed. */
  async apply(edit: lsp.WorkspaceEdit | undefined): Promise<void> {
    const plain = Object.entries(edit?.changes ?? {}).map(([uri, edits]) => ({
      textDocument: { uri, version: null },
      edits,
    }));
    const changes = edit?.documentChanges ?? plain;
    expect(changes).not.toEqual([]);
    for (const change of changes) {
      if (!("textDocument" in change)) continue;
      const uri = pathToFileURL(fileURLToPath(change.textDocument.uri)).href;
      expect(change.textDocument.version ?? undefined).toBe(
        edit?.changes ? undefined : this.documents.get(uri)?.version,
      );
      if (!this.documents.has(uri)) await this.open(uri);
      const text = TextDocument.applyEdits(this.documentOf(uri), change.edits as lsp.TextEdit[]);
      await this.change(uri, [{ text }]);
    }
  }

  saveAll(): void {
    for (const [uri, document] of this.documents) writeFileSync(fileURLToPath(uri), document.getText());
  }

  private async change(uri: string, contentChanges: lsp.TextDocumentContentChangeEvent[]): Promise<void> {
    const document = this.documentOf(uri);
    const { version } = TextDocument.update(document, contentChanges, document.version + 1);
    await this.connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges,
    });
  }

  private documentOf(uri: string): TextDocument {
    const onDisk = (path: string): string => (existsSync(path) ? readFileSync(path, "utf8") : "");
    return this.documents.get(uri) ?? TextDocument.create(uri, "typescript", 0, onDisk(fileURLToPath(uri)));
  }
}
