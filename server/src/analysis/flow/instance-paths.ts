// How a value holds an instance, and what types say about that.
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import { LANGUAGE_TYPINGS, STANDS_FOR_ARGUMENT } from "../../vocabulary/standard-library";
import { isUntyped } from "../classes/subject";
import { type Compilation, isOwn } from "../compilation";
import { membersOfUnion } from "./narrowing";

/**
 * The steps from a value to the instance in it: property names, `ELEMENT`, `RESULT` and `FIELD`. It is empty for the
 * instance itself. A promise counts as the value that it gives.
 */
export type Path = readonly string[];

/** An element of a collection, however deeply collections are nested. */
export const ELEMENT = "[]";
/** The result of a function. */
export const RESULT = "()";
/** A field of another class. It needs no name, since the reads of that field are found from its declaration. */
export const FIELD = ".";

export function inside(step: string, path: Path): Path {
  return step === ELEMENT && path[0] === ELEMENT ? path : [step, ...path];
}

/** The declaration or assertion whose written type has this mention of a class, and where the instance is in it. */
export function holderOfMention(mention: ts.Node, path: Path = []): { node: ts.Node; path: Path } | undefined {
  const { parent } = mention;
  if (ts.isUnionTypeNode(parent) || ts.isIntersectionTypeNode(parent) || ts.isParenthesizedTypeNode(parent)) {
    return holderOfMention(parent, path);
  }
  if (ts.isTypeReferenceNode(parent) && STANDS_FOR_ARGUMENT.test(parent.typeName.getText())) {
    return holderOfMention(parent, path);
  }
  if (ts.isTypeOperatorNode(parent)) {
    return parent.operator === ts.SyntaxKind.ReadonlyKeyword ? holderOfMention(parent, path) : undefined;
  }
  if (ts.isArrayTypeNode(parent) || ts.isTupleTypeNode(parent) || ts.isTypeReferenceNode(parent)) {
    return holderOfMention(parent, inside(ELEMENT, path));
  }
  return ts.isTypeNode(parent) ? undefined : { node: parent, path };
}

/** Whether it is an array, a record, or a generic type of a library such as `Map` or `Observable`. */
export function isCollection(code: Compilation, type: ts.Type): boolean {
  return membersOfUnion(code.checker.getAwaitedType(type) ?? type).some((it) => {
    const declarations = it.getSymbol()?.declarations ?? [];
    if (!(it.flags & ts.TypeFlags.Object) || declarations.some((one) => ts.isClassLike(one) && isOwn(code, one))) {
      return false;
    }
    const isGeneric = ((it as ts.TypeReference).typeArguments?.length ?? 0) > 0;
    return (
      code.checker.getIndexInfosOfType(it).length > 0 || (isGeneric && !declarations.some((one) => isOwn(code, one)))
    );
  });
}

/** Whether a value of the type can be an object of one of the `kinds`. Names decide, since type arguments are not known. */
export function admits({ checker }: Compilation, type: ts.Type, kinds: readonly ts.Type[] | undefined): boolean {
  const awaited = checker.getAwaitedType(type) ?? type;
  return membersOfUnion(checker.getBaseConstraintOfType(awaited) ?? awaited).some((it) => {
    if (isUntyped(it) || it.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive)) return true;
    if (!(it.flags & ts.TypeFlags.StructuredType)) return false;
    const fits = (kind: ts.Type): boolean =>
      it
        .getProperties()
        .every(({ flags, escapedName }) => flags & ts.SymbolFlags.Optional || namesIn(kind).has(escapedName));
    return kinds?.some(fits) ?? true;
  });
}

const namesIn = derived((type: ts.Type) => new Set(type.getProperties().map(({ escapedName }) => escapedName)));

/**
 * Whether a library's parameter asks for an object with methods at the place where the instance is. Such a library calls
 * the object. One that stores, sends or copies it takes any object, or one of plain data.
 */
export function asksForMethods(code: Compilation, declared: ts.Type, path: Path): boolean {
  const { checker } = code;
  const [step, ...rest] = path;
  return (
    membersOfUnion(declared.getNonNullableType())
      .filter((it) => !(it.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike)))
      .map((type) => {
        if (step === undefined || step === FIELD) {
          return type.getProperties().some((it) => isRequiredMethod(checker, it));
        }
        const property = type.getProperty(step);
        const part =
          step === ELEMENT
            ? (type.getNumberIndexType() ?? type.getStringIndexType())
            : step === RESULT
              ? type.getCallSignatures()[0]?.getReturnType()
              : property && checker.getTypeOfSymbol(property);
        if (!part) return false;
        return (part.flags & ts.TypeFlags.Void) !== 0 || asksForMethods(code, part, rest);
      })
      .includes(true) && !membersOfUnion(declared).some(takesAnyObject)
  );
}

function isRequiredMethod(checker: ts.TypeChecker, property: ts.Symbol): boolean {
  const isOfLanguage = property.declarations?.some((it) => LANGUAGE_TYPINGS.test(it.getSourceFile().fileName));
  if (isOfLanguage || property.flags & ts.SymbolFlags.Optional) return false;
  return checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
}

function takesAnyObject(type: ts.Type): boolean {
  return isUntyped(type) || (type.flags & ts.TypeFlags.NonPrimitive) !== 0;
}
