// V8 keeps its garbage for as long as the machine has room, and this server runs all day beside others.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const IDLE_MS = 2000;
/** A collection takes time in proportion to what is alive, so it needs this much growth to be worth it. */
const GROWTH_WORTH_COLLECTING = 1.1;

let timer: NodeJS.Timeout | undefined;
let sizeAfterLast = 0;

/** Gives memory back to the system once no call has come for a while. */
export function shrinkWhenIdle(): void {
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (process.memoryUsage().heapTotal > sizeAfterLast * GROWTH_WORTH_COLLECTING) shrink();
  }, IDLE_MS).unref();
}

export function shrink(): void {
  setFlagsFromString("--expose-gc");
  // The flag only shows in contexts that are made after it.
  const collect: unknown = runInNewContext("globalThis.gc");
  if (typeof collect === "function") (collect as () => void)();
  sizeAfterLast = process.memoryUsage().heapTotal;
}
