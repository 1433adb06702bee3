import { EQUALITIES, isCaseLabel, isSameExpression } from "../../syntax/case-test";
import { ts } from "../../syntax/compiler";
import { readConditional } from "../../syntax/conditional";
import { innermost, outermost } from "../../syntax/transparent";
import type { CaseList } from "../data/cases";
import type { Dispatch } from "../data/dispatches";
import { isWholeFunction } from "./dispatch-context";
import { expressionTerm } from "./expression-terms";
import { describeLabel } from "./labels";
import type { Tables } from "./tables";
import { typeTerm } from "./type-terms";

const { SyntaxKind: Kind } = ts;

interface Comparison {
  readonly node: ts.Node;
  readonly subject: ts.Expression;
  readonly label: ts.Expression;
}

/** A comparison with a case, together with the later ones of the same subject that `||` or `&&` join to it. */
export function caseTestAt(node: ts.BinaryExpression, tables: Tables): CaseList | undefined {
  const first = readComparison(node);
  if (!first) return undefined;
  const like = comparisonsFrom(node).filter(({ subject }) => isSameExpression(subject, first.subject));
  const labels = like.map(({ label }) => label);
  return describeTest({ start: node.getStart(), end: (like.at(-1)?.node ?? node).end }, first.subject, labels, tables);
}

/** A `switch` with one arm is no dispatch, but it still names cases. */
export function switchTestAt(node: ts.SwitchStatement, tables: Tables): CaseList | undefined {
  const labels = node.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression);
  if (labels.length === 0 || !labels.every(isCaseLabel)) return undefined;
  return describeTest({ start: node.getStart(), end: node.caseBlock.pos }, node.expression, labels, tables);
}

/** The constants that a dispatch returns, if each of its arms returns one. */
export function resultsAt(node: ts.Node, { start, end, arms }: Dispatch, tables: Tables): CaseList | undefined {
  if (!arms.every(({ outcome, value }) => outcome === "returns" && (value === "constant" || value === "lookup"))) {
    return undefined;
  }
  const routine = ts.findAncestor(node, ts.isFunctionLike);
  const conditional = readConditional(node);
  if (!routine?.type || !conditional || !isWholeFunction(conditional)) return undefined;
  const last = conditional.fallback?.body ?? conditional.following;
  const results = [...conditional.arms.map(({ body }) => body), last].flatMap((body) => {
    const statement = "length" in body ? body.at(-1) : undefined;
    const result = "length" in body ? statement && ts.isReturnStatement(statement) && statement.expression : body;
    return result && isCaseLabel(result) ? [describeLabel(result, tables)] : [];
  });
  const subject = tables.add("await", typeTerm(tables, routine.type));
  const isPrimitive = ts.isToken(routine.type);
  return isPrimitive ? undefined : { start, end, form: "results", name: "", labels: results, subject };
}

function describeTest(
  { start, end }: Pick<CaseList, "start" | "end">,
  subject: ts.Expression,
  labels: readonly ts.Expression[],
  tables: Tables,
): CaseList {
  const guarded = guardedTypeOf(subject);
  return {
    start,
    end,
    form: "test",
    name: subject.getText().replace(/\s+/g, ""),
    labels: labels.map((label) => describeLabel(label, tables)),
    subject: guarded ? typeTerm(tables, guarded) : expressionTerm(tables, subject),
  };
}

/** In `isKind(text: string): text is Kind`, the cases that `text` is compared with are those of `Kind`. */
function guardedTypeOf(subject: ts.Expression): ts.TypeNode | undefined {
  const result = ts.isIdentifier(subject) ? ts.findAncestor(subject, ts.isFunctionLike)?.type : undefined;
  const isGuard = result && ts.isTypePredicateNode(result) && result.parameterName.getText() === subject.getText();
  return isGuard ? result.type : undefined;
}

function readComparison(node: ts.Expression): Comparison | undefined {
  if (!ts.isBinaryExpression(node) || !EQUALITIES.has(node.operatorToken.kind)) return undefined;
  const [subject, label] = isCaseLabel(node.right) ? [node.left, node.right] : [node.right, node.left];
  const isCase = isCaseLabel(label) && !ts.isNumericLiteral(label) && !ts.isTypeOfExpression(subject);
  return isCase ? { node, subject: innermost(subject), label } : undefined;
}

function comparisonsFrom(node: ts.BinaryExpression): Comparison[] {
  const found: Comparison[] = [];
  const add = (operand: ts.Expression): void => {
    const comparison = readComparison(innermost(operand));
    if (comparison) found.push(comparison);
  };
  add(node);
  for (let inner = outermost(node); isLogical(inner.parent); inner = inner.parent) {
    if (inner.parent.left === inner) add(inner.parent.right);
  }
  return found;
}

function isLogical(node: ts.Node): node is ts.BinaryExpression {
  const operator = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
  return operator === Kind.BarBarToken || operator === Kind.AmpersandAmpersandToken;
}
