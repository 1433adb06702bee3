import { PROGRESS_WORD, VAGUE_STATE } from "../react";
import { pascalCased, wordsOf } from "../words";

/** `useOrders` for the state `loading`, `orders` and `error`. Where the state says nothing, the component names the hook. */
export function hookNamesFor(stateNames: readonly string[], componentName: string): string[] {
  const owner = pascalCased(wordsOf(componentName).filter((word, index) => index > 0 || word !== "use"));
  const topic = stateNames
    .map((name) => wordsOf(name).filter((word, index) => index > 0 || !/^(handle|on)$/.test(word)))
    .find((words) => !words.some((word) => PROGRESS_WORD.test(word)) && !VAGUE_STATE.test(words.join(" ")));
  const general = stateNames.includes("data") ? [`use${owner}Data`] : [];
  const fallbacks = [...general, `use${owner}State`, `use${owner}Logic`];
  return topic ? [`use${pascalCased(topic)}`, `use${pascalCased(topic)}State`, ...fallbacks] : fallbacks;
}
