import { ts } from "./compiler";
import { innermost } from "./transparent";

export function entriesOf(literal: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression): readonly ts.Node[] {
  return ts.isObjectLiteralExpression(literal) ? literal.properties : literal.elements;
}

/** The key of a property or of a `[key, value]` pair, or an element itself. A spread has none. */
export function keyOfEntry(entry: ts.Node): ts.Expression | undefined {
  if (ts.isSpreadAssignment(entry) || ts.isSpreadElement(entry)) return undefined;
  if (ts.isObjectLiteralElement(entry)) {
    return entry.name && ts.isComputedPropertyName(entry.name) ? entry.name.expression : entry.name;
  }
  if (!ts.isExpression(entry)) return undefined;
  const pair = innermost(entry);
  return ts.isArrayLiteralExpression(pair) && pair.elements.length === 2 ? pair.elements[0] : entry;
}
