import type { Editor } from "../../edits/editor";
import { inBraces, type Style } from "../../edits/text/style";
import { indent } from "../../edits/text/text";
import { memberNameOf, propertyOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { ASKS_FOR_CLASS, NAMES_TOKEN, REGISTERS_CLASSES } from "../../vocabulary/containers";

/** The object whose `providers` serve the class that a reference registers, as NestJS and Angular write it. */
export function moduleRegistering(reference: ts.Node): ts.ObjectLiteralExpression | undefined {
  const { parent } = reference;
  const entry = ts.isPropertyAssignment(parent) && memberNameOf(parent) === "useClass" ? parent.parent : reference;
  const list = entry.parent;
  const isListed =
    ts.isArrayLiteralExpression(list) &&
    ts.isPropertyAssignment(list.parent) &&
    REGISTERS_CLASSES.test(memberNameOf(list.parent));
  return isListed && takesProviders(list.parent.parent) ? list.parent.parent : undefined;
}

export function takesProviders(module: ts.Node): module is ts.ObjectLiteralExpression {
  const providers = propertyOf(module, "providers");
  return providers
    ? ts.isPropertyAssignment(providers) && ts.isArrayLiteralExpression(providers.initializer)
    : ts.isObjectLiteralExpression(module);
}

/** Whether a reference only asks for the class, and leaves building it to a registration elsewhere. */
export function onlyAsksFor(reference: ts.Node): boolean {
  const { parent } = reference;
  const holder = ts.isArrayLiteralExpression(parent) || ts.isArrowFunction(parent) ? parent.parent : parent;
  if (ts.isPropertyAssignment(holder)) return NAMES_TOKEN.test(memberNameOf(holder));
  return ts.isCallExpression(holder) && ASKS_FOR_CLASS.test(holder.expression.getText());
}

/** Whether the reference may have the container build the class where we cannot add a provider. */
export function isUsedOutsideProviders(reference: ts.Node): boolean {
  return !moduleRegistering(reference) && !onlyAsksFor(reference);
}

/** Each provider is the list of its properties. */
export function addProviders(
  editor: Editor,
  module: ts.ObjectLiteralExpression,
  providers: readonly (readonly string[])[],
): void {
  const texts = providers.map((properties) => objectText(editor.style(module), properties));
  addToProviders(editor, module, texts);
}

export function addToProviders(editor: Editor, module: ts.ObjectLiteralExpression, texts: readonly string[]): void {
  const style = editor.style(module);
  const property = propertyOf(module, "providers");
  const list = property && ts.isPropertyAssignment(property) ? property.initializer : undefined;
  if (list && ts.isArrayLiteralExpression(list)) return texts.forEach((text) => editor.insertAt(list, Infinity, text));
  const inline = `providers: [${texts.join(", ")}]`;
  const fits = !inline.includes("\n");
  editor.insertAt(
    module,
    Infinity,
    fits ? inline : `providers: [\n${indent(texts.join(",\n") + style.trailingComma, style.indent)}\n]`,
  );
}

export function objectText(style: Style, properties: readonly string[]): string {
  return properties.some((it) => it.includes("\n"))
    ? stackedObjectText(style, properties)
    : inBraces(style, properties);
}

export function stackedObjectText(style: Style, properties: readonly string[]): string {
  return `{\n${indent(properties.join(",\n") + style.trailingComma, style.indent)}\n}`;
}
