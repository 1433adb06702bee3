// What to call something whose natural name is taken. A number is the last resort, because it tells the reader nothing.
import { camelCased, capitalised, interfacePrefixOf, pascalCased, wordsOf } from "../words";
import { isVerb } from "./verbs";

/** `otherHost`, `createOtherMailer`, `IOtherStore`, `OTHER_TOKEN`. A type parameter such as `T` gets none. */
export function qualifiedNamesFor(name: string): string[] {
  if (name.length < 2) return [];
  return ["other", "extra"].map((word) => {
    if (!/\p{Ll}/u.test(name)) return `${word.toUpperCase()}_${name}`;
    const verb = /^\p{Ll}+(?=\p{Lu})/u.exec(name)?.[0] ?? "";
    const start = /^[_$]+/.exec(name)?.[0] ?? (isVerb(verb) ? verb : interfacePrefixOf(name));
    const rest = name.slice(start.length);
    const isUpper = /^\p{Lu}/u.test(rest);
    return start + (isUpper ? capitalised(word) : word) + capitalised(rest);
  });
}

/** For an import whose own name is taken: `settingsHost` for `host` from `./settings`, or `portsModule` for all of one. */
export function importAliasesFor(name: string, moduleName: string, isNamespace: boolean): string[] {
  if (isNamespace) return [`${name}Module`];
  const own = wordsOf(name);
  const words = wordsOf(moduleName).filter((word) => !own.includes(word) && word !== "index");
  if (words.length === 0 || words.length > 2) {
    return [`${/^\p{Lu}/u.test(name) ? "Imported" : "imported"}${capitalised(name)}`];
  }
  if (!/\p{Ll}/u.test(name)) return [[...words, name].join("_").toUpperCase()];
  return [(/^\p{Lu}/u.test(name) ? pascalCased(words) : camelCased(words.join(" "))) + capitalised(name)];
}
