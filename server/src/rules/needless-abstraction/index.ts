// An interface only repeats its one implementer, which is stable, so it costs a second place to edit and buys nothing.
//
// It ignores an interface that has a reason: a volatile implementer or a device, a second implementer (declared or not), a
// test that names it, a boundary between layers, folders or packages, public API, an injection token, a place in a hierarchy,
// and a role that is narrower than the class or lives with its consumer. That covers all that the other rules' fixes create.
import { isPublicInstanceMember, placeAt, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isDevice } from "../../facts/queries/member-families";
import { clustersOf } from "../../facts/queries/slices";
import { dirname } from "../../workspace/paths";
import type { Report, Rule, RuleContext } from "../rule";

const INTERFACES_OF_TYPES_FILE = 5;

export const needlessAbstraction: Rule = {
  id: "needless-abstraction",
  principle: "limit",
  severity: "hint",
  summary: "An interface only repeats its one stable implementer.",
  advice:
    "Use the class wherever the interface is named, and bring the interface back when a second implementer needs it.",
  check(context) {
    return context.model
      .declarationsIn(context.file)
      .filter(({ kind, bases }) => kind === "interface" && bases.length === 0)
      .flatMap((abstraction) => reportOn(abstraction, context) ?? []);
  },
};

function reportOn(abstraction: Declaration, context: RuleContext): Report | undefined {
  const { model } = context;
  const methods = abstraction.members.filter(({ kind }) => kind === "method").map(({ name }) => name);
  if (methods.length === 0) return undefined;
  const [implementer, second] = model.hierarchy.descendantsOf(abstraction);
  if (!implementer || second || !repeats(abstraction, implementer, model)) return undefined;
  if (model.exposure.hasLookalike(implementer, methods) || !isStable(implementer, methods, context)) return undefined;
  if (isBoundary(abstraction, implementer, context)) return undefined;
  // Clients that use separate slices call for more interfaces, not for fewer.
  const clients = [...model.clients.of(abstraction), ...model.clients.of(implementer)];
  if (clustersOf(methods, clients).length > 1) return undefined;
  return {
    span: abstraction.span,
    message: `\`${abstraction.name}\` only repeats \`${implementer.name}\`, its one implementer, which is stable and has no test double, so every change is made twice for nothing.`,
    basis: "pattern",
    related: [
      { ...placeAt(implementer.file, implementer.span), message: `\`${implementer.name}\` is the only implementer` },
    ],
    fixes: [{ refactoring: "inline-interface" }],
    subject: abstraction.name,
  };
}

/** The class is this interface and no more, so the interface hides nothing from its clients. */
function repeats(abstraction: Declaration, implementer: Declaration, { hierarchy, workspace }: Model): boolean {
  const { kind, name, isAbstract, decorators, bases, members, file } = implementer;
  if (kind !== "class" || name === "" || isAbstract || decorators || bases.length > 1) return false;
  return (
    hierarchy.basesOf(implementer).includes(abstraction) &&
    workspace.roleOf(file) === "source" &&
    members.every((member) => !isPublicInstanceMember(member) || hierarchy.memberOf(abstraction, member.name)) &&
    members.every(({ callable }) => callable?.stub === undefined)
  );
}

/** Whichever of its methods a client uses. */
function isStable(implementer: Declaration, methods: readonly string[], { model, config }: RuleContext): boolean {
  const { file, name } = implementer;
  const isVolatile = (members: readonly string[]): boolean =>
    model.volatility.of(
      { kind: "declaration", of: implementer },
      { file, name, members, followsInjected: true, config },
    ) !== undefined;
  return !isDevice(implementer) && !isVolatile([]) && !methods.some((method) => isVolatile([method]));
}

function isBoundary(abstraction: Declaration, implementer: Declaration, { model, config }: RuleContext): boolean {
  const { workspace, exposure } = model;
  if (exposure.isPublished(abstraction) || exposure.hasNamesakeValue(abstraction)) return true;
  // The interface is the public face of a hidden class, or belongs to a file of shared types that knows no class.
  if (exposure.isPrivate(implementer) && !exposure.isPrivate(abstraction)) return true;
  const neighbours = model.declarationsIn(abstraction.file).filter(({ kind }) => kind === "interface");
  if (abstraction.file !== implementer.file && neighbours.length >= INTERFACES_OF_TYPES_FILE) return true;
  if (abstraction.file !== implementer.file && !isNamedAfter(abstraction.name, implementer.name)) {
    const isWithConsumer = model.clients.of(abstraction).some(({ owner }) => owner.file === abstraction.file);
    if (isWithConsumer || dirname(abstraction.file) !== dirname(implementer.file)) return true;
  }
  return [abstraction.file, ...exposure.importersOf(abstraction)].some(
    (file) =>
      workspace.roleOf(file) !== "source" ||
      config.layerOf(file)?.name !== config.layerOf(implementer.file)?.name ||
      workspace.packageOf(file)?.directory !== workspace.packageOf(implementer.file)?.directory,
  );
}

/** `ISlugger` and `Slugger`, or `Slugger` and `SluggerImpl`. */
function isNamedAfter(abstraction: string, implementer: string): boolean {
  const stem = abstraction.replace(/^I(?=\p{Lu})|Interface$/u, "");
  return [stem, `${stem}Impl`, `Default${stem}`].includes(implementer);
}
