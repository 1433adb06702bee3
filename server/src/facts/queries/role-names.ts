import { capitalised, pascalCased, singular, wordsOf } from "../../vocabulary/words";
import { ABILITIES, activityNamesFor } from "../../vocabulary/activity-names";
import type { Hierarchy } from "./hierarchy";
import { groupBy } from "../lists";
import { LINKING_WORDS, PARTICLES, ADJECTIVE, NO_VERB } from "../../vocabulary/filler-words";

export const LONGEST_NAME = 32;
const LARGE_ROLE = 8;

/** Names for a role, best first: after its one activity, or else as a kind of the type. */
export function roleNamesFor(
  hierarchy: Hierarchy,
  typeName: string,
  members: readonly string[],
  client?: string,
): string[] {
  const prefix = prefixOf(typeName);
  return [...freeActivityNamesFor(hierarchy, typeName, members, prefix), ...kindNamesFor(typeName, members, client)];
}

/** A plain word such as `Printer` may well mean something else in the project already. */
export function freeActivityNamesFor(
  hierarchy: Hierarchy,
  typeName: string,
  members: readonly string[],
  prefix: string,
): string[] {
  return activityNamesFor(typeName, members)
    .map((name) => prefix + name)
    .filter((name) => !hierarchy.hasTypeNamed(name));
}

/**
 * Names for a kind of the type, best first: by what its members are about, by its one client, by what it can do. Where
 * the type's name already says that, as `Printer` does of `print`, the members are its basic ones.
 */
export function kindNamesFor(typeName: string, members: readonly string[], client?: string): string[] {
  const prefix = prefixOf(typeName);
  // A role is no base class.
  const base = typeName.slice(prefix.length).replace(/^(Abstract|Base)(?=\p{Lu})|(?<=.)Base$/u, "");
  const said = wordsOf(base);
  const isSaid = (word: string): boolean => said.some((it) => stemOf(it) === stemOf(word));
  const qualifiers = [topicOf(members, said), client && qualifierFrom(client, base), ...abilitiesOf(members)]
    .flatMap((qualifier) => (qualifier ? [qualifier] : []))
    .filter((qualifier) => !wordsOf(qualifier).some(isSaid));
  return (qualifiers.length > 0 ? qualifiers : ["Basic", "Core"].filter((it) => !isSaid(it.toLowerCase()))).map(
    (qualifier) => prefix + qualifier + base,
  );
}

/** Whether one word can stand for all the members, so that a kind named after it does not mislead. */
export function haveOneTheme(typeName: string, members: readonly string[]): boolean {
  return topicOf(members, wordsOf(typeName)) !== undefined || new Set(members.map(abilityOf)).size === 1;
}

function prefixOf(typeName: string): string {
  return /^I\p{Lu}\p{Ll}/u.test(typeName) ? "I" : "";
}

/** What `scan`, `scanning`, `scanner` and `scannable` have in common. */
function stemOf(word: string): string {
  return word.replace(/(?<=...)(ing|able|[eo]r|e|s)$/, "").replace(/(.)\1$/, "$1");
}

/** A long name is cut down to what the client is about: `ElectronMainMenuFactory` gives `MainMenu`. */
function qualifierFrom(client: string, typeName: string): string {
  if (client.length + typeName.length <= LONGEST_NAME) return capitalised(client);
  return wordsOf(client).slice(0, -1).slice(-2).map(capitalised).join("") || capitalised(client);
}

/** Commonest first. None describes a large mixture, and what can also change things is not merely readable. */
function abilitiesOf(members: readonly string[]): string[] {
  const ranked = [...groupBy(members, abilityOf)].sort(([, a], [, b]) => b.length - a.length);
  const changes = ranked.some(([ability]) => ability === "Writable" || ability === "Removable");
  const fitting = ranked.filter(([ability]) => !changes || ability !== "Readable");
  const isMixture = members.length >= LARGE_ROLE && (fitting[0]?.[1].length ?? 0) * 2 < members.length;
  return isMixture ? [] : fitting.map(([ability]) => ability);
}

/** A noun that most of the members share. */
export function topicOf(members: readonly string[], taken: readonly string[]): string | undefined {
  const nouns = members.flatMap((name) => [...new Set(wordsOf(name).slice(1).map(singular))]);
  const counts = [
    ...groupBy(
      nouns.filter((noun) => !LINKING_WORDS.has(noun) && !taken.includes(noun)),
      (noun) => noun,
    ),
  ];
  const [noun, uses = []] = counts.sort(([, a], [, b]) => b.length - a.length)[0] ?? [];
  return noun && uses.length > 1 && uses.length * 2 > members.length ? capitalised(noun) : undefined;
}

function abilityOf(member: string): string {
  const words = wordsOf(member);
  const verb = words.find((word) => !PARTICLES.has(word)) ?? words[0] ?? "";
  const known = ABILITIES.get(verb);
  if (known) return known;
  if (ADJECTIVE.test(verb)) return pascalCased(words);
  if (NO_VERB.test(verb) || /^(to|as)$/.test(words[0] ?? "")) return capitalised(verb);
  if (/^[^aeiou]*[aeiou][^aeiouwxy]$/.test(verb)) return capitalised(`${verb}${verb.slice(-1)}ing`);
  return capitalised(`${verb.replace(/(?<=[^e])e$/, "")}ing`);
}
