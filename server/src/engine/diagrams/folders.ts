import { groupBy } from "../../facts/lists";
import type { FilePath } from "../../syntax/place";
import { basename, childOf, dirname, isInside, relative } from "../../workspace/paths";

/** A folder with more of the files than this is opened, however many parts that makes. */
const DOMINANT_SHARE = 0.6;
/** Smaller folders are opened until there are `enough` parts, unless that makes more than `most`. */
const PARTS = { enough: 6, most: 16 };

/** Files that make one box. */
interface Bundle {
  readonly directory: FilePath;
  readonly files: readonly FilePath[];
  /** They lie in the folder itself, beside folders that have boxes of their own. */
  readonly isLoose?: boolean;
}

export function commonFolderOf(files: readonly FilePath[]): FilePath {
  let folder = dirname(files[0] ?? "/");
  for (const file of files) while (!isInside(folder, file) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** The files by the name of their folder, at a depth that gives a readable number of folders. */
export function byFolder(files: readonly FilePath[], root: FilePath): Map<string, readonly FilePath[]> {
  let bundles: Bundle[] = [{ directory: root, files }];
  for (;;) {
    const [largest] = bundles.filter(hasFolders).sort((a, b) => b.files.length - a.files.length);
    if (!largest) break;
    const opened = bundles.flatMap((bundle) => (bundle === largest ? open(bundle) : bundle));
    const isDominant = largest.files.length > files.length * DOMINANT_SHARE;
    if (!isDominant && (bundles.length >= PARTS.enough || opened.length > PARTS.most)) break;
    bundles = opened;
  }
  const nameOf = ({ directory, isLoose }: Bundle): string =>
    `${relative(root, directory) || basename(root)}${isLoose ? "/*" : ""}`;
  return new Map(bundles.map((bundle) => [nameOf(bundle), bundle.files]));
}

function hasFolders({ directory, files, isLoose }: Bundle): boolean {
  return !isLoose && files.some((file) => dirname(file) !== directory);
}

function open({ directory, files }: Bundle): Bundle[] {
  const byChild = groupBy(files, (file) => /^([^/]+)\//.exec(relative(directory, file))?.[1]);
  return [...byChild].map(([child, inside]) =>
    child === undefined
      ? { directory, files: inside, isLoose: true }
      : { directory: childOf(directory, child), files: inside },
  );
}
