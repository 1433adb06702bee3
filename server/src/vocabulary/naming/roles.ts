// Names for a role, which is an interface with some of the members of a larger type.
import { LINKING_WORDS, NOT_AN_OBJECT, PARTICLES, ADJECTIVE, NO_VERB } from "../filler-words";
import { byFrequency } from "../frequency";
import { IMPLEMENTATION_ENDING } from "../type-names";
import { capitalised, interfacePrefixOf, pascalCased, singular, withoutInterfacePrefix, wordsOf } from "../words";
import { ABILITIES, activityNamesFor } from "./activities";
import { isVerb } from "./verbs";

/** A suggestion should not repeat the name of a type that exists anywhere in the project. */
export interface KnownTypes {
  hasTypeNamed(name: string): boolean;
}

export const LONGEST_NAME = 32;
/** An adjective may stand for a role if it fits this share of the members. */
const MOST = 2 / 3;
const LONGEST_TOPIC = 3;
const MANNERS = new Set(["Flying", "Swimming", "Walking"]);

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
  // A role is an interface, so "Base", "Abstract" and "Impl" would mislead.
  const base = typeName
    .slice(prefix.length)
    .replace(/^(Abstract|Base)(?=\p{Lu})|(?<=.)Base$/u, "")
    .replace(IMPLEMENTATION_ENDING, "");
  const said = wordsOf(base);
  const isSaid = (word: string): boolean => said.some((it) => stemOf(singular(it)) === stemOf(singular(word)));
  const isNew = (qualifier: string): boolean => !wordsOf(qualifier).some(isSaid);
  const qualifiers = [topicOf(members, said), client && qualifierFrom(client, base), ...abilitiesOf(members, isNew)]
    .flatMap((qualifier) => (qualifier ? [qualifier] : []))
    .filter((qualifier) => isNew(qualifier) && !LINKING_WORDS.has(qualifier.toLowerCase()));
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
  return word.replace(/(?<=...)(ing|able|[eo]r|ed|e|s)$/, "").replace(/(.)\1$/, "$1");
}

/** A long name is cut down to what the client is about: `ElectronMainMenuFactory` gives `MainMenu`. */
function qualifierFrom(clientName: string, typeName: string): string {
  const client = withoutInterfacePrefix(clientName);
  if (client.length + typeName.length <= LONGEST_NAME) return capitalised(client);
  return pascalCased(wordsOf(client).slice(0, -1).slice(-2)) || capitalised(client);
}

/**
 * An adjective that fits most of the members, or else both of their two verbs, as in `ScanAndFax`. A role that also
 * writes is `Writable`, whatever it reads.
 */
function abilitiesOf(members: readonly string[], isNew: (ability: string) => boolean): string[] {
  // A member that is named by a noun, such as `pages` or `sizeOf`, only goes with what the others do.
  const actions = members.filter((it) => isAction(wordsOf(it)));
  const all = (actions.length > 0 ? actions : members).map(abilityOf).filter(isNew);
  const writes = all.includes("Writable");
  // What finds as much as it changes is not told by `Writable`, least of all to a client that only finds.
  const finds = all.filter((it) => it === "Searchable").length * 2 >= all.length;
  const changes = !finds && (writes || all.includes("Removable"));
  const merged = all
    .filter((it) => !changes || (it !== "Readable" && it !== "Searchable"))
    .map((it) => (writes && it === "Removable" ? "Writable" : it))
    .map((it) => (it === "Searchable" && all.includes("Readable") ? "Readable" : it));
  const [[ability, count] = ["", 0]] = byFrequency(merged);
  if (count > 0 && count >= merged.length * MOST) return [ability];
  // What flies and migrates is `Flying`: a way of moving describes the thing, and not one of its jobs.
  const [manner, another] = new Set(merged.filter((it) => MANNERS.has(it)));
  if (manner && !another) return [manner];
  const verbs = [...new Set(actions.map((it) => wordsOf(it)[0] ?? ""))];
  // Without their objects, the verbs of `getValues` and `renderRow` would say nothing.
  const areBare = actions.every((it) => wordsOf(it).length === 1);
  const areTwoVerbs = verbs.length === 2 && areBare && verbs.every((it) => !PARTICLES.has(it));
  return areTwoVerbs ? [verbs.map(capitalised).join("And")] : [];
}

function isAction([first = "", ...rest]: readonly string[]): boolean {
  return ABILITIES.has(first) || PARTICLES.has(first) || !(NO_VERB.test(first) || rest.at(-1) === "of");
}

/** The noun that most of the members share, with the words that always go with it: `EndToEnd`, and not `End`. */
export function topicOf(members: readonly string[], taken: readonly string[]): string | undefined {
  const phrases = members.map((name) => wordsOf(name).slice(1).map(singular));
  const isNoun = (word = ""): boolean => !LINKING_WORDS.has(word) && !NOT_AN_OBJECT.has(word) && !taken.includes(word);
  const runs = phrases.flatMap((words) => [
    ...new Set(
      words.flatMap((_, start) =>
        Array.from({ length: LONGEST_TOPIC }, (__, more) => words.slice(start, start + more + 1))
          .filter((run) => isNoun(run[0]) && isNoun(run.at(-1)) && !run.some((word) => taken.includes(word)))
          .map(pascalCased),
      ),
    ),
  ]);
  const ranked = byFrequency(runs);
  const [[word, count] = ["", 0]] = ranked;
  const whole = ranked.filter(([run, times]) => times === count && run.includes(word)).map(([run]) => run);
  return count > 1 && count * 2 > members.length ? whole.sort((a, b) => b.length - a.length)[0] : undefined;
}

/** The last resort for a role: `ConnectionWithOpenAndClose`. */
export function nameByMembers(typeName: string, members: readonly string[]): string {
  return `${typeName}With${members
    .slice(0, 2)
    .map((it) => pascalCased(wordsOf(it)))
    .join("And")}`;
}

function abilityOf(member: string): string {
  const words = wordsOf(member);
  const verb = words.find((word) => !PARTICLES.has(word)) ?? words[0] ?? "";
  const known = ABILITIES.get(verb);
  if (known) return known;
  // `populateCache` says more by its object than by its verb.
  const object = words.slice(words.indexOf(verb) + 1);
  const hasObject =
    isVerb(verb) && object.length > 0 && object.length <= 2 && !object.some((it) => NOT_AN_OBJECT.has(it));
  if (hasObject && !PARTICLES.has(verb)) return pascalCased(object.map(singular));
  if (ADJECTIVE.test(verb)) return pascalCased(words);
  if (verb.length <= 2) return pascalCased(words.slice(0, LONGEST_TOPIC));
  if (NO_VERB.test(verb) || LINKING_WORDS.has(verb) || /^(to|as)$/.test(words[0] ?? "")) return capitalised(verb);
  if (/^[^aeiou]*[aeiou][^aeiouwxy]$/.test(verb)) return capitalised(`${verb}${verb.slice(-1)}ing`);
  return capitalised(`${verb.replace(/(?<=[^e])e$/, "")}ing`);
}
