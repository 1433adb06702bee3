import { isBuiltin } from "node:module";
import picomatch from "picomatch";
import type { FilePath } from "../../syntax/place";
import { ancestorsOf, dirname, isInside, join, relative } from "../paths";

export type FileMatcher = (file: FilePath) => boolean;

/** Globs relative to `directory`. A folder stands for all that is in it, and a later `!glob` takes files out again. */
export function matcherOf(directory: FilePath, globs: readonly string[]): FileMatcher {
  if (globs.length === 0) return () => false;
  const matches = lastMatchDecides(globs, patternsOf);
  return (file) => matches(relative(directory, file));
}

/** Finds the outermost folder around a file that the globs name: for `src/features/*`, the file's feature. */
export function folderFinderOf(
  directory: FilePath,
  globs: readonly string[],
): (file: FilePath) => FilePath | undefined {
  const matches = lastMatchDecides(globs, (glob) => [folderPatternOf(glob)]);
  return (file) =>
    [...ancestorsOf(dirname(file))].findLast(
      (folder) => folder !== directory && isInside(directory, folder) && matches(relative(directory, folder)),
    );
}

/** Globs of packages. Each covers the subpaths of what it names, and a built-in needs no `node:`. */
export function packageMatcherOf(globs: readonly string[]): (packagePath: string) => boolean {
  const withScheme = (name: string): string => (isBuiltin(name) ? name.replace(/^(?!node:)/, "node:") : name);
  const matches = lastMatchDecides(globs, (glob) => {
    const name = withScheme(glob.replace(/\/+$/, ""));
    return [name, `${name}/**`];
  });
  return (packagePath) => matches(withScheme(packagePath));
}

function lastMatchDecides(globs: readonly string[], expand: (glob: string) => string[]): (path: string) => boolean {
  const lastFirst = globs.toReversed().map((glob) => {
    const isNegated = glob.startsWith("!");
    return { isNegated, matches: picomatch(expand(isNegated ? glob.slice(1) : glob), { dot: true }) };
  });
  // macOS tends to store an accent as a character of its own, and keyboards to type it joined.
  return (path) => lastFirst.find(({ matches }) => matches(path.normalize()))?.isNegated === false;
}

/** People write the features as `features/*`, as `features/**` and with both, and mean the same folders. */
function folderPatternOf(glob: string): string {
  const [pattern = ""] = patternsOf(glob);
  return pattern.replace(/(?<=\/\*)\/\*\*$/, "").replace(/\*\*$/, "*");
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
