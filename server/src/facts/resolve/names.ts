import type { FilePath } from "../../syntax/place";
import { GENERATED_CLIENTS } from "../../vocabulary/io";
import type { WorkspaceView } from "../../workspace/view";
import { WHOLE_MODULE, type ExportFact } from "../data/modules";
import type { Space, TermId } from "../data/terms";
import { groupBy } from "../lists";
import { ANY_EXPORT } from "../store/indexes";
import { derived, remembered } from "../store/memo";
import type { FactStore } from "../store/store";
import { renamesIn } from "./declared-names";

/** Where a name is declared, behind any barrels and renames. */
export type Origin =
  | { readonly kind: "term"; readonly file: FilePath; readonly term: TermId }
  | { readonly kind: "module"; readonly file: FilePath }
  /** `name` is none for the package as a whole. */
  | { readonly kind: "package"; readonly origin: string; readonly name?: string };

const byName = derived((exports: readonly ExportFact[]) => groupBy(exports, ({ name }) => name));

/** Follows names from file to file. */
export class Names {
  private readonly exported = remembered((key: string) => {
    const [file, name, space] = key.split("\0") as [FilePath, string, Space];
    return this.search(file, name, space, new Set());
  });

  constructor(
    private readonly workspace: Pick<WorkspaceView, "projectOf" | "resolveImport" | "roleOf">,
    private readonly store: FactStore,
  ) {}

  /** What `import { name } from specifier` means in a file; `*` is the module itself. */
  imported(from: FilePath, specifier: string, name: string, space: Space): Origin | undefined {
    return this.follow(from, specifier, name, (file) => this.exportOf(file, name, space));
  }

  /** The package behind a client that is generated into the project, or has yet to be. A class of the user's own has none. */
  generatorOf(name: string, origin: Origin | undefined): Origin | undefined {
    const generator = GENERATED_CLIENTS.get(name);
    if (generator === undefined) return undefined;
    const role = origin && origin.kind !== "package" ? this.workspace.roleOf(origin.file) : undefined;
    return role === "source" || role === "test" ? undefined : { kind: "package", origin: generator, name };
  }

  exportOf(file: FilePath, name: string, space: Space): Origin | undefined {
    return this.exported(`${file}\0${name}\0${space}`);
  }

  /** Looks among the exports of a namespace, or the globals of a file. */
  among(file: FilePath, exports: readonly ExportFact[], name: string, space: Space): Origin | undefined {
    return this.pick(file, exports, name, space, new Set());
  }

  /** The declarations of a name in scripts and `declare global` that a file of the same project can see. */
  globals(from: FilePath, name: string, space: Space): Origin[] {
    return this.store.filesWith("globals", [name]).flatMap((file) => {
      if (this.workspace.projectOf(file) !== this.workspace.projectOf(from)) return [];
      return this.among(file, this.store.get(file)?.globals ?? [], name, space) ?? [];
    });
  }

  /** The name, and every name that exports and type aliases anywhere give to something so named. */
  readonly aliasesOf = remembered((name: string): ReadonlySet<string> => {
    const names = new Set([name]);
    for (const known of names) {
      for (const file of this.store.filesWith("renamed", [known])) {
        const facts = this.store.get(file);
        for (const [from, to] of facts ? renamesIn(facts) : []) if (from === known) names.add(to);
      }
    }
    return names;
  });

  /** Whether a file has `export * from` or `export * as name from` that specifier. */
  reexportsAll(file: FilePath, specifier: string): boolean {
    const { starExports = [], exports = [] } = this.store.get(file) ?? {};
    return (
      starExports.includes(specifier) ||
      exports.some((fact) => "from" in fact && fact.from === specifier && fact.imported === "*")
    );
  }

  /** The names that a module exports, those of the project's files behind its `export *` included. */
  exportedBy(module: FilePath): string[] {
    const files = new Set([module]);
    for (const file of files) {
      for (const specifier of this.store.get(file)?.starExports ?? []) {
        const target = this.workspace.resolveImport(file, specifier);
        if (target.kind === "file") files.add(target.file);
      }
    }
    return [...new Set([...files].flatMap((file) => this.store.get(file)?.exports.map(({ name }) => name) ?? []))];
  }

  private follow(
    from: FilePath,
    specifier: string,
    name: string,
    inFile: (file: FilePath) => Origin | undefined,
  ): Origin | undefined {
    const target = this.workspace.resolveImport(from, specifier);
    if (target.kind === "file") return name === "*" ? { kind: "module", file: target.file } : inFile(target.file);
    if (target.kind === "unresolved" || target.kind === "asset") return undefined;
    return { kind: "package", origin: target.name, name: name === "*" || name === "default" ? undefined : name };
  }

  private search(file: FilePath, name: string, space: Space, seen: Set<string>): Origin | undefined {
    const facts = this.store.get(file);
    const key = `${file}\0${name}`;
    if (!facts || seen.has(key)) return undefined;
    seen.add(key);
    const own = this.pick(file, facts.exports, name, space, seen);
    if (own || name === WHOLE_MODULE) return own;
    // A CommonJS module is its own default export.
    if (name === "default") {
      return this.pick(file, facts.exports, WHOLE_MODULE, space, seen) ?? { kind: "module", file };
    }
    let fromPackage: Origin | undefined;
    for (const specifier of facts.starExports) {
      const found = this.follow(file, specifier, name, (next) =>
        this.mayExport(next, name) ? this.search(next, name, space, seen) : undefined,
      );
      // A package is taken to have every name, so it counts only where no file has this one.
      if (found?.kind === "package") fromPackage ??= found;
      else if (found) return found;
    }
    return fromPackage;
  }

  /** Asks the index, so that a name behind a barrel does not depend on all the other files of that barrel. */
  private mayExport(file: FilePath, name: string): boolean {
    return this.store.isUnder("exported", name, file) || this.store.isUnder("exported", ANY_EXPORT, file);
  }

  private pick(
    file: FilePath,
    exports: readonly ExportFact[],
    name: string,
    space: Space,
    seen: Set<string>,
  ): Origin | undefined {
    for (const fact of byName(exports).get(name) ?? []) {
      if ("from" in fact) {
        return this.follow(file, fact.from, fact.imported, (next) => this.search(next, fact.imported, space, seen));
      }
      if (fact.space === space) return { kind: "term", file, term: fact.term };
    }
    return undefined;
  }
}
