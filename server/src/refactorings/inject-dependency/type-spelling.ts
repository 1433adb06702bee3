import { Refusal, unlessRefused } from "../../analysis/refusal";
import { localSymbolAt } from "../../analysis/symbols";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { nameOfSymbol } from "../../edits/imports/imports";
import { isGlobalName } from "../../edits/declarations/names";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";
import { ts } from "../../syntax/compiler";
import { pathOf } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";

/** A class or function such as `aws.S3`, for use in a type: a type-only import of it will do. */
export function namedAsType(editor: Editor, expression: ts.Expression, site: Site): string {
  const [root, ...rest] = pathOf(expression) ?? [];
  if (!root) throw new Refusal("This has no name by which a type could refer to it", expression);
  const symbol = localSymbolAt(editor.code, root);
  return [symbol ? nameOfSymbol(editor, symbol, site, "type") : root.text, ...rest.map((it) => it.text)].join(".");
}

/** Undefined where the type has no name at the site, or has an `any` in it. */
export function spelled(editor: Editor, type: ts.Type, site: Site, origin: ts.Node): string | undefined {
  if (isJavaScriptFile(fileOf(site))) return plainTypeText(editor, type);
  const text = unlessRefused(() => typeText(editor, type, site, origin));
  return text === undefined || mentionsAny(text) ? undefined : text;
}

/** A type for a JSDoc tag, if it needs no import and has no `any`. */
function plainTypeText(editor: Editor, type: ts.Type): string | undefined {
  const text = editor.code.checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const names = text.replace(/"[^"]*"/g, "").match(/\b[A-Z]\w*/g) ?? [];
  return /\bany\b|\btypeof\b/.test(text) || !names.every((name) => isGlobalName(editor, name)) ? undefined : text;
}
