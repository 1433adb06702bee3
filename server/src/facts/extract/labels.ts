import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import type { Label } from "../data/dispatches";
import { expressionTerm } from "./expression-terms";
import { lastNameOf } from "./names";
import type { Tables } from "./tables";

export function describeLabel(label: ts.Expression, tables: Tables): Label {
  const node = innermost(label);
  const name = ts.isLiteralExpression(node) ? node.text : lastNameOf(node);
  return { start: node.getStart(), end: node.end, name, term: expressionTerm(tables, node) };
}
