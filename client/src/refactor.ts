// The steps of a refactoring that every way of starting one shares.
import { commands, languages, ProgressLocation, Uri, window, workspace, type WorkspaceEdit } from "vscode";
import type { Location } from "vscode-languageclient/node";
import { type PlanParams, type Planned, type Refused, SETTINGS_SECTION } from "../../server/src/lsp/protocol";
import { plainNotification } from "./plain-text";
import { DOCUMENTS, PRODUCT, type Server } from "./server";

const GO_ON = "Go On Anyway";
/** A notification without a button shows only its first line. */
const OK = "OK";
const STALE: Refused = { reason: "The code changed while the edit was being prepared. Try again.", canForce: false };

export interface Attempt {
  readonly params: PlanParams;
  readonly outcome: Planned | Refused;
  /** Absent after a refusal. */
  readonly edit?: WorkspaceEdit;
}

export async function plan(server: Server, params: PlanParams): Promise<Attempt> {
  const progress = { location: ProgressLocation.Window, title: `${PRODUCT}: verifying the edit` };
  // The user can type meanwhile, also in a file that the plan leaves alone but depends on.
  let hasTyped = false;
  const typing = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    hasTyped ||= contentChanges.length > 0 && languages.match(DOCUMENTS, document) > 0;
  });
  try {
    const outcome = await window.withProgress(progress, () => server.ask("solidAssist/plan", params));
    if ("reason" in outcome) return { params, outcome };
    const edit = await server.client.protocol2CodeConverter.asWorkspaceEdit(outcome.edit);
    return hasTyped ? { params, outcome: STALE } : { params, outcome, edit };
  } finally {
    typing.dispose();
  }
}

/** For a refactoring that VS Code's code action menu does not apply for us. */
export async function planAndApply(server: Server, params: PlanParams): Promise<void> {
  const attempt = await plan(server, params);
  if (!attempt.edit || (await applyEdit(attempt.edit))) await followUp(server, attempt);
}

/** As one step of undo. VS Code itself reports an edit that it could not apply. */
export async function applyEdit(edit: WorkspaceEdit): Promise<boolean> {
  return workspace.applyEdit(edit, { isRefactoring: true });
}

/** What comes once the edit is applied, or in its place. */
export async function followUp(server: Server, { params, outcome }: Attempt): Promise<void> {
  if ("reason" in outcome) return explainRefusal(server, params, outcome);
  // The notes of a forced plan repeat the risk that the user has just accepted.
  if (outcome.notes.length > 0 && !params.force) {
    void window.showInformationMessage(plainNotification(outcome.notes.join(" ")), OK);
  }
  const isWanted = workspace.getConfiguration(SETTINGS_SECTION).get<boolean>("renameAfterRefactoring");
  if (outcome.madeUpName && isWanted) await startRename(server, outcome.madeUpName);
}

async function explainRefusal(server: Server, params: PlanParams, refused: Refused): Promise<void> {
  const { reason, location, canForce } = refused;
  const where = location && `${workspace.asRelativePath(Uri.parse(location.uri))}:${location.range.start.line + 1}`;
  if (location) await reveal(server, location);
  const message = plainNotification(`Nothing was changed. ${reason}${where ? ` (${where})` : ""}`);
  // Not awaited: the message can stay open for long, and the command that showed it is over.
  void window
    .showWarningMessage(message, canForce ? GO_ON : OK)
    .then(async (choice) => {
      if (choice === GO_ON) await planAndApply(server, { ...params, force: true });
    })
    .then(undefined, (error) => server.client.error("The refactoring failed.", error, "force"));
}

async function reveal(server: Server, location: Location): Promise<void> {
  const { uri, range } = server.client.protocol2CodeConverter.asLocation(location);
  await window.showTextDocument(uri, { selection: range });
}

async function startRename(server: Server, name: NonNullable<Planned["madeUpName"]>): Promise<void> {
  const { uri, range } = server.client.protocol2CodeConverter.asLocation(name);
  // In the refactor preview, the user can leave out parts of the edit.
  const document = workspace.textDocuments.find((it) => it.uri.toString() === uri.toString());
  if (document?.getText(range) !== name.text) return;
  await window.showTextDocument(document, { selection: range });
  // It ends only when the user has answered.
  void commands.executeCommand("editor.action.rename");
}
