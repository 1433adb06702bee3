import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { memoised } from "../memo";
import { extensionOf, isInNodeModules, isSourceFile, withoutExtension } from "../paths";
import type { Project } from "../view";
import type { CompilerDisk } from "./compiler-disk";
import type { Layout } from "./layout";

type Resolved = ts.ResolvedModuleWithFailedLookupLocations;

interface Import {
  readonly from: FilePath;
  readonly specifier: string;
  readonly mode: ts.ResolutionMode;
}

/** The compiler's own resolution, except that packages and projects of the workspace lead to their sources. */
export class ModuleResolution {
  readonly cacheOf = memoised((project: Project) =>
    ts.createModuleResolutionCache(project.directory, (name) => name, project.options),
  );

  constructor(
    private readonly layout: Layout,
    private readonly disk: CompilerDisk,
  ) {}

  /** A file of the workspace resolves as in its own project, and a dependency as in the one being compiled. */
  resolve(request: Import, compiled: Project): Resolved {
    const { from, specifier, mode } = request;
    const project = this.projectFor(from, compiled);
    const own = isInNodeModules(from) ? undefined : this.layout.resolver.resolve(from, specifier);
    if (own?.kind === "file" && own.isRedirected) return resolvedTo(own.file);
    const cache = this.cacheOf(project);
    return this.withCanonicalPath(
      ts.resolveModuleName(specifier, from, project.options, this.disk, cache, undefined, mode),
    );
  }

  /** Resolves as if `newFiles` existed too. It bypasses the cache only for imports that could lead to one of them. */
  resolveAmong(newFiles: readonly FilePath[], disk: CompilerDisk, request: Import, compiled: Project): Resolved {
    const { from, specifier, mode } = request;
    const known = this.resolve(request, compiled);
    if (isInNodeModules(from) || (known.resolvedModule && !mayName(specifier, newFiles))) return known;
    const { options } = this.projectFor(from, compiled);
    const fresh = ts.resolveModuleName(specifier, from, options, disk, undefined, undefined, mode);
    return newFiles.includes(fresh.resolvedModule?.resolvedFileName ?? "") ? fresh : known;
  }

  private projectFor(file: FilePath, compiled: Project): Project {
    if (isInNodeModules(file) || this.rootFilesOf(compiled).has(file)) return compiled;
    return this.layout.projectOf(file);
  }

  private readonly rootFilesOf = memoised((project: Project) => new Set(project.rootFiles));

  /** Replaces a path through a symbolic link by the canonical one, so that the file is not compiled twice. */
  private readonly withCanonicalPath = memoised((resolved: Resolved): Resolved => {
    const file = resolved.resolvedModule?.resolvedFileName;
    if (file === undefined || isInNodeModules(file) || !isSourceFile(file)) return resolved;
    const canonical = this.layout.directories.canonical(file);
    return canonical === file ? resolved : resolvedTo(canonical);
  });
}

function resolvedTo(file: FilePath): Resolved {
  return { resolvedModule: { resolvedFileName: file, extension: extensionOf(file), isExternalLibraryImport: false } };
}

function mayName(specifier: string, files: readonly FilePath[]): boolean {
  const name = (isSourceFile(specifier) ? withoutExtension(specifier) : specifier).replace(/.*\//, "");
  return files.some((file) => withoutExtension(file).endsWith(`/${name}`));
}
