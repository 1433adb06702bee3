import { camelCased, pascalCased, singular, wordsOf } from "../words";

/** What a test does with one property of an element. */
export interface Comparison {
  /** The words that lead from the element to the value: `owner`, `name`. */
  readonly path: readonly string[];
  /** An operator, the name of a method, `in` for membership of a list, `flag` for a boolean or `present` for any other value. */
  readonly relation: string;
  /** The constant that it is compared with, if it is no argument. */
  readonly constant?: string;
  readonly isNegated: boolean;
}

const ORDERINGS: Readonly<Record<string, string>> = {
  "<": "Below",
  "<=": "AtMost",
  ">": "Above",
  ">=": "AtLeast",
  in: "In",
  between: "Between",
};
const READS_AS_A_QUESTION = /^(is|has|can|was|should|needs|allows)$/;

/** `hasColour`, `hasHeightAtMost`, `isHardy`, `nameIncludes`. */
export function predicateNameFor({ path, relation, constant, isNegated }: Comparison): string {
  const words = path.flatMap(wordsOf);
  const property = pascalCased(words);
  const value = pascalCased(wordsOf(constant ?? ""));
  if (relation === "flag" || (relation === "===" && (constant === "true" || constant === "false"))) {
    const [verb, ...rest] = READS_AS_A_QUESTION.test(words[0] ?? "") ? words : ["is", ...words];
    return `${verb}${isNegated !== (constant === "false") ? "Not" : ""}${pascalCased(rest)}`;
  }
  if (relation === "present") return `has${isNegated ? "No" : ""}${property}`;
  if (relation === "===") {
    if (constant === "null" || constant === "undefined" || constant === "0") {
      return `has${isNegated ? "" : "No"}${property}`;
    }
    if (/^\p{L}/u.test(value)) return `is${isNegated ? "Not" : ""}${value}`;
    return `has${isNegated ? "Other" : ""}${property}${value}`;
  }
  if (relation === ">" && constant === "0" && !isNegated) return `has${property.replace(/(?<=.)(Length|Size)$/, "")}`;
  const ordering = Object.hasOwn(ORDERINGS, relation) ? ORDERINGS[relation] : undefined;
  if (ordering) return `has${property}${isNegated ? "Not" : ""}${ordering}${value}`;
  if (/^(includes|has|some)$/.test(relation) && singular(property) !== property) {
    return `has${isNegated ? "No" : ""}${singular(property)}${value}`;
  }
  const name = /^(includes|startsWith|endsWith)$/.test(relation)
    ? camelCased(`${property} ${relation}`) + value
    : `matches${property}`;
  return isNegated ? `not${pascalCased(wordsOf(name))}` : name;
}
