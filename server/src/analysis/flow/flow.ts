import { ts } from "../../syntax/compiler";
import type { Subject } from "../classes/subject";
import type { Compilation } from "../compilation";
import { type Outflow, OutflowTracer } from "./outflow";
import type { Slot } from "./slots";

/** Where a value comes from: a slot, or an expression such as `new Lamp()`. */
export type Source = Slot | ts.Expression;

/** Everything that may happen to some values, however far they are passed on. The fields are those of `Outflow`. */
export interface Reach {
  readonly slots: ReadonlySet<Slot>;
  readonly members: ReadonlyMap<string, readonly ts.Node[]>;
  readonly wholeUses: readonly ts.Node[];
  readonly escapes: readonly ts.Node[];
}

/**
 * Follows the values of a type forwards between the slots that name it: through arguments, fields, results,
 * collections, promises and callbacks. In doubt it reports a use, so a slot can safely lose any member that its reach
 * does not list. `flowForRetyping` builds one. To follow a value backwards, use `originTracer`.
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
    return {
      slots,
      members,
      wholeUses: outflows.flatMap((it) => it.wholeUses),
      escapes: outflows.flatMap((it) => it.escapes),
    };
  }

  /**
   * The slots that get the values next. A collection is shared, so what is added to it also reaches the slots that it
   * came from.
   */
  private nextTo(source: Source): Slot[] {
    const { slots, isFilled } = this.outflowOf(source);
    const isShared =
      isFilled && (ts.isParameter(source) || ts.isPropertyDeclaration(source) || ts.isVariableDeclaration(source));
    const otherOwners = isShared
      ? [...this.mentions.keys()].filter((it) => this.outflowOf(it).sharedWith.has(source))
      : [];
    return [...slots.keys(), ...otherOwners];
  }
}
