import os from "node:os";
import type { FilePath } from "../syntax/place";
import { realPathOf, statsOf } from "./directories";
import { matcherOf } from "./globs";
import { objectIn, parseLeniently, stringsIn, type JsonObject } from "./json";
import { ancestorsOf, basename, childOf, dirname, isInside, toFilePath } from "./paths";
import { textOnDisk } from "./reading";

const PROJECT_MARKERS = ["tsconfig.json", "jsconfig.json", "package.json"];

/** The folders to analyse: for each given one, the project or monorepo that it is part of. None is inside another. */
export function rootsOf(folders: readonly FilePath[]): readonly FilePath[] {
  const roots = [...new Set(folders.map(rootOf))];
  const real = roots.map(realPathOf);
  const covers = (outer: FilePath, inner: FilePath): boolean =>
    isInside(outer, inner) && !inner.slice(outer.length).includes("/node_modules/");
  return roots.filter((_, index) =>
    real.every((other, at) => (other === real[index] ? at >= index : !covers(other, real[index] ?? other))),
  );
}

/** The folder and those above it, up to the top of its repository. Places that hold unrelated things are left out. */
export function enclosingDirectoriesOf(folder: FilePath): readonly FilePath[] {
  const shared = [os.homedir(), os.tmpdir(), "/tmp"].map((path) => toFilePath(path));
  const fences = new Set([...shared, ...shared.map(realPathOf)].flatMap((path) => [...ancestorsOf(path)]));
  const found: FilePath[] = [];
  for (const directory of ancestorsOf(folder)) {
    if (fences.has(directory) || dirname(directory) === directory || basename(directory) === "node_modules") break;
    found.push(directory);
    if (has(directory, ".git")) break;
  }
  return found;
}

export function has(directory: FilePath, name: string): boolean {
  return statsOf(childOf(directory, name)) !== undefined;
}

function rootOf(folder: FilePath): FilePath {
  const enclosing = enclosingDirectoriesOf(folder);
  let root =
    enclosing.find((directory) => PROJECT_MARKERS.some((name) => has(directory, name))) ??
    enclosing.find((directory) => has(directory, "solid-assist.json")) ??
    folder;
  for (const directory of enclosing.slice(enclosing.indexOf(root) + 1)) {
    if (listsAsPackage(directory, root) || refersTo(directory, root) || isExtendedBy(directory, root)) root = directory;
  }
  return root;
}

function listsAsPackage(monorepo: FilePath, directory: FilePath): boolean {
  const { workspaces } = jsonAt(monorepo, "package.json");
  const globs = [
    ...stringsIn(workspaces),
    ...stringsIn(objectIn(workspaces).packages),
    ...stringsIn(jsonAt(monorepo, "lerna.json").packages),
    ...pnpmPackagesIn(textOnDisk(childOf(monorepo, "pnpm-workspace.yaml")) ?? ""),
  ];
  return matcherOf(monorepo, globs)(directory);
}

/** The `packages` list, in block or flow style. That one list does not justify a YAML parser in the bundle. */
function pnpmPackagesIn(yaml: string): readonly string[] {
  const list = /^packages:((?:.*)(?:\r?\n(?:[ \t#-].*)?)*)/m.exec(yaml)?.[1] ?? "";
  const items = list.replace(/(?:^|\s)#.*/gm, "").matchAll(/"([^"]*)"|'([^']*)'|([^\s,[\]-][^\s,\]]*)/g);
  return [...items].map((item) => item[1] ?? item[2] ?? item[3] ?? "");
}

function refersTo(solution: FilePath, directory: FilePath): boolean {
  return referencesIn(jsonAt(solution, "tsconfig.json")).some((path) =>
    isInside(directory, toFilePath(path, solution)),
  );
}

/** Monorepos that are held together by `paths` have no list of packages, only a base config that all extend. */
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
