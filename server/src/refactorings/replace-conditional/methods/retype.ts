import type { Compilation } from "../../../analysis/compilation";
import { callsOf, handConstructionsOf } from "../../../analysis/flow/callers";
import { isCalledAtOnce } from "../../../analysis/flow/data-flow";
import { membersOfUnion } from "../../../analysis/flow/narrowing";
import { sourcesOf } from "../../../analysis/flow/sources";
import { expressionOf, referencesTo } from "../../../analysis/references";
import { declarationsAt } from "../../../analysis/symbols";
import { ts } from "../../../syntax/compiler";
import { innermost } from "../../../syntax/transparent";
import { isConstant, isWritten } from "../../../syntax/tree";
import { whyTypeMustStay } from "../../../transforms/types/annotations";
import { mayRewriteType } from "../../../transforms/types/remove-type";
import { LIST_TYPES } from "../../../vocabulary/standard-library";
import type { Hierarchy } from "./hierarchy";

/** The annotation that gives the subject its type, such as `object` in `shapes: object[]`. */
export interface Annotation {
  readonly node: ts.TypeNode;
  readonly holder: ts.ParameterDeclaration | ts.PropertyDeclaration | ts.VariableDeclaration;
  readonly isElement: boolean;
}

export function annotationOf(code: Compilation, value: ts.Expression, isElement = false): Annotation | undefined {
  const node = innermost(value);
  if (ts.isElementAccessExpression(node) && !isElement) return annotationOf(code, node.expression, true);
  const [holder] = declarationsAt(code, node);
  if (!holder || !(ts.isParameter(holder) || ts.isPropertyDeclaration(holder) || ts.isVariableDeclaration(holder))) {
    return undefined;
  }
  if (holder.type) {
    const written = isElement ? elementTypeOf(holder.type) : holder.type;
    return written && { node: written, holder, isElement };
  }
  const { parent } = holder;
  if (ts.isForOfStatement(parent.parent) && !isElement) return annotationOf(code, parent.parent.expression, true);
  const callee = ts.isCallExpression(parent.parent) && isCalledAtOnce(parent) ? parent.parent.expression : undefined;
  if (callee && ts.isPropertyAccessExpression(callee) && !isElement) return annotationOf(code, callee.expression, true);
  return isConstant(holder) && holder.initializer ? annotationOf(code, holder.initializer, isElement) : undefined;
}

function elementTypeOf(node: ts.TypeNode): ts.TypeNode | undefined {
  if (ts.isArrayTypeNode(node)) return node.elementType;
  if (ts.isTypeOperatorNode(node)) return elementTypeOf(node.type);
  const isList = ts.isTypeReferenceNode(node) && LIST_TYPES.test(node.typeName.getText());
  return isList ? node.typeArguments?.[0] : undefined;
}

/** The alias of the union that the annotation names, if an interface could take its place. */
export function aliasBehind(code: Compilation, hierarchy: Hierarchy): ts.TypeAliasDeclaration | undefined {
  const alias = hierarchy.type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
  return alias && !alias.typeParameters && mayRewriteType(code, alias) ? alias : undefined;
}

/** Whether all that the project ever puts into the holder is an instance of one of the hierarchy's classes. */
export function holdsOnly(code: Compilation, { holder, isElement }: Annotation, { classes }: Hierarchy): boolean {
  const { checker } = code;
  const isMember = (type: ts.Type | undefined): boolean =>
    type !== undefined &&
    membersOfUnion(type).every(
      (it) => it.flags & ts.TypeFlags.Never || classes.some((own) => it.getSymbol()?.declarations?.includes(own)),
    );
  const fits = (value: ts.Node): boolean => {
    if (ts.isSpreadElement(value)) return isElement && fits(value.expression);
    if (ts.isArrayLiteralExpression(value)) return isElement && value.elements.every(fits);
    const type = checker.getTypeAtLocation(value);
    return isMember(type) || (isElement && isMember(type.getNumberIndexType()));
  };
  // `sourcesOf` sees neither a write through a pattern, nor what is added to a collection under another name.
  const isTraceable = (use: ts.Node): boolean => {
    const { parent } = use;
    if (ts.isElementAccessExpression(parent) && isElement) return !isWritten(parent);
    if (isWritten(use)) return ts.isBinaryExpression(parent);
    return !isElement || ts.isForOfStatement(parent) || ts.isPropertyAccessExpression(parent);
  };
  return (
    !whyTypeMustStay(code, holder) &&
    (!ts.isParameter(holder) || (!holder.questionToken && isEveryCallSeen(code, holder.parent))) &&
    referencesTo(code, holder).map(expressionOf).every(isTraceable) &&
    sourcesOf(code, holder).every(fits)
  );
}

function isEveryCallSeen(code: Compilation, routine: ts.SignatureDeclaration): boolean {
  const { parent } = routine;
  const mayBeInherited = ts.isMethodDeclaration(routine) && ts.isClassLike(parent) && parent.heritageClauses;
  if (mayBeInherited) return false;
  const { values, unseen } = ts.isConstructorDeclaration(routine)
    ? handConstructionsOf(code, routine.parent)
    : callsOf(code, ts.isVariableDeclaration(parent) ? parent : routine);
  return !unseen && values.length === 0;
}
