// Names for a role, which is an interface with some of the members of a larger type.
import { byFrequency } from "../frequency";
import { capitalised, interfacePrefixOf, pascalCased, singular, wordsOf } from "../words";
import { ABILITIES, activityNamesFor } from "./activities";
import { LINKING_WORDS, PARTICLES, ADJECTIVE, NO_VERB } from "../filler-words";

/** A suggestion should not repeat the name of a type that exists anywhere in the project. */
export interface KnownTypes {
  hasTypeNamed(name: string): boolean;
}

export const LONGEST_NAME = 32;
const LARGE_ROLE = 8;

/** Names for a role, best first: after its one activity, or else as a kind of the type. */
export function roleNamesFor(
  project: KnownTypes,
  typeName: string,
  members: readonly string[],
  client?: string,
): string[] {
  const prefix = interfacePrefixOf(typeName);
  return [...freeActivityNamesFor(project, typeName, members, prefix), ...kindNamesFor(typeName, members, client)];
}

/** A plain word such as `Printer` may well mean something else in the project already. */
export function freeActivityNamesFor(
  project: KnownTypes,
  typeName: string,
  members: readonly string[],
  prefix: string,
): string[] {
  return activityNamesFor(typeName, members)
    .map((name) => prefix + name)
    .filter((name) => !project.hasTypeNamed(name));
}

/**
 * Names for a kind of the type, best first: by what its members are about, by its one client, by what it can do. Where
 * the type's name already says that, as `Printer` does of `print`, the members are its basic ones.
 */
export function kindNamesFor(typeName: string, members: readonly string[], client?: string): string[] {
  const prefix = interfacePrefixOf(typeName);
  // A role is an interface, so "Base" and "Abstract" would mislead.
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

/** What `scan`, `scanning`, `scanner` and `scannable` have in common. */
function stemOf(word: string): string {
  return word.replace(/(?<=...)(ing|able|[eo]r|e|s)$/, "").replace(/(.)\1$/, "$1");
}

/** A long name is cut down to what the client is about: `ElectronMainMenuFactory` gives `MainMenu`. */
function qualifierFrom(client: string, typeName: string): string {
  if (client.length + typeName.length <= LONGEST_NAME) return capitalised(client);
  return pascalCased(wordsOf(client).slice(0, -1).slice(-2)) || capitalised(client);
}

/** The commonest first. A large, mixed role gets no adjective, and one that also writes is not called `Readable`. */
function abilitiesOf(members: readonly string[]): string[] {
  const ranked = byFrequency(members.map(abilityOf));
  const changes = ranked.some(([ability]) => ability === "Writable" || ability === "Removable");
  const fitting = ranked.filter(([ability]) => !changes || ability !== "Readable");
  const isMixture = members.length >= LARGE_ROLE && (fitting[0]?.[1] ?? 0) * 2 < members.length;
  return isMixture ? [] : fitting.map(([ability]) => ability);
}

/** A noun that most of the members share. */
export function topicOf(members: readonly string[], taken: readonly string[]): string | undefined {
  const nouns = members.flatMap((name) => [...new Set(wordsOf(name).slice(1).map(singular))]);
  const [noun, count = 0] = byFrequency(nouns.filter((it) => !LINKING_WORDS.has(it) && !taken.includes(it)))[0] ?? [];
  return noun && count > 1 && count * 2 > members.length ? capitalised(noun) : undefined;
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
