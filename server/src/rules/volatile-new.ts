// A class or function that holds policy builds a volatile collaborator and calls it, so that it can be neither tested
// nor reused without that collaborator.
//
// It ignores errors, values, collections, emitters, disposables, the standard library's stable classes, owned parts,
// factories and whatever is only returned or handed on, composition roots, and an adapter that builds the driver that it
// wraps. Where the collaborator can already be replaced, it gives a hint at most.
import { chainOf, fieldNameOf } from "../facts/chains";
import { handlingOfNew, policyOf, type Handling } from "../facts/collaborators";
import type { Construction } from "../facts/data/bodies";
import type { Term } from "../facts/data/terms";
import { isPublicInstanceMember, placeAt, type Declaration, type Routine } from "../facts/entities";
import { isPlatform, namesOutsideSystem, technologiesIn } from "../facts/known-io";
import { groupBy } from "../facts/memo";
import type { Model } from "../facts/model";
import { instantiatedBy } from "../facts/resolve/type";
import { isWeak, type Volatility } from "../facts/volatility";
import { capitalised, wordsOf } from "../syntax/words";
import type { Report, Rule, RuleContext } from "./rule";
import { proofOf, whyOf } from "./volatility-wording";
import { named } from "./wording";

interface Site {
  readonly owner: Declaration;
  readonly routine: Routine;
  readonly built: Construction;
  readonly handling: Handling;
}

/** Even an adapter computes a little, such as a delay or a page. */
const STATEMENTS_PER_STRAY_CALCULATION = 20;
const STATEMENTS_PER_CALCULATION_IN_RULES = 8;
const MIN_FIELDS_OF_RECORD = 5;
const SUBSCRIBING = /^(on|once|on[A-Z]\w*|add\w*Listener)$/;
const TEARING_DOWN = /^(close|dispose|destroy)$/;

export const volatileNew: Rule = {
  id: "volatile-new",
  principle: "D",
  severity: "info",
  summary: "Business logic builds a collaborator that talks to the outside world or is likely to be replaced.",
  check(context) {
    if (context.config.isCompositionRoot(context.file)) return [];
    return context.model.declarationsIn(context.file).flatMap((owner) => reportsIn(owner, context));
  },
};

function reportsIn(owner: Declaration, context: RuleContext): Report[] {
  const terms = context.model.termsIn(owner.file);
  const sites = owner.routines
    .flatMap((routine) => routine.body.constructions.map((built) => ({ routine, built })))
    .filter(({ built }) => built.fate === "assigned" || built.fate === "accessed")
    .filter(({ built }) => !isChosenElsewhere(built, terms))
    .map(({ routine, built }): Site => ({
      owner,
      routine,
      built,
      handling: handlingOfNew(owner, routine, built, terms),
    }))
    .filter(isCollaborator)
    .map((site) => ({ ...site, handling: withSubclasses(site.handling, owner, context.model) }))
    .sort((a, b) => a.built.start - b.built.start);
  return [...groupBy(sites, ({ built }) => built.target).values()].flatMap((ofOneClass) => {
    const reports = ofOneClass.flatMap((site) => reportOn(site, context) ?? []);
    return reports.find(({ basis }) => basis === "evidence") ?? reports[0] ?? [];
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
  const isOnlyPrepared = calls.every((call) => routine.body.calls.includes(call));
  if (escapes.includes("returned") && (field === undefined || isOnlyPrepared)) return false;
  const isOnlyWatched = escapes.includes("passed") && members.every((name) => SUBSCRIBING.test(name));
  if (field === undefined && isOnlyWatched) return false;
  return field === undefined ? calls.length > 0 : members.length > 0 || escapes.every((fate) => fate === "passed");
}

/** Adds what subclasses use of a field. Their calls lie in other files, and are left out. */
function withSubclasses(handling: Handling, owner: Declaration, model: Model): Handling {
  if (handling.field === undefined || model.hierarchy.memberOf(owner, handling.field)?.visibility === "private")
    return handling;
  const inherited = model.hierarchy.descendantsOf(owner).flatMap(({ file, routines }) => {
    const uses = routines.flatMap(({ body }) => body.uses);
    return uses
      .filter(({ receiver }) => fieldNameOf(model.termsIn(file), receiver) === handling.field)
      .flatMap(({ members }) => members);
  });
  return { ...handling, members: [...new Set([...handling.members, ...inherited])] };
}

function reportOn(site: Site, context: RuleContext): Report | undefined {
  const { model, config } = context;
  const { owner, routine, built, handling } = site;
  const type = model.types.of(owner.file, built.target);
  const declaration = type.kind === "declaration" ? type.of : undefined;
  if (declaration && (declaration === owner || model.hierarchy.ancestorsOf(declaration).includes(owner)))
    return undefined;
  const followsGiven = routine.body.constructions.some((inner) => inner.start > built.start && inner.end < built.end);
  const volatility = model.volatility.of(type, {
    file: owner.file,
    name: built.name,
    members: handling.members,
    followsGiven,
    heldAs: declaredTypeOf(site, model),
    config,
  });
  if (!volatility || isCompositionRoot(site, context)) return undefined;
  if (declaration && handling.field === undefined && isRecord(declaration)) return undefined;
  const basis = basisOf(site, volatility, model);
  if (!basis) return undefined;
  const strengthening = basis === "evidence" && declaration ? model.volatility.weakReason(declaration) : undefined;
  const who = capitalised(named(owner.name, "this function"));
  const cost = hasSeam(site, model)
    ? "so it still depends on that class"
    : "so it cannot be tested or reused without it";
  return {
    span: { start: built.start, end: built.end },
    message: `${who} ${hasSeam(site, model) ? "falls back on" : "builds"} its own \`${built.name}\`, which ${whyOf(volatility)}, ${cost}.`,
    basis,
    related: [
      ...handling.calls
        .slice(0, 1)
        .map((call) => ({ ...placeAt(owner.file, call), message: `\`${built.name}\` is called here` })),
      ...[volatility, ...(strengthening ? [strengthening] : [])].flatMap((reason) => proofOf(reason, declaration)),
    ],
    fixes: [{ refactoring: "inject-dependency" }],
    subject: `${owner.name}>${built.name}`,
  };
}

function declaredTypeOf({ owner, handling: { field } }: Site, model: Model): Declaration | undefined {
  const member = field === undefined ? undefined : model.hierarchy.memberOf(owner, field);
  return member?.typeSpan && instantiatedBy(model.types.of(member.file, member.type));
}

function basisOf(site: Site, volatility: Volatility, model: Model): Report["basis"] | undefined {
  const { field, members, escapes } = site.handling;
  const adapting = adaptingOf(site, volatility, model);
  if (adapting === "surely") return undefined;
  // A wrapper is no alternative to what it wraps.
  if (volatility.reason === "variant" && volatility.others.every((other) => other === site.owner)) return undefined;
  const isOnlyOwned = members.every((name) => TEARING_DOWN.test(name));
  const isUncertain = hasSeam(site, model) || isOnlyOwned || !holdsPolicy(site) || adapting === "probably";
  if (isWeak(volatility)) return field !== undefined && !isUncertain ? "pattern" : undefined;
  // One that is handed around is a piece of data, such as a scratch buffer, whatever it implements.
  const isKeptToCall = field !== undefined && members.length > 0 && !escapes.includes("passed");
  if (volatility.reason === "variant" && !isKeptToCall) return undefined;
  return isUncertain || (volatility.reason === "variant" && isSwapped(site)) ? "pattern" : "evidence";
}

/** The owner puts other things in that field too, so choosing the implementation is part of its job. */
function isSwapped({ owner, routine, built, handling: { field = "" } }: Site): boolean {
  const isRival = (other: Construction): boolean => other.holder === built.holder && other.target !== built.target;
  return (
    routine.body.constructions.some(isRival) ||
    owner.routines.some((other) => other !== routine && other.body.writes.includes(field))
  );
}

/** An entity or a value: it is mostly data that others read, whatever one of its methods does. */
function isRecord({ members }: Declaration): boolean {
  const offered = members.filter(isPublicInstanceMember);
  const fields = offered.filter(({ kind }) => kind === "property").length;
  return fields >= MIN_FIELDS_OF_RECORD && fields * 2 > offered.length;
}

function hasSeam({ owner, built, handling: { field } }: Site, model: Model): boolean {
  return built.isFallback === true || (field !== undefined && model.hierarchy.memberOf(owner, field)?.isGiven === true);
}

/** A class that keeps a collaborator has a use for it. A function must do more than build it and pass a call on. */
function holdsPolicy({ owner, routine, handling }: Site): boolean {
  if (handling.field !== undefined) return true;
  const { statements, decisions, calculations } = policyOf(owner.kind === "class" ? owner.routines : [routine]);
  const takesInput = owner.kind === "class" || (routine.callable?.parameters.length ?? 0) > 0;
  // A handler that a framework calls is the edge of the program, where things are built, unless it has rules.
  if (owner.name === "") return takesInput && calculations * STATEMENTS_PER_CALCULATION_IN_RULES > statements;
  return decisions + calculations > 0 || (takesInput && statements > (owner.kind === "class" ? 1 : 2));
}

/** It wires objects together and has no rules of its own, or it is what its file starts when it is run. */
function isCompositionRoot(site: Site, { model, config }: RuleContext): boolean {
  const { owner, routine, handling } = site;
  const takesNoInput = routine.callable?.parameters.every(({ name }) => /^arg[sv]$/.test(name)) ?? false;
  if (takesNoInput && isStartedByFile(routine, model)) return true;
  if (handling.field !== undefined) {
    const { calculations, guards } = policyOf(owner.routines);
    return calculations + guards === 0 && handling.escapes.includes("wired");
  }
  if (routine.body.calculations > 0) return false;
  if ((takesNoInput || routine.body.decisions === 0) && handling.escapes.includes("passed")) return true;
  return routine.body.constructions.some((built) => {
    if (!handlingOfNew(owner, routine, built, model.termsIn(owner.file)).escapes.includes("wired")) return false;
    const collaboration = { file: owner.file, name: built.name, members: [], followsGiven: true, config };
    return model.volatility.of(model.types.of(owner.file, built.target), collaboration) !== undefined;
  });
}

function isStartedByFile({ file, owner, member }: Routine, model: Model): boolean {
  const callees = model.routinesIn(file)[0]?.body.calls.map(({ callee }) => model.types.of(file, callee)) ?? [];
  return callees.some((callee) =>
    callee.kind === "function"
      ? member?.isStatic && callee.member === member
      : callee.kind === "declaration" && callee.of === owner,
  );
}

/** Whether the owner stands between the program and the outside, and does little but translate. */
function adaptingOf({ owner, built }: Site, volatility: Volatility, model: Model): "surely" | "probably" | undefined {
  if (volatility.reason === "config" || volatility.reason === "variant") return undefined;
  const { statements, decisions, calculations, guards } = policyOf(owner.routines);
  const packageName = model.workspace.packageOf(owner.file)?.name ?? "";
  const isDriver = model.types.of(owner.file, built.target).kind === "external" || volatility.reason === "driver";
  if (!isDriver && technologiesIn(owner.name).some((word) => technologiesIn(built.name).includes(word)))
    return "surely";
  // `WeatherApi` around a package's `NodeWeatherApi`.
  if (isDriver && wordsOf(owner.name).length > 1 && built.name.endsWith(owner.name)) return "surely";
  const bases = model.hierarchy.basesOf(owner);
  // `OrderService implements IOrderService` fills no port: the interface only repeats the class.
  const fillsPort = bases.some(({ name }) => name !== `I${owner.name}` && `${name}Impl` !== owner.name);
  const isNamedSo =
    technologiesIn(owner.name).some((word) => !packageName.includes(word)) ||
    (namesOutsideSystem(owner.name, packageName) && (isDriver || bases.length > 0));
  const hasFewRules = calculations * STATEMENTS_PER_STRAY_CALCULATION <= statements;
  if (isNamedSo) return hasFewRules || calculations < 2 ? "surely" : undefined;
  // Driving a raw socket, request or worker takes more arithmetic than driving an SDK.
  if (volatility.reason === "driver" && isPlatform(volatility.origin)) {
    return calculations * STATEMENTS_PER_CALCULATION_IN_RULES <= statements ? "surely" : undefined;
  }
  if (!hasFewRules) return undefined;
  if (!isDriver)
    return fillsPort && decisions === 0 && statements <= 2 * owner.routines.length ? "probably" : undefined;
  if (fillsPort) return "surely";
  return guards === 0 && volatility.reason === "driver" ? "probably" : undefined;
}
