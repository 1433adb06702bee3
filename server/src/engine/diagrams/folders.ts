import { groupBy } from "../../facts/lists";
import type { FilePath } from "../../syntax/place";
import { basename, childOf, dirname, isInside, relative } from "../../workspace/paths";

/** A folder with more than this share of the files is always split into its subfolders. */
const DOMINANT_SHARE = 0.6;
/** Smaller folders are split until there are `enough` boxes, unless that would make more than `most`. */
const PARTS = { enough: 6, most: 16 };

/** The files that are drawn as one box. */
interface FolderBox {
  readonly directory: FilePath;
  readonly files: readonly FilePath[];
  /** The box holds only the files directly in the folder, because the subfolders have boxes of their own. */
  readonly isDirectFilesOnly?: boolean;
}

export function commonFolderOf(files: readonly FilePath[]): FilePath {
  let folder = dirname(files[0] ?? "/");
  for (const file of files) while (!isInside(folder, file) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** The files by the name of their folder, at a depth that gives a readable number of folders. */
export function byFolder(files: readonly FilePath[], root: FilePath): Map<string, readonly FilePath[]> {
  let boxes: FolderBox[] = [{ directory: root, files }];
  for (;;) {
    const [largest] = boxes.filter(hasFolders).sort((a, b) => b.files.length - a.files.length);
    if (!largest) break;
    const afterSplit = boxes.flatMap((box) => (box === largest ? split(box) : box));
    const isDominant = largest.files.length > files.length * DOMINANT_SHARE;
    if (!isDominant && (boxes.length >= PARTS.enough || afterSplit.length > PARTS.most)) break;
    boxes = afterSplit;
  }
  const nameOf = ({ directory, isDirectFilesOnly }: FolderBox): string =>
    `${relative(root, directory) || basename(root)}${isDirectFilesOnly ? "/*" : ""}`;
  return new Map(boxes.map((box) => [nameOf(box), box.files]));
}

function hasFolders({ directory, files, isDirectFilesOnly }: FolderBox): boolean {
  return !isDirectFilesOnly && files.some((file) => dirname(file) !== directory);
}

function split({ directory, files }: FolderBox): FolderBox[] {
  const byChild = groupBy(files, (file) => /^([^/]+)\//.exec(relative(directory, file))?.[1]);
  return [...byChild].map(([child, inside]) =>
    child === undefined
      ? { directory, files: inside, isDirectFilesOnly: true }
      : { directory: childOf(directory, child), files: inside },
  );
}
