import fs from "node:fs";
import type { FilePath } from "../../syntax/place";
import { memoised } from "../memo";
import {
  basename,
  childOf,
  dirname,
  isInNodeModules,
  isInside,
  isSourceFile,
  join,
  relative,
  toFilePath,
} from "../paths";
import type { SkippedFile } from "../problem";
import { causeOf, isAbsence, unlessRefused } from "./system-errors";

/** The names in a folder. A symbolic link is among `links`, and also counts as what it points to. */
export interface Listing {
  readonly files: ReadonlySet<string>;
  readonly directories: ReadonlySet<string>;
  readonly links: ReadonlySet<string>;
}

/** A snapshot of the folder tree in which each folder is read at most once. Open buffers exist in it. */
export class Directories {
  readonly unreadable: SkippedFile[] = [];
  private readonly listings = new Map<FilePath, Listing>();
  /** Resolves links in a folder's path, without a system call if its parent's listing shows that it is no link. */
  readonly realDirectoryOf = memoised((directory: FilePath): FilePath => {
    const [parent, name] = [dirname(directory), basename(directory)];
    const listing = this.listings.get(parent);
    const isPlain = listing?.directories.has(name) === true && !listing.links.has(name);
    return isPlain ? childOf(this.realDirectoryOf(parent), name) : realPathOf(directory);
  });

  constructor(
    private readonly roots: readonly FilePath[],
    private readonly openFiles: readonly FilePath[],
  ) {}

  /** A snapshot of the same roots that has read nothing yet. */
  freshSnapshot(openFiles: readonly FilePath[]): Directories {
    return new Directories(this.roots, openFiles);
  }

  list(directory: FilePath): Listing {
    return this.listings.get(directory) ?? this.read(directory);
  }

  listedAlready(directory: FilePath): Listing | undefined {
    return this.listings.get(directory);
  }

  isFile(file: FilePath): boolean {
    return this.list(dirname(file)).files.has(basename(file));
  }

  /** The first file that is the stem with one of the extensions. */
  fileWith(stem: FilePath, extensions: readonly string[]): FilePath | undefined {
    return extensions.map((extension) => stem + extension).find((file) => this.isFile(file));
  }

  /** The one path that we use for a file, whatever links or letter case lead to it: its real path, under the root as the editor names it. */
  canonical(file: FilePath): FilePath {
    const directory = dirname(file);
    const { files, links } = this.list(directory);
    // Where letter case does not count, a name that is not listed may be that of a listed file.
    const real =
      links.has(basename(file)) || !files.has(basename(file))
        ? realPathOf(file)
        : childOf(this.realDirectoryOf(directory), basename(file));
    return this.underRoot(real) ?? (isInNodeModules(file) ? real : file);
  }

  private underRoot(real: FilePath): FilePath | undefined {
    const root = this.roots.find((candidate) => isInside(this.realDirectoryOf(candidate), real));
    if (root === undefined) return undefined;
    const realRoot = this.realDirectoryOf(root);
    return realRoot === root ? real : join(root, relative(realRoot, real));
  }

  private read(directory: FilePath): Listing {
    const listing = { files: new Set<string>(), directories: new Set<string>(), links: new Set<string>() };
    for (const entry of this.entriesOf(directory)) {
      if (entry.name.includes("\uFFFD") && !statsOf(childOf(directory, entry.name))) {
        const mayBeCode = entry.isDirectory() || isSourceFile(entry.name);
        if (mayBeCode) this.skip(childOf(directory, entry.name), "its name is not UTF-8");
        continue;
      }
      if (entry.isSymbolicLink()) listing.links.add(entry.name);
      const target = entry.isSymbolicLink() ? statsOf(childOf(directory, entry.name)) : entry;
      if (target?.isFile()) listing.files.add(entry.name);
      else if (target?.isDirectory()) listing.directories.add(entry.name);
    }
    for (const file of this.openFiles) {
      if (file === directory || !isInside(directory, file)) continue;
      const [name = "", ...deeper] = relative(directory, file).split("/");
      (deeper.length === 0 ? listing.files : listing.directories).add(name);
    }
    this.listings.set(directory, listing);
    return listing;
  }

  private entriesOf(directory: FilePath): readonly fs.Dirent[] {
    try {
      return fs.readdirSync(directory, { withFileTypes: true });
    } catch (error) {
      if (!isAbsence(error)) this.skip(directory, causeOf(error));
      return [];
    }
  }

  private skip(file: FilePath, cause: string): void {
    if (this.roots.some((root) => isInside(root, file))) this.unreadable.push({ file, reason: `unreadable: ${cause}` });
  }
}

export function statsOf(path: FilePath): fs.Stats | undefined {
  return unlessRefused(() => fs.statSync(path, { throwIfNoEntry: false }));
}

/** Follows links in the part of the path that exists, so it also gives the real path of a file yet to be created. */
export function realPathOf(path: FilePath): FilePath {
  const real = unlessRefused(() => fs.realpathSync.native(path));
  if (real !== undefined) return toFilePath(real);
  return dirname(path) === path ? path : childOf(realPathOf(dirname(path)), basename(path));
}
