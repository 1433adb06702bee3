import { statSync } from "node:fs";
import { type FilePath, isInside, type Workspace } from "../engine";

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
    const changed = [...workspace.pathsToWatch()].filter((path) => isUnwatched(path) && hasChanged(path, since));
    if (changed.length > 0) workspace.diskChanged(changed);
  };
}

function hasChanged(path: FilePath, since: number): boolean {
  try {
    return statSync(path).ctimeMs >= since;
  } catch {
    // It has gone or cannot be read, which the workspace will find out and report.
    return true;
  }
}
