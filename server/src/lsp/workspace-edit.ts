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

function textEditsOf({ before = "", edits }: Change): TextEdit[] {
  const lines = new LineMap(before);
  return mergedByLine(edits, before).map((edit) => ({ range: rangeOf(edit, lines), newText: edit.text }));
}

/** A preview has a row with a tick for each edit, and a comma means nothing without the argument that follows it. */
function mergedByLine(edits: Change["edits"], before: string): Change["edits"] {
  const merged: Change["edits"][number][] = [];
  for (const edit of edits) {
    const last = merged.at(-1);
    const gap = before.slice(last?.end, edit.start);
    if (last && (!gap.includes("\n") || gap.trim() === "")) {
      merged[merged.length - 1] = { start: last.start, end: edit.end, text: last.text + gap + edit.text };
    } else merged.push(edit);
  }
  return merged;
}
