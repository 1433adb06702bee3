import { constructorOf, memberNameOf } from "../../syntax/class-members";
import { superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { positionOf, valueParametersOf } from "../../syntax/signatures";
import { isTransparent } from "../../syntax/transparent";
import { ADDS_TO_COLLECTION, RETURNS_CALLBACK_RESULTS } from "../../vocabulary/standard-library";
import { hasOwnSource } from "../classes/class-reach";
import { declarationOfType, directSubtypesOf, referencesToType, relativesOf } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { allOccurrencesOf, expressionOf, referencesTo } from "../references";
import { declarationsAt, hasBody } from "../symbols";
import { exitsOf, yieldsIn } from "./exits";
import { membersOfUnion } from "./narrowing";
import { isHolder } from "./uses";

/**
 * One step backwards: what an expression or a declaration gets its value from. A collection stands for its elements,
 * and a function for its results.
 */
export function sourcesOf(code: Compilation, node: ts.Node): ts.Node[] {
  if (ts.isParameter(node)) return [...argumentsFor(code, node), ...valuesPutIn(code, node)];
  if (ts.isFunctionLike(node)) return resultsOf(code, node);
  if (ts.isBindingElement(node)) return sourcesOfElement(code, node);
  if (ts.isVariableDeclaration(node) && ts.isForOfStatement(node.parent.parent)) return [node.parent.parent.expression];
  if (ts.isPropertySignature(node)) return [...literalPropertiesFor(code, node), ...valuesPutIn(code, node)];
  if (isHolder(node) || ts.isPropertyAssignment(node)) return valuesPutIn(code, node);
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isIdentifier(node)) return ownDeclarationsAt(code, node);
  if (ts.isPropertyAccessExpression(node)) return sourcesOfMember(code, ownDeclarationsAt(code, node), node.expression);
  if (ts.isCallOrNewExpression(node)) return sourcesOfCall(code, node);
  return operandsOf(code, node);
}

/** The types that are written for what a node holds or yields. */
export function writtenTypeOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isCallOrNewExpression(node)) return node.typeArguments ?? [];
  if (ts.isAssertionExpression(node)) return [node.type];
  const type = ts.isFunctionLike(node)
    ? (node.type ?? ts.getJSDocReturnType(node))
    : isHolder(node) && (node.type ?? ts.getJSDocType(node));
  return type ? [type] : [];
}

function operandsOf(code: Compilation, node: ts.Node): ts.Node[] {
  if (isTransparent(node) || ts.isAwaitExpression(node) || ts.isElementAccessExpression(node)) return [node.expression];
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node) || ts.isJsxExpression(node)) {
    return node.expression ? [node.expression] : [];
  }
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isArrayLiteralExpression(node)) return [...node.elements];
  if (ts.isObjectLiteralExpression(node)) return [...node.properties];
  if (!ts.isBinaryExpression(node)) return [];
  // In JavaScript, `this.lamp = lamp` is the declaration of `lamp`.
  if (node.operatorToken.kind === ts.SyntaxKind.EqualsToken) return [node.right, ...valuesPutIn(code, node)];
  return /^(\?\?|\|\||&&)=?$/.test(node.operatorToken.getText()) ? [node.left, node.right] : [];
}

function ownDeclarationsAt(code: Compilation, node: ts.Node): ts.Node[] {
  return declarationsAt(code, node)
    .filter((it) => hasOwnSource(code, it))
    .map((it) => (ts.isPropertyAccessExpression(it) ? it.parent : it));
}

/** A generic or untyped member holds whatever its object was given, so the object is a source too. */
function sourcesOfMember(code: Compilation, declarations: readonly ts.Node[], object: ts.Node): ts.Node[] {
  const isGeneric = (it: ts.Node): boolean =>
    writtenTypeOf(it).some((type) => (code.checker.getTypeAtLocation(type).flags & ts.TypeFlags.TypeParameter) !== 0);
  return declarations.length === 0 || declarations.some(isGeneric) ? [...declarations, object] : [...declarations];
}

function sourcesOfElement(code: Compilation, element: ts.BindingElement): ts.Node[] {
  const { parent: pattern } = element;
  const { initializer: whole } = pattern.parent;
  const isPaired =
    ts.isArrayBindingPattern(pattern) && !element.dotDotDotToken && whole && ts.isArrayLiteralExpression(whole);
  const own = isPaired && !whole.elements.some(ts.isSpreadElement) && whole.elements[pattern.elements.indexOf(element)];
  if (own) return [own, ...valuesPutIn(code, element)];
  const name = (element.propertyName ?? element.name).getText();
  const property = ts.isObjectBindingPattern(pattern)
    ? code.checker.getTypeAtLocation(pattern).getProperty(name)
    : undefined;
  const declarations = (property?.declarations ?? []).filter((it) => hasOwnSource(code, it));
  return [...sourcesOfMember(code, declarations, pattern.parent), ...valuesPutIn(code, element)];
}

function sourcesOfCall(code: Compilation, call: ts.CallExpression | ts.NewExpression): ts.Node[] {
  const callee = code.checker.getResolvedSignature(call)?.declaration;
  const values = call.arguments ?? [];
  const receiver = ts.isPropertyAccessExpression(call.expression) ? [call.expression.expression] : [];
  if (callee && hasOwnSource(code, callee)) {
    if (ts.isNewExpression(call)) return [];
    if (callee.typeParameters) return [callee, ...values];
    return [...sourcesOfMember(code, [callee], receiver[0] ?? callee), ...(hasBody(callee) ? [] : [call.expression])];
  }
  const maps =
    ts.isPropertyAccessExpression(call.expression) && RETURNS_CALLBACK_RESULTS.test(call.expression.name.text);
  return maps ? [...values] : [...receiver, ...values];
}

function resultsOf(code: Compilation, routine: ts.SignatureDeclaration): ts.Node[] {
  const isMember = ts.isMethodDeclaration(routine) || ts.isMethodSignature(routine) || ts.isGetAccessor(routine);
  const overrides = isMember && !ts.isObjectLiteralExpression(routine.parent) ? relativesOf(code, routine).below : [];
  if (!hasBody(routine)) return overrides;
  if (!ts.isBlock(routine.body)) return [routine.body];
  const exits = [...exitsOf(routine.body.statements), ...yieldsIn(routine.body.statements)];
  const results = exits.flatMap((it) =>
    ts.isReturnStatement(it) || ts.isYieldExpression(it) ? (it.expression ?? []) : [],
  );
  return [...results, ...overrides];
}

/** Its initialiser, what is assigned to it, and what is added to it as a collection. */
function valuesPutIn(code: Compilation, holder: ts.Declaration & { readonly initializer?: ts.Node }): ts.Node[] {
  const added = referencesTo(code, holder).flatMap((reference): readonly ts.Node[] => {
    let target = expressionOf(reference);
    while (ts.isElementAccessExpression(target.parent) && target.parent.expression === target) target = target.parent;
    const { parent } = target;
    if (ts.isBinaryExpression(parent)) {
      return parent.left === target && /^(\?\?|\|\||&&)?=$/.test(parent.operatorToken.getText()) ? [parent.right] : [];
    }
    const adds = ts.isPropertyAccessExpression(parent) && ADDS_TO_COLLECTION.test(parent.name.text);
    const isAddition = adds && ts.isCallExpression(parent.parent) && mayAddToCollection(code, parent);
    return isAddition ? parent.parent.arguments : [];
  });
  return [...(holder.initializer ? [holder.initializer] : []), ...added];
}

/**
 * Whether a call such as `files.add(file)` fills a collection. A method of our own class does not count: what that
 * keeps is traced through its fields.
 */
function mayAddToCollection(code: Compilation, { expression: object, name }: ts.PropertyAccessExpression): boolean {
  const { checker } = code;
  const isUntyped = checker.getTypeAtLocation(object).flags & ts.TypeFlags.Any;
  const parameter = isUntyped ? declarationsAt(code, object).find(ts.isParameter) : undefined;
  const given = parameter && !ts.isSetAccessor(parameter.parent) ? argumentsFor(code, parameter) : [];
  const isOwnObject = (type: ts.Type): boolean => {
    const owner = declarationOfType(type);
    const isOwnMethod = type.getProperty(name.text)?.declarations?.every((it) => hasOwnSource(code, it));
    if (!owner || !isOwnMethod || owner.typeParameters) return false;
    const isIterable = type.getProperties().some((it) => /^__@(asyncI|i)terator/.test(it.name));
    return !isIterable && checker.getIndexInfosOfType(type).length === 0;
  };
  return !(given.length > 0 ? given : [object])
    .flatMap((it) => membersOfUnion(checker.getTypeAtLocation(it).getNonNullableType()))
    .every(isOwnObject);
}

function literalPropertiesFor(code: Compilation, signature: ts.PropertySignature): ts.Node[] {
  const name = memberNameOf(signature);
  const given = allOccurrencesOf(code, name).flatMap(({ parent }): ts.Node[] => {
    if (!ts.isPropertyAssignment(parent) && !ts.isShorthandPropertyAssignment(parent) && !ts.isJsxAttribute(parent)) {
      return [];
    }
    const target = code.checker.getContextualType(parent.parent)?.getNonNullableType().getProperty(name);
    if (!target?.declarations?.includes(signature)) return [];
    return ts.isJsxAttribute(parent) ? (parent.initializer ? [parent.initializer] : []) : [parent];
  });
  return [...given, ...relativesOf(code, signature).below];
}

function argumentsFor(code: Compilation, parameter: ts.ParameterDeclaration): ts.Node[] {
  const routine = parameter.parent;
  const index = positionOf(parameter);
  if (index < 0) return [];
  if (ts.isSetAccessor(routine)) return valuesPutIn(code, routine);
  const above =
    ts.isMethodDeclaration(routine) && ts.isClassLike(routine.parent) ? relativesOf(code, routine).above : [];
  const inherited = above.flatMap((it) =>
    ts.isFunctionLike(it) && hasOwnSource(code, it) ? (valueParametersOf(it)[index] ?? []) : [],
  );
  const passed = mentionsOf(code, routine).flatMap((mention): readonly ts.Node[] => {
    const call = mention.parent;
    if (!ts.isCallOrNewExpression(call)) return [];
    const values = call.arguments ?? [];
    if (call.expression !== mention) return suppliersOfCallback(code, mention, call, index);
    const spread = values.slice(0, index).filter(ts.isSpreadElement);
    return [...spread, ...values.slice(index, parameter.dotDotDotToken ? undefined : index + 1)];
  });
  return [...passed, ...inherited];
}

/**
 * Where a callback's argument comes from. For our own code, that is the parameter of the callback's written type. A
 * library's method is taken to pass what its object holds.
 */
function suppliersOfCallback(
  code: Compilation,
  callback: ts.Node,
  call: ts.CallExpression | ts.NewExpression,
  index: number,
): ts.Node[] {
  const expected = code.checker.getContextualType(callback as ts.Expression)?.getNonNullableType();
  const declared = expected?.getCallSignatures()[0]?.parameters[index]?.valueDeclaration;
  if (declared && hasOwnSource(code, declared)) return [declared];
  return ts.isPropertyAccessExpression(call.expression) ? [call.expression.expression] : [];
}

/** The expressions that stand for a function. */
export function mentionsOf(code: Compilation, routine: ts.SignatureDeclaration): ts.Node[] {
  if (ts.isConstructorDeclaration(routine)) return constructorMentionsOf(code, routine.parent);
  if (routine.name && !ts.isFunctionExpression(routine)) return referencesTo(code, routine).map(expressionOf);
  const { parent } = routine;
  const isKept = isHolder(parent) || ts.isPropertyAssignment(parent);
  return isKept ? referencesTo(code, parent).map(expressionOf) : [routine];
}

/** The class in each `new`, and each `super`, that runs its constructor. */
export function constructorMentionsOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node[] {
  const bySubclasses = directSubtypesOf(code, owner)
    .filter(ts.isClassLike)
    .flatMap((subclass) =>
      constructorOf(subclass)
        ? (superCallIn(constructorOf(subclass))?.expression ?? [])
        : constructorMentionsOf(code, subclass),
    );
  return [
    ...referencesToType(code, owner)
      .map(expressionOf)
      .filter((it) => ts.isNewExpression(it.parent)),
    ...bySubclasses,
  ];
}
