import { derived } from "../../facts/store/memo";
import { isParameterProperty, type Member, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { positionOf, valueParametersOf } from "../../syntax/signatures";
import { findAll, topLevelOf } from "../../syntax/tree";
import { memoised } from "../../workspace/memo";
import type { Compilation } from "../compilation";
import { type Holder, isHolder, usesOf } from "../flow/uses";
import { allOccurrencesOf, expressionOf, referencesTo } from "../references";
import { declarationsAt, hasBody, symbolOf } from "../symbols";
import { relativesOf } from "./hierarchy";

/** The other parameters that receive what this one is given: those of overrides, implementations and overloads. */
export function counterpartsOfParameter(
  code: Compilation,
  parameter: ts.ParameterDeclaration,
): ts.ParameterDeclaration[] {
  const signature = parameter.parent;
  const index = positionOf(parameter);
  return signaturesBehind(code, signature).flatMap((it) =>
    it === signature ? [] : (valueParametersOf(it)[index] ?? []),
  );
}

function signaturesBehind(code: Compilation, signature: ts.SignatureDeclaration): ts.SignatureDeclaration[] {
  if (ts.isConstructorDeclaration(signature)) {
    return signature.body ? [] : signature.parent.members.filter(ts.isConstructorDeclaration).filter(hasBody);
  }
  if (ts.isFunctionDeclaration(signature)) {
    return signature.body
      ? []
      : (symbolOf(code, signature)?.declarations ?? []).filter(ts.isFunctionDeclaration).filter(hasBody);
  }
  if (ts.isFunctionTypeNode(signature)) {
    // Function types in one declaration often describe the same callback, once as a parameter and once as a field.
    const siblings = findAll(topLevelOf(signature) ?? signature, ts.isFunctionTypeNode);
    return [...siblings, ...callbacksGivenAs(code, signature).flatMap((it) => signaturesOf(code, it))];
  }
  const member = ts.isPropertyDeclaration(signature.parent) ? signature.parent : signature;
  if (!isMember(member)) return [];
  // A class can implement a signature without saying so, which makes every member of that name a candidate.
  const others = hasBody(signature) ? relativesOf(code, member).below : namesakesOf(code, memberNameOf(member));
  return others.flatMap((it) => signaturesOf(code, it));
}

function signaturesOf({ checker }: Compilation, node: ts.Node): ts.SignatureDeclaration[] {
  const declared = checker
    .getTypeAtLocation(node)
    .getCallSignatures()
    .flatMap((it) => it.declaration ?? []);
  return [...declared.filter(ts.isFunctionLike), ...(hasBody(node) ? [node] : [])];
}

/** The arguments, properties and initial values that are written for a function type. The compiler checks the rest. */
function callbacksGivenAs(code: Compilation, type: ts.FunctionTypeNode): ts.Node[] {
  const mentions = ts.isTypeAliasDeclaration(type.parent) ? referencesTo(code, type.parent) : [type];
  const holders = mentions.flatMap((it) => ts.findAncestor(it, isHolder) ?? []);
  return holders.flatMap((holder): ts.Node[] => {
    if (ts.isPropertySignature(holder)) {
      const name = memberNameOf(holder);
      const attributes = allOccurrencesOf(code, name).map((it) => it.parent);
      return [...namesakesOf(code, name), ...attributes.filter(ts.isJsxAttribute)];
    }
    const given = holder.initializer ? [holder.initializer] : [];
    if (!ts.isParameter(holder)) return given;
    const { parent } = holder;
    const isAssigned =
      ts.isConstructorDeclaration(parent) || ts.isArrowFunction(parent) || ts.isFunctionExpression(parent);
    const calls = referencesTo(code, isAssigned ? (parent.parent as ts.Declaration) : parent).map(
      (it) => expressionOf(it).parent,
    );
    return [
      ...given,
      ...calls.filter(ts.isCallOrNewExpression).flatMap((it) => it.arguments?.[positionOf(holder)] ?? []),
    ];
  });
}

/** The members of classes and object literals that have this name. */
export function namesakesOf(
  code: Compilation,
  name: string,
): (ts.ClassElement | ts.ObjectLiteralElementLike | ts.ParameterDeclaration)[] {
  return allOccurrencesOf(code, name).flatMap((node) => {
    const { parent } = node;
    const isIt = ts.isClassElement(parent) || ts.isObjectLiteralElementLike(parent) || isParameterProperty(parent);
    return isIt && parent.name === node ? [parent] : [];
  });
}

/** The other declarations through which a member's value can be read. */
export function counterpartsOfMember(code: Compilation, member: ts.Node): ts.Node[] {
  if (ts.isObjectLiteralElementLike(member) && ts.isObjectLiteralExpression(member.parent)) {
    const target = code.checker.getContextualType(member.parent)?.getNonNullableType();
    return (target?.getProperty(memberNameOf(member))?.declarations ?? []).filter((it) => it !== member);
  }
  if (!isMember(member)) return [];
  const { above, below } = relativesOf(code, member);
  return ts.isFunctionLike(member) ? above : [...above, ...below];
}

/** The properties of other types that receive this property's value, when its object is passed as one of those types. */
export function propertiesFedBy(code: Compilation, property: ts.PropertySignature): ts.Node[] {
  const { parent } = property;
  const owner = ts.isTypeLiteralNode(parent) && ts.isTypeAliasDeclaration(parent.parent) ? parent.parent : parent;
  const holders = holdersOfType(code, owner);
  const rests = holders.flatMap(({ name }) =>
    ts.isObjectBindingPattern(name) ? name.elements.filter((it) => it.dotDotDotToken) : [],
  );
  const name = memberNameOf(property);
  return [...holders, ...rests]
    .flatMap((it) => destinationsOf(code)(it))
    .flatMap((type) => type.getProperty(name)?.declarations ?? [])
    .filter((it) => it !== property);
}

/** The types as which a variable's object is passed on. The answer is kept, since it is needed for each property. */
const destinationsOf = derived((code: Compilation) =>
  memoised((holder: Holder | ts.BindingElement): ts.Type[] =>
    usesOf(code, holder).handoffs.flatMap(({ node: { parent }, expected }) => {
      const target = ts.isSpreadAssignment(parent) ? code.checker.getContextualType(parent.parent) : expected;
      return target?.getNonNullableType() ?? [];
    }),
  ),
);

/** The variables, fields and parameters that have the type, or one that is built on it by `extends`, `&` or `Omit`. */
function holdersOfType(code: Compilation, owner: ts.Declaration): Holder[] {
  const holders: Holder[] = [];
  const types = new Set([owner]);
  const isPartOfType = (it: ts.Node): boolean =>
    (ts.isTypeNode(it) && !ts.isFunctionLike(it)) || ts.isHeritageClause(it) || ts.isEntityName(it);
  for (const type of types) {
    for (const mention of ts.isTypeLiteralNode(type) ? [type] : referencesTo(code, type)) {
      const user = ts.findAncestor(mention, (it) => !isPartOfType(it));
      if (user && isHolder(user)) holders.push(user);
      else if (user && (ts.isInterfaceDeclaration(user) || ts.isTypeAliasDeclaration(user))) types.add(user);
    }
  }
  return holders;
}

/** The variable, field or parameter that an expression such as `this.lamps.get(room)!` starts from. */
export function holderBehind(code: Compilation, expression: ts.Expression): ts.Declaration | undefined {
  const holder = ts.isCallExpression(expression) ? undefined : declarationsAt(code, expression).find(isHolder);
  if (holder) return holder;
  const hasOperand =
    ts.isPropertyAccessExpression(expression) ||
    ts.isElementAccessExpression(expression) ||
    ts.isCallExpression(expression) ||
    ts.isNonNullExpression(expression) ||
    ts.isParenthesizedExpression(expression);
  return hasOperand ? holderBehind(code, expression.expression) : undefined;
}

function isMember(node: ts.Node): node is Member {
  return (
    isParameterProperty(node) ||
    ((ts.isClassElement(node) || ts.isTypeElement(node)) && !ts.isObjectLiteralExpression(node.parent))
  );
}
