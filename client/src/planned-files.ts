// Compares the editor's documents with the files of a plan.
import { type TextDocument, Uri, workspace } from "vscode";
import type { PlannedFile } from "../../server/src/lsp/protocol";

export function isAt(file: PlannedFile, uri: Uri): boolean {
  return Uri.parse(file.uri).toString() === uri.toString();
}

export function openDocumentOf(uri: string): TextDocument | undefined {
  const wanted = Uri.parse(uri).toString();
  return workspace.textDocuments.find((document) => document.uri.toString() === wanted);
}

/** Line ends do not count: VS Code unifies line breaks, and any edit trims the indentation that it added by itself. */
export function hasText(document: TextDocument | undefined, text: string | undefined): boolean {
  return (
    document !== undefined && text !== undefined && withPlainLineEnds(document.getText()) === withPlainLineEnds(text)
  );
}

function withPlainLineEnds(text: string): string {
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.trimEnd())
    .join("\n");
}
