// Code that expects a member to be missing or to throw, and the words in which a stub throws.
import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import type { Probe, SelectiveCatch } from "../data/contracts";
import { expressionTerm } from "./expression-terms";
import { lastNameOf } from "./names";
import type { Tables } from "./tables";

/** `"flush" in store`. */
export function probeAt(node: ts.BinaryExpression, tables: Tables): Probe | undefined {
  const { left, operatorToken, right } = node;
  if (operatorToken.kind !== ts.SyntaxKind.InKeyword || !ts.isStringLiteralLike(left)) return undefined;
  return { ...spanOf(node), member: left.text, receiver: expressionTerm(tables, right) };
}

export function selectiveCatchAt({ tryBlock, catchClause }: ts.TryStatement): SelectiveCatch | undefined {
  const tests = catchClause ? findAll(catchClause.block, ts.isIfStatement).map(({ expression }) => expression) : [];
  const classes = tests
    .flatMap((test) => findAll(test, ts.isBinaryExpression))
    .filter(({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword)
    .map(({ right }) => lastNameOf(right));
  const texts = tests.filter((test) => /\bmessage\b/.test(test.getText())).flatMap(textsIn);
  return classes.length + texts.length > 0 ? { ...spanOf(tryBlock), classes, texts } : undefined;
}

/** The strings, fixed parts of templates and regular expressions in the code, in lower case. */
export function textsIn(code: ts.Node): string[] {
  const isText = (node: ts.Node): node is ts.LiteralLikeNode =>
    ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isRegularExpressionLiteral(node);
  return findAll(code, isText)
    .map((node) => (ts.isRegularExpressionLiteral(node) ? node.text.replace(/^\/\^?|\$?\/\w*$/g, "") : node.text))
    .filter((text) => text.trim() !== "")
    .map((text) => text.toLowerCase());
}
