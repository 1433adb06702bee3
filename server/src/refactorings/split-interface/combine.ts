import { addBases, addImplements } from "../../edits/declarations/heritage";
import type { Editor } from "../../edits/editor";
import { memberNameOf } from "../../syntax/class-members";
import { commentsAbove } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { type CommonBase, extractCommonBase } from "./abstract-base";
import { movingMembersOf } from "./groups";
import type { DroppedMembers, Roles, Original } from "./model";

/** Makes the old name the combination of its roles. */
export function combine(
  editor: Editor,
  original: Original,
  roles: Roles,
  drops: DroppedMembers,
): CommonBase | undefined {
  const { owner } = original;
  const commonBase = extractCommonBase(editor, original, roles, drops);
  const parameters = (owner.typeParameters ?? []).map((it) => it.name.text);
  const names = roles.declared
    .filter((it) => !commonBase?.groups.includes(it))
    .map((it) => roles.nameOf(it, parameters, owner));
  if (names.length === 0) return commonBase;
  const moved = roles.declared.flatMap((it) => movingMembersOf(original, it));
  for (const merged of original.declarations) {
    const isBare =
      merged !== owner &&
      ts.isInterfaceDeclaration(merged) &&
      !merged.heritageClauses &&
      commentsAbove(merged).length === 0;
    if (isBare && isEmptiedBy(merged, moved)) editor.remove(merged);
  }
  if (ts.isClassLike(owner)) addImplements(editor, owner, names.join(", "));
  else if (ts.isInterfaceDeclaration(owner)) addBases(editor, owner, names.join(", "));
  else addParts(editor, owner, names.join(" & "), moved);
  return commonBase;
}

function addParts(editor: Editor, { type }: ts.TypeAliasDeclaration, names: string, moved: readonly string[]): void {
  const literal = (ts.isIntersectionTypeNode(type) ? type.types : [type]).find(ts.isTypeLiteralNode) ?? type;
  if (ts.isTypeLiteralNode(literal) && isEmptiedBy(literal, moved)) editor.replace(literal, names);
  else editor.prepend(literal, `${names} & `);
}

/** Whether all members move out of the body, and no comment stays behind. */
function isEmptiedBy(body: ts.TypeLiteralNode | ts.InterfaceDeclaration, moved: readonly string[]): boolean {
  const { text } = body.getSourceFile();
  const { pos, end } = body.members;
  const hasLooseComment =
    (ts.getTrailingCommentRanges(text, pos) ?? ts.getLeadingCommentRanges(text, end)) !== undefined;
  return !hasLooseComment && body.members.every((it) => moved.includes(memberNameOf(it)));
}
