// A class is given its collaborator, but asks for it by the name of a volatile class, so nothing else can be given.
//
// It ignores classes that an injection framework uses as tokens, stable classes, data, what the class only hands on, and an
// adapter that is given the driver it wraps. Where no abstraction would do yet, it gives a hint at most.
import { policyOf } from "../../facts/queries/collaborators";
import { dependenciesOf, isBuiltByContainer, type Dependency } from "../../facts/queries/dependencies";
import { placeAt, type Declaration } from "../../facts/entities";
import { namesOutsideSystem, technologiesIn } from "../../facts/queries/known-io";
import type { Model } from "../../facts/model";
import { hasAlternative } from "../../facts/queries/overrides";
import { INSTANCE_STEP, type Type } from "../../facts/resolve/type";
import { restsOnNameAlone, isWeak } from "../../facts/queries/volatility";
import { capitalised, wordsOf } from "../../vocabulary/words";
import type { Report, Rule, RuleContext } from "../rule";
import { proofOf, whyOf } from "../volatility-wording";
import { listOf, named } from "../wording";
import { isDevice } from "../../facts/queries/member-families";

const MAX_MEMBERS_OF_ROLE = 4;

export const concreteDependency: Rule = {
  id: "concrete-dependency",
  principle: "D",
  severity: "info",
  summary: "A class asks for its collaborator by the name of a volatile class, where an abstraction would do.",
  check(context) {
    const { model, file, config } = context;
    if (config.isCompositionRoot(file)) return [];
    return model
      .declarationsIn(file)
      .filter((owner) => owner.kind === "class" && !isBuiltByContainer(owner))
      .flatMap((owner) => dependenciesOf(model, owner).flatMap((held) => reportOn(owner, held, context) ?? []));
  },
};

function reportOn(owner: Declaration, held: Dependency, { model, config }: RuleContext): Report | undefined {
  const { type, typeSpan, handling, isDecorated } = held;
  const target = type.kind === "instance" ? type.of : undefined;
  if (isDecorated || !isUsed(owner, held) || (target && !isCollaborator(target, owner, model))) return undefined;
  const name = nameOf(type);
  const { members } = handling;
  const volatility = model.volatility.of(type, { file: owner.file, name, members, followsInjected: false, config });
  const isHeldDevice = target && isDevice(target) && !config.stabilityOf(target);
  if ((!volatility && !isHeldDevice) || (volatility && isAdapter(owner, name, type))) return undefined;
  const abstraction = target && abstractionFor(target, members, model);
  const isStrong = volatility !== undefined && !isWeak(volatility);
  if (!abstraction && !isStrong && !isHeldDevice && volatility?.reason !== "stand-in") return undefined;
  if (volatility?.reason === "variant" && !(target && hasAlternative(target, volatility.abstraction, model))) {
    return undefined;
  }
  if (!abstraction && !isNarrowUse(target, members, model)) return undefined;
  const who = capitalised(named(owner.name, "this class"));
  const why = volatility && (isStrong || !isHeldDevice) ? whyOf(volatility) : "is one particular device";
  // What it hands on may be needed whole where it goes.
  const handsOn = handling.escapes.some((usage) => usage !== "assigned");
  const proviso = handsOn ? " unless more is needed where it is handed on" : "";
  const narrowUse = members.length > 0 ? ` though it only uses ${listOf(members)}${handsOn ? " itself" : ""},` : "";
  const sufficiency = handsOn ? `would do${proviso}` : "has all that it uses";
  const remedy = abstraction ? ` though \`${abstraction.name}\` ${sufficiency},` : narrowUse;
  const isProven =
    target &&
    abstraction &&
    isStrong &&
    !restsOnNameAlone(volatility, target) &&
    !isPartner(owner, target, abstraction);
  return {
    span: typeSpan,
    message: `${who} asks for \`${name}\`, which ${why},${remedy} so nothing else can take its place.`,
    basis: isProven && !handsOn ? "pattern" : "weak",
    related: [
      ...(abstraction
        ? [
            {
              ...placeAt(abstraction.file, abstraction.span),
              message: `\`${abstraction.name}\` would do${proviso}`,
            },
          ]
        : []),
      ...(volatility ? proofOf(volatility, target) : []),
    ],
    fixes: [{ refactoring: "narrow-type" }],
    subject: `${owner.name}>${name}`,
  };
}

/** `TideController` and `TideService`, one pair among many: another kind of service would be the wrong one. */
function isPartner(owner: Declaration, target: Declaration, abstraction: Declaration): boolean {
  const [topic = ""] = wordsOf(target.name);
  return owner.bases.length > 0 && wordsOf(owner.name)[0] === topic && !wordsOf(abstraction.name).includes(topic);
}

/** It is called here. A sketch of a class, with no methods yet, can only mean to. */
function isUsed({ members }: Declaration, { handling }: Dependency): boolean {
  const isSketch = members.every(
    ({ kind, visibility }) => kind === "constructor" || (kind === "property" && visibility),
  );
  return handling.calls.length > 0 || (isSketch && handling.escapes.every((usage) => usage === "assigned"));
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

/** The smallest of the class's abstractions that has every member used. */
function abstractionFor(
  target: Declaration,
  used: readonly string[],
  { hierarchy, volatility }: Model,
): Declaration | undefined {
  return hierarchy
    .ancestorsOf(target)
    .filter((base) => base.kind !== "class" || base.isAbstract)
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
  const { calculations, guards } = policyOf(owner.routines);
  return namesOutsideSystem(owner.name) || owner.bases.length > 0 || calculations + guards === 0;
}
