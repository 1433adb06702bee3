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
  const created = changes.filter(({ before }) => before === undefined).map(({ file }) => documents.uriOf(file));
  const edits = changes.map((it) =>
    TextDocumentEdit.create({ uri: documents.uriOf(it.file), version: documents.versionOf(it.file) }, textEditsOf(it)),
  );
  // VS Code undoes text edits together only if no file operation stands between them.
  return { documentChanges: [...created.map((uri) => CreateFile.create(uri)), ...edits] };
}

function textEditsOf({ before, edits }: Change): TextEdit[] {
  const lines = new LineMap(before ?? "");
  return edits.map((edit) => ({ range: rangeOf(edit, lines), newText: edit.text }));
}
