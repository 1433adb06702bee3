import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { statsOf, type Directories } from "../files/directories";
import { parseLeniently } from "../files/json";
import type { Texts } from "../files/texts";
import { ancestorsOf, basename, childOf, dirname, isInside, relative } from "../paths";
import type { Problem } from "../problem";
import type { Project } from "../view";
import { declaredVersionIn, guessVersion } from "./compiler-version";
import { type ConfigDisk, readTsconfig, type Tsconfig } from "./tsconfig";

const INFERRED_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  allowJs: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  skipLibCheck: true,
  types: ["*"],
};

/** The workspace's tsconfigs, and which of them owns each file. */
export class Tsconfigs {
  readonly all: readonly Tsconfig[];
  /** The tsconfig given with `--project`, and those that it refers to. */
  readonly chosen: ReadonlySet<Tsconfig>;
  readonly missingReferences: Problem[] = [];
  private readonly owners = new Map<FilePath, Tsconfig>();
  private readonly byDirectory = new Map<FilePath, Tsconfig>();

  constructor(found: readonly FilePath[], chosen: FilePath | undefined, disk: ConfigDisk) {
    const { texts, directories } = disk;
    const loaded = new Map<FilePath, Tsconfig>();
    const load = (file: FilePath): void => {
      if (loaded.has(file)) return;
      const tsconfig = readTsconfig(file, disk);
      loaded.set(file, tsconfig);
      for (const reference of tsconfig.references) {
        if (directories.isFile(reference)) load(directories.canonical(reference));
        else this.missingReferences.push(missingReference(file, reference));
      }
    };
    if (chosen !== undefined) load(statsOf(chosen)?.isDirectory() ? childOf(chosen, "tsconfig.json") : chosen);
    this.chosen = new Set(loaded.values());
    // The order is that of precedence: tsconfig.json, what it refers to, jsconfig.json, and then the variants.
    const sorted = found.toSorted();
    sorted.filter((file) => basename(file) === "tsconfig.json").forEach(load);
    sorted.filter((file) => basename(file) === "jsconfig.json").forEach(load);
    sorted.filter((file) => isProjectOfItsOwn(file, texts, directories)).forEach(load);
    this.all = [...loaded.values()];
    this.assignFiles();
    this.assignDirectories();
  }

  /** The tsconfig whose `files` or `include` covers the file. */
  ownerOf(file: FilePath): Tsconfig | undefined {
    return this.owners.get(file);
  }

  /** The file's own tsconfig or, if none lists it, the tsconfig of the nearest files around it. */
  nearestTo(file: FilePath): Tsconfig | undefined {
    const owner = this.owners.get(file);
    if (owner) return owner;
    for (const directory of ancestorsOf(dirname(file))) {
      const neighbour = this.byDirectory.get(directory);
      if (neighbour) return neighbour;
    }
    return undefined;
  }

  private assignFiles(): void {
    const priorityOf = (tsconfig: Tsconfig, file: FilePath): number => {
      const { directory } = tsconfig.project;
      const nearness = isInside(directory, file) ? 1 - 1 / (directory.length + 1) : 0;
      return nearness + (this.chosen.has(tsconfig) ? 1 : 0);
    };
    for (const tsconfig of this.all) {
      for (const file of tsconfig.project.rootFiles) {
        const current = this.owners.get(file);
        if (!current || priorityOf(tsconfig, file) > priorityOf(current, file)) this.owners.set(file, tsconfig);
      }
    }
  }

  private assignDirectories(): void {
    for (const [file, owner] of this.owners) {
      const home = owner.project.directory;
      for (const directory of ancestorsOf(dirname(file))) {
        const current = this.byDirectory.get(directory);
        if (!isInside(home, directory) || (current && current.project.directory.length >= home.length)) break;
        this.byDirectory.set(directory, owner);
      }
    }
    // A tsconfig that lists no files may still supply `paths` to the JavaScript beside it, unless it only has
    // references.
    for (const tsconfig of this.all.filter(({ references }) => references.length === 0)) {
      const { directory } = tsconfig.project;
      if (!this.byDirectory.has(directory)) this.byDirectory.set(directory, tsconfig);
    }
  }
}

/** The project of the files under a root that no tsconfig is near. */
export function inferredProject(directory: FilePath, rootFiles: readonly FilePath[], texts: Texts): Project {
  const compilerVersion = declaredVersionIn(directory, (file) => texts.textOf(file)) ?? guessVersion({});
  return { configFile: undefined, directory, rootFiles, options: INFERRED_OPTIONS, compilerVersion };
}

/** A variant such as tsconfig.base.json is usually only there to be extended, unless it picks files of its own. */
function isProjectOfItsOwn(file: FilePath, texts: Texts, directories: Directories): boolean {
  const { files, include } = parseLeniently(texts.textOf(file));
  return files !== undefined || include !== undefined || !directories.isFile(childOf(dirname(file), "tsconfig.json"));
}

function missingReference(file: FilePath, reference: FilePath): Problem {
  return {
    file,
    message: `The referenced project ${relative(dirname(file), reference)} does not exist, and is left out.`,
    isFatal: false,
  };
}
