import { routinesOf, type Declaration, type Member } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { directIoOf } from "../../facts/queries/direct-io";
import { isImposed } from "../../facts/queries/overrides";
import { classEndingFor, type Concern } from "../../vocabulary/concerns";
import { providerNameFor, stemOfClass, topicClassNameFor } from "../../vocabulary/naming/classes";
import type { MemberCluster } from "./cohesion";
import { mayMixConcerns, workOf, type Work } from "./concerns";

/** Members of a class that change for a reason of their own. */
export type Responsibility = {
  /** In a sentence: "persistence", "drag". */
  readonly name: string;
  readonly members: readonly Member[];
  /** For a class of just these members. */
  readonly className: string;
} & (
  | { readonly kind: "concern"; readonly concern: Concern; readonly works: readonly Work[] }
  | { readonly kind: "cluster" }
);

export type ConcernGroup = Extract<Responsibility, { kind: "concern" }>;

const MAX_METHODS_FOR_ARITHMETIC = 20;

/** The methods of a class by the concern whose work they do, in the order of the source. */
export function concernsOf(model: Model, owner: Declaration): ConcernGroup[] {
  const works = mayMixConcerns(model, owner) ? worksIn(model, owner) : [];
  return [...groupBy(works, ({ concern }) => concern)].map(([concern, group]) => {
    const members = group.map(({ member }) => member);
    const ending = classEndingFor(concern, members);
    const name = concern === "rules" ? "business rules" : concern;
    return { kind: "concern", name, members, className: stemOfClass(owner.name) + ending, concern, works: group };
  });
}

function worksIn(model: Model, owner: Declaration): Work[] {
  // Beside instance methods, static ones are factories and finders.
  const isStaticOnly = owner.members.every(({ isStatic, kind }) => isStatic === true || kind === "constructor");
  const works = owner.routines
    .filter(({ member }) => isStaticOnly || !member?.isStatic)
    .flatMap((routine) => workOf(model, routine) ?? [])
    .filter((work) => !isImposed(model, work.member) && !onlyFillsInterface(work, model));
  if (works.every(({ sign, member }) => sign === "name" && member.callable?.soleCall !== undefined)) return [];
  if (speakToOneService(works, model)) return [];
  const telling = works.filter((work) => !servesOtherWork(work, works));
  const stated = telling.filter(({ sign }) => sign !== "arithmetic");
  // Nearly every class calculates something, so that counts only in a small one, beside two other concerns.
  const concerns = new Set(stated.map(({ concern }) => concern));
  const isSmall = owner.routines.length <= MAX_METHODS_FOR_ARITHMETIC;
  return isSmall && concerns.size === 2 && !concerns.has("rules") ? telling : stated;
}

/** The method is there for an interface's sake: it is still empty, or a placeholder for one of the class's several roles. */
function onlyFillsInterface({ member, sign }: Work, { hierarchy }: Model): boolean {
  const bases = hierarchy.basesOf(member.owner);
  const isPlaceholder = member.callable?.stub === "empty" || (sign === "logs" && bases.length > 1);
  return isPlaceholder && bases.some((base) => hierarchy.memberOf(base, member.name));
}

/** The client of a remote API: whatever its methods are called, each sends a request in the same way. */
function speakToOneService(works: readonly Work[], model: Model): boolean {
  const channels = works.map(({ member }) =>
    routinesOf(member)
      .flatMap((routine) => directIoOf(model, routine))
      .find(({ outside }) => outside === "the network"),
  );
  const origins = new Set(channels.map((io) => io?.name.split(".")[0]));
  return works.length > 1 && origins.size === 1 && !origins.has(undefined);
}

/** The private `validate` that only `save` calls is a step of saving. */
function servesOtherWork({ member, sign, concern }: Work, works: readonly Work[]): boolean {
  if (!member.visibility || sign !== "name") return false;
  const callers = member.owner.routines.filter(({ body }) => body.reads.includes(member.name));
  return (
    callers.length > 0 &&
    callers.every((caller) => works.some((work) => work.member === caller.member && work.concern !== concern))
  );
}

export function groupOfCluster({ topic, members }: MemberCluster, owner: Declaration): Responsibility {
  const isProvider = members.some(({ isInjected }) => isInjected);
  // A provider is named like its siblings, in the singular, whatever its collaborators are called.
  const own = members.filter(({ kind }) => !isProvider || kind !== "property");
  const plain = topicClassNameFor(owner.name, topic, own, ({ kind }) => kind !== "property");
  const className = isProvider ? providerNameFor(plain, owner.name) : plain;
  return { kind: "cluster", name: topic, members, className };
}
