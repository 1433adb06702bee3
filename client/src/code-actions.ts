import { type CodeAction, commands, Disposable } from "vscode";
import { type ActionData, type Answers, IGNORE_KIND, type Refused } from "../../server/src/lsp/protocol";
import { fillIn } from "./form";
import { selectReason } from "./ignore-reason";
import type { Ready, Refactorings } from "./refactor";
import type { Server } from "./server";

const FOLLOW_UP = "solidAssist.followUp";
const SELECT_REASON = "solidAssist.selectReason";

/**
 * VS Code resolves an action, applies or previews its edit, and then runs its command. It does not tell whether
 * the user asked for the preview. So the form and "Go On Anyway" belong to resolving, and the rename to the command.
 */
export function registerCodeActions(server: Server, refactorings: Refactorings): Disposable {
  // Not an argument of the command: VS Code forgets those once it lists actions anew, as it may while a form is open.
  // It is a stack, as an earlier action can end, when its warning is closed, while a later one is in the preview.
  let resolved: (Ready | undefined)[] = [];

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
    resolved = [];
    const data = dataOf(action);
    if (!data) return action;
    // VS Code only logs an error in resolving, and the user would see nothing happen.
    const ready = await editFor(data, server, refactorings).catch((error: unknown) => void refactorings.report(error));
    resolved.push(ready);
    action.edit = ready?.edit;
    return action;
  };

  return Disposable.from(
    commands.registerCommand(SELECT_REASON, selectReason),
    commands.registerCommand(FOLLOW_UP, async () => {
      const ready = resolved.pop();
      if (ready) await refactorings.followUp(ready);
    }),
  );
}

/** Asks and plans until there is an edit or the user gives up. A refusal loses no answer. */
async function editFor(data: ActionData, server: Server, refactorings: Refactorings): Promise<Ready | undefined> {
  const { ticket } = data;
  const form = data.hasForm ? await server.ask("solidAssist/form", { ticket }) : null;
  const ask = async (answers: Answers, refused?: Refused): Promise<Answers | undefined> =>
    form ? fillIn({ server, form, ticket }, answers, refused) : answers;
  let force = false;
  for (let answers = await ask({}); answers;) {
    const outcome = await refactorings.plan({ ticket, answers, force });
    if (!outcome || "edit" in outcome) return outcome;
    const reply = form && outcome.question ? "change" : await refactorings.explain(outcome, form !== null);
    if (!reply) return undefined;
    force = reply === "force";
    if (reply === "change") answers = await ask(answers, outcome);
  }
  return undefined;
}

/** The language client keeps the protocol's `data` on the objects that it hands to VS Code. */
function dataOf(action: Pick<CodeAction, "title"> & { data?: ActionData }): ActionData | undefined {
  return action.data;
}
