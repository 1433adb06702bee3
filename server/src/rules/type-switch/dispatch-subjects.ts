import { wordsOf } from "../../vocabulary/words";
import { chainOf, nameOfTerm } from "../../facts/queries/chains";
import type { Term, TermId } from "../../facts/data/terms";
import { namesChannel } from "../../facts/queries/known-io";
import type { Model } from "../../facts/model";
import { instantiatedBy } from "../../facts/resolve/type";
import { labelsOf } from "../../facts/data/dispatches";
import type { DispatchSite } from "../../facts/queries/type-codes";
import * as known from "../../vocabulary/type-codes";

/**
 * What the names in and around a dispatch say of its subject.
 * - `signal`: a key, a token, an event, an error, a property's name: something that arrives, to be routed or read.
 * - `message`: what may be a signal, or a thing that comes in kinds.
 * - `fixed`: its cases are settled for good, by geometry, the calendar or a state machine.
 * - `standard`: others decide its cases: operating systems, media types, encodings, HTTP's verbs, SQL's operators.
 * - `stage`: a step in the life of one thing, or on a scale.
 * - `kind`: it calls itself a type, a format, a method or the like, or its cases are channels such as mail and SMS.
 */
export type SubjectSense = "signal" | "message" | "fixed" | "standard" | "stage" | "kind" | "other";

export function senseOf(site: DispatchSite, model: Model): SubjectSense {
  const { dispatch } = site;
  const names = namesLeadingTo(site, dispatch.subject, model);
  const declared = dispatch.by === "value" ? model.typeCodes.of(site).declaredBy : undefined;
  // The `Event` of `EventType` says as much as the `event` of `event.type`.
  const words = [...names.map((name) => wordsOf(name).at(-1) ?? ""), ...wordsOf(declared?.name ?? "").slice(-2, -1)];
  const [own = ""] = words;
  const labels = labelsOf(dispatch).map(({ name }) => name);
  const areMostly = (isSuch: (label: string) => boolean): boolean => labels.filter(isSuch).length * 2 > labels.length;
  // An event has a `type`, but the `e` of `e.role`, or of arms that work out an answer, is something else.
  const answers =
    dispatch.arms.filter(({ outcome, value }) => outcome === "returns" && value === "computed").length > 1;
  const isSource = (word: string): boolean =>
    known.SIGNAL_SOURCE.test(word) && !(word === "e" && (answers || known.BUSINESS_KIND.test(own)));
  if (names.length === 0 || words.some(isSource) || known.KIND_OF_SIGNAL.test(names[0] ?? "")) return "signal";
  if (dispatch.by === "value") {
    if (isComputedName(model.termsIn(site.routine.file)[dispatch.subject])) return "signal";
    if (
      known.SIGNAL_SUBJECT.test(own) ||
      known.SIGNAL_NAME.test(names[0] ?? "") ||
      areMostly((label) => known.SIGNAL_CASE.test(label) || known.OPCODE.test(label))
    ) {
      return "signal";
    }
    if (labels.filter((label) => known.STANDARD_CASE.test(label)).length > 1) return "standard";
    if (
      known.FIXED_SUBJECT.test(own) ||
      areMostly((label) => known.COMPASS.test(label)) ||
      areMostly((label) => wordsOf(label).some((word) => known.FIXED_CASE.test(word)))
    ) {
      return "fixed";
    }
  }
  if (dispatch.by === "value" && labels.every(namesChannel)) return "kind";
  if (words.some((word) => known.MESSAGE.test(word))) return "message";
  if (known.STAGE.test(own)) return "stage";
  const isNameOfKind = own === "name" && known.KIND.test(words[1] ?? "");
  return known.KIND.test(own) || isNameOfKind || known.BUSINESS_KIND.test(own) || words[1] === "constructor"
    ? "kind"
    : "other";
}

/** A local `name` holds what something is called, as of a function or a property, and not what kind of thing it is. */
function isComputedName(subject: Term | undefined): boolean {
  return subject?.[0] === "variable" && subject[2] === "name" && subject[3] === "local";
}

/** From the subject's own name back through locals: `type`, `event`. A one-letter variable goes by its type's name. */
function namesLeadingTo(site: DispatchSite, start: TermId, model: Model): string[] {
  const { file } = site.routine;
  const terms = model.termsIn(file);
  return chainOf(terms, start).flatMap((id) => {
    const term = terms[id];
    const name = nameOfTerm(terms, id);
    if (term?.[0] !== "variable") return name === "" ? [] : [name];
    const type = name.length === 1 ? model.types.of(file, id) : undefined;
    const typeName = type && (type.alias ?? instantiatedBy(type))?.name;
    return [typeName || name, ...(terms[term[1]]?.[0] === "member" ? namesLeadingTo(site, term[1], model) : [])];
  });
}
