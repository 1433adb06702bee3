// What the tests do in the editor.
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import { eventually } from "../eventually.mjs";

export function pathOf(name: string): string {
  return join(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? assert.fail("No folder is open."), name);
}

export function extension(): vscode.Extension<unknown> {
  return vscode.extensions.getExtension("solid-assist.solid-assist") ?? assert.fail("The extension is not installed.");
}

export async function show(name: string, viewColumn = vscode.ViewColumn.One): Promise<vscode.TextEditor> {
  return vscode.window.showTextDocument(vscode.Uri.file(pathOf(name)), { viewColumn, preview: false });
}

export function rangeOf(document: vscode.TextDocument, needle: string): vscode.Range {
  const start = document.getText().indexOf(needle);
  assert.notEqual(start, -1, `${needle} is not in ${document.fileName}`);
  return new vscode.Range(document.positionAt(start), document.positionAt(start + needle.length));
}

export async function replace(document: vscode.TextDocument, needle: string, text: string): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, needle), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

/** Waits until the document's visible findings are of just these rules. */
export function findingsOf(document: vscode.TextDocument, ...rules: string[]): Promise<vscode.Diagnostic[]> {
  return eventually(() => {
    const findings = vscode.languages
      .getDiagnostics(document.uri)
      .filter(({ source, severity }) => source === "solid" && severity !== vscode.DiagnosticSeverity.Hint);
    assert.deepEqual(
      findings.map(({ code }) => (typeof code === "object" ? code.value : code)),
      rules,
    );
    return findings;
  });
}

/** Takes the first action of a kind as the lightbulb's menu does: resolved, applied and followed by its command. */
export async function takeAction(editor: vscode.TextEditor, at: vscode.Position, kind: string): Promise<void> {
  const { document } = editor;
  const { version } = document;
  editor.selection = new vscode.Selection(at, at);
  await eventually(async () => {
    const list = ["vscode.executeCodeActionProvider", document.uri, editor.selection, kind] as const;
    assert.notEqual((await vscode.commands.executeCommand<unknown[]>(...list)).length, 0, `No ${kind} is offered.`);
  });
  // VS Code drops its list of actions when a diagnostic arrives meanwhile, so the command may have to be repeated.
  await eventually(async () => {
    await vscode.commands.executeCommand("editor.action.codeAction", { kind, apply: "first" });
    for (let waited = 0; document.version === version && waited < 15_000; waited += 50) await delay(50);
    assert.notEqual(document.version, version, `${kind} changed nothing.`);
  });
}

export async function configure(key: string, value: unknown): Promise<void> {
  await vscode.workspace.getConfiguration("solidAssist").update(key, value, vscode.ConfigurationTarget.Global);
}

/** Leaves no editor open and no unsaved change, so that each test starts from the sample as it is on disk. */
export async function discardEverything(): Promise<void> {
  await vscode.commands.executeCommand("cancelRenameInput");
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
  }
  await vscode.commands.executeCommand("workbench.action.closeAllEditors");
}
