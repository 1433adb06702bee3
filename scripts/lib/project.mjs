import { readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "..", "..");

/** The absolute path of something in the repository. */
export function inRoot(...segments) {
  return join(ROOT, ...segments);
}

export function readJson(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}
