import { groupBy } from "../../facts/lists";
import { FEATURES_FOLDER, SHARED_FOLDER } from "../../vocabulary/layers";
import { type Dependency, filesByFolder, foldersAround, isWithin, nameOf, parentOf } from "./folders";
import { layeredModulesAmong } from "./layer-folders";
import { TOLERATED_SLIPS } from "./layers";

/** A folder of features that do not import one another. */
export interface Features {
  readonly parent: string;
  /** The subfolders that all of them may use. */
  readonly shared: readonly string[];
}

/** Features lie in a folder that is named for them, or are siblings that each have layers of their own. */
export function proposeIsolation(files: readonly string[], dependencies: readonly Dependency[]): Features[] {
  const folders = [...filesByFolder(files).keys()];
  const modules = layeredModulesAmong(folders);
  const found = [...groupBy(folders, parentOf)].flatMap(([parent, children]): Features[] => {
    const isNamed = FEATURES_FOLDER.test(nameOf(parent));
    const isFeature = (it: string): boolean => !SHARED_FOLDER.test(nameOf(it)) && (isNamed || modules.includes(it));
    const features = { parent, shared: children.filter((it) => !isFeature(it)) };
    if (children.length - features.shared.length < 2) return [];
    const slips = dependencies.filter((it) => joinsFeatures(it, features)).length;
    // Where features use one another as a habit, the project does not draw this boundary.
    return slips <= (isNamed ? TOLERATED_SLIPS : 0) ? [features] : [];
  });
  return found.filter((it) => !found.some((outer) => outer !== it && isWithin(outer.parent, it.parent)));
}

export function joinsFeatures({ from, to }: Dependency, { parent, shared }: Features): boolean {
  const featureOf = (file: string): string | undefined =>
    foldersAround(file).find((it) => parentOf(it) === parent && !shared.includes(it));
  const own = featureOf(from);
  return own !== undefined && to.some((file) => (featureOf(file) ?? own) !== own);
}
