import type { ExtensionContext } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";

export async function activate(context: ExtensionContext): Promise<void> {
  const server = {
    module: context.asAbsolutePath("dist/solid-assist.js"),
    args: ["lsp"],
    transport: TransportKind.stdio,
  };
  const client = new LanguageClient("solidAssist", "SOLID Assist", server, {
    documentSelector: ["typescript", "typescriptreact", "javascript", "javascriptreact"],
  });
  context.subscriptions.push(client);
  await client.start();
}
