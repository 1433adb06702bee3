import { type ClassTarget, classTargetAt } from "../../syntax/class-at";
import { declaredMembersOf, isPublic, isStatic, type Member, memberNameOf } from "../../syntax/class-members";
import type { ts } from "../../syntax/compiler";
import type { Span } from "../../syntax/place";

export function targetAt(source: ts.SourceFile, selection: Span): ClassTarget | undefined {
  return classTargetAt(source, selection, extractableMembersOf);
}

export function extractableMembersOf(owner: ts.ClassLikeDeclaration): Member[] {
  return declaredMembersOf(owner).filter(
    (member) => isPublic(member) && !isStatic(member) && memberNameOf(member) !== "",
  );
}
