import picomatch from "picomatch";
import type { FilePath } from "../../syntax/place";
import { join, relative } from "../paths";

export type FileMatcher = (file: FilePath) => boolean;

/** Globs relative to `directory`. A folder stands for all that is in it, and a later `!glob` takes files out again. */
export function matcherOf(directory: FilePath, globs: readonly string[]): FileMatcher {
  if (globs.length === 0) return () => false;
  const lastFirst = globs.toReversed().map((glob) => {
    const isNegated = glob.startsWith("!");
    return { isNegated, matches: picomatch(patternsOf(isNegated ? glob.slice(1) : glob), { dot: true }) };
  });
  return (file) => {
    // macOS tends to store an accent as a character of its own, and keyboards to type it joined.
    const path = relative(directory, file).normalize();
    return lastFirst.find(({ matches }) => matches(path))?.isNegated === false;
  };
}

/** The folder or file that the glob names before its first wildcard. */
export function baseOf(directory: FilePath, glob: string): FilePath {
  const segments = glob.replaceAll("\\", "/").split("/");
  const wild = segments.findIndex((segment) => /[*?{]/.test(segment));
  return join(directory, ...(wild < 0 ? segments : segments.slice(0, wild)));
}

function patternsOf(glob: string): string[] {
  const path = glob
    .normalize()
    .replaceAll("\\", "/")
    .replace(/^\.?\/+|(?<!\/)\/+$/g, "");
  if (path === "" || path === ".") return ["**"];
  // Routers name folders `(admin)`, which would otherwise be read as a group.
  const escaped = path.replace(/(?<=^|\/)\(([^/|()]*)\)(?=\/|$)/g, "\\($1\\)");
  if (escaped.startsWith("*.") && !escaped.includes("/")) return [`**/${escaped}`];
  return escaped.endsWith("*") ? [escaped] : [escaped, `${escaped}/**`];
}
