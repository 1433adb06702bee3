import { chainOf, fieldNameOf } from "./chains";
import type { Call, Construction, Fate } from "./data/bodies";
import type { Term, TermId } from "./data/terms";
import type { Declaration, Routine } from "./entities";

/** What a class or function does with one variable or field. */
export interface Handling {
  /** The field that holds the value, at once or after a local variable did. */
  readonly field: string | undefined;
  readonly members: readonly string[];
  /** Calls on it, however deep: `this.db.users.find()` counts. */
  readonly calls: readonly Call[];
  readonly escapes: readonly Fate[];
}

/** One `new`, and what becomes of the object. */
export interface Site {
  readonly owner: Declaration;
  readonly routine: Routine;
  readonly built: Construction;
  readonly handling: Handling;
}

/** Follows a variable or field through all the code of its owner, and on into the field that it is stored in. */
export function handlingOf(owner: Declaration, holder: TermId, terms: readonly Term[]): Handling {
  const uses = owner.routines.flatMap(({ body }) => body.uses);
  const holders = new Set([holder]);
  for (const known of holders) {
    for (const { receiver, storedIn } of uses) {
      const term = terms[receiver];
      if (term?.[0] === "variable" && term[1] === known) holders.add(receiver);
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
  if (built.holder !== undefined) return handlingOf(owner, built.holder, terms);
  const isBuilt = (id: TermId): boolean => {
    const term = terms[id];
    return term?.[0] === "instance" && term[1] === built.target;
  };
  if (built.fate !== "accessed") return { field: undefined, members: [], calls: [], escapes: [built.fate] };
  return {
    field: undefined,
    members: routine.body.uses.filter(({ receiver }) => isBuilt(receiver)).flatMap(({ members }) => members),
    calls: routine.body.calls.filter(({ callee }) => chainOf(terms, callee).some(isBuilt)),
    escapes: [],
  };
}

/** The routines of the owner that call what it built. */
export function callersAt({ owner, handling: { calls } }: Site): Routine[] {
  return owner.routines.filter(({ body }) => body.calls.some((call) => calls.includes(call)));
}

/** How much a class or function decides for itself. */
export interface Policy {
  readonly statements: number;
  readonly decisions: number;
  readonly calculations: number;
  readonly guards: number;
}

export function policyOf(routines: readonly Routine[]): Policy {
  const total = (count: keyof Policy): number => routines.reduce((sum, { body }) => sum + body[count], 0);
  return {
    statements: total("statements"),
    decisions: total("decisions"),
    calculations: total("calculations"),
    guards: total("guards"),
  };
}
