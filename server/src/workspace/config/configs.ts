import type { FilePath } from "../../syntax/place";
import type { Directories } from "../files/directories";
import type { Texts } from "../files/texts";
import { memoised } from "../memo";
import { childOf, dirname } from "../paths";
import { type Problem, unreadableConfig } from "../problem";
import { nearestRoot } from "../projects/roots";
import { combineConfig, type LoadedConfig } from "./config";
import { CONFIG_NAME, parseConfigFile, type ConfigFile } from "./config-file";
import { globMistakesIn } from "./glob-problems";

/** The editor's settings. They are checked as a config file is, since they come from outside. */
export interface Settings {
  readonly rules?: unknown;
  readonly ignore?: unknown;
  readonly volatile?: unknown;
  readonly stable?: unknown;
  readonly compositionRoots?: unknown;
  readonly patterns?: unknown;
}

interface ConfigInputs {
  readonly ruleIds: readonly string[];
  readonly settings: Settings;
  readonly texts: Texts;
  readonly directories: Directories;
  readonly roots: readonly FilePath[];
}

/** Finds the config that applies in each folder. */
export class Configs {
  private readonly settings: ConfigFile;
  private readonly contentOf = memoised((file: FilePath | undefined) =>
    parseConfigFile((file && this.inputs.texts.textOf(file)) ?? "", this.inputs.ruleIds),
  );
  private readonly nearestFile: (directory: FilePath) => FilePath | undefined = memoised((directory) => {
    const file = childOf(directory, CONFIG_NAME);
    if (this.inputs.directories.isFile(file)) return file;
    return dirname(directory) === directory ? undefined : this.nearestFile(dirname(directory));
  });
  private readonly loaderIn = memoised((root: FilePath) =>
    memoised((file: FilePath | undefined) => {
      const own = { directory: file === undefined ? root : dirname(file), content: this.contentOf(file) };
      return combineConfig(file, own, { directory: root, content: this.settings });
    }),
  );
  readonly configIn = memoised((directory: FilePath): LoadedConfig =>
    this.loaderIn(nearestRoot(this.inputs.roots, directory))(this.nearestFile(directory)),
  );

  constructor(private readonly inputs: ConfigInputs) {
    const { rules, ignore, volatile, stable, compositionRoots, patterns } = inputs.settings;
    const text = JSON.stringify(
      { rules, ignore, volatile, stable, compositionRoots, patterns },
      (_, v: unknown) => v ?? undefined,
    );
    this.settings = parseConfigFile(text, inputs.ruleIds);
  }

  /** The settings have no file of their own, so their mistakes are reported at a folder. */
  problemsOfSettings(folder: FilePath): readonly Problem[] {
    return this.settings.mistakes.map(({ message }) => ({
      file: folder,
      message: `In the editor's settings: ${message}`,
      isFatal: false,
    }));
  }

  /** Globs are only checked if `files` is given, which must be all the analysed files that the config could name. */
  problemsOf(file: FilePath, files: readonly FilePath[] | undefined): readonly Problem[] {
    const reason = this.inputs.texts.whyUnreadable(file);
    if (reason !== undefined) return [unreadableConfig(file, reason)];
    const content = this.contentOf(file);
    const globMistakes = files ? globMistakesIn(dirname(file), content, files) : [];
    return [
      ...content.mistakes.map((mistake) => ({ ...mistake, file, isFatal: true })),
      ...globMistakes.map((mistake) => ({ ...mistake, file, isFatal: false })),
    ];
  }
}
