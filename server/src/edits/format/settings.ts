// What a project says about its formatter. Configs are read as data: no code runs, not even that of a shared config.
import ignore from "ignore";
import { load } from "js-yaml";
import picomatch from "picomatch";
import type { Options } from "prettier";
import type { FilePath } from "../../syntax/place";
import { PRETTIER_CONFIG_FILES, PRETTIER_LAYOUT_OPTIONS, PRETTIER_LIKE_PACKAGES } from "../../vocabulary/formatters";
import { ancestorsOf, childOf, dirname, join, relative } from "../../workspace/paths";
import type { CompilingView } from "../../workspace/view";
import { editorConfigOptionsOf } from "./editorconfig";
import { exportedLiteralOf, UNKNOWN } from "./literal";

/** The releases of Prettier from which on its layout or its defaults differ from those before. */
export type PrettierVersion = "1" | "2" | "3.0" | "3.9";

export interface FormatterSettings {
  /** What the configs set for the file. */
  readonly options: Options;
  /** `partial` is a config that cannot be read in full: it computes its options, or its shared config is not installed. */
  readonly config: "complete" | "partial" | "none";
  /** Those that the project may have, the likeliest first. Empty if nothing tells. */
  readonly versions: readonly PrettierVersion[];
}

type Data = Readonly<Record<PropertyKey, unknown>>;

/** Undefined if the project has no formatter, or if the formatter ignores the file. */
export function formatterSettingsOf(workspace: CompilingView, file: FilePath): FormatterSettings | undefined {
  const directories = [...ancestorsOf(dirname(file))];
  if (directories.some((directory) => isIgnoredIn(workspace, directory, file))) return undefined;
  const dependencies = directories.map((directory) => {
    const manifest = asData(read(workspace, childOf(directory, "package.json")));
    return { ...asData(manifest["dependencies"]), ...asData(manifest["devDependencies"]) };
  });
  const range = dependencies.map((it) => it["prettier"]).find((it) => typeof it === "string");
  const versions = versionsIn(installedVersionIn(workspace, directories) ?? range ?? "");
  const found = nearestConfig(workspace, directories);
  if (!found && !dependencies.some((it) => PRETTIER_LIKE_PACKAGES.some((name) => name in it))) return undefined;

  const fromEditorConfig = editorConfigOptionsOf(workspace, file);
  if (!found) return { options: fromEditorConfig, config: "none", versions };
  const layers = [found.config, ...overridesFor(asData(found.config), relative(found.directory, file))];
  const entries = layers
    .flatMap((it) => Object.entries(asData(it)))
    .filter(([key]) => PRETTIER_LAYOUT_OPTIONS.has(key));
  const known = entries.filter(([, value]) => value !== UNKNOWN);
  const isComplete = known.length === entries.length && layers.every((it) => isData(it) && !(UNKNOWN in it));
  const options = { ...fromEditorConfig, ...Object.fromEntries(known) };
  return { options, config: isComplete ? "complete" : "partial", versions };
}

/** It may have come with another package, such as a shared set of lint rules. */
function installedVersionIn(workspace: CompilingView, directories: readonly FilePath[]): string | undefined {
  return directories
    .map((it) => asData(read(workspace, join(it, "node_modules/prettier/package.json")))["version"])
    .find((it) => typeof it === "string");
}

function versionsIn(range: string): PrettierVersion[] {
  const [, operator, major, minor] = /^([\^~=v]*)(\d+)(?:\.(\d+))?/.exec(range) ?? [];
  if (major === undefined || major === "0") return [];
  if (major === "1" || major === "2") return [major];
  if (major !== "3" || Number(minor) >= 9) return ["3.9"];
  return operator === "^" || minor === undefined ? ["3.0", "3.9"] : ["3.0"];
}

function isIgnoredIn(workspace: CompilingView, directory: FilePath, file: FilePath): boolean {
  const patterns = workspace.uncompiledTextOf(childOf(directory, ".prettierignore"));
  return patterns !== undefined && ignore().add(patterns).ignores(relative(directory, file));
}

function nearestConfig(
  workspace: CompilingView,
  directories: readonly FilePath[],
): { directory: FilePath; config: unknown } | undefined {
  for (const directory of directories) {
    for (const name of PRETTIER_CONFIG_FILES) {
      const content = read(workspace, childOf(directory, name));
      const config = name.startsWith("package.") ? asData(content)["prettier"] : content;
      if (typeof config === "string") {
        return { directory, config: sharedConfig(workspace, config, [childOf(directory, name)]) };
      }
      if (config !== undefined) return { directory, config };
    }
  }
  return undefined;
}

/** The config that a path or a package's name stands for. `importers` are the files that led to it, the nearest first. */
function sharedConfig(
  workspace: CompilingView,
  specifier: string,
  importers: readonly [FilePath, ...FilePath[]],
): unknown {
  const directory = dirname(importers[0]);
  const paths = specifier.startsWith(".")
    ? [join(directory, specifier)]
    : [...ancestorsOf(directory)].map((it) => join(it, `node_modules/${specifier}`));
  const file = paths
    .flatMap((path) => {
      const { main, exports } = asData(read(workspace, childOf(path, "package.json")));
      const entry = [asData(exports)["."], exports, main].find((it) => typeof it === "string");
      return [path, join(path, entry ?? "index")];
    })
    .flatMap((path) => [path, `${path}.js`, `${path}.json`])
    .find((it) => /\.(?:[cm]?js|json)$/.test(it) && workspace.uncompiledTextOf(it) !== undefined);
  return file === undefined || importers.includes(file) ? UNKNOWN : read(workspace, file, importers);
}

/** The options of each entry of `overrides` that matches the path. */
function overridesFor({ overrides }: Data, path: string): unknown[] {
  const matches = (globs: unknown): boolean =>
    [globs]
      .flat()
      .filter((glob): glob is string => typeof glob === "string" && glob !== "")
      .some((glob) => picomatch.isMatch(path, glob, { dot: true, basename: !glob.includes("/") }));
  return (Array.isArray(overrides) ? overrides : [])
    .map(asData)
    .filter((it) => matches(it["files"]) && !matches(it["excludeFiles"]))
    .map((it) => it["options"] ?? {});
}

/** Undefined if there is no such file, and `UNKNOWN` if its content cannot be read as data. */
function read(workspace: CompilingView, file: FilePath, importers: readonly FilePath[] = []): unknown {
  const text = workspace.uncompiledTextOf(file);
  if (text === undefined) return undefined;
  if (/\.[cm]?[jt]s$/.test(file)) {
    return exportedLiteralOf(text, (it) => sharedConfig(workspace, it, [file, ...importers]));
  }
  // JSON and JSON5 are both subsets of JavaScript.
  if (/\.json5?$/.test(file)) return exportedLiteralOf(`export default ${text}`);
  try {
    return load(text) ?? {};
  } catch {
    return UNKNOWN;
  }
}

function isData(value: unknown): value is Data {
  return typeof value === "object" && value !== null;
}

function asData(value: unknown): Data {
  return isData(value) ? value : {};
}
