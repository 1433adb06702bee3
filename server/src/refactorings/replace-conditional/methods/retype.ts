import { type Call, callsOf, handConstructionsOf } from "../../../analysis/flow/callers";
import type { Compilation } from "../../../analysis/compilation";
import { isCalledAtOnce } from "../../../analysis/flow/data-flow";
import { membersOfUnion } from "../../../analysis/flow/narrowing";
import { isPublished } from "../../../analysis/hazards/published";
import { expressionOf, referencesTo } from "../../../analysis/references";
import { declarationsAt } from "../../../analysis/symbols";
import { isParameterProperty } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { positionOf } from "../../../syntax/signatures";
import { innermost } from "../../../syntax/transparent";
import { isConstant, isWritten } from "../../../syntax/tree";
import type { Family } from "./family";
import { ADDS_TO_COLLECTION } from "../../../vocabulary/standard-library";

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
  const isList = ts.isTypeReferenceNode(node) && /^((Readonly)?(Array|Set)|Iterable)$/.test(node.typeName.getText());
  return isList ? node.typeArguments?.[0] : undefined;
}

/** The alias of the union that the annotation names, if an interface could take its place. */
export function aliasBehind(code: Compilation, family: Family): ts.TypeAliasDeclaration | undefined {
  const alias = family.type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
  return alias && !alias.typeParameters && code.sources.has(alias.getSourceFile()) && !isPublished(code, alias)
    ? alias
    : undefined;
}

/** Whether all that the project ever puts into the holder is an instance of one of the family's classes. */
export function holdsOnly(code: Compilation, { holder, isElement }: Annotation, { classes }: Family): boolean {
  const { checker } = code;
  const isMember = (type: ts.Type | undefined): boolean =>
    type !== undefined &&
    membersOfUnion(type).every(
      (it) => it.flags & ts.TypeFlags.Never || classes.some((own) => it.getSymbol()?.declarations?.includes(own)),
    );
  const fits = (value: ts.Expression, asList: boolean): boolean => {
    if (ts.isSpreadElement(value)) return fits(value.expression, true);
    if (asList && ts.isArrayLiteralExpression(value)) return value.elements.every((it) => fits(it, false));
    const type = checker.getTypeAtLocation(value);
    return isMember(asList ? type.getNumberIndexType() : type);
  };
  const isField = ts.isPropertyDeclaration(holder) || isParameterProperty(holder);
  const isHarmless = (use: ts.Node): boolean => {
    const { parent } = use;
    if (isWritten(use)) return ts.isBinaryExpression(parent) && fits(parent.right, isElement);
    if (!isElement || ts.isForOfStatement(parent)) return true;
    if (ts.isElementAccessExpression(parent)) return !isWritten(parent);
    if (!ts.isPropertyAccessExpression(parent)) return false;
    const adds = ADDS_TO_COLLECTION.test(parent.name.text);
    return !adds || (ts.isCallExpression(parent.parent) && parent.parent.arguments.every((it) => fits(it, false)));
  };
  const owner = isField ? ts.findAncestor(holder, ts.isClassLike) : undefined;
  if (owner && isPublished(code, owner)) return false;
  if (holder.initializer && !fits(holder.initializer, isElement)) return false;
  if (!referencesTo(code, holder).map(expressionOf).every(isHarmless)) return false;
  if (!ts.isParameter(holder)) return true;
  const index = positionOf(holder);
  const isPassed = (passed: readonly ts.Expression[]): boolean =>
    holder.dotDotDotToken
      ? passed.slice(index).every((it) => fits(it, false))
      : !passed.some(ts.isSpreadElement) && passed.slice(index, index + 1).every((it) => fits(it, isElement));
  return (
    !holder.questionToken && (allCallsOf(code, holder.parent)?.every((call) => isPassed(call.arguments ?? [])) ?? false)
  );
}

/** Undefined where there may be calls that we cannot see. */
function allCallsOf(code: Compilation, routine: ts.SignatureDeclaration): Call[] | undefined {
  const { parent } = routine;
  const mayBeInherited = ts.isMethodDeclaration(routine) && ts.isClassLike(parent) && parent.heritageClauses;
  if (mayBeInherited) return undefined;
  const { calls, values, unseen } = ts.isConstructorDeclaration(routine)
    ? handConstructionsOf(code, routine.parent)
    : callsOf(code, ts.isVariableDeclaration(parent) ? parent : routine);
  return unseen || values.length > 0 ? undefined : calls;
}
