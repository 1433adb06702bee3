import type { StubKind } from "../../syntax/stubs";
import { haveOneTheme, nameByMembers, roleNamesFor } from "../../vocabulary/naming/roles";
import { CALLED_BY_LANGUAGE } from "../../vocabulary/standard-library";
import type { WorkspaceView } from "../../workspace/view";
import { isPublicInstanceMember, type Declaration, type Member } from "../entities";
import { groupBy } from "../lists";
import type { Resolver } from "../resolve/resolver";
import { remembered } from "../store/memo";
import type { Client, Clients } from "./clients";
import type { Hierarchy } from "./hierarchy";
import { isHookName } from "./member-families";
import { clustersOf, type Cluster } from "./slices";
import { isThrowingByDesign, stubOf } from "./stubs";

export interface Stub {
  /** The implementer's member, which it may inherit. */
  readonly member: Member;
  readonly kind: Exclude<StubKind, "constant">;
}

export interface Implementer {
  readonly declaration: Declaration;
  /** The members that the type forces on the implementer and that it only stubs. An empty hook is no stub. */
  readonly stubs: readonly Stub[];
  /** The methods that the implementer has real code for. */
  readonly performs: readonly string[];
}

/** Members that belong together, under a name that an interface of them could have. */
export interface Role {
  readonly name: string;
  readonly members: readonly string[];
}

/** Which members of an interface, object type or class each implementer provides and each client uses. */
export class Roles {
  constructor(
    private readonly workspace: WorkspaceView,
    private readonly types: Resolver,
    private readonly hierarchy: Hierarchy,
    private readonly clients: Clients,
  ) {}

  /** The public members of the type, inherited ones included. */
  readonly membersOf = remembered((type: Declaration): readonly Member[] =>
    this.hierarchy.membersOf(type).filter((member) => isPublicInstanceMember(member) || member.isAbstract),
  );

  /** The implementers of the type, including those in tests. */
  readonly implementersOf = remembered((type: Declaration): readonly Implementer[] =>
    this.hierarchy.implementersOf(type).map((declaration) => this.describe(type, declaration)),
  );

  /** The clients of the type, except tests and its own subtypes. */
  readonly clientsOf = remembered((type: Declaration): readonly Client[] =>
    this.outsiders(type, this.clients.of(type)),
  );

  /** The clients that use several members and do not pass the value on, so that their whole need is known. */
  readonly roleClientsOf = remembered((type: Declaration): readonly Client[] =>
    this.outsiders(type, this.clients.usingSeveralOf(type)).filter(
      ({ dependsOnIt, passesOn }) => dependsOnIt && !passesOn,
    ),
  );

  readonly clustersOf = remembered((type: Declaration): readonly Cluster[] => {
    const operations = this.operationsOf(type);
    // Finding the clients searches the project, and most types are plain data that has no operations to cluster.
    return operations.length < 2 ? [] : clustersOf(operations, this.roleClientsOf(type));
  });

  operationsOf(type: Declaration): string[] {
    return this.membersOf(type).flatMap(({ kind, name }) => (kind === "method" ? [name] : []));
  }

  /** The implementers outside tests that implement some members and stub others. One that stubs all is a null object. */
  partialImplementersOf(type: Declaration): Implementer[] {
    return this.implementersOf(type).filter(
      ({ declaration, stubs, performs }) =>
        stubs.length > 0 && performs.length > 0 && this.workspace.roleOf(declaration.file) !== "test",
    );
  }

  /**
   * Two or more roles that between them hold each member once, or none where nothing sets members apart. They come from
   * who stubs what, or where nobody stubs anything from the clients' slices.
   */
  of(type: Declaration): Role[] {
    const partial = this.partialImplementersOf(type);
    const clusters = partial.length > 0 ? [] : this.clustersOf(type);
    const refusersOf = (name: string): string =>
      partial.map(({ stubs }) => Number(stubs.some(({ member }) => member.name === name))).join("");
    const clusterOf = (name: string): Cluster | undefined => clusters.find(({ members }) => members.includes(name));
    const groups = groupBy(
      this.membersOf(type).map(({ name }) => name),
      (name) => clusterOf(name) ?? refusersOf(name),
    );
    if (groups.size < 2) return [];
    const operations = this.operationsOf(type);
    const taken = new Set([type.name]);
    return [...groups].map(([key, members]) => {
      const [client, another] = typeof key === "string" ? [] : key.clients;
      const telling = members.filter((name) => operations.includes(name));
      const standsForAll = !another || (telling.length > 4 && !haveOneTheme(type.name, telling));
      const clientName = client?.owner.kind === "class" && standsForAll ? client.owner.name : undefined;
      const candidates =
        telling.length > 0 ? roleNamesFor(this.hierarchy, type.name, telling, clientName) : [`${type.name}Data`];
      const name = candidates.find((candidate) => !taken.has(candidate)) ?? nameByMembers(type.name, members);
      taken.add(name);
      return { name, members };
    });
  }

  private outsiders(type: Declaration, clients: readonly Client[]): Client[] {
    return clients.filter(
      ({ owner }) => this.workspace.roleOf(owner.file) !== "test" && !this.hierarchy.ancestorsOf(owner).includes(type),
    );
  }

  private describe(type: Declaration, declaration: Declaration): Implementer {
    const stubs: Stub[] = [];
    const performs: string[] = [];
    const own = new Map(this.hierarchy.membersOf(declaration).map((member) => [member.name, member]));
    for (const demanded of this.membersOf(type)) {
      const member = own.get(demanded.name);
      if (!member || CALLED_BY_LANGUAGE.test(member.name)) continue;
      const kind = stubOf(member, this.types);
      if (!kind) {
        if (demanded.kind === "method") performs.push(member.name);
      } else if (kind !== "constant" && member !== demanded && isDemanded(demanded) && !this.isLeftOpen(member)) {
        const isFair = kind === "throws" ? isThrowingByDesign(demanded, this.types) : isHookName(member.name);
        if (!isFair) stubs.push({ member, kind });
      }
    }
    const thrown = stubs.filter(({ kind }) => kind === "throws");
    if (performs.length > 0 || thrown.length === 0) return { declaration, stubs, performs };
    // In a class where some members throw, fields and empty bodies mark the members that it is meant to support.
    const accepted = this.membersOf(type).filter(({ name }) => {
      const member = own.get(name);
      return member !== undefined && stubOf(member, this.types) !== "throws";
    });
    return { declaration, stubs: thrown, performs: accepted.map(({ name }) => name) };
  }

  /** A base class that stubs a member for its subclasses to fill in refuses nothing. */
  private isLeftOpen({ owner, name }: Member): boolean {
    if (owner.kind !== "class") return false;
    const overrides = this.hierarchy
      .descendantsOf(owner)
      .map(({ members }) => members.find((member) => member.name === name));
    const isAwaited = owner.isAbstract === true && (overrides.length === 0 || !this.isDeniedBy(owner, name));
    return isAwaited || overrides.some((member) => member && !stubOf(member, this.types));
  }

  /** A base that marks other members `abstract` would have marked this one too, so its throwing is a refusal. */
  private isDeniedBy({ members }: Declaration, name: string): boolean {
    const throws = members.some((it) => it.name === name && stubOf(it, this.types) === "throws");
    return throws && members.some((it) => it.isAbstract);
  }
}

/** Not optional, and without a working default. JavaScript writes an abstract method as one that throws. */
function isDemanded(member: Member): boolean {
  if (member.isOptional) return false;
  return member.owner.kind !== "class" || member.isAbstract === true || member.callable?.stub === "throws";
}

/** JavaScript has no interfaces, and writes one as a class whose methods all throw. */
export function isContract({ kind, isAbstract, members }: Declaration): boolean {
  if (kind !== "class" || isAbstract) return true;
  const methods = members.filter((member) => member.kind === "method");
  return methods.length > 1 && methods.every(({ callable }) => callable?.stub === "throws");
}
