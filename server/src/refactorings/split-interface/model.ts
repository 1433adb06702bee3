// The data that the steps of a split pass to one another.
import { baseClassOf } from "../../analysis/classes/hierarchy";
import type { Implementation } from "../../analysis/classes/implementers";
import type { Support } from "../../analysis/classes/stub-kinds";
import type { Compilation } from "../../analysis/compilation";
import type { Flow } from "../../analysis/flow/flow";
import type { Slot } from "../../analysis/flow/slots";
import type { Site } from "../../edits/editor";
import type { Declaration } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import type { Container } from "../../vocabulary/containers";

/** The type to be split, with all that implements it. */
export interface Original {
  readonly code: Compilation;
  readonly owner: (ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassDeclaration) & {
    readonly name: ts.Identifier;
  };
  /** The owner, and the interfaces in its file that merge with it. */
  readonly declarations: readonly Original["owner"][];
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
  /** How a message names it. */
  readonly label: string;
  readonly isTest: boolean;
}

/** Members that clients and implementers take or leave together. */
export interface MemberGroup {
  readonly members: readonly string[];
  /**
   * Why the group exists: the user has `chosen` it, it is the `rest` after that choice, or stubs and clients are
   * `evidence` for it.
   */
  readonly basis: "chosen" | "rest" | "evidence";
  /** A supertype that has exactly these members, so that no new role is needed. */
  readonly base?: ts.Node;
}

/** The members that each implementer does without. */
export type DroppedMembers = ReadonlyMap<Implementer, ReadonlySet<string>>;

/** The roles that each retyped parameter, field, variable or result gets. */
export type ClientRoles = ReadonlyMap<Slot, readonly MemberGroup[]>;

/** The outcome of the analysis: the groups that become roles, and which implementer and client takes which. */
export interface Split {
  readonly groups: readonly MemberGroup[];
  readonly drops: DroppedMembers;
  readonly clients: ClientRoles;
}

export interface Roles {
  readonly groups: readonly MemberGroup[];
  /** The groups that become new declarations. */
  readonly declared: readonly MemberGroup[];
  /**
   * The types that together have these groups, given the original's type arguments. For all groups, that is the
   * original itself.
   */
  namesOf(groups: readonly MemberGroup[], typeArguments: readonly string[], site: Site): string[];
  nameOf(group: MemberGroup, typeArguments: readonly string[], site: Site): string;
  /** Leaves out each supertype that another of the groups already extends. */
  withoutImplied(groups: readonly MemberGroup[]): MemberGroup[];
}

export function groupsKeptBy(
  implementer: Implementer,
  groups: readonly MemberGroup[],
  drops: DroppedMembers,
): MemberGroup[] {
  return groups.filter(({ members }) => !members.some((name) => drops.get(implementer)?.has(name)));
}

/** An implementer that implements nothing stands for the absence of the thing, and has to keep the whole interface. */
export function isNullObject({ members }: Original, { supportOf }: Implementer): boolean {
  return ![...members.keys()].map(supportOf).some((it) => it === "implemented" || it === "abstract");
}

export function baseOf(original: Original, { node }: Implementer): Implementer | undefined {
  const base = ts.isClassLike(node) ? baseClassOf(original.code, node) : undefined;
  return base && implementersByNode(original).get(base);
}

const implementersByNode = derived(
  ({ implementers }: Original) => new Map<ts.Node, Implementer>(implementers.map((it) => [it.node, it])),
);

/** The implementers that extend this one directly. */
export function subclassesOf(original: Original, implementer: Implementer): readonly Implementer[] {
  return implementersByBase(original).get(implementer) ?? [];
}

const implementersByBase = derived((original: Original) =>
  groupBy(original.implementers, (it) => baseOf(original, it)),
);

export function declarationOf(model: Model, owner: Original["owner"]): Declaration | undefined {
  return model.declarationsIn(owner.getSourceFile().fileName).find(({ span }) => span.start === owner.name.getStart());
}
