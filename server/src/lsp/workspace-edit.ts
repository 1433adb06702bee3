import { CreateFile, TextDocumentEdit, type TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import { type FileChange, LineMap } from "../engine";
import { rangeOf } from "./documents";
import type { Session } from "./session";

type Change = Omit<FileChange, "after">;

/** One edit, so that one undo takes it all back. Open files carry their version, so that a client can refuse it late. */
export function toWorkspaceEdit(changes: readonly Change[], { abilities, documents }: Session): WorkspaceEdit {
  if (!abilities.takesDocumentChanges) {
    return { changes: Object.fromEntries(changes.map((it) => [documents.uriOf(it.file), textEditsOf(it)])) };
  }
  return {
    documentChanges: changes.flatMap((change) => {
      const uri = documents.uriOf(change.file);
      const edit = TextDocumentEdit.create({ uri, version: documents.versionOf(change.file) }, textEditsOf(change));
      return change.before === undefined ? [CreateFile.create(uri), edit] : [edit];
    }),
  };
}

function textEditsOf({ before, edits }: Change): TextEdit[] {
  const lines = new LineMap(before ?? "");
  return edits.map((edit) => ({ range: rangeOf(edit, lines), newText: edit.text }));
}
