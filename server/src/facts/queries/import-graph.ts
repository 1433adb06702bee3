import type { FilePath } from "../../syntax/place";
import type { ImportTarget, WorkspaceView } from "../../workspace/view";
import type { ImportFact } from "../data/modules";
import { indexBy } from "../lists";
import { remembered } from "../store/memo";
import type { FactStore } from "../store/store";

export interface ResolvedImport extends ImportFact {
  readonly target: ImportTarget;
}

/** Which file imports which. */
export class ImportGraph {
  constructor(
    private readonly workspace: WorkspaceView,
    private readonly store: FactStore,
  ) {}

  readonly of = remembered((file: FilePath): readonly ResolvedImport[] =>
    (this.store.get(file)?.imports ?? []).map((fact) => ({
      target: this.workspace.resolveImport(file, fact.specifier),
      ...fact,
    })),
  );

  /** The files that import a file. The first call resolves the imports of every file, which is too slow for a rule. */
  importersOf(file: FilePath): readonly FilePath[] {
    return this.importersIn(this.workspace).get(file) ?? [];
  }

  /** The files themselves, and all that import them, however indirectly. */
  dependentsOf(files: Iterable<FilePath>): Set<FilePath> {
    const found = new Set(files);
    for (const file of found) for (const importer of this.importersOf(file)) found.add(importer);
    return found;
  }

  private readonly importersIn = remembered((workspace: WorkspaceView) =>
    indexBy(workspace.files(), (file) => [
      ...new Set(this.of(file).flatMap(({ target }) => (target.kind === "file" ? [target.file] : []))),
    ]),
  );
}
