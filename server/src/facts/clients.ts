import type { Place } from "../syntax/place";
import { memoised } from "../workspace/memo";
import type { Use } from "./data/bodies";
import type { FileFacts } from "./data/file";
import type { Term, TermId } from "./data/terms";
import { placeAt, type Declaration, type FileEntities } from "./entities";
import type { Hierarchy } from "./hierarchy";
import { derived, groupBy, indexBy } from "./memo";
import type { Resolver } from "./resolve/resolver";
import { instantiatedBy } from "./resolve/type";
import type { FactStore, IndexKeys } from "./store";

/** A class, object or function, and what it uses of one type. */
export interface Client {
  readonly owner: Declaration;
  readonly members: readonly string[];
  /** It also hands the value on, so it may need more than it uses itself. */
  readonly passesOn: boolean;
  /** It is given the value or keeps it, and does not just get it from a call in passing. */
  readonly dependsOnIt: boolean;
  /** Its first use. */
  readonly place: Place;
}

/** All that one owner does with one receiver. */
interface Slice extends Client {
  readonly receiver: TermId;
}

const USED_MEMBERS: IndexKeys = (facts) => usesIn(facts).flatMap(({ members }) => members);

/** Who uses which members of a type, through values of exactly that type. */
export class Clients {
  constructor(
    private readonly store: FactStore,
    private readonly types: Resolver,
    private readonly hierarchy: Hierarchy,
  ) {}

  /** In the order of their files. The type itself is none of its clients. */
  readonly of = memoised((declaration: Declaration): readonly Client[] => this.find(declaration, 1));

  /** Only those that use several members through one value, which are far quicker to find. */
  readonly usingSeveralOf = memoised((declaration: Declaration): readonly Client[] => this.find(declaration, 2));

  private find(declaration: Declaration, minMembers: 1 | 2): Client[] {
    const names = new Set(this.hierarchy.membersOf(declaration).map(({ name }) => name));
    const isOpen = this.hierarchy.foreignBasesOf(declaration).length > 0;
    // Comparing names first spares resolving nearly every receiver.
    const fits = ({ members }: Slice): boolean => {
      const known = members.filter((name) => names.has(name)).length;
      return known >= minMembers && (isOpen || known === members.length);
    };
    const slices = this.store.filesWith(USED_MEMBERS, names, minMembers).flatMap((file) => {
      const entities = this.store.entitiesOf(file);
      return (entities ? slicesNaming(names, entities) : []).filter(
        (slice) =>
          slice.owner !== declaration &&
          fits(slice) &&
          instantiatedBy(this.types.of(file, slice.receiver)) === declaration,
      );
    });
    return [...groupBy(slices, ({ owner }) => owner).values()].flatMap((group) => {
      const members = [...new Set(group.flatMap((slice) => slice.members))].filter((name) => names.has(name));
      const passesOn = group.some((slice) => slice.passesOn);
      const dependsOnIt = group.some((slice) => slice.dependsOnIt);
      return group.slice(0, 1).map(({ owner, place }) => ({ owner, members, passesOn, dependsOnIt, place }));
    });
  }
}

/** The result of a method call or of `new`, at once or in a local. A plain call, as of a hook, asks for a service. */
function isGotInPassing(terms: readonly Term[], id: TermId): boolean {
  const term = terms[id];
  if (term?.[0] === "await" || (term?.[0] === "variable" && term[3] === "local")) return isGotInPassing(terms, term[1]);
  return term?.[0] === "instance" || (term?.[0] === "call" && terms[term[1]]?.[0] === "member");
}

function usesIn({ declarations }: FileFacts): Use[] {
  return declarations.flatMap((fact) => [fact, ...fact.members].flatMap(({ body }) => body?.uses ?? []));
}

function slicesNaming(names: ReadonlySet<string>, entities: FileEntities): Slice[] {
  const byMember = slicesByMember(entities);
  const slices = new Set<Slice>();
  for (const name of names) for (const slice of byMember.get(name) ?? []) slices.add(slice);
  return [...slices].sort((a, b) => a.place.start - b.place.start);
}

const slicesByMember = derived((entities: FileEntities) => indexBy(slicesIn(entities), ({ members }) => members));

function slicesIn({ declarations, terms }: FileEntities): Slice[] {
  return declarations.flatMap((owner) => {
    const uses = owner.routines.flatMap(({ body }) => body.uses);
    return [...groupBy(uses, ({ receiver }) => receiver)].flatMap(([receiver, group]) => {
      const first = group.find(({ members }) => members.length > 0);
      if (!first) return [];
      const members = [...new Set(group.flatMap((use) => use.members))];
      const passesOn = group.some(({ escapes }) => escapes !== undefined);
      const dependsOnIt = !isGotInPassing(terms, receiver);
      return [{ owner, receiver, members, passesOn, dependsOnIt, place: placeAt(owner.file, first) }];
    });
  });
}
