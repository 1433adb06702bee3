// Tells from the text of a file, without parsing it, that an index cannot hold the file under a key.
import { DECLARES_TESTS } from "../../vocabulary/test-tools";
import { WHOLE_MODULE } from "../data/modules";
import { type IndexName, PART_SEPARATOR } from "./indexes";

/** A file can be under these keys without spelling them: `import a from "."` takes `default` from `index`. */
const IMPLIED = new Set(["default", "index"]);
const WORDS = /(?<![\w$])[a-z_$][\w$]*/gi;
const WORD_CHARACTER = /[\w$]/;
/** An escape in a name or a string, such as `\u0061`, can spell any word. */
const ESCAPED_LETTER = /\\(?:x|u00|u\{0*)(?:24|3\d|[4-7][\da-f])/i;
/** What follows the name of a method, or of a property whose value is a function. A `/` may start a comment. */
const FUNCTION_FOLLOWS = /["']?\s*(?:[(</?]|:\s*(?:[(</]|async\b|function\b|[^\s(),;:]+\s*(?:=>|\/)))/y;
const PREAMBLE = /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?(?:\*\/|$)|["']use \w+["'];?)*/;
const MODULE_SYNTAX =
  /^(?:export\s|import\s*[{*"']|import\s+\w+(?:\s*,|\s*=\s*require\s*\(|\s+from\b|\s+[{*]|\s+\w+\s+from\b))/;
const GLOBAL_BLOCK = /\bdeclare\s+global\b/;

/** What a scan needs to know of a file, whatever the key. */
export interface ScannedText {
  readonly text: string;
  readonly hasEscapedLetters: boolean;
  /** The indexes that cannot hold the file under any key. */
  readonly absentFrom: Partial<Record<IndexName, boolean>>;
}

export function scanText(text: string): ScannedText {
  const isModule = MODULE_SYNTAX.test(text.slice(PREAMBLE.exec(text)?.[0].length));
  const absentFrom = { globals: isModule && !GLOBAL_BLOCK.test(text), importedByTests: !DECLARES_TESTS.test(text) };
  return { text, hasEscapedLetters: ESCAPED_LETTER.test(text), absentFrom };
}

/** The test errs only towards yes. */
export function mayBeUnder(index: IndexName, key: string): (file: ScannedText) => boolean {
  const spelled = key === WHOLE_MODULE ? "" : key.replaceAll("\\s", PART_SEPARATOR);
  const words = (spelled.match(WORDS) ?? []).filter((word) => !IMPLIED.has(word));
  const fits = index === "subtypes" && /^\.[\w$]+$/.test(key) ? mayDefineFunction : () => true;
  return ({ text, hasEscapedLetters, absentFrom }) =>
    !absentFrom[index] && (hasEscapedLetters || words.every((word) => hasWord(text, word, fits)));
}

function mayDefineFunction(text: string, start: number, end: number): boolean {
  FUNCTION_FOLLOWS.lastIndex = end;
  return text[start - 1] !== "." && FUNCTION_FOLLOWS.test(text);
}

function hasWord(text: string, word: string, fits: typeof mayDefineFunction): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    // The letter before it may be the end of an escape, as in `"one\ntwo"`.
    const startsWord = !WORD_CHARACTER.test(text.charAt(at - 1)) || text.slice(Math.max(0, at - 6), at).includes("\\");
    const end = at + word.length;
    if (startsWord && !WORD_CHARACTER.test(text.charAt(end)) && fits(text, at, end)) return true;
  }
  return false;
}
