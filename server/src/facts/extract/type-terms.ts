import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { SAME_MEMBERS } from "../../vocabulary/standard-library";
import { UNKNOWN, UNTYPED, type Container, type Primitive, type Space, type TermId } from "../data/terms";
import { nameTerm } from "./binding-terms";
import { caseTerm, functionTerm, thisTerm } from "./expression-terms";
import type { Tables } from "./tables";

const { SyntaxKind: Kind } = ts;

const PRIMITIVES: ReadonlyMap<ts.SyntaxKind, Primitive> = new Map([
  [Kind.StringKeyword, "string"],
  [Kind.TemplateLiteralType, "string"],
  [Kind.NumberKeyword, "number"],
  [Kind.BooleanKeyword, "boolean"],
  [Kind.TypePredicate, "boolean"],
  [Kind.BigIntKeyword, "bigint"],
  [Kind.SymbolKeyword, "symbol"],
  [Kind.UndefinedKeyword, "undefined"],
  [Kind.VoidKeyword, "undefined"],
  [Kind.NeverKeyword, "never"],
]);

const UNTYPED_KINDS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.AnyKeyword,
  Kind.UnknownKeyword,
  Kind.ObjectKeyword,
  Kind.JSDocAllType,
]);

/** The standard generics whose last type argument is what they hold. */
const CONTAINERS: ReadonlyMap<string, Container> = new Map([
  ...["Array", "ReadonlyArray", "Set", "ReadonlySet", "Iterable", "AsyncIterable", "IterableIterator"].map(
    (name) => [name, "array"] as const,
  ),
  ...["Map", "ReadonlyMap", "WeakMap"].map((name) => [name, "map"] as const),
  ...["Promise", "PromiseLike"].map((name) => [name, "promise"] as const),
  ["Record", "record"],
]);

export function annotationOf(node: ts.Node & { readonly type?: ts.TypeNode }): ts.TypeNode | undefined {
  return node.type ?? (isJavaScript(node) ? ts.getJSDocType(node) : undefined);
}

export function resultAnnotationOf(node: ts.SignatureDeclaration): ts.TypeNode | undefined {
  return node.type ?? (isJavaScript(node) ? ts.getJSDocReturnType(node) : undefined);
}

export function typeTerm(tables: Tables, node: ts.TypeNode): TermId {
  const primitive = PRIMITIVES.get(node.kind);
  if (primitive) return tables.add("primitive", primitive);
  return UNTYPED_KINDS.has(node.kind) ? UNTYPED : tables.once(node, composedTypeTerm);
}

export function entityTerm(tables: Tables, name: ts.Node, space: Space): TermId {
  if (ts.isIdentifier(name)) return nameTerm(tables, name, space);
  if (!ts.isQualifiedName(name) && !ts.isPropertyAccessExpression(name)) return UNKNOWN;
  const [left, right] = ts.isQualifiedName(name) ? [name.left, name.right] : [name.expression, name.name];
  if (space === "value") return tables.add("member", entityTerm(tables, left, space), right.text);
  return tables.add("qualified", entityTerm(tables, left, "namespace"), right.text, space);
}

/** An instance of the named class or type, as after `new` or in an annotation. */
export function instanceTerm(tables: Tables, of: TermId, typeArguments: readonly ts.TypeNode[] = []): TermId {
  const given = typeArguments.map((argument) => typeTerm(tables, argument));
  const named = tables.terms[of];
  if (named?.[0] === "typeParameter" || of === UNKNOWN) return of;
  if (named?.[0] === "global") {
    const container = CONTAINERS.get(named[1]);
    if (container) return tables.add("container", given.at(-1) ?? UNTYPED, container);
    if (SAME_MEMBERS.has(named[1])) return given[0] ?? UNKNOWN;
    if (named[1] === "ReturnType") return tables.add("call", given[0] ?? UNKNOWN);
    if (named[1] === "Awaited") return tables.add("await", given[0] ?? UNKNOWN);
  }
  return tables.add("instance", of, ...given);
}

function composedTypeTerm(tables: Tables, node: ts.TypeNode): TermId {
  const term = (part: ts.TypeNode): TermId => typeTerm(tables, part);
  if (ts.isTypeReferenceNode(node)) {
    return instanceTerm(tables, entityTerm(tables, node.typeName, "type"), node.typeArguments);
  }
  if (ts.isUnionTypeNode(node)) return tables.union(node.types.map(term));
  if (ts.isIntersectionTypeNode(node)) return tables.add("intersection", ...node.types.map(term));
  if (ts.isArrayTypeNode(node)) return tables.add("container", term(node.elementType), "array");
  if (ts.isLiteralTypeNode(node)) return caseTerm(tables, node.literal);
  if (ts.isFunctionTypeNode(node)) return functionTerm(tables, node);
  if (ts.isTypeLiteralNode(node)) {
    const element = indexedTypeOf(node);
    return element ? tables.add("container", term(element), "record") : tables.add("this", tables.declare(node));
  }
  if (ts.isTypeQueryNode(node)) return entityTerm(tables, node.exprName, "value");
  if (ts.isThisTypeNode(node)) return thisTerm(tables, node);
  if (ts.isImportTypeNode(node)) return importTypeTerm(tables, node);
  if (ts.isIndexedAccessTypeNode(node)) return indexedTerm(tables, node);
  if (ts.isTypeOperatorNode(node)) {
    return node.operator === Kind.KeyOfKeyword ? tables.add("keys", term(node.type)) : term(node.type);
  }
  const isWrapper =
    ts.isParenthesizedTypeNode(node) ||
    ts.isJSDocTypeExpression(node) ||
    ts.isJSDocNullableType(node) ||
    ts.isJSDocNonNullableType(node) ||
    ts.isJSDocOptionalType(node);
  return isWrapper ? term(node.type) : UNKNOWN;
}

/** The `T` of `{ [key: string]: T }`, which means the same as a `Record`. */
export function indexedTypeOf({ members: [only, another] }: ts.TypeLiteralNode): ts.TypeNode | undefined {
  return only && !another && ts.isIndexSignatureDeclaration(only) ? only.type : undefined;
}

function indexedTerm(tables: Tables, { objectType, indexType }: ts.IndexedAccessTypeNode): TermId {
  const object = typeTerm(tables, objectType);
  const key = ts.isLiteralTypeNode(indexType) && ts.isStringLiteral(indexType.literal) ? indexType.literal : undefined;
  return key ? tables.add("member", object, key.text) : tables.add("indexed", object);
}

function importTypeTerm(tables: Tables, { argument, qualifier, isTypeOf, typeArguments }: ts.ImportTypeNode): TermId {
  if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal)) return UNKNOWN;
  if (!qualifier) return tables.add("module", argument.literal.text);
  if (!ts.isIdentifier(qualifier)) return UNKNOWN;
  const imported = tables.add("import", argument.literal.text, qualifier.text, isTypeOf ? "value" : "type");
  return isTypeOf ? imported : instanceTerm(tables, imported, typeArguments);
}
