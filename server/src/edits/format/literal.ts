// Reads a config that is written as code from its syntax tree, without running it.
import { ts } from "../../syntax/compiler";

/** Stands for a value that only running the code would give. As a key, it marks an object that has further properties. */
export const UNKNOWN = Symbol("unknown");

/** Gives the value that a module exports, or `UNKNOWN`. */
type Loader = (specifier: string) => unknown;

/** The value of `export default …` or `module.exports = …`, as far as it is written out in literals. */
export function exportedLiteralOf(text: string, load: Loader = () => UNKNOWN): unknown {
  const source = ts.createSourceFile("config.ts", text, ts.ScriptTarget.Latest, true);
  const exported = source.statements.map(exportedBy).findLast((it) => it !== undefined);
  return valueOf(exported, load);
}

/** A top-level variable that is declared above its use, or a default import. */
function valueNamed(name: ts.Identifier, load: Loader): unknown {
  const { statements } = name.getSourceFile();
  const imported = statements.filter(ts.isImportDeclaration).find((it) => it.importClause?.name?.text === name.text);
  if (imported && ts.isStringLiteral(imported.moduleSpecifier)) return load(imported.moduleSpecifier.text);
  const variable = statements
    .flatMap((it) => (ts.isVariableStatement(it) ? it.declarationList.declarations : []))
    .find((it) => it.name.getText() === name.text && it.end <= name.pos);
  return valueOf(variable?.initializer, load);
}

function exportedBy(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  const assignment = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  const isExport = assignment && ts.isBinaryExpression(assignment) && assignment.left.getText() === "module.exports";
  return isExport ? assignment.right : undefined;
}

function valueOf(node: ts.Expression | undefined, load: Loader): unknown {
  if (!node) return UNKNOWN;
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) {
    return valueOf(node.expression, load);
  }
  if (ts.isIdentifier(node)) return valueNamed(node, load);
  if (ts.isCallExpression(node)) {
    const [path] = node.arguments;
    return node.expression.getText() === "require" && path && ts.isStringLiteralLike(path) ? load(path.text) : UNKNOWN;
  }
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (ts.isArrayLiteralExpression(node)) return node.elements.map((it) => valueOf(it, load));
  return ts.isObjectLiteralExpression(node)
    ? Object.fromEntries(node.properties.flatMap((it) => entriesOf(it, load)))
    : UNKNOWN;
}

function entriesOf(property: ts.ObjectLiteralElementLike, load: Loader): [PropertyKey, unknown][] {
  const spread = ts.isSpreadAssignment(property) ? valueOf(property.expression, load) : undefined;
  if (typeof spread === "object" && spread !== null) {
    return Reflect.ownKeys(spread).map((key) => [key, Reflect.get(spread, key)]);
  }
  const { name } = property;
  const key = name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : UNKNOWN;
  return [[key, ts.isPropertyAssignment(property) ? valueOf(property.initializer, load) : UNKNOWN]];
}
