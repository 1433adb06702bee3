import { commands, Disposable, Uri, window } from "vscode";
import { type CodeAction, CodeActionKind, CodeActionRequest, CodeActionTriggerKind } from "vscode-languageclient/node";
import { type ActionData, type FindingSummary, IGNORE_KIND, OPEN_RULE_PAGE } from "../../server/src/lsp/protocol";
import { OK } from "./after-edit";
import { selectReason } from "./ignore-reason";
import { plainNotification } from "./plain-text";
import { applyEdit, type Refactorings } from "./refactor";
import type { Server } from "./server";

export const FIX_FINDING = "solidAssist.fixFinding";
export const IGNORE_FINDING = "solidAssist.ignoreFinding";

/** A row of the Design view, or the argument of a lens. */
export interface FindingTarget {
  readonly finding: FindingSummary;
}

type FindingCommand = (target?: Partial<FindingTarget>) => Promise<void>;
type ActionFilter = (action: CodeAction, finding: FindingSummary) => boolean;

/** These commands run the finding's own quick fixes, so they do the same as its lightbulb. */
export function registerFindingCommands(server: Server, refactorings: Refactorings): Disposable {
  // A double click runs its command twice. The second run is dropped while the first is still at work.
  const running = new Set<string>();
  const command = (isWanted: ActionFilter): FindingCommand =>
    onFinding(async (finding) => {
      const key = JSON.stringify([finding.uri, finding.range, finding.rule]);
      if (running.has(key)) return;
      running.add(key);
      try {
        await runQuickFix(server, refactorings, finding, isWanted);
      } finally {
        running.delete(key);
      }
    });
  return Disposable.from(
    commands.registerCommand(FIX_FINDING, command(fixes)),
    commands.registerCommand(IGNORE_FINDING, command(ignores)),
    commands.registerCommand(
      "solidAssist.explainFinding",
      onFinding(({ rule }) => commands.executeCommand(OPEN_RULE_PAGE, rule)),
    ),
    commands.registerCommand("solidAssist.explainNoFix", onFinding(explainNoFix)),
  );
}

/** VS Code runs a row's button without the row while it replaces the rows, and so does a key that is bound to it. */
export function onFinding(run: (finding: FindingSummary) => unknown): FindingCommand {
  return async (target) => {
    if (target?.finding) await run(target.finding);
    else void window.showInformationMessage("The Design view was being updated. Press the finding's button again.", OK);
  };
}

function explainNoFix({ whyNoFix, advice }: FindingSummary): void {
  void window.showInformationMessage(plainNotification(`No quick fix: ${whyNoFix} What to do: ${advice}`), OK);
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
    if (!(await applyEdit(edit))) return;
    if (action.kind === IGNORE_KIND) await selectReason(edit);
    else if (action.command) {
      await commands.executeCommand(action.command.command, ...((action.command.arguments ?? []) as unknown[]));
    }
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
