import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { statsOf, type Directories } from "../files/directories";
import { baseOf, matcherOf, type FileMatcher } from "../files/globs";
import { objectIn, stringsIn } from "../files/json";
import type { Texts } from "../files/texts";
import { dirname, isInside, join, toFilePath } from "../paths";
import { type Problem, unreadableConfig } from "../problem";
import type { Project } from "../view";
import { declaredVersionIn, guessVersion, withDefaultsOf, type Version } from "./compiler-version";
import type { SiblingFinder } from "./siblings";

export interface Tsconfig {
  readonly file: FilePath;
  readonly project: Project;
  readonly references: readonly FilePath[];
  readonly problems: readonly Problem[];
  /** Whether `files` or `include` names the file or a subfolder with it, as opposed to including the whole project. */
  readonly names: FileMatcher;
  readonly excludes: FileMatcher;
}

export interface ConfigDisk {
  readonly texts: Texts;
  readonly directories: Directories;
  readonly siblingNamed: SiblingFinder;
}

/** What reading one tsconfig needs, which the files of a commit can supply too. */
interface ConfigFiles {
  readonly texts: Pick<Texts, "textOf" | "whyUnreadable">;
  readonly directories: Pick<Directories, "list" | "canonical" | "realDirectoryOf">;
  readonly siblingNamed: SiblingFinder;
}

/** The function behind `ts.sys.readDirectory`. It is not in the typings, but lets us supply the folder listings. */
const { matchFiles } = ts as unknown as {
  matchFiles: (
    directory: string,
    extensions: readonly string[],
    excludes: readonly string[] | undefined,
    includes: readonly string[],
    isCaseSensitive: boolean,
    currentDirectory: string,
    depth: number | undefined,
    list: (directory: string) => { files: string[]; directories: string[] },
    realPath: (path: string) => string,
  ) => string[];
};

const UNKNOWN_VALUE = 6046;
const MISSING_BASE = new Set([5083, 6053]);
/** Diagnostics about a project without input files, and about options that another TypeScript version may know. */
const IGNORED_DIAGNOSTICS = new Set([18002, 18003, 5023, 5025, UNKNOWN_VALUE]);

export function readTsconfig(file: FilePath, disk: ConfigFiles): Tsconfig {
  const { texts, directories } = disk;
  const directory = dirname(file);
  const text = texts.textOf(file);
  const source = ts.parseJsonText(file, text ?? "{}");
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, hostOf(disk, directory), directory, {}, file);
  const declared = declaredVersionIn(directory, (manifest) => texts.textOf(manifest));
  const compilerVersion = declared ?? guessVersion(parsed.options);
  const options = optionsOf(parsed, compilerVersion, declared !== undefined);
  const rootFiles = [...new Set(parsed.fileNames.map((name) => directories.canonical(toFilePath(name))))];
  const { files, include, exclude } = objectIn(parsed.raw);
  const named = [...stringsIn(files), ...stringsIn(include)].map((glob) => baseOf(directory, glob));
  const unreadable = unreadableConfig(file, texts.whyUnreadable(file) ?? "it does not exist");
  return {
    file,
    project: { configFile: file, directory, rootFiles, options, compilerVersion },
    references: (parsed.projectReferences ?? []).map((reference) =>
      toFilePath(ts.resolveProjectReferencePath(reference)),
    ),
    problems: text === undefined ? [unreadable] : problemsOf(file, parsed),
    names: (candidate) => named.some((base) => !isInside(base, directory) && isInside(base, candidate)),
    excludes: matcherOf(directory, stringsIn(exclude)),
  };
}

function optionsOf(parsed: ts.ParsedCommandLine, version: Version, isVersionKnown: boolean): ts.CompilerOptions {
  // If the TypeScript version is unknown, all `@types` are loaded: extra globals do less harm than missing ones.
  const written = withModuleOfResolution(withNewestValues(parsed));
  const lenient = { types: ["*"], ...written };
  // A missing base config is most likely strict and modern, so the defaults of TypeScript 6 stand in for it.
  if (parsed.errors.some(({ code }) => MISSING_BASE.has(code))) return { jsx: ts.JsxEmit.Preserve, ...lenient };
  return withDefaultsOf(version, isVersionKnown ? written : lenient);
}

/** A `lib`, `target` or `module` that is newer than our compiler, such as `es2031`, means the newest that it has. */
function withNewestValues({ options, errors }: ts.ParsedCommandLine): ts.CompilerOptions {
  const newest = { ...options };
  for (const { code, messageText, file, start = 0, length = 0 } of errors) {
    if (code !== UNKNOWN_VALUE) continue;
    const family = /^.(es(?=20|next)|node(?=\d))/i
      .exec(file?.text.slice(start, start + length) ?? "")?.[1]
      ?.toLowerCase();
    const option = family && /'--(\w+)'/.exec(ts.flattenDiagnosticMessageText(messageText, " "))?.[1];
    if (option === "lib") newest.lib = [...(newest.lib ?? []), "lib.esnext.d.ts"];
    if (option === "target") newest.target ??= ts.ScriptTarget.ESNext;
    if (option === "module") newest.module ??= family === "es" ? ts.ModuleKind.ESNext : ts.ModuleKind.NodeNext;
  }
  return newest;
}

/**
 * Node's resolution needs its kind of `module`, which a missing base config may have set and TypeScript 5.1 did not ask
 * for. Under the default, every file would be an ES module, and no import without an extension would resolve.
 */
function withModuleOfResolution(options: ts.CompilerOptions): ts.CompilerOptions {
  const { Node16, NodeNext } = ts.ModuleResolutionKind;
  const { module, moduleResolution } = options;
  if (module !== undefined || (moduleResolution !== Node16 && moduleResolution !== NodeNext)) return options;
  return { ...options, module: moduleResolution === Node16 ? ts.ModuleKind.Node16 : ts.ModuleKind.NodeNext };
}

function hostOf({ texts, directories, siblingNamed }: ConfigFiles, folder: FilePath): ts.ParseConfigHost {
  // A config may extend one from another package of the workspace, which only an install would link into node_modules.
  const asInstalled = (path: string): FilePath => {
    const [, name, rest = ""] = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\/(.*)$/.exec(path) ?? [];
    const sibling = name === undefined ? undefined : siblingNamed(name, folder);
    return sibling ? join(sibling.directory, rest) : toFilePath(path);
  };
  const list = (directory: string): { files: string[]; directories: string[] } => {
    const listing = directories.list(directory);
    return { files: [...listing.files], directories: [...listing.directories] };
  };
  return {
    useCaseSensitiveFileNames: true,
    fileExists: (file) => statsOf(asInstalled(file))?.isFile() === true,
    readFile: (file) => texts.textOf(asInstalled(file)),
    realpath: asInstalled,
    readDirectory: (directory, extensions, excludes, includes, depth) =>
      matchFiles(directory, extensions, excludes, includes, true, directory, depth, list, directories.realDirectoryOf),
  };
}

function problemsOf(file: FilePath, parsed: ts.ParsedCommandLine): readonly Problem[] {
  const diagnostics = ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !IGNORED_DIAGNOSTICS.has(code));
  // Only the first syntax error is reported, since it causes the later ones.
  const syntaxError = diagnostics.find(({ code }) => code < 2000);
  return (syntaxError ? [syntaxError] : diagnostics).map(({ code, messageText, file: source, start, length }) => {
    const message = ts.flattenDiagnosticMessageText(messageText, " ");
    return {
      file: source ? toFilePath(source.fileName) : file,
      message: MISSING_BASE.has(code)
        ? `The config that this one extends is missing, so its options are not applied: ${message}`
        : `${syntaxError ? "Not valid JSON: " : ""}${message}`,
      isFatal: syntaxError !== undefined,
      ...(start === undefined ? {} : { span: { start, end: start + (length ?? 0) } }),
    };
  });
}
