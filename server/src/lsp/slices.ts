import { setImmediate as nextTurn } from "node:timers/promises";
import type { CancellationToken } from "vscode-languageserver";
import type { FilePath } from "../engine";
import type { Indexing } from "./indexing";

/** How long work on the whole workspace may keep a keystroke waiting. */
const SLICE_MS = 8;

/** Like `flatMap`, but lets other messages in as it goes, and stops when the request is cancelled. */
export async function collectInSlices<Item>(
  files: readonly FilePath[],
  itemsOf: (file: FilePath) => readonly Item[],
  indexing: Pick<Indexing, "ready">,
  token: CancellationToken,
): Promise<Item[]> {
  const items: Item[] = [];
  let sliceEnd = 0;
  for (const file of files) {
    if (performance.now() > sliceEnd) {
      await nextTurn();
      await indexing.ready(token);
      sliceEnd = performance.now() + SLICE_MS;
    }
    items.push(...itemsOf(file));
  }
  return items;
}
