import { Refusal } from "../../analysis/refusal";
import { localSymbolAt } from "../../analysis/symbols";
import type { Editor, Site } from "../../edits/editor";
import { nameOfSymbol } from "../../edits/imports";
import type { ts } from "../../syntax/compiler";
import { pathOf } from "./target";

/** A class or function such as `aws.S3`, for use in a type: a type-only import of it will do. */
export function namedAsType(editor: Editor, expression: ts.Expression, site: Site): string {
  const [root, ...rest] = pathOf(expression) ?? [];
  if (!root) throw new Refusal("This has no name by which a type could refer to it", expression);
  const symbol = localSymbolAt(editor.code, root);
  return [symbol ? nameOfSymbol(editor, symbol, site, "type") : root.text, ...rest.map((it) => it.text)].join(".");
}

/** Undefined where a type cannot be written in this way, for callers that know another. */
export function orElse(spell: () => string): string | undefined {
  try {
    return spell();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
