// Whether a table can hold the arms' values themselves. It then works each out once, as its file loads, and hands the
// same one to every caller.
import type { Compilation } from "../../../analysis/compilation";
import { callsOf } from "../../../analysis/flow/callers";
import { usesOfVariable } from "../../../analysis/flow/data-flow";
import { expressionOf, isImportOrExport, referencesTo } from "../../../analysis/references";
import { declarationsAt } from "../../../analysis/symbols";
import { fileOf } from "../../../edits/editor";
import { ts } from "../../../syntax/compiler";
import { innermost, outermost } from "../../../syntax/transparent";
import { callOf, hasModifier, isConstant, isInType, isLiteralValue, isWritten } from "../../../syntax/tree";
import type { Branch } from "../dispatch";
import type { Operation } from "../operation/operation";
import { soleValueOf } from "../operation/sole-value";
import { laterWritesOf } from "../stability";

const ARITHMETIC = /^[-+*/]$/;
const MOST_ALIASES = 5;

/** The value of each branch, or undefined if one of them has to be computed at each call. */
export function fixedValuesOf(code: Compilation, operation: Operation): Map<Branch, ts.Expression> | undefined {
  if (operation.inputs.length > 0 || operation.isAsync || operation.privateMethods.length > 0) return undefined;
  const values = new Map<Branch, ts.Expression>();
  for (const branch of operation.branches) {
    const value = soleValueOf(operation, branch);
    if (!value || mayBeNullish(code, value)) return undefined;
    values.set(branch, value);
  }
  const records = [...values.values()].filter((value) => !isFixed(code, value));
  const canShare =
    records.length === 0 || (records.every((it) => isFixedRecord(code, it)) && isOnlyRead(code, operation));
  return canShare ? values : undefined;
}

/**
 * A lookup could not tell `null` or `undefined` from a missing entry. Types are no proof, as in `process.env.HOST!`, so
 * a constant has to show its value.
 */
function mayBeNullish(code: Compilation, value: ts.Expression, depth = 0): boolean {
  const node = innermost(value);
  if (/^(null|undefined)$/.test(node.getText()) || depth > MOST_ALIASES) return true;
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) {
    const isMade = [
      isLiteralValue,
      ts.isObjectLiteralExpression,
      ts.isArrayLiteralExpression,
      ts.isFunctionLike,
      ts.isNewExpression,
      ts.isTemplateExpression,
    ];
    const isSum =
      ts.isPrefixUnaryExpression(node) ||
      (ts.isBinaryExpression(node) && ARITHMETIC.test(node.operatorToken.getText()));
    return !isSum && !isMade.some((test) => test(node));
  }
  const declarations = declarationsAt(code, node);
  const isUnknown = (it: ts.Declaration): boolean => {
    if (ts.isEnumMember(it) || ts.isFunctionDeclaration(it) || hasLiteralType(it)) return false;
    // Of a package's constants, only functions and components are surely set.
    if (it.getSourceFile().isDeclarationFile) {
      return code.checker.getTypeAtLocation(node).getCallSignatures().length === 0;
    }
    return !ts.hasOnlyExpressionInitializer(it) || !it.initializer || mayBeNullish(code, it.initializer, depth + 1);
  };
  return declarations.length === 0 || declarations.some(isUnknown);
}

function isFixed(code: Compilation, value: ts.Expression): boolean {
  const node = innermost(value);
  if (isLiteralValue(node)) return true;
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand);
  if (ts.isBinaryExpression(node)) {
    const isPrimitive = (it: ts.Expression): boolean =>
      (code.checker.getTypeAtLocation(it).flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike)) !== 0;
    const operands = [node.left, node.right];
    return (
      ARITHMETIC.test(node.operatorToken.getText()) && operands.every((it) => isPrimitive(it) && isFixed(code, it))
    );
  }
  const declarations = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? declarationsAt(code, node) : [];
  const object = ts.isPropertyAccessExpression(node) ? node.expression : undefined;
  const neverChanges = (it: ts.Declaration): boolean => {
    if (ts.isEnumMember(it) || ts.isFunctionDeclaration(it)) return !object || ts.isEnumMember(it);
    // What a library declares as a constant, such as `window.innerWidth`, may still be another each time.
    if (!object) {
      return isConstant(it) && (!it.getSourceFile().isDeclarationFile || ts.isExternalModule(it.getSourceFile()));
    }
    if (hasLiteralType(it)) return true;
    if (ts.isPropertyDeclaration(it)) {
      return (
        hasModifier(it, ts.SyntaxKind.ReadonlyKeyword) &&
        !!it.initializer &&
        isLiteralValue(it.initializer) &&
        ts.isIdentifier(object)
      );
    }
    return ts.isPropertyAssignment(it) && laterWritesOf(code, it).length === 0 && isKeptWhole(code, object);
  };
  return declarations.length > 0 && declarations.every(neverChanges);
}

/** `const Text: 1` in a namespace, which is how some packages declare an enum. */
function hasLiteralType(node: ts.Declaration): boolean {
  const type = ts.isVariableDeclaration(node) && isConstant(node) ? node.type : undefined;
  return type !== undefined && ts.isLiteralTypeNode(type) && ts.isLiteralExpression(type.literal);
}

/** Whether the object is a constant of which code only reads properties, so that nothing can assign to it under another name. */
function isKeptWhole(code: Compilation, object: ts.Expression): boolean {
  const [declaration] = ts.isIdentifier(object) ? declarationsAt(code, object) : [];
  if (!declaration || !ts.isVariableDeclaration(declaration) || !isConstant(declaration)) return false;
  return referencesTo(code, declaration).every(
    (it) => isImportOrExport(it) || isInType(it) || readsProperty(expressionOf(it)),
  );
}

function readsProperty(object: ts.Node): boolean {
  const { parent } = outermost(object);
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return isAccess && parent.expression === outermost(object) && !isWritten(parent) && !callOf(parent);
}

function isFixedRecord(code: Compilation, value: ts.Expression): boolean {
  const node = innermost(value);
  const isFixedField = (it: ts.ObjectLiteralElementLike): boolean =>
    ts.isPropertyAssignment(it) && !ts.isComputedPropertyName(it.name) && isFixed(code, it.initializer);
  return ts.isObjectLiteralExpression(node) && node.properties.every(isFixedField);
}

/** Whether the callers of the host only read the properties of its result, and so cannot tell that it is shared. */
function isOnlyRead(code: Compilation, { dispatch: { host }, convention }: Operation): boolean {
  const named = host && (ts.isVariableDeclaration(host.parent) ? host.parent : host);
  const isPlainFunction = host && !ts.isClassElement(host) && !hasModifier(host, ts.SyntaxKind.AsyncKeyword);
  if (!named || !isPlainFunction || !ts.getNameOfDeclaration(named) || convention.jumps.length === 0) return false;
  const { calls, values, unseen, unused } = callsOf(code, named);
  const isRead = (result: ts.Node): boolean => {
    const { parent } = outermost(result);
    // A test hands the result to its assertions.
    const isAsserted = ts.isCallExpression(parent) && code.workspace.roleOf(fileOf(result)) === "test";
    if (!ts.isVariableDeclaration(parent)) return isAsserted || readsProperty(result);
    return (
      ts.isObjectBindingPattern(parent.name) ||
      (ts.isBlock(parent.parent.parent.parent) &&
        usesOfVariable(code, parent).every((use) => use === parent.name || isRead(use)))
    );
  };
  return !unseen && !unused && values.length === 0 && calls.every(isRead);
}
