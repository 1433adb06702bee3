import type { FilePath } from "../../syntax/place";
import type { Directories } from "../files/directories";
import { memoised } from "../memo";
import { canBeBuilt, looksBuilt, type Outputs } from "./outputs";
import { dirname, isDeclarationFile, isInNodeModules, isSourceFile } from "../paths";
import type { Tsconfigs } from "./projects";
import type { Resolver } from "./resolver";
import type { Texts } from "../files/texts";
import type { Found } from "../files/walk";

export interface MemberInputs {
  readonly roots: readonly FilePath[];
  readonly found: Found;
  readonly tsconfigs: Tsconfigs;
  readonly outputs: Outputs;
  readonly resolver: Resolver;
  readonly texts: Texts;
  readonly directories: Directories;
}

/** `bystander` files are left out by the tsconfig. They may still call what a refactoring changes. */
type Standing = "own" | "derived" | "bystander";

/** Decides which files are analysed: those that people wrote, and whatever else those import. */
export class Members {
  readonly sorted: readonly FilePath[];
  private readonly standings = new Map<FilePath, Standing>();
  /** The files that count for their own sake, whoever imports them. */
  private readonly seeds = new Set<FilePath>();
  /** For each file that was read, what its text contributed to these decisions. */
  private readonly footprints = new Map<FilePath, string>();

  constructor(private readonly inputs: MemberInputs) {
    const { found, tsconfigs, texts, directories } = inputs;
    const listed = tsconfigs.all.flatMap(({ project }) => project.rootFiles);
    const unlisted = [...found.sources, ...texts.openFiles()].map((file) => directories.canonical(file));
    const candidates = [...new Set([...listed, ...unlisted])].filter((file) => this.isCandidate(file));
    const written = candidates.filter((file) => this.isNamed(file) || !this.hasBuiltText(file));
    for (const file of written) if (!this.isLeftOut(file)) this.seeds.add(file);
    this.admit(this.seeds, (file) => (this.isDerived(file) ? "derived" : "own"));
    this.admit(written, () => "bystander");
    for (const file of candidates) if (!this.footprints.has(file)) this.footprints.set(file, this.footprintOf(file));
    this.sorted = [...this.standings.keys()].sort();
  }

  standingOf(file: FilePath): Standing | undefined {
    return this.standings.get(file);
  }

  /** Whether the file's new text would change which files are analysed. It costs one scan of that text. */
  areAffectedBy(file: FilePath): boolean {
    const before = this.footprints.get(file);
    return before !== undefined && before !== this.footprintOf(file);
  }

  private admit(files: Iterable<FilePath>, standingOf: (file: FilePath) => Standing): void {
    const queue = new Set(files);
    for (const file of queue) {
      if (this.standings.has(file)) continue;
      this.standings.set(file, standingOf(file));
      const outsiders = this.outsidersImportedBy(file);
      this.footprints.set(file, this.footprintOf(file, outsiders));
      for (const outsider of outsiders) queue.add(outsider);
    }
  }

  private footprintOf(file: FilePath, outsiders = this.outsidersImportedBy(file)): string {
    return [this.hasBuiltText(file), ...outsiders].join("\n");
  }

  private outsidersImportedBy(file: FilePath): readonly FilePath[] {
    const outsiders: FilePath[] = [];
    for (const specifier of this.inputs.texts.specifiersOf(file)) {
      const target = this.inputs.resolver.resolve(file, specifier);
      if (target.kind === "file" && !this.seeds.has(target.file)) outsiders.push(target.file);
    }
    return outsiders;
  }

  private isCandidate(file: FilePath): boolean {
    const { tsconfigs, outputs, texts, directories } = this.inputs;
    if (!isSourceFile(file) || isInNodeModules(file) || !directories.isFile(file)) return false;
    if (this.isNamed(file)) return true;
    if (outputs.isBuilt(file) || (this.whyPassedOver(file) && !texts.isOpen(file))) return false;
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
    const isScratch = this.inputs.texts.isOpen(file) && !this.inputs.tsconfigs.ownerOf(file);
    return (
      (this.whyPassedOver(file) === "derived" && !isScratch) ||
      this.inputs.outputs.isBuilt(file) ||
      this.hasBuiltText(file)
    );
  }

  private readonly whyPassedOver: (path: FilePath) => string | undefined = memoised((path) => {
    const { found, roots } = this.inputs;
    const parent = dirname(path);
    const isTop = roots.includes(path) || parent === path;
    return found.passedOver.get(path) ?? (isTop ? undefined : this.whyPassedOver(parent));
  });

  private hasBuiltText(file: FilePath): boolean {
    return canBeBuilt(file) && looksBuilt(this.inputs.texts.textOf(file) ?? "");
  }
}
