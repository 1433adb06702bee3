// Which combinations of concerns make a class mixed.
import { isPublicInstanceMember, namesReachedFrom, type Declaration, type Member } from "../../facts/entities";
import {
  concernOfClassNamed,
  concernStatedBy,
  FILLS_ITSELF,
  mentionsConcern,
  PRINTS,
  sendsToPerson,
  SERVICE_ENDING,
} from "../../vocabulary/concerns";
import type { ConcernGroup } from "./responsibilities";

const MAX_ROUTINES_OF_DATA_CLASS = 10;

export function mixesConcerns(owner: Declaration, groups: readonly ConcernGroup[]): boolean {
  const [first, second] = groups;
  if (groups.length > 2) return true;
  if (!first || !groups.every(isOffered)) return false;
  const role = concernOfClassNamed(owner.name);
  const holdsData = !role && !SERVICE_ENDING.test(owner.name) && owner.routines.length <= MAX_ROUTINES_OF_DATA_CLASS;
  if (!second) return (holdsData && isDataClassWith(owner, first)) || (!role && alsoSendsMail(owner, first));
  // Checking an address is a step of mailing to it.
  const onlyMails = groups.every(({ concern }) => concern === "messaging" || concern === "rules");
  if (onlyMails && mentionsConcern(owner.name, "messaging")) return false;
  // A store that validates what it saves has one job, and a store that also sends mail has two.
  return !groups.some(({ concern }) => concern === role) || areApart(owner, first, second);
}

/** A concern that no public method is named for only serves the class's one job. */
function isOffered({ concern, works }: ConcernGroup): boolean {
  return works.some(
    ({ member, sign }) => !member.visibility && (sign === "logs" || concernStatedBy(member.name) === concern),
  );
}

/** Neither reaches a member that the other reaches, and no method uses both. */
function areApart(owner: Declaration, first: ConcernGroup, second: ConcernGroup): boolean {
  const [ofFirst, ofSecond] = [reachOf(owner, first.members), reachOf(owner, second.members)];
  if ([...ofFirst].some((name) => ofSecond.has(name))) return false;
  return !owner.routines.some(
    ({ body, member }) =>
      member?.kind === "method" &&
      [first, second].every(({ members }) => members.some(({ name }) => body.reads.includes(name))),
  );
}

function reachOf(owner: Declaration, members: readonly Member[]): Set<string> {
  return namesReachedFrom(
    owner,
    members.map(({ name }) => name),
  );
}

/** The journal that saves itself: the class is there to hold the data that this group stores, sends or prints. */
function isDataClassWith(owner: Declaration, { concern, works, members }: ConcernGroup): boolean {
  const isPlaceholder = works.some(
    ({ sign, member }) =>
      sign === "logs" &&
      (concernStatedBy(member.name) !== undefined || !member.callable?.stub) &&
      (concern !== "presentation" || PRINTS.test(member.name)),
  );
  const isReal = concern !== "presentation" && works.some(({ sign }) => sign === "code");
  if (concern === "rules" || concern === "logging" || (!isPlaceholder && !isReal)) return false;
  // Filling itself from a file or the network is how a cache or a registry gets its data.
  if (members.every(({ name }) => FILLS_ITSELF.test(name))) return false;
  const reached = reachOf(owner, members);
  // A method that only logs may not get round to reading the data.
  const data = owner.members.filter(({ kind, name }) => kind === "property" && (isPlaceholder || reached.has(name)));
  if (concern !== "presentation" && data.filter(isPublicInstanceMember).length > 1) return true;
  return owner.members.filter(isPublicInstanceMember).some((other) => {
    const ofOther = reachOf(owner, [other]);
    const isCaller = members.some(({ name }) => ofOther.has(name));
    return other.kind === "method" && !isCaller && data.some(({ name }) => ofOther.has(name));
  });
}

/** A class that is named for something else, and has public methods for that, also has a placeholder for a mailer in it. */
function alsoSendsMail(owner: Declaration, { works, members }: ConcernGroup): boolean {
  if (mentionsConcern(owner.name, "messaging") || owner.bases.length > 0) return false;
  const isPlaceholder = works.every(({ sign, member }) => sign === "logs" && sendsToPerson(member.name));
  const others = owner.members.filter((it) => it.kind === "method" && isPublicInstanceMember(it));
  return isPlaceholder && others.some((it) => !members.includes(it) && concernStatedBy(it.name) !== "messaging");
}
