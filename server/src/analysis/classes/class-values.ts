// Finds the uses of a class as a value that also affect the objects of its subclasses.
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { findAll, isInType, isWritten } from "../../syntax/tree";
import { type Compilation, isOwn } from "../compilation";
import { TESTS_FOR_CLASS } from "../../vocabulary/object-handling";
import { referencesToType } from "./hierarchy";
import { expressionOf, isImportOrExport } from "../references";
import { declarationsAt, implementationCalledBy } from "../symbols";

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
    prototypesAmong(values).find(({ parent }) => memberOf(parent) === "isPrototypeOf") ??
    (value && testsForGivenClass(code).find((test) => mayMeanIt(test, value)))
  );
}

/** A place that sets a member on the prototype, or hands that to something that may, such as a spy. */
export function prototypeChangeOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node | undefined {
  return prototypesAmong(valuesOf(code, owner)).find(({ parent }) =>
    ts.isCallExpression(parent) ? !/^Object\.(create|get\w+)$/.test(parent.expression.getText()) : isWritten(parent),
  );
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

function prototypesAmong(values: readonly ts.Node[]): ts.Node[] {
  return values.flatMap(({ parent }) => (memberOf(parent) === "prototype" ? outermost(parent) : []));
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
