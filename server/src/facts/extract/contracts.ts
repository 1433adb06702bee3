import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { innermost, isTransparent } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import type { Blank, Contract } from "../data/contracts";
import { isChoice } from "./expression-terms";
import { flag, lastNameOf } from "./names";
import { RejectionReader } from "./rejections";
import type { Tables } from "./tables";

const NO_OP = /\b(no-?op|nothing to do|(intentionally|deliberately) (left )?(empty|blank))\b/i;

/** None where there is nothing to say. A plain function only matters as a helper that checks arguments for a member. */
export function contractOf(node: ts.SignatureDeclaration, tables: Tables): Contract | undefined {
  const { body } = node as ts.FunctionLikeDeclaration;
  const member = [node, node.parent].find(
    (it) => ts.isClassElement(it) || ts.isTypeElement(it) || ts.isPropertyAssignment(it),
  );
  const reader = body && node.parameters.length > 0 ? readRejections(node, body, tables) : undefined;
  const rejections = unlessEmpty(reader?.rejections);
  if (!member) return rejections && { rejections };
  const comments = member.getSourceFile().text.slice(member.pos, member.getStart());
  const contract: Contract = {
    rejections,
    handovers: unlessEmpty(reader?.handovers),
    blank: body && blankIn(body),
    takesAnything: unlessEmpty(
      node.parameters.flatMap(({ type }, index) => (type?.kind === ts.SyntaxKind.UnknownKeyword ? [index] : [])),
    ),
    documentsThrow: flag(/@(throws|exception)\b/.test(comments)),
    documentsNoOp: flag(comments.includes("/**") && NO_OP.test(comments)),
  };
  return Object.values(contract).some(Boolean) ? contract : undefined;
}

function readRejections(
  { parameters }: ts.SignatureDeclaration,
  body: ts.ConciseBody,
  tables: Tables,
): RejectionReader {
  const reader = new RejectionReader(parameters, tables);
  if (ts.isBlock(body)) reader.read(body.statements);
  else reader.readResult(body, []);
  return reader;
}

function blankIn(body: ts.ConciseBody): Blank | undefined {
  const holdsStatements = (node: ts.Node): boolean => !ts.isExpression(node) && !ts.isDeclarationStatement(node);
  const results = ts.isBlock(body)
    ? findAll(body, ts.isReturnStatement, holdsStatements).flatMap(({ expression }) => expression ?? [])
    : [body];
  const blanks = results.flatMap((result) => blanksOf(result, false));
  return blanks.find(({ isAsserted }) => isAsserted) ?? blanks[0];
}

function blanksOf(result: ts.Expression, isInAssertion: boolean): Blank[] {
  const node = innermost(result);
  const isAsserted = isInAssertion || asserts(result);
  const within = (part: ts.Expression | undefined): Blank[] => (part ? blanksOf(part, isAsserted) : []);
  if (ts.isConditionalExpression(node)) return [...within(node.whenTrue), ...within(node.whenFalse)];
  if (ts.isBinaryExpression(node)) return isChoice(node) ? within(node.right) : [];
  if (ts.isAwaitExpression(node)) return within(node.expression);
  if (ts.isCallExpression(node)) {
    const isResolved = lastNameOf(node.expression) === "resolve" && node.expression.getText() === "Promise.resolve";
    return isResolved ? within(node.arguments[0]) : [];
  }
  const isUndefined = ts.isIdentifier(node)
    ? node.text === "undefined"
    : ts.isVoidExpression(node) && ts.isNumericLiteral(node.expression);
  if (!isUndefined && node.kind !== ts.SyntaxKind.NullKeyword) return [];
  return [{ ...spanOf(result), value: isUndefined ? "undefined" : "null", isAsserted: flag(isAsserted) }];
}

function asserts(node: ts.Expression): boolean {
  return (
    isTransparent(node) && (ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || asserts(node.expression))
  );
}

function unlessEmpty<Item>(items: readonly Item[] | undefined): readonly Item[] | undefined {
  return items?.length ? items : undefined;
}
