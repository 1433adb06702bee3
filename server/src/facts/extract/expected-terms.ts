import { ts } from "../../syntax/compiler";
import { isTransparent } from "../../syntax/transparent";
import { isAssignment, isClosure, isJavaScript } from "../../syntax/tree";
import { PROPS_ARGUMENT } from "../../vocabulary/react";
import { type TermId, UNKNOWN } from "../data/terms";
import { expressionTerm, isChoice } from "./expression-terms";
import { lastNameOf, textOfName } from "./names";
import type { Tables } from "./tables";
import { annotationOf, resultAnnotationOf, typeTerm } from "./type-terms";

/** The contextual type of an expression, if it has one. */
export function expectedTerm(tables: Tables, node: ts.Node): TermId | undefined {
  const { parent } = node;
  if (ts.isSatisfiesExpression(parent) || (ts.isAssertionExpression(parent) && !ts.isConstTypeReference(parent.type))) {
    return typeTerm(tables, parent.type);
  }
  if (isTransparent(parent) || ts.isConditionalExpression(parent)) return expectedTerm(tables, parent);
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent)) {
    const annotation = annotationOf(parent);
    return annotation && typeTerm(tables, annotation);
  }
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return expectedArgument(tables, parent, node);
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) return expectedResult(tables, parent);
  if (ts.isBinaryExpression(parent) && isChoice(parent)) return expectedTerm(tables, parent);
  if (isAssignment(parent) && parent.right === node) return expectedByTarget(tables, parent.left);
  if (ts.isPropertyAssignment(parent)) {
    const object = expectedTerm(tables, parent.parent);
    return object === undefined ? undefined : tables.add("member", object, textOfName(parent.name));
  }
  const list = ts.isArrayLiteralExpression(parent) ? expectedTerm(tables, parent) : undefined;
  return list === undefined ? undefined : tables.add("element", list);
}

function expectedArgument(
  tables: Tables,
  call: ts.CallExpression | ts.NewExpression,
  node: ts.Node,
): TermId | undefined {
  const index = call.arguments?.findIndex((argument) => argument === node) ?? -1;
  if (index < 0) return undefined;
  const callee = expressionTerm(tables, call.expression);
  const term = tables.terms[callee];
  if (term?.[0] === "member" && term[2] === "freeze") return expectedTerm(tables, call);
  return (index === 0 ? expectedComponent(tables, call) : undefined) ?? tables.add("parameter", callee, index);
}

/** The component in `memo(...)` or `forwardRef(...)` takes the props that the call names, or that its result must take. */
function expectedComponent(tables: Tables, call: ts.CallExpression | ts.NewExpression): TermId | undefined {
  const position = PROPS_ARGUMENT.get(lastNameOf(call.expression));
  if (position === undefined) return undefined;
  const props = call.typeArguments?.[position];
  return props ? tables.add("function", UNKNOWN, typeTerm(tables, props)) : expectedTerm(tables, call);
}

function expectedResult(tables: Tables, from: ts.Node): TermId | undefined {
  const routine = ts.findAncestor(from, ts.isFunctionLike);
  const annotation = routine && resultAnnotationOf(routine);
  if (annotation) return tables.add("await", typeTerm(tables, annotation));
  const expected = routine && isClosure(routine) ? expectedTerm(tables, routine) : undefined;
  return expected === undefined ? undefined : tables.add("await", tables.add("call", expected));
}

/** In JavaScript, `exports.run = ...` declares its target, so the target gives no contextual type. */
function expectedByTarget(tables: Tables, target: ts.Expression): TermId | undefined {
  return isJavaScript(target) ? undefined : expressionTerm(tables, target);
}
