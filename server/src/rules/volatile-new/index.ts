// A class or function that holds policy builds a volatile collaborator and calls it, so that no caller or test can
// hand it another.
//
// It ignores errors, values, collections, emitters, disposables, the standard library's stable classes, owned parts,
// factories and whatever is only returned or handed on, composition roots, an adapter that builds the driver that it
// wraps, and a default for a collaborator that can be given. A class that is there to wrap it, a helper of
// the owner's own, and whatever is built with nothing at stake (stakes.ts), are hints.
import { adaptingOf, STATEMENTS_PER_CALCULATION_IN_RULES } from "./adapters";
import { chainOf } from "../../facts/queries/chains";
import { callersAt, handlingOfNew, policyOf, withSubclasses, type Site } from "../../facts/queries/collaborators";
import { isCompositionRoot } from "./composition-roots";
import type { Construction } from "../../facts/data/bodies";
import type { Term } from "../../facts/data/terms";
import { isPublicInstanceMember, placeAt, type Declaration } from "../../facts/entities";
import { namesOutsideSystem } from "../../facts/queries/known-io";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { isPlainOwnership } from "./ownership";
import { instantiatedBy } from "../../facts/resolve/type";
import { hasStakes } from "./stakes";
import { restsOnNameAlone, isWeak, type Volatility } from "../../facts/queries/volatility";
import { capitalised } from "../../vocabulary/words";
import type { Report, Rule, RuleContext } from "../rule";
import { proofOf, whyOf } from "../volatility-wording";
import { listOf, named } from "../wording";
import { TEARING_DOWN, OPENS_OR_CLOSES, ADDS_LISTENER } from "../../vocabulary/member-names";

const MAX_CALLS_SHOWN = 3;
const KINDS_OF_MESSAGE = 5;
const MIN_FIELDS_OF_RECORD = 5;

export const volatileNew: Rule = {
  id: "volatile-new",
  principle: "D",
  severity: "info",
  summary: "Business logic builds a collaborator that talks to the outside world or is likely to be replaced.",
  check(context) {
    if (context.config.isCompositionRoot(context.file)) return [];
    const reports = context.model.declarationsIn(context.file).flatMap((owner) => reportsIn(owner, context));
    // A file of request handlers that each build the same client needs to be told once.
    return reports.filter(
      (report) => report.basis === "pattern" || reports.find(({ subject }) => subject === report.subject) === report,
    );
  },
};

function reportsIn(owner: Declaration, context: RuleContext): Report[] {
  const terms = context.model.termsIn(owner.file);
  const sites = owner.routines
    .flatMap((routine) => routine.body.constructions.map((built) => ({ routine, built })))
    .filter(({ built }) => built.usage === "assigned" || built.usage === "accessed")
    .filter(({ built }) => !isChosenElsewhere(built, terms))
    .map(({ routine, built }): Site => ({
      owner,
      routine,
      built,
      handling: handlingOfNew(owner, routine, built, terms),
    }))
    .filter((site) => isCollaborator(site) && !hasSeam(site, context.model))
    .map((site) => {
      // Where a subclass hands it on says nothing of why the owner built it.
      const { members } = withSubclasses(site.handling, owner, context.model);
      return { ...site, handling: { ...site.handling, members } };
    })
    .sort((a, b) => a.built.start - b.built.start);
  return [...groupBy(sites, ({ built }) => built.target).values()].flatMap((ofOneClass) => {
    const reports = ofOneClass.flatMap((site) => reportOn(site, ofOneClass, context) ?? []);
    return reports.find(({ basis }) => basis === "pattern") ?? reports[0] ?? [];
  });
}

/** `new this.model()` builds a class that it was given. */
function isChosenElsewhere({ target }: Construction, terms: readonly Term[]): boolean {
  const root = terms[chainOf(terms, target).at(-1) ?? target];
  return root?.[0] === "this" || (root?.[0] === "variable" && root[3] === "parameter");
}

/** It is built to be used here: not a part that knows its whole, and not the product of a factory. */
function isCollaborator({ routine, built, handling: { field, members, calls, escapes } }: Site): boolean {
  if (built.knowsOwner) return false;
  const isOnlyMaintained =
    members.length > 0 && members.every((name) => OPENS_OR_CLOSES.test(name) || ADDS_LISTENER.test(name));
  const isOnlyPrepared = isOnlyMaintained || calls.every((call) => routine.body.calls.includes(call));
  if (escapes.includes("returned") && (field === undefined || isOnlyPrepared)) return false;
  const isOnlyWatched =
    escapes.includes("passed") && members.every((name) => ADDS_LISTENER.test(name) || name === "open");
  if (field === undefined && isOnlyWatched) return false;
  return field === undefined ? calls.length > 0 : members.length > 0 || escapes.every((usage) => usage === "passed");
}

function reportOn(site: Site, ofItsClass: readonly Site[], context: RuleContext): Report | undefined {
  const { model, config } = context;
  const { owner, routine, built, handling } = site;
  const type = model.types.of(owner.file, built.target);
  const declaration = type.kind === "declaration" ? type.of : undefined;
  if (declaration && (declaration === owner || model.hierarchy.ancestorsOf(declaration).includes(owner))) {
    return undefined;
  }
  const followsInjected = routine.body.constructions.some(
    (inner) => inner.start > built.start && inner.end < built.end,
  );
  const volatility = model.volatility.of(type, {
    file: owner.file,
    name: built.name,
    members: handling.members,
    followsInjected,
    heldAs: declaredTypeOf(site, model),
    config,
  });
  if (!volatility || isCompositionRoot(site, model, config)) return undefined;
  const isValue =
    declaration &&
    (isRecord(declaration) || isMessage(declaration, handling.members, model) || savesItself(declaration, site, model));
  if (isValue && handling.field === undefined) return undefined;
  const shown = basisOf(site, declaration, volatility, model);
  if (!shown) return undefined;
  const basis = shown === "pattern" && hasStakes(site, declaration, volatility, model) ? "pattern" : "weak";
  const strengthening = basis === "pattern" && declaration ? model.volatility.weakReason(declaration) : undefined;
  const who = capitalised(named(owner.name, "this function"));
  const repeats = ofItsClass.filter((other) => other !== site);
  const places = repeats.length > 0 ? ` (in ${ofItsClass.length} places)` : "";
  return {
    span: { start: built.start, end: built.end },
    message: `${who} builds its own \`${built.name}\`${places}, which ${whyOf(volatility)}, ${costOf(ofItsClass)}.`,
    basis,
    related: [
      ...handling.calls
        .slice(0, MAX_CALLS_SHOWN)
        .map((call) => ({ ...placeAt(owner.file, call), message: `\`${built.name}\` is called here` })),
      ...[volatility, ...(strengthening ? [strengthening] : [])].flatMap((reason) => proofOf(reason, declaration)),
      ...repeats.map((other) => ({ ...placeAt(owner.file, other.built), message: "builds another here" })),
    ],
    fixes: [{ refactoring: "inject-dependency" }],
    subject: `${owner.name}>${built.name}`,
  };
}

/** Where it is kept, and which methods a test cannot run without it. */
function costOf(sites: readonly Site[]): string {
  const field = sites.map(({ handling }) => handling.field).find((name) => name !== undefined);
  const users = sites.flatMap((site) => (field === undefined ? [site.routine] : callersAt(site)));
  const methods = [...new Set(users.flatMap(({ member }) => (member?.kind === "method" ? [member.name] : [])))];
  const kept = field === undefined ? "" : `and keeps it in \`${field}\`, `;
  return `${kept}so a test${methods.length > 0 ? ` of ${listOf(methods)}` : ""} has to use the real one or patch it`;
}

function declaredTypeOf({ owner, handling: { field } }: Site, model: Model): Declaration | undefined {
  const member = field === undefined ? undefined : model.hierarchy.memberOf(owner, field);
  return member?.typeSpan && instantiatedBy(model.types.of(member.file, member.type));
}

function basisOf(
  site: Site,
  built: Declaration | undefined,
  volatility: Volatility,
  model: Model,
): Report["basis"] | undefined {
  const { field, members, escapes } = site.handling;
  const adapting = adaptingOf(site, volatility, model);
  if (adapting === "surely") return undefined;
  // A wrapper or a composite is made of others of its kind.
  if (volatility.reason === "variant" && volatility.others.includes(site.owner)) return undefined;
  const isOnlyOwned = members.every((name) => TEARING_DOWN.test(name));
  const isUncertain = isOnlyOwned || !holdsPolicy(site) || adapting === "probably";
  // A sketch of a class can only mean to call what it keeps.
  const isSketch = volatility.reason === "stand-in" && members.length === 0;
  if (isWeak(volatility)) return field !== undefined && (isSketch || !isUncertain) ? "weak" : undefined;
  // One that is handed around is a piece of data, such as a scratch buffer, whatever it implements.
  const isKeptToCall = field !== undefined && members.length > 0 && !escapes.includes("passed");
  if (volatility.reason === "variant" && !isKeptToCall) return undefined;
  if (isUncertain) return "weak";
  if (volatility.reason === "variant") return isSwapped(site) || fillsSlotOfBase(site, model) ? "weak" : "pattern";
  if (!built || volatility.reason === "config") return "pattern";
  return restsOnNameAlone(volatility, built) || isPlainOwnership(site, built, model) ? "weak" : "pattern";
}

/** The owner puts other things in that field too, so choosing the implementation is part of its job. */
function isSwapped({ owner, routine, built, handling: { field = "" } }: Site): boolean {
  const isRival = (other: Construction): boolean => other.holder === built.holder && other.target !== built.target;
  return (
    routine.body.constructions.some(isRival) ||
    owner.routines.some((other) => other !== routine && other.body.writes.includes(field))
  );
}

/** The base keeps the field, and leaves the choice of what goes into it to each subclass. */
function fillsSlotOfBase({ owner, handling: { field = "" } }: Site, { hierarchy }: Model): boolean {
  return hierarchy.basesOf(owner).some((base) => base.kind === "class" && hierarchy.memberOf(base, field));
}

/** An entity or a value: it is mostly data that others read, whatever one of its methods does. */
function isRecord({ members }: Declaration): boolean {
  const offered = members.filter(isPublicInstanceMember);
  const fields = offered.filter(({ kind }) => kind === "property").length;
  return fields >= MIN_FIELDS_OF_RECORD && fields * 2 > offered.length;
}

/** An active record: it is built from the data, and then told to `save()` with none. */
function savesItself(declaration: Declaration, { built, handling }: Site, { hierarchy }: Model): boolean {
  const saver = handling.members.includes("save") ? hierarchy.memberOf(declaration, "save") : undefined;
  const takesNothing = saver?.callable?.parameters.every(({ isOptional }) => isOptional) ?? false;
  return takesNothing && built.usesInput === true && !namesOutsideSystem(declaration.name);
}

/** One of many kinds of job or mail, which says what is to be done and is posted by a method of their base. */
function isMessage(declaration: Declaration, used: readonly string[], { hierarchy }: Model): boolean {
  const [poster, ...others] = used.map((name) => hierarchy.memberOf(declaration, name));
  if (!poster || others.length > 0 || poster.owner === declaration || namesOutsideSystem(declaration.name)) {
    return false;
  }
  return hierarchy.descendantsOf(poster.owner).length >= KINDS_OF_MESSAGE;
}

function hasSeam({ owner, built, handling: { field } }: Site, model: Model): boolean {
  return built.isFallback === true || (field !== undefined && model.hierarchy.memberOf(owner, field)?.isGiven === true);
}

/** A class that keeps a collaborator has a use for it. A function must do more than build it and pass a call on. */
function holdsPolicy({ owner, routine, built, handling }: Site): boolean {
  if (handling.field !== undefined) return true;
  const { statements, decisions, calculations } = policyOf(owner.kind === "class" ? owner.routines : [routine]);
  const takesInput = owner.kind === "class" || (routine.callable?.parameters.length ?? 0) > 0;
  // A handler that a framework calls is the edge of the program, where things are built, unless it has rules.
  // A client that is made for one request, from what that brings, belongs there in any case.
  if (owner.name === "") {
    return takesInput && !built.usesInput && calculations * STATEMENTS_PER_CALCULATION_IN_RULES > statements;
  }
  return decisions + calculations > 0 || (takesInput && statements > (owner.kind === "class" ? 1 : 2));
}
