import { comparePlaces, type Place } from "../../syntax/place";
import type { Term, TermId } from "../data/terms";
import { placeAt, type Declaration, type FileEntities } from "../entities";
import { groupBy, indexBy } from "../lists";
import type { Resolver } from "../resolve/resolver";
import { constituentsOf, pickedFrom, type Type } from "../resolve/type";
import { asPart, PART_SEPARATOR, memberKeyOf, usesByReceiverIn } from "../store/indexes";
import { derived, remembered } from "../store/memo";
import type { FactStore } from "../store/store";
import type { Hierarchy } from "./hierarchy";

/** A class, object or function, and what it uses of one type. */
export interface Client {
  readonly owner: Declaration;
  readonly members: readonly string[];
  /** The client also passes the value to other code, so it may need more members than it uses itself. */
  readonly passesOn: boolean;
  /** The client takes the value as a parameter or keeps it, and does not merely get it from a call. */
  readonly dependsOnIt: boolean;
  /** Its first use. */
  readonly place: Place;
}

/** All that one owner does with one receiver. */
interface Slice extends Client {
  readonly receiver: TermId;
  readonly key: string;
}

/** What the code at the top level of one file uses of a type. */
export type TopLevelClient = Pick<Client, "members" | "passesOn" | "place">;

/**
 * Who uses which members of a type, through values of that type, of a union or intersection with it, or of a part
 * of it such as a `Pick`.
 */
export class Clients {
  constructor(
    private readonly store: FactStore,
    private readonly types: Resolver,
    private readonly hierarchy: Hierarchy,
  ) {}

  /** In the order of their files. The type itself is none of its clients. */
  readonly of = remembered((declaration: Declaration): readonly Client[] => this.find(declaration, 1));

  /** Only the clients that hold the whole type and use several members of one value, which are far quicker to find. */
  readonly usingSeveralOf = remembered((declaration: Declaration): readonly Client[] => this.find(declaration, 2));

  /** Code at the top level belongs to no declaration, so `of` does not list it. */
  atTopLevelOf(declaration: Declaration): TopLevelClient[] {
    const names = this.hierarchy.membersOf(declaration).map(({ name }) => name);
    return this.store.filesWith("usedAtTopLevel", names).flatMap((file) => {
      const uses = (this.store.get(file)?.topLevel.uses ?? []).filter(
        ({ members, receiver }) =>
          members.some((name) => names.includes(name)) &&
          this.declarationsIn(this.types.of(file, receiver)).includes(declaration),
      );
      return uses.slice(0, 1).map((first) => ({
        members: names.filter((name) => uses.some(({ members }) => members.includes(name))),
        passesOn: uses.some(({ escapes }) => escapes !== undefined),
        place: placeAt(file, first),
      }));
    });
  }

  private find(declaration: Declaration, minMembers: 1 | 2): Client[] {
    const names = new Set(this.hierarchy.membersOf(declaration).map(({ name }) => name));
    const slices = this.keysFitting(declaration, names, minMembers)
      .flatMap((key) => this.slicesByType(key).get(declaration) ?? [])
      .filter(({ owner }) => owner !== declaration)
      .filter((slice) => minMembers === 1 || this.holdsWhole(slice, declaration))
      .sort((a, b) => comparePlaces(a.place, b.place));
    return [...groupBy(slices, ({ owner }) => owner).values()].flatMap((group) => {
      const members = [...new Set(group.flatMap((slice) => slice.members))].filter((name) => names.has(name));
      const passesOn = group.some((slice) => slice.passesOn);
      const dependsOnIt = group.some((slice) => slice.dependsOnIt);
      return group.slice(0, 1).map(({ owner, place }) => ({ owner, members, passesOn, dependsOnIt, place }));
    });
  }

  /** Comparing names first spares resolving nearly every receiver. */
  private keysFitting(declaration: Declaration, names: ReadonlySet<string>, minMembers: number): string[] {
    const parts = new Set([...names].map(asPart));
    // A set of members may have other names too: those of a base in a package, or of another type in a union. The quick
    // search does without the second kind.
    const isOpen = minMembers === 1 || this.hierarchy.externalBasesOf(declaration).length > 0;
    const usages = [...parts].flatMap((part) => (isOpen ? this.usagesWith(part) : this.usagesLedBy(part)));
    return [...new Set(usages)].filter((key) => {
      const used = key.split(PART_SEPARATOR);
      const known = used.filter((part) => parts.has(part)).length;
      return known >= minMembers && (isOpen || known === used.length);
    });
  }

  private readonly usagesWith = remembered((part: string) => this.store.keysWithPart("usages", part));

  private readonly usagesLedBy = remembered((part: string) =>
    this.usagesWith(part).filter((key) => key === part || key.startsWith(part + PART_SEPARATOR)),
  );

  /** Many types may fit a set of members, and then they share this work. */
  private readonly slicesByType = remembered((key: string) => {
    const slices = this.store.filesWith("usages", [key]).flatMap((file) => {
      const entities = this.store.entitiesOf(file);
      return (entities && slicesByUsage(entities).get(key)) ?? [];
    });
    return indexBy(slices, ({ place, receiver }) => this.declarationsIn(this.types.of(place.file, receiver)));
  });

  /** The types that a value may have, and those that they pick members from. */
  private declarationsIn(type: Type): Declaration[] {
    const found = new Set<Declaration>();
    const types = new Set(constituentsOf(type));
    for (const part of types) {
      const isNew = part.kind === "instance" && !found.has(part.of);
      if (isNew) found.add(part.of);
      const wholes = (isNew ? this.hierarchy.externalBasesOf(part.of) : [part]).flatMap((it) => pickedFrom(it) ?? []);
      for (const whole of wholes.flatMap(constituentsOf)) types.add(whole);
    }
    return [...found];
  }

  /** A client that asks for a `Pick` of the type does not depend on the rest of it. */
  private holdsWhole({ place, receiver }: Slice, declaration: Declaration): boolean {
    const types = constituentsOf(this.types.of(place.file, receiver));
    return types.some((type) => type.kind === "instance" && type.of === declaration);
  }
}

/** Whether the value is the result of a method call or `new`. A plain call, as of a hook, looks up a dependency instead. */
function isGotInPassing(terms: readonly Term[], id: TermId): boolean {
  const term = terms[id];
  if (term?.[0] === "await" || (term?.[0] === "variable" && term[3] === "local")) return isGotInPassing(terms, term[1]);
  return term?.[0] === "instance" || (term?.[0] === "call" && terms[term[1]]?.[0] === "member");
}

const slicesByUsage = derived((entities: FileEntities) => groupBy(slicesIn(entities), ({ key }) => key));

function slicesIn({ declarations, terms }: FileEntities): Slice[] {
  return declarations.flatMap((owner) => {
    return [...usesByReceiverIn(owner)].flatMap(([receiver, group]) => {
      const first = group.find(({ members }) => members.length > 0);
      if (!first) return [];
      const members = [...new Set(group.flatMap((use) => use.members))];
      const passesOn = group.some(({ escapes }) => escapes !== undefined);
      const dependsOnIt = !isGotInPassing(terms, receiver);
      return [
        {
          owner,
          receiver,
          key: memberKeyOf(group),
          members,
          passesOn,
          dependsOnIt,
          place: placeAt(owner.file, first),
        },
      ];
    });
  });
}
