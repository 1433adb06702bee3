import type { FilePath } from "../syntax/place";
import type { WorkspaceView } from "../workspace/view";
import type { TopLevelName } from "./data/modules";
import type { Term } from "./data/terms";
import type { Declaration, Routine } from "./entities";
import { CaseSites } from "./queries/case-sites";
import { Clients } from "./queries/clients";
import { Exposure } from "./queries/exposure";
import { Hierarchy } from "./queries/hierarchy";
import { ImportGraph } from "./queries/import-graph";
import { IoReach } from "./queries/io-reach";
import { findOverrides } from "./queries/overrides";
import { Patches } from "./queries/patches";
import { Roles } from "./queries/roles";
import { TypeCodes } from "./queries/type-codes";
import { Volatilities } from "./queries/volatility";
import { Names } from "./resolve/names";
import { Resolver } from "./resolve/resolver";
import { asPart, type IndexName } from "./store/indexes";
import { remembered } from "./store/memo";
import type { FactStore } from "./store/store";

/** The facts of one revision of the workspace, linked across files. Every query is lazy and remembered. */
export class Model {
  readonly imports: ImportGraph;
  readonly names: Names;
  readonly types: Resolver;
  readonly hierarchy: Hierarchy;
  readonly clients: Clients;
  readonly roles: Roles;
  readonly exposure: Exposure;
  readonly io: IoReach;
  readonly patches: Patches;
  readonly volatility: Volatilities;
  readonly cases: CaseSites;
  readonly typeCodes: TypeCodes;

  constructor(
    readonly workspace: WorkspaceView,
    private readonly store: FactStore,
  ) {
    this.imports = new ImportGraph(workspace, store);
    this.names = new Names(workspace, store);
    this.types = new Resolver(store, this.names);
    this.hierarchy = new Hierarchy(store, this.names, this.types);
    this.clients = new Clients(store, this.types, this.hierarchy);
    this.roles = new Roles(workspace, this.types, this.hierarchy, this.clients);
    this.exposure = new Exposure(workspace, store, this.names, this.types);
    this.io = new IoReach(store, this.types, this.hierarchy);
    this.patches = new Patches(workspace, store, this.names, this.types);
    this.volatility = new Volatilities(workspace, this.types, this.hierarchy, this.io);
    this.cases = new CaseSites(store, this.names, this.types);
    this.typeCodes = new TypeCodes(store, this.types, this.hierarchy);
  }

  /** Remembered, since every rule of substitution asks for the overrides of the same file. */
  readonly overridesIn = remembered((file: FilePath) => findOverrides(this.declarationsIn(file), this));

  declarationsIn(file: FilePath): readonly Declaration[] {
    return this.store.entitiesOf(file)?.declarations ?? [];
  }

  /** The top level first. */
  routinesIn(file: FilePath): readonly Routine[] {
    return this.store.entitiesOf(file)?.routines ?? [];
  }

  /** None in a file with fewer than two top-level functions. */
  topLevelNamesIn(file: FilePath): readonly TopLevelName[] {
    return this.store.get(file)?.topLevelNames ?? [];
  }

  filesWith(index: IndexName, keys: Iterable<string>): FilePath[] {
    return this.store.filesWith(index, keys);
  }

  /** The files that use a member of this name, on any value but `this`. */
  filesUsingMember(name: string): FilePath[] {
    const inRoutines = this.filesWith("usages", this.store.keysWithPart("usages", asPart(name)));
    return [...new Set([...inRoutines, ...this.filesWith("usedAtTopLevel", [name])])].sort();
  }

  termsIn(file: FilePath): readonly Term[] {
    return this.store.get(file)?.terms ?? [];
  }
}
