import type { FilePath } from "../syntax/place";
import type { Directories } from "./directories";
import { memoize } from "./memo";
import {
  ancestorsOf,
  childOf,
  dirname,
  isDeclarationFile,
  isInside,
  isJavaScriptFile,
  isSourceFile,
  join,
  relative,
  toFilePath,
  withoutExtension,
} from "./paths";
import type { Project } from "./view";

const OUTPUT_FOLDER = /^(?:(?:dist|build|out|lib)(?:[-_.].+)?|esm?\d*|esnext|cjs|mjs|umd|commonjs|dts|types)$/;
const SOURCE_FOLDERS = ["src", "source", "lib", ""];
const TYPESCRIPT_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];
const JAVASCRIPT_EXTENSIONS = [".js", ".jsx", ".mjs", ".cjs"];

/** Tells what a build made from what people wrote, and leads from the one back to the other, built or not. */
export class Outputs {
  /** For each `outDir`, the folders that it may mirror. */
  private readonly mirrors = new Map<FilePath, FilePath[]>();
  private readonly homeOf = memoize((directory: FilePath) =>
    [...ancestorsOf(directory)].find((ancestor) => {
      const { files } = this.directories.list(ancestor);
      return files.has("package.json") || files.has("tsconfig.json");
    }),
  );

  constructor(
    projects: readonly Project[],
    private readonly directories: Directories,
  ) {
    for (const project of projects) {
      for (const option of [project.options.outDir, project.options.declarationDir]) {
        const output = option === undefined ? undefined : toFilePath(option);
        if (output === undefined || isInside(output, project.directory)) continue;
        this.mirrors.set(output, [...(this.mirrors.get(output) ?? []), ...inputFoldersOf(project)]);
      }
    }
  }

  isBuilt(file: FilePath): boolean {
    if (!canBeBuilt(file)) return false;
    const stem = withoutExtension(file);
    return (
      /[.-](?:min|bundle|chunk|umd)$/.test(stem) ||
      this.hasSourceMap(file) ||
      this.withExtension(stem, TYPESCRIPT_EXTENSIONS) !== undefined ||
      this.isInOutDir(file) ||
      this.sourceOf(file) !== undefined
    );
  }

  isInOutDir(path: FilePath): boolean {
    return [...ancestorsOf(path)].some((directory) => this.mirrors.has(directory));
  }

  /** The path may lack its extension, or name a folder with an index. */
  sourceOf(path: FilePath): FilePath | undefined {
    for (const stem of this.sourceStemsOf(path)) {
      // JavaScript is only compiled from a folder that says that it holds sources.
      const isInSources = /\/(?:src|source)(?:\/|$)/.test(stem);
      const extensions = isInSources ? [...TYPESCRIPT_EXTENSIONS, ...JAVASCRIPT_EXTENSIONS] : TYPESCRIPT_EXTENSIONS;
      const source = this.withExtension(stem, extensions) ?? this.withExtension(childOf(stem, "index"), extensions);
      if (source !== undefined && source !== path) return source;
    }
    return undefined;
  }

  /** Where the source of an output would be, without its extension: by a tsconfig, and then by convention. */
  sourceStemsOf(path: FilePath): readonly FilePath[] {
    const stem = isSourceFile(path) ? withoutExtension(path) : path;
    const configured = [...ancestorsOf(stem)].flatMap((output) =>
      (this.mirrors.get(output) ?? []).map((input) => join(input, relative(output, stem))),
    );
    const homes = [this.homeOf(dirname(path))].flatMap((home) =>
      // A build often drops a package.json into its output, to set the module type.
      home === undefined ? [] : [home, this.homeOf(dirname(home)) ?? home],
    );
    return [...configured, ...[...new Set(homes)].flatMap((home) => this.conventionalStemsOf(home, stem, path))];
  }

  private conventionalStemsOf(home: FilePath, stem: FilePath, path: FilePath): readonly FilePath[] {
    const segments = relative(home, stem).split("/");
    const tails = this.hasSourceMap(path) ? [segments] : [];
    for (const [index, segment] of segments.entries()) {
      if (!OUTPUT_FOLDER.test(segment)) break;
      tails.push(segments.slice(index + 1));
    }
    // Hand-written declarations in `types` share their names with the sources that they describe.
    if (segments[0] === "types" && !this.hasSourceMap(path) && this.directories.isFile(path)) return [];
    return tails.flatMap((tail) => SOURCE_FOLDERS.map((folder) => join(home, folder, ...tail)));
  }

  private hasSourceMap(file: FilePath): boolean {
    return this.directories.isFile(`${file}.map`) || this.directories.isFile(`${withoutExtension(file)}.js.map`);
  }

  private withExtension(stem: FilePath, extensions: readonly string[]): FilePath | undefined {
    return extensions.map((extension) => stem + extension).find((file) => this.directories.isFile(file));
  }
}

export function canBeBuilt(file: FilePath): boolean {
  return isJavaScriptFile(file) || isDeclarationFile(file);
}

/** Minified, or ending in the pointer to a source map that compilers leave. */
export function looksBuilt(text: string): boolean {
  const lastLine = text.lastIndexOf("\n", text.length - 3) + 1;
  if (text.startsWith("//# sourceMappingURL=", lastLine)) return true;
  const sample = text.slice(0, 50_000);
  return sample.length > 5000 && sample.length / sample.split("\n").length > 500 && sample.split(";", 50).length === 50;
}

function inputFoldersOf({ directory, options, rootFiles }: Project): readonly FilePath[] {
  if (options.rootDir !== undefined) return [toFilePath(options.rootDir)];
  const sources = rootFiles.filter((file) => !isDeclarationFile(file));
  const common = [...ancestorsOf(dirname(sources[0] ?? childOf(directory, "index.ts")))].find((candidate) =>
    sources.every((file) => isInside(candidate, file)),
  );
  return [common ?? directory, directory];
}
