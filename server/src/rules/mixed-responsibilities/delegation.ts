import type { Call } from "../../facts/data/bodies";
import type { Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { chainOf, nameOfTerm } from "../../facts/queries/chains";
import { sourceOf } from "../../facts/queries/direct-io";
import { alternativesOf, GLOBAL } from "../../facts/resolve/type";
import { STORES_OR_SENDS } from "../../vocabulary/concerns";
import { BUILT_IN_METHODS } from "../../vocabulary/standard-library";

/** A call of an object that the class holds or is handed, or of a function that does all the method's work. */
export function isDelegation(model: Model, routine: Routine, call: Call): boolean {
  const terms = model.termsIn(routine.file);
  const [, receiver] = chainOf(terms, call.callee);
  if (receiver === undefined) {
    const callee = model.types.of(routine.file, call.callee);
    return routine.callable?.soleCall === call.callee && !(callee.kind === "external" && callee.origin === GLOBAL);
  }
  if (terms[receiver]?.[0] === "this") return routine.callable?.soleCall === call.callee;
  const source = sourceOf(model, routine, call);
  if (source === "fixed" || source === "local") return false;
  return alternativesOf(model.types.of(routine.file, receiver)).some((type) =>
    type.kind === "untyped" || type.kind === "unknown"
      ? !BUILT_IN_METHODS.has(nameOfTerm(terms, call.callee))
      : type.kind === "instance" || type.kind === "function" || (type.kind === "external" && type.origin !== GLOBAL),
  );
}

/** As in `db.insert(this)` or `new Smtp().send(text)`: the class itself knows where things go. */
export function isOnFixedObject(model: Model, routine: Routine, call: Call): boolean {
  const terms = model.termsIn(routine.file);
  const chain = chainOf(terms, call.callee);
  const source = sourceOf(model, routine, call);
  if (chain.length < 2 || source === "given" || source === "field") return false;
  return STORES_OR_SENDS.test(nameOfTerm(terms, call.callee));
}
