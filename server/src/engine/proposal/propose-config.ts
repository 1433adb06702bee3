import type { Model } from "../../facts/model";
import { outsideReachedBy } from "../../facts/queries/known-io";
import { importedBy } from "../../rules/layer-violation/import-origins";
import type { FilePath } from "../../syntax/place";
import { inWords } from "../../vocabulary/words";
import { isInside, join, relative } from "../../workspace/paths";
import { filesInWiringFolders, wiringFilesAmong } from "./composition-roots";
import { type Dependency, filesByFolder, isWithin, nameOf, summarised } from "./folders";
import { globsForFiles, globsForFolders, literalGlob } from "./globs";
import { type Features, joinsFeatures, proposeIsolation } from "./isolation";
import { folderGroupsOf } from "./layer-folders";
import { type LayerGroups, proposeLayers } from "./layers";

export interface ProposedLayer {
  readonly name: string;
  readonly paths: readonly string[];
  readonly isolate: readonly string[];
}

export interface Layering {
  /** Innermost first. */
  readonly layers: readonly ProposedLayer[];
  /** Imports from one layer or feature to another. */
  readonly crossings: number;
  /** How many of those imports `layer-violation` would report. */
  readonly violations: number;
  /** The files that are in no layer and no composition root. A path that ends in a slash is a whole folder. */
  readonly unplaced: readonly string[];
}

/** What a first solid-assist.json could say. Its globs are relative to the folder that it was proposed for. */
export interface ConfigProposal {
  readonly layering: Layering | undefined;
  readonly compositionRoots: readonly string[];
}

export function proposeConfig(directory: FilePath, model: Model): ConfigProposal {
  const { workspace, imports } = model;
  const sources = workspace.files().filter((file) => isInside(directory, file) && workspace.roleOf(file) === "source");
  const pathOf = (file: FilePath): string => relative(directory, file);
  const paths = sources.map(pathOf);
  const dependencies = sources.flatMap((file) =>
    imports.of(file).flatMap((fact): Dependency[] => {
      if (fact.target.kind !== "file" && fact.target.kind !== "asset") return [];
      const targets = [fact.target.file, ...importedBy(file, fact, model).map((it) => it.file)];
      return [{ from: pathOf(file), to: [...new Set(targets)].map(pathOf) }];
    }),
  );
  const roots = new Set([
    ...wiringFilesAmong(sources, model).map(pathOf),
    ...filesInWiringFolders(paths, dependencies),
  ]);
  const doesIo = (path: string): boolean =>
    imports
      .of(join(directory, path))
      .some(({ target }) => target.kind === "package" && outsideReachedBy({ origin: target.name, path: [] }));
  // A root may import from any layer.
  const constrained = dependencies.filter(({ from }) => !roots.has(from));
  return {
    layering: layeringOf(paths, roots, constrained, doesIo),
    compositionRoots: globsForFiles([...roots], paths),
  };
}

function layeringOf(
  paths: readonly string[],
  roots: ReadonlySet<string>,
  dependencies: readonly Dependency[],
  doesIo: (file: string) => boolean,
): Layering | undefined {
  const files = paths.filter((it) => !roots.has(it));
  const features = proposeIsolation(files, dependencies);
  const ordered = proposeLayers(folderGroupsOf(files), dependencies, doesIo);
  const layers = ordered.length > 0 ? ordered : layerOfFeatures(features, files);
  if (layers.length === 0) return undefined;

  const folders = [...filesByFolder(paths).keys()];
  const foldersOf = (layer: LayerGroups): string[] => layer.flatMap((it) => it.folders);
  const depthOf = (file: string): number => layers.findIndex((it) => foldersOf(it).some((at) => isWithin(at, file)));
  const holderOf = ({ parent }: Features): LayerGroups | undefined =>
    layers.findLast((layer) => layer.some((it) => it.files.some((file) => isWithin(parent, file)))) ?? layers.at(-1);
  const joins = (dependency: Dependency): boolean => features.some((it) => joinsFeatures(dependency, it));
  const leadsTo = ({ from, to }: Dependency, test: (own: number, other: number) => boolean): boolean =>
    depthOf(from) >= 0 && to.map(depthOf).some((other) => other >= 0 && test(depthOf(from), other));
  const unplaced = files.filter((it) => depthOf(it) < 0);
  return {
    layers: layers.map((layer) => ({
      name: inWords(layer.filter((it, index) => index === 0 || it.ring !== undefined).map((it) => it.name)),
      paths: globsForFolders(foldersOf(layer), folders),
      isolate: features.filter((it) => holderOf(it) === layer).flatMap(isolateGlobsOf),
    })),
    crossings: dependencies.filter((it) => joins(it) || leadsTo(it, (own, other) => other !== own)).length,
    violations: dependencies.filter((it) => joins(it) || leadsTo(it, (own, other) => other > own)).length,
    unplaced: summarised(
      unplaced,
      paths.filter((it) => roots.has(it) || depthOf(it) >= 0),
    ),
  };
}

/** `isolate` belongs to a layer, so a project that has only features gets one layer for them. */
function layerOfFeatures(features: readonly Features[], files: readonly string[]): LayerGroups[] {
  const groups = features
    .filter(({ parent }) => parent !== "")
    .map(({ parent }) => ({
      name: nameOf(parent),
      ring: undefined,
      folders: [parent],
      files: files.filter((it) => isWithin(parent, it)),
    }));
  return groups.length > 0 ? [groups] : [];
}

function isolateGlobsOf({ parent, shared }: Features): string[] {
  return [parent === "" ? "*" : `${literalGlob(parent)}/*`, ...shared.map((it) => `!${literalGlob(it)}`)];
}
