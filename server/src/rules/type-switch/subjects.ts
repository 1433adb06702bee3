// What the names in a dispatch say of its subject.
import { caseNamesOf } from "../../facts/data/dispatches";
import type { Term, TermId } from "../../facts/data/terms";
import type { Model } from "../../facts/model";
import { chainOf, nameOfTerm } from "../../facts/queries/chains";
import { namesChannel } from "../../facts/queries/known-io";
import type { DispatchSite } from "../../facts/queries/type-codes";
import { instantiatedBy } from "../../facts/resolve/type";
import { leadingNounOf } from "../../vocabulary/translations";
import * as known from "../../vocabulary/type-codes";
import { wordsOf } from "../../vocabulary/words";

/** The subject calls itself a type, a format, a role or the like, or its cases are channels such as mail and SMS. */
export function isCalledKind(site: DispatchSite, model: Model): boolean {
  const [own = "", owner = ""] = lastWordsOf(site, model);
  if (known.KIND.test(own) || caseNamesOf(site.dispatch).every(namesChannel)) return true;
  if (leadingNounOf(namesLeadingTo(site, site.dispatch.subject, model)[0] ?? "") === "type") return true;
  return own === "name" && (known.KIND.test(owner) || owner === "constructor");
}

/** The subject is a key, a token, an event, an error or a property's name: something that arrives, to be routed or read. */
export function isSignal(site: DispatchSite, model: Model): boolean {
  const { routine, dispatch } = site;
  const [name] = namesLeadingTo(site, dispatch.subject, model);
  const words = lastWordsOf(site, model);
  // An `e` is an event, unless the arms work out an answer from it.
  const answers = dispatch.arms.some(({ outcome, value }) => outcome === "returns" && value === "computed");
  if (name === undefined || known.KIND_OF_SIGNAL.test(name)) return true;
  if (words.some((word) => known.SIGNAL_SOURCE.test(word) && !(word === "e" && answers))) return true;
  if (dispatch.by === "class") return false;
  if (known.SIGNAL_SUBJECT.test(words[0] ?? "") || known.SIGNAL_NAME.test(name)) return true;
  return isComputedName(model.termsIn(routine.file)[dispatch.subject]) || areMostly(site, isSymbol);
}

/** The subject comes from a message, which may be a signal or a thing that comes in kinds. */
export function isOfMessage(site: DispatchSite, model: Model): boolean {
  return lastWordsOf(site, model).some((word) => known.MESSAGE.test(word));
}

/** Geometry, the calendar or a standard decides the cases, so the project will add none. */
export function hasSettledCases(site: DispatchSite): boolean {
  if (site.dispatch.by === "class") return false;
  if (caseNamesOf(site.dispatch).filter((label) => known.STANDARD_CASE.test(label)).length > 1) return true;
  return areMostly(site, isFixedCase);
}

/** A direction or a unit of time. */
export function isFixedCase(label: string): boolean {
  return wordsOf(label).some((word) => known.FIXED_CASE.test(word));
}

/** The subject is a parameter, such as a component's prop, or a member of one. */
export function isPassedIn({ routine, dispatch }: DispatchSite, model: Model): boolean {
  const terms = model.termsIn(routine.file);
  for (let term = terms[dispatch.subject]; term?.[0] === "variable" || term?.[0] === "member"; term = terms[term[1]]) {
    if (term[0] === "variable" ? term[3] === "parameter" : term[2] === "props") return true;
  }
  return false;
}

/** A key, an opcode, a number or a character. A capital letter is a grade. */
function isSymbol(label: string): boolean {
  return known.SIGNAL_CASE.test(label) || known.OPCODE.test(label) || !/^[A-Z]$|\p{L}.|.\p{L}/u.test(label);
}

function areMostly({ dispatch }: DispatchSite, isSuch: (label: string) => boolean): boolean {
  const labels = caseNamesOf(dispatch);
  return labels.filter(isSuch).length * 2 > labels.length;
}

/** The last word of each name that leads to the subject. The `Event` of `EventType` says as much as `event.type`. */
function lastWordsOf(site: DispatchSite, model: Model): string[] {
  const declared = site.dispatch.by === "value" ? model.typeCodes.of(site).declaredBy : undefined;
  const names = namesLeadingTo(site, site.dispatch.subject, model);
  return [...names.map((name) => wordsOf(name).at(-1) ?? ""), ...wordsOf(declared?.name ?? "").slice(-2, -1)];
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
