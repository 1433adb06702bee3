import { type ClassTarget, classTargetAt } from "../../syntax/class-at";
import { type Part, partsOf } from "../../syntax/class-parts";
import type { ts } from "../../syntax/compiler";
import type { Span } from "../../syntax/place";

export function targetAt(source: ts.SourceFile, selection: Span): ClassTarget | undefined {
  return classTargetAt(source, selection, (owner) =>
    [...movablePartsOf(owner).values()].flatMap((it) => it.declarations),
  );
}

/** The instance members or, in a class that has none, the static ones. */
export function movablePartsOf(owner: ts.ClassLikeDeclaration): ReadonlyMap<string, Part> {
  const parts = partsOf(owner);
  return parts.size > 0 ? parts : partsOf(owner, "static");
}
