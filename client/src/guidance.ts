// The commands that lead to something to read or to try: the manual, the walkthrough and the config.
import { commands, Disposable, type ExtensionContext, Uri, ViewColumn, window, workspace, WorkspaceEdit } from "vscode";
import { OPEN_RULE_PAGE } from "../../server/src/lsp/protocol";

const EMPTY_CONFIG = '{\n  "rules": {}\n}\n';

export function registerGuidance({ extensionUri, extension }: ExtensionContext): Disposable {
  return Disposable.from(
    commands.registerCommand(OPEN_RULE_PAGE, (rule: string) =>
      commands.executeCommand("markdown.showPreviewToSide", Uri.joinPath(extensionUri, "docs", "rules", `${rule}.md`)),
    ),
    commands.registerCommand("solidAssist.openManual", () =>
      commands.executeCommand("markdown.showPreview", Uri.joinPath(extensionUri, "docs", "editor.md")),
    ),
    commands.registerCommand("solidAssist.openWalkthrough", () =>
      commands.executeCommand("workbench.action.openWalkthrough", `${extension.id}#start`),
    ),
    commands.registerCommand("solidAssist.openExample", () => openExample(extensionUri)),
    commands.registerCommand("solidAssist.openConfig", openConfig),
  );
}

/** In a buffer without a file, so that trying a fix changes nothing of the user's. */
async function openExample(extensionUri: Uri): Promise<void> {
  const bytes = await workspace.fs.readFile(Uri.joinPath(extensionUri, "media", "walkthrough", "example.ts"));
  const document = await workspace.openTextDocument({ language: "typescript", content: Buffer.from(bytes).toString() });
  await window.showTextDocument(document, ViewColumn.Beside);
}

async function openConfig(): Promise<void> {
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length === 0) {
    return void window.showInformationMessage("Open a folder first: the config belongs to one.");
  }
  const folder = folders.length > 1 ? await window.showWorkspaceFolderPick() : folders[0];
  if (!folder) return;
  const config = Uri.joinPath(folder.uri, "solid-assist.json");
  const edit = new WorkspaceEdit();
  edit.createFile(config, { ignoreIfExists: true, contents: Buffer.from(EMPTY_CONFIG) });
  if (await workspace.applyEdit(edit)) await window.showTextDocument(config);
}
