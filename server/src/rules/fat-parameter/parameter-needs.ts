import type { Use } from "../../facts/data/bodies";
import type { ParameterFact } from "../../facts/data/declarations";
import type { Term, TermId } from "../../facts/data/terms";
import type { Declaration, Routine } from "../../facts/entities";

/** A parameter whose type is a class, interface or object type of the project. */
export interface Demand {
  readonly routine: Routine;
  readonly parameter: ParameterFact;
  readonly type: Declaration;
}

/** What a routine does with a parameter, or with one of its props. */
export interface Needs {
  readonly members: readonly string[];
  /** The value goes elsewhere whole, where more of it may be needed. */
  readonly isPassedOn: boolean;
}

/** Follows the parameter, and then the path of members from it, through destructuring and plain access alike. */
export function needsOf({ body }: Routine, terms: readonly Term[], parameter: TermId, path: readonly string[]): Needs {
  const uses = body.uses.filter(({ receiver }) => leadsTo(terms, receiver, parameter, path));
  return {
    members: [...new Set(uses.flatMap(({ members }) => members))],
    isPassedOn: uses.some(({ escapes }: Use) => escapes !== undefined),
  };
}

function leadsTo(terms: readonly Term[], id: TermId, parameter: TermId, path: readonly string[]): boolean {
  if (id === parameter) return path.length === 0;
  const term = terms[id];
  if (term?.[0] === "variable") return leadsTo(terms, term[1], parameter, path);
  return term?.[0] === "member" && term[2] === path.at(-1) && leadsTo(terms, term[1], parameter, path.slice(0, -1));
}
