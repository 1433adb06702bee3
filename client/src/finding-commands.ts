import { commands, Disposable, Uri, window } from "vscode";
import { type CodeAction, CodeActionKind, CodeActionRequest, CodeActionTriggerKind } from "vscode-languageclient/node";
import { type ActionData, type FindingSummary, IGNORE_KIND, OPEN_RULE_PAGE } from "../../server/src/lsp/protocol";
import { selectReason } from "./ignore-reason";
import { applyEdit, type Refactorings } from "./refactor";
import type { Server } from "./server";

export const FIX_FINDING = "solidAssist.fixFinding";
export const IGNORE_FINDING = "solidAssist.ignoreFinding";

/** A row of the Design view, or the argument of a lens. */
export interface FindingTarget {
  readonly finding: FindingSummary;
}

type ActionFilter = (action: CodeAction, finding: FindingSummary) => boolean;

/** These commands run the finding's own quick fixes, so they do the same as its lightbulb. */
export function registerFindingCommands(server: Server, refactorings: Refactorings): Disposable {
  // A double click runs its command twice. The second run is dropped while the first is still at work.
  const running = new Set<string>();
  const command =
    (isWanted: ActionFilter) =>
    async ({ finding }: FindingTarget): Promise<void> => {
      const key = JSON.stringify([finding.uri, finding.range, finding.rule]);
      if (running.has(key)) return;
      running.add(key);
      try {
        await runQuickFix(server, refactorings, finding, isWanted);
      } finally {
        running.delete(key);
      }
    };
  return Disposable.from(
    commands.registerCommand(FIX_FINDING, command(fixes)),
    commands.registerCommand(IGNORE_FINDING, command(ignores)),
    commands.registerCommand("solidAssist.explainFinding", ({ finding }: FindingTarget) =>
      commands.executeCommand(OPEN_RULE_PAGE, finding.rule),
    ),
  );
}

function fixes({ title }: CodeAction, finding: FindingSummary): boolean {
  return title === finding.fix;
}

function ignores({ kind }: CodeAction): boolean {
  return kind === IGNORE_KIND;
}

/** A lens or row can outlive an edit, and by then another finding may stand at its place. */
function isFor({ diagnostics: [diagnostic] = [] }: CodeAction, { rule, message }: FindingSummary): boolean {
  return diagnostic?.code === rule && diagnostic.message === message;
}

async function runQuickFix(
  server: Server,
  refactorings: Refactorings,
  finding: FindingSummary,
  isWanted: ActionFilter,
): Promise<void> {
  const converter = server.client.protocol2CodeConverter;
  await window.showTextDocument(Uri.parse(finding.uri), { selection: converter.asRange(finding.range) });
  const action = (await quickFixesOf(server, finding)).find((it) => isFor(it, finding) && isWanted(it, finding));
  if (!action) {
    void window.showWarningMessage("Nothing was changed: that finding has moved or is gone.");
  } else if (action.edit) {
    const edit = await converter.asWorkspaceEdit(action.edit);
    if (await applyEdit(edit)) await selectReason(edit);
  } else {
    await refactorings.planAndApply({ ticket: (action.data as ActionData).ticket });
  }
}

async function quickFixesOf(server: Server, { uri, range }: FindingSummary): Promise<CodeAction[]> {
  const actions = await server.client.sendRequest(CodeActionRequest.type, {
    textDocument: { uri },
    range,
    context: { diagnostics: [], only: [CodeActionKind.QuickFix], triggerKind: CodeActionTriggerKind.Invoked },
  });
  return (actions ?? []).filter((action): action is CodeAction => "kind" in action && !action.disabled);
}
