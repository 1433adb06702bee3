import type { FilePath } from "../syntax/place";
import { Configs, type Settings } from "./configs";
import { Directories } from "./directories";
import { manifestFinder, type Manifest, type ManifestFinder } from "./manifests";
import { Members } from "./members";
import { lazy, memoize } from "./memo";
import { Outputs } from "./outputs";
import { describePackage } from "./packages";
import { ancestorsOf, dirname, isDeclarationFile, isSourceFile, relative } from "./paths";
import { inferredProject, Tsconfigs } from "./projects";
import { Resolver } from "./resolver";
import { hasGeneratedHeader, isGeneratedPath, isTestPath } from "./roles";
import { rootsOf } from "./roots";
import { siblingFinder } from "./siblings";
import type { Texts } from "./texts";
import type { FileRole, Package, Project } from "./view";
import { walk, type Found } from "./walk";

export interface LayoutOptions {
  readonly folders: readonly FilePath[];
  /** The tsconfig given with `--project`. Only its files are reported on. */
  readonly project?: FilePath;
  readonly ruleIds: readonly string[];
  readonly settings?: Settings;
}

/** Which files there are and how they hang together. It is never updated: a change of layout makes a new one. */
export class Layout {
  readonly roots: readonly FilePath[];
  readonly directories: Directories;
  readonly found: Found;
  readonly tsconfigs: Tsconfigs;
  readonly outputs: Outputs;
  readonly resolver: Resolver;
  readonly members: Members;
  readonly configs: Configs;
  private readonly manifestAt: ManifestFinder;

  constructor(
    { folders, project, ruleIds, settings = {} }: LayoutOptions,
    private readonly texts: Texts,
  ) {
    this.roots = rootsOf(project === undefined ? folders : [...folders, folderOfProject(project)]);
    const directories = (this.directories = new Directories(this.roots, texts.openFiles()));
    const found = (this.found = walk(this.roots, directories));
    const tsconfigs = (this.tsconfigs = new Tsconfigs(found.tsconfigs, project, texts, directories));
    const projects = tsconfigs.all.map((tsconfig) => tsconfig.project);
    const manifestAt = (this.manifestAt = manifestFinder(texts, directories));
    const outputs = (this.outputs = new Outputs(projects, directories, manifestAt));
    const homes = [...found.manifests.toSorted().map(dirname), ...projects.map(({ directory }) => directory)];
    const manifests = new Set(homes.flatMap((home) => manifestAt(home) ?? []));
    const siblingNamed = siblingFinder([...manifests].filter(({ directory }) => this.canBeSibling(directory)));
    const optionsOf = (file: FilePath): Project["options"] | undefined => tsconfigs.nearestTo(file)?.project.options;
    const resolver = (this.resolver = new Resolver({ directories, outputs, manifestAt, optionsOf, siblingNamed }));
    this.members = new Members({ roots: this.roots, found, tsconfigs, outputs, resolver, texts, directories });
    this.configs = new Configs({ ruleIds, settings, texts, directories, rootOf: (path) => this.rootOf(path) });
  }

  readonly projects = lazy((): readonly Project[] => [
    ...new Set([
      ...this.tsconfigs.all.map(({ project }) => project),
      ...this.members.sorted.map((file) => this.projectOf(file)),
    ]),
  ]);

  projectOf(file: FilePath): Project {
    return this.tsconfigs.nearestTo(file)?.project ?? this.inferredProjectIn(this.rootOf(dirname(file)));
  }

  packageOf(file: FilePath): Package | undefined {
    const manifest = this.manifestAt(dirname(file));
    return manifest && this.packageBehind(manifest);
  }

  roleOf(file: FilePath): FileRole {
    const role = this.roleByPath(file);
    return role === "source" && this.headerCheckOf(file)() ? "generated" : role;
  }

  /** The nearest root that holds the folder. A folder outside all roots is its own. */
  rootOf(directory: FilePath): FilePath {
    return [...ancestorsOf(directory)].find((ancestor) => this.roots.includes(ancestor)) ?? directory;
  }

  /** Whether the file is only analysed while it is open, as one that the walk does not reach is. */
  dependsOnBuffer(file: FilePath): boolean {
    return isSourceFile(file) && !this.found.sources.includes(file);
  }

  isForTests(file: FilePath): boolean {
    return isTestPath(this.pathInRoot(file));
  }

  private readonly roleByPath = memoize((file: FilePath): FileRole => {
    const standing = this.members.standingOf(file);
    if (isDeclarationFile(file)) return "declaration";
    if (this.isForTests(file)) return "test";
    if (standing === "derived" || isGeneratedPath(this.pathInRoot(file))) return "generated";
    const isLeftOut = standing === "bystander" || (standing === undefined && this.directories.isFile(file));
    return isLeftOut || this.configs.configIn(dirname(file)).isIgnored(file) ? "ignored" : "source";
  });

  /** Rules ask for roles all the time, so the header is only read again when the text has changed. */
  private readonly headerCheckOf = memoize((file: FilePath) => {
    let checked = { version: "", isGenerated: false };
    return (): boolean => {
      const version = this.texts.versionOf(file);
      if (version !== checked.version) {
        checked = { version, isGenerated: hasGeneratedHeader(this.texts.textOf(file) ?? "") };
      }
      return checked.isGenerated;
    };
  });

  private readonly packageBehind = memoize((manifest: Manifest) =>
    describePackage(manifest, this.members.sorted, this.resolver, this.outputs),
  );

  private readonly inferredProjectIn = memoize((root: FilePath) => {
    const isLoose = (file: FilePath): boolean => !this.tsconfigs.nearestTo(file) && this.rootOf(dirname(file)) === root;
    return inferredProject(root, this.members.sorted.filter(isLoose), this.texts);
  });

  private pathInRoot(file: FilePath): string {
    return relative(this.rootOf(dirname(file)), file);
  }

  /** Fixtures and build outputs hold package.json files that borrow the names of real packages. */
  private canBeSibling(directory: FilePath): boolean {
    const isFixture = /(?:^|\/)_*(?:fixtures|mocks)_*\//.test(this.pathInRoot(`${directory}/package.json`));
    return !isFixture && !this.outputs.isInOutDir(directory);
  }
}

function folderOfProject(project: FilePath): FilePath {
  return project.endsWith(".json") ? dirname(project) : project;
}
