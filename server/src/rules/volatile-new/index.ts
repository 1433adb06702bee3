// A class or function builds a volatile collaborator and calls it, so that no caller or test can pass it another.
//
// It ignores values, owned parts, factories, defaults for what can be passed, composition roots (composition-roots.ts),
// and wrappers, commands and the other idioms of idioms.ts.
import type { Construction } from "../../facts/data/bodies";
import type { Term } from "../../facts/data/terms";
import { placeAt, type Declaration, type Routine } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { appliesRules } from "../../facts/queries/business-rules";
import { chainOf } from "../../facts/queries/chains";
import {
  routinesCalling,
  handlingOfNew,
  withSubclasses,
  type ConstructionSite,
} from "../../facts/queries/collaborators";
import { isSkeletonClass } from "../../facts/queries/dependencies";
import { reachesOutside, type Volatility } from "../../facts/queries/volatility";
import { instantiatedBy, type Type } from "../../facts/resolve/type";
import { ENTITY_DECORATORS } from "../../vocabulary/frameworks";
import { ADDS_LISTENER, OPENS_OR_CLOSES, TEARING_DOWN } from "../../vocabulary/member-names";
import { PLAIN_LOGGER } from "../../vocabulary/type-names";
import { capitalised, listOf } from "../../vocabulary/words";
import type { Report, Rule, RuleContext } from "../rule";
import { proofOf, whyOf } from "../volatility-wording";
import { causeNamed, named } from "../wording";
import { isCompositionRoot } from "./composition-roots";
import { choosesImplementation, isCommand, isOfSameKind, isPassedCollaborator, isWrapper } from "./idioms";
import { patchProofOf } from "./proofs";

const MAX_CALLS_SHOWN = 3;

export const volatileNew: Rule = {
  id: "volatile-new",
  principle: "D",
  severity: "info",
  summary: "Business logic builds a collaborator that talks to the outside world or is likely to be replaced.",
  advice: "Take the collaborator as a parameter, and build it where the program is assembled.",
  check(context) {
    if (context.config.isCompositionRoot(context.file)) return [];
    return context.model.declarationsIn(context.file).flatMap((owner) => reportsIn(owner, context));
  },
};

function reportsIn(owner: Declaration, context: RuleContext): Report[] {
  const terms = context.model.termsIn(owner.file);
  const sites = owner.routines
    .flatMap((routine) => routine.body.constructions.map((built) => ({ routine, built })))
    .filter(({ built }) => built.usage === "assigned" || built.usage === "accessed")
    .filter(({ built }) => !isChosenElsewhere(built, terms))
    .map(({ routine, built }): ConstructionSite => ({
      owner,
      routine,
      built,
      handling: handlingOfNew(owner, routine, built, terms),
    }))
    .filter((site) => isCollaborator(site) && !canBePassed(site, context.model))
    .map((site) => {
      // Where a subclass hands it on says nothing of why the owner built it.
      const { members } = withSubclasses(site.handling, owner, context.model);
      return { ...site, handling: { ...site.handling, members } };
    })
    .filter(isUsed)
    .sort((a, b) => a.built.start - b.built.start);
  return [...groupBy(sites, ({ built }) => built.target).values()].flatMap((ofOneClass) => {
    const reports = ofOneClass.flatMap((site) => reportOn(site, ofOneClass, context) ?? []);
    return reports.find(({ basis }) => basis === "proven") ?? reports[0] ?? [];
  });
}

/** `new this.model()` builds a class that it was given. */
function isChosenElsewhere({ target }: Construction, terms: readonly Term[]): boolean {
  const root = terms[chainOf(terms, target).at(-1) ?? target];
  return root?.[0] === "this" || (root?.[0] === "variable" && root[3] === "parameter");
}

/** It is built to be used here: not a part that knows its whole, and not the product of a factory. */
function isCollaborator({ routine, built, handling: { field, members, calls, escapes } }: ConstructionSite): boolean {
  if (built.knowsOwner) return false;
  const isOnlyMaintained =
    members.length > 0 && members.every((name) => OPENS_OR_CLOSES.test(name) || ADDS_LISTENER.test(name));
  const isOnlyPrepared = isOnlyMaintained || calls.every((call) => routine.body.calls.includes(call));
  if (escapes.includes("returned") && (field === undefined || isOnlyPrepared)) return false;
  const isOnlyWatched =
    escapes.includes("passed") && members.every((name) => ADDS_LISTENER.test(name) || name === "open");
  return field !== undefined || (calls.length > 0 && !isOnlyWatched);
}

function canBePassed({ owner, built, handling: { field } }: ConstructionSite, model: Model): boolean {
  return (
    built.isFallback === true || (field !== undefined && model.hierarchy.memberOf(owner, field)?.isInjected === true)
  );
}

/** The owner does more than close it. A class whose methods are not written yet can only mean to use what it keeps. */
function isUsed({ owner, handling: { members, escapes } }: ConstructionSite): boolean {
  if (members.length > 0) return !members.every((name) => TEARING_DOWN.test(name));
  return (isSkeletonClass(owner) || hasOnlyConstructor(owner)) && escapes.every((usage) => usage === "assigned");
}

function hasOnlyConstructor({ kind, members }: Declaration): boolean {
  return kind === "class" && members.every((member) => member.kind === "constructor" || !member.body);
}

function reportOn(
  site: ConstructionSite,
  ofItsClass: readonly ConstructionSite[],
  { model, config }: RuleContext,
): Report | undefined {
  const { owner, routine, built, handling } = site;
  const type = model.types.of(owner.file, built.target);
  const declaration = type.kind === "declaration" ? type.of : undefined;
  const volatility = model.volatility.of(type, {
    file: owner.file,
    name: built.name,
    members: handling.members,
    followsInjected: routine.body.constructions.some(({ start, end }) => start > built.start && end < built.end),
    heldAs: declaredTypeOf(site, model),
    config,
  });
  if (!volatility || isCompositionRoot(site, model, config) || isIdiom(site, declaration, volatility, model)) {
    return undefined;
  }
  if (isWrapper(site, volatility, model)) return undefined;
  // A test that patches a class of the project which reaches nothing does so by choice.
  const proof = declaration && !reachesOutside(volatility) ? undefined : patchProofOf(site, model);
  if (!proof && !isPattern(site, volatility, model)) return undefined;
  const who = capitalised(named(owner.name, "this function"));
  const repeats = ofItsClass.filter((other) => other !== site);
  const places = repeats.length > 0 ? ` (in ${ofItsClass.length} places)` : "";
  return {
    span: { start: built.start, end: built.end },
    message: `${who} builds its own \`${built.name}\`${places}, which ${whyOf(volatility)}, ${proof?.cost ?? likelyCostOf(ofItsClass)}.`,
    basis: proof ? "proven" : "pattern",
    cause: `builds ${nameInCause(type, built, model)}`,
    related: [
      ...(proof?.related ?? []),
      ...handling.calls
        .slice(0, MAX_CALLS_SHOWN)
        .map((call) => ({ ...placeAt(owner.file, call), message: `\`${built.name}\` is called here` })),
      ...proofOf(volatility, declaration),
      ...repeats.map((other) => ({ ...placeAt(owner.file, other.built), message: "builds another here" })),
    ],
    ...remedyFor(owner),
    subject: `${owner.name}>${built.name}`,
  };
}

/** A database library builds the objects of an entity and stores their fields, so nothing can be passed to one. */
function remedyFor({ decorators = [], name }: Declaration): Pick<Report, "fixes" | "advice"> {
  if (!decorators.some((it) => ENTITY_DECORATORS.test(it))) return { fixes: [{ refactoring: "inject-dependency" }] };
  return {
    fixes: [],
    advice: `Move this work out of the entity \`${name}\`, into a service that is passed the collaborator.`,
  };
}

function isIdiom(
  site: ConstructionSite,
  built: Declaration | undefined,
  volatility: Volatility,
  model: Model,
): boolean {
  if (built && (isOfSameKind(site, built, model) || isCommand(site, built, model))) return true;
  if (volatility.reason === "config") return false;
  if (PLAIN_LOGGER.test(site.built.name)) return true;
  return volatility.reason === "variant" && choosesImplementation(site, model);
}

/** The owner keeps the object, or uses it in code that has a job of its own. */
function isPattern(site: ConstructionSite, { reason }: Volatility, model: Model): boolean {
  const { owner, routine, handling } = site;
  const isKept = handling.field !== undefined;
  if (reason === "config") return true;
  if (reason === "chance" || (reason !== "driver" && isPassedCollaborator(site, model))) return false;
  // `EmployeeReport` is a part that was split off `Employee`, and stands in for nothing else.
  if (reason === "stand-in" && site.built.name.startsWith(owner.name)) return false;
  if (reason === "stand-in" && !isKept) return servesCallers(routine) && handling.escapes.length === 0;
  // One that is handed around is a piece of data, such as a scratch buffer, whatever it implements.
  if (reason === "variant" || reason === "stand-in") return isKept && !handling.escapes.includes("passed");
  if (isKept || routine.body.laysOutJsx) return true;
  // A callback of a framework, such as a request handler, is the edge of the program, where things are built.
  if (owner.name === "") return false;
  const takesInput = owner.kind === "class" || (routine.callable?.parameters.length ?? 0) > 0;
  return appliesRules(routine) || (reason === "name" && takesInput) || (reason === "driver" && owner.kind === "class");
}

/** An instance method that takes input, unlike the `main` of a demonstration. */
function servesCallers({ member, callable }: Routine): boolean {
  return member?.kind === "method" && !member.isStatic && (callable?.parameters.length ?? 0) > 0;
}

/** Where it is kept, and which methods a test cannot run without it. */
function likelyCostOf(sites: readonly ConstructionSite[]): string {
  const field = sites.map(({ handling }) => handling.field).find((name) => name !== undefined);
  const users = sites.flatMap((site) => (field === undefined ? [site.routine] : routinesCalling(site)));
  const methods = [...new Set(users.flatMap(({ member }) => (member?.kind === "method" ? [member.name] : [])))];
  const kept = field === undefined ? "" : `and keeps it in \`${field}\`, `;
  return `${kept}so a test${methods.length > 0 ? ` of ${listOf(methods)}` : ""} has to use the real one or patch it`;
}

function nameInCause(type: Type, built: Construction, model: Model): string {
  if (type.kind === "declaration") return causeNamed(type.of.name, type.of.file, model);
  return type.kind === "external" ? [type.origin, ...type.path].join(".") : built.name;
}

function declaredTypeOf({ owner, handling: { field } }: ConstructionSite, model: Model): Declaration | undefined {
  const member = field === undefined ? undefined : model.hierarchy.memberOf(owner, field);
  return member?.typeSpan && instantiatedBy(model.types.of(member.file, member.type));
}
