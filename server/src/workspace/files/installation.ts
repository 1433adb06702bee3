import { join } from "node:path";
import envPaths from "env-paths";

declare const BUNDLE_HASH: string | undefined;

/** Changes whenever the code or the compiler does, so that nothing cached by another build is trusted. */
export const buildId: string = typeof BUNDLE_HASH === "string" ? BUNDLE_HASH : `unbundled ${performance.timeOrigin}`;

/** The script that starts the product, or undefined where it runs from its sources. */
export const launcherFile: string | undefined =
  typeof BUNDLE_HASH === "string" ? join(__dirname, "solid-assist.js") : undefined;

/** Where this user's caches go. It may not exist yet, and may be deleted at any time. */
export function cacheDirectory(): string {
  return process.env.SOLID_ASSIST_CACHE_DIR || envPaths("solid-assist", { suffix: "" }).cache;
}
