// Resolves code actions for clients other than our VS Code extension, which shows refusals itself.
import { type CancellationToken, type CodeAction, MessageType } from "vscode-languageserver";
import type { Planning } from "./planning";
import type { ActionData, Planned, Refused } from "./protocol";
import { inBackground, type Session, showMessage } from "./session";

const GO_ON = { title: "Go on anyway" };

/**
 * Clients log or drop an error response, so a refusal is sent as a message, and the action comes back without an edit.
 */
export async function resolveAction(
  action: CodeAction,
  session: Session,
  planning: Planning,
  token: CancellationToken,
): Promise<CodeAction> {
  const data = action.data as ActionData | undefined;
  if (!data?.ticket) return action;
  const outcome = await planning.plan({ ticket: data.ticket }, token);
  if ("edit" in outcome) {
    if (outcome.notes.length > 0) showMessage(MessageType.Info, outcome.notes.join(" "), session);
    return { ...action, edit: outcome.edit };
  }
  const force = (): Promise<Planned | Refused> => planning.plan({ ticket: data.ticket, force: true });
  if (outcome.canForce && session.abilities.appliesEdits) {
    inBackground(session, offerToGoOn(action.title, outcome, force, session));
  } else {
    showMessage(MessageType.Warning, describe(outcome, session), session);
  }
  return { ...action, disabled: { reason: outcome.reason } };
}

async function offerToGoOn(
  label: string,
  risk: Refused,
  force: () => Promise<Planned | Refused>,
  session: Session,
): Promise<void> {
  const { window, workspace } = session.connection;
  const choice = await window.showWarningMessage(describe(risk, session), GO_ON);
  if (choice?.title !== GO_ON.title) return;
  const outcome = await force();
  if ("edit" in outcome) await workspace.applyEdit({ label, edit: outcome.edit });
  else showMessage(MessageType.Warning, describe(outcome, session), session);
}

function describe({ reason, location }: Refused, { documents }: Session): string {
  if (!location) return `Nothing was changed. ${reason}`;
  const { line, character } = location.range.start;
  return `Nothing was changed. ${reason} (${documents.fileOf(location.uri)}:${line + 1}:${character + 1})`;
}
