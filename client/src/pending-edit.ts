import {
  commands,
  Disposable,
  languages,
  Range,
  type TextDocument,
  type TextDocumentChangeEvent,
  Uri,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import type { Planned, PlannedFile } from "../../server/src/lsp/protocol";
import { hasText, isAt, openDocumentOf } from "./planned-files";
import { DOCUMENTS, PRODUCT, type Server } from "./server";

const NOTICE_MS = 10_000;

/**
 * Watches the code from the moment that a plan is asked for until its edit is applied, which with VS Code's refactor
 * preview can be minutes later. VS Code does not ask an extension before it applies a previewed edit, so the preview is
 * closed as soon as the edit is out of date.
 */
export class PendingEdit implements Disposable {
  /** Set once the edit has been handed to VS Code. */
  private plan: Planned | undefined;
  private state: "waiting" | "applying" | "withdrawn" = "waiting";
  /** The files that have received all of their changes. */
  private readonly applied = new Set<PlannedFile>();
  private readonly listeners: Disposable;

  constructor(private readonly server: Server) {
    this.listeners = Disposable.from(
      workspace.onDidChangeTextDocument((event) => this.documentChanged(event)),
      workspace.onDidCreateFiles(({ files }) => {
        if (files.some((uri) => this.fileAt(uri))) this.state = "applying";
      }),
      server.onDidChange(() => void this.checkWithServer()),
    );
  }

  /** Tells whether the plan still fits the code. If so, the caller hands its edit to VS Code at once. */
  async offer(plan: Planned): Promise<boolean> {
    // VS Code notices by itself that a file of an edit has changed, but only if the file was loaded beforehand.
    const existing = plan.files.filter(({ before }) => before !== undefined);
    const fits = await Promise.all(
      existing.map(async ({ uri, before }) => hasText(await workspace.openTextDocument(Uri.parse(uri)), before)),
    );
    if (fits.includes(false) || this.state !== "waiting") return false;
    this.plan = plan;
    return true;
  }

  isFullyApplied(): boolean {
    return this.unappliedFiles().length === 0;
  }

  /** Returns a function for the edit that completes a partly applied plan. It gives none if the files change first. */
  remainder(): () => Promise<WorkspaceEdit | undefined> {
    const files = this.unappliedFiles();
    const expected = files.map(({ uri, before }) => openDocumentOf(uri)?.getText() ?? before);
    return async () => {
      const edit = new WorkspaceEdit();
      for (const [index, file] of files.entries()) {
        const uri = Uri.parse(file.uri);
        if (expected[index] === undefined) {
          edit.createFile(uri, { contents: Buffer.from(file.after) });
          continue;
        }
        const document = await workspace.openTextDocument(uri);
        if (!hasText(document, expected[index])) return undefined;
        edit.replace(uri, new Range(0, 0, document.lineCount, 0), file.after);
      }
      return edit;
    };
  }

  /** Makes sure that the edit is not applied from now on. */
  async withdraw(): Promise<void> {
    if (this.state !== "waiting") return;
    this.state = "withdrawn";
    if (!this.plan) return;
    // The lightbulb keeps an action's edit, and would apply it without asking again. A change of providers clears it.
    languages.registerCodeActionsProvider(DOCUMENTS, { provideCodeActions: () => [] }).dispose();
    // Where no preview is open, this command does nothing.
    await commands.executeCommand("refactorPreview.discard");
  }

  dispose(): void {
    this.state = "withdrawn";
    this.listeners.dispose();
  }

  private fileAt(uri: Uri): PlannedFile | undefined {
    return this.plan?.files.find((file) => isAt(file, uri));
  }

  private unappliedFiles(): PlannedFile[] {
    const files = this.plan?.files ?? [];
    return files.filter((file) => !this.applied.has(file) && !hasText(openDocumentOf(file.uri), file.after));
  }

  private documentChanged({ document, contentChanges }: TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || this.state === "withdrawn") return;
    const file = this.fileAt(document.uri);
    if (file && hasText(document, file.after)) {
      this.applied.add(file);
      this.state = "applying";
    } else if (file || languages.match(DOCUMENTS, document) > 0) {
      void this.outdated(document);
    }
  }

  /** The server hears of files that change on disk, and knows which of them are source files. */
  private async checkWithServer(): Promise<void> {
    if (!this.plan || this.state !== "waiting") return;
    const { basis } = this.plan;
    // Without a server, nothing vouches for the edit any more.
    const isCurrent =
      this.server.isRunning && (await this.server.ask("solidAssist/isCurrent", { basis }).catch(() => false));
    if (!isCurrent) await this.outdated();
  }

  private async outdated(typedIn?: TextDocument): Promise<void> {
    // Once VS Code is applying the edit, further changes are its own, or those of a formatter that runs on save.
    if (this.state !== "waiting") return;
    const wasTyping = typedIn !== undefined && typedIn === window.activeTextEditor?.document;
    await this.withdraw();
    if (!this.plan) return;
    window.setStatusBarMessage(`${PRODUCT}: the code changed, so the previewed edit was dropped`, NOTICE_MS);
    // Closing the preview moves the focus to its panel.
    if (wasTyping) await commands.executeCommand("workbench.action.focusActiveEditorGroup");
  }
}
