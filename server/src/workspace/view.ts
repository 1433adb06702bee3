import type { ts } from "../syntax/compiler";
import type { FilePath } from "../syntax/place";

/** Rules report only in `source` files. The others still count as evidence. */
export type FileRole = "source" | "test" | "generated" | "declaration" | "ignored";

export type Severity = "error" | "warning" | "info" | "hint";

/** One tsconfig or jsconfig, or the inferred project of files that have none. */
export interface Project {
  readonly configFile: FilePath | undefined;
  readonly directory: FilePath;
  readonly rootFiles: readonly FilePath[];
  /** Unset options are defaulted as the user's own compiler would. */
  readonly options: ts.CompilerOptions;
  /** The TypeScript that the project builds with, as [major, minor]. No edit may use newer syntax. */
  readonly compilerVersion: readonly [number, number];
}

/** The nearest package.json. */
export interface Package {
  readonly name: string | undefined;
  readonly directory: FilePath;
  /** It has a name and entry points and is not private, so it has callers that we cannot see. */
  readonly isPublished: boolean;
  /** The source files behind `main`, `types` and `exports`. */
  readonly entryFiles: readonly FilePath[];
  readonly dependencies: ReadonlySet<string>;
  /** It has `"type": "module"`. */
  readonly isEsModule: boolean;
  /** The commands in `scripts`. */
  readonly scripts: readonly string[];
  /** The keys of `imports`, such as `#src/*`. */
  readonly subpathImports: readonly string[];
  /**
   * The one definition of "published": a declaration in the file is, if one of these files exports it and it is not
   * marked `@internal`. Where we cannot tell what an entry point holds, the file itself counts as one.
   */
  filesPublishing(file: FilePath): readonly FilePath[];
}

export type ImportTarget =
  | { readonly kind: "file"; readonly file: FilePath }
  /** `name` is `pg` or `@aws-sdk/client-s3`, installed or not; a built-in is always `node:fs`. */
  | { readonly kind: "package"; readonly name: string }
  /** A file of the workspace that is not compiled, such as a `.vue` component, JSON or a style sheet. */
  | { readonly kind: "asset"; readonly file: FilePath }
  | { readonly kind: "unresolved" };

export interface Layer {
  readonly name: string;
  /** 0 is the innermost. */
  readonly depth: number;
  /** Whether the layer must not import this package. The name may end in a subpath, as `firebase/auth` does. */
  forbids(packagePath: string): boolean;
  /** The folder around the file that this layer's `isolate` keeps apart from the others. */
  isolatedFolderOf(file: FilePath): FilePath | undefined;
}

/** What a `volatile` or `stable` entry can name. */
export interface ClassIdentity {
  readonly name: string;
  readonly file?: FilePath;
  readonly packageName?: string;
}

/** The nearest solid-assist.json, or the defaults. */
export interface Config {
  readonly file: FilePath | undefined;
  readonly rules: Readonly<Record<string, Severity | "off">>;
  readonly baseline: FilePath | undefined;
  /** Whether a pattern is underlined in all code, or only in new code. */
  readonly patterns: "new" | "all";
  /** Code is new if it differs from the merge base with this git ref, or without one, from `HEAD`. */
  readonly since: string | undefined;
  readonly layers: readonly Layer[];
  layerOf(file: FilePath): Layer | undefined;
  isCompositionRoot(file: FilePath): boolean;
  stabilityOf(identity: ClassIdentity): "volatile" | "stable" | undefined;
}

/** The workspace as analysis sees it: read-only, with unsaved buffers over the disk. */
export interface WorkspaceView {
  /** Every TypeScript and JavaScript file of every project, each once and sorted. Dependencies are not among them. */
  files(): readonly FilePath[];
  textOf(file: FilePath): string | undefined;
  /** Parsed, with parent pointers, but never bound: its nodes mean nothing to a checker. */
  syntaxOf(file: FilePath): ts.SourceFile | undefined;
  roleOf(file: FilePath): FileRole;
  /** The project that owns the file, or would own it if it existed. */
  projectOf(file: FilePath): Project;
  packageOf(file: FilePath): Package | undefined;
  configOf(file: FilePath): Config;
  /** Follows `paths`, references and sibling packages to source files, without reading `node_modules`. */
  resolveImport(from: FilePath, specifier: string): ImportTarget;
}

/** The text that files would have after an edit. A path that does not exist yet is a new file. */
export type Overlay = ReadonlyMap<FilePath, string>;

/** A file that can use our declarations but that we do not compile, such as a `.vue` component. */
export interface UncompiledFile {
  readonly file: FilePath;
  readonly text: string;
  /** Set for a source file or a folder that could not be read. Its text is then empty, and it may hold any code. */
  readonly whyUnread?: string;
  /** It is a template, a setting or some other text, which can name code but has no imports. */
  readonly isPlainText?: boolean;
}

/** What refactorings need on top. Building a program is slow, so nothing on the keystroke path gets this. */
export interface CompilingView extends WorkspaceView {
  /**
   * A program of `roots`, what they import and the project's global declarations, under the project's options.
   * Roots may belong to other projects: each file's imports resolve as in its own.
   */
  programOf(project: Project, roots: readonly FilePath[], overlay?: Overlay): ts.Program;
  uncompiledFilesMentioning(name: string): readonly UncompiledFile[];
  /**
   * Every file that may load our code and that is not compiled, as it is now: components, pages, scripts without an
   * extension, code that is hidden or ignored, templates and settings. Built output, dependencies and documentation are
   * not among them.
   */
  uncompiledFiles(): readonly UncompiledFile[];
  /** Whether the import leads to a source only through what a build makes of it. */
  importsBuiltOutput(from: FilePath, specifier: string): boolean;
  /** Of any file, such as a template, as it is now. */
  uncompiledTextOf(file: FilePath): string | undefined;
  exists(path: FilePath): boolean;
  /** Why the path may not be written (outside the workspace, in `node_modules`), if there is a reason. */
  whyNotWritable(path: FilePath): string | undefined;
}

/** One way for a client to load a package. */
export interface ReleaseEntry {
  readonly specifier: string;
  /** Whether it is loaded with `require`, for which `exports` may name another file than for `import`. */
  readonly isRequired: boolean;
  readonly file: FilePath;
}

/** One version of a package, as `compare` sees it. */
export interface Release {
  readonly name: string;
  /** The ref or folder, as the user wrote it. */
  readonly label: string;
  readonly directory: FilePath;
  readonly entries: readonly ReleaseEntry[];
  /** Whether the file belongs to this version, as opposed to a dependency, the compiler's library or a client. */
  isOwn(file: FilePath): boolean;
  /** The file's path in its project, which is the same in both versions. */
  nameOf(file: FilePath): string;
  /** A program of the given modules, which may import the package by its name. */
  compile(clients: readonly string[]): { readonly program: ts.Program; readonly clients: readonly ts.SourceFile[] };
}
