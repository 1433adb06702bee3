import { Refusal } from "../../analysis/refusal";
import { isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { isJavaScriptFile } from "../../workspace/paths";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";

export type Field = ts.PropertyDeclaration & { readonly initializer: ts.Expression };

/** Leaves the declaration with its type, and returns the statement that sets the field instead. */
export function moveInitialiser(editor: Editor, field: Field, value: string, knownType?: string): string {
  const { name } = field;
  if (ts.isComputedPropertyName(name)) {
    throw new Refusal("This field would have to be set in the constructor, but its name is computed", name);
  }
  const needsType = !field.type && !isJavaScriptFile(field.getSourceFile().fileName);
  const type = needsType
    ? (knownType ?? typeText(editor, editor.code.checker.getTypeAtLocation(field), field, field))
    : undefined;
  const start = (field.type ?? field.questionToken ?? name).end;
  editor.replace({ ...placeOf(field.initializer), start }, type === undefined || mentionsAny(type) ? "" : `: ${type}`);
  return `this${ts.isMemberName(name) ? `.${name.text}` : `[${copy(editor, name, field)}]`} = ${value}${editor.style(field).semicolon}`;
}

export function initialisedFieldsOf(owner: ts.ClassLikeDeclaration): Field[] {
  return owner.members.filter(
    (it): it is Field => ts.isPropertyDeclaration(it) && !isStatic(it) && it.initializer !== undefined,
  );
}
