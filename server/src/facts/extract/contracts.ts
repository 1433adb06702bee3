import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { valueParametersOf } from "../../syntax/signatures";
import { innermost, isTransparent } from "../../syntax/transparent";
import { findAll, isJavaScript } from "../../syntax/tree";
import type { Blank, Contract } from "../data/contracts";
import { isChoice } from "./expression-terms";
import { flag, lastNameOf } from "./names";
import { RejectionReader } from "./rejections";
import type { Tables } from "./tables";

const NO_OP = /\b(no-?op|nothing to do|(intentionally|deliberately) (left )?(empty|blank))\b/i;

/** The checks and blank results of a function, if any. A plain function matters only as a helper that validates for a member. */
export function contractOf(node: ts.SignatureDeclaration, tables: Tables): Contract | undefined {
  const { body } = node as ts.FunctionLikeDeclaration;
  const member = [node, node.parent].find(
    (it) => ts.isClassElement(it) || ts.isTypeElement(it) || ts.isPropertyAssignment(it),
  );
  const parameters = valueParametersOf(node);
  const reader = body && parameters.length > 0 ? readRejections(parameters, body, tables) : undefined;
  const rejections = unlessEmpty(reader?.rejections);
  if (!member) return rejections && { rejections };
  const comments = member.getSourceFile().text.slice(member.pos, member.getStart());
  const contract: Contract = {
    rejections,
    delegatedChecks: unlessEmpty(reader?.delegatedChecks),
    blank: body && blankIn(body, tables),
    takesAnything: unlessEmpty(
      parameters.flatMap(({ type }, index) => (type?.kind === ts.SyntaxKind.UnknownKeyword ? [index] : [])),
    ),
    documentsThrow: flag(/@(throws|exception)\b/.test(comments)),
    documentsNoOp: flag(comments.includes("/**") && NO_OP.test(comments)),
  };
  return Object.values(contract).some(Boolean) ? contract : undefined;
}

function readRejections(
  parameters: readonly ts.ParameterDeclaration[],
  body: ts.ConciseBody,
  tables: Tables,
): RejectionReader {
  const reader = new RejectionReader(parameters, tables);
  if (ts.isBlock(body)) reader.read(body.statements);
  else reader.readResult(body, []);
  return reader;
}

function blankIn(body: ts.ConciseBody, tables: Tables): Blank | undefined {
  const holdsStatements = (node: ts.Node): boolean => !ts.isExpression(node) && !ts.isDeclarationStatement(node);
  const results = ts.isBlock(body)
    ? findAll(body, ts.isReturnStatement, holdsStatements).flatMap(({ expression }) => expression ?? [])
    : [body];
  const blanks = results.flatMap((result) => blanksOf(result, false, tables));
  return blanks.find(({ isAsserted }) => isAsserted) ?? blanks[0];
}

function blanksOf(result: ts.Expression, isInAssertion: boolean, tables: Tables): Blank[] {
  const node = innermost(result);
  const isAsserted = isInAssertion || asserts(result);
  const within = (part: ts.Expression | undefined): Blank[] => (part ? blanksOf(part, isAsserted, tables) : []);
  if (ts.isConditionalExpression(node)) return [...within(node.whenTrue), ...within(node.whenFalse)];
  if (ts.isBinaryExpression(node)) return isChoice(node) ? within(node.right) : [];
  if (ts.isAwaitExpression(node)) return within(node.expression);
  if (ts.isCallExpression(node)) {
    const isResolved = lastNameOf(node.expression) === "resolve" && node.expression.getText() === "Promise.resolve";
    return isResolved ? within(node.arguments[0]) : [];
  }
  // A constant counts only if it is always null or undefined; one that merely may be could have been tested first.
  const written = constantNamedBy(node, tables) ?? node;
  const value = blankValueOf(innermost(written));
  return value ? [{ ...spanOf(result), value, isAsserted: flag(isAsserted || asserts(written)) }] : [];
}

function constantNamedBy(node: ts.Expression, tables: Tables): ts.Expression | undefined {
  const variable = ts.isIdentifier(node) ? tables.scopes.find(node, node.text, "value") : undefined;
  const isConstant = variable && ts.isVariableDeclaration(variable) && variable.parent.flags & ts.NodeFlags.Const;
  return isConstant ? variable.initializer : undefined;
}

function blankValueOf(node: ts.Expression): Blank["value"] | undefined {
  if (node.kind === ts.SyntaxKind.NullKeyword) return "null";
  const isUndefined = ts.isIdentifier(node)
    ? node.text === "undefined"
    : ts.isVoidExpression(node) && ts.isNumericLiteral(node.expression);
  return isUndefined ? "undefined" : undefined;
}

function asserts(node: ts.Expression): boolean {
  if (!isTransparent(node)) return false;
  const isCastInComment = isJavaScript(node) && ts.getJSDocTypeTag(node)?.parent.parent === node;
  return ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || isCastInComment || asserts(node.expression);
}

function unlessEmpty<Item>(items: readonly Item[] | undefined): readonly Item[] | undefined {
  return items?.length ? items : undefined;
}
