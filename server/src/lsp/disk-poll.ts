import { statSync } from "node:fs";
import { dirname, type FilePath, isInside, type Workspace } from "../engine";

/** File times can lag the clock by a tick. */
const SLACK_MS = 20;

/**
 * Stands in for a client that does not watch files. The returned function tells the workspace what has changed on
 * disk since it last ran, at the cost of one `stat` for each file and folder.
 */
export function diskPoller(workspace: Workspace): () => void {
  let lastPoll = Date.now();
  return () => {
    const since = lastPoll - SLACK_MS;
    lastPoll = Date.now();
    const changed = [...pathsThatMatter(workspace)].filter((path) => hasChanged(path, since));
    if (changed.length > 0) workspace.diskChanged(changed);
  };
}

/** A folder changes when something in it is created, renamed or deleted. */
function pathsThatMatter(workspace: Workspace): Set<FilePath> {
  const paths = new Set([...workspace.roots(), ...workspace.projects().flatMap(({ configFile }) => configFile ?? [])]);
  for (const file of workspace.files()) {
    paths.add(workspace.configOf(file).file ?? file).add(file);
    if (!workspace.roots().some((root) => isInside(root, file))) continue;
    for (let folder = dirname(file); !paths.has(folder); folder = dirname(folder)) paths.add(folder);
  }
  return paths;
}

function hasChanged(path: FilePath, since: number): boolean {
  try {
    return statSync(path).ctimeMs >= since;
  } catch {
    // It has gone or cannot be read, which the workspace will find out and report.
    return true;
  }
}
