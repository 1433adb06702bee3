import { ts } from "../../syntax/compiler";

const DEEPEST = 4;

/**
 * The values that a trace follows: those of one type and its implementations, also inside arrays, promises and the
 * like.
 */
export class Subject {
  private readonly kinds: ReadonlySet<ts.Node>;

  /** `implementations` are the subtypes and object literals whose values count too. */
  constructor(
    private readonly checker: ts.TypeChecker,
    readonly owner: ts.Node,
    private readonly implementations: readonly ts.Node[],
  ) {
    const literal = ts.isTypeAliasDeclaration(owner) && ts.isTypeLiteralNode(owner.type) ? [owner.type] : [];
    this.kinds = new Set([owner, ...literal, ...implementations]);
  }

  isImplementation(type: ts.Type): boolean {
    const declarations = type.getNonNullableType().getSymbol()?.declarations ?? [];
    return declarations.some((it) => !ts.isInterfaceDeclaration(it) && this.implementations.includes(it));
  }

  /** Whether a value of the type may itself be one of the followed values. */
  is(type: ts.Type): boolean {
    if (type.flags & ts.TypeFlags.TypeParameter) {
      const constraint = this.checker.getBaseConstraintOfType(type);
      return constraint !== undefined && constraint !== type && this.is(constraint);
    }
    if (type.aliasSymbol?.name === "Readonly") return type.aliasTypeArguments?.some((it) => this.is(it)) ?? false;
    if (type.isUnionOrIntersection() && type.types.some((it) => this.is(it))) return true;
    const symbol = type.getSymbol();
    const isConstructor = symbol && symbol.flags & ts.SymbolFlags.Class && flagsOf(type) & ts.ObjectFlags.Anonymous;
    return (
      !isConstructor && [symbol, type.aliasSymbol].some((it) => it?.declarations?.some((node) => this.kinds.has(node)))
    );
  }

  /** The type arguments that the subject has in a type, which may be a union with it. */
  typeArgumentsIn(type: ts.Type | undefined): readonly ts.Type[] {
    const own = (type?.isUnion() ? type.types : [type]).find((it) => it && this.is(it));
    return (
      own?.aliasTypeArguments ??
      (own && flagsOf(own) & ts.ObjectFlags.Reference ? this.partsOf(own).map(([, it]) => it) : [])
    );
  }

  /** Whether the type is an array, promise, function or the like, from which a followed value may be taken. */
  isHeldBy(type: ts.Type, depth = 0): boolean {
    return depth < DEEPEST && !this.is(type) && this.partsOf(type).some(([, part]) => this.isIn(part, depth + 1));
  }

  isIn(type: ts.Type, depth = 0): boolean {
    return isUntyped(type) || this.is(type) || this.isHeldBy(type, depth);
  }

  /** The element, result and property types inside a type. Parts of two types that correspond have the same key. */
  partsOf(type: ts.Type): (readonly [key: string, part: ts.Type])[] {
    const { checker } = this;
    if (type.isUnionOrIntersection()) return type.types.flatMap((it) => this.partsOf(it));
    const flags = flagsOf(type);
    if (flags & ts.ObjectFlags.Reference) {
      const reference = type as ts.TypeReference;
      const parts = checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
      // An iterator's further arguments say what it returns and takes, and are `any` unless written.
      const isTable = checker.isTupleType(type) || /Map$/.test(type.getSymbol()?.name ?? "");
      const held = parts.filter((part, index) => index === 0 || isTable || !isUntyped(part));
      return held.map((part) => ["<>", part]);
    }
    if (!(flags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped))) return [];
    const results = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    if (results.length > 0) return results.map((it) => ["()", it.getReturnType()]);
    return [
      ...checker.getIndexInfosOfType(type).map((it) => ["[]", it.type] as const),
      ...type.getProperties().map((it) => [it.name, checker.getTypeOfSymbol(it)] as const),
    ];
  }
}

export function isUntyped(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

function flagsOf(type: ts.Type): ts.ObjectFlags {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : ts.ObjectFlags.None;
}
