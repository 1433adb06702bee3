// Finds the uses of a class as a value that also affect the objects of its subclasses.
import { derived } from "../../facts/store/memo";
import { isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isTransparent, outermost } from "../../syntax/transparent";
import { callOf, decoratorsOf, findAll, isInType, isThis, isWritten } from "../../syntax/tree";
import { LEAVES_PROTOTYPE_ALONE, TESTS_FOR_CLASS } from "../../vocabulary/object-handling";
import { type Compilation, isOwn } from "../compilation";
import { usesOfVariable } from "../flow/data-flow";
import { receiversOf } from "../flow/receivers";
import { thisUsesIn } from "../flow/this-uses";
import { allOccurrencesOf, expressionOf, isImportOrExport } from "../references";
import { declarationsAt, hasBody, implementationCalledBy } from "../symbols";
import { lineageOf } from "./class-reach";
import { referencesToType } from "./hierarchy";

/** A place that may test an object for the class without naming it after `instanceof`. */
export function indirectTestOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node | undefined {
  const { checker } = code;
  const values = valuesOf(code, owner);
  const handedOn = values.filter(isHandedOn);
  const isAskedByLibrary = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) &&
    TESTS_FOR_CLASS.test(parent.expression.getText()) &&
    !implementationCalledBy(code, parent);
  const mayMeanIt = ({ right }: ts.BinaryExpression, value: ts.Node): boolean => {
    const type = checker.getTypeAtLocation(right);
    return checker.isTypeAssignableTo(checker.getTypeAtLocation(value), checker.getBaseConstraintOfType(type) ?? type);
  };
  const [value] = handedOn;
  return (
    handedOn.find(isAskedByLibrary) ??
    prototypesOf(code, owner).find(({ parent }) => memberOf(parent) === "isPrototypeOf") ??
    (value && testsForGivenClass(code).find((test) => mayMeanIt(test, value)))
  );
}

/** A place that sets a member on the prototype, or hands that to something that may, such as a spy. */
export function prototypeChangeOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node | undefined {
  return prototypesOf(code, owner).find(({ parent }) =>
    ts.isCallExpression(parent) ? !LEAVES_PROTOTYPE_ALONE.test(parent.expression.getText()) : isWritten(parent),
  );
}

/**
 * A place that may reach this static member on the class without naming the class, as `this.constructor.table` does.
 * A `this` in static code is left out, since it is the class on which that code was called.
 */
export function indirectStaticUseOf(
  code: Compilation,
  family: readonly ts.ClassLikeDeclaration[],
  member: ts.Symbol,
): ts.Node | undefined {
  const { checker } = code;
  const related = family.flatMap((it) => lineageOf(code, it));
  const escapes = (): boolean =>
    family.some((it) => valuesOf(code, it).some(isHandedOn)) ||
    related.some((it) => it.getText().includes("new.target")) ||
    allOccurrencesOf(code, "constructor").some((it) => receiverOf(it) !== undefined);
  return allOccurrencesOf(code, member.name).find((name) => {
    const receiver = receiverOf(name);
    if (!receiver || (ts.isIdentifier(receiver) && related.some((it) => it.name?.text === receiver.text))) return false;
    if (isThis(receiver) || receiver.kind === ts.SyntaxKind.SuperKeyword) return false;
    const type = checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(receiver)));
    const owner = type.getSymbol()?.valueDeclaration;
    if (owner && ts.isClassLike(owner) && !related.includes(owner)) return false;
    const found = type.getProperty(member.name)?.declarations ?? [];
    if (found.some((it) => member.declarations?.includes(it))) return true;
    // A cast or a structural type hides which class it is.
    return found.every((it) => ts.isTypeElement(it) && isOwn(code, it)) && escapes();
  });
}

/** The object or the destructuring pattern from which this name takes a property. */
function receiverOf(name: ts.Node): ts.Node | undefined {
  const { parent } = name;
  if (ts.isBindingElement(parent)) return (parent.propertyName ?? parent.name) === name ? parent.parent : undefined;
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return isAccess && parent.expression !== name ? parent.expression : undefined;
}

export function isInstanceTest(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
}

function valuesOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node[] {
  return referencesToType(code, owner)
    .filter((it) => !isImportOrExport(it) && !isInType(it))
    .map((it) => outermost(expressionOf(it)));
}

function isHandedOn(value: ts.Node): boolean {
  const { parent } = value;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== value;
  if (ts.isBinaryExpression(parent)) return /^(=|\?\?|\|\|)$/.test(parent.operatorToken.getText());
  return !ts.isPropertyAccessExpression(parent) && !ts.isExpressionWithTypeArguments(parent);
}

/**
 * Each `x.prototype` where `x` may be the class. The class is followed through variables, lists and the parameters of
 * our own functions and decorators, as in `applyMixins(Order, [Audited])`.
 */
export function prototypesOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node[] {
  const usesOf = (holder: ts.Declaration | undefined): ts.Node[] => (holder ? usesOfVariable(code, holder) : []);
  const argumentUsesIn = (callback: ts.Node): ts.Node[] =>
    code.checker
      .getTypeAtLocation(callback)
      .getCallSignatures()
      .flatMap(({ declaration }) => (declaration && hasBody(declaration) ? usesOf(declaration.parameters[0]) : []));
  const successorsOf = (value: ts.Node): ts.Node[] => {
    const { parent } = value;
    if (ts.isVariableDeclaration(parent)) return usesOf(parent);
    if (ts.isForOfStatement(parent)) return findAll(parent.initializer, ts.isVariableDeclaration).flatMap(usesOf);
    if (ts.isPropertyAccessExpression(parent)) {
      return parent.name.text === "forEach" ? (callOf(parent)?.arguments.flatMap(argumentUsesIn) ?? []) : [];
    }
    if (ts.isCallOrNewExpression(parent)) {
      return parent.expression === value ? [] : (receiversOf(code, parent, value) ?? []).flatMap(usesOf);
    }
    const holds = [isTransparent, ts.isArrayLiteralExpression, ts.isSpreadElement, ts.isElementAccessExpression];
    return holds.some((test) => test(parent)) ? [parent] : [];
  };
  const statics = lineageOf(code, owner).flatMap((it) => it.members.filter(isStatic));
  const values = new Set([
    ...valuesOf(code, owner),
    ...thisUsesIn(statics).map((it) => it.keyword),
    ...decoratorsOf(owner).flatMap((it) => argumentUsesIn(it.expression)),
  ]);
  for (const value of values) for (const next of successorsOf(value)) values.add(next);
  return [...values].flatMap(({ parent }) => (memberOf(parent) === "prototype" ? outermost(parent) : []));
}

function memberOf(access: ts.Node): string | undefined {
  return ts.isPropertyAccessExpression(access) ? access.name.text : undefined;
}

/** Each `instanceof` whose class comes from a parameter, a field or a collection. */
const testsForGivenClass = derived((code: Compilation) => {
  const isGiven = ({ right }: ts.BinaryExpression): boolean => {
    if (!ts.isIdentifier(right) && !ts.isPropertyAccessExpression(right)) return true;
    return declarationsAt(code, right).some((it) => isOwn(code, it) && !isFixed(it));
  };
  return [...code.sources]
    .filter(({ text }) => text.includes("instanceof"))
    .flatMap((source) => findAll(source, isInstanceTest).filter(isGiven));
});

function isFixed(declaration: ts.Declaration): boolean {
  const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return (
    declaration.getSourceFile().isDeclarationFile ||
    [ts.isClassLike, ts.isFunctionDeclaration, ts.isInterfaceDeclaration, ts.isModuleDeclaration].some((test) =>
      test(value ?? declaration),
    ) ||
    ts.findAncestor(declaration, ts.isImportDeclaration) !== undefined
  );
}
