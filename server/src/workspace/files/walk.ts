import ignore, { type Ignore } from "ignore";
import type { FilePath } from "../../syntax/place";
import { basename, childOf, isSourceFile, relative } from "../paths";
import { enclosingDirectoriesOf, isInRepository, PROJECT_MARKERS } from "../projects/roots";
import type { Directories, Listing } from "./directories";
import { textOnDisk } from "./reading";

/** What a walk of the roots finds outside of dependencies, hidden folders and whatever git ignores. */
export interface WalkResult {
  /** The folders that were entered. */
  readonly folders: FilePath[];
  readonly sources: FilePath[];
  readonly tsconfigs: FilePath[];
  readonly manifests: FilePath[];
  /** Components and documents that import code, but that the compiler cannot read. */
  readonly uncompiled: FilePath[];
  /** The files and folders that the walk skipped. `derived` means build output, or ignored by git. */
  readonly notWalked: Map<FilePath, "hidden" | "derived">;
}

interface Gitignore {
  readonly directory: FilePath;
  readonly patterns: Ignore;
}

export const DEPENDENCY_FOLDERS = new Set(["node_modules", "bower_components", "jspm_packages"]);
export const OUTPUT_FOLDERS = new Set(["dist", "coverage", "storybook-static"]);
/** Hidden folders hold caches and tools, except these, whose code uses the project's own. */
const HIDDEN_CODE_FOLDERS = new Set([".storybook", ".vitepress", ".vuepress", ".server", ".client"]);

export function walk(roots: readonly FilePath[], directories: Directories): WalkResult {
  const found: WalkResult = {
    folders: [],
    sources: [],
    tsconfigs: [],
    manifests: [],
    uncompiled: [],
    notWalked: new Map(),
  };
  const visit = (directory: FilePath, inherited: readonly Gitignore[]): void => {
    found.folders.push(directory);
    const listing = directories.list(directory);
    const gitignores = listing.files.has(".gitignore") ? [gitignoreIn(directory), ...inherited] : inherited;
    for (const name of listing.files) {
      const file = childOf(directory, name);
      const list = listFor(name, found);
      if (list && isIgnored(file, gitignores)) found.notWalked.set(file, "derived");
      else list?.push(file);
    }
    for (const name of listing.directories) {
      const child = childOf(directory, name);
      // A link either leads to a folder that is walked anyway, as each root is, or out of the workspace.
      if (listing.links.has(name) || DEPENDENCY_FOLDERS.has(name) || roots.includes(child)) continue;
      const isOutput = OUTPUT_FOLDERS.has(name) && (isProjectFolder(listing) || roots.includes(directory));
      if (isOutput || isIgnored(`${child}/`, gitignores)) found.notWalked.set(child, "derived");
      else if (isHidden(name)) found.notWalked.set(child, "hidden");
      else visit(child, gitignores);
    }
  };
  for (const root of roots) visit(root, gitignoresAbove(root));
  return found;
}

export function isTsconfig(file: FilePath): boolean {
  return /^[tj]sconfig(?:[.-].*)?\.json$/.test(basename(file));
}

export function isUncompiled(file: FilePath): boolean {
  return /\.(?:vue|svelte|astro|mdx|marko|riot|gts|gjs)$/.test(file);
}

function listFor(name: string, found: WalkResult): FilePath[] | undefined {
  // Dot files are the settings of tools, the lock files of editors and the resource forks of macOS.
  if (name.startsWith(".")) return undefined;
  if (isSourceFile(name)) return found.sources;
  if (name === "package.json") return found.manifests;
  if (isTsconfig(name)) return found.tsconfigs;
  return isUncompiled(name) ? found.uncompiled : undefined;
}

function isHidden(name: string): boolean {
  return name.startsWith(".") && !HIDDEN_CODE_FOLDERS.has(name);
}

function isProjectFolder({ files }: Listing): boolean {
  return PROJECT_MARKERS.some((name) => files.has(name));
}

/** The nearest .gitignore with a pattern that matches the path decides. */
function isIgnored(path: string, gitignores: readonly Gitignore[]): boolean {
  for (const { directory, patterns } of gitignores) {
    const { ignored, unignored } = patterns.test(relative(directory, path));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The .gitignore files above the root. None apply if they ignore the root itself, which the user asked to analyse. */
function gitignoresAbove(root: FilePath): readonly Gitignore[] {
  if (!isInRepository(root)) return [];
  const gitignores = enclosingDirectoriesOf(root).slice(1).map(gitignoreIn);
  return isIgnored(`${root}/`, gitignores) ? [] : gitignores;
}

function gitignoreIn(directory: FilePath): Gitignore {
  const text = textOnDisk(childOf(directory, ".gitignore")) ?? "";
  return { directory, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) };
}
