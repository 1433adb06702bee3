import { homedir } from "node:os";
import { join } from "node:path";

declare const BUNDLE_HASH: string | undefined;

/** Changes whenever the code or the compiler does, so that nothing cached by another build is trusted. */
export const buildId: string = typeof BUNDLE_HASH === "string" ? BUNDLE_HASH : `unbundled ${performance.timeOrigin}`;

/** Where this user's caches go. It may not exist yet, and may be deleted at any time. */
export function cacheDirectory(): string {
  return process.env.SOLID_ASSIST_CACHE_DIR || join(platformCacheDirectory(), "solid-assist");
}

function platformCacheDirectory(): string {
  if (process.platform === "win32") return process.env.LOCALAPPDATA || join(homedir(), "AppData", "Local");
  if (process.platform === "darwin") return join(homedir(), "Library", "Caches");
  return process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
}
