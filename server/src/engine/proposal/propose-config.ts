import type { FileFacts } from "../../facts/data/file";
import type { Model } from "../../facts/model";
import type { FilePath } from "../../syntax/place";
import { relative } from "../../workspace/paths";
import { proposeCompositionRoots } from "./composition-roots";
import { type Dependency, type Layering, literalGlob, proposeLayers } from "./layers";

/** What a first solid-assist.json could say. Its globs are relative to the folder that it was proposed for. */
export interface ConfigProposal {
  readonly layering: Layering | undefined;
  readonly compositionRoots: readonly string[];
}

/** `sources` are the files under `directory` that rules report on. */
export function proposeConfig(
  directory: FilePath,
  sources: ReadonlyMap<FilePath, FileFacts>,
  { imports }: Model,
): ConfigProposal {
  const nameOf = (file: FilePath): string => relative(directory, file);
  const roots = proposeCompositionRoots(sources, (file) => imports.importersOf(file));
  const dependenciesOf = (file: FilePath): Dependency[] =>
    imports
      .of(file)
      .flatMap(({ target }) => (target.kind === "file" && sources.has(target.file) ? target.file : []))
      .map((imported) => ({ from: nameOf(file), to: nameOf(imported) }));
  const files = [...sources.keys()];
  return {
    layering: proposeLayers(files.map(nameOf), files.flatMap(dependenciesOf)),
    compositionRoots: roots.map(nameOf).map(literalGlob),
  };
}
