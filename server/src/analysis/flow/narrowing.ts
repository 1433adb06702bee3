import { ts } from "../../syntax/compiler";
import { callOf, isWritten } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { localSymbolAt } from "../symbols";

export function membersOfUnion(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The type that an expression has where no test or assignment has narrowed it. */
export function unnarrowedTypeOf(code: Compilation, node: ts.Expression): ts.Type {
  const symbol = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? localSymbolAt(code, node) : undefined;
  return symbol ? code.checker.getTypeOfSymbol(symbol) : code.checker.getTypeAtLocation(node);
}

/** Whether the code around an expression may stop compiling if all that it knows of the value is `wide`. */
export function reliesOnNarrowing(code: Compilation, node: ts.Expression, wide: ts.Type): boolean {
  const { checker } = code;
  const { parent } = node;
  const narrow = checker.getTypeAtLocation(node);
  if (wide === narrow || wide.flags & ts.TypeFlags.Any) return false;
  const isKnown = !(narrow.flags & ts.TypeFlags.Any);
  // Every object is assignable to a `Record<string, any>`, so assignability proves nothing where such a type is
  // involved.
  const isLoose =
    wide.isUnion() && membersOfUnion(narrow).some((it) => it.flags & ts.TypeFlags.Object && it.getStringIndexType());
  if (isKnown && !isLoose && checker.isTypeAssignableTo(wide, narrow)) return false;
  if (ts.isParenthesizedExpression(parent)) return reliesOnNarrowing(code, parent, wide);
  if (ts.isNonNullExpression(parent)) return reliesOnNarrowing(code, parent, wide.getNonNullableType());
  if (ts.isPropertyAccessExpression(parent)) {
    const object = parent.questionDotToken ? wide.getNonNullableType() : wide;
    const isNullable = object !== object.getNonNullableType();
    const property = checker.getPropertyOfType(checker.getApparentType(object), parent.name.text);
    if (isNullable || !property) return true;
    if (callOf(parent) && property.flags & ts.SymbolFlags.Method) return false;
    return reliesOnNarrowing(code, parent, checker.getTypeOfSymbol(property));
  }
  if (takesAnything(node)) return false;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    const other = checker.getTypeAtLocation(parent.left === node ? parent.right : parent.left);
    if (other.flags & ts.TypeFlags.StringLike) return false;
  }
  const expected = checker.getContextualType(node);
  if (expected && !isWritten(node)) return !checker.isTypeAssignableTo(wide, expected);
  const isPrimitiveOf = checker.isTypeAssignableTo(wide, checker.getBaseTypeOfLiteralType(narrow));
  return !isKnown || !isPrimitiveOf || ts.isElementAccessExpression(parent) || ts.isVariableDeclaration(parent);
}

function takesAnything(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return /^([!=]==?|instanceof)$/.test(parent.operatorToken.getText());
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  return (
    ts.isTemplateSpan(parent) ||
    ts.isIfStatement(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isAsExpression(parent) ||
    ts.isThrowStatement(parent)
  );
}

/** The type, among those of the expressions, that all of them have. */
export function widestTypeOf({ checker }: Compilation, nodes: readonly ts.Node[]): ts.Type | undefined {
  const types = [...new Set(nodes.map((node) => checker.getTypeAtLocation(node)))];
  return types.find((wide) => types.every((it) => checker.isTypeAssignableTo(it, wide)));
}

/** Whether a value of the type may be `undefined`, or with `orNull` either of the two. */
export function mayBeMissing(code: Compilation, type: ts.Type, orNull: boolean): boolean {
  const { strict, strictNullChecks = strict } = code.project.options;
  const { Any, Unknown, Undefined, Void, Null, Instantiable } = ts.TypeFlags;
  const missing = Any | Unknown | Undefined | Void | Instantiable | (orNull ? Null : 0);
  return strictNullChecks !== true || membersOfUnion(type).some((it) => (it.flags & missing) !== 0);
}
