import { type CodeAction, commands, Disposable } from "vscode";
import { type ActionData, IGNORE_KIND } from "../../server/src/lsp/protocol";
import { fillIn } from "./form";
import { selectReason } from "./ignore-reason";
import type { Attempt, Refactorings } from "./refactor";
import type { Server } from "./server";

const FOLLOW_UP = "solidAssist.followUp";
const SELECT_REASON = "solidAssist.selectReason";

/**
 * VS Code resolves an action, applies or previews its edit, and then runs its command. So the form belongs to
 * resolving, which makes it work with the preview, and a rename or a refusal belongs to the command.
 */
export function registerCodeActions(server: Server, refactorings: Refactorings): Disposable {
  // Not an argument of the command: VS Code forgets those once it lists actions anew, as it may while a form is open.
  let latest: Attempt | undefined;

  server.middleware.provideCodeActions = async (document, range, context, token, next) => {
    const actions = await next(document, range, context, token);
    // Only `edit` is taken from a resolved action, so the command must be there from the start.
    for (const action of actions ?? []) {
      if (dataOf(action)) action.command = { command: FOLLOW_UP, title: "" };
      else if ("kind" in action && action.kind?.value === IGNORE_KIND) {
        action.command = { command: SELECT_REASON, title: "", arguments: [action.edit] };
      }
    }
    return actions;
  };

  server.middleware.resolveCodeAction = async (action) => {
    latest = undefined;
    const data = dataOf(action);
    if (!data) return action;
    const form = data.hasForm ? await server.ask("solidAssist/form", { ticket: data.ticket }) : null;
    const answers = form ? await fillIn(server, form) : {};
    if (!answers) return action;
    latest = await refactorings.plan({ ticket: data.ticket, answers });
    action.edit = latest?.edit;
    return action;
  };

  return Disposable.from(
    commands.registerCommand(SELECT_REASON, selectReason),
    commands.registerCommand(FOLLOW_UP, async () => {
      const attempt = latest;
      latest = undefined;
      if (attempt) await refactorings.followUp(attempt);
    }),
  );
}

/** The language client keeps the protocol's `data` on the objects that it hands to VS Code. */
function dataOf(action: Pick<CodeAction, "title"> & { data?: ActionData }): ActionData | undefined {
  return action.data;
}
