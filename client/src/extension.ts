import { commands, type ExtensionContext, workspace } from "vscode";
import { registerCodeActions } from "./code-actions";
import { registerCodeLens } from "./code-lens";
import { registerDesignView } from "./design-view";
import { registerFindingCommands } from "./finding-commands";
import { registerGuidance } from "./guidance";
import { registerPictures } from "./pictures";
import { Refactorings } from "./refactor";
import { Server } from "./server";
import { registerStatus } from "./status";

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  const refactorings = new Refactorings(server);
  context.subscriptions.push(
    server,
    refactorings,
    registerCodeActions(server, refactorings),
    registerFindingCommands(server, refactorings),
    registerDesignView(server),
    registerPictures(server),
    registerCodeLens(server),
    registerStatus(server),
    registerGuidance(context),
    commands.registerCommand("solidAssist.restart", () => server.restart()),
    commands.registerCommand("solidAssist.showOutput", () => server.client.outputChannel.show()),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
  );
  await server.client.start();
}

export async function deactivate(): Promise<void> {
  if (running?.isRunning) await running.client.stop();
}
