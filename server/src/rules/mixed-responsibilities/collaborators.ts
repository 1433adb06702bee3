// A service that keeps no state can still hold several jobs: each group of its methods works with collaborators of
// its own.
import type { Declaration, Member } from "../../facts/entities";
import { groupLinked } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { isImposed } from "../../facts/queries/overrides";
import { commonest } from "../../vocabulary/frequency";
import { COLLABORATOR_ENDING, SERVES_EVERY_JOB, TOUCHES_WHOLE_OBJECT } from "../../vocabulary/member-names";
import { GATHERS_OTHERS } from "../../vocabulary/type-names";
import { wordsOf } from "../../vocabulary/words";
import { fieldsOf, isMethod, isNamedFor, type MemberCluster, topicsOf, uses } from "./cohesion";

const MIN_COLLABORATORS = 3;
const MIN_OFFERED_METHODS = 2;

/** The groups of methods that share no collaborator and never call one another, the largest last. */
export function collaboratorGroupsOf(owner: Declaration, model: Model): MemberCluster[] {
  const fields = fieldsOf(owner).filter(({ name }) => !SERVES_EVERY_JOB.test(name));
  const isCollaborator = ({ isInjected, file, type }: Member): boolean =>
    isInjected === true && model.types.of(file, type).kind !== "primitive";
  if (fields.filter(isCollaborator).length < MIN_COLLABORATORS) return [];
  const isEntryPoint = [owner.name, ...(owner.decorators ?? [])].some((it) => GATHERS_OTHERS.test(it));
  if (isEntryPoint || owner.bases.some(({ relation }) => relation === "extends")) return [];
  const methods = owner.members.filter(
    (it) => isMethod(it) && it.kind !== "constructor" && it.body && !it.isStatic && !TOUCHES_WHOLE_OBJECT.test(it.name),
  );
  const groups = groupLinked([...fields, ...methods], uses)
    .filter((group) => group.some(isCollaborator) && offersWork(group, model))
    .toSorted((a, b) => a.length - b.length)
    .map((group) => ({ topic: topicOf(group, owner), members: owner.members.filter((it) => group.includes(it)) }));
  const grouped = groups.flatMap(({ members }) => members);
  const isMainJob = ({ members }: MemberCluster): boolean => members.filter(isMethod).length * 4 > methods.length * 3;
  // Reading chains and clearing their cache are two sides of one job.
  const isAboutAnother = (group: MemberCluster): boolean =>
    groups.some((other) => other !== group && isNamedFor(other.members.filter(isMethod), group.topic));
  const coversClass = grouped.filter(isMethod).length * 3 >= methods.length * 2;
  const isSplit = groups.length > 1 && coversClass && grouped.filter(isCollaborator).length >= MIN_COLLABORATORS;
  return isSplit && !groups.some((it) => isMainJob(it) || isAboutAnother(it)) ? groups : [];
}

/** Several public methods, which are more than the accessors of a record or the forwarders of a facade. */
function offersWork(group: readonly Member[], model: Model): boolean {
  const offered = group.filter((it) => it.kind === "method" && !it.visibility && !isImposed(model, it));
  const doesWork = ({ callable, body }: Member): boolean =>
    (body?.calls.length ?? 0) > (callable?.soleCall === undefined ? 0 : 1);
  return offered.length >= MIN_OFFERED_METHODS && offered.some(doesWork);
}

/** The commonest noun in the names of its members. The first word of a method is a verb. */
function topicOf(group: readonly Member[], owner: Declaration): string {
  const own = topicsOf(owner.name);
  const words = group.flatMap((it) =>
    topicsOf(isMethod(it) ? wordsOf(it.name).slice(1).join(" ") : it.name.replace(COLLABORATOR_ENDING, "")),
  );
  return commonest(words.filter((it) => !own.includes(it))) ?? commonest(words) ?? group[0]?.name ?? "";
}
