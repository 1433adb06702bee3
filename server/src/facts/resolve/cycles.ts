// Finds the terms that depend on themselves while they are being resolved, by Tarjan's algorithm. A term that only leads
// into a cycle keeps its type, so that `Store<Json>` is a `Store` although `Json` is recursive.
import type { TermId } from "../data/terms";
import { type Type, UNKNOWN_TYPE } from "./type";

/** The resolved types of one file, by term. */
type Types = (Type | undefined)[];

/** A term that is being resolved. It stands in `Types` for itself and for the finished terms that lead back to it. */
interface Visit {
  readonly kind: "unknown";
  readonly depth: number;
  /** The outermost term that this one leads back to. */
  reaches: Visit | undefined;
  readonly firstOnCycle: number;
}

export class Cycles {
  private readonly path: Visit[] = [];
  /** The finished terms on cycles whose outermost term is still being resolved. */
  private readonly onCycle: { readonly types: Types; readonly id: TermId }[] = [];

  enter(types: Types, id: TermId): void {
    const { path, onCycle } = this;
    const visit: Visit = { kind: "unknown", depth: path.length, reaches: undefined, firstOnCycle: onCycle.length };
    path.push(visit);
    types[id] = visit;
  }

  /** Stores the type of the term that was entered last and returns it, unless the term is on a cycle. */
  leave(types: Types, id: TermId, type: Type): Type {
    const visit = this.path.pop();
    if (!visit?.reaches) return (types[id] = type);
    const isOutermost = visit.reaches === visit;
    this.onCycle.push({ types, id });
    for (const term of this.onCycle.slice(visit.firstOnCycle)) {
      term.types[term.id] = isOutermost ? UNKNOWN_TYPE : visit.reaches;
    }
    if (isOutermost) this.onCycle.length = visit.firstOnCycle;
    else this.closesAt(visit.reaches);
    return UNKNOWN_TYPE;
  }

  /** Whether a stored type stands for a term that is being resolved. If so, the current term is on a cycle with it. */
  closesAt(stored: Type): boolean {
    if (!isVisit(stored)) return false;
    const current = this.path.at(-1);
    if (current && stored.depth < (current.reaches?.depth ?? Infinity)) current.reaches = stored;
    return true;
  }
}

function isVisit(type: Type): type is Visit {
  return type.kind === "unknown" && "depth" in type;
}
