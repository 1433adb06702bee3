import { declaredTypeOf, ownMembersOf, subtypesOf } from "../../analysis/classes/hierarchy";
import { copySpan } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import type { Field } from "../../transforms/classes/initialisers";
import { constructorOf, isParameterProperty, isStatic, memberNameOf } from "../../syntax/class-members";
import { partsOf } from "../../syntax/class-parts";
import { isTypeStripped } from "../../edits/imports/type-stripping";
import { commentsAbove, endOfCommentsAfter } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, hasModifier } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";
import { admitField } from "../../transforms/classes/shape";
import type { InjectedParameter } from "./injection";

/** Where they are allowed, and unless the constructor shows that its author assigns parameters by hand. */
export function writesParameterProperties({ code }: Editor, owner: ts.ClassLikeDeclaration): boolean {
  const file = owner.getSourceFile().fileName;
  if (isJavaScriptFile(file) || isTypeStripped(code, file)) return false;
  const constructor = constructorOf(owner);
  return (
    !constructor ||
    constructor.parameters.some(isParameterProperty) ||
    !/this\.[#_]?(\w+) = \1\b/.test(constructor.getText())
  );
}

/** The field that holds nothing but the dependency's instance. */
export function fieldHolding({ kind, uses: [{ parent }] }: InjectedParameter): Field | undefined {
  return kind === "instance" && ts.isPropertyDeclaration(parent) ? (parent as Field) : undefined;
}

export function canBecomeParameter(field: Field, dependency: InjectedParameter): boolean {
  const isPlain =
    decoratorsOf(field).length === 0 && !hasModifier(field, ts.SyntaxKind.AccessorKeyword) && !field.questionToken;
  return isPlain && memberNameOf(field) === dependency.name && (!field.type || ts.isTypeReferenceNode(field.type));
}

export function modifiersOf(field: Field): string {
  return (
    ts
      .getModifiers(field)
      ?.map((it) => it.getText())
      .join(" ") ?? "public"
  );
}

/** Text that takes the place of a field elsewhere, with the field's comments. */
export function withCommentsOf(field: Field, text: string): string {
  const source = field.getSourceFile();
  const above = commentsAbove(field).map(({ pos: start, end }) => copySpan(source, { start, end }));
  return [...above, text].join("\n") + source.text.slice(field.end, endOfCommentsAfter(source.text, field.end));
}

/** How many members come before the first one with code. New fields and a new constructor go there. */
export function leadingFieldCount({ members }: ts.ClassLikeDeclaration): number {
  const hasCode = (member: ts.ClassElement): boolean =>
    !ts.isPropertyDeclaration(member) || (!isStatic(member) && ts.isFunctionLike(member.initializer));
  const first = members.findIndex(hasCode);
  return first < 0 ? members.length : first;
}

export function addField(editor: Editor, owner: ts.ClassLikeDeclaration, text: string): void {
  const last = owner.members[leadingFieldCount(owner) - 1];
  if (last) editor.insertAfter(last, text);
  else editor.insertAt(owner, 0, text, "blank-after");
}

/** A new field shows where an object's properties are listed, and is missing where no constructor has run. */
export function newFieldFor(editor: Editor, owner: ts.ClassLikeDeclaration, dependency: InjectedParameter): string {
  const hiding = partsOf(owner).has(`#${dependency.name}`) ? "never" : undefined;
  return admitField(editor, owner, { content: "the dependency", readers: dependency.uses, hiding }) + dependency.name;
}

/** Whether the code runs after the constructor's parameters have gone out of sight. */
export function needsField(node: ts.Node, owner: ts.ClassLikeDeclaration): boolean {
  const member = ts.findAncestor(node, (it) => it.parent === owner);
  if (!member || ts.isConstructorDeclaration(member)) return false;
  return (
    !ts.isPropertyDeclaration(member) || (member.initializer !== undefined && ts.isArrowFunction(member.initializer))
  );
}

export function hasMember({ code }: Editor, owner: ts.ClassLikeDeclaration, name: string): boolean {
  const isBelow = subtypesOf(code, owner)
    .flatMap(ownMembersOf)
    .some((it) => memberNameOf(it) === name);
  return isBelow || declaredTypeOf(code, owner).getProperty(name) !== undefined;
}
