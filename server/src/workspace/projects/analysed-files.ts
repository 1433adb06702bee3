import type { FilePath } from "../../syntax/place";
import type { Directories } from "../files/directories";
import type { Texts } from "../files/texts";
import type { WalkResult } from "../files/walk";
import { memoised } from "../memo";
import { dirname, isDeclarationFile, isInNodeModules, isSourceFile } from "../paths";
import { canBeBuilt, looksBuilt, type Outputs } from "./outputs";
import type { Tsconfigs } from "./projects";
import type { Resolver } from "./resolver";

export interface DiscoveryInputs {
  readonly roots: readonly FilePath[];
  readonly found: WalkResult;
  readonly tsconfigs: Tsconfigs;
  readonly outputs: Outputs;
  readonly resolver: Resolver;
  readonly texts: Texts;
  readonly directories: Directories;
}

/**
 * Why a file is analysed. `derived` is build output that is imported. An `excluded` file is left out by the tsconfig,
 * but may still call what a refactoring changes.
 */
type Inclusion = "own" | "derived" | "excluded";

/** Decides which files are analysed: those that people wrote, and whatever else those import. */
export class AnalysedFiles {
  readonly sorted: readonly FilePath[];
  private readonly inclusions = new Map<FilePath, Inclusion>();
  /** The files that are analysed whether or not anything imports them. */
  private readonly includedDirectly = new Set<FilePath>();
  /**
   * For each file, the two things in its text that affect which files are analysed: whether it looks built, and the
   * extra files that it imports.
   */
  private readonly textSummaries = new Map<FilePath, string>();

  constructor(private readonly inputs: DiscoveryInputs) {
    const { found, tsconfigs, texts, directories } = inputs;
    const listed = tsconfigs.all.flatMap(({ project }) => project.rootFiles);
    const unlisted = [...found.sources, ...texts.openFiles()].map((file) => directories.canonical(file));
    const candidates = [...new Set([...listed, ...unlisted])].filter((file) => this.isCandidate(file));
    const written = candidates.filter((file) => this.isNamed(file) || !this.hasBuiltText(file));
    for (const file of written) if (!this.isLeftOut(file)) this.includedDirectly.add(file);
    this.includeWithImports(this.includedDirectly, (file) => (this.isDerived(file) ? "derived" : "own"));
    this.includeWithImports(written, () => "excluded");
    for (const file of candidates) {
      if (!this.textSummaries.has(file)) this.textSummaries.set(file, this.textSummaryOf(file));
    }
    this.sorted = [...this.inclusions.keys()].sort();
  }

  inclusionOf(file: FilePath): Inclusion | undefined {
    return this.inclusions.get(file);
  }

  /** Whether the file's new text would change which files are analysed. It costs one scan of that text. */
  areAffectedBy(file: FilePath): boolean {
    const before = this.textSummaries.get(file);
    return before !== undefined && before !== this.textSummaryOf(file);
  }

  private includeWithImports(files: Iterable<FilePath>, inclusionOf: (file: FilePath) => Inclusion): void {
    const queue = new Set(files);
    for (const file of queue) {
      if (this.inclusions.has(file)) continue;
      this.inclusions.set(file, inclusionOf(file));
      const extraFiles = this.extraFilesImportedBy(file);
      this.textSummaries.set(file, this.textSummaryOf(file, extraFiles));
      for (const extraFile of extraFiles) queue.add(extraFile);
    }
  }

  private textSummaryOf(file: FilePath, extraFiles = this.extraFilesImportedBy(file)): string {
    return [this.hasBuiltText(file), ...extraFiles].join("\n");
  }

  private extraFilesImportedBy(file: FilePath): readonly FilePath[] {
    const extraFiles: FilePath[] = [];
    for (const specifier of this.inputs.texts.specifiersOf(file)) {
      const target = this.inputs.resolver.resolve(file, specifier);
      if (target.kind === "file" && !this.includedDirectly.has(target.file)) extraFiles.push(target.file);
    }
    return extraFiles;
  }

  private isCandidate(file: FilePath): boolean {
    const { tsconfigs, outputs, texts, directories } = this.inputs;
    if (!isSourceFile(file) || isInNodeModules(file) || !directories.isFile(file)) return false;
    if (this.isNamed(file)) return true;
    if (outputs.isBuilt(file) || (this.whyNotWalked(file) && !texts.isOpen(file))) return false;
    // Declarations that the tsconfig does not list are usually a rolled-up copy of its sources.
    return !isDeclarationFile(file) || tsconfigs.ownerOf(file) !== undefined || !tsconfigs.nearestTo(file);
  }

  private isLeftOut(file: FilePath): boolean {
    const { tsconfigs } = this.inputs;
    const owner = tsconfigs.ownerOf(file);
    if (tsconfigs.chosen.size > 0) return !owner || !tsconfigs.chosen.has(owner);
    return !owner && tsconfigs.nearestTo(file)?.excludes(file) === true;
  }

  private isNamed(file: FilePath): boolean {
    return this.inputs.tsconfigs.ownerOf(file)?.names(file) === true;
  }

  private isDerived(file: FilePath): boolean {
    const isUnlistedBuffer = this.inputs.texts.isOpen(file) && !this.inputs.tsconfigs.ownerOf(file);
    return (
      (this.whyNotWalked(file) === "derived" && !isUnlistedBuffer) ||
      this.inputs.outputs.isBuilt(file) ||
      this.hasBuiltText(file)
    );
  }

  private readonly whyNotWalked: (path: FilePath) => string | undefined = memoised((path) => {
    const { found, roots } = this.inputs;
    const parent = dirname(path);
    const isTop = roots.includes(path) || parent === path;
    return found.notWalked.get(path) ?? (isTop ? undefined : this.whyNotWalked(parent));
  });

  private hasBuiltText(file: FilePath): boolean {
    return canBeBuilt(file) && looksBuilt(this.inputs.texts.textOf(file) ?? "");
  }
}
