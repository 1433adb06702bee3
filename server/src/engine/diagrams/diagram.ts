// What the pictures show, as plain data. pictures/ draws it.
import { placeAt } from "../../facts/entities";
import type { FilePath, Place, Span } from "../../syntax/place";

export interface Named {
  readonly name: string;
  readonly place: Place;
}

export type TypeDiagram = MemberGrid | MemberGroups;
export type Diagram = TypeDiagram | Dependencies;

/** The kind of diagram that shows what a rule finds, by the rule's id. */
export const DIAGRAM_KINDS: Readonly<Record<string, Diagram["kind"]>> = {
  "fat-interface": "grid",
  "refused-member": "grid",
  "mixed-responsibilities": "groups",
  "layer-violation": "dependencies",
};

export interface MemberGrid extends Named {
  readonly kind: "grid";
  /**
   * The interfaces that the type could be split into. If there is no such split, one unnamed role holds all members.
   */
  readonly roles: readonly { readonly name?: string; readonly members: readonly Named[] }[];
  /** Sorted by the number of stubs, most first. */
  readonly implementers: readonly GridColumn[];
  /** Sorted by the number of members used, most first. */
  readonly clients: readonly GridColumn[];
}

/** An implementer or a client. */
export interface GridColumn extends Named {
  readonly remark?: string;
  /** The members that the implementer implements, or that the client uses. */
  readonly members: readonly string[];
  readonly stubs: readonly Named[];
}

export interface MemberGroups extends Named {
  readonly kind: "groups";
  readonly of: "class" | "module";
  /** `jobs` are the groups of a mixed-responsibilities finding. Otherwise a group's members use one another. */
  readonly groupedBy: "jobs" | "use";
  /** mixed-responsibilities reports it, with or without groups. */
  readonly isReported: boolean;
  readonly groups: readonly Group[];
  /** The members that join no others into a group, since they would join nearly all. */
  readonly ignored: readonly Named[];
  /** The members that are in no group. */
  readonly rest: readonly GroupMember[];
}

export interface Group {
  readonly name: string;
  /** Set where the group could be a class of its own. */
  readonly className?: string;
  /** The group could be a module of its own. */
  readonly couldBeModule?: boolean;
  readonly members: readonly GroupMember[];
  /** The members outside this group that the group uses. */
  readonly alsoUses: readonly GroupMember[];
  /** The members outside this group that use it. */
  readonly usedBy: readonly GroupMember[];
}

export interface GroupMember extends Named {
  readonly isMethod: boolean;
}

export interface Dependencies extends Graph {
  readonly kind: "dependencies";
  readonly between: "layers" | "isolated folders" | "folders" | "files";
  /** The folder that holds all the parts. */
  readonly directory: FilePath;
  /** In a picture of layers, the source files that are in none of them. */
  readonly unlayered?: readonly FilePath[];
  readonly forbidden?: readonly ForbiddenImport[];
}

export interface Graph {
  readonly parts: readonly Part[];
  /** Sorted by the number of imports, most first. Without the wrong-way arrows, the graph has no cycle. */
  readonly arrows: readonly Arrow[];
}

/** A layer, folder or file. Its `place` is the file in it that the other parts import most. */
export interface Part extends Named {
  readonly fileCount: number;
}

export interface Arrow {
  readonly from: Part;
  readonly to: Part;
  readonly imports: readonly [FileImport, ...FileImport[]];
  readonly isWrongWay: boolean;
}

export interface FileImport extends Place {
  readonly target: FilePath;
}

/** An import of a package that the file's layer forbids. */
export interface ForbiddenImport extends Place {
  readonly package: string;
}

export function namedOf({ name, file, span }: { name: string; file: FilePath; span: Span }): Named {
  return { name, place: placeAt(file, span) };
}
