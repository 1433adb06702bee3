import type { ts } from "../syntax/compiler";
import type { FilePath } from "../syntax/place";
import type { Settings } from "./config/configs";
import { ChangeLog } from "./files/change-log";
import { statsOf } from "./files/directories";
import { wasAddedOrRemoved, pathsReadFor, affectsLayout } from "./files/disk-changes";
import { fingerprinterOf } from "./files/fingerprints";
import { recoverWrites } from "./files/recovery";
import { SyntaxTrees } from "./files/syntax-trees";
import { Texts } from "./files/texts";
import { filesMentioning, freshTextOf, uncompiledFilesIn } from "./files/uncompiled";
import { whyOutOfBounds, writeAll, type FileWrite } from "./files/writing";
import type { BaseCommit } from "./git/base-commit";
import { BaseCommits } from "./git/base-commits";
import { ancestorsOf, dirname, isInNodeModules } from "./paths";
import type { Problem, SkippedFile } from "./problem";
import { BoundFiles } from "./projects/bound-files";
import { discover, type DiscoveryOptions } from "./projects/discovery";
import type { Layout } from "./projects/layout";
import { problemsIn } from "./projects/layout-problems";
import { programsOver, type Programs } from "./projects/programs";
import { nearestRoot } from "./projects/roots";
import type { CompilingView, Config, FileRole, ImportTarget, Overlay, Package, Project, UncompiledFile } from "./view";

export type { Settings } from "./config/configs";
export { WorkspaceError, type SkippedFile } from "./problem";

export interface WorkspaceOptions extends DiscoveryOptions {
  /** Git is only run in a trusted workspace. */
  readonly isTrusted: boolean;
  /** Takes the place of the `since` that the config names. */
  readonly since?: string;
}

/** All that a workspace is told, and does not read from the disk. It is plain data. */
export interface WorkspaceState {
  readonly folders: readonly FilePath[];
  readonly settings: Settings | undefined;
  readonly buffers: ReadonlyMap<FilePath, string>;
}

/** The layout and what is computed from it. All of it is dropped when the layout changes. */
interface Discovered {
  readonly layout: Layout;
  readonly fingerprintOf: (file: FilePath) => string;
  readonly recoveries: readonly Problem[];
  problems?: readonly Problem[];
  programs?: Programs;
  fileOfEachConfig?: readonly FilePath[];
}

/** The user's files, on disk and in the editor. A change only invalidates; discovery reruns at the next query. */
export class Workspace implements CompilingView {
  private readonly changes = new ChangeLog();
  private boundFiles: BoundFiles | undefined;
  private discovered: Discovered | undefined;

  private constructor(
    private options: WorkspaceOptions,
    private readonly texts: Texts,
    private readonly trees: SyntaxTrees,
    private readonly bases: BaseCommits,
  ) {}

  static open(options: WorkspaceOptions): Workspace {
    const texts = new Texts();
    return new Workspace(options, texts, new SyntaxTrees(texts), new BaseCommits(texts));
  }

  /** Rises with every change. */
  get revision(): number {
    return this.changes.revision;
  }

  /** The files whose text has changed since, or `undefined` if anything may have. */
  changedSince(revision: number): FilePath[] | undefined {
    return this.changes.changedSince(revision);
  }

  setBuffer(file: FilePath, text: string): void {
    this.replaceBuffer(file, text);
  }

  closeBuffer(file: FilePath): void {
    if (this.texts.isOpen(file)) this.replaceBuffer(file, undefined);
  }

  /** Takes files and folders that were created, changed or deleted. */
  diskChanged(paths: readonly FilePath[]): void {
    const reported = new Set(paths);
    const isAllFiles = paths.every((path) => this.texts.isKnown(path));
    const stale = isAllFiles
      ? reported
      : this.texts.knownFiles().filter((file) => [...ancestorsOf(file)].some((path) => reported.has(path)));
    for (const file of stale) if (this.texts.reload(file)) this.textChanged(file);
    const layout = this.discovered?.layout;
    if (!layout) return;
    if (paths.some((path) => affectsLayout(path, this.texts) || wasAddedOrRemoved(path, layout))) this.layoutChanged();
  }

  /** The files and folders whose changes `diskChanged` needs to hear of. */
  pathsToWatch(): ReadonlySet<FilePath> {
    return pathsReadFor(this.layout);
  }

  setFolders(folders: readonly FilePath[]): void {
    // Files in a newly added folder may have changed unnoticed, since the folder was not being watched.
    this.diskChanged(folders.filter((folder) => !this.options.folders.includes(folder)));
    this.reconfigure({ folders });
  }

  setSettings(settings: Settings): void {
    this.reconfigure({ settings });
  }

  state(): WorkspaceState {
    return { folders: this.options.folders, settings: this.options.settings, buffers: this.texts.allBuffers() };
  }

  /** Becomes like the workspace that the state is from, and keeps what it has worked out where that still holds. */
  adopt({ folders, settings, buffers }: WorkspaceState, hasLayoutChanged: boolean): void {
    if (hasLayoutChanged) this.layoutChanged();
    this.setFolders(folders);
    this.reconfigure({ settings });
    for (const file of this.texts.openFiles()) if (!buffers.has(file)) this.closeBuffer(file);
    for (const [file, text] of buffers) this.setBuffer(file, text);
  }

  folders(): readonly FilePath[] {
    return this.options.folders;
  }

  /** The folders that are analysed: for each given one, the project or monorepo around it. */
  roots(): readonly FilePath[] {
    return this.layout.roots;
  }

  files(): readonly FilePath[] {
    return this.layout.analysed.sorted;
  }

  hasFile(file: FilePath): boolean {
    return this.layout.analysed.inclusionOf(file) !== undefined;
  }

  projects(): readonly Project[] {
    return this.layout.projects();
  }

  problems(): readonly Problem[] {
    this.current.problems ??= [...this.recoveries(), ...problemsIn(this.layout)];
    return [...this.current.problems, ...this.problemsOfSince()];
  }

  /** What became of the interrupted writes that were found as the workspace was read. They are problems too. */
  recoveries(): readonly Problem[] {
    return this.current.recoveries;
  }

  /** A file that is binary or nested too deeply is only among them once its syntax has been asked for. */
  skipped(): readonly SkippedFile[] {
    const files = this.files().flatMap((file) => {
      const reason = this.trees.whySkipped(file);
      return reason === undefined ? [] : { file, reason };
    });
    return [...this.layout.directories.unreadable, ...files];
  }

  whySkipped(file: FilePath): string | undefined {
    return this.trees.whySkipped(file);
  }

  /** The name under which a file is analysed, where links give it several. */
  canonical(file: FilePath): FilePath {
    return this.layout.directories.canonical(file);
  }

  textOf(file: FilePath): string | undefined {
    return this.texts.textOf(file);
  }

  /** Changes whenever the text does, and never comes back. */
  versionOf(file: FilePath): string {
    return this.texts.versionOf(file);
  }

  /** A hash of the file's text and extension that is stable across runs. */
  hashOf(file: FilePath): string {
    return this.texts.hashOf(file);
  }

  /** A hash of all that `WorkspaceView` says about the file. Cached findings are reused while it is unchanged. */
  fingerprintOf(file: FilePath): string {
    return this.current.fingerprintOf(file);
  }

  /** Whether the fingerprint covers this import. Its quick scan of the text misses some unusual ways to write one. */
  fingerprintCovers(file: FilePath, specifier: string): boolean {
    return this.texts.specifiersOf(file).includes(specifier);
  }

  syntaxOf(file: FilePath): ts.SourceFile | undefined {
    return this.trees.syntaxOf(file);
  }

  roleOf(file: FilePath): FileRole {
    return this.layout.roleOf(file);
  }

  projectOf(file: FilePath): Project {
    return this.layout.projectOf(file);
  }

  packageOf(file: FilePath): Package | undefined {
    return this.layout.packageOf(file);
  }

  configOf(file: FilePath): Config {
    return this.layout.configs.configIn(dirname(file));
  }

  resolveImport(from: FilePath, specifier: string): ImportTarget {
    const target = this.layout.resolver.resolve(from, specifier);
    return target.kind === "file" ? { kind: "file", file: target.file } : target;
  }

  /** What the file's changes are measured against. Undefined where git may not or cannot be asked. */
  baseOf(file: FilePath): BaseCommit | undefined {
    const root = nearestRoot(this.roots(), dirname(file));
    // Trust is given to the workspace's folders, not to wherever an opened file may lie.
    if (!this.options.isTrusted || !this.roots().includes(root)) return undefined;
    return this.bases.baseIn(root, dirname(file), this.options.since ?? this.configOf(file).since);
  }

  /** Tells whether a commit or a branch switch has changed a base. It costs one `stat` while git is idle. */
  refreshBases(): boolean {
    return this.bases.refresh();
  }

  programOf(project: Project, roots: readonly FilePath[], overlay: Overlay = new Map()): ts.Program {
    this.current.programs ??= programsOver(this.layout, (this.boundFiles ??= new BoundFiles()));
    return this.current.programs.programOf(project, roots, overlay, this.revision);
  }

  /** Frees the programs and their trees, which take far more memory than all else. */
  releasePrograms(): void {
    this.boundFiles = undefined;
    if (this.discovered) this.discovered.programs = undefined;
  }

  /** Skipped files and those with a merge conflict count too, since a refactoring cannot follow a name into them either. */
  uncompiledFilesMentioning(name: string): readonly UncompiledFile[] {
    return filesMentioning(name, [...this.layout.found.uncompiled, ...this.unparsedFiles()].sort(), this.texts);
  }

  uncompiledFiles(): readonly UncompiledFile[] {
    return uncompiledFilesIn(this.layout, this.unparsedFiles());
  }

  importsBuiltOutput(from: FilePath, specifier: string): boolean {
    return specifier.startsWith(".") && this.layout.resolver.resolve(from, specifier).isRedirected === true;
  }

  uncompiledTextOf(file: FilePath): string | undefined {
    return freshTextOf(file, this.texts);
  }

  exists(path: FilePath): boolean {
    return this.texts.isOpen(path) || statsOf(path) !== undefined;
  }

  whyNotWritable(path: FilePath): string | undefined {
    // An untitled buffer has no place on disk, and in a window without folders the open files are the workspace.
    const isOwnBuffer = this.texts.isOpen(path) && (this.roots().length === 0 || !statsOf(path));
    return isOwnBuffer && !isInNodeModules(path) ? undefined : whyOutOfBounds(path, this.roots());
  }

  /** Writes every file or none, and throws a `WorkspaceError` that says why not. */
  write(writes: readonly FileWrite[]): void {
    writeAll(writes, this.roots());
    this.diskChanged(writes.map(({ file }) => file));
  }

  private get current(): Discovered {
    if (this.discovered) return this.discovered;
    let layout = discover(this.options, this.texts);
    const { roots, found, directories } = layout;
    const recoveries = this.options.isTrusted ? recoverWrites(roots, found.folders, directories) : [];
    if (recoveries.length > 0) {
      for (const file of this.texts.knownFiles()) this.texts.reload(file);
      layout = discover(this.options, this.texts);
    }
    const fingerprintOf = fingerprinterOf(layout, this.options.settings);
    return (this.discovered = { layout, fingerprintOf, recoveries });
  }

  private get layout(): Layout {
    return this.current.layout;
  }

  /** Not kept with the other problems, since a `git fetch` mends them without any change to a file. */
  private problemsOfSince(): Problem[] {
    const { since } = this.options;
    this.current.fileOfEachConfig ??= [...new Map(this.files().map((file) => [this.configOf(file), file])).values()];
    const problems = this.current.fileOfEachConfig.flatMap((file) => {
      const config = this.configOf(file);
      const ref = since ?? config.since;
      if (ref === undefined) return [];
      // A config also serves copies of the project that are no checkout, where all code is new.
      if (!this.baseOf(file) && since === undefined) return [];
      return this.bases
        .faultsOf(ref)
        .map((message) => ({ file: since ? undefined : config.file, message, isFatal: true }));
    });
    return [...new Map(problems.map((problem) => [problem.message, problem])).values()];
  }

  private unparsedFiles(): FilePath[] {
    return this.files().filter((file) => this.whySkipped(file) !== undefined || this.texts.hasConflict(file));
  }

  private replaceBuffer(file: FilePath, text: string | undefined): void {
    const opensOrCloses = text === undefined || !this.texts.isOpen(file);
    if (this.texts.setBuffer(file, text)) this.textChanged(file);
    const layout = this.discovered?.layout;
    if (!layout || !opensOrCloses || isInNodeModules(file)) return;
    if (wasAddedOrRemoved(file, layout) || layout.dependsOnBuffer(file)) this.layoutChanged();
  }

  private textChanged(file: FilePath): void {
    if (affectsLayout(file, this.texts) || this.discovered?.layout.analysed.areAffectedBy(file)) this.layoutChanged();
    else this.changes.textChanged(file);
  }

  private reconfigure(changed: Partial<WorkspaceOptions>): void {
    const options = { ...this.options, ...changed };
    if (JSON.stringify(options) === JSON.stringify(this.options)) return;
    this.options = options;
    this.layoutChanged();
  }

  private layoutChanged(): void {
    this.discovered = undefined;
    this.changes.layoutChanged();
  }
}
