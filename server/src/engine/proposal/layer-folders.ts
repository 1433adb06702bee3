import { groupBy } from "../../facts/lists";
import { AUXILIARY_FOLDER, FEATURES_FOLDER } from "../../vocabulary/layers";
import { conventionOf, filesByFolder, foldersAround, isWithin, nameOf, parentOf } from "./folders";

/** Folders that would be in one layer, such as the `domain` folder of every feature. */
export interface FolderGroup {
  readonly name: string;
  /** Set where convention says how far out the layer lies. */
  readonly ring: number | undefined;
  readonly folders: readonly string[];
  readonly files: readonly string[];
}

/** A folder that holds this share of the code is the source folder, and what lies beside it is scripts and settings. */
const SHARE_OF_SOURCE_FOLDER = 0.75;

/**
 * The candidates for layers: the top folders of the source, or the subfolders of each module that has layers of its own.
 * A name further down does not count. `infrastructure/entities` holds table mappings, and `components/ui` holds buttons.
 */
export function folderGroupsOf(allFiles: readonly string[]): FolderGroup[] {
  const files = allFiles.filter((file) => !foldersAround(file).some((it) => AUXILIARY_FOLDER.test(nameOf(it))));
  const folders = [...filesByFolder(files).keys()];
  const modules = layeredModulesAmong(folders);
  const source = sourceFolderOf(files, "");
  const layerFolderOf = (file: string): string | undefined => {
    const around = foldersAround(file);
    const module = modules.find((it) => isWithin(it, file));
    if (module !== undefined) return around.find((it) => parentOf(it) === module);
    if (modules.length === 0) return around.find((it) => parentOf(it) === source);
    return around.find((it) => !modules.some((module) => isWithin(it, module)));
  };
  const placed = files.flatMap((file) => {
    const folder = layerFolderOf(file);
    return folder === undefined ? [] : { file, folder, convention: conventionOf(folder) };
  });
  return [...groupBy(placed, (it) => it.convention?.layer ?? nameOf(it.folder))].map(([name, members]) => ({
    name,
    ring: members[0]?.convention?.ring,
    folders: [...new Set(members.map((it) => it.folder))],
    files: members.map((it) => it.file),
  }));
}

/** The outermost folders that hold two conventional layers, and the siblings of these that have just one so far. */
export function layeredModulesAmong(folders: readonly string[]): string[] {
  const named = folders.filter((it) => conventionOf(it) && !foldersAround(it).some(conventionOf));
  const byParent = [...groupBy(named, parentOf)];
  const layered = byParent.filter(([, layers]) => new Set(layers.map(conventionOf)).size > 1).map(([parent]) => parent);
  const modules = byParent
    .map(([parent]) => parent)
    .filter((it) => layered.some((other) => other === it || (it !== "" && parentOf(other) === parentOf(it))));
  return modules.filter((it) => !modules.some((outer) => outer !== it && isWithin(outer, it)));
}

function sourceFolderOf(files: readonly string[], parent: string): string {
  const isLayer = (folder: string): boolean =>
    conventionOf(folder) !== undefined || FEATURES_FOLDER.test(nameOf(folder));
  const [dominant] =
    [...filesByFolder(files)].find(
      ([folder, held]) => parentOf(folder) === parent && held.length >= files.length * SHARE_OF_SOURCE_FOLDER,
    ) ?? [];
  return dominant === undefined || isLayer(dominant) ? parent : sourceFolderOf(files, dominant);
}
