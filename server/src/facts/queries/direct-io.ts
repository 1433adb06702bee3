import type { Call } from "../data/bodies";
import type { Term, TermId } from "../data/terms";
import type { Routine } from "../entities";
import type { Model } from "../model";
import { chainOf, fieldNameOf } from "./chains";
import type { IoCall } from "./io-reach";

/** Where a function gets the object that it calls. `fixed` is a global, an import or a variable of the module. */
type Source = "given" | "field" | "local" | "fixed";

export interface DirectIo extends IoCall {
  readonly callee: TermId;
  readonly source: Source;
}

/** The calls with which a routine starts I/O itself. What it then does with their results is not among them. */
export function directIoOf(model: Model, routine: Routine): DirectIo[] {
  const terms = model.termsIn(routine.file);
  return model.io.effectsOf(routine).io.flatMap((io) => {
    const call = routine.body.calls.find(({ start, end }) => start === io.start && end === io.end);
    if (!call || isOnResult(terms, call) || isInDefault(routine, call)) return [];
    return [{ ...io, callee: call.callee, source: sourceOf(model, routine, call) }];
  });
}

export function sourceOf(model: Model, { file, owner }: Routine, { callee }: Call): Source {
  const terms = model.termsIn(file);
  const chain = chainOf(terms, callee);
  const root = terms[chain.at(-1) ?? callee];
  if (root?.[0] === "this") {
    const field = fieldNameOf(terms, chain.at(-2) ?? callee) ?? "";
    return owner && model.hierarchy.memberOf(owner, field)?.isInjected ? "given" : "field";
  }
  if (root?.[0] === "instance" || root?.[0] === "unknown") return "local";
  if (root?.[0] !== "variable") return "fixed";
  if (root[3] === "parameter") return "given";
  return owner && root[4] > owner.extent.start && root[4] < owner.extent.end ? "local" : "fixed";
}

/** A call in the default of a parameter or prop is not hardwired, since callers can pass something else. */
export function isInDefault({ callable }: Routine, { start }: Pick<Call, "start">): boolean {
  return (
    callable?.parameters.some(({ span, defaultSpan = span }) => span.start <= start && start < defaultSpan.end) ?? false
  );
}

function isOnResult(terms: readonly Term[], { callee }: Call): boolean {
  return chainOf(terms, callee).some((id) => terms[id]?.[0] === "call");
}
