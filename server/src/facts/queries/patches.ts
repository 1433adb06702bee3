import type { FilePath, Place } from "../../syntax/place";
import { MANUAL_MOCKS } from "../../vocabulary/test-tools";
import { dirname, join } from "../../workspace/paths";
import type { ImportTarget, WorkspaceView } from "../../workspace/view";
import type { MemberPatch, ModulePatch, PatchFact } from "../data/patches";
import type { Term, TermId } from "../data/terms";
import { placeAt, type Declaration } from "../entities";
import type { Names } from "../resolve/names";
import type { Resolver } from "../resolve/resolver";
import { alternativesOf, GLOBAL, INSTANCE_STEP, type Type } from "../resolve/type";
import { moduleKeyOf } from "../store/indexes";
import { remembered } from "../store/memo";
import type { FactStore } from "../store/store";
import { nameOfTerm, sourceChainOf } from "./chains";

/** A place where a test replaces a dependency of the code that it tests. */
export interface Patch extends Place {
  readonly how: "module" | "prototype" | "member" | "field" | "global";
}

/** What the tests of a class or function replace, because they cannot pass it in. */
export class Patches {
  constructor(
    private readonly workspace: WorkspaceView,
    private readonly store: FactStore,
    private readonly names: Names,
    private readonly types: Resolver,
  ) {}

  /** The test files that import the declaration and leave its own module real. */
  readonly testsOf = remembered((owner: Declaration): readonly FilePath[] => {
    if (owner.name === "" && !this.isDefaultExport(owner)) return [];
    const keys = [...this.names.aliasesOf(owner.name), moduleKeyOf(owner.file)];
    if (moduleKeyOf(owner.file) === "index") keys.push(moduleKeyOf(dirname(owner.file)));
    return this.store
      .filesWith("importedByTests", keys)
      .filter((test) => this.workspace.roleOf(test) === "test" && this.runs(test, owner));
  });

  /** Whether a test reads or calls a member of that name, on any object. */
  mentions(test: FilePath, member: string): boolean {
    return this.termsIn(test).some((term) => term[0] === "member" && term[2] === member);
  }

  /** Where a test replaces a class that the owner builds and uses those members of, or the field that holds it. */
  ofClass(test: FilePath, owner: Declaration, built: TermId, used: readonly string[], field?: string): Patch[] {
    const type = this.types.of(owner.file, built);
    const ofType = this.patchesIn(test).flatMap((fact): Patch[] => {
      if (fact.kind !== "member") return [];
      if (field !== undefined && fact.path[0] === field && this.mayBeInstance(test, fact.object, owner)) {
        return [{ how: "field", ...placeAt(test, fact) }];
      }
      const at = fact.path.indexOf("prototype");
      const method = fact.path[at + 1];
      if (at < 0 || (method !== undefined && !used.includes(method))) return [];
      const isOfClass = this.leadsTo(test, { ...fact, path: fact.path.slice(0, at) }, type);
      return isOfClass ? [{ how: "prototype", ...placeAt(test, fact) }] : [];
    });
    return [...this.ofValue(test, owner.file, built), ...ofType];
  }

  /** Where a test replaces what a file refers to, such as `db.users.find`, or an object or module on the way to it. */
  ofValue(test: FilePath, file: FilePath, value: TermId): Patch[] {
    const terms = this.termsIn(file);
    const chain = sourceChainOf(terms, value);
    const patches = this.patchesIn(test).flatMap((fact): Patch[] =>
      this.replaces(test, fact, file, chain) ? [{ how: fact.kind, ...placeAt(test, fact) }] : [],
    );
    return [...patches, ...this.manualMockOf(test, file, chain)];
  }

  private replaces(test: FilePath, fact: PatchFact, file: FilePath, chain: readonly TermId[]): boolean {
    const terms = this.termsIn(file);
    if (fact.kind === "module") return this.mocksImport(test, fact, file, chain);
    if (fact.kind === "global") {
      const type = this.types.of(file, chain[0] ?? 0);
      return type.kind === "external" && type.origin === GLOBAL && type.path[0] === fact.name;
    }
    const name = fact.path.at(-1);
    const holder = { ...fact, path: fact.path.slice(0, -1).filter((step) => step !== "prototype") };
    return chain.some((id) => {
      const term = terms[id];
      if (name === undefined) return this.leadsTo(test, fact, this.types.of(file, id));
      if (nameOfTerm(terms, id) !== name) return false;
      if (term?.[0] === "member") return this.leadsTo(test, holder, this.types.of(file, term[1]));
      // `spyOn(module, "send")` replaces what another file imports by name.
      const module = term?.[0] === "import" ? this.names.imported(file, term[1], "*", "value") : undefined;
      return module !== undefined && this.leadsTo(test, holder, this.types.ofOrigin(module, "value"));
    });
  }

  private mocksImport(test: FilePath, fact: ModulePatch, file: FilePath, chain: readonly TermId[]): boolean {
    const taken = importIn(this.termsIn(file), chain);
    if (!taken || (fact.only && !fact.only.includes(taken.name))) return false;
    if (fact.loads !== undefined && !isFile(this.workspace.resolveImport(test, fact.loads), file)) return false;
    const mocked = this.workspace.resolveImport(fact.isFromLoaded ? file : test, fact.specifier);
    const imported = this.workspace.resolveImport(file, taken.specifier);
    if (mocked.kind === "package") return imported.kind === "package" && imported.name === mocked.name;
    if (mocked.kind !== "file") return false;
    // The file may import it through a barrel, while the test mocks the module that declares it.
    const origin = this.names.imported(file, taken.specifier, taken.name, "value");
    return isFile(imported, mocked.file) || (origin?.kind === "term" && origin.file === mocked.file);
  }

  private manualMockOf(test: FilePath, file: FilePath, chain: readonly TermId[]): Patch[] {
    const home = this.workspace.packageOf(test);
    const taken = importIn(this.termsIn(file), chain);
    if (!taken || !home?.dependencies.has(MANUAL_MOCKS.runner)) return [];
    const imported = this.workspace.resolveImport(file, taken.specifier);
    if (imported.kind !== "package" || imported.name.startsWith("node:")) return [];
    return MANUAL_MOCKS.extensions
      .map((extension) => join(home.directory, MANUAL_MOCKS.folder, `${taken.specifier}${extension}`))
      .filter((mock) => this.store.get(mock) !== undefined)
      .map((mock) => ({ how: "module", file: mock, start: 0, end: 0 }));
  }

  /** Whether the object of a patch, followed along its path, is that class, object, module or package. */
  private leadsTo(test: FilePath, { object, path }: Pick<MemberPatch, "object" | "path">, target: Type): boolean {
    const reached = path.reduce((type, name) => this.types.memberOf(type, name, test), this.types.of(test, object));
    return alternativesOf(reached).some((one) => alternativesOf(target).some((other) => isSame(one, other)));
  }

  /** Tests often declare `let service;` and assign it in a hook, which leaves the variable without a type. */
  private mayBeInstance(test: FilePath, object: TermId, owner: Declaration): boolean {
    return alternativesOf(this.types.of(test, object)).some(
      (type) => type.kind === "untyped" || ("of" in type && type.of === owner),
    );
  }

  private runs(test: FilePath, owner: Declaration): boolean {
    const isOwnFile = (specifier: string): boolean => isFile(this.workspace.resolveImport(test, specifier), owner.file);
    const mocks = this.patchesIn(test).filter((fact) => fact.kind === "module");
    if (mocks.some(({ specifier, only }) => !only && isOwnFile(specifier))) return false;
    const isUsed = this.isDefaultExport(owner) || this.mentions(test, owner.name);
    if (isUsed && mocks.some(({ loads }) => loads !== undefined && isOwnFile(loads))) return true;
    return (this.store.get(test)?.imports ?? []).some(({ specifier, names, isTypeOnly }) => {
      if (isTypeOnly) return false;
      if (names.length === 0) return (isUsed || this.takesByName(test, owner.name)) && isOwnFile(specifier);
      return names.some((name) => {
        const type = this.types.ofOrigin(this.names.imported(test, specifier, name, "value"), "value");
        return type.kind === "module" ? isUsed && type.file === owner.file : "of" in type && type.of === owner;
      });
    });
  }

  /** A test that loads its subject after the mocks assigns it to a variable, as in `({ bill } = await import(…))`. */
  private takesByName(test: FilePath, name: string): boolean {
    return this.termsIn(test).some((term) => term[0] === "variable" && term[2] === name);
  }

  private isDefaultExport(owner: Declaration): boolean {
    const type = this.types.ofOrigin(this.names.exportOf(owner.file, "default", "value"), "value");
    return "of" in type && type.of === owner;
  }

  private patchesIn(test: FilePath): readonly PatchFact[] {
    return this.store.get(test)?.patches ?? [];
  }

  private termsIn(file: FilePath): readonly Term[] {
    return this.store.get(file)?.terms ?? [];
  }
}

/** The import that a chain starts from, and the export that it takes. */
export function importIn(
  terms: readonly Term[],
  chain: readonly TermId[],
): { specifier: string; name: string } | undefined {
  const root = terms[chain.at(-1) ?? 0];
  if (root?.[0] === "import") return { specifier: root[1], name: root[2] };
  if (root?.[0] !== "module") return undefined;
  const member = chain.findLast((id) => terms[id]?.[0] === "member");
  return { specifier: root[1], name: member === undefined ? "default" : nameOfTerm(terms, member) };
}

function isFile(target: ImportTarget, file: FilePath): boolean {
  return target.kind === "file" && target.file === file;
}

/** A class and its instances count as the same, since a patch of the prototype reaches them all. */
function isSame(one: Type, other: Type): boolean {
  if ("of" in one && "of" in other) return one.of === other.of;
  if (one.kind === "module" && other.kind === "module") return one.file === other.file;
  if (one.kind !== "external" || other.kind !== "external" || one.origin !== other.origin) return false;
  const [first, second] = [one, other].map(({ path }) => path.filter((it) => it !== INSTANCE_STEP).join("."));
  return first === second;
}
