import type { FilePath } from "../syntax/place";
import type { ImportTarget, WorkspaceView } from "../workspace/view";
import type { ImportFact } from "./data/modules";
import type { FactStore } from "./store";

export interface ResolvedImport extends ImportFact {
  readonly target: ImportTarget;
}

/** Which file imports which. */
export class ImportGraph {
  private readonly resolved = new Map<FilePath, readonly ResolvedImport[]>();
  private importers: Map<FilePath, FilePath[]> | undefined;

  constructor(
    private readonly workspace: WorkspaceView,
    private readonly store: FactStore,
  ) {}

  of(file: FilePath): readonly ResolvedImport[] {
    let imports = this.resolved.get(file);
    if (!imports) {
      imports = (this.store.get(file)?.imports ?? []).map((fact) => ({
        ...fact,
        target: this.workspace.resolveImport(file, fact.specifier),
      }));
      this.resolved.set(file, imports);
    }
    return imports;
  }

  /** The first call resolves the imports of every file, so rules do without it. */
  importersOf(file: FilePath): readonly FilePath[] {
    this.importers ??= this.invert();
    return this.importers.get(file) ?? [];
  }

  /** The files themselves, and all that import them, however indirectly. */
  dependentsOf(files: Iterable<FilePath>): Set<FilePath> {
    const found = new Set(files);
    for (const file of found) for (const importer of this.importersOf(file)) found.add(importer);
    return found;
  }

  /** Whether loading `from` loads `to`, through a chain of static value imports. */
  loadsAtRunTime(from: FilePath, to: FilePath): boolean {
    const loaded = new Set([from]);
    for (const file of loaded) {
      for (const { target, isTypeOnly, isDynamic } of this.of(file)) {
        if (target.kind !== "file" || isTypeOnly || isDynamic) continue;
        if (target.file === to) return true;
        loaded.add(target.file);
      }
    }
    return false;
  }

  private invert(): Map<FilePath, FilePath[]> {
    const importers = new Map<FilePath, FilePath[]>();
    for (const file of this.workspace.files()) {
      for (const { target } of this.of(file)) {
        if (target.kind !== "file") continue;
        const known = importers.get(target.file);
        if (!known) importers.set(target.file, [file]);
        else if (known.at(-1) !== file) known.push(file);
      }
    }
    return importers;
  }
}
