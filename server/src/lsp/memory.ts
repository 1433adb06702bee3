// Collects garbage when the server is idle. V8 would keep it while memory is free, and the server runs all day.
import { collectGarbage } from "../engine";

const IDLE_MS = 2000;
/** Long enough for a keystroke to come between two collections, and call off the second. */
const BETWEEN_COLLECTIONS_MS = 100;
/** A collection takes time in proportion to what is alive, so it needs this much growth to be worth it. */
const GROWTH_WORTH_COLLECTING = 1.1;

let timer: NodeJS.Timeout | undefined;
let sizeAfterLast = 0;

/** Gives memory back to the system once no call has come for a while. */
export function shrinkWhenIdle(): void {
  after(IDLE_MS, () => {
    if (process.memoryUsage().heapTotal > sizeAfterLast * GROWTH_WORTH_COLLECTING) shrink();
  });
}

/** One collection leaves its pages nearly empty, and only the next one packs them and lets them go. */
export function shrink(): void {
  collectGarbage();
  after(BETWEEN_COLLECTIONS_MS, () => {
    collectGarbage();
    sizeAfterLast = process.memoryUsage().heapTotal;
  });
}

function after(milliseconds: number, action: () => void): void {
  clearTimeout(timer);
  timer = setTimeout(action, milliseconds).unref();
}
