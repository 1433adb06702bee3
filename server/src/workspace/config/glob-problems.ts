import type { FilePath } from "../../syntax/place";
import { Directories } from "../files/directories";
import { baseOf, type FileMatcher, folderFinderOf, matcherOf } from "../files/globs";
import { childOf, dirname, relative } from "../paths";
import { type ConfigFile, type LayerEntry, type Mistake, valuesOf } from "./config-file";

/** Globs that match nothing, and files that are in two layers. With either, the config does not do what it seems to. */
export function globMistakesIn(directory: FilePath, config: ConfigFile, files: readonly FilePath[]): Mistake[] {
  const disk = new Directories([], []);
  const unmatched = config.fileGlobs.filter(({ glob }) => {
    const pattern = glob.value.replace(/^!/, "");
    const matches = matcherOf(directory, [pattern]);
    // The glob may be meant for files that are not analysed, such as components or build output.
    if (files.some(matches) || pattern.includes("node_modules")) return false;
    const base = baseOf(directory, pattern);
    return !hasMatchUnder(disk.isFile(base) ? dirname(base) : base, matches, disk);
  });
  return [
    ...unmatched.map(({ glob, list }) => ({
      message: `The glob "${glob.value}" of ${list} matches no file.`,
      span: glob.span,
    })),
    ...config.layers.flatMap((layer) => idleIsolationOf(directory, layer, files)),
    ...overlapsOf(directory, config.layers, files),
  ];
}

function idleIsolationOf(directory: FilePath, { name, isolate }: LayerEntry, files: readonly FilePath[]): Mistake[] {
  const [first] = isolate;
  if (!first) return [];
  const folderOf = folderFinderOf(directory, valuesOf(isolate));
  const folders = new Set(files.flatMap((file) => folderOf(file) ?? []));
  const isWaitingForMore = folders.size === 1 && first.value.includes("*");
  if (folders.size > 1 || isWaitingForMore) return [];
  const found = folders.size === 0 ? "no folder" : "only one folder";
  const message = `The "isolate" of layer "${name.value}" matches ${found}, so it keeps nothing apart. Name the folders themselves, as "src/features/*" does.`;
  return [{ message, span: first.span }];
}

function hasMatchUnder(folder: FilePath, matches: FileMatcher, disk: Directories): boolean {
  const { files, directories, links } = disk.list(folder);
  const subfolders = [...directories].filter((name) => !links.has(name) && name !== "node_modules" && name !== ".git");
  return (
    [...files].some((name) => matches(childOf(folder, name))) ||
    subfolders.some((name) => hasMatchUnder(childOf(folder, name), matches, disk))
  );
}

function overlapsOf(directory: FilePath, layers: readonly LayerEntry[], files: readonly FilePath[]): Mistake[] {
  const contents = layers.map(({ name, paths }) => ({
    name,
    files: new Set(files.filter(matcherOf(directory, valuesOf(paths)))),
  }));
  return contents.flatMap((outer, depth) =>
    contents.slice(0, depth).flatMap((inner) => {
      const [first, ...others] = [...outer.files].filter((file) => inner.files.has(file));
      if (first === undefined) return [];
      const subject = relative(directory, first) + (others.length > 0 ? ` and ${others.length} more are` : " is");
      const message = `${subject} in two layers, "${inner.name.value}" and "${outer.name.value}". The inner one counts.`;
      return { message, span: outer.name.span };
    }),
  );
}
