import { isAbstract } from "../../syntax/class-members";
import { isMarkedInternal } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { isJavaScript } from "../../syntax/tree";
import type { BaseFact, DeclarationFact } from "../data/declarations";
import { UNKNOWN } from "../data/terms";
import type { WalkResult } from "./body";
import { expectedTerm } from "./expected-terms";
import { namespaceExportsOf } from "./exports";
import { expressionTerm, functionTerm } from "./expression-terms";
import { describeCallable, describeMembers } from "./members";
import { extendedTerm, mixedTerms, mixinOf } from "./mixins";
import { decoratorNamesOf, flag, nameNodeOf } from "./names";
import type { Tables } from "./tables";
import { entityTerm, indexedTypeOf, instanceTerm, typeTerm } from "./type-terms";

type Specifics = Pick<DeclarationFact, "kind"> & Partial<DeclarationFact>;

export function describeDeclaration(node: ts.Node, walked: WalkResult): DeclarationFact {
  const name = ts.isTypeLiteralNode(node) ? undefined : nameNodeOf(node);
  const extent = spanOf(node);
  return {
    name: name?.text ?? "",
    span: name ? spanOf(name) : { start: extent.start, end: extent.start + 1 },
    extent,
    members: [],
    bases: [],
    ...specificsOf(node, walked),
  };
}

function specificsOf(node: ts.Node, walked: WalkResult): Specifics {
  const { tables, bodies } = walked;
  if (ts.isFunctionLike(node)) {
    return { kind: "function", callable: describeCallable(node, tables), body: bodies.get(node)?.finish() };
  }
  if (ts.isClassLike(node)) return describeClass(node, walked);
  if (ts.isInterfaceDeclaration(node)) {
    return { kind: "interface", ...describeTypeMembers(node.members, walked), bases: heritageOf(node, tables) };
  }
  if (ts.isTypeLiteralNode(node)) return { kind: "shape", ...describeTypeMembers(node.members, walked) };
  if (ts.isTypeAliasDeclaration(node)) return describeAlias(node.type, walked);
  if (ts.isEnumDeclaration(node)) return { kind: "enum", members: describeMembers(node.members, walked) };
  if (ts.isModuleDeclaration(node)) return { kind: "namespace", exports: namespaceExportsOf(node, tables) };
  if (ts.isObjectLiteralExpression(node)) return describeObject(node, walked);
  const typedef = ts.isJSDocTypedefTag(node) ? node.typeExpression : undefined;
  return { kind: "alias", aliased: typedef ? typeTerm(tables, typedef) : UNKNOWN };
}

function describeTypeMembers(nodes: readonly ts.TypeElement[], walked: WalkResult): Partial<DeclarationFact> {
  const [call, overload] = nodes.filter(ts.isCallSignatureDeclaration);
  const signature = call && !overload ? functionTerm(walked.tables, call) : undefined;
  return { members: describeMembers(nodes, walked), signature };
}

function describeClass(node: ts.ClassLikeDeclaration, walked: WalkResult): Specifics {
  const { tables } = walked;
  const documented = isJavaScript(node) ? ts.getJSDocImplementsTags(node).map((tag) => tag.class) : [];
  return {
    kind: "class",
    members: describeMembers(node.members, walked),
    bases: [...heritageOf(node, tables), ...documented.map((type) => typeBase("implements", type, tables))],
    isAbstract: flag(isAbstract(node)),
    isInternal: flag(isMarkedInternal(node)),
    decorators: decoratorNamesOf(node),
    mixin: mixinOf(node, tables),
  };
}

function heritageOf(node: ts.ClassLikeDeclaration | ts.InterfaceDeclaration, tables: Tables): BaseFact[] {
  return (node.heritageClauses ?? []).flatMap(({ token, types }) =>
    types.flatMap((type): BaseFact[] => {
      if (token === ts.SyntaxKind.ImplementsKeyword) return [typeBase("implements", type, tables)];
      if (ts.isInterfaceDeclaration(node)) return [typeBase("extends", type, tables)];
      const base = extendedTerm(type, tables);
      return [base, ...mixedTerms(type.expression, base, tables)].map((term) => ({ relation: "extends", type: term }));
    }),
  );
}

function typeBase(relation: BaseFact["relation"], type: ts.ExpressionWithTypeArguments, tables: Tables): BaseFact {
  return { relation, type: instanceTerm(tables, entityTerm(tables, type.expression, "type"), type.typeArguments) };
}

/** An alias of an object type, or of `A & B & { ... }`, is an interface in all but syntax. */
function describeAlias(type: ts.TypeNode, walked: WalkResult): Specifics {
  const parts: readonly ts.TypeNode[] = ts.isIntersectionTypeNode(type) ? type.types : [type];
  const literals = parts.filter(ts.isTypeLiteralNode).filter((it) => parts.length > 1 || !indexedTypeOf(it));
  const references = parts.length > 1 ? parts.filter(ts.isTypeReferenceNode) : [];
  if (literals.length + references.length < parts.length) {
    return { kind: "alias", aliased: typeTerm(walked.tables, type) };
  }
  return {
    kind: "shape",
    ...describeTypeMembers(
      literals.flatMap((literal) => [...literal.members]),
      walked,
    ),
    bases: references.map((reference) => ({ relation: "extends", type: typeTerm(walked.tables, reference) })),
  };
}

function describeObject(node: ts.ObjectLiteralExpression, walked: WalkResult): Specifics {
  const { tables } = walked;
  const expected = expectedTerm(tables, node);
  const bases = node.properties
    .filter(ts.isSpreadAssignment)
    .map((spread): BaseFact => ({ relation: "extends", type: expressionTerm(tables, spread.expression) }));
  if (expected !== undefined) bases.push({ relation: "implements", type: expected });
  return { kind: "object", members: describeMembers(node.properties, walked), bases };
}
