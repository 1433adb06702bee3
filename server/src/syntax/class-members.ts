import { ts } from "./compiler";
import { hasModifier, isJavaScript } from "./tree";

/** A member of a class or interface, a parameter property among them. */
export type Member = ts.ClassElement | ts.TypeElement | ts.ParameterPropertyDeclaration;

export function isParameterProperty(node: ts.Node): node is ts.ParameterPropertyDeclaration {
  return ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
}

/** The constructor that has the body. */
export function constructorOf(owner: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return owner.members.filter(ts.isConstructorDeclaration).find((candidate) => candidate.body);
}

/** In source order, with parameter properties in place of the constructor. Each overload and accessor counts. */
export function declaredMembersOf(owner: ts.ClassLikeDeclaration): Member[] {
  return owner.members.flatMap((member): Member[] => {
    if (ts.isConstructorDeclaration(member)) return member.parameters.filter(isParameterProperty);
    return member.name ? [member] : [];
  });
}

/** The name as users type it: `size`, `#items`, `content-type` or `[Symbol.iterator]`. */
export function memberNameOf(member: ts.NamedDeclaration): string {
  const { name } = member;
  if (!name) return "";
  return ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name)
    ? name.text
    : name.getText();
}

export function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

/** A static member or a `static` block. */
export function isStaticCode(member: ts.Node): boolean {
  return isStatic(member) || ts.isClassStaticBlockDeclaration(member);
}

export function isAbstract(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AbstractKeyword);
}

export function isPublic(member: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(member);
  if (name && ts.isPrivateIdentifier(name)) return false;
  if (hasModifier(member, ts.SyntaxKind.PrivateKeyword) || hasModifier(member, ts.SyntaxKind.ProtectedKeyword)) {
    return false;
  }
  return !(isJavaScript(member) && (ts.getJSDocPrivateTag(member) ?? ts.getJSDocProtectedTag(member)));
}

export function heritageOf(
  owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration,
  token: ts.HeritageClause["token"],
): readonly ts.ExpressionWithTypeArguments[] {
  return owner.heritageClauses?.find((clause) => clause.token === token)?.types ?? [];
}

export function hasBase(owner: ts.ClassLikeDeclaration): boolean {
  return heritageOf(owner, ts.SyntaxKind.ExtendsKeyword).length > 0;
}

/** The name that a class goes by: that of the variable it is assigned to, or else its own. */
export function classNameOf(owner: ts.ClassLikeDeclaration): ts.Identifier | undefined {
  const { parent } = owner;
  return ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name : owner.name;
}

/** The property of that name, if the node is an object literal. */
export function propertyOf(object: ts.Node | undefined, name: string): ts.ObjectLiteralElementLike | undefined {
  return object && ts.isObjectLiteralExpression(object)
    ? object.properties.find((it) => memberNameOf(it) === name)
    : undefined;
}
