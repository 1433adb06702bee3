// What a function or class reads from an object that it takes, where it does nothing else with that object.
import type { Compilation } from "../../analysis/compilation";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { constructorOf, isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { findAll, isAssignment, isThis, isWithin, isWritten } from "../../syntax/tree";

/** A parameter, with the field that keeps it if there is one. */
export interface Context {
  readonly parameter: ts.ParameterDeclaration;
  readonly field: ts.PropertyDeclaration | undefined;
  /** The statement of the constructor that stores the parameter in `field`. */
  readonly store: ts.Statement | undefined;
}

/** `app.clock`, `this.app.clock`, or the `clock` of `const { clock } = app`. */
export interface MemberRead {
  readonly member: string;
  readonly node: ts.PropertyAccessExpression | ts.BindingElement;
  /** `app` or `this.app`. A parameter that is a pattern has none. */
  readonly object: ts.Node | undefined;
}

export const MOST_MEMBERS_PASSED = 2;

/** From the parameter or from its field. It needs no checker. */
export function contextAt(holder: ts.Node): Context | undefined {
  const owner = ts.findAncestor(holder, ts.isClassLike);
  const constructor = owner && constructorOf(owner);
  for (const store of constructor?.body?.statements ?? []) {
    const write = ts.isExpressionStatement(store) && isAssignment(store.expression) ? store.expression : undefined;
    if (!write || !ts.isPropertyAccessExpression(write.left) || !isThis(write.left.expression)) continue;
    const name = write.left.name.text;
    const parameter = constructor?.parameters.find((it) => it.name.getText() === write.right.getText());
    const field = owner?.members.filter(ts.isPropertyDeclaration).find((it) => memberNameOf(it) === name);
    if (parameter && field && (holder === parameter || holder === field)) return { parameter, field, store };
  }
  return ts.isParameter(holder) ? { parameter: holder, field: undefined, store: undefined } : undefined;
}

/** A guess by names, for the menu: the code takes one or two members from the object, and calls none of them. */
export function seemsToReadFewMembers({ parameter, field }: Context): boolean {
  if (!parameter.type || !ts.isTypeReferenceNode(parameter.type) || parameter.questionToken) return false;
  if (ts.isObjectBindingPattern(parameter.name)) {
    return parameter.name.elements.length === 1 && !/Props$/.test(parameter.type.getText());
  }
  const scope = ts.isConstructorDeclaration(parameter.parent) ? parameter.parent.parent : parameter.parent;
  const names = [parameter.name.getText(), field && memberNameOf(field)];
  const members = findAll(scope, ts.isMemberName)
    .filter((it) => names.includes(it.text))
    .flatMap((it) => readsOf(expressionOf(it)) ?? []);
  const count = new Set(members.map((it) => it.member)).size;
  return count > 0 && count <= MOST_MEMBERS_PASSED && !members.some(isCalled);
}

export function isCalled({ node }: MemberRead): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

/** Refuses if the code does anything with the object but read members by their names. */
export function memberReadsOf(code: Compilation, { parameter, field, store }: Context): MemberRead[] {
  const { name } = parameter;
  const whole = (node: ts.Node): Refusal =>
    new Refusal(
      `All of \`${name.getText()}\` is needed in ${describeHost(node)}, and not just one of its members. Narrow that use first`,
      node,
    );
  if (ts.isObjectBindingPattern(name)) return readsIn(name, undefined) ?? throwing(whole(name));
  const ofField = isParameterProperty(parameter) ? parameter : field;
  const uses = new Set(
    [parameter, ...(ofField ? [ofField] : [])].flatMap((it) => referencesTo(code, it)).map(expressionOf),
  );
  return [...uses]
    .filter((it) => !(store && isWithin(it, store)) && !ts.findAncestor(it, ts.isJSDoc))
    .flatMap((it) => readsOf(it) ?? throwing(whole(it)));
}

function throwing(refusal: Refusal): never {
  throw refusal;
}

function readsOf(object: ts.Node): MemberRead[] | undefined {
  const { parent } = object;
  if (ts.isPropertyAccessExpression(parent) && parent.expression === object) {
    return isWritten(parent) ? undefined : [{ member: parent.name.text, node: parent, object }];
  }
  const isUnpacked = ts.isVariableDeclaration(parent) && parent.initializer === object && !parent.type;
  return isUnpacked && ts.isObjectBindingPattern(parent.name) ? readsIn(parent.name, object) : undefined;
}

function readsIn(pattern: ts.ObjectBindingPattern, object: ts.Node | undefined): MemberRead[] | undefined {
  const isPlain = (it: ts.BindingElement): boolean =>
    !it.dotDotDotToken && !it.initializer && ts.isIdentifier(it.propertyName ?? it.name);
  if (!pattern.elements.every(isPlain)) return undefined;
  return pattern.elements.map((node) => ({ member: (node.propertyName ?? node.name).getText(), node, object }));
}
