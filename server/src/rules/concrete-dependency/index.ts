// A class is passed its collaborator, but asks for it by the name of a volatile class, or by a union of classes, so
// nothing else can be passed.
//
// It ignores classes that an injection framework uses as tokens, stable classes, data, what the class hands on, an adapter
// that is passed the driver it wraps, and a client that needs more than the existing abstraction has.
import { isPublicInstanceMember, placeAt, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { appliesRules } from "../../facts/queries/business-rules";
import { dependenciesOf, isBuiltByContainer, isSkeletonClass, type Dependency } from "../../facts/queries/dependencies";
import { namesOutsideSystem, technologiesIn } from "../../facts/queries/known-io";
import { isDevice } from "../../facts/queries/member-families";
import { hasAlternative } from "../../facts/queries/overrides";
import { reachesOutside, type Volatility } from "../../facts/queries/volatility";
import { INSTANCE_STEP, type Type } from "../../facts/resolve/type";
import { PLAIN_LOGGER } from "../../vocabulary/type-names";
import { capitalised, listOf, wordsOf } from "../../vocabulary/words";
import type { Evidence, Report, Rule, RuleContext } from "../rule";
import { proofOf, whyOf } from "../volatility-wording";
import { causeNamed, named } from "../wording";

const MAX_MEMBERS_OF_ROLE = 4;

export const concreteDependency: Rule = {
  id: "concrete-dependency",
  principle: "D",
  severity: "info",
  summary: "A class asks for its collaborator by the name of a volatile class, where an abstraction would do.",
  advice:
    "Type it with an interface of just the members that are used here, and let the concrete classes implement that.",
  check(context) {
    const { model, file, config } = context;
    if (config.isCompositionRoot(file)) return [];
    return model
      .declarationsIn(file)
      .filter((owner) => owner.kind === "class" && !isBuiltByContainer(owner))
      .flatMap((owner) => dependenciesOf(model, owner).flatMap((held) => reportOn(owner, held, context) ?? []));
  },
};

function reportOn(owner: Declaration, held: Dependency, context: RuleContext): Report | undefined {
  const { model } = context;
  const { types, typeSpan, isDecorated } = held;
  const [type, second] = types;
  if (!type || isDecorated || !isUsed(owner, held)) return undefined;
  if (types.some((it) => it.kind === "instance" && !isCollaborator(it.of, owner, model))) return undefined;
  const evidence = second ? evidenceOnUnion(held, context) : evidenceOnClass(owner, held, type, context);
  if (!evidence) return undefined;
  const inCause = (it: Type): string =>
    it.kind === "instance" ? causeNamed(it.of.name, it.of.file, model) : nameOf(it);
  return {
    ...evidence,
    span: typeSpan,
    message: `${capitalised(named(owner.name, "this class"))} ${evidence.message}`,
    cause: `asks for ${types.map(inCause).sort().join("|")}`,
    fixes: [{ refactoring: "narrow-type" }],
    subject: `${owner.name}>${types.map(nameOf).join("|")}`,
  };
}

/** A union of classes with public fields is data, such as the nodes of a tree, and is meant to be closed. */
function evidenceOnUnion({ types }: Dependency, { config }: RuleContext): Evidence | undefined {
  const classes = types.flatMap((type) => (type.kind === "instance" ? type.of : []));
  const isService = ({ members }: Declaration): boolean =>
    members.filter(isPublicInstanceMember).every(({ kind }) => kind === "method");
  if (classes.length < types.length || !classes.every(isService)) return undefined;
  if (classes.every((it) => config.stabilityOf(it) === "stable")) return undefined;
  return {
    message: `asks for one of the classes ${listOf(classes.map(({ name }) => name))}, so it has to be edited before it can work with another.`,
    basis: "pattern",
    related: classes.map(({ file, span, name }) => ({
      ...placeAt(file, span),
      message: `\`${name}\` is declared here`,
    })),
  };
}

function evidenceOnClass(owner: Declaration, held: Dependency, type: Type, context: RuleContext): Evidence | undefined {
  const { model, config } = context;
  const { members, escapes } = held.handling;
  const name = nameOf(type);
  // What it hands on may be needed whole where it goes.
  if (escapes.some((usage) => usage !== "assigned") || isAdapter(owner, name, type)) return undefined;
  const target = type.kind === "instance" ? type.of : undefined;
  const volatility = model.volatility.of(type, { file: owner.file, name, members, followsInjected: false, config });
  const isHeldDevice = target !== undefined && isUsedAsDevice(target, members, model) && !config.stabilityOf(target);
  const isDescribedAsDevice = isHeldDevice && (!volatility || volatility.reason === "stand-in");
  const why = isDescribedAsDevice ? "is one particular device" : volatility && whyOf(volatility);
  if (why === undefined || volatility?.reason === "chance") return undefined;
  const related = volatility ? proofOf(volatility, target) : [];
  const abstractions = target ? model.hierarchy.ancestorsOf(target).filter(isAbstraction) : [];
  if (!target || abstractions.length === 0) {
    if (target && buildsDefault(owner, target, model)) return undefined;
    // Whatever its name says, a class that is passed its own collaborators can be given test doubles.
    if (
      volatility?.reason === "name" &&
      target &&
      dependenciesOf(model, target).some(({ handling }) => handling.calls.length > 0)
    ) {
      return undefined;
    }
    if (!isNarrowUse(target, members, model) || !(isHeldDevice || isWorthAbstracting(owner, held, name, volatility))) {
      return undefined;
    }
    const use = members.length > 0 ? ` though it only uses ${listOf(members)},` : "";
    return {
      message: `asks for \`${name}\`, which ${why},${use} so nothing else can take its place.`,
      basis: "pattern",
      related,
    };
  }
  const abstraction = smallestCovering(abstractions, target, members, model);
  if (!abstraction || isPartner(owner, target, abstraction)) return undefined;
  if (volatility?.reason === "variant" && !hasAlternative(target, volatility.abstraction, model)) return undefined;
  const repeatsClass = abstraction.name === `I${name}` || abstraction.name === `${name}Interface`;
  // Among implementations that reach nothing, a class often asks for one because no other would be right.
  const isOutside = volatility !== undefined && (reachesOutside(volatility) || volatility.reason === "name");
  return {
    message: `asks for \`${name}\`, which ${why}, though \`${abstraction.name}\` has all that it uses, so nothing else can take its place.`,
    basis: isOutside && members.length > 0 && !repeatsClass ? "proven" : "pattern",
    related: [
      { ...placeAt(abstraction.file, abstraction.span), message: `\`${abstraction.name}\` would do` },
      ...related,
    ],
  };
}

/**
 * Programs pass their services to one another by class all the time. An abstraction is missing where the class names one
 * product, or where business rules depend on it.
 */
function isWorthAbstracting(owner: Declaration, held: Dependency, name: string, volatility?: Volatility): boolean {
  if (!volatility || PLAIN_LOGGER.test(name)) return false;
  if (volatility.reason === "config" || technologiesIn(name).length > 0) return true;
  if (!reachesOutside(volatility)) return true;
  return owner.routines.some(
    (it) => appliesRules(it) && it.body.calls.some((call) => held.handling.calls.includes(call)),
  );
}

/** `TideController` and `TideService`, one pair among many: another kind of service would be the wrong one. */
function isPartner(owner: Declaration, target: Declaration, abstraction: Declaration): boolean {
  const [topic = ""] = wordsOf(target.name);
  return owner.bases.length > 0 && wordsOf(owner.name)[0] === topic && !wordsOf(abstraction.name).includes(topic);
}

function isUsed(owner: Declaration, { handling }: Dependency): boolean {
  return (
    handling.calls.length > 0 || (isSkeletonClass(owner) && handling.escapes.every((usage) => usage === "assigned"))
  );
}

/** In `given ?? new Store()`, the class is a part of the owner, which a test may replace. */
function buildsDefault({ file, routines }: Declaration, target: Declaration, { types }: Model): boolean {
  return routines
    .flatMap(({ body }) => body.constructions.filter(({ isFallback }) => isFallback))
    .map((built) => types.of(file, built.target))
    .some((type) => type.kind === "declaration" && type.of === target);
}

/** The owner only switches it on and off. */
function isUsedAsDevice(target: Declaration, used: readonly string[], { hierarchy }: Model): boolean {
  return isDevice(target) && used.every((name) => !hierarchy.memberOf(target, name)?.callable?.parameters.length);
}

function nameOf(type: Type): string {
  if (type.kind === "instance") return type.of.name;
  return type.kind === "external" ? (type.path.findLast((step) => step !== INSTANCE_STEP) ?? type.origin) : "";
}

/** A concrete class that is no token, and no relative or holder of the one that is given it. */
function isCollaborator(target: Declaration, owner: Declaration, model: Model): boolean {
  if (target.kind !== "class" || target.isAbstract || target === owner || isBuiltByContainer(target)) return false;
  if (model.hierarchy.ancestorsOf(owner).includes(target) || model.hierarchy.subtypesOf(target).length > 0) {
    return false;
  }
  return !target.routines.some(({ body }) =>
    body.constructions.some((built) => {
      const type = built.knowsOwner ? model.types.of(target.file, built.target) : undefined;
      return type?.kind === "declaration" && type.of === owner;
    }),
  );
}

function isAbstraction({ kind, isAbstract }: Declaration): boolean {
  return kind !== "class" || isAbstract === true;
}

function smallestCovering(
  abstractions: readonly Declaration[],
  target: Declaration,
  used: readonly string[],
  { hierarchy, volatility }: Model,
): Declaration | undefined {
  return abstractions
    .filter((base) => used.every((name) => hierarchy.memberOf(base, name)))
    .filter((base) => !volatility.isUntypedContract(base, target, used))
    .sort((a, b) => hierarchy.membersOf(a).length - hierarchy.membersOf(b).length)[0];
}

/** A few calls make a role worth naming. Reading fields, or using much, ties the two classes together anyway. */
function isNarrowUse(target: Declaration | undefined, used: readonly string[], { hierarchy }: Model): boolean {
  return (
    used.length <= MAX_MEMBERS_OF_ROLE &&
    used.every((name) => !target || hierarchy.memberOf(target, name)?.kind !== "property" || isDevice(target))
  );
}

/** Its job is to speak to that very technology. */
function isAdapter(owner: Declaration, name: string, type: Type): boolean {
  if (technologiesIn(owner.name).some((word) => technologiesIn(name).includes(word))) return true;
  if (type.kind !== "external") return false;
  return namesOutsideSystem(owner.name) || owner.bases.length > 0 || !owner.routines.some(appliesRules);
}
