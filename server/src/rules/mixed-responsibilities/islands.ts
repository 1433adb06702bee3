import { singular, wordsOf } from "../../vocabulary/words";
import type { Declaration, Member } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { TOUCHES_WHOLE_OBJECT, ACCESSOR, PLUMBING } from "../../vocabulary/member-names";
import { COMMON_WORDS } from "../../vocabulary/filler-words";
import { isImposed } from "../../facts/queries/overrides";

/** Fields and the methods that work on them, which the rest of a class barely touches. */
export interface Island {
  /** The word that its members share. */
  readonly topic: string;
  /** In the order of the source. */
  readonly members: readonly Member[];
  /** It has state of its own, and shares no field with the rest but those that the whole class uses. */
  readonly isSealed: boolean;
}

const LARGE_CLASS = { methods: 10 };
const HUGE_CLASS = { methods: 30, statements: 350 };

/** A field that more than this share of the methods use belongs to the whole class. */
const WIDE_SHARE = 0.5;
const SEALED = { members: 5, methods: 3, ties: 2, callers: 3, share: 0.55, named: 0.6 };
const LOOSE = { statements: 10, statementsPerTie: 6, share: 0.2 };

/** Which of a class's working methods use which of its members. */
interface Usage {
  readonly methods: readonly Member[];
  /** Those, and the imposed ones. */
  readonly all: readonly Member[];
  /** Without plumbing and the widely shared. */
  readonly fields: readonly Member[];
  usedBy(method: Member): readonly Member[];
  usersOf(member: Member): readonly Member[];
}

/** Islands that share no member. Only a large class has any, and only in a huge one may they be loosely tied to the rest. */
export function islandsOf(model: Model, owner: Declaration): Island[] {
  const methods = owner.members.filter(({ kind, body, isStatic }) => kind === "method" && body && !isStatic);
  if (methods.length < LARGE_CLASS.methods) return [];
  const usage = usageIn(model, owner);
  const total = statementsIn(owner.members);
  const isHuge = methods.length >= HUGE_CLASS.methods && total >= HUGE_CLASS.statements;
  const own = topicsOf(owner.name);
  const taken = new Set<Member>();
  // A component's template ties its members together in ways that its class does not show.
  const hasTemplate = owner.decorators?.includes("Component") === true;
  return [
    ...(hasTemplate && !isHuge ? [] : sealedIslandsIn(usage)),
    ...(isHuge ? looseIslandsIn(usage, total) : []),
  ].flatMap((island) => {
    if (own.includes(island.topic) || island.members.some((member) => taken.has(member))) return [];
    if (island.members.every(isFieldOrForwarder)) return [];
    if (isMainJob(island, own, total)) return [];
    for (const member of island.members) taken.add(member);
    return [{ ...island, members: owner.members.filter((member) => island.members.includes(member)) }];
  });
}

/** It is much of the code, and several of its members are named as the class is. */
function isMainJob({ members }: Island, topicsOfClass: readonly string[], total: number): boolean {
  const namesakes = members.filter(({ name }) => topicsOf(name).some((word) => topicsOfClass.includes(word)));
  return namesakes.length > 1 && statementsIn(members) * 3 > total;
}

/** A part that has already moved out leaves just these behind. */
function isFieldOrForwarder({ kind, callable }: Member): boolean {
  return kind !== "method" || callable?.soleCall !== undefined;
}

function usageIn(model: Model, owner: Declaration): Usage {
  const byName = groupBy(owner.members, ({ name }) => name);
  const all = owner.members.filter(
    ({ kind, name, body, isStatic }) =>
      body && !isStatic && kind !== "property" && kind !== "constructor" && !TOUCHES_WHOLE_OBJECT.test(name),
  );
  const methods = all.filter((method) => !isImposed(model, method));
  const used = new Map(
    methods.map((method) => {
      const names = new Set(namesUsedBy(method));
      return [method, [...names].flatMap((name) => byName.get(name) ?? [])];
    }),
  );
  const users = groupBy(
    [...used].flatMap(([method, others]) => others.map((member) => ({ member, method }))),
    ({ member }) => member,
  );
  const usersOf = (member: Member): Member[] => users.get(member)?.map(({ method }) => method) ?? [];
  const fields = owner.members.filter((member) => {
    const count = usersOf(member).length;
    return (
      member.kind === "property" && !PLUMBING.test(member.name) && count > 0 && count <= methods.length * WIDE_SHARE
    );
  });
  const isTelling = (member: Member): boolean => member.kind !== "property" || fields.includes(member);
  return { methods, all, fields, usersOf, usedBy: (method) => used.get(method)?.filter(isTelling) ?? [] };
}

function sealedIslandsIn(usage: Usage): Island[] {
  const left = new Set(usage.fields);
  const islands: Island[] = [];
  for (const seed of left) {
    const group = new Set([seed]);
    for (const member of group) {
      left.delete(member);
      const isField = member.kind === "property";
      for (const next of isField ? usage.usersOf(member) : usage.usedBy(member)) {
        if (isField || next.kind === "property" || isHelperOf(group, next, usage)) group.add(next);
      }
    }
    const topic = commonestTopicIn([...group]);
    if (topic && isSealed(group, usage)) {
      islands.push({
        topic,
        members: [...group],
        isSealed: !isStepOfWhole(group, usage) && !servesWhole(group, usage) && !isMostlyAccessors(group),
      });
    }
  }
  return islands;
}

/** Settings that share a method or two, and no job. */
function isMostlyAccessors(group: ReadonlySet<Member>): boolean {
  const routines = [...group].filter(({ kind }) => kind !== "property");
  const accessors = routines.filter(({ kind, name }) => kind !== "method" || ACCESSOR.test(name));
  return accessors.length * 3 >= routines.length * 2;
}

/** A single field behind its helpers, which the rest of the class works with through them. */
function servesWhole(group: ReadonlySet<Member>, usage: Usage): boolean {
  const members = [...group];
  const callers = new Set(members.flatMap((member) => usage.usersOf(member)).filter((user) => !group.has(user)));
  return members.filter(({ kind }) => kind === "property").length === 1 && callers.size > 0;
}

/** The rest of the class drives it through a private method, and it calls back into the class. */
function isStepOfWhole(group: ReadonlySet<Member>, usage: Usage): boolean {
  const members = [...group];
  const isDriven = members.some(
    (member) => member.visibility && usage.usersOf(member).some((user) => !group.has(user)),
  );
  const isOutside = (name: string): boolean => !members.some((member) => member.name === name);
  const isField = (name: string): boolean =>
    members[0]?.owner.members.some((member) => member.kind === "property" && member.name === name) === true;
  return isDriven && members.flatMap(namesUsedBy).some((name) => isOutside(name) && !isField(name));
}

function isSealed(group: ReadonlySet<Member>, usage: Usage): boolean {
  const members = [...group];
  const methods = members.filter(({ kind }) => kind === "method");
  const fields = members.filter(({ kind }) => kind === "property");
  // Setters and getters, however many, are the upkeep of a record and no job of their own.
  const acts = methods.filter(({ name }) => !ACCESSOR.test(name));
  const isSized = members.length >= SEALED.members && methods.length >= SEALED.methods && acts.length > 1;
  if (!isSized || methods.length > usage.methods.length * SEALED.share) return false;
  const rest = usage.all.filter((member) => !group.has(member));
  const usersAmongRest = (used: readonly Member[]): number =>
    rest.filter((other) => used.some(({ name }) => namesUsedBy(other).includes(name))).length;
  const ties = new Set(
    members.flatMap(namesUsedBy).filter((name) => !PLUMBING.test(name) && !members.some((it) => it.name === name)),
  );
  // What is handed in, or published as a constant, is not state that the island keeps.
  const state = fields.filter(({ isGiven, isReadonly, visibility }) => !isGiven && !(isReadonly && !visibility));
  if (state.length * 2 <= fields.length || usersAmongRest(fields) > 0) return false;
  if (usersAmongRest(methods) > SEALED.callers || ties.size > Math.min(SEALED.ties, state.length - 1)) return false;
  return (
    (ties.size === 0 && state.length > 1 && members.length === methods.length + state.length) ||
    hasOwnVocabulary(members, rest)
  );
}

/** Most of the members are named with words that they share, and that the rest of the class hardly uses. */
function hasOwnVocabulary(members: readonly Member[], rest: readonly Member[]): boolean {
  const countIn = (some: readonly Member[], word: string): number =>
    some.filter(({ name }) => name.toLowerCase().includes(word)).length;
  const words = members
    .filter(({ kind }) => kind === "property")
    .flatMap(({ name }) => topicsOf(name))
    .filter((word) => countIn(members, word) > 1 && countIn(rest, word) === 0);
  return (
    members.filter((member) => words.some((word) => countIn([member], word) > 0)).length >=
    members.length * SEALED.named
  );
}

function namesUsedBy({ body, kind }: Member): string[] {
  return body && kind !== "property" ? [...body.reads, ...body.writes] : [];
}

/** Around the fields that share a word, where methods are named for that word too. The most self-contained come first. */
function looseIslandsIn(usage: Usage, total: number): Island[] {
  const topics = new Set(usage.fields.flatMap(({ name }) => topicsOf(name)));
  const found = [...topics].flatMap((topic) => {
    const isOnTopic = ({ name }: Member): boolean => topicsOf(name).includes(topic);
    const state = usage.fields.filter(isOnTopic);
    const group = new Set([...state, ...state.flatMap((field) => usage.usersOf(field))]);
    for (const member of group) {
      for (const next of usage.usedBy(member)) {
        const isOwnField = next.kind === "property" && usage.usersOf(next).every((user) => group.has(user));
        if (isOwnField || isHelperOf(group, next, usage)) group.add(next);
      }
    }
    const methods = [...group].filter(({ kind }) => kind === "method");
    const [statements, ties] = [statementsIn(methods), tiesOf(group, usage)];
    const named = methods.filter(isOnTopic);
    const isNamed = methods.length > 1 && named.length * 2 >= methods.length && statementsIn(named) * 3 >= statements;
    const isSized = statements >= LOOSE.statements && statements <= total * LOOSE.share;
    return isNamed && isSized && ties * LOOSE.statementsPerTie <= statements
      ? [{ topic, members: [...group], isSealed: false }]
      : [];
  });
  return found.sort((a, b) => statementsIn(b.members) - statementsIn(a.members));
}

function isHelperOf(group: ReadonlySet<Member>, member: Member, usage: Usage): boolean {
  const isHidden = member.visibility !== undefined && usage.methods.includes(member);
  return isHidden && usage.usersOf(member).every((user) => group.has(user) || user === member);
}

/** How many other members of the class it uses. */
function tiesOf(group: ReadonlySet<Member>, usage: Usage): number {
  return new Set([...group].flatMap((member) => usage.usedBy(member)).filter((used) => !group.has(used))).size;
}

function statementsIn(members: readonly Member[]): number {
  return members.reduce((sum, { body }) => sum + (body?.statements ?? 0), 0);
}

/** Of words that are as common, one of the first field. */
function commonestTopicIn(members: readonly Member[]): string | undefined {
  const words = groupBy(
    members.flatMap(({ name }) => topicsOf(name)),
    (word) => word,
  );
  return [...words].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

function topicsOf(name: string): string[] {
  return wordsOf(name)
    .map(singular)
    .filter((word) => word.length > 2 && !COMMON_WORDS.has(word));
}
