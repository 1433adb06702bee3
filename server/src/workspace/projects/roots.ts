import os from "node:os";
import { load } from "js-yaml";
import type { FilePath } from "../../syntax/place";
import { CONFIG_NAME } from "../config/config-file";
import { realPathOf, statsOf } from "../files/directories";
import { matcherOf } from "../files/globs";
import { objectIn, parseLeniently, stringsIn, type JsonObject } from "../files/json";
import { textOnDisk } from "../files/reading";
import { ancestorsOf, basename, childOf, dirname, isInside, relative, toFilePath } from "../paths";

export const PROJECT_MARKERS = ["tsconfig.json", "jsconfig.json", "package.json"];

/** The folders to analyse: for each given one, the project or monorepo that it is part of. Each is there once. */
export function rootsOf(folders: readonly FilePath[]): readonly FilePath[] {
  const shared = sharedFolders();
  // When run from the home or temporary folder with a path below it, only the project at that path is meant.
  const meant = folders.filter((folder) => !shared.has(folder) || !folders.some((other) => isBelow(folder, other)));
  const roots = meant.flatMap(
    (folder) => projectAround(folder) ?? (meant.some((other) => isBelow(other, folder)) ? [] : folder),
  );
  const real = roots.map(realPathOf);
  return roots.filter((root, index) => real.indexOf(realPathOf(root)) === index);
}

/** A folder itself, or the one that a file is in. */
export function folderOf(path: FilePath): FilePath {
  return statsOf(path)?.isDirectory() ? path : dirname(path);
}

/** The innermost root that contains the folder, or the folder itself if there is none. */
export function nearestRoot(roots: readonly FilePath[], directory: FilePath): FilePath {
  return [...ancestorsOf(directory)].find((ancestor) => roots.includes(ancestor)) ?? directory;
}

export function pathInRoot(roots: readonly FilePath[], file: FilePath): string {
  return relative(nearestRoot(roots, dirname(file)), file);
}

/** The folder and its ancestors up to the top of its repository, but never the home or temporary folder or above. */
export function enclosingDirectoriesOf(folder: FilePath): readonly FilePath[] {
  const shared = sharedFolders();
  const found: FilePath[] = [];
  for (const directory of ancestorsOf(folder)) {
    if (shared.has(directory) || dirname(directory) === directory || basename(directory) === "node_modules") break;
    found.push(directory);
    if (has(directory, ".git")) break;
  }
  return found;
}

export function isInRepository(folder: FilePath): boolean {
  return enclosingDirectoriesOf(folder).some((directory) => has(directory, ".git"));
}

function has(directory: FilePath, name: string): boolean {
  return statsOf(childOf(directory, name)) !== undefined;
}

function sharedFolders(): ReadonlySet<FilePath> {
  const places = [os.homedir(), os.tmpdir(), "/tmp"].map((path) => toFilePath(path));
  return new Set([...places, ...places.map(realPathOf)].flatMap((path) => [...ancestorsOf(path)]));
}

function isBelow(outer: FilePath, inner: FilePath): boolean {
  return inner !== outer && isInside(outer, inner);
}

function projectAround(folder: FilePath): FilePath | undefined {
  const enclosing = enclosingDirectoriesOf(folder);
  let root =
    enclosing.find((directory) => PROJECT_MARKERS.some((name) => has(directory, name))) ??
    enclosing.find((directory) => has(directory, CONFIG_NAME));
  if (root === undefined) return undefined;
  for (const directory of enclosing.slice(enclosing.indexOf(root) + 1)) {
    if (listsAsPackage(directory, root) || refersTo(directory, root) || isExtendedBy(directory, root)) root = directory;
  }
  return root;
}

function listsAsPackage(monorepo: FilePath, directory: FilePath): boolean {
  return matcherOf(monorepo, packageGlobsOf(monorepo, textOnDisk))(directory);
}

/** The globs by which a monorepo lists its packages. */
export function packageGlobsOf(monorepo: FilePath, textOf: (file: FilePath) => string | undefined): readonly string[] {
  const { workspaces } = parseLeniently(textOf(childOf(monorepo, "package.json")));
  return [
    ...stringsIn(workspaces),
    ...stringsIn(objectIn(workspaces).packages),
    ...stringsIn(parseLeniently(textOf(childOf(monorepo, "lerna.json"))).packages),
    ...pnpmPackagesIn(textOf(childOf(monorepo, "pnpm-workspace.yaml")) ?? ""),
  ];
}

/** A file that is not valid YAML lists no packages. Reporting it is left to pnpm. */
function pnpmPackagesIn(yaml: string): readonly string[] {
  try {
    return stringsIn(objectIn(load(yaml)).packages);
  } catch {
    return [];
  }
}

function refersTo(solution: FilePath, directory: FilePath): boolean {
  return referencesIn(jsonAt(solution, "tsconfig.json")).some((path) =>
    isInside(directory, toFilePath(path, solution)),
  );
}

/** Whether the folder's tsconfig extends one in `monorepo`. Monorepos built on `paths` have no list of packages. */
function isExtendedBy(monorepo: FilePath, directory: FilePath): boolean {
  return stringsIn(jsonAt(directory, "tsconfig.json").extends).some(
    (base) => base.startsWith("..") && dirname(toFilePath(base, directory)) === monorepo,
  );
}

function referencesIn(tsconfig: JsonObject): readonly string[] {
  return [tsconfig.references].flat().flatMap((reference) => stringsIn(objectIn(reference).path));
}

function jsonAt(directory: FilePath, name: string): JsonObject {
  return parseLeniently(textOnDisk(childOf(directory, name)));
}
