import { PROGRESS_WORD, VAGUE_STATE } from "../react";
import { capitalised, pascalCased, wordsOf } from "../words";

/** A hook with more topics than this is about its component as a whole. */
const MAX_TOPICS = 2;
const FLAG = /^(Is|Has|Was|Show)\p{Lu}/u;
const ONGOING = /^(Is)?\p{Lu}\p{Ll}+ing$/u;

export interface HookContents {
  readonly state: readonly string[];
  /** The functions that do its I/O. */
  readonly actions: readonly string[];
  readonly component: string;
}

/**
 * `useOrders` for the state `loading`, `orders` and `error`, and `useSendOrder` for `isSending` with the function
 * `sendOrder`. Where neither says what the hook is about, the component names it.
 */
export function hookNamesFor({ state, actions, component }: HookContents): string[] {
  const owner = /^\w+$/.test(component) ? stemOf(component) : pascalCased(wordsOf(component));
  const isTelling = (name: string): boolean =>
    !wordsOf(name).some((word) => PROGRESS_WORD.test(word)) &&
    !VAGUE_STATE.test(name.toLowerCase()) &&
    !ONGOING.test(name);
  const topics = state.map(stemOf).filter(isTelling);
  const nouns = topics.filter((name) => !FLAG.test(name));
  const verbs = actions.map(stemOf).filter((name) => wordsOf(name).length > 1);
  const fallback = [verbs, topics].find(({ length }) => length === 1) ?? [];
  const [topic] = nouns.length > MAX_TOPICS ? [] : [...nouns, ...fallback];
  const ofOwner = [`use${owner}${state.includes("data") ? "Data" : ""}`, `use${owner}State`, `use${owner}Logic`];
  return topic ? [`use${topic}`, `use${topic}State`, ...ofOwner] : ofOwner;
}

/** `useCart` for the file `use-cart.ts`, and nothing for a file that is not named as a hook. */
export function hookNamedByFile(file: string): string[] {
  const [first, ...rest] = wordsOf(file.split(".")[0] ?? "");
  return first === "use" && rest.length > 0 ? [`use${pascalCased(rest)}`] : [];
}

function stemOf(name: string): string {
  return capitalised(name.replace(/^(use|handle|on)(?=\p{Lu})|^_+/u, ""));
}
