// Grows the parts that have to move into the group that belongs together.
import { Refusal, unlessRefused } from "../../analysis/refusal";
import { Editor } from "../../edits/editor";
import { isCalculation } from "../../facts/extract/policy";
import { ts } from "../../syntax/compiler";
import { callOf, findAll, isWritten } from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import { boundaryOf, obstacleTo, usedBy } from "./boundary";
import { describeComponent } from "./component";
import type { Extraction } from "./extraction";
import { type Group, Order } from "./order";
import { parametersOf } from "./parameters";
import { type Body, callsHook, describePart, hasJsx, isHandler, type Part, throughFunctions, type Use } from "./parts";
import { stateSetBy } from "./seeds";

export class Grouping {
  private readonly order: Order;

  constructor(
    private readonly editor: Editor,
    private readonly body: Body,
    /** The parts that stay in the component, unless only the group uses them. */
    private readonly kept: readonly Part[],
  ) {
    this.order = new Order(editor.code, body);
  }

  /** Just these parts, as for a selection. */
  exactly(parts: readonly Part[]): Extraction {
    return this.checked(this.closed(new Set(parts), () => false));
  }

  /** The seeds, what has to run between them, the effects and handlers of their state, and what only those use. */
  around(seeds: readonly Part[], isChosen: boolean): Extraction {
    let best = this.closed(new Set(seeds), ({ kind }) => kind !== "exit");
    if (best.between.length > 0) return this.checked(best);
    const withoutOrder = new Map<Part, Part>();
    for (let size = 0; size < best.group.size;) {
      size = best.group.size;
      for (const part of this.body.parts) {
        if (best.group.has(part) || hasJsx(part) || isHandler(part.node)) continue;
        const claim = claimOf(part, best);
        if (claim !== "support" && this.kept.includes(part)) continue;
        if (wouldMixJobs(part, best) && !(isChosen && claim === "owner")) continue;
        if (!claim || (claim !== "support" && !this.editor.tries(`move ${describePart(part)}`))) continue;
        const next = this.closed(new Set([...best.group, part]), isPlain);
        const [blocker] = next.between;
        if (blocker && claim === "owner") withoutOrder.set(part, blocker);
        if (blocker || (claim === "reader" && !isSimpler(next, best, part))) continue;
        if (this.isFeasible(next) || !this.isFeasible(best)) best = next;
      }
    }
    for (const [part, blocker] of withoutOrder) {
      if (best.group.has(part)) continue;
      this.editor.notes.push(
        `${capitalised(describePart(part))} stays in the component, since it has to keep its order with ${describePart(blocker)}.`,
      );
    }
    return this.checked(best);
  }

  /** Takes in the parts that have to run between those of the group, as far as they may move. */
  private closed(group: Group, mayMove: (part: Part) => boolean): Extraction {
    const boundary = boundaryOf(this.editor.code, this.body, group);
    const arrangement = this.order.arrange(group, boundary.repeated);
    // A variable goes where the code that assigns it goes.
    const assigned = [...group].flatMap(({ uses }) => uses.filter(({ name }) => isWritten(name)));
    const declaration = assigned.map(({ local }) => this.body.partOf.get(local)).find((it) => it && !group.has(it));
    const last = arrangement.between.at(-1) ?? declaration;
    if (last && mayMove(last)) return this.closed(new Set([...group, last]), mayMove);
    return { body: this.body, group, ...boundary, ...arrangement };
  }

  private isFeasible(extraction: Extraction): boolean {
    if (obstacleTo(this.body, extraction.group, extraction)) return false;
    // Writing a type adds imports, which a trial must not leave behind.
    const trial = new Editor(this.editor.code, this.editor.acceptsRisks);
    return unlessRefused(() => parametersOf(trial, extraction, this.body.component.node.getSourceFile())) !== undefined;
  }

  private checked(extraction: Extraction): Extraction {
    const { group, between, body } = extraction;
    const owner = describeComponent(body.component);
    const exit = [...group, ...between].find(({ kind }) => kind === "exit");
    if (exit) {
      const advice = "Choose only code above it, or move the code below it up first";
      throw new Refusal(
        `${capitalised(owner)} may end at ${describePart(exit)}, and a hook cannot return for its component. ${advice}`,
        exit.node,
      );
    }
    const [blocker] = between;
    if (blocker) {
      const cause = `${capitalised(describePart(blocker))} would have to run both before and after the new hook`;
      throw new Refusal(`${cause}. Select it too`, blocker.node);
    }
    if (![...group, ...extraction.repeated].some(callsHook)) {
      const cause = `The code that would leave ${owner} calls no hook`;
      throw new Refusal(
        `${cause}, so it would not be a hook itself. Include some state or an effect, or extract a plain function`,
        [...group][0]?.node,
      );
    }
    const obstacle = obstacleTo(body, group, extraction);
    if (obstacle) throw obstacle;
    return extraction;
  }
}

/**
 * Why a part might join the group. Only the group uses its `support`. An `owner` looks after the group's state and no
 * other. A `reader` works something out from that state.
 */
function claimOf(part: Part, { body, group }: Extraction): "support" | "owner" | "reader" | undefined {
  if (part.kind === "exit") return undefined;
  const isUsedBy = (parts: readonly Part[]): boolean => part.declares.some((it) => usedBy(parts).has(it));
  if (isUsedBy([...group]) && !isUsedBy(body.parts.filter((it) => !group.has(it)))) return "support";
  // State that only the group reads belongs to it, even if the component sets it.
  const [value] = part.kind === "state" ? part.declares : [];
  if (value && usedBy([...group]).has(value) && !usedBy(body.parts.filter((it) => !group.has(it))).has(value)) {
    return "support";
  }
  const keepsStateIn = (ref: Part): boolean => {
    if (ref.kind !== "ref") return false;
    const users = body.parts.filter((it) => !group.has(it) && ref.declares.some((local) => usedBy([it]).has(local)));
    return users.includes(part) && users.every(({ kind }) => kind === "effect");
  };
  // A ref that only effects use is their own state, and alone it would make a hook that does nothing.
  if (part.kind === "effect" && [...group].some(keepsStateIn)) return "owner";
  const setsOtherState = (it: Part): boolean => stateSetBy(it, body).some((state) => !group.has(state));
  if (setsOtherState(part)) return undefined;
  if (part.kind === "ref") {
    // A ref that no element gets is state of the code that uses it, such as the handle of a timer.
    const users = body.parts.filter((it) => !group.has(it) && isUsedBy([it]));
    const mayFollow = (it: Part): boolean =>
      it.kind !== "value" && !hasJsx(it) && it.kind !== "exit" && !setsOtherState(it);
    return isUsedBy([...group]) && users.every(mayFollow) ? "owner" : undefined;
  }
  const homeOf = ({ local }: Use): Part | undefined => body.partOf.get(local);
  const isOwn = (use: Use): boolean => group.has(homeOf(use) ?? part);
  const uses = throughFunctions(part.uses, body);
  const own = part.uses.filter(isOwn);
  if (own.length === 0) return undefined;
  const sets = stateSetBy(part, body).length > 0;
  const usesOtherState = uses.some((use) => !isOwn(use) && /^(state|ref)$/.test(homeOf(use)?.kind ?? ""));
  if (part.kind === "effect") return sets || !usesOtherState ? "owner" : undefined;
  const drives = own.some((use) => homeOf(use)?.kind === "ref" || (homeOf(use)?.kind === "hook" && isCalled(use)));
  if (part.kind === "function" && (sets || (drives && !usesOtherState))) return "owner";
  if (part.kind === "action") return !usesOtherState && (sets || drives) ? "owner" : undefined;
  return !usesOtherState && (part.kind === "value" || part.kind === "function") ? "reader" : undefined;
}

function isCalled({ name }: Use): boolean {
  return callOf(ts.isPropertyAccessExpression(name.parent) ? name.parent : name) !== undefined;
}

function isPlain(part: Part): boolean {
  return (part.kind === "value" || part.kind === "function" || part.kind === "action") && !hasJsx(part);
}

/** A reader moves if the hook needs nothing more for it, and it is a memo or the hook then returns no more than before. */
function isSimpler(next: Extraction, current: Extraction, reader: Part): boolean {
  if (next.inputs.length > current.inputs.length || next.repeated.size > current.repeated.size) return false;
  return reader.call !== undefined || next.outputs.length <= current.outputs.length;
}

/** Business rules stay out of a hook that does I/O, where `hardwired-io` would report them. */
function wouldMixJobs(part: Part, { body, group }: Extraction): boolean {
  const calculates = ({ node }: Part): boolean => findAll(node, ts.isBinaryExpression).some(isCalculation);
  return calculates(part) && body.ioParts.some((it) => group.has(it)) && ![...group].some(calculates);
}
