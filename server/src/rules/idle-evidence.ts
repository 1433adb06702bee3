// The hints of fat-interface: members that an implementer of a small contract has no use for, though none is a plain stub.
import { placeAt, type Declaration, type Member } from "../facts/entities";
import { isHookName } from "../facts/member-families";
import type { Model } from "../facts/model";
import { stubOf } from "../facts/stubs";
import { wordsOf } from "../syntax/words";
import type { Evidence } from "./rule";
import { listOf } from "./wording";

const MAX_MEMBERS = 5;
const MAX_IMPLEMENTERS = 4;
/** A blank is a true answer to these. */
const QUESTION = /^(is|has|can|should|needs|supports|allows|matches|equals|contains|get|find|try|size|length|count)$/;

export interface IdleEvidence extends Evidence {
  readonly members: readonly string[];
}

interface Idleness {
  /** Between the implementer and the members, in the message. */
  readonly verb: string;
  readonly members: readonly Member[];
}

export function evidenceOfIdleMembers(type: Declaration, model: Model): IdleEvidence | undefined {
  const total = model.roles.membersOf(type).length;
  if (total > MAX_MEMBERS) return undefined;
  const implementers = model.hierarchy.implementersOf(type);
  if (implementers.length > MAX_IMPLEMENTERS) return undefined;
  const classes = implementers.filter((it) => isPlainClass(it, model));
  for (const owner of classes) {
    const methods = methodsOf(owner, type, model);
    const others = classes.filter((other) => other !== owner);
    const idle = [
      { verb: "only returns a blank from", members: blankAnswersOf(methods, others, type, model) },
      { verb: "is left with the throwing", members: inheritedThrowsOf(methods, others, type, model) },
      { verb: "has to declare", members: methodsForOthers(methods, others, model) },
    ].find(({ members }) => members.length > 0 && members.length < methods.length);
    if (idle) return describe(owner, idle, type, total);
  }
  return undefined;
}

function describe(owner: Declaration, { verb, members }: Idleness, type: Declaration, total: number): IdleEvidence {
  const names = members.map(({ name }) => name);
  return {
    message: `\`${owner.name}\` ${verb} ${listOf(names)}, so it has no use for ${names.length} of the ${total} members of \`${type.name}\`.`,
    basis: "pattern",
    related: members.map(({ file, span, name }) => ({
      ...placeAt(file, span),
      message: `\`${name}\` does no work for \`${owner.name}\``,
    })),
    members: names,
  };
}

function isPlainClass(owner: Declaration, { hierarchy, workspace }: Model): boolean {
  const isLeaf = !owner.isAbstract && hierarchy.subtypesOf(owner).length === 0;
  return owner.kind === "class" && owner.name !== "" && isLeaf && workspace.roleOf(owner.file) === "source";
}

function methodsOf(owner: Declaration, type: Declaration, model: Model): Member[] {
  return model.roles
    .operationsOf(type)
    .filter((name) => !isHookName(name) && !model.hierarchy.memberOf(type, name)?.isOptional)
    .flatMap((name) => model.hierarchy.memberOf(owner, name) ?? []);
}

/** `volume() { return 0; }` in a square: another class computes it, or there are several such answers. */
function blankAnswersOf(
  methods: readonly Member[],
  others: readonly Declaration[],
  type: Declaration,
  model: Model,
): Member[] {
  const blank = methods.filter(
    (method) =>
      method.owner !== type &&
      stubOf(method, model.types) === "constant" &&
      !QUESTION.test(wordsOf(method.name)[0] ?? ""),
  );
  const doesRest = methods.every((method) => blank.includes(method) || !stubOf(method, model.types));
  return doesRest && (blank.length > 1 || blank.some(({ name }) => isDoneByOne(name, others, model))) ? blank : [];
}

/** JavaScript has no compiler to make a subclass fill in what its base leaves throwing. */
function inheritedThrowsOf(
  methods: readonly Member[],
  others: readonly Declaration[],
  type: Declaration,
  model: Model,
): Member[] {
  return methods.filter(
    (method) =>
      method.owner === type && stubOf(method, model.types) === "throws" && isDoneByOne(method.name, others, model),
  );
}

/** In a sketch all is empty, and only the names show that `drawSquare` is not for `Circle`. */
function methodsForOthers(methods: readonly Member[], others: readonly Declaration[], model: Model): Member[] {
  if (methods.some((method) => stubOf(method, model.types) !== "empty")) return [];
  const isFor = ({ name }: Member, owner: Declaration): boolean => name.endsWith(owner.name);
  const foreign = methods.filter((method) => !isFor(method, method.owner));
  return foreign.some((method) => others.some((other) => isFor(method, other))) ? foreign : [];
}

function isDoneByOne(name: string, classes: readonly Declaration[], model: Model): boolean {
  return classes.some(({ members }) => members.some((member) => member.name === name && !stubOf(member, model.types)));
}
