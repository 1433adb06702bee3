import { descendantsOfClass } from "../../analysis/classes/class-reach";
import { baseClassOf } from "../../analysis/classes/hierarchy";
import { propertyNamed } from "../../analysis/flow/stand-in";
import { isPublished } from "../../analysis/hazards/published";
import { replaceBase } from "../../edits/declarations/heritage";
import { removeModifiers } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { declaredMembersOf, heritageOf, isStatic, type Member, memberNameOf } from "../../syntax/class-members";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { oneOf } from "../../vocabulary/words";
import { removeStubs } from "./remove-stubs";
import { checkMembersMayGo } from "./shape";

export interface BaseRemoval {
  /** The class's new base, if it keeps one: the `extends` type of its old base, and the text to write for that. */
  readonly replacement?: { readonly type: ts.ExpressionWithTypeArguments; readonly text: string };
  /** The inherited members that the class's objects stop having. */
  readonly lost?: readonly string[];
  /** The overrides that only throw, and that go with the base. */
  readonly stubs: readonly Part[];
}

/** Ends the inheritance of a class from its base, and takes `override` off the members that override nothing any more. */
export function removeBase(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  { replacement, lost = [], stubs }: BaseRemoval,
): void {
  const { code } = editor;
  const base = baseClassOf(code, owner);
  const [heritage] = heritageOf(owner, ts.SyntaxKind.ExtendsKeyword);
  if (base && isPublished(code, owner) && isPublished(code, base)) {
    const reason = `Other packages can rely on ${oneOf(nameOfClass(owner))} being ${oneOf(nameOfClass(base))}`;
    editor.risk(reason, heritage ?? owner);
  }
  checkMembersMayGo(editor, [owner, ...descendantsOfClass(code, owner)], [...lost, ...stubs.map((it) => it.name)]);
  removeStubs(
    editor,
    stubs.flatMap((it) => it.declarations),
  );
  replaceBase(editor, owner, replacement?.text);
  const isStillInherited = (member: Member): boolean => {
    if (!replacement) return false;
    const type = code.checker.getTypeAtLocation(isStatic(member) ? replacement.type.expression : replacement.type);
    const name = memberNameOf(member);
    return propertyNamed(code, type, name) !== undefined || (!isStatic(member) && name in Object.prototype);
  };
  for (const member of declaredMembersOf(owner)) {
    if (!isStillInherited(member)) removeModifiers(editor, member, "override");
  }
}
