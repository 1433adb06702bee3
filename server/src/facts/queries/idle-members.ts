import { QUERY_VERB } from "../../vocabulary/member-names";
import { wordsOf } from "../../vocabulary/words";
import type { Declaration, Member } from "../entities";
import type { Model } from "../model";
import { isHookName } from "./member-families";
import { onlyMakesExcuse, stubOf } from "./stubs";

/** Members of a small interface that one implementer has no use for, although it does not plainly stub them. */
export interface Idleness {
  readonly owner: Declaration;
  readonly sign: "blank" | "excused" | "inherited" | "unimplemented";
  readonly members: readonly Member[];
}

const MAX_MEMBERS = 5;
const MAX_IMPLEMENTERS = 4;

/** The unneeded members of the first implementer that has any. */
export function idlenessIn(type: Declaration, model: Model): Idleness | undefined {
  if (model.roles.membersOf(type).length > MAX_MEMBERS) return undefined;
  const implementers = model.hierarchy.implementersOf(type);
  if (implementers.length > MAX_IMPLEMENTERS) return undefined;
  const classes = implementers.filter((it) => isPlainClass(it, model));
  for (const owner of classes) {
    const methods = methodsOf(owner, type, model);
    const others = classes.filter((other) => other !== owner);
    const candidates: Idleness[] = [
      { owner, sign: "blank", members: blankAnswersOf(methods, others, type, model) },
      {
        owner,
        sign: "excused",
        members: methods.filter((it) => it.owner === owner && onlyMakesExcuse(it, model.types)),
      },
      { owner, sign: "inherited", members: inheritedThrowsOf(methods, others, type, model) },
      { owner, sign: "unimplemented", members: methodsForOthers(methods, others, model) },
    ];
    const found = candidates.find(({ members }) => members.length > 0 && members.length < methods.length);
    if (found) return found;
  }
  return undefined;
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
      !QUERY_VERB.test(wordsOf(method.name)[0] ?? ""),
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

/** Where no method has a body yet, only the names show that `drawSquare` is not meant for `Circle`. */
function methodsForOthers(methods: readonly Member[], others: readonly Declaration[], model: Model): Member[] {
  if (methods.some((method) => stubOf(method, model.types) !== "empty")) return [];
  const isFor = ({ name }: Member, owner: Declaration): boolean => name.endsWith(owner.name);
  const foreign = methods.filter((method) => !isFor(method, method.owner));
  return foreign.some((method) => others.some((other) => isFor(method, other))) ? foreign : [];
}

function isDoneByOne(name: string, classes: readonly Declaration[], model: Model): boolean {
  return classes.some(({ members }) => members.some((member) => member.name === name && !stubOf(member, model.types)));
}
