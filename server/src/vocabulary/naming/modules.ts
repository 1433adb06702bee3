// The topics of functions, and the name of a file for some of them.
import { COMMON_WORDS, NOT_A_SUBJECT } from "../filler-words";
import { camelCased, pascalCased, plural, singular, wordsOf } from "../words";

/** Last words of a file's name that tell its role, and so suit a second file with another topic. */
const FILE_ROLE =
  /^(service|controller|repository|repo|handler|util|helper|action|query|queries|mutation|resolver|route|router|selector|reducer|hook|api|store|mapper|validator|middleware|model|client|command|operation|function|tool)s?$/;

const PREPOSITION = /^(by|for|from|of|to|with|without|in|into|on|at|as|if)$/;

/** Words, mostly verbs, that functions on any topic have in their names. */
const GENERAL_WORD =
  /^(get|set|is|has|can|add|remove|delete|update|create|find|fetch|load|save|read|write|list|make|build|handle|use|check|ensure|try|do|run|init|on|to|from|parse|format|validate|convert|generate|resolve|compute|calculate|render|process|assert|should|insert|upsert|select|map|extract|apply|start|stop|clear|reset|show|open|close|send|register|normalize|filter|sort|count|edit|put|post|patch|search|print|setup|prepare|with|wait|maybe|func|function)$/;

/**
 * What a function is about: `comment` for `getCommentsByArticle`, `favorite` and `article` for `unfavoriteArticle`.
 * The words after a preposition only qualify it.
 */
export function topicsOfFunction(name: string): string[] {
  const words = wordsOf(name);
  const rest = GENERAL_WORD.test(words[0] ?? "")
    ? words.slice(1)
    : [(words[0] ?? "").replace(/^un(?=[^i]\w{3})/, ""), ...words.slice(1)];
  const end = rest.findIndex((word, index) => index > 0 && PREPOSITION.test(word));
  return rest
    .slice(0, end < 0 ? undefined : end)
    .map(singular)
    .filter(
      (word) =>
        word.length > 2 &&
        !GENERAL_WORD.test(word) &&
        !/[^e]ed$/.test(word) &&
        !COMMON_WORDS.has(word) &&
        !NOT_A_SUBJECT.has(word),
    );
}

/** The words that most of the functions have in common, apart from those that name their old file. */
function sharedTopicOf(functions: readonly string[], stem: string): string[] {
  // A file may write as one word what a function writes as two: `github` and `GitHub`.
  const own = [wordsOf(stem).join(""), ...wordsOf(stem).map(singular)].join(" ");
  const lists = functions.map((name) => topicsOfFunction(name).filter((word) => !own.includes(word)));
  const countOf = (word: string): number => lists.filter((list) => list.includes(word)).length;
  const most = Math.max(0, ...lists.flat().map(countOf));
  if (most * 2 < functions.length || (most === 1 && functions.length > 1)) return [];
  const best = lists.find((list) => list.some((word) => countOf(word) === most)) ?? [];
  const isShared = (word: string): boolean =>
    countOf(word) === most &&
    lists.every((it) => it.includes(word) === it.includes(best.find((w) => countOf(w) === most) ?? ""));
  return best.filter(isShared);
}

/**
 * Names without an extension for a file of these functions, best first. `stem` is that of their old file, whose role
 * carries over, as from `article.service` to `comment.service`. `neighbours` show how the folder joins words.
 */
export function moduleNamesFor(functions: readonly string[], stem: string, neighbours: readonly string[]): string[] {
  const [base = "", ...suffixes] = stem.split(".");
  const words = wordsOf(base);
  const role = words.length > 1 && FILE_ROLE.test(words.at(-1) ?? "") ? words.slice(-1) : [];
  const hasRole = role.length > 0 || suffixes.length > 0;
  const [first = "module"] = functions;
  const joined = joinerOf([base, ...neighbours.map((it) => it.split(".")[0] ?? "")]);
  const spell = (parts: readonly string[]): string => [joined(parts), ...suffixes].join(".");
  const shared = sharedTopicOf(functions, stem);
  const topic = functions.length > 1 || (hasRole && shared.length === 1) ? shared : [];
  const last = topic.at(-1) ?? "";
  const isPluralInNames = functions.some((it) => wordsOf(it).includes(plural(last)));
  const ofTopic = hasRole || !isPluralInNames ? [...topic, ...role] : [...topic.slice(0, -1), plural(last)];
  const subject = words.slice(0, words.length - role.length).filter((it) => it !== "index");
  // A component's file is spelled like the component, wherever files are not all in lower case.
  const isComponent = /^\p{Lu}\p{Ll}/u.test(first) && [base, ...neighbours].some((it) => /^\p{Lu}/u.test(it));
  const hasStyle = (pattern: RegExp): boolean => [base, ...neighbours].some((it) => pattern.test(it));
  const isHook = /^use\p{Lu}/u.test(first) && (hasStyle(/\p{Lu}/u) || !hasStyle(/\w[-_]\w/));
  const ofFunction = isComponent || isHook ? [first, ...suffixes].join(".") : spell(wordsOf(first));
  return [
    ...(topic.length > 0 ? [spell(ofTopic), spell([...subject, ...ofTopic])] : []),
    ofFunction,
    spell([...subject, ...wordsOf(first)]),
  ];
}

/** Joins words as the old file's name does, which is the first example, or else as most of the others do. */
function joinerOf(examples: readonly string[]): (words: readonly string[]) => string {
  const [own = ""] = examples;
  const telling = (wordsOf(own).length > 1 ? [own] : examples).filter(
    (it) => /^[^_]/.test(it) && wordsOf(it).length > 1,
  );
  const separatorOf = (name: string): string => /[-_]/.exec(name)?.[0] ?? "";
  const countOf = (separator: string): number => telling.filter((it) => separatorOf(it) === separator).length;
  const [separator = "-"] = ["-", "", "_"].sort((a, b) => countOf(b) - countOf(a));
  if (/^\p{Lu}/u.test(own) && !separatorOf(own)) return pascalCased;
  return (words) => (separator ? words.join(separator) : camelCased(pascalCased(words)));
}

/** Whether the name of the file, such as `utils` or `api`, tells only its role. */
export function namesOnlyRole(stem: string): boolean {
  return wordsOf(stem).every((word) => FILE_ROLE.test(word));
}

/** Whether the function only converts, as `toUri` and `fromJson` do. */
export function namesConversion(name: string): boolean {
  return /^(to|from|as)$/.test(wordsOf(name)[0] ?? "");
}

/** Whether the file is named as the helpers of one topic, as `time-utils` is. */
export function namesHelpersOfTopic(stem: string): boolean {
  const words = wordsOf(stem);
  return words.length > 1 && /^(util|utilitie|helper|tool)s?$/.test(words.at(-1) ?? "");
}

/** Whether the words of a file's name say only that it holds whatever fits nowhere else. */
export function namesCatchAll(words: readonly string[]): boolean {
  return words.every((word) => /^(util|utility|helper|common|misc|shared|function)$/.test(word));
}
