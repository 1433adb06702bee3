import { window, type WorkspaceEdit } from "vscode";

/** What follows the rule in a solid-ignore comment of any form. */
const REASON = /(?<=: )[\w ]*\w/;

/** Once the edit has added its comment, selects the stand-in for a reason, so that typing replaces it. */
export async function selectReason(edit: WorkspaceEdit): Promise<void> {
  const [uri, [insertion] = []] = edit.entries()[0] ?? [];
  const reason = insertion && REASON.exec(insertion.newText);
  if (!uri || !reason) return;
  const start = insertion.range.start.translate(0, reason.index);
  const selection = insertion.range.with(start, start.translate(0, reason[0].length));
  await window.showTextDocument(uri, { selection });
}
