import { ts } from "../../syntax/compiler";
import { positionOf } from "../../syntax/signatures";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import { EMITS_IN_PROCESS, KEEPS_VALUE, PROVIDES_OBJECT } from "../../vocabulary/object-handling";
import { YIELDS_PLAIN_DATA } from "../../vocabulary/standard-library";
import { hasOwnSource } from "../classes/class-reach";
import type { TypeDeclaration } from "../classes/hierarchy";
import { isUntyped } from "../classes/subject";
import type { Compilation } from "../compilation";
import { declarationsAt } from "../symbols";
import { ELEMENT } from "./instance-paths";
import { flowOfInstances, type InstanceExit } from "./instances";
import { isCallOfLanguage, receiversOf } from "./receivers";
import { typeReferencesTo } from "./slots";
import { mentionsOf, sourcesOf } from "./sources";

/** An object literal that is asserted to be of the type, and so may lack any of its members. */
export function assertedLiteralOf(code: Compilation, owner: TypeDeclaration): ts.Node | undefined {
  return typeReferencesTo(code, owner)
    .map(({ parent }) => (ts.isArrayTypeNode(parent) ? parent.parent : parent))
    .flatMap((it) => (ts.isAssertionExpression(it) ? innermost(it.expression) : []))
    .find(ts.isObjectLiteralExpression);
}

/** Parsed or copied data that is taken for one of the types, or for a shape that holds one. It has no methods. */
export function parsedDataFor(code: Compilation, owners: readonly TypeDeclaration[]): ts.Node | undefined {
  const types = new Set(owners);
  for (const type of types) {
    for (const written of typeReferencesTo(code, type)) {
      const typed = ts.findAncestor(written, (it) => !ts.isTypeNode(it));
      if (!typed) continue;
      const shape = ts.findAncestor(typed, (it) => !ts.isPropertySignature(it) && !ts.isTypeNode(it)) ?? typed;
      if (ts.isInterfaceDeclaration(shape) || ts.isTypeAliasDeclaration(shape)) types.add(shape);
      // `assertedLiteralOf` finds the literals.
      const asserted = ts.isAssertionExpression(typed) ? innermost(typed.expression) : undefined;
      if (asserted && !ts.isObjectLiteralExpression(asserted) && isPlainObject(code, asserted)) return typed;
      const parsed = parsedDataIn(code, shape);
      if (parsed) return parsed;
    }
  }
  const classes = owners.filter((it) => ts.isClassLike(it));
  const { exits, bindings, abandonedAt } = flowOfInstances(code, classes);
  return (
    exits.find((it) => isCopied(code, it))?.node ??
    bindings.flatMap((it) => genericCopyOf(code, it) ?? [])[0] ??
    abandonedAt
  );
}

/** A plain object that generic code passes off as a `T`, where it is given an instance as a `T`. */
function genericCopyOf(code: Compilation, { node, path }: InstanceExit): ts.Node | undefined {
  if (!ts.isParameter(node) || !node.type || path.some((it) => it !== ELEMENT)) return undefined;
  const { checker } = code;
  const declared = checker.getTypeAtLocation(node);
  const type = (path.length > 0 && declared.getNumberIndexType()) || declared.getNonNullableType();
  const [generic] = [declared, type].filter((it) => it.flags & ts.TypeFlags.TypeParameter);
  const scope = generic?.getSymbol()?.declarations?.[0]?.parent;
  const claims = (it: ts.Node): it is ts.AssertionExpression | ts.ReturnStatement =>
    ts.isAssertionExpression(it) || ts.isReturnStatement(it);
  return (scope ? findAll(scope, claims) : []).find(
    ({ expression }) =>
      expression && isPlainObject(code, expression) && checker.getContextualType(expression) === generic,
  );
}

/** Whether the value is an object literal, a record of entries, or a variable that starts as one of those. */
function isPlainObject(code: Compilation, value: ts.Expression): boolean {
  const node = innermost(value);
  const [variable] = ts.isIdentifier(node) ? declarationsAt(code, node).filter(ts.isVariableDeclaration) : [];
  const origin = variable?.initializer ? innermost(variable.initializer) : node;
  return (
    ts.isObjectLiteralExpression(origin) ||
    (ts.isCallExpression(origin) && origin.expression.getText() === "Object.fromEntries") ||
    code.checker.getTypeAtLocation(node).getStringIndexType() !== undefined
  );
}

/** Whether an instance is copied without its prototype, in a way that leaves the copy with the type of the instance. */
function isCopied({ checker }: Compilation, { node, path }: InstanceExit): boolean {
  const { parent } = outermost(node);
  if (ts.isSpreadAssignment(parent)) {
    // The compiler knows that a spread drops the methods, unless it does not know the class.
    const type = checker.getTypeAtLocation(node);
    return path.length === 0 && (type.isTypeParameter() || isUntyped(type));
  }
  if (!ts.isCallExpression(parent)) return false;
  const callee = parent.expression.getText();
  const [target] = parent.arguments;
  if (callee === "Object.assign") {
    return path.length === 0 && target !== undefined && ts.isObjectLiteralExpression(target);
  }
  const outer = outermost(parent).parent;
  const isParsedAgain = ts.isCallExpression(outer) && outer.expression.getText() === "JSON.parse";
  return callee === "structuredClone" || (callee === "JSON.stringify" && isParsedAgain);
}

/**
 * Follows a value backwards through untyped code only. A typed value is checked at the place where its type is written.
 */
function parsedDataIn(code: Compilation, typed: ts.Node): ts.Node | undefined {
  const reached = new Set(sourcesOf(code, typed));
  if (isSuppliedByLibrary(code, typed) || isClaimedOfLibrary(code, typed)) return typed;
  for (const node of reached) {
    if (isUntypedDataOfLibrary(code, node) || isSuppliedByLibrary(code, node)) return node;
    if (ts.isCallExpression(node) && YIELDS_PLAIN_DATA.test(node.expression.getText())) return node;
    // A generic function such as `load<T>(): T` claims whatever type its caller asks for.
    const callee = ts.isCallExpression(node) ? code.checker.getResolvedSignature(node)?.declaration : undefined;
    if (callee?.typeParameters && hasOwnSource(code, callee)) reached.add(callee);
    const type = code.checker.getTypeAtLocation(node);
    const passesOn =
      isUntyped(type) ||
      type.isTypeParameter() ||
      (ts.isFunctionLike(node) && node.typeParameters !== undefined) ||
      ts.isAwaitExpression(node) ||
      ts.isParenthesizedExpression(node);
    if (passesOn && !ts.isCallOrNewExpression(node)) for (const source of sourcesOf(code, node)) reached.add(source);
  }
  return undefined;
}

/** A value to which a library or the platform gives no type, such as `deserialize(bytes)` or `event.data`. */
function isUntypedDataOfLibrary(code: Compilation, node: ts.Node): boolean {
  const { checker } = code;
  const isRead = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isBindingElement(node);
  if ((!isRead && !ts.isCallExpression(node)) || !holdsUntyped(code, checker.getTypeAtLocation(node))) return false;
  if (ts.isCallExpression(node)) return mayReturnData(code, node);
  const declarations = ts.isBindingElement(node)
    ? (checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText())?.declarations ??
      [])
    : declarationsAt(code, node);
  return declarations.length > 0 && !declarations.some((it) => hasOwnSource(code, it));
}

/** A call such as `http.get<Shape>(url)`, where no argument backs the type that the caller asks for. */
function isClaimedOfLibrary(code: Compilation, call: ts.Node): boolean {
  if (!ts.isCallExpression(call) || call.arguments.length === 0 || !mayReturnData(code, call)) return false;
  const signature = code.checker.getResolvedSignature(call)?.declaration;
  const claimed = signature?.typeParameters?.[0]?.getFirstToken()?.getText();
  return !signature?.parameters.some((it) =>
    it
      .getText()
      .split(/\W+/)
      .includes(claimed ?? ""),
  );
}

/** A parameter of a callback that a library calls with a value of no type, such as a message from another thread. */
function isSuppliedByLibrary(code: Compilation, node: ts.Node): boolean {
  if (!ts.isParameter(node)) return false;
  const { checker } = code;
  return mentionsOf(code, node.parent).some((callback) => {
    if (!ts.isExpression(callback)) return false;
    const call = callback.parent;
    if (ts.isCallExpression(call) && (call.expression === callback || isOwnEmitter(code, call))) return false;
    if (ts.isCallOrNewExpression(call) && isCallOfLanguage(code, call)) return false;
    const [signature] = checker.getContextualType(callback)?.getNonNullableType().getCallSignatures() ?? [];
    if (!signature?.declaration || hasOwnSource(code, signature.declaration)) return false;
    return holdsUntyped(code, signature.getTypeParameterAtPosition(positionOf(node)));
  });
}

/** Whether the call is on an emitter whose listeners are in this program. */
export function isOwnEmitter(code: Compilation, { expression }: ts.CallExpression): boolean {
  if (!ts.isPropertyAccessExpression(expression)) return false;
  const emitter = code.checker.getTypeAtLocation(expression.expression).getSymbol();
  return EMITS_IN_PROCESS.test(emitter?.name ?? "") || !!emitter?.declarations?.some((it) => hasOwnSource(code, it));
}

function mayReturnData(code: Compilation, call: ts.CallExpression): boolean {
  const isKnown = [KEEPS_VALUE, PROVIDES_OBJECT].some((it) => it.test(call.expression.getText()));
  return !isKnown && !isCallOfLanguage(code, call) && receiversOf(code, call, call) === undefined;
}

/** Whether the type is `any` or `unknown`, or a container of it such as `any[]` or `Promise<any>`. */
function holdsUntyped(code: Compilation, type: ts.Type): boolean {
  const [content] = (type as ts.TypeReference).typeArguments ?? [];
  return isUntyped(type) || (content !== undefined && content !== type && holdsUntyped(code, content));
}
