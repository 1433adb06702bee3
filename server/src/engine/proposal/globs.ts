import { compareText } from "../../vocabulary/words";

/** Escapes a path for use in a glob. It uses brackets, because backslashes would be read as separators. */
export function literalGlob(path: string): string {
  return path.replace(/[*?[{]/g, "[$&]").replace(/^!/, "./!");
}

/** The same name in several sibling folders becomes one glob, which will hold the next sibling's too. */
export function globsFor(paths: readonly string[]): string[] {
  const generalise = (path: string): string => literalGlob(path).replace(/[^/]+(?=\/[^/]+$)/, "*");
  const globs = paths.map((path) => {
    const isRepeated = paths.some((other) => other !== path && generalise(other) === generalise(path));
    return isRepeated ? generalise(path) : literalGlob(path);
  });
  return [...new Set(globs)].sort(compareText);
}
