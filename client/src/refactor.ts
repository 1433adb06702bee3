import { CancellationTokenSource, commands, type Disposable, Uri, window, workspace, type WorkspaceEdit } from "vscode";
import type { Location } from "vscode-languageclient/node";
import { type PlanParams, type Planned, type Refused, SETTINGS_SECTION } from "../../server/src/lsp/protocol";
import { PendingEdit } from "./pending-edit";
import { plainNotification } from "./plain-text";
import { openDocumentOf } from "./planned-files";
import { PRODUCT, type Server } from "./server";
import { withCancelWhenSlow } from "./slow-progress";
import { UndoSaver } from "./undo-saver";

const GO_ON = "Go On Anyway";
const APPLY_REST = "Apply the Rest";
/** A notification without a button shows only its first line. */
const OK = "OK";
const STALE: Refused = { reason: "The code changed while the edit was being prepared. Try again.", canForce: false };
const OVERTAKEN: Refused = { reason: "Another fix was started before this one was ready.", canForce: false };

export type Attempt =
  | {
      readonly params: PlanParams;
      readonly outcome: Planned;
      readonly edit: WorkspaceEdit;
      readonly pending: PendingEdit;
    }
  | { readonly params: PlanParams; readonly outcome: Refused; readonly edit?: undefined };

/** The one path by which a plan reaches the editor, from the lightbulb, a lens or the Design view. */
export class Refactorings implements Disposable {
  /** There is one at a time, since two plans that were computed from the same text cannot both be applied. */
  private current: PendingEdit | undefined;
  private running: CancellationTokenSource | undefined;
  private readonly undoSaver: UndoSaver;

  constructor(private readonly server: Server) {
    this.undoSaver = new UndoSaver((error) => this.report(error));
  }

  /** Returns an edit that fits the editor's text as it is now, a refusal, or nothing if the plan was cancelled. */
  async plan(params: PlanParams): Promise<Attempt | undefined> {
    void this.current?.withdraw();
    this.current?.dispose();
    const pending = (this.current = new PendingEdit(this.server));
    const outcome = await this.askForPlan(params);
    if (!outcome || "reason" in outcome) {
      pending.dispose();
      return outcome && { params, outcome };
    }
    const edit = await this.server.client.protocol2CodeConverter.asWorkspaceEdit(outcome.edit);
    if (!(await pending.offer(outcome))) return { params, outcome: this.current === pending ? STALE : OVERTAKEN };
    this.undoSaver.track(outcome.files);
    return { params, outcome, pending, edit };
  }

  /** For a refactoring that VS Code's code action menu does not apply for us. */
  async planAndApply(params: PlanParams): Promise<void> {
    const attempt = await this.plan(params);
    if (!attempt) return;
    if (!attempt.edit || (await applyEdit(attempt.edit))) await this.followUp(attempt);
  }

  /** Explains a refusal or, once the edit is applied, shows its notes and starts the rename. */
  async followUp(attempt: Attempt): Promise<void> {
    if (!attempt.edit) return this.explainRefusal(attempt.params, attempt.outcome);
    const { params, outcome, pending } = attempt;
    pending.dispose();
    if (!pending.isFullyApplied()) return this.offerTheRest(pending.remainder());
    // The notes of a forced plan repeat the risk that the user has just accepted.
    if (outcome.notes.length > 0 && !params.force) {
      void window.showInformationMessage(plainNotification(outcome.notes.join(" ")), OK);
    }
    const isWanted = workspace.getConfiguration(SETTINGS_SECTION).get<boolean>("renameAfterRefactoring");
    if (outcome.madeUpName && isWanted) await startRename(this.server, outcome.madeUpName);
  }

  dispose(): void {
    this.current?.dispose();
    this.undoSaver.dispose();
  }

  /** A new plan cancels the one that is still running. */
  private async askForPlan(params: PlanParams): Promise<Planned | Refused | undefined> {
    this.running?.cancel();
    const source = (this.running = new CancellationTokenSource());
    const answer = this.server.ask("solidAssist/plan", params, source.token);
    try {
      const outcome = await withCancelWhenSlow(`${PRODUCT}: planning and verifying the edit`, source, answer);
      return source.token.isCancellationRequested ? undefined : outcome;
    } catch (error) {
      if (source.token.isCancellationRequested) return undefined;
      throw error;
    }
  }

  private async explainRefusal(params: PlanParams, { reason, location, canForce }: Refused): Promise<void> {
    const where = location && `${workspace.asRelativePath(Uri.parse(location.uri))}:${location.range.start.line + 1}`;
    if (location) await reveal(this.server, location);
    const message = plainNotification(`Nothing was changed. ${reason}${where ? ` (${where})` : ""}`);
    if (canForce) this.warn(message, GO_ON, () => this.planAndApply({ ...params, force: true }));
    else void window.showWarningMessage(message, OK);
  }

  /** VS Code's preview lets the user untick parts of an edit, and no extension can prevent that. */
  private offerTheRest(remainder: () => Promise<WorkspaceEdit | undefined>): void {
    const message = "Only a part of the edit was applied, and that part alone may break the code. Undo takes it back.";
    this.warn(message, APPLY_REST, async () => {
      const edit = await remainder();
      await (edit ? applyEdit(edit) : window.showWarningMessage("Nothing was changed: the files were edited since."));
    });
  }

  /** Does not wait for the answer, since the message can stay open long after the command that showed it has ended. */
  private warn(message: string, button: string, onPress: () => Promise<void>): void {
    window
      .showWarningMessage(message, button)
      .then((choice) => (choice === button ? onPress() : undefined))
      .then(undefined, (error) => this.report(error));
  }

  private report(error: unknown): void {
    this.server.client.error("The refactoring failed.", error, "force");
  }
}

/** As one step of undo. VS Code itself reports an edit that it could not apply. */
export async function applyEdit(edit: WorkspaceEdit): Promise<boolean> {
  return workspace.applyEdit(edit, { isRefactoring: true });
}

async function reveal(server: Server, location: Location): Promise<void> {
  const { uri, range } = server.client.protocol2CodeConverter.asLocation(location);
  await window.showTextDocument(uri, { selection: range });
}

async function startRename(server: Server, name: NonNullable<Planned["madeUpName"]>): Promise<void> {
  const range = server.client.protocol2CodeConverter.asRange(name.range);
  // A formatter that runs on save can have moved the name.
  const document = openDocumentOf(name.uri);
  if (document?.getText(range) !== name.text) return;
  await window.showTextDocument(document, { selection: range });
  // It ends only when the user has answered.
  void commands.executeCommand("editor.action.rename");
}
