// Questions about the folders of a project. Every path is relative to the folder of the config.
import { indexBy } from "../../facts/lists";
import { LAYER_CONVENTIONS, type LayerConvention } from "../../vocabulary/layers";

/** One import, with the file that it names and the files that declare what it takes. */
export interface Dependency {
  readonly from: string;
  readonly to: readonly string[];
}

/** The folders around a file, outermost first. */
export function foldersAround(file: string): string[] {
  const names = file.split("/").slice(0, -1);
  return names.map((_, index) => names.slice(0, index + 1).join("/"));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Empty for a path at the top. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function isWithin(folder: string, path: string): boolean {
  return folder === "" || path.startsWith(`${folder}/`);
}

export function filesByFolder(files: readonly string[]): Map<string, string[]> {
  return indexBy(files, foldersAround);
}

export function conventionOf(folder: string): LayerConvention | undefined {
  return LAYER_CONVENTIONS.find(({ folders }) => folders.test(nameOf(folder)));
}

/** The shortest list that names these files and none of the others: whole folders where possible, with a last slash. */
export function summarised(files: readonly string[], others: readonly string[]): string[] {
  const mixed = filesByFolder(others);
  const shortest = (file: string): string => {
    const folder = foldersAround(file).find((it) => !mixed.has(it));
    return folder === undefined ? file : `${folder}/`;
  };
  return [...new Set(files.map(shortest))];
}
