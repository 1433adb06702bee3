import type { FilePath } from "../../syntax/place";
import { realPathOf, statsOf } from "../files/directories";
import { memoised } from "../memo";
import { ancestorsOf, isInNodeModules, isInside, join } from "../paths";
import type { Manifest } from "./manifests";

export type SiblingFinder = (name: string, from: FilePath) => Manifest | undefined;

/** Finds the package of the workspace that a name means, whether or not it has been linked by an install. */
export function siblingFinder(manifests: readonly Manifest[]): SiblingFinder {
  const byName = new Map<string | undefined, Manifest[]>();
  for (const manifest of manifests) byName.set(manifest.name, [...(byName.get(manifest.name) ?? []), manifest]);
  const installedAt = memoised((path: FilePath) => (statsOf(path) ? realPathOf(path) : undefined));

  return (name, from) => {
    const candidates = byName.get(name);
    if (!candidates) return undefined;
    const ancestors = [...ancestorsOf(from)];
    const installed = ancestors.map((directory) => installedAt(join(directory, "node_modules", name))).find(Boolean);
    // A copy from the registry is another version. pnpm marks its copies of local packages with `file+`.
    if (installed !== undefined && isInNodeModules(installed) && !installed.includes("file+")) return undefined;
    return (
      candidates.find(({ directory }) => installedAt(directory) === installed) ??
      ancestors.flatMap((ancestor) => candidates.filter(({ directory }) => isInside(ancestor, directory)))[0]
    );
  };
}
