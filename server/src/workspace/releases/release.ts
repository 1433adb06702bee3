// Builds compiler programs over one version of a package, together with client code that imports it.
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { realPathOf } from "../files/directories";
import { parse } from "../files/parsing";
import { memoised } from "../memo";
import { childOf, isDeclarationFile, isInside, isSourceFile, relative } from "../paths";
import { WorkspaceError } from "../problem";
import { LIBRARY_FOLDER } from "../projects/bound-files";
import type { Manifest } from "../projects/manifests";
import type { Release, ReleaseEntry } from "../view";
import { importNameOf, type ReleaseResolver } from "./release-resolver";

export interface ReleasedPackage {
  readonly manifest: Manifest;
  readonly resolver: ReleaseResolver;
}

/** The trees of all programs of one comparison. Most files are the same in both versions, and are bound only once. */
export class SharedTrees {
  private readonly versionsOf = memoised<string, ts.SourceFile[]>(() => []);

  treeOf(file: FilePath, text: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const versions = this.versionsOf(`${file}|${options.impliedNodeFormat}`);
    const known = versions.find((tree) => tree.text === text);
    const tree = known ?? parse(file, text, { ...options, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo });
    if (tree && !known) versions.push(tree);
    return tree;
  }
}

/** Both versions get the libraries and globals of the newer one, so that only their own code differs. */
export function releasesOf(before: ReleasedPackage, after: ReleasedPackage, trees: SharedTrees): [Release, Release] {
  const { lib, types = ["node"], typeRoots } = after.resolver.projectOf(after.manifest)?.options ?? {};
  const options: ts.CompilerOptions = {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    jsx: ts.JsxEmit.Preserve,
    allowJs: true,
    skipLibCheck: true,
    noEmit: true,
    lib: lib && [...lib, "lib.esnext.d.ts"],
    types,
    typeRoots,
  };
  const shared = { name: importNameOf(before.manifest), options, trees, home: after.manifest.directory };
  return [releaseOf(before, after, shared), releaseOf(after, before, shared)];
}

interface Shared {
  readonly name: string;
  readonly options: ts.CompilerOptions;
  readonly trees: SharedTrees;
  /** Where the compiler starts to look for `@types`. */
  readonly home: FilePath;
}

function releaseOf({ manifest, resolver }: ReleasedPackage, other: ReleasedPackage, shared: Shared): Release {
  const { snapshot } = resolver;
  const { directory } = manifest;
  const project = resolver.projectOf(manifest);
  const { paths, pathsBasePath, baseUrl, customConditions } = project?.options ?? {};
  const options = { ...shared.options, paths, pathsBasePath, baseUrl, customConditions };
  const resolve = resolver.resolverFor(manifest, shared.name, options);
  // A client knows nothing of the package's `paths`, which often map its own name to its sources.
  // With `allowJs`, a file inside the package would get JavaScript where an installed client gets declarations.
  const clientOptions = { ...shared.options, customConditions, allowJs: false };
  const resolveForClient = resolver.resolverFor(manifest, shared.name, clientOptions);
  const clientFolder = childOf(directory, ".client");
  const resolveImport: typeof resolve = (specifier, from, mode) => {
    const found = (isInside(clientFolder, from) ? resolveForClient : resolve)(specifier, from, mode);
    if (found || ts.isExternalModuleNameRelative(specifier) || specifier.startsWith("#")) return found;
    // An unpacked release has no node_modules of its own, and borrows those of the other version.
    const borrowed = resolveForClient(specifier, childOf(other.manifest.directory, "index.ts"), mode);
    return borrowed && !other.resolver.isOwn(borrowed.resolvedFileName) ? borrowed : undefined;
  };
  const entries = resolver.subpathsOf(manifest).flatMap((subpath) =>
    [false, true].flatMap((isRequired): ReleaseEntry[] => {
      const specifier = shared.name + subpath.slice(1);
      const mode = isRequired ? ts.ModuleKind.CommonJS : ts.ModuleKind.ESNext;
      const file = resolveForClient(specifier, childOf(clientFolder, "index.ts"), mode)?.resolvedFileName;
      return file && isSourceFile(file) && resolver.isOwn(file) ? [{ specifier, isRequired, file }] : [];
    }),
  );
  const isBuilt = entries.every(({ file }) => isDeclarationFile(file));
  const globals = isBuilt ? [] : (project?.rootFiles ?? []).filter(isDeclarationFile);
  const host: ts.CompilerHost = {
    fileExists: snapshot.isFile,
    readFile: snapshot.textOf,
    directoryExists: (path) => snapshot.list(path).files.size + snapshot.list(path).directories.size > 0,
    getDirectories: (path) => [...snapshot.list(path).directories].sort(),
    realpath: (path) => (resolver.isOwn(path) ? path : realPathOf(path)),
    getSourceFile: () => undefined,
    resolveModuleNameLiterals: (literals, from, _reference, _options, source) =>
      literals.map((literal) => ({
        resolvedModule: resolveImport(literal.text, from, ts.getModeForUsageLocation(source, literal, options)),
      })),
    getDefaultLibLocation: () => LIBRARY_FOLDER,
    getDefaultLibFileName: () => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => shared.home,
    getCanonicalFileName: (file) => file,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile: (file) => {
      throw new WorkspaceError(`Programs are only for checking, but one tried to write ${file}.`);
    },
  };
  return {
    name: shared.name,
    label: snapshot.label,
    directory,
    entries,
    isOwn: (file) => resolver.isOwn(file) && !isInside(clientFolder, file),
    nameOf: (file) => relative(snapshot.root, file),
    compile(clients) {
      const texts = new Map(clients.map((text, index) => [childOf(clientFolder, `${index}.ts`), text]));
      const getSourceFile: ts.CompilerHost["getSourceFile"] = (file, target) => {
        const parsing = typeof target === "object" ? target : { languageVersion: target };
        const client = texts.get(file);
        if (client !== undefined) return ts.createSourceFile(file, client, parsing);
        const text = snapshot.textOf(file);
        return text === undefined ? undefined : shared.trees.treeOf(file, text, parsing);
      };
      const program = ts.createProgram([...globals, ...texts.keys()], options, { ...host, getSourceFile });
      return { program, clients: [...texts.keys()].flatMap((file) => program.getSourceFile(file) ?? []) };
    },
  };
}
