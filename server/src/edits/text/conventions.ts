import type { FilePath } from "../../syntax/place";
import { commonest } from "../../vocabulary/frequency";
import { ancestorsOf, dirname, isInside } from "../../workspace/paths";
import type { WorkspaceView } from "../../workspace/view";

const MOST_NEIGHBOURS = 30;

/** The file, then the hand-written files nearest to it: those whose conventions new code there should follow. */
export function neighboursOf(workspace: WorkspaceView, file: FilePath): FilePath[] {
  const found = new Set(workspace.textOf(file) === undefined ? [] : [file]);
  for (const directory of ancestorsOf(dirname(file))) {
    for (const other of workspace.files()) {
      if (found.size > MOST_NEIGHBOURS) return [...found];
      if (isInside(directory, other) && !found.has(other) && workspace.roleOf(other) === "source") found.add(other);
    }
  }
  return [...found];
}

/** The value that `observe` finds most often in the first of the texts, or files, where it finds any. */
export function conventionIn<T>(texts: readonly string[], observe: (text: string) => readonly T[]): T | undefined {
  for (const text of texts) {
    const convention = commonest(observe(text));
    if (convention !== undefined) return convention;
  }
  return undefined;
}

/** The first group of each match. */
export function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] ?? "");
}
