import type { FilePath } from "../../syntax/place";
import { type FileMatcher, folderFinderOf, matcherOf, packageMatcherOf } from "../files/globs";
import { memoised } from "../memo";
import { toFilePath } from "../paths";
import type { ClassIdentity, Config, Layer } from "../view";
import { type ConfigFile, valuesOf } from "./config-file";

export interface LoadedConfig extends Config {
  readonly isIgnored: FileMatcher;
}

/** What a config says, and the folder that its globs start from. */
interface ConfigSource {
  readonly directory: FilePath;
  readonly content: ConfigFile;
}

/** The config file's rules win over the editor's settings, and the lists of both apply. */
export function combineConfig(file: FilePath | undefined, own: ConfigSource, settings: ConfigSource): LoadedConfig {
  const sources = [own, settings];
  const matcherAt = (key: "ignore" | "compositionRoots"): FileMatcher => {
    const matchers = sources.map(({ directory, content }) => matcherOf(directory, content[key]));
    return memoised((candidate) => matchers.some((matches) => matches(candidate)));
  };
  const layers = own.content.layers.map(({ name, paths, forbid, isolate }, depth) => {
    const layer: Layer = {
      name: name.value,
      depth,
      forbids: packageMatcherOf(valuesOf(forbid)),
      isolatedFolderOf:
        isolate.length > 0 ? memoised(folderFinderOf(own.directory, valuesOf(isolate))) : () => undefined,
    };
    return { layer, matches: matcherOf(own.directory, valuesOf(paths)) };
  });
  const stabilities = sources.map(stabilityBy);
  const { baseline } = own.content;
  return {
    file,
    rules: { ...settings.content.rules, ...own.content.rules },
    baseline: baseline === undefined ? undefined : toFilePath(baseline, own.directory),
    patterns: own.content.patterns ?? settings.content.patterns ?? "new",
    since: own.content.since,
    layers: layers.map(({ layer }) => layer),
    layerOf: memoised((candidate) => layers.find(({ matches }) => matches(candidate))?.layer),
    isIgnored: matcherAt("ignore"),
    isCompositionRoot: matcherAt("compositionRoots"),
    stabilityOf: (identity) => stabilities.map((stabilityOf) => stabilityOf(identity)).find(Boolean),
  };
}

/** A class's own name is more specific than its package or path, so it can make an exception to those. */
function stabilityBy({ directory, content }: ConfigSource): Config["stabilityOf"] {
  const kinds = (["stable", "volatile"] as const).map((kind) => ({
    kind,
    matchesName: matcherOf("/", content[kind]),
    matchesFile: matcherOf(directory, content[kind]),
  }));
  return ({ name, file, packageName }: ClassIdentity) => {
    const packageNames = packageName === undefined ? [] : [packageName, packageName.replace(/^node:/, "")];
    const match =
      kinds.find(({ matchesName }) => matchesName(`/${name}`)) ??
      kinds.find(({ matchesName }) => packageNames.some((candidate) => matchesName(`/${candidate}`))) ??
      kinds.find(({ matchesFile }) => file !== undefined && matchesFile(file));
    return match?.kind;
  };
}
