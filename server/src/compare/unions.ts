// Matches the members of a union in one version with those in the other.
import { ts } from "../syntax/compiler";
import type { Comparison } from "./comparison";
import { accessTo, type Both, both, isObject, isOptional, membersOf, partsOf, writtenPartsOf } from "./declarations";
import type { Scope } from "./witness";

export interface UnionMatch {
  /** Members that stand for each other, and are to be compared further. */
  readonly pairs: readonly Both<ts.Type>[];
  /** The members of each version that the other has nothing for. */
  readonly unmatched: Both<readonly ts.Type[]>;
}

export function matchUnions(comparison: Comparison, types: Both<ts.Type>, scope: Scope): UnionMatch {
  const { spellers, checkers } = comparison;
  const written = both(types, writtenPartsOf);
  const nameOf = (type: ts.Type, side: keyof Both<unknown>): string | undefined => spellers[side].nameOf(type)?.code;
  // A named union that both versions have is compared under its own name, and is not taken apart here.
  const kept = written.before.flatMap((before) => {
    const name = before.isUnion() && nameOf(before, "before");
    const after = name && written.after.find((it) => nameOf(it, "after") === name);
    return after ? [{ before, after }] : [];
  });
  const parts = both(written, (list, side) =>
    list.filter((it) => !kept.some((pair) => pair[side] === it)).flatMap(partsOf),
  );
  const pairs: Both<ts.Type>[] = [...kept];
  const left = both(parts, (list) => new Set(list.filter(isObject)));
  const pairBy = (keyOf: (type: ts.Type, side: keyof Both<unknown>) => string | undefined): void => {
    const keys = new Map([...left.after].map((type) => [type, keyOf(type, "after")]));
    for (const before of left.before) {
      const key = keyOf(before, "before");
      const after = key ? [...left.after].find((it) => keys.get(it) === key) : undefined;
      if (after && left.before.delete(before) && left.after.delete(after)) pairs.push({ before, after });
    }
  };
  pairBy((type, side) => nameOf(type, side) && spellers[side].spell(type, scope));
  pairBy((type, side) => tagsOf(checkers[side], type).join());
  pairBy((type, side) => nameOf(type, side) ?? type.aliasSymbol?.name ?? type.getSymbol()?.name.replace(/^__.*/, ""));
  pairBy((type, side) => [...membersOf(checkers[side], type).keys()].sort().join());
  pairBy((type) => (type.getCallSignatures().length > 0 ? "function" : undefined));
  const isOnlyOne = left.before.size === 1 && left.after.size === 1;
  const isAlone = pairs.length === kept.length;
  pairBy((type, side) => (isOnlyOne && (isAlone || tagsOf(checkers[side], type).length === 0) ? "object" : undefined));

  const spelled = both(
    parts,
    (list, side) => new Set(list.filter((it) => !isObject(it)).map((it) => spellers[side].spell(it, scope))),
  );
  const unmatched = both(parts, (list, side) => {
    const other = spelled[side === "before" ? "after" : "before"];
    const isCovered = (type: ts.Type): boolean =>
      [type, checkers[side].getBaseTypeOfLiteralType(type)].some((it) => other.has(spellers[side].spell(it, scope)));
    return list.filter((type) => (isObject(type) ? left[side].has(type) : !isCovered(type)));
  });
  return { pairs, unmatched };
}

/** The required properties that have one literal value, as `[key, value]`. */
export function tagsOf(checker: ts.TypeChecker, type: ts.Type): [key: string, value: string][] {
  if (checker.isArrayLikeType(type)) return [];
  return [...membersOf(checker, type)].flatMap(([key, member]): [string, string][] => {
    if (isOptional(member) || !(member.flags & ts.SymbolFlags.Property)) return [];
    const value = checker.getTypeOfSymbol(member);
    if (value.isStringLiteral() || value.isNumberLiteral()) return [[key, JSON.stringify(value.value)]];
    return value.flags & ts.TypeFlags.BooleanLiteral ? [[key, checker.typeToString(value)]] : [];
  });
}

/** A condition under which the variable has this member of the union, if a client can tell it from the others. */
export function testFor(checker: ts.TypeChecker, part: ts.Type, union: ts.Type, variable: string): string | undefined {
  const others = partsOf(union).filter((it) => it !== part && isObject(it));
  const isFunction = (type: ts.Type): boolean => type.getCallSignatures().length > 0;
  if (isFunction(part)) return others.some(isFunction) ? undefined : `typeof ${variable} === "function"`;
  if (checker.isArrayType(part)) return `Array.isArray(${variable})`;
  const isAnObject = partsOf(union).every(isObject) ? [] : [`typeof ${variable} === "object"`, variable];
  if (others.length === 0) return isAnObject.join(" && ");
  const tag = tagsOf(checker, part).find(([key, value]) =>
    others.every((other) => tagsOf(checker, other).some((it) => it[0] === key && it[1] !== value)),
  );
  if (tag) return [...isAnObject, `${variable}${accessTo(tag[0])} === ${tag[1]}`].join(" && ");
  const own = checker.getPropertiesOfType(part).find(({ name }) => others.every((other) => !other.getProperty(name)));
  return own && [...isAnObject, `${JSON.stringify(own.name)} in ${variable}`].join(" && ");
}
