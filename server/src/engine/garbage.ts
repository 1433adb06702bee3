import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  // The flag only shows in contexts that are made after it.
  const collect: unknown = runInNewContext("globalThis.gc");
  // Code that is cached under other flags than those of the next start is thrown away.
  setFlagsFromString("--no-expose-gc");
  if (typeof collect === "function") (collect as () => void)();
}
