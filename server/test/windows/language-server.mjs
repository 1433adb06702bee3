import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, describe, it } from "mocha";
import { createMessageConnection } from "vscode-languageserver/node";
import { COMMAND, layOutProject, textsIn } from "./project.mjs";

const CAPABILITIES = {
  textDocument: { diagnostic: {}, codeAction: { resolveSupport: { properties: ["edit"] }, dataSupport: true } },
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create"] } },
};

/** How clients spell one file. The folder is given as other editors spell it. */
const SPELLINGS = {
  "as VS Code does": (uri) => uri.replace(/^file:\/\/\/(\w):/, (_, drive) => `file:///${drive.toLowerCase()}%3A`),
  "in another case than on disk": (uri) =>
    uri.replace("My%20Work", "MY%20WORK").replace("src/Reminders", "SRC/reminders"),
};

describe("On Windows, the language server", () => {
  let stop;
  afterEach(() => stop());

  async function start(folder) {
    const server = spawn(process.execPath, [COMMAND, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
    const connection = createMessageConnection(server.stdout, server.stdin);
    connection.onRequest(() => null);
    connection.listen();
    stop = async () => {
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      await once(server, "exit");
      connection.dispose();
    };
    const workspaceFolders = [{ uri: pathToFileURL(folder).href, name: "work" }];
    await connection.sendRequest("initialize", {
      processId: null,
      rootUri: null,
      workspaceFolders,
      capabilities: CAPABILITIES,
    });
    await connection.sendNotification("initialized", {});
    return connection;
  }

  for (const [title, spell] of Object.entries(SPELLINGS)) {
    it(`finds and fixes a fault in an unsaved file that the client spells ${title}`, async () => {
      const folder = layOutProject();
      const connection = await start(folder);
      const uri = spell(pathToFileURL(join(folder, "src", "Reminders.ts")).href);
      const text = `// Unsaved.\r\n${textsIn(folder)["src\\Reminders.ts"]}`;
      await connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, languageId: "typescript", version: 1, text },
      });
      const { items } = await connection.sendRequest("textDocument/diagnostic", { textDocument: { uri } });
      assert.deepEqual(
        items.map(({ code, range }) => [code, range.start.line]),
        [["volatile-new", 4]],
      );

      const context = { diagnostics: [] };
      const [fix] = await connection.sendRequest("textDocument/codeAction", {
        textDocument: { uri },
        range: items[0].range,
        context,
      });
      const { edit } = await connection.sendRequest("codeAction/resolve", fix);
      const changed = edit.documentChanges.map(({ textDocument }) => textDocument.uri);
      assert.equal(changed.length, 2);
      assert.ok(changed.includes(uri));
      assert.ok(changed.some((it) => it.endsWith("/src/main.ts")));
    });
  }
});
