import { CancellationTokenSource, type Disposable, window, workspace, type WorkspaceEdit } from "vscode";
import type { PlanParams, Planned, Refused } from "../../server/src/lsp/protocol";
import { OK, presentEdit } from "./after-edit";
import { codeLink } from "./code-link";
import { PendingEdit } from "./pending-edit";
import { plainNotification } from "./plain-text";
import { PRODUCT, type Server } from "./server";
import { withCancelWhenSlow } from "./slow-progress";
import { UndoSaver } from "./undo-saver";

const GO_ON = "Go On Anyway";
const CHANGE_ANSWERS = "Change Answers";
const APPLY_REST = "Apply the Rest";
const STALE: Refused = { reason: "The code changed while the edit was being prepared. Try again.", canForce: false };
const OVERTAKEN: Refused = { reason: "Another fix was started before this one was ready.", canForce: false };

/** An edit that fits the editor's text as it is now. */
export interface Ready {
  readonly params: PlanParams;
  readonly plan: Planned;
  readonly edit: WorkspaceEdit;
  readonly pending: PendingEdit;
}

/** The one path by which a plan reaches the editor, from the lightbulb, a lens or the Design view. */
export class Refactorings implements Disposable {
  /** There is one at a time, since two plans that were computed from the same text cannot both be applied. */
  private current: PendingEdit | undefined;
  private running: CancellationTokenSource | undefined;
  private readonly undoSaver: UndoSaver;

  constructor(private readonly server: Server) {
    this.undoSaver = new UndoSaver((error) => this.report(error));
  }

  /** Returns an edit, a refusal, or nothing if the plan was cancelled. */
  async plan(params: PlanParams): Promise<Ready | Refused | undefined> {
    void this.current?.withdraw();
    this.current?.dispose();
    const pending = (this.current = new PendingEdit(this.server));
    const plan = await this.askForPlan(params);
    if (!plan || "reason" in plan) {
      pending.dispose();
      return plan;
    }
    const edit = await this.server.client.protocol2CodeConverter.asWorkspaceEdit(plan.edit);
    if (!(await pending.offer(plan))) return this.current === pending ? STALE : OVERTAKEN;
    this.undoSaver.track(plan.files);
    return { params, plan, pending, edit };
  }

  /** For a refactoring that VS Code's code action menu does not apply for us. */
  async planAndApply(params: PlanParams): Promise<void> {
    const outcome = await this.plan(params);
    if (!outcome) return;
    if ("edit" in outcome) return (await applyEdit(outcome.edit)) ? this.followUp(outcome) : undefined;
    this.explain(outcome)
      .then((reply) => (reply === "force" ? this.planAndApply({ ...params, force: true }) : undefined))
      .catch((error: unknown) => this.report(error));
  }

  /** For when the edit has been applied. */
  async followUp({ params, plan, pending }: Ready): Promise<void> {
    pending.dispose();
    if (!pending.isFullyApplied()) return this.offerTheRest(pending.remainder());
    // The notes of a forced plan repeat the risk that the user has just accepted.
    await presentEdit(this.server, plan, params.force ? [] : plan.notes);
  }

  /** Shows a refusal and its place. If there is a way to go on, it waits for the user's reply, however long that takes. */
  async explain({ reason, location, canForce }: Refused, hasForm = false): Promise<"force" | "change" | undefined> {
    if (location) {
      const { uri, range } = this.server.client.protocol2CodeConverter.asLocation(location);
      await window.showTextDocument(uri, { selection: range });
    }
    // The link comes first, since VS Code cuts the end off a long message.
    const place = location && codeLink(location, `:${location.range.start.line + 1}`);
    const message = `Nothing was changed. ${place ? `${place}: ` : ""}${plainNotification(reason)}`;
    const buttons = [...(canForce ? [GO_ON] : []), ...(hasForm ? [CHANGE_ANSWERS] : [])];
    if (buttons.length === 0) return void window.showWarningMessage(message, OK);
    const choice = await window.showWarningMessage(message, ...buttons);
    if (choice === undefined) return undefined;
    return choice === GO_ON ? "force" : "change";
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

  report(error: unknown): void {
    this.server.client.error("The refactoring failed.", error, "force");
  }
}

/** As one step of undo. VS Code itself reports an edit that it could not apply. */
export async function applyEdit(edit: WorkspaceEdit): Promise<boolean> {
  return workspace.applyEdit(edit, { isRefactoring: true });
}
