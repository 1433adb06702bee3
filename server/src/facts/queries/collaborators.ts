// What a class or function does with an object that it builds or receives: where it stores it, what it calls on it,
// and how the object escapes to other code.
import type { Call, Construction, UsageKind, Use } from "../data/bodies";
import type { Term, TermId } from "../data/terms";
import type { Declaration, Routine } from "../entities";
import type { Model } from "../model";
import { chainOf, fieldNameOf } from "./chains";

/** What a class or function does with one variable or field. */
export interface Handling {
  /** The field that the value is stored in, directly or through a local variable. */
  readonly field: string | undefined;
  /** The members of the value that are used. */
  readonly members: readonly string[];
  /** Calls on it, however deep: `this.db.users.find()` counts. */
  readonly calls: readonly Call[];
  /** The ways in which the value itself goes elsewhere, such as being returned or passed to a call. */
  readonly escapes: readonly UsageKind[];
}

/** One `new`, and what becomes of the object. */
export interface ConstructionSite {
  readonly owner: Declaration;
  readonly routine: Routine;
  readonly built: Construction;
  readonly handling: Handling;
}

/** Follows the variables or fields that hold a value through all the code of their owner, and on into other fields. */
export function handlingOf(owner: Declaration, first: readonly TermId[], terms: readonly Term[]): Handling {
  const uses = owner.routines.flatMap(({ body }) => body.uses);
  const holders = new Set(first);
  for (const known of holders) {
    for (const { receiver, storedIn } of uses) {
      const term = terms[receiver];
      if (term?.[0] === "variable" && term[1] === known) holders.add(receiver);
      // `(urgent ? this.pager : this.mailer).send()` uses both.
      if (term?.[0] === "union" && term.includes(known)) holders.add(receiver);
      if (receiver === known && storedIn !== undefined) holders.add(storedIn);
    }
  }
  const own = uses.filter(({ receiver }) => holders.has(receiver));
  const isOnHolder = ({ callee }: Call): boolean =>
    chainOf(terms, callee)
      .slice(1)
      .some((id) => holders.has(id));
  return {
    field: [...holders].map((id) => fieldNameOf(terms, id)).find((name) => name !== undefined),
    members: [...new Set(own.flatMap(({ members }) => members))],
    calls: owner.routines.flatMap(({ body }) => body.calls.filter(isOnHolder)),
    escapes: [...new Set(own.flatMap(({ escapes }) => escapes ?? []))],
  };
}

/** What becomes of a new object: through its holder, or right where it is built, as in `new Mailer().send()`. */
export function handlingOfNew(
  owner: Declaration,
  routine: Routine,
  built: Construction,
  terms: readonly Term[],
): Handling {
  if (built.holder !== undefined) {
    return handlingOf(owner, [built.holder, ...lazyGetterOf(routine, built.holder, terms)], terms);
  }
  const isBuilt = (id: TermId): boolean => {
    const term = terms[id];
    return term?.[0] === "instance" && term[1] === built.target;
  };
  if (built.usage !== "accessed") return { field: undefined, members: [], calls: [], escapes: [built.usage] };
  return {
    field: undefined,
    members: routine.body.uses.filter(({ receiver }) => isBuilt(receiver)).flatMap(({ members }) => members),
    calls: routine.body.calls.filter(({ callee }) => chainOf(terms, callee).some(isBuilt)),
    escapes: [],
  };
}

/**
 * If the routine is a getter that initialises the field lazily and returns it, the terms that read that getter. The rest
 * of the class then reaches the object as `this.client`, not by the field's name.
 */
function lazyGetterOf({ owner, member, body }: Routine, holder: TermId, terms: readonly Term[]): TermId[] {
  if (member?.kind !== "getter" || fieldNameOf(terms, holder) === undefined) return [];
  if (!body.uses.some(({ receiver, escapes }) => receiver === holder && escapes?.includes("returned"))) return [];
  const receivers = owner?.routines.flatMap((other) => other.body.uses.map(({ receiver }) => receiver)) ?? [];
  return receivers.filter((receiver) => fieldNameOf(terms, receiver) === member.name);
}

/** Adds what subclasses do with a field that they can see. Their calls lie in other files, and are left out. */
export function withSubclasses(handling: Handling, owner: Declaration, model: Model): Handling {
  const uses = usesInSubclasses(owner, handling.field, model);
  return {
    ...handling,
    members: [...new Set([...handling.members, ...uses.flatMap(({ members }) => members)])],
    escapes: [...new Set([...handling.escapes, ...uses.flatMap(({ escapes }) => escapes ?? [])])],
  };
}

function usesInSubclasses(owner: Declaration, field: string | undefined, model: Model): Use[] {
  if (field === undefined || field.startsWith("#")) return [];
  if (model.hierarchy.memberOf(owner, field)?.visibility === "private") return [];
  return model.hierarchy
    .descendantsOf(owner)
    .flatMap(({ file, routines }) =>
      routines
        .flatMap(({ body }) => body.uses)
        .filter(({ receiver }) => fieldNameOf(model.termsIn(file), receiver) === field),
    );
}

/** The routines of the same class or function that call the new object. */
export function routinesCalling({ owner, handling: { calls } }: ConstructionSite): Routine[] {
  return owner.routines.filter(({ body }) => body.calls.some((call) => calls.includes(call)));
}
