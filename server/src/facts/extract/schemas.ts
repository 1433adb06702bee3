import { ts } from "../../syntax/compiler";
import { KEEPS_SCHEMA_VALUES, SCHEMA_PACKAGE } from "../../vocabulary/type-codes";
import type { TermId } from "../data/terms";
import type { Tables } from "./tables";

/** Makes the term of an expression. With `declaresCases`, its literals keep their places. */
type TermOf = (node: ts.Expression, declaresCases?: boolean) => TermId;

/** What a call such as `z.enum([...])` or `z.object({...})` allows, as far as that leads to the cases of a type. */
export function schemaValuesOf(call: ts.CallExpression, tables: Tables, termOf: TermOf): TermId | undefined {
  if (!ts.isPropertyAccessExpression(call.expression)) return undefined;
  const name = call.expression.name.text;
  const receiver = termOf(call.expression.expression);
  const term = tables.terms[receiver];
  const last = call.arguments.at(name === "discriminatedUnion" ? 1 : 0);
  const shape = (): TermId | undefined =>
    last && ts.isObjectLiteralExpression(last) ? tables.add("this", tables.declare(last)) : undefined;
  if ((term?.[0] === "import" || term?.[0] === "module") && SCHEMA_PACKAGE.test(term[1])) {
    if (!last) return undefined;
    if (name === "literal") return termOf(last, true);
    if (name === "array") return tables.add("container", termOf(last), "array");
    if (name === "enum" || name === "union" || name === "discriminatedUnion") {
      return tables.add("element", termOf(last, true));
    }
    return name === "object" || name === "strictObject" ? shape() : undefined;
  }
  const held = term?.[0] === "variable" ? tables.terms[term[1]] : term;
  if (held?.[0] !== "schema" && held?.[0] !== "import") return undefined;
  const added = name === "extend" ? shape() : undefined;
  if (added !== undefined) return tables.add("intersection", added, receiver);
  return KEEPS_SCHEMA_VALUES.test(name) && (held[0] === "schema" || !last) ? receiver : undefined;
}
