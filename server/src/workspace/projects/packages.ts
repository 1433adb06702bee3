import type { FilePath } from "../../syntax/place";
import { objectIn } from "../files/json";
import { entryTargetsOf, type Manifest } from "./manifests";
import type { Outputs } from "./outputs";
import { isInside, isSourceFile, join, withoutExtension } from "../paths";
import type { Resolver } from "./resolver";
import type { Package } from "../view";

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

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
  const main = targets.length > 0 ? resolver.exportOf(manifest, ".") : undefined;
  return {
    name,
    directory,
    isPublished: name !== undefined && targets.length > 0 && json.private !== true && json.private !== "true",
    entryFiles: own.filter((file) => file === main || entries.has(file)),
    dependencies: new Set(DEPENDENCY_FIELDS.flatMap((field) => Object.keys(objectIn(json[field])))),
  };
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
