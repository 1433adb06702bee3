import { capitalised } from "../syntax/words";
import { classEndingFor, concernStatedBy, type Concern } from "./concern-names";
import { workOf, type Work } from "./concerns";
import type { Declaration, Member } from "./entities";
import { isImposed } from "./imposed";
import { islandsOf } from "./islands";
import { groupBy } from "./memo";
import type { Model } from "./model";

/** Members of a class that change for a reason of their own. */
export type Responsibility = {
  /** In a sentence: "persistence", "drag". */
  readonly name: string;
  readonly members: readonly Member[];
  /** For a class of just these members. */
  readonly className: string;
} & (
  | { readonly kind: "concern"; readonly concern: Concern; readonly works: readonly Work[] }
  | { readonly kind: "island"; readonly isSealed: boolean }
);

export type ConcernGroup = Extract<Responsibility, { kind: "concern" }>;
export type IslandGroup = Extract<Responsibility, { kind: "island" }>;

/** The methods of a class by the concern whose work they do, in the order of the source. */
export function concernsOf(model: Model, owner: Declaration): ConcernGroup[] {
  // I/O alone is one concern at most, and finding it takes resolving every call.
  if (!owner.routines.some(({ member, body }) => body.texts?.includes("markup") || concernStatedBy(member?.name ?? "")))
    return [];
  const works = owner.routines
    .flatMap((routine) => workOf(model, routine) ?? [])
    .filter(({ member }) => !isImposed(model, member));
  return [...groupBy(works, ({ concern }) => concern)].map(([concern, group]) => {
    const members = group.map(({ member }) => member);
    const className =
      stemOf(owner) +
      classEndingFor(
        concern,
        members.map(({ name }) => name),
      );
    return {
      kind: "concern",
      name: concern === "rules" ? "business rules" : concern,
      members,
      className,
      concern,
      works: group,
    };
  });
}

export function islandGroupsOf(model: Model, owner: Declaration): IslandGroup[] {
  return islandsOf(model, owner).map((island) => ({
    kind: "island",
    name: island.topic,
    members: island.members,
    className: stemOf(owner) + capitalised(island.topic),
    isSealed: island.isSealed,
  }));
}

function stemOf({ name }: Declaration): string {
  return name.replace(/(?<=.)(Service|Manager|Controller|Component|Impl)$/, "");
}
