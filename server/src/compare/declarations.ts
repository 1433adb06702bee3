// Questions about the declarations behind a package's types.
import { ts } from "../syntax/compiler";
import { type Place, placeOf, topOf } from "../syntax/place";

/** The same thing in the old and in the new version. */
export interface Both<T> {
  readonly before: T;
  readonly after: T;
}

export function both<T, R>({ before, after }: Both<T>, map: (item: T, side: keyof Both<T>) => R): Both<R> {
  return { before: map(before, "before"), after: map(after, "after") };
}

export function declarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

export function hasFlag(symbol: ts.Symbol, flag: ts.ModifierFlags): boolean {
  const declaration = declarationOf(symbol);
  return declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & flag) !== 0;
}

export function isOptional(symbol: ts.Symbol): boolean {
  return (symbol.flags & ts.SymbolFlags.Optional) !== 0;
}

export function isPrivate(symbol: ts.Symbol): boolean {
  return symbol.name.startsWith("#") || hasFlag(symbol, ts.ModifierFlags.Private);
}

/** Whether the author says that clients must not use it: by a tag, or by an underscore before the name of a class member. */
export function isInternal(symbol: ts.Symbol): boolean {
  const { declarations = [], name } = symbol;
  if (name.startsWith("_") && declarations.some((it) => ts.isClassElement(it) || ts.isParameter(it))) return true;
  return declarations.length > 0 && declarations.every(isTaggedInternal);
}

export function isTaggedInternal(declaration: ts.Node): boolean {
  const isNested = ts.isVariableDeclaration(declaration) || ts.isExportSpecifier(declaration);
  return (isNested ? [declaration, declaration.parent.parent] : [declaration]).some((node) =>
    /@(?:internal|private)\b/.test(node.getSourceFile().text.slice(node.pos, node.getStart())),
  );
}

/** The name of a declaration, or else its first token. */
export function namePlaceOf(node: ts.Node): Place {
  if (ts.isSourceFile(node)) return topOf(node.fileName);
  return placeOf(ts.getNameOfDeclaration(node as ts.Declaration) ?? node.getFirstToken() ?? node);
}

export function typeNodeOf(node: ts.Node | undefined): ts.TypeNode | undefined {
  if (node && ts.isTypeParameterDeclaration(node)) return node.constraint;
  return (node as { type?: ts.TypeNode } | undefined)?.type;
}

/** Whether two nodes are written alike, apart from spacing. */
export function isWrittenAlike(a: ts.Node | undefined, b: ts.Node | undefined): boolean {
  return a !== undefined && b !== undefined && a.getText().replace(/\s+/g, "") === b.getText().replace(/\s+/g, "");
}

/** Whether both declarations have the same type written out, and are optional or not alike. */
export function isAnnotatedAlike(declarations: Both<ts.Node | undefined>): boolean {
  const { before, after } = both(declarations, (node) => ({
    type: typeNodeOf(node),
    isOptional: (node as { questionToken?: ts.Node } | undefined)?.questionToken !== undefined,
  }));
  return isWrittenAlike(before.type, after.type) && before.isOptional === after.isOptional;
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

/** How a client writes the member's name in an object or a class. Undefined for a symbol that it cannot name. */
export function keyOf({ name }: ts.Symbol): string | undefined {
  const symbol = /^__@(\w+)@\d+$/.exec(name)?.[1];
  if (symbol !== undefined) return symbol in Symbol ? `[Symbol.${symbol}]` : undefined;
  return isIdentifier(name) ? name : JSON.stringify(name);
}

/** What follows an expression to read the member with that key. */
export function accessTo(key: string): string {
  if (isIdentifier(key)) return `.${key}`;
  return key.startsWith("[") ? key : `[${key}]`;
}

/** The members of a type by the key that clients write, which is the same in both versions. */
export function membersOf(checker: ts.TypeChecker, type: ts.Type): Map<string, ts.Symbol> {
  const members = new Map<string, ts.Symbol>();
  for (const member of checker.getPropertiesOfType(type)) {
    const key = keyOf(member);
    if (key !== undefined && !(member.flags & ts.SymbolFlags.Prototype)) members.set(key, member);
  }
  return members;
}

export interface Parameter {
  readonly name: string;
  /** For a rest parameter, the type of one argument. */
  readonly type: ts.Type;
  readonly isOptional: boolean;
  readonly isRest: boolean;
  /** The type of all remaining arguments, if it is a type parameter. */
  readonly spread?: ts.Type;
  readonly declaration: ts.Declaration | undefined;
}

/** The parameters as a caller sees them, with a rest parameter of a tuple type taken apart. */
export function parametersOf(checker: ts.TypeChecker, signature: ts.Signature): Parameter[] {
  return signature.parameters.flatMap((symbol, position): Parameter[] => {
    const declaration = declarationOf(symbol);
    const type = checker.getTypeOfSymbol(symbol);
    const node = declaration && ts.isParameter(declaration) ? declaration : undefined;
    const name = node && !ts.isIdentifier(node.name) ? `argument${position + 1}` : symbol.name;
    if (!node?.dotDotDotToken) {
      return [{ name, type, isOptional: !node || checker.isOptionalParameter(node), isRest: false, declaration }];
    }
    if (!checker.isTupleType(type)) {
      const item = checker.getIndexTypeOfType(type, ts.IndexKind.Number) ?? checker.getAnyType();
      const spread = type.isTypeParameter() ? type : undefined;
      return [{ name, type: item, isOptional: true, isRest: true, spread, declaration }];
    }
    const { target } = type as ts.TupleTypeReference;
    return target.elementFlags.map((flags, index) => ({
      name: `${name}${index + 1}`,
      type: checker.getTypeArguments(type as ts.TypeReference)[index] ?? checker.getAnyType(),
      isOptional: !(flags & ts.ElementFlags.Required),
      isRest: (flags & ts.ElementFlags.Variable) !== 0,
      declaration,
    }));
  });
}

export function parameterAt(parameters: readonly Parameter[], position: number): Parameter | undefined {
  const last = parameters.at(-1);
  return parameters[position] ?? (last?.isRest ? last : undefined);
}

export function requiredCountOf(parameters: readonly Parameter[]): number {
  return parameters.findLastIndex((parameter) => !parameter.isOptional) + 1;
}

export function typeParametersOf(checker: ts.TypeChecker, symbol: ts.Symbol): readonly ts.TypeParameter[] {
  const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
  if (alias) return (alias.typeParameters ?? []).map((node) => checker.getTypeAtLocation(node));
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  return (type.isClassOrInterface() && type.localTypeParameters) || [];
}

/** The constraint as it is written. The checker's own answer would follow one type parameter to the next. */
export function constraintOf(checker: ts.TypeChecker, parameter: ts.TypeParameter): ts.Type | undefined {
  const resolved = parameter.getConstraint();
  const node = parameter.symbol.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
  const isOriginal = node && checker.getTypeAtLocation(node.parent) === parameter;
  return isOriginal ? checker.getTypeFromTypeNode(node) : resolved;
}

/** The members of a union as it was written, in which a named union is still one member. */
export function writtenPartsOf(type: ts.Type): readonly ts.Type[] {
  if (!type.isUnion()) return [type];
  // The compiler keeps this for printing types, and has no public way to ask for it.
  const { origin } = type as { origin?: ts.Type };
  return origin?.isUnion() ? origin.types : type.types;
}

export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** Whether the type is an object whose members are known, as opposed to a primitive or a type that waits for arguments. */
export function isObject(type: ts.Type): boolean {
  return type.isIntersection() ? type.types.every(isObject) : (type.flags & ts.TypeFlags.Object) !== 0;
}

export function isPrimitive(type: ts.Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, VoidLike, Null } = ts.TypeFlags;
  const primitive = StringLike | NumberLike | BigIntLike | BooleanLike | VoidLike | Null;
  return partsOf(type).every((part) => (part.flags & primitive) !== 0);
}
