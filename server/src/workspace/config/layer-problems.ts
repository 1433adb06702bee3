import type { FilePath } from "../../syntax/place";
import type { LayerEntry, Mistake } from "./config-file";
import { matcherOf } from "../files/globs";
import { relative } from "../paths";

/** Globs that match nothing and files that are in two layers. Either would make `layer-violation` mislead. */
export function layerMistakesIn(
  directory: FilePath,
  layers: readonly LayerEntry[],
  files: readonly FilePath[],
): readonly Mistake[] {
  return [...layers.flatMap((layer) => idleGlobsOf(directory, layer, files)), ...overlapsOf(directory, layers, files)];
}

function idleGlobsOf(directory: FilePath, { name, paths }: LayerEntry, files: readonly FilePath[]): Mistake[] {
  return paths
    .filter(({ value }) => !value.startsWith("!") && !files.some(matcherOf(directory, [value])))
    .map(({ value, span }) => ({ message: `The glob "${value}" of layer "${name.value}" matches no file.`, span }));
}

function overlapsOf(directory: FilePath, layers: readonly LayerEntry[], files: readonly FilePath[]): Mistake[] {
  const contents = layers.map(({ name, paths }) => {
    const globs = paths.map(({ value }) => value);
    return { name, files: new Set(files.filter(matcherOf(directory, globs))) };
  });
  return contents.flatMap((outer, depth) =>
    contents.slice(0, depth).flatMap((inner) => {
      const [first, ...others] = [...outer.files].filter((file) => inner.files.has(file));
      if (first === undefined) return [];
      const subject = relative(directory, first) + (others.length > 0 ? ` and ${others.length} more are` : " is");
      const message = `${subject} in two layers, "${inner.name.value}" and "${outer.name.value}". The inner one counts.`;
      return { message, span: outer.name.span };
    }),
  );
}
