import { statSync } from "node:fs";
import { type FilePath, isInside, type Workspace } from "../engine";

/** File times can lag the clock by a tick. */
const SLACK_MS = 20;

/**
 * Returns a function that tells the workspace what has changed on disk since the function last ran. It costs one `stat`
 * for each file and folder, except those in `watchedFolders`, whose changes are left to the client's file watcher.
 */
export function diskPoller(workspace: Workspace, watchedFolders: () => readonly FilePath[] = () => []): () => void {
  let lastPoll = Date.now();
  return () => {
    const since = lastPoll - SLACK_MS;
    lastPoll = Date.now();
    const watched = watchedFolders();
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
