import type { Engine } from "../engine";

const INTERVAL_MS = 1000;

/**
 * Calls `changed` after a commit or a branch switch has changed which code is new. Editors do not report changes
 * inside `.git` reliably, and it may lie outside the open folder, so this polls, at the price of one `stat`.
 */
export function followGit(engine: Engine, changed: () => void): void {
  const poll = (): void => {
    if (!engine.isIndexing() && engine.refreshNewCode()) changed();
  };
  setInterval(poll, INTERVAL_MS).unref();
}
