import { declarationOfType, isTypeDeclaration } from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { isContainer, slotOf } from "../../analysis/flow/slots";
import { ts } from "../../syntax/compiler";
import { spanOf, touches } from "../../syntax/place";
import { findAll, isWithin, nodeAt } from "../../syntax/tree";
import { WRAPS_COMPONENT } from "../../vocabulary/frameworks";
import { NEVER_NARROWED, OPTIONS_PARAMETER } from "../../vocabulary/type-names";

type Narrowable = ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature;

export interface Target {
  readonly holder: Narrowable;
  /** What names its type: a part of its annotation, the `Props` of `FC<Props>`, or the `new` that it is inferred from. */
  readonly written: ts.TypeReferenceNode | ts.TypeLiteralNode | ts.NewExpression;
}

/** The parameter or field whose name or type the offset is on, if its type could be one with members. */
export function holderAt(source: ts.SourceFile, offset: number): Narrowable | undefined {
  const isIt = (node: ts.Node): node is Narrowable =>
    isNarrowable(node) &&
    touches({ start: node.getStart(), end: (node.type ?? node.name).end }, offset) &&
    candidatesIn(node).length > 0;
  return ts.findAncestor(nodeAt(source, offset), isIt);
}

/** What could be narrowed, likeliest first: the prop under the cursor, the holder itself, then its props. */
export function targetsOf(code: Compilation, holder: Narrowable, offset: number): Target[] {
  const own = targetOf(code, holder, offset);
  if (!ts.isParameter(holder)) return own;
  const type = code.checker.getTypeAtLocation(holder).getNonNullableType();
  const targetsIn = (property: ts.Symbol | undefined): Target[] =>
    (property?.declarations ?? [])
      .filter(ts.isPropertySignature)
      .filter((it) => isOwn(code, it))
      .flatMap((it) => targetOf(code, it, -1));
  const element = ts.isObjectBindingPattern(holder.name)
    ? holder.name.elements.find((it) => touches(spanOf(it), offset))
    : undefined;
  const pointedAt = element ? targetsIn(type.getProperty((element.propertyName ?? element.name).getText())) : [];
  const isOptionsObject = ts.isObjectBindingPattern(holder.name) || OPTIONS_PARAMETER.test(holder.name.getText());
  // Inherited props are left out, since other types share them and the user did not point at those.
  const optionsType = declarationOfType(type);
  const props = isOptionsObject ? type.getProperties().flatMap(targetsIn) : [];
  return [...pointedAt, ...own, ...props.filter((it) => !optionsType || isWithin(it.holder, optionsType))];
}

function isNarrowable(node: ts.Node): node is Narrowable {
  if (!ts.isParameter(node)) return ts.isPropertyDeclaration(node) || ts.isPropertySignature(node);
  return !ts.isFunctionTypeNode(node.parent) && (!node.type || slotOf(node.type) === node);
}

function targetOf(code: Compilation, holder: Narrowable, offset: number): Target[] {
  const { checker } = code;
  const declared = checker.getTypeAtLocation(holder);
  const candidates = candidatesIn(holder).filter((it) => {
    const type = checker.getTypeAtLocation(it);
    const hasMembers = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !checker.isArrayLikeType(type);
    const isItsType = holder.type !== undefined || ts.isNewExpression(it) || checker.isTypeAssignableTo(declared, type);
    return hasMembers && isItsType && type.getProperties().length > 0;
  });
  const written = candidates.find((it) => touches(spanOf(it), offset)) ?? candidates[0];
  return written ? [{ holder, written }] : [];
}

function candidatesIn(holder: Narrowable): Target["written"][] {
  const isCandidate = (node: ts.Node): node is ts.TypeReferenceNode | ts.TypeLiteralNode =>
    ts.isTypeLiteralNode(node)
      ? node.members.some((it) => it.name)
      : ts.isTypeReferenceNode(node) && !isContainer(node) && !isOpaque(node);
  if (holder.type) return findAll(holder.type, isCandidate).filter((it) => slotOf(it) === holder);
  const value = ts.isPropertySignature(holder) ? undefined : holder.initializer;
  if (value && ts.isNewExpression(value)) return isContainer(value) ? [] : [value];
  return ts.isParameter(holder) && holder.parent.parameters[0] === holder
    ? propsArgumentsOf(holder.parent).filter(isCandidate)
    : [];
}

/** A type parameter, or one of the language's types that are only ever taken whole. */
function isOpaque(type: ts.TypeReferenceNode): boolean {
  const name = type.typeName.getText();
  const declaresIt = (node: ts.Node): boolean =>
    (ts.isFunctionLike(node) || isTypeDeclaration(node)) &&
    (node.typeParameters?.some((it) => it.name.text === name) ?? false);
  return NEVER_NARROWED.test(name) || ts.findAncestor(type, declaresIt) !== undefined;
}

/** The type arguments in `const Card: FC<Props> = …` or `forwardRef<Element, Props>(…)`. */
function propsArgumentsOf({ parent }: ts.SignatureDeclaration): readonly ts.TypeNode[] {
  if (ts.isCallExpression(parent)) {
    return WRAPS_COMPONENT.test(parent.expression.getText()) ? (parent.typeArguments ?? []) : [];
  }
  const type = ts.isVariableDeclaration(parent) ? parent.type : undefined;
  return type && ts.isTypeReferenceNode(type) && /\b(V?FC|\w*Component)$/.test(type.typeName.getText())
    ? (type.typeArguments ?? [])
    : [];
}
