// The parts of a large class that have no state in common.
import type { Declaration, Member } from "../../facts/entities";
import { groupBy, groupLinked } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { membersUsedBy } from "../../facts/queries/member-uses";
import { isImposed } from "../../facts/queries/overrides";
import { instantiatedBy } from "../../facts/resolve/type";
import { COMMON_WORDS } from "../../vocabulary/filler-words";
import { ACCESSOR, PLUMBING, TOUCHES_WHOLE_OBJECT } from "../../vocabulary/member-names";
import { singular, wordsOf } from "../../vocabulary/words";

/** Fields of a class, and all the methods that use them. */
export interface MemberCluster {
  /** The word that most of its members have in their names. */
  readonly topic: string;
  /** In the order of the source. */
  readonly members: readonly Member[];
}

const MIN_METHODS_OF_LARGE_CLASS = 8;
const MIN_MEMBERS_OF_SECONDARY_RESPONSIBILITIES = 5;
const MIN_METHODS_OF_HUGE_CLASS = 30;
const MIN_TOPICS = 3;
const MIN_STATEMENTS_OF_TOPIC = 10;

/** The parts that share no field and never call one another, if none of them is nearly the whole class. */
export function separatePartsOf(owner: Declaration, model: Model): MemberCluster[] {
  // The parts of a subclass may share the state of its base.
  if (owner.bases.some(({ relation }) => relation === "extends")) return [];
  const methods = workingMethodsOf(owner, model);
  const fields = fieldsOf(owner).filter((field) => !(field.isInjected && isWidelyUsed(field, methods)));
  const parts = groupLinked([...fields, ...methods], uses)
    .filter((group) => doesOwnWork(group, model) && group.filter(isMethod).length > 2)
    .map((group) => clusterOf(group, owner));
  const isMainJob = ({ members }: MemberCluster): boolean => members.filter(isMethod).length * 4 > methods.length * 3;
  return parts.length > 1 && !parts.some(isMainJob) ? parts : [];
}

/** The parts that keep state for a topic which is not the class's own, while the rest of the class never touches it. */
export function secondaryResponsibilitiesOf(owner: Declaration, model: Model): MemberCluster[] {
  const methods = workingMethodsOf(owner, model);
  const state = fieldsOf(owner).filter((field) => !field.isInjected && !isWidelyUsed(field, methods));
  const own = topicsOf(owner.name);
  const clusters = groupLinked([...state, ...methods], (user, used) => !isMethod(used) && uses(user, used))
    .filter(
      (group) =>
        doesOwnWork(group, model) &&
        group.filter(isMethod).length > 1 &&
        group.filter(isMethod).length * 2 <= methods.length,
    )
    .map((group) => clusterOf(group, owner))
    .filter(({ members, topic }) => isNamedFor(members, topic) && !own.some((word) => isNamedFor(members, word)))
    .filter((cluster) => !isStepOfWhole(cluster, methods) && !cluster.members.some(({ body }) => body?.rendersJsx))
    .filter(({ members }) => ownsItsFields(members, model));
  const members = clusters.flatMap((cluster) => cluster.members);
  // One field and its helpers are how any large class is written.
  const hasState = members.filter((member) => !isMethod(member)).length > 1;
  return hasState && members.length >= MIN_MEMBERS_OF_SECONDARY_RESPONSIBILITIES ? clusters : [];
}

/**
 * The groups of a huge class that each have the fields of one topic to themselves. Nearly every method of such a class
 * also touches something central, so the groups are found by their own fields and not by all that they use.
 */
export function separateTopicsOf(owner: Declaration, model: Model): MemberCluster[] {
  if (owner.members.filter(({ kind }) => kind === "method").length < MIN_METHODS_OF_HUGE_CLASS) return [];
  const methods = workingMethodsOf(owner, model);
  const fields = fieldsOf(owner).filter((field) => methods.some((method) => uses(method, field)));
  const own = topicsOf(owner.name);
  const byTopic = groupBy(
    fields.flatMap((field) => topicsOf(field.name).map((topic) => ({ topic, field }))),
    ({ topic }) => topic,
  );
  const clusters: MemberCluster[] = [];
  for (const [topic, entries] of byTopic) {
    const state = entries.map(({ field }) => field);
    const users = methods.filter((method) => state.some((field) => uses(method, field)));
    if (own.includes(topic) || !isJobNamed(topic, users)) continue;
    const members = owner.members.filter((member) => state.includes(member) || users.includes(member));
    const overlaps = clusters.some((cluster) => cluster.members.some((member) => members.includes(member)));
    if (!overlaps && users.length * 4 <= methods.length && ownsItsFields(members, model)) {
      clusters.push({ topic, members });
    }
  }
  return clusters.length >= MIN_TOPICS ? clusters : [];
}

/**
 * The members outside a group that use these fields of it, the constructor aside. They are mostly those that belong to
 * no part, since a base imposes them or they set up the whole object.
 */
export function outsideUsersOf(fields: readonly Member[], group: readonly Member[], { types }: Model): Member[] {
  return (group[0]?.owner.members ?? [])
    .filter((it) => it.kind !== "constructor" && !group.includes(it))
    .filter((it) => membersUsedBy(it, types).some((used) => !isMethod(used) && fields.includes(used)));
}

/** Fields that more methods use outside the group than in it belong to the whole class. */
function ownsItsFields(group: readonly Member[], model: Model): boolean {
  const outside = outsideUsersOf(group, group, model).filter(({ name }) => !TOUCHES_WHOLE_OBJECT.test(name));
  return outside.length <= group.filter(isMethod).length;
}

/** Several methods with real code, of which half or more are named for the topic. */
function isJobNamed(topic: string, methods: readonly Member[]): boolean {
  const statements = methods.reduce((sum, { body }) => sum + (body?.statements ?? 0), 0);
  const named = methods.filter(({ name }) => topicsOf(name).includes(topic));
  return methods.length > 1 && named.length * 2 >= methods.length && statements >= MIN_STATEMENTS_OF_TOPIC;
}

/** None in a small class. Members that a base imposes, or that set up the whole object, belong to no part. */
export function workingMethodsOf(owner: Declaration, model: Model): Member[] {
  // The template of a component ties its members together in ways that its class does not show.
  if (owner.decorators?.includes("Component")) return [];
  const methods = owner.members.filter((it) => isMethod(it) && it.kind !== "constructor" && it.body && !it.isStatic);
  if (methods.length < MIN_METHODS_OF_LARGE_CLASS) return [];
  return methods.filter((method) => !TOUCHES_WHOLE_OBJECT.test(method.name) && !isImposed(model, method));
}

export function fieldsOf({ members }: Declaration): Member[] {
  return members.filter(({ kind, name, isStatic }) => kind === "property" && !isStatic && !PLUMBING.test(name));
}

function isWidelyUsed(field: Member, methods: readonly Member[]): boolean {
  return methods.filter((method) => uses(method, field)).length * 2 > methods.length;
}

/** It keeps state, and is more than the accessors of a record or the forwarders of a facade. */
function doesOwnWork(group: readonly Member[], { types }: Model): boolean {
  const state = group.filter((member) => !isMethod(member) && !member.isInjected);
  const acts = group.filter(({ kind, name }) => kind === "method" && !ACCESSOR.test(name));
  const holdsData = state.some(({ file, type }) => instantiatedBy(types.of(file, type)) === undefined);
  return state.length > 0 && acts.some(({ callable }) => holdsData || callable?.soleCall === undefined);
}

export function isNamedFor(members: readonly Member[], topic: string): boolean {
  return members.filter(({ name }) => topicsOf(name).includes(topic)).length * 2 > members.length;
}

/** The rest of the class drives it through a private method, and it calls back into the class. */
function isStepOfWhole({ members }: MemberCluster, methods: readonly Member[]): boolean {
  const rest = methods.filter((method) => !members.includes(method));
  const isDriven = members.some((member) => member.visibility && rest.some((user) => uses(user, member)));
  return isDriven && members.some((member) => rest.some((other) => uses(member, other)));
}

function clusterOf(group: readonly Member[], owner: Declaration): MemberCluster {
  const words = groupBy(
    group.flatMap(({ name }) => topicsOf(name)),
    (word) => word,
  );
  const topic = [...words].sort(([, a], [, b]) => b.length - a.length)[0]?.[0] ?? group[0]?.name ?? "";
  return { topic, members: owner.members.filter((member) => group.includes(member)) };
}

export function isMethod({ kind }: Member): boolean {
  return kind !== "property";
}

export function uses(user: Member, { name }: Member): boolean {
  return (
    isMethod(user) && user.body !== undefined && (user.body.reads.includes(name) || user.body.writes.includes(name))
  );
}

export function topicsOf(name: string): string[] {
  return wordsOf(name)
    .map(singular)
    .filter((word) => word.length > 2 && !COMMON_WORDS.has(word));
}
