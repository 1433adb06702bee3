import { statSync } from "node:fs";
import { dirname, type FilePath, isInside, type Workspace } from "../engine";

/** File times can lag the clock by a tick. */
const SLACK_MS = 20;

/**
 * Stands in where the client does not watch files: everywhere, or in the parts of a monorepo outside its folders. The
 * returned function tells the workspace what has changed there since it last ran, at one `stat` for each path.
 */
export function diskPoller(workspace: Workspace, clientWatches: boolean): () => void {
  let lastPoll = Date.now();
  return () => {
    const since = lastPoll - SLACK_MS;
    lastPoll = Date.now();
    const watched = clientWatches ? workspace.folders() : [];
    const isUnwatched = (path: FilePath): boolean => !watched.some((folder) => isInside(folder, path));
    const changed = [...pathsThatMatter(workspace)].filter((path) => isUnwatched(path) && hasChanged(path, since));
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
