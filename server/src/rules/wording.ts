export { inWords, listOf } from "../vocabulary/words";

/** A name in backticks, or a description of what has none. */
export function named(name: string, otherwise: string): string {
  return name === "" ? otherwise : `\`${name}\``;
}
