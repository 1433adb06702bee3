// The data that the steps of a split pass to one another.
import { baseClassOf } from "../../analysis/classes/hierarchy";
import type { Implementation } from "../../analysis/classes/implementers";
import type { Support } from "../../analysis/classes/stub-kinds";
import type { Compilation } from "../../analysis/compilation";
import type { Flow } from "../../analysis/flow/flow";
import type { Slot } from "../../analysis/flow/slots";
import type { Site } from "../../edits/editor";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { ts } from "../../syntax/compiler";
import type { Container } from "../../vocabulary/frameworks";

/** The type to be split, with all that implements it. */
export interface Whole {
  readonly code: Compilation;
  readonly owner: (ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassDeclaration) & {
    readonly name: ts.Identifier;
  };
  /** The owner, and the interfaces in its file that merge with it. */
  readonly declarations: readonly Whole["owner"][];
  /** Its public members, inherited ones included. */
  readonly members: ReadonlyMap<string, ts.Symbol>;
  readonly references: readonly ts.TypeReferenceNode[];
  readonly flow: Flow;
  readonly implementers: readonly Implementer[];
  /** The parameters that may take a role if a decorator then names the class as their token. */
  readonly tokens: ReadonlyMap<Slot, Container>;
}

export interface Implementer {
  /** The declarations of each of its members, inherited ones included. */
  readonly members: ReadonlyMap<string, readonly ts.Declaration[]>;
  readonly supportOf: (member: string) => Support;
  readonly node: Implementation;
  /** In words, for a message. */
  readonly label: string;
  readonly isTest: boolean;
}

/** Members that clients and implementers take or leave together. */
export interface Group {
  readonly members: readonly string[];
  /** `chosen` by the user; the `rest` of a type from which the user chose; or set apart by `evidence`. */
  readonly basis: "chosen" | "rest" | "evidence";
  /** The supertype that already is this role. */
  readonly base?: ts.Node;
}

/** The members that each implementer does without. */
export type Drops = ReadonlyMap<Implementer, ReadonlySet<string>>;

/** The roles of each slot that no longer has the whole type. */
export type ClientRoles = ReadonlyMap<Slot, readonly Group[]>;

/** The roles, and who takes which. */
export interface Split {
  readonly groups: readonly Group[];
  readonly drops: Drops;
  readonly clients: ClientRoles;
}

export interface Roles {
  readonly groups: readonly Group[];
  /** Those that become new declarations. */
  readonly declared: readonly Group[];
  /** The types that make up some of the groups, given the whole's type arguments. All of them go by the old name. */
  namesOf(groups: readonly Group[], typeArguments: readonly string[], site: Site): string[];
  nameOf(group: Group, typeArguments: readonly string[], site: Site): string;
  /** Leaves out the supertypes that one of the others extends. */
  withoutImplied(groups: readonly Group[]): Group[];
}

export function groupsKeptBy(implementer: Implementer, groups: readonly Group[], drops: Drops): Group[] {
  return groups.filter(({ members }) => !members.some((name) => drops.get(implementer)?.has(name)));
}

export function baseOf(whole: Whole, { node }: Implementer): Implementer | undefined {
  const base = ts.isClassLike(node) ? baseClassOf(whole.code, node) : undefined;
  return whole.implementers.find((it) => it.node === base);
}

export function declarationOf(model: Model, owner: Whole["owner"]): Declaration | undefined {
  return model.declarationsIn(owner.getSourceFile().fileName).find(({ span }) => span.start === owner.name.getStart());
}
