import type { FilePath } from "../../syntax/place";
import { CONFIG_NAME } from "../config/config-file";
import { ancestorsOf, basename, childOf, dirname, isInNodeModules, isInside, isSourceFile } from "../paths";
import type { Layout } from "../projects/layout";
import { statsOf } from "./directories";
import { isJournal } from "./journal";
import type { Texts } from "./texts";
import { isTsconfig, isUncompiled } from "./walk";

const LAYOUT_NAMES = new Set([CONFIG_NAME, "package.json", "pnpm-workspace.yaml", "lerna.json", ".gitignore"]);

/** Whether discovery reads the file's text. A base tsconfig may have any name, so any JSON that was read counts. */
export function affectsLayout(file: FilePath, texts: Texts): boolean {
  return LAYOUT_NAMES.has(basename(file)) || isTsconfig(file) || (file.endsWith(".json") && texts.isKnown(file));
}

/** The files and folders that discovery read. Watching a folder reports the files created or deleted in it. */
export function pathsReadFor({ roots, found, analysed, directories, texts }: Layout): ReadonlySet<FilePath> {
  const exists = (file: FilePath): boolean => (texts.textOf(file) ?? texts.whyUnreadable(file)) !== undefined;
  const paths = new Set([
    ...found.folders,
    ...found.folders.map((folder) => childOf(folder, ".gitignore")).filter((file) => directories.isFile(file)),
    ...texts.knownFiles().filter((file) => affectsLayout(file, texts) && exists(file)),
  ]);
  for (const file of analysed.sorted) {
    paths.add(file);
    if (!roots.some((root) => isInside(root, file))) continue;
    // An import may lead into a folder that the walk passed over.
    for (let folder = dirname(file); !paths.has(folder); folder = dirname(folder)) paths.add(folder);
  }
  return paths;
}

/** Whether the path was created or deleted since discovery, and is of a kind that discovery looks at. */
export function wasAddedOrRemoved(path: FilePath, layout: Layout): boolean {
  const { directories, texts } = layout;
  if (/\/\.git\//.test(path)) return false;
  if (isInNodeModules(path)) return !/\/node_modules\/\.(?!pnpm\/)/.test(path);
  const stats = statsOf(path);
  const listing = directories.listedAlready(dirname(path));
  if (!listing) return stats !== undefined && isInNewFolder(path, layout);
  if (stats?.isDirectory() || listing.directories.has(basename(path))) return true;
  const matters =
    isSourceFile(path) ||
    isJournal(basename(path)) ||
    isUncompiled(path) ||
    path.endsWith(".map") ||
    affectsLayout(path, texts);
  return matters && listing.files.has(basename(path)) !== (stats?.isFile() === true || texts.isOpen(path));
}

/** Whether the path is in a folder created since discovery, as opposed to one that it skipped, such as `dist`. */
function isInNewFolder(path: FilePath, layout: Layout): boolean {
  for (const folder of ancestorsOf(dirname(path))) {
    const listing = layout.directories.listedAlready(dirname(folder));
    if (listing) return !listing.directories.has(basename(folder));
  }
  return false;
}
