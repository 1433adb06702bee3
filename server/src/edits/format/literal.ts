// Reads a config that is written as code from its syntax tree, without running it.
import { ts } from "../../syntax/compiler";

/** Stands for a value that only running the code would give. As a key, it marks an object that has further properties. */
export const UNKNOWN = Symbol("unknown");

/** The value of `export default …` or `module.exports = …`, as far as it is written out in literals. */
export function exportedLiteralOf(text: string): unknown {
  const source = ts.createSourceFile("config.ts", text, ts.ScriptTarget.Latest, true);
  const exported = source.statements.map(exportedBy).findLast((it) => it !== undefined);
  const name = exported && ts.isIdentifier(exported) ? exported.text : undefined;
  const constant = source.statements
    .flatMap((it) => (ts.isVariableStatement(it) ? it.declarationList.declarations : []))
    .find((it) => it.name.getText() === name);
  return valueOf(constant?.initializer ?? exported);
}

function exportedBy(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  const assignment = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  const isExport = assignment && ts.isBinaryExpression(assignment) && assignment.left.getText() === "module.exports";
  return isExport ? assignment.right : undefined;
}

function valueOf(node: ts.Expression | undefined): unknown {
  if (!node) return UNKNOWN;
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) {
    return valueOf(node.expression);
  }
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(valueOf);
  return ts.isObjectLiteralExpression(node) ? Object.fromEntries(node.properties.map(entryOf)) : UNKNOWN;
}

function entryOf(property: ts.ObjectLiteralElementLike): [PropertyKey, unknown] {
  const { name } = property;
  const key = name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : UNKNOWN;
  return [key, ts.isPropertyAssignment(property) ? valueOf(property.initializer) : UNKNOWN];
}
