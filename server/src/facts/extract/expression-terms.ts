import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { hasModifier, isClosure, isJavaScript } from "../../syntax/tree";
import { UNKNOWN, UNTYPED, type TermId } from "../data/terms";
import { bindingTerm, nameTerm } from "./binding-terms";
import { extendedTerm } from "./mixins";
import { lastNameOf } from "./names";
import { isNotableObject, isRoutine } from "./routines";
import { schemaValuesOf } from "./schemas";
import type { Tables } from "./tables";
import { instanceTerm, resultAnnotationOf, typeTerm } from "./type-terms";

const { SyntaxKind: Kind } = ts;

/** Inference looks at this many `return`s or array elements, and at strings no longer than a code would be. */
const SAMPLE = 4;
const MAX_LIST = 32;
const MAX_LITERAL = 64;

export function expressionTerm(tables: Tables, node: ts.Expression): TermId {
  if (ts.isIdentifier(node)) {
    return node.text === "undefined" ? tables.add("primitive", "undefined") : nameTerm(tables, node, "value");
  }
  if (node.kind === Kind.ThisKeyword) return thisTerm(tables, node);
  return literalTerm(tables, node) ?? tables.once(node, composedTerm);
}

/** As `expressionTerm`, but a literal, also in an array, keeps its place, since it declares a case of a type. */
export function caseTerm(tables: Tables, node: ts.Expression): TermId {
  if (ts.isArrayLiteralExpression(node)) return listTerm(tables, node, true);
  const id = expressionTerm(tables, node);
  const term = tables.terms[id];
  return term?.[0] === "literal" ? tables.add("literal", term[1], node.getStart(), node.end) : id;
}

/** The instance, or in a static member the class, that `this` stands for. */
export function thisTerm(tables: Tables, node: ts.Node): TermId {
  const member = thisMemberAround(node);
  if (!member) return isJavaScript(node) ? UNTYPED : UNKNOWN;
  if (ts.isObjectLiteralExpression(member.parent)) return expressionTerm(tables, member.parent);
  const isStatic = hasModifier(member, Kind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
  return tables.add(isStatic ? "declaration" : "this", tables.declare(member.parent));
}

/** The member of a class, interface or object literal whose `this` is in force at the node. */
function thisMemberAround(node: ts.Node): ts.Node | undefined {
  for (let inner = node; !ts.isSourceFile(inner); inner = inner.parent) {
    const { parent } = inner;
    if (ts.isClassLike(parent) || ts.isInterfaceDeclaration(parent)) return inner;
    if (ts.isFunctionExpression(inner)) return ts.isPropertyAssignment(parent) ? parent : undefined;
    if (ts.isFunctionDeclaration(inner)) return undefined;
    if (ts.isObjectLiteralExpression(parent) && ts.isFunctionLike(inner)) return inner;
  }
  return undefined;
}

export function functionTerm(tables: Tables, node: ts.SignatureDeclaration): TermId {
  const parameters = valueParametersOf(node).map((parameter) => bindingTerm(tables, parameter, "value"));
  return tables.add("function", resultTerm(tables, node), ...parameters);
}

export function resultTerm(tables: Tables, node: ts.SignatureDeclaration): TermId {
  const annotation = resultAnnotationOf(node);
  if (annotation) return typeTerm(tables, annotation);
  const { body, asteriskToken } = node as ts.FunctionLikeDeclaration;
  if (!body || asteriskToken) return UNKNOWN;
  const results = (ts.isBlock(body) ? returnedIn(body) : [body]).map((result) => expressionTerm(tables, result));
  const result = results.length > 0 ? tables.union(results) : tables.add("primitive", "undefined");
  return hasModifier(node, Kind.AsyncKeyword)
    ? tables.add("container", tables.add("await", result), "promise")
    : result;
}

function returnedIn(body: ts.Block): ts.Expression[] {
  const found: ts.Expression[] = [];
  const visit = (node: ts.Node): boolean => {
    if (ts.isReturnStatement(node) && node.expression) found.push(node.expression);
    else if (!ts.isExpression(node) && !ts.isDeclarationStatement(node)) ts.forEachChild(node, visit);
    return found.length >= SAMPLE;
  };
  ts.forEachChild(body, visit);
  return found;
}

function literalTerm(tables: Tables, node: ts.Expression): TermId | undefined {
  if (ts.isStringLiteralLike(node) && node.text.length <= MAX_LITERAL) return tables.add("literal", node.text);
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return tables.add("primitive", "string");
  if (ts.isNumericLiteral(node)) {
    return Number.isFinite(Number(node.text))
      ? tables.add("literal", Number(node.text))
      : tables.add("primitive", "number");
  }
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword) return tables.add("primitive", "boolean");
  return node.kind === Kind.NullKeyword ? tables.add("primitive", "null") : undefined;
}

function composedTerm(tables: Tables, node: ts.Expression): TermId {
  const term = (part: ts.Expression): TermId => expressionTerm(tables, part);
  if (ts.isPropertyAccessExpression(node)) return tables.add("member", term(node.expression), node.name.text);
  if (ts.isCallExpression(node)) return callTerm(tables, node);
  if (ts.isNewExpression(node)) return instanceTerm(tables, term(node.expression), node.typeArguments);
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node)) {
    return term(node.expression);
  }
  if (ts.isAssertionExpression(node)) {
    return ts.isConstTypeReference(node.type) ? term(node.expression) : typeTerm(tables, node.type);
  }
  if (ts.isAwaitExpression(node)) return tables.add("await", term(node.expression));
  if (ts.isElementAccessExpression(node)) {
    const key = node.argumentExpression;
    const object = term(node.expression);
    return ts.isStringLiteralLike(key) ? tables.add("member", object, key.text) : tables.add("indexed", object);
  }
  if (ts.isConditionalExpression(node)) return tables.union([term(node.whenTrue), term(node.whenFalse)]);
  if (ts.isBinaryExpression(node)) {
    if (node.operatorToken.kind === Kind.EqualsToken) return term(node.right);
    return isChoice(node) || fillsIfMissing(node) ? tables.union([term(node.left), term(node.right)]) : UNKNOWN;
  }
  if (ts.isArrayLiteralExpression(node)) {
    return listTerm(tables, node, ts.isAssertionExpression(node.parent) && ts.isConstTypeReference(node.parent.type));
  }
  if (ts.isObjectLiteralExpression(node)) {
    return isNotableObject(node) ? tables.add("this", tables.declare(node)) : UNKNOWN;
  }
  if (isClosure(node) && !isRoutine(node)) return functionTerm(tables, node);
  if (isClosure(node) || ts.isClassExpression(node)) return tables.add("declaration", tables.declare(node));
  return node.kind === Kind.SuperKeyword ? superTerm(tables, node) : UNKNOWN;
}

/** `a ?? b` and `a || b`, which yield one of their operands. */
export function isChoice({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind === Kind.QuestionQuestionToken || kind === Kind.BarBarToken;
}

/** `a ??= b` and `a ||= b`, which yield `a`. */
export function fillsIfMissing({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind === Kind.QuestionQuestionEqualsToken || kind === Kind.BarBarEqualsToken;
}

function callTerm(tables: Tables, node: ts.CallExpression): TermId {
  const [callee, first] = [node.expression, node.arguments[0]];
  const name = lastNameOf(callee);
  if (first && ts.isStringLiteralLike(first)) {
    if (name === "require" && ts.isIdentifier(callee)) return tables.add("module", first.text);
    if (callee.kind === Kind.ImportKeyword) return tables.add("container", tables.add("module", first.text), "promise");
  } else if (first) {
    // These hand back what they are given, or in the case of `inject` an instance of it.
    if (name === "freeze" || name === "promisify" || name === "useCallback") return expressionTerm(tables, first);
    if (name === "inject" && ts.isIdentifier(callee)) return instanceTerm(tables, expressionTerm(tables, first));
    if (name === "useMemo") return tables.add("call", expressionTerm(tables, first));
  }
  const call = tables.add("call", expressionTerm(tables, callee));
  const values = schemaValuesOf(node, tables, (part, asCases) => (asCases ? caseTerm : expressionTerm)(tables, part));
  return values === undefined ? call : tables.add("schema", call, values);
}

function listTerm(tables: Tables, { elements }: ts.ArrayLiteralExpression, declaresCases: boolean): TermId {
  const sample = elements
    .slice(0, declaresCases || elements.length <= MAX_LIST ? elements.length : SAMPLE)
    .map((element) =>
      ts.isSpreadElement(element)
        ? tables.add("element", expressionTerm(tables, element.expression))
        : (declaresCases ? caseTerm : expressionTerm)(tables, element),
    );
  return tables.add("container", sample.length > 0 ? tables.union(sample) : UNTYPED, "array");
}

function superTerm(tables: Tables, node: ts.Node): TermId {
  const owner = thisMemberAround(node)?.parent;
  const clauses = owner && ts.isClassLike(owner) ? owner.heritageClauses : undefined;
  const base = clauses?.find((clause) => clause.token === Kind.ExtendsKeyword)?.types[0];
  return base ? extendedTerm(base, tables) : UNKNOWN;
}
