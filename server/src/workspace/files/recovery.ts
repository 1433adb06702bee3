import type { FilePath } from "../../syntax/place";
import { childOf, dirname } from "../paths";
import { type Problem, WorkspaceError } from "../problem";
import { enclosingDirectoriesOf } from "../projects/roots";
import { Directories, statsOf } from "./directories";
import { isJournal, type Journal, liveOwnerOf, takeOverJournal } from "./journal";
import { cleanUp, commit, rollBack, stateOf, wasReplaced } from "./replacing";
import { succeeds } from "./system-errors";

/** Settles the interrupted writes whose journals are in `folders` or above `roots`, and says what became of each. */
export function recoverWrites(
  roots: readonly FilePath[],
  folders: readonly FilePath[] = [],
  directories = new Directories([], []),
): Problem[] {
  return [...new Set([...roots.flatMap(enclosingDirectoriesOf), ...folders])]
    .flatMap((folder) => [...directories.list(folder).files].filter(isJournal).map((name) => childOf(folder, name)))
    .flatMap((journal) => {
      const message = recover(journal);
      return message === undefined ? [] : { file: dirname(journal), message, isFatal: false };
    });
}

function recover(path: FilePath): string | undefined {
  const owner = liveOwnerOf(path);
  if (owner !== undefined) {
    return `Process ${owner} is still writing a refactoring here, so the files may be only partly changed.`;
  }
  const journal = takeOverJournal(path);
  if (journal) return `An earlier write was interrupted. ${settle(journal)}`;
  return statsOf(path) && `An earlier write was interrupted, and cannot be undone without write access to ${path}.`;
}

function settle(journal: Journal): string {
  if (shouldComplete(journal) && complete(journal)) return "It has now been completed.";
  const left = rollBack(journal);
  return left === undefined
    ? "It has been undone, so run the command again if you still want the change."
    : `It has been undone in part, so check that the project still builds. ${left}`;
}

/** Undoing is the default. It is wrong where every file was replaced, or where an edit builds on a replaced file. */
function shouldComplete({ entries }: Journal): boolean {
  const unchanged = entries.filter((entry) => stateOf(entry) === "before");
  const pending = entries.filter(({ draft }) => statsOf(draft));
  if (unchanged.length !== pending.length || !pending.every((entry) => unchanged.includes(entry))) return false;
  if (pending.length === 0) return entries.length > 0;
  return entries.some((entry) => wasReplaced(entry) && stateOf(entry) === "edited");
}

function complete(journal: Journal): boolean {
  try {
    if (!succeeds(() => journal.entries.filter(({ draft }) => statsOf(draft)).forEach(commit))) return false;
  } catch (error) {
    if (error instanceof WorkspaceError) return false;
    throw error;
  }
  cleanUp(journal);
  return true;
}
