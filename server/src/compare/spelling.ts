// Writes a type as a client could, with only the names that both versions export. The rest is written out by its shape,
// or as `any` where that is not possible. `any` fits both ways, so it can hide a break but never make one up.
import { ts } from "../syntax/compiler";
import { memoised } from "../workspace/memo";
import {
  declarationOf,
  hasFlag,
  isObject,
  isOptional,
  isPrivate,
  membersOf,
  parametersOf,
  writtenPartsOf,
} from "./declarations";
import type { Version } from "./exports";
import type { Export, Scope } from "./witness";

/** A type that a client can refer to by name. */
export interface Named {
  readonly code: string;
  readonly typeArguments: readonly ts.Type[];
  /** Undefined for a type of a dependency or of the language. */
  readonly exported?: Export;
}

const MAX_DEPTH = 3;
const MAX_MEMBERS = 24;
const UNUSABLE_KEY = /^__@/;

export class Speller {
  private readonly checker: ts.TypeChecker;

  private readonly foreignNameOf = memoised((symbol: ts.Symbol): string | undefined => {
    const file = declarationOf(symbol)?.getSourceFile().fileName;
    if (file === undefined || this.version.release.isOwn(file)) return undefined;
    const name = this.checker.getFullyQualifiedName(symbol).replace(/^global\./, "");
    const [, module, rest] = /^"(.*)"(\..*)$/.exec(name) ?? [];
    if (module === undefined) {
      return ts.isExternalModule(declarationOf(symbol)?.getSourceFile() as ts.SourceFile) && !isInGlobalBlock(symbol)
        ? undefined
        : name;
    }
    const dependency = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)/.exec(module)?.[1];
    return `import(${JSON.stringify(dependency ?? module)})${rest}`;
  });

  constructor(
    private readonly version: Version,
    private readonly exports: ReadonlyMap<ts.Symbol, Export>,
  ) {
    this.checker = version.checker;
  }

  /** `opened` is a type whose definition is wanted, and whose name therefore does not count. */
  nameOf(type: ts.Type, opened?: ts.Symbol): Named | undefined {
    const { aliasSymbol, aliasTypeArguments = [] } = type;
    const alias = aliasSymbol !== opened && aliasSymbol && this.exports.get(aliasSymbol);
    if (alias) return { code: alias.code, typeArguments: aliasTypeArguments, exported: alias };
    const symbol = type.getSymbol();
    const { Class, Interface, Enum } = ts.SymbolFlags;
    if (!symbol || symbol === opened || !(symbol.flags & (Class | Interface | Enum))) return undefined;
    const exported = this.exports.get(symbol);
    const code = exported?.code ?? this.foreignNameOf(symbol);
    if (code === undefined) return undefined;
    const flags = type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
    if (flags & ts.ObjectFlags.Anonymous) return { code: `typeof ${code}`, typeArguments: [], exported };
    if (type.flags & ts.TypeFlags.TypeParameter) return undefined;
    if (!(flags & ts.ObjectFlags.Reference)) return { code, typeArguments: [], exported };
    const reference = type as ts.TypeReference;
    const count = reference.target.typeParameters?.length ?? 0;
    return { code, typeArguments: this.checker.getTypeArguments(reference).slice(0, count), exported };
  }

  spell(type: ts.Type, scope: Scope, opened?: ts.Symbol, depth = 0): string {
    const { checker } = this;
    if (depth > MAX_DEPTH * 2) return "any";
    const inner = (it: ts.Type): string => this.spell(it, scope, undefined, depth + 1);
    const applied = (code: string, types: readonly ts.Type[]): string =>
      types.length > 0 ? `${code}<${types.map(inner).join(", ")}>` : code;
    const named = this.nameOf(type, opened);
    if (named?.code === "Array") return `${grouped(inner(named.typeArguments[0] ?? checker.getAnyType()))}[]`;
    if (named) return applied(named.code, named.typeArguments);
    if (type.flags & ts.TypeFlags.TypeParameter) {
      const isThis = !(type.symbol.flags & ts.SymbolFlags.TypeParameter);
      const owner = isThis ? type.getConstraint() : undefined;
      return scope.typeNames.get(type) ?? (owner ? inner(owner) : "any");
    }
    if (type.flags & ts.TypeFlags.Boolean) return "boolean";
    if (type.isUnion()) return unionOf(writtenPartsOf(type).map((part) => this.spell(part, scope, undefined, depth)));
    if (type.isIntersection()) return type.types.map((part) => grouped(inner(part))).join(" & ");
    if (type.flags & ts.TypeFlags.EnumLike) return this.spellEnumMember(type);
    if (type.isStringLiteral()) return JSON.stringify(type.value);
    if (type.flags & ts.TypeFlags.UniqueESSymbol) return this.spellUniqueSymbol(type);
    const utility = type.aliasSymbol && this.foreignNameOf(type.aliasSymbol);
    if (utility && !utility.startsWith("import(")) return applied(utility, type.aliasTypeArguments ?? []);
    if (type.flags & ts.TypeFlags.Index) return `keyof ${grouped(inner((type as ts.IndexType).type))}`;
    if (type.flags & ts.TypeFlags.IndexedAccess) {
      const { objectType, indexType } = type as ts.IndexedAccessType;
      return `${grouped(inner(objectType))}[${inner(indexType)}]`;
    }
    if (type.flags & ts.TypeFlags.TemplateLiteral) {
      const { texts, types } = type as ts.TemplateLiteralType;
      const parts = texts.map(
        (text, index) => text.replace(/[`\\$]/g, "\\$&") + (types[index] ? `\${${inner(types[index])}}` : ""),
      );
      return `\`${parts.join("")}\``;
    }
    if (type.flags & ts.TypeFlags.Instantiable) return "any";
    if (checker.isTupleType(type)) return this.spellTuple(type as ts.TupleTypeReference, inner);
    if (!isObject(type)) return checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);
    return depth >= MAX_DEPTH ? "any" : this.spellShape(type, inner);
  }

  private spellEnumMember(type: ts.Type): string {
    const parent = declarationOf(type.symbol)?.parent;
    const owner = parent && ts.isEnumDeclaration(parent) ? this.checker.getSymbolAtLocation(parent.name) : undefined;
    const code = owner && this.exports.get(owner)?.code;
    if (code) return `${code}.${type.symbol.name}`;
    return type.isStringLiteral() || type.isNumberLiteral() ? JSON.stringify(type.value) : "number";
  }

  private spellUniqueSymbol(type: ts.Type): string {
    const code = this.exports.get(type.symbol)?.code;
    return code ? `typeof ${code}` : "symbol";
  }

  private spellTuple(type: ts.TupleTypeReference, inner: (type: ts.Type) => string): string {
    const types = this.checker.getTypeArguments(type);
    const items = type.target.elementFlags.map((flags, index) => {
      const item = inner(types[index] ?? this.checker.getAnyType());
      if (flags & ts.ElementFlags.Variadic) return `...${item}`;
      if (flags & ts.ElementFlags.Rest) return `...${grouped(item)}[]`;
      return flags & ts.ElementFlags.Optional ? `${grouped(item)}?` : item;
    });
    return `${type.target.readonly ? "readonly " : ""}[${items.join(", ")}]`;
  }

  private spellShape(type: ts.Type, inner: (type: ts.Type) => string): string {
    const { checker } = this;
    const all = checker.getPropertiesOfType(type);
    const isNominal = all.some(
      (it) => isPrivate(it) || hasFlag(it, ts.ModifierFlags.Protected) || UNUSABLE_KEY.test(it.name),
    );
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const isGenericMapping =
      (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped &&
      all.length === 0 &&
      checker.getIndexInfosOfType(type).length === 0;
    if (isNominal || isGenericMapping || all.length > MAX_MEMBERS || signatures.length > 1) return "any";
    const [signature] = signatures;
    if (signature) {
      if (all.length > 0) return "any";
      const parameters = parametersOf(checker, signature).map(({ name, type: item, isOptional, isRest }) =>
        isRest ? `...${name}: ${grouped(inner(item))}[]` : `${name}${isOptional ? "?" : ""}: ${inner(item)}`,
      );
      const prefix = type.getCallSignatures().length > 0 ? "" : "new ";
      return `${prefix}(${parameters.join(", ")}) => ${inner(signature.getReturnType())}`;
    }
    const members = [
      ...[...membersOf(checker, type)].map(
        ([key, member]) => `${key}${isOptional(member) ? "?" : ""}: ${inner(checker.getTypeOfSymbol(member))}`,
      ),
      ...checker.getIndexInfosOfType(type).map((info) => `[key: ${inner(info.keyType)}]: ${inner(info.type)}`),
    ];
    return members.length > 0 ? `{ ${members.join("; ")} }` : "{}";
  }
}

function isInGlobalBlock(symbol: ts.Symbol): boolean {
  const isGlobal = (node: ts.Node): boolean => (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
  return ts.findAncestor(declarationOf(symbol), isGlobal) !== undefined;
}

/** Sorted, because the compiler orders a union by when it first met each member. */
export function unionOf(members: readonly string[]): string {
  const all = new Set(
    members.map((member) => (member.includes("=>") && !member.startsWith("{") ? `(${member})` : member)),
  );
  if (all.has("true") && all.has("false") && all.delete("true") && all.delete("false")) all.add("boolean");
  const rank = (member: string): number => ["null", "undefined"].indexOf(member);
  return [...all].sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1)).join(" | ");
}

function grouped(type: string): string {
  return /[|&]|=>|^(?:keyof|typeof|readonly) /.test(type) ? `(${type})` : type;
}
