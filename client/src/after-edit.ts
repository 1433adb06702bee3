// What follows an applied edit: the news of what it did elsewhere, its new file, and the rename.
import { commands, Uri, ViewColumn, window, workspace } from "vscode";
import { Range } from "vscode-languageclient/node";
import { type Planned, type PlannedFile, SETTINGS_SECTION } from "../../server/src/lsp/protocol";
import { codeLink } from "./code-link";
import { plainNotification } from "./plain-text";
import type { Server } from "./server";

/** A notification without a button shows only its first line. */
export const OK = "OK";
/** VS Code cuts a message off at 1,000 characters, and the targets of its links count. */
const MESSAGE_LENGTH = 1000;
const FILES_NAMED = 5;

export async function presentEdit(server: Server, plan: Planned, notes: readonly string[]): Promise<void> {
  const others = plan.files.filter(({ uri }) => uri !== plan.origin);
  const created = others.filter(({ before }) => before === undefined);
  const changed = others.filter(({ before }) => before !== undefined);
  const messageWith = (name: (file: PlannedFile) => string): string =>
    [listing("Created", created, name), listing("Also changed", changed, name), ...notes.map(plainNotification)]
      .filter(Boolean)
      .join(" ");
  const linked = messageWith(linkToChange);
  const message = linked.length <= MESSAGE_LENGTH ? linked : messageWith(pathOf);
  if (message) void window.showInformationMessage(message, OK);

  const isWanted = workspace.getConfiguration(SETTINGS_SECTION).get<boolean>("renameAfterRefactoring");
  const toRename = isWanted ? plan.madeUpName : undefined;
  const toOpen = created.find(({ uri }) => uri === toRename?.uri) ?? created[0];
  if (toOpen) await openBeside(toOpen);
  if (toRename) await startRename(server, toRename);
}

function listing(verb: string, files: readonly PlannedFile[], name: (file: PlannedFile) => string): string {
  if (files.length === 0) return "";
  const rest = files.length > FILES_NAMED ? [`${files.length - FILES_NAMED} more`] : [];
  return `${verb} ${new Intl.ListFormat("en-GB").format([...files.slice(0, FILES_NAMED).map(name), ...rest])}.`;
}

function pathOf({ uri }: PlannedFile): string {
  return plainNotification(workspace.asRelativePath(Uri.parse(uri)));
}

function linkToChange({ uri, before = "", after }: PlannedFile): string {
  const old = before.split("\n");
  const line = Math.max(
    0,
    after.split("\n").findIndex((text, index) => text !== old[index]),
  );
  return codeLink({ uri, range: Range.create(line, 0, line, 0) });
}

/** The cursor stays where it was, so that undo is still at hand. A second group is used if there is one. */
async function openBeside({ uri }: PlannedFile): Promise<void> {
  const viewColumn = window.tabGroups.all.find(({ isActive }) => !isActive)?.viewColumn ?? ViewColumn.Beside;
  await window.showTextDocument(Uri.parse(uri), { viewColumn, preserveFocus: true, preview: false });
}

async function startRename(server: Server, name: NonNullable<Planned["madeUpName"]>): Promise<void> {
  const range = server.client.protocol2CodeConverter.asRange(name.range);
  // VS Code closes a file again once it has saved the edit, unless an editor shows it.
  const document = await workspace.openTextDocument(Uri.parse(name.uri));
  // A formatter that runs on save can have moved the name.
  if (document.getText(range) !== name.text) return;
  const shown = [window.activeTextEditor, ...window.visibleTextEditors].find((it) => it?.document === document);
  await window.showTextDocument(document, { selection: range, viewColumn: shown?.viewColumn });
  // It ends only when the user has answered.
  void commands.executeCommand("editor.action.rename");
}
