// A class that is handed its collaborators, or code with business rules, fetches another collaborator for itself: a
// singleton or an imported object whose state the whole program shares.
import type { Use } from "../../facts/data/bodies";
import type { TermId } from "../../facts/data/terms";
import { placeAt, type Declaration, type Routine } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { appliesRules, orchestrates } from "../../facts/queries/business-rules";
import { nameOfTerm } from "../../facts/queries/chains";
import { isInDefault } from "../../facts/queries/direct-io";
import { instantiatedBy } from "../../facts/resolve/type";
import type { FilePath, Span } from "../../syntax/place";
import { GETS_SINGLETON, REACT_HOOK, TELEMETRY } from "../../vocabulary/member-names";
import { LOGGER, SHARED_BY_DESIGN } from "../../vocabulary/type-names";
import { capitalised, listOf } from "../../vocabulary/words";
import type { Report, RuleContext } from "../rule";
import { causeNamed, named } from "../wording";

const MAX_USES_SHOWN = 5;

interface SharedObject {
  /** As the code reaches it: `settings`, or `Session.getInstance()`. */
  readonly written: string;
  readonly name: string;
  readonly file: FilePath;
}

type SharedUse = SharedObject & { readonly span: Span; readonly routine: Routine };

export function reportOnSharedState(owner: Declaration, { file, model, config }: RuleContext): Report | undefined {
  // Components and hooks are meant to read stores, and a singleton cannot be handed anything.
  if (REACT_HOOK.test(owner.name) || owner.routines.some(({ body }) => body.rendersJsx) || isSingleton(owner)) {
    return undefined;
  }
  const isHanded = owner.kind === "class" && takesCollaborators(owner, model);
  const uses = owner.routines
    .filter((routine) => isHanded || appliesRules(routine))
    .flatMap((routine) => sharedUsesOf(routine, model))
    .filter(({ routine }) => isHanded || !orchestrates(routine, model))
    .filter((it) => it.file !== file && !isAmbient(it.name) && config.stabilityOf(it) !== "stable")
    .sort((a, b) => a.span.start - b.span.start);
  const [first, ...others] = uses;
  if (!first) return undefined;
  const objects = [...groupBy(uses, ({ written }) => written).keys()];
  const job = isHanded ? "is handed its other collaborators, but" : "applies business rules and";
  return {
    span: first.span,
    message: `${capitalised(named(owner.name, "this code"))} ${job} reaches for ${listOf(objects)}, whose state the whole program shares, so no caller or test can give it another.`,
    advice: "Take the shared object as a parameter, and let the code that wires the program pass it.",
    basis: "pattern",
    cause: `shares ${causeNamed(first.name, first.file, model)}`,
    related: others
      .slice(0, MAX_USES_SHOWN)
      .map(({ span, written }) => ({ ...placeAt(file, span), message: `also uses \`${written}\`` })),
    fixes: [{ refactoring: "inject-dependency" }],
    subject: `${owner.name}>${first.written}`,
  };
}

function sharedUsesOf(routine: Routine, model: Model): SharedUse[] {
  return routine.body.uses.flatMap((use) => {
    const object = singletonIn(use, routine.file, model) ?? importedObject(use.receiver, routine.file, model);
    const span = { start: use.start, end: use.end };
    return object && !isInDefault(routine, span) ? [{ span, routine, ...object }] : [];
  });
}

function singletonIn({ receiver, members }: Use, file: FilePath, model: Model): SharedObject | undefined {
  const name = members.find((it) => GETS_SINGLETON.test(it));
  const type = name === undefined ? undefined : model.types.of(file, receiver);
  if (type?.kind !== "declaration" || !changesItself(type.of)) return undefined;
  const getter = type.of.members.find((it) => it.isStatic && it.name === name);
  const written = `${type.of.name}.${name}${getter?.kind === "method" ? "()" : ""}`;
  return getter && { written, name: type.of.name, file: type.of.file };
}

/** An exported variable that holds an object with changing state, or what its module reads from outside as it loads. */
function importedObject(receiver: TermId, file: FilePath, model: Model): SharedObject | undefined {
  const term = model.termsIn(file)[receiver];
  const origin = term?.[0] === "import" ? model.names.imported(file, term[1], term[2], "value") : undefined;
  if (origin?.kind !== "term") return undefined;
  const terms = model.termsIn(origin.file);
  const declared = terms[origin.term];
  const held = instantiatedBy(model.types.of(origin.file, origin.term));
  const isStateful = held?.kind === "class" && changesItself(held) && !isAmbient(held.name);
  if (!isStateful && !isLoadedFromOutside(origin.file, origin.term, model)) return undefined;
  const name = declared?.[0] === "variable" ? nameOfTerm(terms, origin.term) : held?.name;
  return name ? { written: name, name, file: origin.file } : undefined;
}

function isLoadedFromOutside(file: FilePath, variable: TermId, model: Model): boolean {
  const terms = model.termsIn(file);
  const declared = terms[variable];
  const value = declared?.[0] === "variable" ? terms[declared[1]] : declared;
  const loader = value?.[0] === "call" ? model.types.of(file, value[1]) : undefined;
  return loader?.kind === "declaration" && model.io.pathFrom(loader.of.routines, false) !== undefined;
}

/** Its methods assign its fields, so what one user does is there for the next. */
function changesItself({ routines }: Declaration): boolean {
  return routines.some(
    ({ member, body }) => member?.kind !== "constructor" && !member?.isStatic && body.writes.length > 0,
  );
}

function isSingleton({ members }: Declaration): boolean {
  return members.some(({ isStatic, name }) => isStatic && GETS_SINGLETON.test(name));
}

function takesCollaborators({ members, file }: Declaration, { types }: Model): boolean {
  return members.some(
    ({ isInjected, type }) =>
      isInjected && instantiatedBy(types.of(file, type))?.members.some(({ kind }) => kind === "method"),
  );
}

function isAmbient(name: string): boolean {
  return LOGGER.test(name) || TELEMETRY.test(name) || SHARED_BY_DESIGN.test(name);
}
