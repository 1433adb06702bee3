/** The lower-case words of a name in any casing: `MySQLStore` gives `my`, `sql`, `store`. */
export function wordsOf(name: string): string[] {
  const words = name.match(/\p{Lu}+\d*(?!\p{Ll})|\p{Lu}?\p{Ll}+\d*|\p{L}+|\d+/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** `HTMLReport` gives `htmlReport`. */
export function camelCased(name: string): string {
  return wordsOf(name)
    .map((word, index) => (index === 0 ? word : capitalised(word)))
    .join("");
}

/** "a `User`", "an `Order`": by the sound that a name in code most likely starts with. */
export function oneOf(name: string): string {
  const startsWithVowel = /^([AEIOaeio]|[Uu](?!s[aeu]|ni|r[il]|ti|[A-Z]|ui)|[FHLMNRSX][A-Z]{2}|Http|Html|Xml)/.test(
    name,
  );
  return `${startsWithVowel ? "an" : "a"} \`${name}\``;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** By code unit, so that no report or baseline depends on the machine's locale. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

export function pascalCased(words: readonly string[]): string {
  return words.map(capitalised).join("");
}

/** `branches` gives `branch`, while `caches`, `status` and `analysis` lose no more than they should. */
export function singular(word: string): string {
  if (/(ss|x|sh|[^a]ch|[eo]ach|[^ao]us)es$/.test(word)) return word.slice(0, -2);
  return /[^aeiou]ies$/.test(word) && !/(cook|mov|^t)ies$/i.test(word)
    ? `${word.slice(0, -3)}y`
    : word.replace(/(?<![su]|[dsx]i)s$/, "");
}

export function plural(word: string): string {
  return /[^aeiou]y$/.test(word) ? `${word.slice(0, -1)}ies` : /(s|x|ch|sh)$/.test(word) ? `${word}es` : `${word}s`;
}

/** Abbreviations that start with an `I` of their own. */
const STARTS_WITH_I = /^(?:IAM|IMAP|ISO|IPC|IPFS|IRC|ICE|ICS|IDE|IBAN|ISBN)(?:\p{Lu}\p{Ll}|$)/u;

/** `IStore` gives `Store` and `IVPNClient` gives `VPNClient`, while `IO`, `IOError`, `IMAPClient` and `Item` stay. */
export function withoutInterfacePrefix(name: string): string {
  return STARTS_WITH_I.test(name) ? name : name.replace(/^I(?=\p{Lu}\p{Ll}|\p{Lu}{3,}\p{Ll})/u, "");
}

export function interfacePrefixOf(name: string): "I" | "" {
  return withoutInterfacePrefix(name) === name ? "" : "I";
}

const MAX_LISTED = 4;

/** "`a`, `b` and `c`", with a count in the place of the tail of a long list. */
export function listOf(names: readonly string[]): string {
  const shown = names.length > MAX_LISTED ? names.slice(0, MAX_LISTED - 1) : names;
  const items = shown.map((name) => `\`${name}\``);
  if (shown.length < names.length) items.push(`${names.length - shown.length} more`);
  return inWords(items);
}

/** "a, b and c" */
export function inWords(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}
