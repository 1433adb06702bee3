import {
  commands,
  Disposable,
  type LanguageStatusItem,
  languages,
  LanguageStatusSeverity,
  Uri,
  window,
  workspace,
} from "vscode";
import type { ServerStatus } from "../../server/src/lsp/protocol";
import { plainLabel, plainNotification } from "./plain-text";
import { DOCUMENTS, PRODUCT, type Server } from "./server";

const SHOW_SKIPPED = "solidAssist.showSkipped";

/** The entry under the `{}` beside the language's name in the status bar. */
export function registerStatus(server: Server): Disposable {
  const item = languages.createLanguageStatusItem("solidAssist.status", DOCUMENTS);
  item.name = PRODUCT;
  item.text = PRODUCT;
  let announced: string[] = [];

  async function update(): Promise<void> {
    if (!server.isRunning) return showNotRunning(item, server.isStarting);
    const document = window.activeTextEditor?.document;
    const uri = document && languages.match(DOCUMENTS, document) > 0 ? document.uri.toString() : undefined;
    const status = await server.ask("solidAssist/status", { uri });
    showStatus(item, status);
    const fatal = status.problems.filter(({ isFatal, hasDiagnostic }) => isFatal && !hasDiagnostic);
    for (const problem of fatal) if (!announced.includes(problem.message)) void announce(problem);
    announced = fatal.map(({ message }) => message);
  }
  const refresh = (): void => void update().catch((error) => server.client.warn("No status came.", error, false));

  return Disposable.from(
    item,
    server.onDidChange(refresh),
    window.onDidChangeActiveTextEditor(refresh),
    commands.registerCommand(SHOW_SKIPPED, async () => listSkipped(await server.ask("solidAssist/status", {}))),
  );
}

/** A fatal problem changes every result, so even one with no line to underline is not left to the status bar. */
async function announce({ uri, message }: ServerStatus["problems"][number]): Promise<void> {
  const file = uri === undefined ? undefined : Uri.parse(uri);
  const text = plainNotification(file ? `${workspace.asRelativePath(file)}: ${message}` : message);
  const choice = await window.showErrorMessage(text, ...(file ? ["Open"] : []));
  if (choice) await commands.executeCommand("vscode.open", file);
}

function showNotRunning(item: LanguageStatusItem, isStarting: boolean): void {
  item.busy = isStarting;
  item.detail = isStarting ? "starting" : "stopped";
  item.severity = isStarting ? LanguageStatusSeverity.Information : LanguageStatusSeverity.Error;
  item.command = isStarting ? undefined : { title: "Restart", command: "solidAssist.restart" };
}

function showStatus(item: LanguageStatusItem, { state, fileCount, configUri, skipped, problems }: ServerStatus): void {
  const config = configUri === undefined ? undefined : Uri.parse(configUri);
  const parts = [
    state === "paused" ? "indexing cancelled" : state,
    counted(fileCount, "file"),
    config ? plainLabel(workspace.asRelativePath(config)) : "no tsconfig",
    ...(skipped.length > 0 ? [`${skipped.length} skipped`] : []),
    ...(problems.length > 0 ? [counted(problems.length, "problem")] : []),
  ];
  item.busy = state === "indexing";
  item.detail = plainNotification(parts.join(" · "));
  item.severity = problems.some((it) => it.isFatal) ? LanguageStatusSeverity.Error : LanguageStatusSeverity.Information;
  item.command =
    skipped.length + problems.length > 0
      ? { title: "Details", command: SHOW_SKIPPED }
      : config && { title: "Open", tooltip: "Open this file's project", command: "vscode.open", arguments: [config] };
}

async function listSkipped({ skipped, problems }: ServerStatus): Promise<void> {
  const entries = [
    ...problems.map(({ uri, message }) => ({ uri, icon: "warning", text: message })),
    ...skipped.map(({ uri, reason }) => ({ uri, icon: "debug-step-over", text: `Skipped: ${reason}` })),
  ];
  if (entries.length === 0) {
    return void window.showInformationMessage(`${PRODUCT} skipped nothing, and met no problem.`);
  }
  const items = entries.map(({ uri, icon, text }) => ({
    uri,
    label: `$(${icon}) ${uri === undefined ? "Workspace" : plainLabel(workspace.asRelativePath(Uri.parse(uri)))}`,
    detail: plainLabel(text),
  }));
  const choice = await window.showQuickPick(items, {
    title: `${PRODUCT}: problems and skipped files`,
    matchOnDetail: true,
  });
  if (choice?.uri !== undefined) await commands.executeCommand("vscode.open", Uri.parse(choice.uri));
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
