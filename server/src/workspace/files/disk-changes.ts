import type { FilePath } from "../../syntax/place";
import { CONFIG_NAME } from "../config/config-file";
import { statsOf } from "./directories";
import type { Layout } from "../projects/layout";
import { ancestorsOf, basename, childOf, dirname, isInNodeModules, isInside, isSourceFile } from "../paths";
import { isJournal } from "./journal";
import type { Texts } from "./texts";
import { isTsconfig, isUncompiled } from "./walk";

const LAYOUT_NAMES = new Set([CONFIG_NAME, "package.json", "pnpm-workspace.yaml", "lerna.json", ".gitignore"]);

/** Whether discovery reads the file's text. A base tsconfig may have any name, so any JSON that was read counts. */
export function shapesLayout(file: FilePath, texts: Texts): boolean {
  return LAYOUT_NAMES.has(basename(file)) || isTsconfig(file) || (file.endsWith(".json") && texts.isKnown(file));
}

/** All that the layout was read from. A folder stands for what may be created, renamed or deleted in it. */
export function pathsBehind({ roots, found, members, directories, texts }: Layout): ReadonlySet<FilePath> {
  const exists = (file: FilePath): boolean => (texts.textOf(file) ?? texts.whyUnreadable(file)) !== undefined;
  const paths = new Set([
    ...found.folders,
    ...found.folders.map((folder) => childOf(folder, ".gitignore")).filter((file) => directories.isFile(file)),
    ...texts.knownFiles().filter((file) => shapesLayout(file, texts) && exists(file)),
  ]);
  for (const file of members.sorted) {
    paths.add(file);
    if (!roots.some((root) => isInside(root, file))) continue;
    // An import may lead into a folder that the walk passed over.
    for (let folder = dirname(file); !paths.has(folder); folder = dirname(folder)) paths.add(folder);
  }
  return paths;
}

/** Whether the path has appeared or gone in a way that the layout would have noticed. */
export function hasMoved(path: FilePath, layout: Layout): boolean {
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
    shapesLayout(path, texts);
  return matters && listing.files.has(basename(path)) !== (stats?.isFile() === true || texts.isOpen(path));
}

/** The alternative is a folder that discovery saw and had no reason to enter, such as a build's output. */
function isInNewFolder(path: FilePath, layout: Layout): boolean {
  for (const folder of ancestorsOf(dirname(path))) {
    const listing = layout.directories.listedAlready(dirname(folder));
    if (listing) return !listing.directories.has(basename(folder));
  }
  return false;
}
