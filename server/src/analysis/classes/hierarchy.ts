import {
  classNameOf,
  declaredMembersOf,
  heritageOf,
  isStatic,
  type Member,
  memberNameOf,
} from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { type Compilation, isOwn } from "../compilation";
import { expressionOf, type Reference, referencesTo } from "../references";

export type TypeDeclaration = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export function isTypeDeclaration(node: ts.Node): node is TypeDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** The class, interface or alias behind a type, wherever it is declared. */
export function declarationOfType(type: ts.Type): TypeDeclaration | undefined {
  const declarations = (type.aliasSymbol ?? type.getSymbol())?.declarations ?? [];
  return declarations.find(ts.isClassLike) ?? declarations.find(isTypeDeclaration);
}

/** The class that an expression names, as in `new Mailer()` or `extends Base`. */
export function classNamedBy(code: Compilation, expression: ts.Expression): ts.ClassLikeDeclaration | undefined {
  return code.checker.getTypeAtLocation(expression).getSymbol()?.declarations?.find(ts.isClassLike);
}

export function baseClassOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration | undefined {
  const [base] = heritageOf(owner, ts.SyntaxKind.ExtendsKeyword);
  return base && classNamedBy(code, base.expression);
}

/** The type of a class's instances, or of an interface or alias, with its own type parameters. */
export function declaredTypeOf({ checker }: Compilation, owner: TypeDeclaration): ts.Type {
  const type = checker.getTypeAtLocation(owner);
  const symbol = ts.isClassExpression(owner) ? type.getSymbol() : undefined;
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : type;
}

/** Everything that the type extends or implements, however indirectly, nearest first. Libraries' types count. */
export function supertypesOf(code: Compilation, owner: TypeDeclaration): TypeDeclaration[] {
  const found = new Set([owner]);
  for (const current of found) {
    for (const node of supertypeNodesOf(current)) {
      const declaration = declarationOfType(code.checker.getTypeAtLocation(node));
      if (declaration) found.add(declaration);
    }
  }
  return [...found].slice(1);
}

export function supertypeNodesOf(owner: TypeDeclaration): readonly ts.Node[] {
  if (!ts.isTypeAliasDeclaration(owner)) return owner.heritageClauses?.flatMap((clause) => clause.types) ?? [];
  return ts.isIntersectionTypeNode(owner.type) ? owner.type.types.filter(ts.isTypeReferenceNode) : [];
}

/** References to a type under the name that it goes by, which for a class expression is its variable's. */
export function referencesToType(code: Compilation, owner: TypeDeclaration): Reference[] {
  const name = ts.isClassLike(owner) ? classNameOf(owner) : undefined;
  return referencesTo(code, name && ts.isVariableDeclaration(name.parent) ? name.parent : owner);
}

/** The workspace's types that name this one in `extends` or `implements`. */
export function directSubtypesOf(code: Compilation, owner: TypeDeclaration): TypeDeclaration[] {
  return referencesToType(code, owner).flatMap((reference): TypeDeclaration[] => {
    const { parent } = expressionOf(reference);
    if (ts.isExpressionWithTypeArguments(parent) && ts.isHeritageClause(parent.parent)) return [parent.parent.parent];
    const alias =
      ts.isTypeReferenceNode(parent) && ts.isIntersectionTypeNode(parent.parent) ? parent.parent.parent : undefined;
    return alias && ts.isTypeAliasDeclaration(alias) ? [alias] : [];
  });
}

export function subtypesOf(code: Compilation, owner: TypeDeclaration): TypeDeclaration[] {
  const found = new Set([owner]);
  for (const current of found) for (const subtype of directSubtypesOf(code, current)) found.add(subtype);
  return [...found].slice(1);
}

/** The members that a declaration spells out itself. */
export function ownMembersOf(owner: TypeDeclaration): readonly Member[] {
  if (ts.isClassLike(owner)) return declaredMembersOf(owner);
  if (ts.isInterfaceDeclaration(owner)) return owner.members;
  const parts = ts.isIntersectionTypeNode(owner.type) ? owner.type.types : [owner.type];
  return parts.flatMap((part) => (ts.isTypeLiteralNode(part) ? part.members : []));
}

/** The members of the same name that this one overrides or implements, and those that override it. */
export function relativesOf(code: Compilation, member: Member): { above: Member[]; below: Member[] } {
  const owner = ts.findAncestor(member.parent, isTypeDeclaration);
  if (!owner) return { above: [], below: [] };
  const namesakes = (types: TypeDeclaration[]): Member[] =>
    types
      .flatMap(ownMembersOf)
      .filter((other) => memberNameOf(other) === memberNameOf(member) && isStatic(other) === isStatic(member));
  return {
    above: namesakes(supertypesOf(code, owner)),
    below: isOwn(code, owner) ? namesakes(subtypesOf(code, owner)) : [],
  };
}
