import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { moduleImportedBy } from "../../edits/imports/bindings";
import { nameOfPackageExport } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { trySpellType } from "../../edits/types/spelling";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { findAll, isJavaScript } from "../../syntax/tree";
import { ROUTE_REGISTRATION } from "../../vocabulary/frameworks";

/** The type that is expected where the callback stands, if its parameters get their types from it. */
export function contextualTypeText(editor: Editor, callback: ts.Expression): string | undefined {
  if (isJavaScript(callback)) return undefined;
  const { parent } = callback;
  if (ts.isVariableDeclaration(parent) && parent.type) return copy(editor, parent.type, callback);
  const functions = findAll(callback, ts.isFunctionLike, (it) => !ts.isFunctionLike(it));
  const own = ts.isFunctionLike(callback) ? [callback] : functions;
  if (own.every(({ parameters }) => parameters.every((it) => it.type))) return undefined;

  const expected = editor.code.checker.getContextualType(callback)?.getNonNullableType();
  const handler = expressHandlerType(editor, callback, expected);
  if (handler !== undefined) return handler;
  const text = expected && typeText(editor, expected, callback, callback);
  if (text === undefined || mentionsAny(text)) {
    throw new Refusal(
      `The type of the callback in ${describeHost(callback)} is unknown, or cannot be written without \`any\`. Give its parameters types first`,
      callback,
    );
  }
  return text;
}

/** Express declares its handlers in a package that applications do not import, and with `any` for most type arguments. */
function expressHandlerType(
  editor: Editor,
  callback: ts.Expression,
  expected: ts.Type | undefined,
): string | undefined {
  const call = callback.parent;
  const isRoute = ts.isCallExpression(call) && ROUTE_REGISTRATION.test(call.expression.getText());
  const importsExpress = callback.getSourceFile().statements.some((it) => moduleImportedBy(it) === "express");
  if (!isRoute || !importsExpress || !ts.isFunctionLike(callback)) return undefined;
  const isHandler = expected?.getSymbol()?.name === "RequestHandler";
  const given = isHandler ? editor.code.checker.getTypeArguments(expected as ts.TypeReference) : [];
  const inferred = given
    .slice(0, 1)
    .flatMap((type) => trySpellType(editor, type, callback, callback) ?? [])
    .filter((text) => /^\{.+\}$/.test(text));
  const typeArguments = call.typeArguments?.map((it) => copy(editor, it, callback)) ?? inferred;
  const exportName = callback.parameters.length > 3 ? "ErrorRequestHandler" : "RequestHandler";
  return nameOfPackageExport(editor, { specifier: "express", exportName }, callback, "type") + angled(typeArguments);
}
