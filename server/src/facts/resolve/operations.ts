import { COMPONENT_TYPES } from "../../vocabulary/standard-library";
import { placeAt, type Member } from "../entities";
import { CALL_STEP, mapAlternatives, stepInto, unionOf, UNKNOWN_TYPE, type Type } from "./type";

export function resultOf(callee: Type): Type {
  return mapAlternatives(callee, (part) => {
    if (part.kind === "function") return part.result();
    if (part.kind === "external") return stepInto(part, CALL_STEP);
    return part.kind === "untyped" ? part : UNKNOWN_TYPE;
  });
}

/** The type of a function's parameter. A callback of external code gets external values, except for a component's props. */
export function parameterOf(callee: Type, index: number): Type {
  return mapAlternatives(callee, (part) => {
    if (part.kind === "function") return part.parameter(index);
    if (part.kind !== "external") return part.kind === "untyped" ? part : UNKNOWN_TYPE;
    const props = index === 0 && COMPONENT_TYPES.has(part.path.at(-2)) ? part.typeArguments?.[0] : undefined;
    return props ?? stepInto(part, `(${index})`);
  });
}

/** What `value[key]` yields for an unknown key, and so what `(typeof KINDS)[keyof typeof KINDS]` means. */
export function indexedOf(type: Type, typeOfMember: (member: Member) => Type): Type {
  return mapAlternatives(type, (part) => {
    if (part.kind === "container") return part.element;
    if (part.kind === "instance") {
      return part.of.kind === "object" ? unionOf(part.of.members.map(typeOfMember)) : UNKNOWN_TYPE;
    }
    if (part.kind === "external") return stepInto(part, "[]");
    return part.kind === "untyped" ? part : UNKNOWN_TYPE;
  });
}

export function keysOf(type: Type): Type {
  if (type.kind !== "instance" && type.kind !== "declaration") return UNKNOWN_TYPE;
  return unionOf(
    type.of.members.map(({ name, file, span }): Type => ({ kind: "literal", value: name, at: placeAt(file, span) })),
  );
}

/** A literal in a constant object is a case, which that member declares. */
export function heldBy({ owner, name, file, span }: Member, type: Type): Type {
  const isCase = owner.kind === "object" && type.kind === "literal" && !type.at;
  return isCase ? { kind: "literal", value: type.value, at: placeAt(file, span), name } : type;
}
