import { capitalised, wordsOf } from "../syntax/words";
import { groupBy } from "./memo";

const ABILITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Readable: "get is has list load fetch read",
    Searchable: "find search query",
    Writable: "set put save add create update insert store write",
    Removable: "delete remove",
    Configurable: "with configure",
    Flying: "fly",
    Swimming: "swim",
    Walking: "walk",
    Running: "run",
    Eating: "eat",
    Sleeping: "sleep",
    Working: "work",
  }).flatMap(([ability, verbs]) => verbs.split(" ").map((verb) => [verb, ability] as const)),
);

const FILLERS = new Set("by to of for from all and with in on at id".split(" "));

const PARTICLES = new Set("de re un to on as do try can should".split(" "));
const NO_VERB =
  /^(info|debug|error|title|id|url|path|text|length|area|total|status|json|type|name|size|key|value|data|current|next|all|new)$|(tion|ment|ness|ity|[^s]s)$/;

/** Names for a role, best first: by what its members are about, by its one client, by what it can do. */
export function roleNamesFor(typeName: string, members: readonly string[], client: string | undefined): string[] {
  const prefix = /^I\p{Lu}\p{Ll}/u.test(typeName) ? "I" : "";
  const base = typeName.slice(prefix.length);
  const qualifiers = [
    topicOf(members, wordsOf(base)),
    client && capitalised(client),
    ...commonestFirst(members.map(abilityOf)),
  ];
  return qualifiers.flatMap((qualifier) => (qualifier ? [`${prefix}${qualifier}${base}`] : []));
}

function commonestFirst(words: readonly string[]): string[] {
  return [...groupBy(words, (word) => word)].sort(([, a], [, b]) => b.length - a.length).map(([word]) => word);
}

/** A noun that most of the members share. */
export function topicOf(members: readonly string[], taken: readonly string[]): string | undefined {
  const nouns = members.flatMap((name) => [
    ...new Set(
      wordsOf(name)
        .slice(1)
        .map((word) => word.replace(/(?<!s|u)s$/, "")),
    ),
  ]);
  const counts = [
    ...groupBy(
      nouns.filter((noun) => !FILLERS.has(noun) && !taken.includes(noun)),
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
  if (NO_VERB.test(verb) || /^(to|on|as)$/.test(words[0] ?? "")) return capitalised(verb);
  if (/^[^aeiou]*[aeiou][^aeiouwxy]$/.test(verb)) return capitalised(`${verb}${verb.slice(-1)}ing`);
  return capitalised(`${verb.replace(/(?<=[^e])e$/, "")}ing`);
}
