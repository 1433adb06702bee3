import type { FilePath } from "../../syntax/place";
import { APPLICATION_PACKAGER } from "../../vocabulary/frameworks";
import { objectIn } from "../files/json";
import { isTestPath } from "../files/roles";
import { extensionOf, isInside, isSourceFile, join, relative, withoutExtension } from "../paths";
import type { Package } from "../view";
import { entryTargetsOf, exportTargetsOf, type Manifest } from "./manifests";
import type { Outputs } from "./outputs";
import type { Resolver } from "./resolver";

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
const LIBRARY_FIELDS = ["exports", "types", "typings", "module", "files", "peerDependencies"];

export function describePackage(
  manifest: Manifest,
  files: readonly FilePath[],
  resolver: Resolver,
  outputs: Outputs,
): Package {
  const { name, directory, json } = manifest;
  const targets = [...new Set(entryTargetsOf(manifest))];
  const own = files.filter((file) => isInside(directory, file));
  const entries = new Set(
    targets.flatMap((target) =>
      target.includes("*")
        ? filesBehindPattern(join(directory, target), own, outputs)
        : (resolver.entryAt(manifest, target) ?? []),
    ),
  );
  // Without `main`, Node takes the `index.js` beside the package.json.
  const implied = own.find((file) => file === join(directory, "index.js"));
  const main = targets.length > 0 ? resolver.exportOf(manifest, ".") : implied;
  const isOwn = (file: FilePath | undefined): boolean => file !== undefined && own.includes(file);
  const subpaths = Object.keys(objectIn(json.exports)).filter((key) => key.startsWith(".") && !key.includes("*"));
  const offered = [...new Set([".", ...subpaths])]
    .filter((subpath) => exportTargetsOf(manifest, subpath).some(mayBeCode))
    .map((subpath) => resolver.exportOf(manifest, subpath));
  const entryFiles = own.filter((file) => file === main || entries.has(file) || offered.includes(file));
  const hasEntries = targets.length > 0 || implied !== undefined;
  const dependencies = new Set(DEPENDENCY_FIELDS.flatMap((field) => Object.keys(objectIn(json[field]))));
  const isPrivate = json.private === true || json.private === "true" || isDesktopApplication(manifest, dependencies);
  const isPublished = name !== undefined && hasEntries && !isPrivate;
  // An entry point that matches no source, as a bundle does, may have any export of the package behind it.
  const hasUnknownEntries = hasEntries && (entryFiles.length === 0 || !offered.every(isOwn));
  return {
    name,
    directory,
    isPublished,
    entryFiles,
    filesPublishing(file) {
      if (!isPublished) return [];
      return hasUnknownEntries && !isTestPath(relative(directory, file)) ? [file, ...entryFiles] : entryFiles;
    },
    dependencies,
    isEsModule: json.type === "module",
    scripts: Object.values(objectIn(json.scripts)).filter((it) => typeof it === "string"),
    subpathImports: Object.keys(objectIn(json.imports)),
  };
}

/** The `main` of an Electron application is the script that it starts with, and no package imports it. */
function isDesktopApplication({ json }: Manifest, dependencies: ReadonlySet<string>): boolean {
  if (LIBRARY_FIELDS.some((field) => json[field] !== undefined)) return false;
  return json.productName !== undefined || [...dependencies].some((it) => APPLICATION_PACKAGER.test(it));
}

function mayBeCode(target: string): boolean {
  return isSourceFile(target) || extensionOf(target) === "";
}

function filesBehindPattern(pattern: FilePath, files: readonly FilePath[], outputs: Outputs): readonly FilePath[] {
  const direct = { stem: isSourceFile(pattern) ? withoutExtension(pattern) : pattern };
  for (const { stem } of [direct, ...outputs.originsOf(pattern)]) {
    const [prefix = "", suffix = ""] = stem.split("*");
    const matches = files.filter((file) => file.startsWith(prefix) && withoutExtension(file).endsWith(suffix));
    if (matches.length > 0) return matches;
  }
  return [];
}
