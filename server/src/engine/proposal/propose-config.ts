import type { Model } from "../../facts/model";
import type { FilePath } from "../../syntax/place";
import { isInside, relative } from "../../workspace/paths";
import { proposeCompositionRoots } from "./composition-roots";
import { literalGlob } from "./globs";
import { type Dependency, type Layering, proposeLayers } from "./layers";

/** What a first solid-assist.json could say. Its globs are relative to the folder that it was proposed for. */
export interface ConfigProposal {
  readonly layering: Layering | undefined;
  readonly compositionRoots: readonly string[];
}

export function proposeConfig(directory: FilePath, model: Model): ConfigProposal {
  const { workspace, imports } = model;
  const files = workspace.files().filter((file) => isInside(directory, file) && workspace.roleOf(file) === "source");
  const sources = new Set(files);
  const nameOf = (file: FilePath): string => relative(directory, file);
  const roots = proposeCompositionRoots(sources, model);
  const dependenciesOf = (file: FilePath): Dependency[] =>
    imports
      .of(file)
      .flatMap(({ target }) => (target.kind === "file" && sources.has(target.file) ? target.file : []))
      .map((imported) => ({ from: nameOf(file), to: nameOf(imported) }));
  // A root may import from any layer.
  const dependencies = files.filter((file) => !roots.includes(file)).flatMap(dependenciesOf);
  return {
    layering: proposeLayers(files.map(nameOf), dependencies),
    compositionRoots: roots.map(nameOf).map(literalGlob),
  };
}
