import type { FilePath } from "../../syntax/place";
import type { Configs } from "../config/configs";
import { hasGeneratedHeader, isGeneratedPath, isTestPath } from "../files/roles";
import { memoisedByVersion } from "../files/texts";
import { lazy, memoised } from "../memo";
import { dirname, isDeclarationFile, isSourceFile } from "../paths";
import type { FileRole, Package, Project } from "../view";
import type { DiscoveryInputs, AnalysedFiles } from "./analysed-files";
import type { Manifest, ManifestFinder } from "./manifests";
import { describePackage } from "./packages";
import { inferredProject } from "./projects";
import { nearestRoot, pathInRoot } from "./roots";

interface LayoutParts extends DiscoveryInputs {
  readonly analysed: AnalysedFiles;
  readonly configs: Configs;
  readonly manifestAt: ManifestFinder;
}

/** What discovery found, and what follows from it for each file. It is never updated: a change makes a new one. */
export interface Layout extends LayoutParts {
  projects(): readonly Project[];
  projectOf(file: FilePath): Project;
  packageOf(file: FilePath): Package | undefined;
  roleOf(file: FilePath): FileRole;
  isForTests(file: FilePath): boolean;
  /**
   * Whether the file is analysed only while it is open in the editor, because the walk of the disk does not find it.
   */
  dependsOnBuffer(file: FilePath): boolean;
}

export function layoutOf(parts: LayoutParts): Layout {
  const { roots, found, tsconfigs, analysed, manifestAt, resolver, outputs } = parts;
  const projectOf = projectFinder(parts);
  const packageBehind = memoised((manifest: Manifest) => describePackage(manifest, analysed.sorted, resolver, outputs));
  return {
    ...parts,
    projects: lazy(() => [
      ...new Set([...tsconfigs.all.map(({ project }) => project), ...analysed.sorted.map(projectOf)]),
    ]),
    projectOf,
    packageOf: (file) => {
      const manifest = manifestAt(dirname(file));
      return manifest && packageBehind(manifest);
    },
    roleOf: memoisedByVersion(parts.texts, (file) => roleOf(file, parts)),
    isForTests: (file) => isTestPath(pathInRoot(roots, file)),
    dependsOnBuffer: (file) => isSourceFile(file) && !found.sources.includes(file),
  };
}

function projectFinder({ roots, tsconfigs, analysed, texts }: LayoutParts): (file: FilePath) => Project {
  const rootOf = (file: FilePath): FilePath => nearestRoot(roots, dirname(file));
  const inferredIn = memoised((root: FilePath) => {
    const loose = analysed.sorted.filter((file) => !tsconfigs.nearestTo(file) && rootOf(file) === root);
    return inferredProject(root, loose, texts);
  });
  return (file) => tsconfigs.nearestTo(file)?.project ?? inferredIn(rootOf(file));
}

function roleOf(file: FilePath, { roots, analysed, texts, directories, configs }: LayoutParts): FileRole {
  const path = pathInRoot(roots, file);
  const inclusion = analysed.inclusionOf(file);
  if (isDeclarationFile(file)) return "declaration";
  if (isTestPath(path)) return "test";
  if (inclusion === "derived" || isGeneratedPath(path) || hasGeneratedHeader(texts.textOf(file) ?? "")) {
    return "generated";
  }
  const isLeftOut = inclusion === "excluded" || (inclusion === undefined && directories.isFile(file));
  return isLeftOut || configs.configIn(dirname(file)).isIgnored(file) ? "ignored" : "source";
}
