import { type Compilation, isOwn } from "../../analysis/compilation";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { expressionOf, referencesTo } from "../../analysis/references";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { callOf, isWritten } from "../../syntax/tree";
import { MUTATES_ITS_ARGUMENT, MUTATORS } from "../../vocabulary/effects";

const DEEPEST_SETTING = 4;
const MAY_CHANGE =
  ts.TypeFlags.Object |
  ts.TypeFlags.NonPrimitive |
  ts.TypeFlags.Intersection |
  ts.TypeFlags.Any |
  ts.TypeFlags.Unknown |
  ts.TypeFlags.TypeParameter;

/** Whether the field holds a primitive, or plain settings that no code changes or keeps. */
export function holdsConstant(code: Compilation, field: ts.Symbol): boolean {
  const type = code.checker.getTypeOfSymbol(field);
  if (isPrimitive(type)) return true;
  const declaration = field.valueDeclaration;
  if (!declaration || !isPlainData(code, type, DEEPEST_SETTING)) return false;
  const isSetUp = (it: ts.Node): boolean =>
    isWritten(it) && ts.findAncestor(it, ts.isFunctionLike)?.kind === ts.SyntaxKind.Constructor;
  return referencesTo(code, declaration)
    .map(expressionOf)
    .every((it) => isSetUp(it) || onlyReads(code, it));
}

function isPrimitive(type: ts.Type): boolean {
  return membersOfUnion(type).every((it) => !(it.flags & MAY_CHANGE));
}

function isPlainData(code: Compilation, type: ts.Type, depth: number): boolean {
  const { checker } = code;
  return membersOfUnion(type).every((it) => {
    if (isPrimitive(it)) return true;
    if (depth === 0 || !(it.flags & ts.TypeFlags.Object) || it.getCallSignatures().length > 0) return false;
    const parts = checker.isArrayType(it)
      ? checker.getTypeArguments(it as ts.TypeReference)
      : [
          ...it.getProperties().map((part) => checker.getTypeOfSymbol(part)),
          ...checker.getIndexInfosOfType(it).map((info) => info.type),
        ];
    return parts.every((part) => isPlainData(code, part, depth - 1));
  });
}

/** Whether the code takes primitives out of the value, copies it, or shows it to a library, and does no more. */
function onlyReads(code: Compilation, use: ts.Node): boolean {
  const node = outermost(use);
  const { parent } = node;
  if (isWritten(node)) return false;
  if (isPrimitive(code.checker.getTypeAtLocation(node))) return true;
  if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) {
    const call = callOf(parent);
    if (!call) return onlyReads(code, parent);
    return ts.isPropertyAccessExpression(parent) && !MUTATORS.test(parent.name.text) && isFlat(code, node);
  }
  if (ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent) || ts.isForOfStatement(parent)) {
    return isFlat(code, node);
  }
  if (ts.isVariableDeclaration(parent)) return !ts.isIdentifier(parent.name) && isFlat(code, node);
  if (ts.isPropertyAssignment(parent)) return onlyReads(code, parent.parent);
  if (!ts.isCallOrNewExpression(parent) || MUTATES_ITS_ARGUMENT.test(parent.expression.getText())) return false;
  const callee = code.checker.getResolvedSignature(parent)?.declaration;
  return callee !== undefined && !isOwn(code, callee);
}

function isFlat(code: Compilation, node: ts.Node): boolean {
  return isPlainData(code, code.checker.getTypeAtLocation(node), 1);
}
