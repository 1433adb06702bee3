import { compareText } from "../../vocabulary/words";
import { summarised } from "./folders";

/** Escapes a path for use in a glob. It uses brackets, because backslashes would be read as separators. */
export function literalGlob(path: string): string {
  return path.replace(/[*?[{]/g, "[$&]").replace(/^!/, "./!");
}

/**
 * Globs for some of the project's folders. The same name in several siblings becomes one glob, which will hold the next
 * sibling's too, unless it would take in a folder that is not wanted.
 */
export function globsForFolders(wanted: readonly string[], all: readonly string[]): string[] {
  const generalise = (path: string): string => literalGlob(path).replace(/[^/]+(?=\/[^/]+$)/, "*");
  return globsBy(generalise, wanted, all).map((glob) => `${glob}/**`);
}

/** Globs for some of the project's files: whole folders, or an ending such as `*.module.ts`, where that is exact. */
export function globsForFiles(wanted: readonly string[], all: readonly string[]): string[] {
  const others = all.filter((it) => !wanted.includes(it));
  // A lone file does not speak for what its folder will hold later.
  const folders = summarised(wanted, others).filter(
    (path) => path.endsWith("/") && wanted.filter((file) => file.startsWith(path)).length > 1,
  );
  const isLeft = (file: string): boolean => !folders.some((folder) => file.startsWith(folder));
  const generalise = (path: string): string => literalGlob(path).replace(/^(?:.*\/)?[^/]+(?=\.\w+\.\w+$)/, "*");
  return [
    ...folders.map((folder) => `${literalGlob(folder)}**`),
    ...globsBy(generalise, wanted.filter(isLeft), all.filter(isLeft)),
  ];
}

function globsBy(generalise: (path: string) => string, wanted: readonly string[], all: readonly string[]): string[] {
  const globs = wanted.map((path) => {
    const matched = all.filter((other) => generalise(other) === generalise(path));
    return matched.length > 1 && matched.every((it) => wanted.includes(it)) ? generalise(path) : literalGlob(path);
  });
  return [...new Set(globs)].sort(compareText);
}
