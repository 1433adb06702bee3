import { classNamedAt } from "../../syntax/class-at";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { encloses, type Span, spanOf } from "../../syntax/place";
import { nodeAt } from "../../syntax/tree";

export interface Target {
  readonly owner: ts.ClassLikeDeclaration;
  /** The members whose names a selection covers. */
  readonly selected?: readonly string[];
}

export function targetAt(source: ts.SourceFile, selection: Span): Target | undefined {
  const named = classNamedAt(source, selection.start);
  if (named) return { owner: named };
  if (selection.end === selection.start) return undefined;
  const owner = ts.findAncestor(nodeAt(source, selection.start), ts.isClassLike);
  const selected = [...(owner ? movablePartsOf(owner).values() : [])]
    .filter((it) => it.declarations.length > 0 && encloses(selection, spanOf(it.place)))
    .map((it) => it.name);
  return owner && selected.length > 0 ? { owner, selected } : undefined;
}

/** The instance members or, in a class that has none, the static ones. */
export function movablePartsOf(owner: ts.ClassLikeDeclaration): Map<string, Part> {
  const parts = partsOf(owner);
  return parts.size > 0 ? parts : partsOf(owner, "static");
}
