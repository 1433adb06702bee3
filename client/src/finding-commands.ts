import { commands, Disposable, Uri, window } from "vscode";
import { type CodeAction, CodeActionKind, CodeActionRequest, CodeActionTriggerKind } from "vscode-languageclient/node";
import { type ActionData, type FindingSummary, IGNORE_KIND, OPEN_RULE_PAGE } from "../../server/src/lsp/protocol";
import { selectReason } from "./ignore-reason";
import { applyEdit, planAndApply } from "./refactor";
import type { Server } from "./server";

export const FIX_FINDING = "solidAssist.fixFinding";
export const IGNORE_FINDING = "solidAssist.ignoreFinding";

/** A row of the Design view, or the argument of a lens. */
export interface FindingTarget {
  readonly finding: FindingSummary;
}

/** These take the finding's own quick fixes, so they do just what its lightbulb does. */
export function registerFindingCommands(server: Server): Disposable {
  return Disposable.from(
    commands.registerCommand(FIX_FINDING, ({ finding }: FindingTarget) => runQuickFix(server, finding, fixes)),
    commands.registerCommand(IGNORE_FINDING, ({ finding }: FindingTarget) => runQuickFix(server, finding, ignores)),
    commands.registerCommand("solidAssist.explainFinding", ({ finding }: FindingTarget) =>
      commands.executeCommand(OPEN_RULE_PAGE, finding.rule),
    ),
  );
}

function fixes({ title }: CodeAction, finding: FindingSummary): boolean {
  return title === finding.fix;
}

function ignores({ kind, diagnostics }: CodeAction, finding: FindingSummary): boolean {
  return kind === IGNORE_KIND && diagnostics?.[0]?.code === finding.rule;
}

async function runQuickFix(
  server: Server,
  finding: FindingSummary,
  isWanted: (action: CodeAction, finding: FindingSummary) => boolean,
): Promise<void> {
  const converter = server.client.protocol2CodeConverter;
  await window.showTextDocument(Uri.parse(finding.uri), { selection: converter.asRange(finding.range) });
  const action = (await quickFixesOf(server, finding)).find((it) => isWanted(it, finding));
  if (!action) {
    void window.showWarningMessage("Nothing was changed: that finding has moved or is gone.");
  } else if (action.edit) {
    const edit = await converter.asWorkspaceEdit(action.edit);
    if (await applyEdit(edit)) await selectReason(edit);
  } else {
    await planAndApply(server, { ticket: (action.data as ActionData).ticket });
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
