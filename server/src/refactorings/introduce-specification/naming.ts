// Reads a criterion as a comparison, from which the vocabulary makes the name of its predicate.
import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import { elementReadsIn, type FilterFunction } from "../../syntax/filter-function";
import { innermost } from "../../syntax/transparent";
import { callOf, isLiteralValue, isWithin, pathOf } from "../../syntax/tree";
import { type Comparison, predicateNameFor } from "../../vocabulary/naming/predicates";
import { capitalised, pascalCased, wordsOf } from "../../vocabulary/words";
import type { Criterion } from "./criteria";

const MIRRORED: Readonly<Record<string, string>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** `hasColour`, and then `plantHasColour` in case that is taken. */
export function namesFor(code: Compilation, { filter, tests }: Criterion, noun: string): string[] {
  const last = tests.findLast(({ condition }) => elementReadsIn(condition, filter.element).length > 0) ?? tests[0];
  const name = last ? predicateNameFor(comparisonIn(code, filter, last.condition, last.isNegated)) : "matches";
  const owner = (filter.node.name ?? (filter.node.parent as ts.NamedDeclaration).name)?.getText() ?? "";
  return [name, noun + capitalised(name), `matches${pascalCased(wordsOf(owner))}`];
}

function comparisonIn(code: Compilation, filter: FilterFunction, whole: ts.Expression, isNegated: boolean): Comparison {
  const test = innermost(whole);
  if (ts.isPrefixUnaryExpression(test)) return comparisonIn(code, filter, test.operand, !isNegated);
  const reads = elementReadsIn(test, filter.element);
  const read = reads.at(-1);
  if (!read) return { path: [], relation: "", isNegated };
  const path = ts.isIdentifier(filter.element) ? [] : [read.property ?? ""];
  let value: ts.Node = read.name;
  for (; ts.isPropertyAccessExpression(value.parent); value = value.parent) {
    if (callOf(value.parent) && path.length > 0) break;
    path.push(value.parent.name.text);
  }
  if (new Set(reads.map(({ property }) => property)).size > 1) {
    return { path: [[...new Set(reads.map(({ property }) => property))].join(" and ")], relation: "", isNegated };
  }
  if (ts.isBinaryExpression(test)) {
    const operator = test.operatorToken.getText();
    const isLeft = isWithin(read.name, test.left);
    if (operator === "||" || operator === "&&") {
      return comparisonIn(code, filter, isLeft ? test.left : test.right, isNegated);
    }
    const other = isLeft ? test.right : test.left;
    const named = /^\p{Lu}/u.test(other.getText()) ? pathOf(other)?.at(-1)?.text : undefined;
    const constant = isLiteralValue(other) ? other.getText() : named;
    if (/^[!=]==?$/.test(operator)) {
      return { path, relation: "===", constant, isNegated: isNegated !== operator.startsWith("!") };
    }
    return { path, relation: isLeft ? operator : (MIRRORED[operator] ?? ""), constant, isNegated };
  }
  if (test === value || (ts.isCallExpression(test) && test.expression === value)) {
    const type = code.checker.getNonNullableType(code.checker.getTypeAtLocation(test));
    return {
      path,
      relation: type.flags & (ts.TypeFlags.BooleanLike | ts.TypeFlags.Any) ? "flag" : "present",
      isNegated,
    };
  }
  const callee =
    ts.isCallExpression(test) && ts.isPropertyAccessExpression(test.expression) ? test.expression : undefined;
  const isMembership = callee && !isWithin(read.name, callee) && /^(includes|has)$/.test(callee.name.text);
  return { path, relation: isMembership ? "in" : (callee?.name.text ?? ""), isNegated };
}
