// Recognises a function whose whole body picks elements from a collection by their properties.
import { ts } from "./compiler";
import { innermost } from "./transparent";
import { findAll, isClosure, isScopeReference, isThis, pathOf } from "./tree";

export interface FilterFunction {
  readonly node: ts.FunctionLikeDeclaration;
  /** `call` is `items.filter(…)`, `loop` pushes to a new array, and `generator` yields. */
  readonly form: "call" | "loop" | "generator";
  /** The call of `filter`, or else the function's block. */
  readonly code: ts.Node;
  readonly collection: ts.Expression;
  readonly element: ts.Identifier | ts.ObjectBindingPattern;
  /** An element is kept if it passes all of them. */
  readonly tests: readonly Test[];
  readonly summary: FilterSummary;
}

export interface Test {
  readonly condition: ts.Expression;
  /** The loop skips the element if the condition holds. */
  readonly isNegated: boolean;
}

export interface FilterSummary {
  /** The element type as it is written, or else the text of the collection. */
  readonly of: string;
  /** The properties that decide, sorted. */
  readonly by: readonly string[];
}

type Shape = Omit<FilterFunction, "node" | "summary">;

export function filterFunctionOf(node: ts.Node): FilterFunction | undefined {
  const isRoutine = ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || isClosure(node);
  if (!isRoutine || !node.body) return undefined;
  const shape = node.asteriskToken ? generatorIn(node.body) : (callIn(node.body) ?? loopIn(node.body));
  if (!shape || shape.tests.length === 0) return undefined;
  const reads = shape.tests.flatMap(({ condition }) => elementReadsIn(condition, shape.element));
  const by = reads.flatMap(({ property }) => property ?? []);
  if (by.length === 0 || by.length < reads.length) return undefined;
  if (!shape.tests.every(({ condition }) => isPlainTest(condition, shape.collection))) return undefined;
  const of = subjectOf(node, shape.collection);
  return of === undefined ? undefined : { node, ...shape, summary: { of, by: [...new Set(by)].sort() } };
}

/** The items that filter the same thing, in groups that use at least two properties between them. */
export function filterFamiliesOf<T>(items: readonly T[], summaryOf: (item: T) => FilterSummary | undefined): T[][] {
  const families = new Map<string, T[]>();
  for (const item of items) {
    const of = summaryOf(item)?.of;
    if (of !== undefined) families.set(of, [...(families.get(of) ?? []), item]);
  }
  return [...families.values()].filter((family) => new Set(family.flatMap((it) => summaryOf(it)?.by)).size > 1);
}

/** Each mention of the element, with the property that it reads. A use of the whole element has none. */
export function elementReadsIn(
  code: ts.Node,
  element: FilterFunction["element"],
): { name: ts.Identifier; property: string | undefined }[] {
  return findAll(code, ts.isIdentifier)
    .filter(isScopeReference)
    .flatMap((name) => {
      if (ts.isIdentifier(element)) {
        const property = ts.isPropertyAccessExpression(name.parent) ? name.parent.name.text : undefined;
        return name.text === element.text ? [{ name, property }] : [];
      }
      const binding = element.elements.find((it) => it.name.getText() === name.text);
      return binding ? [{ name, property: (binding.propertyName ?? binding.name).getText() }] : [];
    });
}

/** `Plant` for `Plant[]`, `readonly Plant[]` and `Iterable<Plant>`. */
export function elementTypeNodeOf(type: ts.TypeNode | undefined): ts.TypeNode | undefined {
  if (!type) return undefined;
  if (ts.isTypeOperatorNode(type)) return elementTypeNodeOf(type.type);
  if (ts.isArrayTypeNode(type)) return type.elementType;
  return ts.isTypeReferenceNode(type) && type.typeArguments?.length === 1 ? type.typeArguments[0] : undefined;
}

function subjectOf({ parameters }: ts.FunctionLikeDeclaration, collection: ts.Expression): string | undefined {
  const names = findAll(collection, ts.isIdentifier).filter(isScopeReference);
  const parameter = parameters.find(({ name }) => names.some((it) => it.text === name.getText()));
  // A collection that is looked up by an argument, as in `load(id).filter(…)`, is another one for each function.
  if (parameter && !ts.isIdentifier(collection)) return undefined;
  return (elementTypeNodeOf(parameter?.type) ?? collection).getText().replace(/\s+/g, "");
}

/** A test that waits or looks at the result so far cannot stand by itself. */
function isPlainTest(condition: ts.Expression, collection: ts.Expression): boolean {
  const block = ts.findAncestor(collection, ts.isFunctionLike) as ts.FunctionLikeDeclaration;
  const [first] = block.body && ts.isBlock(block.body) ? block.body.statements : [];
  const result = first && ts.isVariableStatement(first) ? first.declarationList.declarations[0]?.name.getText() : "";
  const isEntangled = (it: ts.Node): it is ts.Node =>
    ts.isAwaitExpression(it) ||
    ts.isYieldExpression(it) ||
    (ts.isIdentifier(it) && isScopeReference(it) && (it.text === "arguments" || it.text === result));
  return findAll(condition, isEntangled).length === 0;
}

function statementsOf(code: ts.Node): readonly ts.Node[] {
  return ts.isBlock(code) ? code.statements : [code];
}

function resultOf(body: ts.ConciseBody): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [first, second, more] = body.statements;
  if (!first || more) return undefined;
  if (!second) return ts.isReturnStatement(first) ? first.expression : undefined;
  const [variable, other] = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const isReturned =
    !other && ts.isReturnStatement(second) && second.expression?.getText() === variable?.name.getText();
  return isReturned ? variable?.initializer : undefined;
}

function elementOf(
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | undefined,
): Shape["element"] | undefined {
  if (!declaration || declaration.initializer || ts.isArrayBindingPattern(declaration.name)) return undefined;
  const { name } = declaration;
  const isPlain = (it: ts.BindingElement): boolean =>
    ts.isIdentifier(it.name) && ts.isIdentifier(it.propertyName ?? it.name) && !it.initializer && !it.dotDotDotToken;
  return ts.isIdentifier(name) || name.elements.every(isPlain) ? name : undefined;
}

/** The collection and the callback of `collection.method((element) => …)`. */
function callbackOf(
  call: ts.Node | undefined,
  method: string,
): { collection: ts.Expression; element: Shape["element"]; body: ts.ConciseBody } | undefined {
  if (!call || !ts.isCallExpression(call) || ts.isOptionalChain(call) || call.arguments.length !== 1) return undefined;
  const [callee, callback] = [call.expression, call.arguments[0] as ts.Node];
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== method || !isClosure(callback)) return undefined;
  const isSpecial =
    callback.modifiers ?? callback.asteriskToken ?? (callback.type && ts.isTypePredicateNode(callback.type));
  if (isSpecial || callback.parameters.length !== 1) return undefined;
  if (ts.isFunctionExpression(callback) && findAll(callback, isThis).length > 0) return undefined;
  const element = elementOf(callback.parameters[0]);
  return element && { collection: callee.expression, element, body: callback.body };
}

function callIn(body: ts.ConciseBody): Shape | undefined {
  const result = resultOf(body);
  return result && filterCallOf(innermost(result));
}

function filterCallOf(code: ts.Expression): Shape | undefined {
  const found = callbackOf(code, "filter");
  const condition = found && resultOf(found.body);
  if (!found || !condition || (ts.isBlock(found.body) && found.body.statements.length > 1)) return undefined;
  const { collection, element } = found;
  const tests = [{ condition, isNegated: false }];
  const earlier = filterCallOf(collection);
  // One pass in the place of two changes the order of the tests, which only a test that calls something could notice.
  const isOnePass =
    earlier?.element.getText() === element.getText() &&
    [...earlier.tests, ...tests].every((it) => findAll(it.condition, ts.isCallLikeExpression).length === 0);
  return isOnePass
    ? { ...earlier, code, tests: [...earlier.tests, ...tests] }
    : { form: "call", code, collection, element, tests };
}

function loopIn(body: ts.ConciseBody): Shape | undefined {
  const [start, loop, end, more] = statementsOf(body);
  if (!start || !loop || !end || more || !ts.isVariableStatement(start) || !ts.isReturnStatement(end)) return undefined;
  const [result, other] = start.declarationList.declarations;
  const value = result?.initializer && innermost(result.initializer);
  if (!value || other || !ts.isArrayLiteralExpression(value) || value.elements.length > 0) return undefined;
  const name = result.name.getText();
  if (end.expression?.getText() !== name) return undefined;
  const pushed = (action: ts.Expression): ts.Expression | undefined =>
    ts.isCallExpression(action) &&
    pathOf(action.expression)
      ?.map((it) => it.text)
      .join(".") === `${name}.push` &&
    action.arguments.length === 1
      ? action.arguments[0]
      : undefined;
  const each = ts.isExpressionStatement(loop) ? callbackOf(loop.expression, "forEach") : undefined;
  const found = each ?? forOfIn(loop);
  const tests = found && testsIn(statementsOf(found.body), found.element, pushed);
  return tests && { form: "loop", code: body, collection: found.collection, element: found.element, tests };
}

function generatorIn(body: ts.ConciseBody): Shape | undefined {
  const [loop, more] = statementsOf(body);
  const found = loop && !more ? forOfIn(loop) : undefined;
  const isAsync = ts.getCombinedModifierFlags(body.parent as ts.Declaration) & ts.ModifierFlags.Async;
  const yielded = (action: ts.Expression): ts.Expression | undefined =>
    ts.isYieldExpression(action) && !action.asteriskToken ? action.expression : undefined;
  const tests = found && !isAsync ? testsIn(statementsOf(found.body), found.element, yielded) : undefined;
  return (
    found && tests && { form: "generator", code: body, collection: found.collection, element: found.element, tests }
  );
}

function forOfIn(loop: ts.Node): { collection: ts.Expression; element: Shape["element"]; body: ts.Node } | undefined {
  if (!ts.isForOfStatement(loop) || loop.awaitModifier || !ts.isVariableDeclarationList(loop.initializer)) {
    return undefined;
  }
  const element = elementOf(loop.initializer.declarations[0]);
  return element && { collection: loop.expression, element, body: loop.statement };
}

/** The conditions on the way to the statement that keeps the element: nested `if`s, and guards that `continue`. */
function testsIn(
  [first, ...rest]: readonly ts.Node[],
  element: Shape["element"],
  keptBy: (action: ts.Expression) => ts.Expression | undefined,
): Test[] | undefined {
  if (first && ts.isExpressionStatement(first)) {
    const kept = rest.length === 0 ? keptBy(first.expression) : undefined;
    return ts.isIdentifier(element) && kept?.getText() === element.text ? [] : undefined;
  }
  if (!first || !ts.isIfStatement(first) || first.elseStatement) return undefined;
  const inner = statementsOf(first.thenStatement);
  const isNegated = inner.length === 1 && inner.every((it) => ts.isContinueStatement(it) && !it.label);
  const later = isNegated || rest.length === 0 ? testsIn(isNegated ? rest : inner, element, keptBy) : undefined;
  return later && [{ condition: first.expression, isNegated }, ...later];
}
