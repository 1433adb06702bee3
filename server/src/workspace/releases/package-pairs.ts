// Decides which packages of two versions are compared with each other.
import { parse, type ParseError } from "jsonc-parser";
import { matcherOf } from "../files/globs";
import { basename, childOf, dirname, isInside } from "../paths";
import { WorkspaceError } from "../problem";
import { type Manifest, manifestFinder } from "../projects/manifests";
import { packageGlobsOf } from "../projects/roots";
import { filesBelow, type Snapshot } from "./snapshot";

export interface PackagePair {
  readonly before: Manifest;
  /** Undefined if the new version no longer has the package. */
  readonly after: Manifest | undefined;
}

/** The package at the root and those that it lists as its workspaces. */
export function packagesIn(snapshot: Snapshot): readonly Manifest[] {
  const { root, scope } = snapshot;
  const globs = packageGlobsOf(root, snapshot.textOf);
  const isListed = matcherOf(
    root,
    globs.map((glob) => glob.replace(/\/?$/, "/package.json")),
  );
  const manifestAt = manifestFinder(snapshot, snapshot);
  // Without a list, a folder that is no package itself stands for the packages below it.
  const hasMembers = globs.length > 0 || !snapshot.isFile(childOf(root, "package.json"));
  const members = (hasMembers ? filesBelow(snapshot, root) : [])
    .filter((file) => basename(file) === "package.json" && (globs.length === 0 || isListed(file)))
    .map(dirname);
  const found = [root, scope, ...members].flatMap((directory) => manifestAt(directory) ?? []);
  return [...new Set(found)].filter(({ directory }) => isInside(root, directory));
}

export function pairsOf(before: Snapshot, after: Snapshot): readonly PackagePair[] {
  const [allBefore, allAfter] = [packagesIn(before), packagesIn(after)];
  const [askedBefore, askedAfter] = [askedFor(before, allBefore), askedFor(after, allAfter)];
  const namesakeOf = ({ name }: Manifest, among: readonly Manifest[]): Manifest | undefined =>
    among.find((it) => name !== undefined && it.name === name);
  const [only, another] = askedAfter;
  const isInOnePackage = only && !another && isInside(only.directory, after.scope);
  if (!isInOnePackage || (only.directory === after.root && askedBefore.length > 1)) {
    return askedBefore.map((manifest) => ({ before: manifest, after: namesakeOf(manifest, allAfter) }));
  }
  // The package may have moved, or have a new name. If it is new in a workspace, it has no clients to break.
  const isItsPlace = ({ directory }: Manifest): boolean => before.scope !== after.scope || directory === only.directory;
  const earlier = namesakeOf(only, allBefore) ?? askedBefore.find(isItsPlace);
  return earlier ? [{ before: earlier, after: only }] : [];
}

/** The published packages below the folder. If there are none, the private ones, or else the one that the folder is in. */
function askedFor(snapshot: Snapshot, packages: readonly Manifest[]): readonly Manifest[] {
  const { scope, label } = snapshot;
  const below = packages.filter(({ directory }) => isInside(scope, directory));
  const around = packages.filter(({ directory }) => isInside(directory, scope));
  const published = below.filter(({ name, json }) => name !== undefined && String(json.private) !== "true");
  const nearest = around.toSorted((a, b) => b.directory.length - a.directory.length).slice(0, 1);
  const members = below.filter(({ directory }) => directory !== scope);
  const asked = [published, members, nearest].find((list) => list.length > 0);
  if (!asked) {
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
