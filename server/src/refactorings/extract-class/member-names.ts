// Names for the members that the old class gains.
import { firstFree } from "../../edits/declarations/names";
import { partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { type Extraction, isNeededOutside } from "./extraction";
import { propertyOf, type SourceClass } from "./source-class";

export function allPrivateNamesStartWith({ parts }: SourceClass, prefix: string): boolean {
  const hidden = [...parts.values()].filter((it) => it.visibility === "private");
  return hidden.length > 0 && hidden.every((it) => it.name.startsWith(prefix));
}

/** The name of a moved member is free if the old class has no more use for it, which `this.pool.pool` would show. */
export function freeMemberName(extraction: Extraction, prefix: string, suggestions: readonly string[]): string {
  const { old, group } = extraction;
  const isTaken = (name: string): boolean => {
    const part = group.parts.get(prefix + name);
    if (part) return isNeededOutside(extraction, part) || part.declarations.some(ts.isParameter);
    return (
      propertyOf(old, prefix + name) !== undefined ||
      [old.owner, ...old.descendants].some((it) => partsOf(it).has(prefix + name))
    );
  };
  const underscore = prefix === "" && allPrivateNamesStartWith(old, "_") ? "_" : "";
  return firstFree(
    suggestions.map((it) => underscore + it),
    isTaken,
  );
}
