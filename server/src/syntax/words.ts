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
