import { ownMembersOf, supertypeNodesOf } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { isImportOrExport, referencesTo } from "../../analysis/references";
import { interfaceBody } from "../../edits/declarations/signatures";
import type { Editor } from "../../edits/editor";
import { type Member, memberNameOf } from "../../syntax/class-members";
import { commentsIn, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { mayRewriteType } from "../../transforms/types/remove-type";
import { BUNDLES_INPUTS } from "../../vocabulary/type-names";
import { membersThatMustStay, type PassedLiteral, trimLiterals } from "./excess";
import type { Narrowing } from "./needs";
import { isDerived, membersFor } from "./role";

/**
 * Whether the target is the only user of its type, which can then lose its unused members instead of getting a role
 * beside it.
 */
export function canTrimInPlace(code: Compilation, narrowing: Narrowing): boolean {
  const { owner, target, slots, needs } = narrowing;
  if (slots.length > 1) return false;
  if (!owner) return true;
  const hasOneUser = !ts.isClassLike(owner) && BUNDLES_INPUTS.test(owner.name.text);
  if (!hasOneUser || !mayRewriteType(code, owner) || isDerived(code, narrowing, [...needs.keys()])) {
    return false;
  }
  const unused = writtenMembersOf(narrowing).filter((it) => !needs.has(memberNameOf(it)));
  const hasComments = unused.some((it) => commentsIn(it.getSourceFile(), spanWithComments(it)).length > 0);
  const canRemoveBases =
    supertypeNodesOf(owner).length === 0 || (ts.isInterfaceDeclaration(owner) && !owner.typeParameters);
  return (
    !hasComments &&
    canRemoveBases &&
    referencesTo(code, owner).every((it) => it.parent === target.written || isImportOrExport(it))
  );
}

export function trimInPlace(editor: Editor, narrowing: Narrowing, passedLiterals: readonly PassedLiteral[]): void {
  const members = membersFor(narrowing, membersThatMustStay(passedLiterals, false), passedLiterals);
  const declared = writtenMembersOf(narrowing);
  const inherited = members.filter((name) => !declared.some((it) => memberNameOf(it) === name));
  for (const member of declared) if (member.name && !members.includes(memberNameOf(member))) editor.remove(member);
  // On one line, the last member has no separator.
  const last = declared.findLast((it) => members.includes(memberNameOf(it)));
  const endsBare = !/[;,]$/.test(declared.at(-1)?.getText() ?? "");
  if (last && endsBare && /[;,]$/.test(last.getText())) editor.replace({ ...placeOf(last), start: last.end - 1 }, "");
  removeBases(editor, narrowing, inherited);
  trimLiterals(editor, narrowing, passedLiterals, members);
}

/** The interface declares the inherited members that are still needed, and no longer extends its bases. */
function removeBases(editor: Editor, { owner, type }: Narrowing, inherited: readonly string[]): void {
  const [clause] = owner && ts.isInterfaceDeclaration(owner) ? (owner.heritageClauses ?? []) : [];
  if (!clause) return;
  editor.replace({ ...placeOf(clause), start: clause.pos }, "");
  const body = interfaceBody(editor, { type, site: clause.parent, isConsumed: true }, inherited);
  if (body !== "") editor.insertAt(clause.parent, 0, body);
}

function writtenMembersOf({ owner, target: { written } }: Narrowing): readonly Member[] {
  return ts.isTypeLiteralNode(written) ? written.members : owner ? ownMembersOf(owner) : [];
}
