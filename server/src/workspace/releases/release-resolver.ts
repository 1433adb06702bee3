// Resolves imports in one version as the compiler would for a client that has installed it. Where the version is not
// built, the path of an output leads to its source.
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { realPathOf } from "../files/directories";
import { objectIn, stringsIn } from "../files/json";
import { isTestPath } from "../files/roles";
import { lazy, memoised } from "../memo";
import {
  childOf,
  dirname,
  extensionOf,
  isDeclarationFile,
  isInside,
  isJavaScriptFile,
  isSourceFile,
  join,
  relative,
  withoutExtension,
} from "../paths";
import { exportTargetsOf, type Manifest, manifestFinder } from "../projects/manifests";
import { canBeBuilt, Outputs } from "../projects/outputs";
import { readTsconfig } from "../projects/tsconfig";
import type { Project } from "../view";
import { packagesIn } from "./package-pairs";
import { filesBelow, type Snapshot } from "./snapshot";

const TSCONFIGS = ["tsconfig.build.json", "tsconfig.lib.json", "tsconfig.json", "jsconfig.json"];
const USUAL_MAIN_SOURCES = ["src/index.ts", "src/index.tsx", "src/index.mts", "src/main.ts", "source/index.ts"];

/** The name that clients import. A package without one still needs one in a witness. */
export function importNameOf({ name }: Manifest): string {
  return name ?? "package";
}

export class ReleaseResolver {
  private readonly packages: ReadonlyMap<string, Manifest>;
  private readonly manifestAt;

  /** The project that builds a package, if it has a tsconfig. */
  readonly projectOf = memoised(({ directory }: Manifest): Project | undefined => {
    const { snapshot } = this;
    const candidates = [...TSCONFIGS.map((name) => childOf(directory, name)), childOf(snapshot.root, "tsconfig.json")];
    const file = candidates.find(snapshot.isFile);
    if (file === undefined) return undefined;
    return readTsconfig(file, {
      texts: { textOf: snapshot.textOf, whyUnreadable: () => undefined },
      directories: { list: snapshot.list, canonical: (path) => path, realDirectoryOf: memoised(realPathOf) },
      siblingNamed: (name) => this.packages.get(name),
    }).project;
  });

  private readonly outputsOf = memoised((manifest: Manifest) => {
    const { isFile } = this.snapshot;
    const fileWith = (stem: FilePath, extensions: readonly string[]): FilePath | undefined =>
      extensions.map((extension) => stem + extension).find(isFile);
    const project = this.projectOf(manifest);
    return new Outputs(project ? [project] : [], { isFile, fileWith }, this.manifestAt);
  });

  /** `prefersSources` is for checkouts, whose build output may be out of date. */
  constructor(
    readonly snapshot: Snapshot,
    private readonly prefersSources: boolean,
  ) {
    this.manifestAt = manifestFinder(snapshot, snapshot);
    this.packages = new Map(packagesIn(snapshot).map((manifest) => [importNameOf(manifest), manifest]));
  }

  /** Whether the file belongs to this version, as opposed to a dependency or the compiler's library. */
  isOwn(file: FilePath): boolean {
    const { root } = this.snapshot;
    return isInside(root, file) && !relative(root, file).split("/").includes("node_modules");
  }

  /** `alias` is the name under which `manifest` is installed, which is its old one if it was renamed. */
  resolverFor(manifest: Manifest, alias: string, options: ts.CompilerOptions): Resolve {
    const { snapshot } = this;
    const installed = new Map([...this.packages, [alias, manifest]]);
    const locate = memoised((path: FilePath): FilePath => {
      const [, name = "", rest = ""] = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\/(.*)$/.exec(path) ?? [];
      const directory = installed.get(name)?.directory;
      const file = directory === undefined ? path : join(directory, rest);
      return this.sourceBehind(file) ?? file;
    });
    const plain = { fileExists: snapshot.isFile, readFile: snapshot.textOf };
    const asInstalled = {
      fileExists: (path: FilePath) => snapshot.isFile(locate(path)),
      readFile: (path: FilePath) => snapshot.textOf(locate(path)),
      realpath: (path: FilePath) => (this.isOwn(locate(path)) ? locate(path) : realPathOf(path)),
    };
    const cache = ts.createModuleResolutionCache(manifest.directory, (name) => name, options);
    return (specifier, from, mode) => {
      const isRelative = ts.isExternalModuleNameRelative(specifier);
      const host = isRelative ? plain : asInstalled;
      const found = ts.resolveModuleName(specifier, from, options, host, cache, undefined, mode).resolvedModule;
      if (!found) return undefined;
      const file = isRelative ? found.resolvedFileName : locate(found.resolvedFileName);
      if (!this.isOwn(file)) return found;
      return { resolvedFileName: file, extension: extensionOf(file), isExternalLibraryImport: false };
    };
  }

  private sourceBehind(file: FilePath): FilePath | undefined {
    const { isFile } = this.snapshot;
    if (!this.isOwn(file) || !canBeBuilt(file) || (isFile(file) && !this.prefersSources)) return undefined;
    const manifest = this.manifestAt(dirname(file));
    const source = manifest && (this.outputsOf(manifest).sourceOf(file) ?? this.sourceOfBundle(manifest, file));
    // Declarations that are written by hand say more than the JavaScript beside them.
    return source && isDeclarationFile(file) && isJavaScriptFile(source) ? undefined : source;
  }

  /** A bundle of code or of declarations may be named after the package, so that its path says nothing about the source. */
  private sourceOfBundle(manifest: Manifest, file: FilePath): FilePath | undefined {
    const { isFile, list } = this.snapshot;
    const { directory, json } = manifest;
    const targets = exportTargetsOf(manifest, ".").map((target) => join(directory, target));
    if (!targets.some((target) => withoutExtension(target) === withoutExtension(file))) return undefined;
    // With conditions, the targets may be different modules. Without them, `types` and `main` are the same one.
    const ofSiblings = json.exports ? [] : targets.flatMap((it) => this.outputsOf(manifest).sourceOf(it) ?? []);
    const isUnbuilt = list(dirname(file)).files.size === 0;
    const usual =
      isUnbuilt || this.outputsOf(manifest).isBuilt(file) ? [...stringsIn(json.source), ...USUAL_MAIN_SOURCES] : [];
    return [...ofSiblings, ...usual.map((name) => join(directory, name))].find(isFile);
  }

  /** The subpaths that the package may offer, such as `.` and `./utils`, with each pattern filled in from its files. */
  subpathsOf(manifest: Manifest): readonly string[] {
    const { directory, json } = manifest;
    const files = lazy(() =>
      filesBelow(this.snapshot, directory).filter((it) => isSourceFile(it) && !isTestPath(relative(directory, it))),
    );
    const starsIn = (target: string): string[] => {
      const pattern = join(directory, target);
      const stems = [
        pattern,
        ...this.outputsOf(manifest)
          .originsOf(pattern)
          .map(({ stem }) => stem),
      ];
      const found = stems.map((stem) => {
        const [prefix = "", suffix = ""] = (isSourceFile(stem) ? withoutExtension(stem) : stem).split("*");
        return files()
          .map(withoutExtension)
          .filter((file) => file.startsWith(prefix) && file.endsWith(suffix))
          .map((file) => file.slice(prefix.length, file.length - suffix.length));
      });
      const stars = found.find((list) => list.length > 0) ?? [];
      // Where the pattern ends in the star, the client writes the extension.
      return target.endsWith("*") && json.exports ? stars.map((star) => `${star}.js`) : stars;
    };
    const [typesVersions] = json.exports ? [] : Object.values(objectIn(json.typesVersions));
    const offered = [
      ...Object.keys(objectIn(json.exports))
        .filter((key) => key.startsWith("./"))
        .map((key) => [key, exportTargetsOf(manifest, key)] as const),
      ...Object.entries(objectIn(typesVersions))
        .filter(([key]) => key !== "*" && key !== ".")
        .map(([key, targets]) => [`./${key}`, stringsIn(targets)] as const),
    ];
    const subpaths = offered.flatMap(([key, targets]) =>
      key.includes("*") ? targets.flatMap(starsIn).map((star) => key.replace("*", () => star)) : key,
    );
    return [...new Set([".", ...subpaths])];
  }
}

export type Resolve = (specifier: string, from: FilePath, mode: ts.ResolutionMode) => ts.ResolvedModuleFull | undefined;
