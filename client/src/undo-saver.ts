import {
  Disposable,
  type TextDocument,
  type TextDocumentChangeEvent,
  TextDocumentChangeReason,
  workspace,
} from "vscode";
import type { PlannedFile } from "../../server/src/lsp/protocol";
import { hasText, isAt, openDocumentOf } from "./planned-files";

/** Each tracked edit holds the text of its files, so old ones are forgotten. */
const KEPT_EDITS = 50;

interface TrackedEdit {
  readonly files: readonly PlannedFile[];
  wasSaved: boolean;
}

/**
 * Saves the files of a refactoring when it is undone or redone, if they were saved after it was applied. VS Code's undo
 * deletes a created file from the disk at once, but takes back text only in the editor, so the saved files would
 * otherwise import a file that is gone.
 */
export class UndoSaver implements Disposable {
  private edits: TrackedEdit[] = [];
  private readonly listeners = Disposable.from(
    workspace.onDidSaveTextDocument((document) => {
      for (const edit of this.editsOf(document)) edit.wasSaved = true;
    }),
    workspace.onDidChangeTextDocument((event) => this.documentChanged(event)),
  );

  constructor(private readonly onFailure: (error: unknown) => void) {}

  track(files: readonly PlannedFile[]): void {
    if (files.length > 1) this.edits = [...this.edits, { files, wasSaved: false }].slice(-KEPT_EDITS);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private documentChanged({ document, reason }: TextDocumentChangeEvent): void {
    if (reason === undefined) return;
    const side = reason === TextDocumentChangeReason.Undo ? "before" : "after";
    for (const { files, wasSaved } of this.editsOf(document)) {
      const remaining = files.filter((file) => file[side] !== undefined);
      // Saving waits for the last file, since some files without the others would not fit together on disk.
      const isComplete = remaining.every((file) => hasText(openDocumentOf(file.uri), file[side]));
      if (!wasSaved || !isComplete) continue;
      for (const { uri } of remaining) openDocumentOf(uri)?.save().then(undefined, this.onFailure);
    }
  }

  private editsOf(document: TextDocument): TrackedEdit[] {
    return this.edits.filter(({ files }) => files.some((file) => isAt(file, document.uri)));
  }
}
