import { ts } from "../../syntax/compiler";
import type { Compilation } from "../compilation";
import { type Outflow, OutflowTracer } from "./outflow";
import type { Slot } from "./slots";
import type { Subject } from "../classes/subject";

/** Where a value comes from: a slot, or an expression such as `new Lamp()`. */
export type Source = Slot | ts.Expression;

/** All that may happen to some values, however far they are handed on. */
export interface Reach {
  readonly slots: ReadonlySet<Slot>;
  readonly members: ReadonlyMap<string, readonly ts.Node[]>;
  readonly lost: readonly ts.Node[];
  readonly escapes: readonly ts.Node[];
}

/**
 * How the values of a type travel between the slots that name it: through arguments, fields, results, collections,
 * promises and callbacks. It errs towards too much, so a slot can do without whatever its reach does not use.
 */
export class Flow {
  private readonly outflows = new Map<Source, Outflow>();

  constructor(
    readonly code: Compilation,
    readonly subject: Subject,
    /** The slots that may be retyped, each with its mentions of the type. Any other demands all that it declares. */
    readonly mentions: ReadonlyMap<Slot, readonly ts.TypeNode[]>,
  ) {}

  /** What happens to the values up to the next slots. */
  outflowOf(source: Source): Outflow {
    let outflow = this.outflows.get(source);
    if (!outflow) {
      outflow = new OutflowTracer(this.code, this.subject, (slot) => this.mentions.has(slot)).trace(source);
      this.outflows.set(source, outflow);
    }
    return outflow;
  }

  reachOf(sources: readonly Source[]): Reach {
    const visited = new Set(sources);
    const slots = new Set<Slot>();
    const members = new Map<string, ts.Node[]>();
    for (const source of visited) {
      for (const slot of this.nextTo(source)) {
        visited.add(slot);
        slots.add(slot);
      }
      for (const [name, uses] of this.outflowOf(source).members) {
        members.set(name, [...(members.get(name) ?? []), ...uses]);
      }
    }
    const outflows = [...visited].map((source) => this.outflowOf(source));
    return { slots, members, lost: outflows.flatMap((it) => it.lost), escapes: outflows.flatMap((it) => it.escapes) };
  }

  /** What is put into a collection is also in it for those who handed the collection over. */
  private nextTo(source: Source): Slot[] {
    const { slots, isFilled } = this.outflowOf(source);
    const isLent =
      isFilled && (ts.isParameter(source) || ts.isPropertyDeclaration(source) || ts.isVariableDeclaration(source));
    const lenders = isLent ? [...this.mentions.keys()].filter((it) => this.outflowOf(it).lentTo.has(source)) : [];
    return [...slots.keys(), ...lenders];
  }
}
