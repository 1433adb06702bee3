import { ts } from "../../syntax/compiler";
import { declarationOfType, supertypesOf } from "../classes/hierarchy";
import { isUntyped, type Subject } from "../classes/subject";
import type { Compilation } from "../compilation";
import { membersOfUnion } from "./narrowing";
import { membersDemandedBy, propertyNameOf } from "./uses";

/**
 * What a parameter or variable of some type requires of the traced values, when it is given one or a collection of
 * them.
 */
interface Demand {
  /** The members that it declares. Optional ones count, since they are used if they are there. */
  readonly members: string[];
  /** The type parameters whose constraint the value has to meet, and which may be retyped together with it. */
  readonly bounds: ts.TypeParameterDeclaration[];
  /** No type with fewer members would be accepted. */
  needsWholeType: boolean;
  /** The place takes any object, and may look at all its properties. */
  isExposed: boolean;
}

const DEEPEST = 6;
const OBJECT = ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Instantiable;

export function demandOf(
  code: Compilation,
  subject: Subject,
  { actual: given, expected }: { actual: ts.Type; expected: ts.Type | undefined },
  isRetypable: (bound: ts.TypeParameterDeclaration) => boolean,
): Demand {
  const { checker } = code;
  const demand: Demand = { members: [], bounds: [], needsWholeType: expected === undefined, isExposed: false };
  const compare = (actual: ts.Type, declared: ts.Type, depth: number): void => {
    const wanted = declared.flags & ts.TypeFlags.Instantiable ? checker.getBaseConstraintOfType(declared) : declared;
    const bound = declared.getSymbol()?.declarations?.find(ts.isTypeParameterDeclaration);
    if (bound && isRetypable(bound)) demand.bounds.push(bound);
    else if (!wanted || isUntyped(wanted) || depth > DEEPEST) demand.isExposed = true;
    else if (wanted.isUnion()) wanted.types.forEach((it) => compare(actual, it, depth + 1));
    else if (!(wanted.flags & OBJECT)) return;
    else if (subject.isHeldBy(actual)) compareParts(actual, wanted, depth);
    else if (subject.is(wanted) || !membersDemandedBy(code, wanted)) demand.needsWholeType = true;
    else {
      demand.members.push(...checker.getPropertiesOfType(wanted).map(propertyNameOf));
      demand.needsWholeType ||= wanted.getCallSignatures().length > 0 && actual.getCallSignatures().length > 0;
      demand.isExposed ||= wanted.getProperties().length === 0 || wanted.getStringIndexType() !== undefined;
    }
  };
  const compareParts = (actual: ts.Type, wanted: ts.Type, depth: number): void => {
    for (const [key, part] of subject.partsOf(actual).filter(([, it]) => subject.isIn(it))) {
      const property = wanted.getProperty(key);
      const matching = property
        ? [checker.getTypeOfSymbol(property)]
        : subject.partsOf(wanted).flatMap(([other, it]) => (other === key || other === "[]" ? [it] : []));
      demand.isExposed ||= matching.length === 0;
      for (const it of matching) compare(part, it, depth + 1);
    }
  };
  if (expected) compare(given, expected, 0);
  return demand;
}

/**
 * Whether a value is accepted as one of the subject's classes only because it has the same members, without inheriting
 * from it.
 */
export function passesOnlyByShape(code: Compilation, subject: Subject, actual: ts.Type, expected: ts.Type): boolean {
  const wanted = subject.isImplementation(expected) ? declarationOfType(expected.getNonNullableType()) : undefined;
  if (!wanted || !ts.isClassLike(wanted)) return false;
  return membersOfUnion(actual).some((type) => {
    const own = declarationOfType(type);
    return subject.is(type) && own !== wanted && !(own && supertypesOf(code, own).includes(wanted));
  });
}
