// Decides which packages of two versions are compared with each other.
import { matcherOf } from "../files/globs";
import { basename, childOf, dirname, isInside } from "../paths";
import { WorkspaceError } from "../problem";
import { type Manifest, manifestFinder } from "../projects/manifests";
import { packageGlobsOf } from "../projects/roots";
import { filesBelow, type Snapshot } from "./snapshot";
import { parse, type ParseError } from "jsonc-parser";

export interface PackagePair {
  readonly before: Manifest;
  /** Undefined if the new version no longer has the package. */
  readonly after: Manifest | undefined;
}

/** The package at the root and those that it lists as its workspaces. */
export function packagesIn(snapshot: Snapshot): readonly Manifest[] {
  const { root, scope } = snapshot;
  const globs = packageGlobsOf(root, snapshot.textOf);
  const isListed = matcherOf(root, globs);
  const manifestAt = manifestFinder(snapshot, snapshot);
  // A glob also matches what lies inside a package, such as its fixtures, unless the list is asked about the parent too.
  const isMember = (directory: string): boolean => {
    const outer = manifestAt(dirname(directory))?.directory ?? root;
    return isListed(directory) && (outer === root || globs.some((glob) => isNested(glob, outer)));
  };
  const isNested = (glob: string, outer: string): boolean =>
    glob.includes("**") || isInside(outer, dirname(childOf(root, glob.replace(/^\.\/|\/$/g, ""))));
  const hasMembers = globs.length > 0 || !snapshot.isFile(childOf(root, "package.json"));
  const members = (hasMembers ? filesBelow(snapshot, root) : [])
    .filter((file) => basename(file) === "package.json")
    .map(dirname)
    .filter((directory) => globs.length === 0 || isMember(directory));
  const found = [root, scope, ...members].flatMap((directory) => manifestAt(directory) ?? []);
  return [...new Set(found)].filter(({ directory }) => isInside(root, directory));
}

export function pairsOf(before: Snapshot, after: Snapshot): readonly PackagePair[] {
  const [allBefore, allAfter] = [packagesIn(before), packagesIn(after)];
  const [askedBefore, askedAfter] = [askedFor(before, allBefore), askedFor(after, allAfter)];
  const successorOf = (manifest: Manifest): Manifest | undefined =>
    allAfter.find(({ name }) => name !== undefined && name === manifest.name) ??
    (askedBefore.length === 1 && askedAfter.length === 1 && isSamePlace(manifest) ? askedAfter[0] : undefined);
  // A package that was renamed is still the one that the user means, unless it is one of several.
  const isSamePlace = ({ directory }: Manifest): boolean =>
    before.scope !== after.scope || directory === askedAfter[0]?.directory;
  const isOneAskedFor = askedAfter.length === 1 && isInside(askedAfter[0]?.directory ?? "", after.scope);
  const isOnlyOne = isOneAskedFor && (allAfter.length === 1 || askedAfter[0]?.directory !== after.root);
  return allBefore
    .map((manifest) => ({ before: manifest, after: successorOf(manifest) }))
    .filter((pair) =>
      pair.after && askedAfter.includes(pair.after) ? true : !isOnlyOne && askedBefore.includes(pair.before),
    );
}

/** The published packages below the folder. If there are none, the package that the folder is in, even a private one. */
function askedFor(snapshot: Snapshot, packages: readonly Manifest[]): readonly Manifest[] {
  const { scope, label } = snapshot;
  const below = packages.filter(({ directory }) => isInside(scope, directory));
  const around = packages.filter(({ directory }) => isInside(directory, scope));
  const published = below.filter(({ name, json }) => name !== undefined && String(json.private) !== "true");
  const nearest = around.toSorted((a, b) => b.directory.length - a.directory.length).slice(0, 1);
  const asked = published.length > 0 ? published : nearest;
  if (asked.length === 0) {
    throw new WorkspaceError(
      `There is no package.json in ${label}, so nothing says what is published. Run the command in a package, or name its folder.`,
    );
  }
  for (const { directory } of [...below, ...nearest]) requireValidManifest(snapshot, directory);
  return asked;
}

/** Half a manifest would make it seem that entries are gone. */
function requireValidManifest({ textOf, label }: Snapshot, directory: string): void {
  const errors: ParseError[] = [];
  const file = childOf(directory, "package.json");
  parse(textOf(file) ?? "", errors, { allowTrailingComma: true });
  if (errors.length > 0) throw new WorkspaceError(`${file} is not valid JSON in ${label}. Correct it and run again.`);
}
