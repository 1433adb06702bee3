import { classNamedAt } from "../../syntax/class-at";
import { declaredMembersOf, isPublic, isStatic, type Member, memberNameOf } from "../../syntax/class-members";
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
  const owner =
    selection.end > selection.start ? ts.findAncestor(nodeAt(source, selection.start), ts.isClassLike) : undefined;
  const covered = owner
    ? extractableMembersOf(owner).filter((it) => it.name && encloses(selection, spanOf(it.name)))
    : [];
  return owner && covered.length > 0 ? { owner, selected: [...new Set(covered.map(memberNameOf))] } : undefined;
}

export function extractableMembersOf(owner: ts.ClassLikeDeclaration): Member[] {
  return declaredMembersOf(owner).filter(
    (member) => isPublic(member) && !isStatic(member) && memberNameOf(member) !== "",
  );
}
