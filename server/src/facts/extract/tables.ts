import type { ts } from "../../syntax/compiler";
import { UNKNOWN, type DeclarationId, type Term, type TermId } from "../data/terms";
import { Scopes } from "./scopes";

/** Beyond this a term is unknown, so that neither extraction nor the resolver can overflow the stack. */
const MAX_DEPTH = 48;

/** The terms and declarations of one file, numbered as the extraction meets them. */
export class Tables {
  readonly scopes = new Scopes();
  readonly terms: Term[] = [["unknown"], ["untyped"]];
  /** The node of each declaration, indexed by `DeclarationId`. */
  readonly declared: ts.Node[] = [];
  private readonly termIds = new Map<string, TermId>();
  private readonly depths: number[] = [0, 0];
  private readonly termsByNode = new Map<ts.Node, TermId>();
  private readonly declarationIds = new Map<ts.Node, DeclarationId>();
  private nesting = 0;

  /** Interns a term: equal terms get the same id. */
  add(...term: Term): TermId {
    const key = term[0] === "literal" ? `${typeof term[1]}\0${term.join("\0")}` : term.join("\0");
    let id = this.termIds.get(key);
    if (id === undefined) {
      const depth = 1 + this.depthBelow(term);
      if (depth > MAX_DEPTH) return UNKNOWN;
      id = this.terms.push(term) - 1;
      this.depths.push(depth);
      this.termIds.set(key, id);
    }
    return id;
  }

  /** Memoises the term of a node. A circular reference to the node, met while its term is built, gets `UNKNOWN`. */
  once<Node extends ts.Node>(node: Node, build: (tables: Tables, node: Node) => TermId): TermId {
    let id = this.termsByNode.get(node);
    if (id === undefined) {
      if (this.nesting > 2 * MAX_DEPTH) return UNKNOWN;
      this.termsByNode.set(node, UNKNOWN);
      this.nesting++;
      id = build(this, node);
      this.nesting--;
      this.termsByNode.set(node, id);
    }
    return id;
  }

  declare(node: ts.Node): DeclarationId {
    let id = this.declarationIds.get(node);
    if (id === undefined) this.declarationIds.set(node, (id = this.declared.push(node) - 1));
    return id;
  }

  union(parts: readonly TermId[]): TermId {
    const distinct = [...new Set(parts)];
    return distinct.length > 1 ? this.add("union", ...distinct) : (distinct[0] ?? UNKNOWN);
  }

  /** The depth of the term's first operand, or 0 if that operand is not a term. */
  private depthBelow(term: Term): number {
    if (term[0] === "literal" || term[0] === "declaration" || term[0] === "this") return 0;
    return typeof term[1] === "number" ? (this.depths[term[1]] ?? 0) : 0;
  }
}
