// The commands that lead to something to read or to try: the manual, the walkthrough and the config.
import {
  commands,
  Disposable,
  type ExtensionContext,
  Selection,
  Uri,
  ViewColumn,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import { OPEN_RULE_PAGE } from "../../server/src/lsp/protocol";
import { hasText } from "./planned-files";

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
  const text = Buffer.from(bytes).toString();
  // VS Code gives a buffer with unsaved text a tab by itself, so the text goes in once the buffer has its own tab.
  const shown = window.visibleTextEditors.find(({ document }) => document.isUntitled && hasText(document, text));
  if (shown) return void (await window.showTextDocument(shown.document, shown.viewColumn));
  const document = await workspace.openTextDocument({ language: "typescript" });
  const editor = await window.showTextDocument(document, ViewColumn.Beside);
  await editor.edit((builder) => builder.insert(document.positionAt(0), text));
  editor.selection = new Selection(0, 0, 0, 0);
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
