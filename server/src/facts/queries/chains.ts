import type { Term, TermId } from "../data/terms";

/** The terms of `a.b().c` from the outside in: the member `c`, the call, the member `b`, and `a`. */
export function chainOf(terms: readonly Term[], id: TermId): TermId[] {
  const chain = [id];
  for (let term = terms[id]; term; term = terms[term[1]]) {
    if (
      term[0] !== "member" &&
      term[0] !== "call" &&
      term[0] !== "schema" &&
      term[0] !== "await" &&
      term[0] !== "indexed"
    ) {
      break;
    }
    chain.push(term[1]);
  }
  return chain;
}

/** The last name in the text of a term: that of the member, variable, import or global. Empty where there is none. */
export function nameOfTerm(terms: readonly Term[], id: TermId): string {
  const term = terms[id];
  switch (term?.[0]) {
    case "member":
    case "qualified":
    case "variable":
    case "import":
      return term[2];
    case "global":
      return term[1];
    default:
      return "";
  }
}

/** The name of the field, if the term is `this.field` or, in a static member, `Class.field`. */
export function fieldNameOf(terms: readonly Term[], id: TermId): string | undefined {
  const term = terms[id];
  if (term?.[0] !== "member") return undefined;
  const op = terms[term[1]]?.[0];
  return op === "this" || op === "declaration" ? term[2] : undefined;
}

/** Like `chainOf`, but goes on through variables, so that `store.get` leads to the `Store` of `Store.getInstance()`. */
export function sourceChainOf(terms: readonly Term[], id: TermId): TermId[] {
  const chain = chainOf(terms, id);
  const root = terms[chain.at(-1) ?? id];
  const goesOn = (root?.[0] === "variable" && root[3] === "local") || root?.[0] === "instance";
  return goesOn ? [...chain, ...sourceChainOf(terms, root[1])] : chain;
}
