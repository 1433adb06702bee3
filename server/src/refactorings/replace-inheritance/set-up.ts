import { effectsOf, orderMatters } from "../../analysis/effects";
import { Refusal } from "../../analysis/refusal";
import { thisUsesIn } from "../../analysis/this-uses";
import { copy } from "../../edits/copy";
import type { Editor } from "../../edits/editor";
import { accessText } from "../../edits/members";
import { typeText } from "../../edits/type-text";
import { constructorOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { isFunctionValue, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { findAll, isJavaScript, isScopeReference } from "../../syntax/tree";
import type { Class, Pair, Rewrite } from "./pair";

export function fieldsOf(owner: Class): ts.PropertyDeclaration[] {
  return owner.members.filter(ts.isPropertyDeclaration).filter((it) => !isStatic(it));
}

/** The `super(…)` of a class, or undefined if it has no constructor. */
export function superCallOf(owner: Class): ts.CallExpression | undefined {
  const constructor = constructorOf(owner);
  const call = superCallIn(constructor);
  if (constructor && !call) throw new Refusal("This constructor calls `super` on a condition", constructor);
  return call;
}

/**
 * The subclass's fields were set after the base was built. That now happens in its constructor, so the initialisers that
 * could tell follow it there. Returns their statements.
 */
export function deferInitialisers(
  editor: Editor,
  { code, heir }: Pair,
  building: { readonly nodes: readonly ts.Node[]; readonly members: ReadonlySet<string> },
  rewrite: Rewrite,
): { statements: string[]; values: ts.Node[] } {
  const { quote, semicolon } = editor.style(heir);
  const fields = fieldsOf(heir).flatMap((field) => (field.initializer ? [{ field, value: field.initializer }] : []));
  const effects = effectsOf(code, building.nodes);
  const first = fields.findIndex(({ field, value }) => {
    if (building.members.has(memberNameOf(field))) return true;
    return !isFunctionValue(value) && (thisUsesIn([value]).length > 0 || orderMatters(effectsOf(code, value), effects));
  });
  const deferred = fields
    .slice(first < 0 ? fields.length : first)
    .filter(({ field, value }) => !isFunctionValue(value) || building.members.has(memberNameOf(field)));
  const locals = new Set(
    findAll(constructorOf(heir) ?? heir.getSourceFile().endOfFileToken, isBinding).map((it) => it.name.getText()),
  );
  const statements = deferred.map(({ field, value }) => {
    const hidden = findAll(value, ts.isIdentifier).find((it) => isScopeReference(it) && locals.has(it.text));
    if (hidden) throw new Refusal("This has to move into the constructor, where the name means something else", hidden);
    const needsType = !field.type && !isJavaScript(field);
    const type = needsType ? `: ${typeText(editor, code.checker.getTypeAtLocation(field), field, field)}` : "";
    editor.replace({ ...placeOf(value), start: (field.type ?? field.questionToken ?? field.name).end }, type);
    return `${accessText("this", memberNameOf(field), quote)} = ${copy(editor, value, heir, { rewrite })}${semicolon}`;
  });
  return { statements, values: deferred.map((it) => it.value) };
}

export function isBinding(node: ts.Node): node is ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement {
  return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
}
