import { groupBy } from "../../facts/lists";
import type { FilePath } from "../../syntax/place";
import type { Workspace } from "../../workspace/workspace";

/** A file that differs from its base commit. A file that was added or deleted is empty on the other side. */
export interface ChangedFile {
  readonly file: FilePath;
  readonly before: string;
  readonly after: string;
}

/** Undefined if the file is as it was committed, or has no base. */
export function changeOf(file: FilePath, workspace: Workspace): ChangedFile | undefined {
  const base = workspace.baseOf(file);
  const [before, after] = [base?.textOf(file) ?? "", workspace.textOf(file) ?? ""];
  return base && before !== after ? { file, before, after } : undefined;
}

/** Reads the base of every file, so that later questions need no git. */
export function allChangedFiles(workspace: Workspace): ChangedFile[] {
  return [...groupBy(workspace.files(), (file) => workspace.baseOf(file))].flatMap(([base, files]) => {
    if (!base) return [];
    const deleted = base.files().filter((file) => !workspace.hasFile(file) && !workspace.exists(file));
    base.load([...files, ...deleted]);
    return [
      ...files.flatMap((file) => changeOf(file, workspace) ?? []),
      ...deleted.map((file) => ({ file, before: base.textOf(file) ?? "", after: "" })),
    ];
  });
}
