// The files of one version of a project: a folder on disk, or a commit that is read from git into memory.
import type { FilePath } from "../../syntax/place";
import { Directories, type Listing, realPathOf, statsOf } from "../files/directories";
import { MAX_DEPENDENCY_BYTES } from "../files/limits";
import { textOnDisk } from "../files/reading";
import { commitNamed, isShallowClone, readBlobs, sourceBlobsIn } from "../git/git";
import { memoised } from "../memo";
import { ancestorsOf, basename, childOf, dirname, isInside, isSourceFile, relative, toFilePath } from "../paths";
import { WorkspaceError } from "../problem";
import { libraryText } from "../projects/bound-files";
import { enclosingDirectoriesOf, rootsOf } from "../projects/roots";

interface Files {
  readonly textOf: (file: FilePath) => string | undefined;
  readonly list: (directory: FilePath) => Listing;
}

export interface Snapshot extends Files {
  /** What messages call this version. */
  readonly label: string;
  /** The project or monorepo. */
  readonly root: FilePath;
  /** The folder whose packages the user asked about. */
  readonly scope: FilePath;
  readonly isFolder: boolean;
  readonly isFile: (file: FilePath) => boolean;
}

export function workingTree(cwd: FilePath): Snapshot {
  return snapshotOf(onDisk(), cwd, "the working tree", false);
}

/** The version that a name on the command line stands for. Throws a `WorkspaceError` that says what to do. */
export function snapshotNamed(name: string, cwd: FilePath): Snapshot {
  const path = toFilePath(name, cwd);
  const isFolder = name !== "" && statsOf(path)?.isDirectory() === true;
  const commit = commitNamed(cwd, name);
  const quoted = JSON.stringify(name);
  if (isFolder && commit) {
    throw new WorkspaceError(
      `${quoted} is both a folder and a git ref. Write ${JSON.stringify(`./${name}`)} for the folder, or ${JSON.stringify(`${name}~0`)} for the ref.`,
    );
  }
  if (isFolder) return snapshotOf(onDisk(), realPathOf(path), name, true);
  if (!commit) throw new WorkspaceError(`Cannot compare with ${quoted}: it is not a folder, and ${whyNoRef(cwd)}`);
  return snapshotOf(inCommit(commit, cwd, quoted), cwd, name, false);
}

function whyNoRef(cwd: FilePath): string {
  const isShallow = isShallowClone(cwd);
  if (isShallow === undefined) {
    return "git is not installed or this is not a git repository. Run the command in a clone, or name a folder that holds that version.";
  }
  const advice = isShallow
    ? "This clone is shallow. Run `git fetch --unshallow --tags`, or set `fetch-depth: 0` in GitHub Actions."
    : "Check the name, or get it with `git fetch --tags origin`.";
  return `git knows no such branch, tag or commit. ${advice}`;
}

function snapshotOf(files: Files, scope: FilePath, label: string, isFolder: boolean): Snapshot {
  const isFile = (file: FilePath): boolean => files.list(dirname(file)).files.has(basename(file));
  return { label, root: rootsOf([scope])[0] ?? scope, scope, isFolder, isFile, ...files };
}

function onDisk(): Files {
  const directories = new Directories([], []);
  return {
    textOf: memoised((file) => libraryText(file) ?? textOnDisk(file, MAX_DEPENDENCY_BYTES)),
    list: (directory) => directories.list(directory),
  };
}

/** The commit's files have the paths that a checkout would give them, so they find the installed dependencies. */
function inCommit(commit: string, cwd: FilePath, quotedRef: string): Files {
  const top = enclosingDirectoriesOf(cwd).at(-1) ?? cwd;
  const isWanted = (name: string): boolean => isSourceFile(name) || /(?:\.json|pnpm-workspace\.yaml)$/.test(name);
  const blobs = sourceBlobsIn(top, commit, isWanted);
  const incomplete = new WorkspaceError(
    `Cannot compare with ${quotedRef}: this clone lacks some of its files. Clone without \`--filter\`, or check that commit out once.`,
  );
  if (!blobs) throw incomplete;
  const listings = listingsOf([...blobs.keys()], top);
  // Starting git for each file would be slow, and reading all of a monorepo wasteful, so one package is read at a time.
  const packageOf = memoised(
    (directory: FilePath) => [...ancestorsOf(directory)].find((it) => blobs.has(childOf(it, "package.json"))) ?? top,
  );
  const batchOf = (file: FilePath): string =>
    /^(?:package|tsconfig.*)\.json$/.test(basename(file)) ? "" : `${packageOf(dirname(file))}:${isSourceFile(file)}`;
  const textsIn = memoised((batch: string) =>
    readBlobs(top, [...new Set([...blobs].filter(([file]) => batchOf(file) === batch).map(([, id]) => id))]),
  );
  const disk = onDisk();
  const isTracked = (path: FilePath): boolean =>
    isInside(top, path) && !relative(top, path).split("/").includes("node_modules");
  return {
    list: (directory) => (isTracked(directory) ? (listings.get(directory) ?? emptyListing()) : disk.list(directory)),
    textOf(file) {
      if (!isTracked(file)) return disk.textOf(file);
      const id = blobs.get(file);
      const text = id && textsIn(batchOf(file)).get(id);
      if (id && text === undefined) throw incomplete;
      return text;
    },
  };
}

function emptyListing(): Record<keyof Listing, Set<string>> {
  return { files: new Set(), directories: new Set(), links: new Set() };
}

function listingsOf(files: readonly FilePath[], top: FilePath): Map<FilePath, Listing> {
  const listings = new Map<FilePath, ReturnType<typeof emptyListing>>();
  for (const file of files) {
    for (let path = file; path !== top; path = dirname(path)) {
      const listing = listings.get(dirname(path)) ?? emptyListing();
      listings.set(dirname(path), listing);
      (path === file ? listing.files : listing.directories).add(basename(path));
    }
  }
  return listings;
}

/** Every file below the folder, leaving out dependencies, hidden folders and links to folders. */
export function filesBelow(snapshot: Snapshot, directory: FilePath): FilePath[] {
  const { files, directories, links } = snapshot.list(directory);
  const own = [...directories].filter((name) => name !== "node_modules" && !name.startsWith(".") && !links.has(name));
  return [
    ...[...files].sort().map((name) => childOf(directory, name)),
    ...own.sort().flatMap((name) => filesBelow(snapshot, childOf(directory, name))),
  ];
}
