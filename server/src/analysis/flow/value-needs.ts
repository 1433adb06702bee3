// What code asks of a value, one level deep: which members it reads, and whether it calls, awaits or iterates it. Each
// answer lists the places that hold the next value, so that asking again goes a level deeper.
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { callOf, hasModifier, isBinding, isClosure, isWritten } from "../../syntax/tree";
import { KEEPS_ELEMENTS, PICKS_ELEMENT, VISITS_ELEMENTS } from "../../vocabulary/standard-library";
import type { Compilation } from "../compilation";
import { expressionOf, referencesTo } from "../references";
import { hasBody, implementationCalledBy } from "../symbols";
import { usesOfVariable } from "./data-flow";

/** An expression that has the value, or a variable, parameter or element of a pattern that is given it. */
export type Holder = ts.Expression | ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

export interface ValueNeeds {
  readonly members: Map<string, Holder[]>;
  readonly calls: ts.CallExpression[];
  /** The holders of what the value resolves to. */
  readonly awaited: Holder[];
  /** The holders of its elements, if it is an array. */
  readonly elements: Holder[];
  /** The declared types of the parameters and variables that it is given to. */
  readonly expected: ts.Type[];
  /** It is tested for being there, or counted. */
  isInspected: boolean;
  /** It goes somewhere that we do not follow, so all of its type is needed. */
  isWhole: boolean;
}

export function needsOfValue(code: Compilation, holders: readonly Holder[], isArray = false): ValueNeeds {
  const finder = new NeedsFinder(code, isArray);
  for (const holder of holders) finder.follow(holder);
  return finder.needs;
}

class NeedsFinder {
  readonly needs: ValueNeeds = {
    members: new Map(),
    calls: [],
    awaited: [],
    elements: [],
    expected: [],
    isInspected: false,
    isWhole: false,
  };
  private readonly seen = new Set<ts.Node>();

  constructor(
    private readonly code: Compilation,
    private readonly isArray: boolean,
  ) {}

  follow(holder: Holder): void {
    if (this.seen.has(holder)) return;
    this.seen.add(holder);
    if (!(isBinding(holder) ? this.followBinding(holder) : this.followExpression(holder))) this.needs.isWhole = true;
  }

  /** Like the other steps, this answers whether it has accounted for the value. */
  private followBinding(binding: Exclude<Holder, ts.Expression>): boolean {
    const { name } = binding;
    if (!ts.isBindingElement(binding) && binding.type && !isAny(binding.type)) return this.expect(binding.type);
    if (!ts.isVariableDeclaration(binding) && binding.initializer) return false;
    if (ts.isIdentifier(name)) return this.followAll(usesOfVariable(this.code, binding));
    return [...name.elements].filter(ts.isBindingElement).every((element) => {
      if (element.dotDotDotToken) return false;
      if (ts.isArrayBindingPattern(name)) return this.isArray && this.needs.elements.push(element) > 0;
      const key = element.propertyName ?? element.name;
      return (ts.isIdentifier(key) || ts.isStringLiteral(key)) && this.read(key.text, element);
    });
  }

  private followExpression(node: ts.Expression): boolean {
    const { parent } = node;
    const { needs } = this;
    if (isWritten(node)) return false;
    if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) return this.followAll([parent]);
    if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
    if (ts.isPropertyAccessExpression(parent)) return this.followMember(parent);
    if (ts.isElementAccessExpression(parent) && parent.expression === node) {
      const key = parent.argumentExpression;
      if (ts.isStringLiteralLike(key)) return this.read(key.text, parent);
      return this.isArray && needs.elements.push(parent) > 0;
    }
    if (ts.isCallExpression(parent) && parent.expression === node) return needs.calls.push(parent) > 0;
    if (ts.isAwaitExpression(parent)) return needs.awaited.push(parent) > 0;
    if (ts.isVariableDeclaration(parent)) return this.followAll([parent]);
    if (ts.isPropertyDeclaration(parent)) {
      if (parent.type) return this.expect(parent.type);
      return (
        !isPublic(parent) && this.followAll(referencesTo(this.code, parent).map(expressionOf).filter(ts.isExpression))
      );
    }
    if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      return this.isArray && needs.elements.push(...parent.initializer.declarations) > 0;
    }
    if (isTested(node)) return (needs.isInspected = true);
    const joined = resultInPromiseAll(node);
    if (joined) return needs.awaited.push(joined) > 0;
    const untyped = this.untypedParameterFor(node);
    if (untyped) return this.followAll([untyped]);
    const annotation = this.annotationAwaiting(node);
    return annotation !== undefined && this.expect(annotation);
  }

  private followMember(access: ts.PropertyAccessExpression): boolean {
    const name = access.name.text;
    const call = callOf(access);
    const [callback, second] = call?.arguments ?? [];
    const parameters = callback && isClosure(callback) ? callback.parameters : undefined;
    const first = parameters?.slice(0, 1) ?? [];
    if (!this.isArray) {
      if (name === "then" && !second && first.length > 0) return this.needs.awaited.push(...first) > 0;
      return this.read(name, access);
    }
    this.needs.isInspected = true;
    if (!call) return name === "length";
    if (name === "reduce" && second && parameters && parameters.length <= 3) {
      this.needs.elements.push(...parameters.slice(1, 2));
      return !parameters.some((it) => it.dotDotDotToken);
    }
    if (![VISITS_ELEMENTS, KEEPS_ELEMENTS, PICKS_ELEMENT].some((it) => it.test(name))) return false;
    const takesCallback = !/^(at|slice)$/.test(name);
    const named = takesCallback && callback && !parameters ? this.parametersOfNamed(callback) : undefined;
    if (named && VISITS_ELEMENTS.test(name)) return this.needs.elements.push(...named) >= 0;
    if (takesCallback && (!parameters || parameters.length > 2 || first[0]?.dotDotDotToken)) return false;
    this.needs.elements.push(...first, ...(PICKS_ELEMENT.test(name) ? [call] : []));
    return !KEEPS_ELEMENTS.test(name) || this.followAll([call]);
  }

  /** The first parameter of the function in `rows.map(toView)`, if that takes no more than an element and its index. */
  private parametersOfNamed(callback: ts.Expression): ts.ParameterDeclaration[] | undefined {
    const [signature, overload] = this.code.checker.getTypeAtLocation(callback).getCallSignatures();
    const routine = signature?.declaration;
    if (!routine || overload || !hasBody(routine) || routine.typeParameters) return undefined;
    return routine.parameters.length > 2 || ts.hasRestParameter(routine) ? undefined : routine.parameters.slice(0, 1);
  }

  /** A parameter of type `any` says nothing of what its function needs, so that is read from the function's code. */
  private untypedParameterFor(node: ts.Expression): ts.ParameterDeclaration | undefined {
    const { parent } = node;
    if (!ts.isCallExpression(parent) || parent.arguments.some(ts.isSpreadElement)) return undefined;
    const callee = implementationCalledBy(this.code, parent);
    const parameter = callee && valueParametersOf(callee)[parent.arguments.indexOf(node)];
    return parameter && !parameter.dotDotDotToken && (!parameter.type || isAny(parameter.type)) ? parameter : undefined;
  }

  /** The annotation of the parameter, the prop or the member of an argument that the expression is passed as. */
  private annotationAwaiting(node: ts.Expression): ts.TypeNode | undefined {
    const { checker } = this.code;
    const { parent } = node;
    let receiver: ts.Symbol | undefined;
    if (ts.isCallOrNewExpression(parent)) {
      const signature = checker.getResolvedSignature(parent);
      if (signature?.declaration?.typeParameters) return undefined;
      receiver = signature?.parameters[parent.arguments?.indexOf(node) ?? -1];
    } else if (ts.isObjectLiteralElement(parent) && ts.isObjectLiteralExpression(parent.parent) && parent.name) {
      if (!ts.isCallOrNewExpression(parent.parent.parent)) return undefined;
      receiver = checker.getContextualType(parent.parent)?.getNonNullableType().getProperty(parent.name.getText());
    } else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
      receiver = checker.getContextualType(parent.parent.parent)?.getProperty(parent.parent.name.getText());
    }
    const declaration = receiver?.valueDeclaration;
    if (!declaration || !this.code.sources.has(declaration.getSourceFile())) return undefined;
    const isPlain = ts.isPropertySignature(declaration) || (ts.isParameter(declaration) && !declaration.dotDotDotToken);
    return isPlain ? declaration.type : undefined;
  }

  private expect(annotation: ts.TypeNode): boolean {
    const type = this.code.checker.getTypeFromTypeNode(annotation).getNonNullableType();
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) && !type.aliasSymbol) return false;
    if (!this.needs.expected.includes(type)) this.needs.expected.push(type);
    return true;
  }

  private read(name: string, holder: Holder): true {
    this.needs.members.set(name, [...(this.needs.members.get(name) ?? []), holder]);
    return true;
  }

  private followAll(holders: readonly Holder[]): true {
    for (const holder of holders) this.follow(holder);
    return true;
  }
}

function isAny(annotation: ts.TypeNode): boolean {
  return annotation.kind === ts.SyntaxKind.AnyKeyword;
}

/** Whether all that matters of the value is if it is there. */
function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent)) return true;
  if (ts.isParenthesizedExpression(parent)) return isTested(parent);
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  if (!ts.isBinaryExpression(parent)) return false;
  const operator = parent.operatorToken.getText();
  if (operator === "&&") return parent.left === node || isTested(parent);
  if (operator === "||") return isTested(parent);
  return (
    /^[!=]==?$/.test(operator) &&
    /^(null|undefined)$/.test((parent.left === node ? parent.right : parent.left).getText())
  );
}

/** The `b` of `const [a, b] = await Promise.all([x, y])`, for `y`. */
function resultInPromiseAll(node: ts.Expression): ts.BindingElement | undefined {
  const { parent: list } = node;
  if (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement)) return undefined;
  const { parent: call } = list;
  if (!ts.isCallExpression(call) || call.expression.getText() !== "Promise.all") return undefined;
  const variable = ts.isAwaitExpression(call.parent) ? call.parent.parent : call;
  if (!ts.isVariableDeclaration(variable) || variable.type || !ts.isArrayBindingPattern(variable.name)) {
    return undefined;
  }
  const element = variable.name.elements[list.elements.indexOf(node)];
  return element && ts.isBindingElement(element) && !element.dotDotDotToken ? element : undefined;
}

/** Whether an async function returns the expression, which resolves it as `await` does. */
export function isReturnedFromAsync(node: ts.Node): boolean {
  const routine = ts.findAncestor(node.parent, ts.isFunctionLike);
  const isReturned = ts.isReturnStatement(node.parent) || (node.parent === routine && ts.isExpression(node));
  return isReturned && routine !== undefined && hasModifier(routine, ts.SyntaxKind.AsyncKeyword);
}
