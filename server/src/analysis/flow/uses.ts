import { EQUALITIES } from "../../syntax/case-test";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { callOf, isWritten } from "../../syntax/tree";
import { isUntyped } from "../classes/subject";
import type { Compilation } from "../compilation";
import { expressionOf, isImportOrExport, referencesTo } from "../references";
import { declarationsAt } from "../symbols";

/** Something with a type of its own that a value can be kept in. */
export type Holder = ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature | ts.VariableDeclaration;

/** A place that passes the value on: an argument, an assignment or a return. */
export interface Handoff {
  readonly node: ts.Expression;
  /**
   * The type that the place expects. Undefined where anything may be done with the value, as in a spread or
   * `instanceof`.
   */
  readonly expected: ts.Type | undefined;
  readonly receiver: Holder | undefined;
}

/** What code does with one value. */
interface Uses {
  /** The places that use each member. */
  readonly members: Map<string, ts.Node[]>;
  readonly handoffs: Handoff[];
}

export function isHolder(node: ts.Node): node is Holder {
  return (
    ts.isParameter(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isPropertySignature(node) ||
    ts.isVariableDeclaration(node)
  );
}

/** Follows a holder's value, or an expression's, through every copy that has no type of its own. */
export function usesOf(code: Compilation, start: Holder | ts.BindingElement | ts.Expression): Uses {
  const tracer = new Tracer(code);
  if (isHolder(start) || ts.isBindingElement(start)) tracer.traceHolder(start);
  else tracer.traceValue(start);
  return tracer.uses;
}

/** The members that a value needs where `expected` is demanded, or undefined if no interface would do. */
export function membersDemandedBy(code: Compilation, expected: ts.Type | undefined): string[] | undefined {
  if (!expected) return undefined;
  if (isUntyped(expected)) return [];
  const type = expected.getNonNullableType();
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.NonPrimitive))) return undefined;
  const members: string[] = [];
  for (const property of code.checker.getPropertiesOfType(type)) {
    const declaration = property.valueDeclaration;
    const isHidden =
      declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    const name = propertyNameOf(property);
    if (isHidden || name.startsWith("#")) return undefined;
    if (!(property.flags & ts.SymbolFlags.Optional)) members.push(name);
  }
  return members;
}

/** A property's name as `memberNameOf` spells it, where the checker would say `__@iterator@12`. */
export function propertyNameOf(property: ts.Symbol): string {
  const declaration = property.declarations?.[0];
  return declaration && property.name.startsWith("__@") ? memberNameOf(declaration) : property.name;
}

const PASSES_AN_OPERAND_ON = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];
/** `this.printer ??= new Printer()` gives what the field already has, if it has anything. */
const FILLS_IN = [ts.SyntaxKind.QuestionQuestionEqualsToken, ts.SyntaxKind.BarBarEqualsToken];

class Tracer {
  readonly uses: Uses = { members: new Map(), handoffs: [] };
  private readonly traced = new Set<ts.Node>();

  constructor(private readonly code: Compilation) {}

  traceHolder(holder: Holder | ts.BindingElement): void {
    if (this.traced.has(holder)) return;
    this.traced.add(holder);
    if (ts.isObjectBindingPattern(holder.name)) return this.tracePattern(holder.name);
    if (ts.isArrayBindingPattern(holder.name)) {
      return holder.name.elements.filter(ts.isBindingElement).forEach((it) => this.useMember("[Symbol.iterator]", it));
    }
    for (const reference of referencesTo(this.code, holder)) {
      const { parent } = reference;
      if (ts.isBindingElement(parent) && parent.initializer !== reference) this.traceHolder(parent);
      else if (!isImportOrExport(reference)) this.traceValue(expressionOf(reference) as ts.Expression);
    }
  }

  traceValue(node: ts.Expression): void {
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent)) return this.useMember(parent.name.text, parent);
    if (ts.isElementAccessExpression(parent) && parent.expression === node) {
      const key = parent.argumentExpression;
      if (ts.isStringLiteralLike(key)) return this.useMember(key.text, parent);
      return /^Symbol\.\w+$/.test(key.getText())
        ? this.useMember(`[${key.getText()}]`, parent)
        : this.markUntraceable(node);
    }
    if (ts.isForOfStatement(parent) && parent.expression === node && !parent.awaitModifier) {
      return this.useMember("[Symbol.iterator]", node);
    }
    if (passesOn(parent, node)) return this.traceValue(parent as ts.Expression);
    if (isWritten(node) || onlyTests(parent, node)) return;
    const receiver = this.receiverOf(node);
    if (receiver && !receiver.type && receiver.initializer === node) return this.traceHolder(receiver);
    const isAsserted = ts.isAssertionExpression(parent);
    const expected =
      isAsserted || ts.isSpreadAssignment(parent) ? undefined : this.code.checker.getContextualType(node);
    this.uses.handoffs.push({ node, expected, receiver });
  }

  private tracePattern(pattern: ts.ObjectBindingPattern): void {
    for (const element of pattern.elements) {
      const key = element.propertyName ?? element.name;
      if (element.dotDotDotToken || !(ts.isIdentifier(key) || ts.isStringLiteralLike(key))) {
        this.markUntraceable(key as ts.Expression);
      } else this.useMember(key.text, element);
    }
  }

  private useMember(name: string, node: ts.Node): void {
    this.uses.members.set(name, [...(this.uses.members.get(name) ?? []), node]);
    // A member that returns `this` hands the same value on to the next call in the chain.
    const call = callOf(node);
    if (!call) return;
    const { checker } = this.code;
    const declaration = checker.getResolvedSignature(call)?.declaration;
    const declared =
      declaration && ts.isFunctionLike(declaration) ? checker.getSignatureFromDeclaration(declaration) : undefined;
    if (declared && checker.typeToString(declared.getReturnType()) === "this") this.traceValue(call);
    // A method that declares a `this` parameter, as `pipe` does, is given the whole value.
    if (declared?.thisParameter && ts.isPropertyAccessExpression(node)) {
      const demanded = checker.getTypeOfSymbol(declared.thisParameter);
      if (!(demanded.flags & (ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown))) {
        this.markUntraceable(node.expression);
      }
    }
  }

  private markUntraceable(node: ts.Expression): void {
    this.uses.handoffs.push({ node, expected: undefined, receiver: undefined });
  }

  private receiverOf(node: ts.Expression): (Holder & { readonly initializer?: ts.Expression }) | undefined {
    const { parent } = node;
    if (isHolder(parent)) return parent;
    if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      return declarationsAt(this.code, parent.left).find(isHolder);
    }
    if (ts.isCallOrNewExpression(parent)) {
      const index = parent.arguments?.indexOf(node) ?? -1;
      const parameter = this.code.checker.getResolvedSignature(parent)?.parameters[index]?.valueDeclaration;
      return parameter && ts.isParameter(parameter) && !parameter.dotDotDotToken ? parameter : undefined;
    }
    const property = ts.isJsxExpression(parent) ? parent.parent : parent;
    if (
      ts.isPropertyAssignment(property) ||
      ts.isShorthandPropertyAssignment(property) ||
      ts.isJsxAttribute(property)
    ) {
      const target = this.code.checker.getContextualType(property.parent)?.getNonNullableType();
      return target?.getProperty(memberNameOf(property))?.declarations?.find(isHolder);
    }
    return undefined;
  }
}

function passesOn(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) || ts.isAwaitExpression(parent)) {
    return true;
  }
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (!ts.isBinaryExpression(parent)) return false;
  const { kind } = parent.operatorToken;
  if (FILLS_IN.includes(kind)) return parent.left === node;
  return (
    PASSES_AN_OPERAND_ON.includes(kind) || (kind === ts.SyntaxKind.AmpersandAmpersandToken && parent.right === node)
  );
}

/** Asking whether a value is there, or is the same as another, needs none of its members. */
function onlyTests(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return EQUALITIES.has(kind) || (kind === ts.SyntaxKind.AmpersandAmpersandToken && parent.left === node);
  }
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  return (
    ts.isIfStatement(parent) ||
    ts.isWhileStatement(parent) ||
    ts.isDoStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isExpressionStatement(parent)
  );
}
