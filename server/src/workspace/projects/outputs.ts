import type { FilePath } from "../../syntax/place";
import type { Directories } from "../files/directories";
import { memoised } from "../memo";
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
} from "../paths";
import type { Project } from "../view";
import { entryTargetsOf, type Manifest, type ManifestFinder } from "./manifests";

/** A source file less its extension, and the extensions that it may have. */
interface Origin {
  readonly stem: FilePath;
  readonly extensions: readonly string[];
}

const CERTAIN_OUTPUT_FOLDER = /^(?:dist|build|out)(?:[-_.].+)?$/;
const LIKELY_OUTPUT_FOLDER = /^(?:lib(?:[-_.].+)?|esm?\d*|esnext|cjs|mjs|umd|commonjs|module|dts|types)$/;
/** Some minifiers break their lines, at about twice this length. */
const MAX_MEAN_LINE_LENGTH = 250;
const TYPESCRIPT_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];
const ALL_EXTENSIONS = [...TYPESCRIPT_EXTENSIONS, ".js", ".jsx", ".mjs", ".cjs"];
/** Where the source of an output may be. A JavaScript file counts as a source only in `src` or `source`. */
const SOURCE_FOLDERS = [
  ["src", ALL_EXTENSIONS],
  ["source", ALL_EXTENSIONS],
  ["lib", TYPESCRIPT_EXTENSIONS],
  ["", TYPESCRIPT_EXTENSIONS],
] as const;

/** Recognises build output, and maps an output path to its source file, whether or not the output exists. */
export class Outputs {
  /** For each `outDir`, the source folders that may be compiled into it. */
  private readonly inputFolders = new Map<FilePath, FilePath[]>();
  private readonly entryFoldersOf = memoised(
    (manifest: Manifest) => new Set(entryTargetsOf(manifest).map((target) => join("/", target).split("/")[1])),
  );

  constructor(
    projects: readonly Project[],
    private readonly directories: Pick<Directories, "isFile" | "fileWith">,
    private readonly manifestAt: ManifestFinder,
  ) {
    for (const project of projects) {
      for (const option of [project.options.outDir, project.options.declarationDir]) {
        const output = option === undefined ? undefined : toFilePath(option);
        if (output === undefined || isInside(output, project.directory)) continue;
        this.inputFolders.set(output, [...(this.inputFolders.get(output) ?? []), ...inputFoldersOf(project)]);
      }
    }
  }

  isBuilt(file: FilePath): boolean {
    if (!canBeBuilt(file)) return false;
    const stem = withoutExtension(file);
    return (
      /[.-](?:min|bundle|chunk|umd)$/.test(stem) ||
      this.hasSourceMap(file) ||
      this.directories.fileWith(stem, TYPESCRIPT_EXTENSIONS) !== undefined ||
      this.isInOutDir(file) ||
      this.isInEntryFolder(CERTAIN_OUTPUT_FOLDER, file) ||
      this.sourceOf(file) !== undefined
    );
  }

  /** Like `isBuilt`, but also true for a likely bundle, such as `lib/index.js`, that has no matching source file. */
  mayBeBuilt(file: FilePath): boolean {
    return this.isBuilt(file) || (canBeBuilt(file) && this.isInEntryFolder(LIKELY_OUTPUT_FOLDER, file));
  }

  isInOutDir(path: FilePath): boolean {
    return [...ancestorsOf(path)].some((directory) => this.inputFolders.has(directory));
  }

  /** The source file of an output path, which may lack its extension or name a folder with an index file. */
  sourceOf(path: FilePath): FilePath | undefined {
    for (const { stem, extensions } of this.originsOf(path)) {
      const source =
        this.directories.fileWith(stem, extensions) ?? this.directories.fileWith(childOf(stem, "index"), extensions);
      if (source !== undefined && source !== path) return source;
    }
    return undefined;
  }

  /** Where the source of an output would be: by a tsconfig, and then by convention. */
  originsOf(path: FilePath): readonly Origin[] {
    const stem = isSourceFile(path) ? withoutExtension(path) : path;
    const configured = [...ancestorsOf(stem)].flatMap((output) =>
      (this.inputFolders.get(output) ?? []).map((input) => ({
        stem: join(input, relative(output, stem)),
        extensions: ALL_EXTENSIONS,
      })),
    );
    return [...configured, ...this.conventionalOriginsOf(path, stem)];
  }

  private conventionalOriginsOf(path: FilePath, stem: FilePath): readonly Origin[] {
    const manifest = this.manifestAt(dirname(path));
    if (!manifest) return [];
    const segments = relative(manifest.directory, stem).split("/");
    const [top = ""] = segments;
    const hasMap = this.hasSourceMap(path);
    // Folders such as `lib` and `types` often hold sources, so they count only if an entry point leads into them.
    if (!hasMap && !CERTAIN_OUTPUT_FOLDER.test(top) && !this.entryFoldersOf(manifest).has(top)) return [];
    const tails = hasMap ? [segments] : [];
    for (const [index, segment] of segments.entries()) {
      if (!CERTAIN_OUTPUT_FOLDER.test(segment) && !LIKELY_OUTPUT_FOLDER.test(segment)) break;
      tails.push(segments.slice(index + 1));
    }
    return tails.flatMap((tail) =>
      SOURCE_FOLDERS.map(([folder, extensions]) => ({ stem: join(manifest.directory, folder, ...tail), extensions })),
    );
  }

  /** Whether the file is in a folder of such a name that its package's entry points lead into. */
  private isInEntryFolder(folderName: RegExp, file: FilePath): boolean {
    const manifest = this.manifestAt(dirname(file));
    if (!manifest) return false;
    const [top = ""] = relative(manifest.directory, file).split("/");
    return folderName.test(top) && this.entryFoldersOf(manifest).has(top);
  }

  private hasSourceMap(file: FilePath): boolean {
    return this.directories.isFile(`${file}.map`) || this.directories.isFile(`${withoutExtension(file)}.js.map`);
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
  const hasLongLines = sample.length / sample.split("\n").length > MAX_MEAN_LINE_LENGTH;
  return sample.length > 5000 && hasLongLines && sample.split(";", 50).length === 50;
}

function inputFoldersOf({ directory, options, rootFiles }: Project): readonly FilePath[] {
  if (options.rootDir !== undefined) return [toFilePath(options.rootDir)];
  const sources = rootFiles.filter((file) => !isDeclarationFile(file));
  const common = [...ancestorsOf(dirname(sources[0] ?? childOf(directory, "index.ts")))].find((candidate) =>
    sources.every((file) => isInside(candidate, file)),
  );
  return [common ?? directory, directory];
}
