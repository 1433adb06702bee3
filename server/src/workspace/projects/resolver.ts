import { isBuiltin } from "node:module";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import type { Directories } from "../files/directories";
import { objectIn } from "../files/json";
import { memoised } from "../memo";
import {
  childOf,
  dirname,
  extensionOf,
  isInNodeModules,
  isInside,
  isSourceFile,
  join,
  relative,
  toFilePath,
} from "../paths";
import type { ImportTarget } from "../view";
import { exportTargetsOf, targetsIn, type Manifest, type ManifestFinder } from "./manifests";
import { canBeBuilt, type Outputs } from "./outputs";

interface ResolverInputs {
  readonly directories: Directories;
  readonly outputs: Outputs;
  readonly manifestAt: ManifestFinder;
  readonly optionsOf: (file: FilePath) => ts.CompilerOptions | undefined;
  /** The package of the workspace that the name means when it is imported from the folder. */
  readonly siblingNamed: (name: string, from: FilePath) => Manifest | undefined;
}

/** `isRedirected` marks a source that the compiler would only reach through a build or an install. */
type Resolution = ImportTarget & { readonly isRedirected?: boolean };

const NO_OPTIONS: ts.CompilerOptions = {};
const UNRESOLVED: Resolution = { kind: "unresolved" };
const IMPLIED_EXTENSIONS = [".ts", ".tsx", ".d.ts", ".js", ".jsx", ".mts", ".cts", ".mjs", ".cjs"];
const SOURCE_EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
  ".js": [".ts", ".tsx", ".d.ts", ".js", ".jsx"],
  ".jsx": [".tsx", ".ts", ".d.ts", ".jsx"],
  ".mjs": [".mts", ".d.mts", ".mjs"],
  ".cjs": [".cts", ".d.cts", ".cjs"],
};
/** Deno and browsers name a package by its registry or CDN, often with a version: `npm:stripe@17`. */
const REGISTRY =
  /^(?:node:|(?:npm|jsr):\/?|https:\/\/(?:esm\.sh|esm\.run|unpkg\.com|cdn\.skypack\.dev|cdn\.jsdelivr\.net\/npm)\/)/;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?=\/|$)/;

/**
 * Resolves imports to the workspace's own sources, from folder listings alone. It accepts what any module system
 * would: whether an import is also legal under the project's options is for the compiler to say.
 */
export class Resolver {
  private readonly resolverFor = memoised((options: ts.CompilerOptions) =>
    memoised((directory: FilePath) => memoised((specifier: string) => this.lookUp(directory, specifier, options))),
  );
  private readonly resolverOf = memoised((file: FilePath) =>
    this.resolverFor(this.inputs.optionsOf(file) ?? NO_OPTIONS)(dirname(file)),
  );
  private readonly locate = memoised((path: FilePath) => this.sourceAt(path));

  private readonly exportsUnder = memoised((options: ts.CompilerOptions) =>
    memoised((manifest: Manifest) => memoised((subpath: string) => this.exportOf(manifest, subpath, options))),
  );

  constructor(private readonly inputs: ResolverInputs) {}

  resolve(from: FilePath, specifier: string): Resolution {
    return this.resolverOf(from)(specifier);
  }

  /** The source behind a path in a package.json. */
  entryAt({ directory }: Manifest, target: string): FilePath | undefined {
    const found = this.locate(join(directory, target)) ?? this.locate(join(directory, "src", target));
    return found?.kind === "file" ? found.file : undefined;
  }

  /** The source behind `.` or `./x` of a package, in preference to declarations that were rolled up from it. */
  exportOf(manifest: Manifest, subpath: string, options = NO_OPTIONS): FilePath | undefined {
    const files = [...exportTargetsOf(manifest, subpath, conditionsOf(options)), `${subpath}/index`, subpath].flatMap(
      (target) => this.entryAt(manifest, target) ?? [],
    );
    const written = files.filter((file) => !this.inputs.outputs.mayBeBuilt(file));
    const conventional = this.entryAt(manifest, `src/${subpath}/index`);
    const sources = conventional === undefined ? written : [...written, conventional];
    return sources.find((file) => !canBeBuilt(file)) ?? sources[0] ?? files[0];
  }

  private lookUp(directory: FilePath, specifier: string, options: ts.CompilerOptions): Resolution {
    if (specifier === "") return UNRESOLVED;
    if (/^\.\.?(?:\/|$)/.test(specifier)) {
      const path = join(directory, specifier, /(?:^|\/)\.*$/.test(specifier) ? "index" : "");
      return this.moduleAt([path, ...mergedPathsOf(path, options)], options) ?? UNRESOLVED;
    }
    return (
      this.moduleAt(aliasesOf(specifier, options), options) ??
      (specifier.startsWith("#")
        ? this.subpathImport(directory, specifier, options)
        : this.packageImport(directory, specifier, options))
    );
  }

  private subpathImport(directory: FilePath, specifier: string, options: ts.CompilerOptions): Resolution {
    const manifest = this.inputs.manifestAt(directory);
    if (!manifest) return UNRESOLVED;
    for (const target of targetsIn(objectIn(manifest.json.imports), specifier, conditionsOf(options))) {
      const found = target.startsWith(".")
        ? this.moduleAt([join(manifest.directory, target)], options)
        : this.packageImport(directory, target, options);
      if (found) return found;
    }
    return UNRESOLVED;
  }

  private packageImport(directory: FilePath, specifier: string, options: ts.CompilerOptions): Resolution {
    const bare = specifier.replace(REGISTRY, "").replace(/^((?:@[\w.-]+\/)?[\w.-]+)[@?][^/]*/, "$1");
    const name = PACKAGE_NAME.exec(bare)?.[0];
    if (name === undefined) return specifier.startsWith("bun:") ? { kind: "package", name: specifier } : UNRESOLVED;
    if (specifier.startsWith("node:") || isBuiltin(specifier)) return { kind: "package", name: `node:${name}` };
    const sibling = this.inputs.siblingNamed(name, directory);
    const subpath = `.${bare.slice(name.length)}`;
    const file = sibling && this.exportsUnder(options)(sibling)(subpath);
    if (!sibling) return { kind: "package", name };
    if (file !== undefined) return { kind: "file", file, isRedirected: this.isImportable(sibling, subpath) };
    const targets = subpath === "." ? [] : [...exportTargetsOf(sibling, subpath, conditionsOf(options)), subpath];
    return this.assetAmong(targets.map((target) => join(sibling.directory, target))) ?? { kind: "package", name };
  }

  /**
   * Whether the package really exposes the subpath. Verification must not accept an import that a build would reject.
   */
  private isImportable(manifest: Manifest, subpath: string): boolean {
    if (manifest.json.exports !== undefined) return exportTargetsOf(manifest, subpath).length > 0;
    return subpath === "." || this.locate(join(manifest.directory, subpath)) !== undefined;
  }

  private moduleAt(paths: readonly FilePath[], { moduleSuffixes }: ts.CompilerOptions): Resolution | undefined {
    const candidates = moduleSuffixes?.length ? paths.flatMap((path) => withSuffixes(path, moduleSuffixes)) : paths;
    return this.firstOf(candidates) ?? this.assetAmong(paths);
  }

  /** Bundlers allow a query after the name, as in `./icon.svg?raw`, and `require` adds `.json` by itself. */
  private assetAmong(paths: readonly FilePath[]): Resolution | undefined {
    const { directories } = this.inputs;
    const file = paths
      .flatMap((path) => [path.replace(/\?[^/]*$/, ""), `${path}.json`])
      .find((path) => extensionOf(path) !== "" && !isInNodeModules(path) && directories.isFile(path));
    return file === undefined ? undefined : { kind: "asset", file: directories.canonical(file) };
  }

  private firstOf(paths: readonly FilePath[]): Resolution | undefined {
    return paths.map(this.locate).find((found) => found !== undefined);
  }

  private sourceAt(path: FilePath): Resolution | undefined {
    if (isInNodeModules(path)) return undefined;
    const { directories, outputs, manifestAt } = this.inputs;
    const direct = this.fileAt(path);
    const source = direct === undefined || canBeBuilt(direct) ? outputs.sourceOf(direct ?? path) : undefined;
    if (source !== undefined) return { kind: "file", file: directories.canonical(source), isRedirected: true };
    if (direct !== undefined) return { kind: "file", file: directories.canonical(direct) };
    const manifest = directories.isFile(childOf(path, "package.json")) ? manifestAt(path) : undefined;
    const main = manifest && exportTargetsOf(manifest, ".").map((target) => join(path, target));
    return this.firstOf(main?.filter((target) => target !== path && isInside(path, target)) ?? []);
  }

  private fileAt(path: FilePath): FilePath | undefined {
    const { directories } = this.inputs;
    const extension = extensionOf(path);
    const named = isSourceFile(path)
      ? directories.fileWith(path.slice(0, -extension.length), SOURCE_EXTENSIONS[extension] ?? [extension])
      : undefined;
    return (
      named ??
      directories.fileWith(path, IMPLIED_EXTENSIONS) ??
      directories.fileWith(childOf(path, "index"), IMPLIED_EXTENSIONS)
    );
  }
}

/** The conditions in `imports` and `exports` that the compiler matches. Without a tsconfig, those that Node matches. */
function conditionsOf({ moduleResolution, module, customConditions = [] }: ts.CompilerOptions): readonly string[] {
  const isBundled =
    moduleResolution === undefined
      ? module !== undefined && (module < ts.ModuleKind.Node16 || module > ts.ModuleKind.NodeNext)
      : moduleResolution === ts.ModuleResolutionKind.Bundler;
  return ["types", "import", "require", "default", ...(isBundled ? [] : ["node"]), ...customConditions];
}

/** Under `moduleSuffixes`, `./button` may mean `button.ios.ts` or `button/index.ios.ts`. */
function withSuffixes(path: FilePath, suffixes: readonly string[]): readonly FilePath[] {
  const extension = isSourceFile(path) ? extensionOf(path) : "";
  const stem = path.slice(0, path.length - extension.length);
  return suffixes.flatMap((suffix) => [stem + suffix + extension, childOf(path, `index${suffix}`)]);
}

function aliasesOf(specifier: string, { paths, baseUrl, pathsBasePath }: ts.CompilerOptions): readonly FilePath[] {
  const base = baseUrl ?? pathsBasePath;
  if (typeof base !== "string") return [];
  const targets = [...targetsIn(paths ?? {}, specifier), ...(baseUrl === undefined ? [] : [specifier])];
  return targets.map((target) => toFilePath(target, base));
}

/** The other paths that a relative import may mean, since `rootDirs` merges several folders into one. */
function mergedPathsOf(path: FilePath, { rootDirs = [] }: ts.CompilerOptions): readonly FilePath[] {
  const homes = rootDirs.filter((directory) => isInside(directory, path));
  return homes.flatMap((home) => rootDirs.map((directory) => join(directory, relative(home, path))));
}
