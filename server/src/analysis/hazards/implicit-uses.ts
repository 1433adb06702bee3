// The uses of an object that no code spells out: `JSON.stringify` calls `toJSON`, a template calls `toString`, a stream
// calls `_read`, and `Array.isArray` asks what the object is. The compiler notices none of them.
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { isJavaScript, isThis } from "../../syntax/tree";
import { PASSES_COLLECTION } from "../../vocabulary/object-handling";
import {
  CALLED_IMPLICITLY,
  CONVERTS_ARGUMENT,
  CONVERTS_ELEMENTS,
  CONVERTS_OBJECT,
  ITERATES_ARGUMENT,
  ITERATES_OBJECT,
  TESTS_FOR_ARRAY,
} from "../../vocabulary/standard-library";
import { hasOwnSource, lineageOf } from "../classes/class-reach";
import { isInstanceTest } from "../classes/class-values";
import { declarationOfType, declaredTypeOf, supertypesOf } from "../classes/hierarchy";
import { type Implementation, typeOfImplementation } from "../classes/implementers";
import { isUntyped } from "../classes/subject";
import type { Compilation } from "../compilation";
import { ELEMENT, type Path, RESULT } from "../flow/instance-paths";
import type { InstanceExit } from "../flow/instances";
import { propertyNamed } from "../flow/substitution";
import { frameworkCallOf } from "./framework-methods";
import { reflectionOn } from "./reflection";

/** A place that makes the language or a library use the member on the objects of `implementation`. `reason` is a clause. */
export function implicitUseOf(
  code: Compilation,
  implementation: Implementation,
  name: string,
): { readonly reason: string; readonly where: ts.Node } | undefined {
  const declarationsIn = (it: Implementation): ts.Declaration[] =>
    propertyNamed(code, typeOfImplementation(code, it), name)?.declarations ?? [];
  const own = declarationsIn(implementation).find((it) => hasOwnSource(code, it));
  if (own && CALLED_IMPLICITLY.test(name)) {
    return {
      reason: "the language or the platform calls that member implicitly",
      where: own,
    };
  }
  const library =
    own && ts.isClassLike(implementation) && lineageOf(code, implementation).find((it) => !hasOwnSource(code, it));
  if (library && declarationsIn(library).length > 0) {
    return {
      reason: `the base class \`${library.name?.text}\` from a library may call it`,
      where: own,
    };
  }
  const framework = ts.isClassLike(implementation) && frameworkCallOf(code, implementation, name);
  if (framework) {
    return {
      reason: "a framework gets the class and may call that member by name",
      where: framework,
    };
  }
  const { flow, listed, escaped } = reflectionOn(code, implementation);
  const where =
    (CONVERTS_OBJECT.test(name) && flow.values.find(isConverted)?.node) ||
    (ITERATES_OBJECT.test(name) && flow.values.find((it) => isIteratedUntyped(code, it))?.node) ||
    (name === "toJSON" && (listed ?? escaped));
  return where
    ? {
        reason: `${describeHost(where)} uses that member implicitly, by converting, serialising or iterating the object`,
        where,
      }
    : undefined;
}

/** A place that works on an instance only because it is an array, a map or the like, and not through its members. */
export function builtInUseOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node | undefined {
  const { checker } = code;
  const type = declaredTypeOf(code, owner);
  const testsForBase = ({ parent }: ts.Node): boolean => {
    const prototype = isInstanceTest(parent)
      ? checker.getTypeAtLocation(parent.right).getProperty("prototype")
      : undefined;
    const tested = prototype && declarationOfType(checker.getTypeOfSymbol(prototype));
    return !!tested && !hasOwnSource(code, tested) && supertypesOf(code, owner).includes(tested);
  };
  const needsArray = ({ node, path }: InstanceExit): boolean => {
    const { parent } = node;
    if (path[0] === RESULT) return calleeOf(node).endsWith(".flatMap");
    if (path.length > 0) return isElementIn(node, path, /^flat$/);
    if (!ts.isElementAccessExpression(parent)) return TESTS_FOR_ARRAY.test(calleeOf(node));
    return (
      !isThis(node) && (checker.getTypeAtLocation(parent.argumentExpression).flags & ts.TypeFlags.NumberLike) !== 0
    );
  };
  const getsItselfBack = ({ parent }: ts.Node): boolean => {
    const isLoop = ts.isPropertyAccessExpression(parent) && PASSES_COLLECTION.test(parent.name.text);
    const [callback] = isLoop && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
    return (
      !!callback &&
      checker
        .getTypeAtLocation(callback)
        .getCallSignatures()
        .some((it) => it.parameters.length > 2)
    );
  };
  const { flow, listed } = reflectionOn(code, owner);
  const use = flow.values.find(
    (it) =>
      (it.path.length === 0 && (testsForBase(it.node) || getsItselfBack(it.node))) ||
      (type.getNumberIndexType() && needsArray(it)),
  );
  // A collection is printed and compared by its elements.
  const isCollection = propertyNamed(code, type, "[Symbol.iterator]") !== undefined;
  return use?.node ?? (isCollection ? listed : undefined) ?? flow.abandonedAt;
}

function isConverted({ node, path }: InstanceExit): boolean {
  const { parent } = node;
  if (path.length > 0) return isElementIn(node, path, CONVERTS_ELEMENTS);
  if (ts.isBinaryExpression(parent)) return /^([-+*/%]=?|[<>]=?)$/.test(parent.operatorToken.getText());
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator !== ts.SyntaxKind.ExclamationToken;
  return ts.isTemplateSpan(parent) || CONVERTS_ARGUMENT.test(calleeOf(node));
}

/** Where the value has a type, the compiler reports that it can no longer be iterated. */
function isIteratedUntyped(code: Compilation, { node, path }: InstanceExit): boolean {
  const { parent } = node;
  const iterates =
    ts.isForOfStatement(parent) ||
    ts.isSpreadElement(parent) ||
    (ts.isYieldExpression(parent) && parent.asteriskToken !== undefined) ||
    (ts.isVariableDeclaration(parent) && ts.isArrayBindingPattern(parent.name)) ||
    ITERATES_ARGUMENT.test(calleeOf(node));
  const isUnchecked = (): boolean => isJavaScript(node) || isUntyped(code.checker.getTypeAtLocation(node));
  return iterates && path.length === 0 && isUnchecked();
}

/** Whether the node is a collection of instances, on which one of the `methods` is called. */
function isElementIn({ parent }: ts.Node, path: Path, methods: RegExp): boolean {
  const isCollection = path.length === 1 && path[0] === ELEMENT;
  return isCollection && ts.isPropertyAccessExpression(parent) && methods.test(parent.name.text);
}

/** The text of the function that the node is an argument of, or an empty string. */
function calleeOf({ parent }: ts.Node): string {
  return ts.isCallOrNewExpression(parent) ? parent.expression.getText() : "";
}
