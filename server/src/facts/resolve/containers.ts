import { YIELD_AN_ELEMENT, YIELD_THE_ELEMENTS, ADDS_TO_COLLECTION } from "../../vocabulary/standard-library";
import type { Container } from "../data/terms";
import { mapAlternatives, stepInto, UNKNOWN_TYPE, type FunctionType, type Type } from "./type";

type ContainerType = Extract<Type, { kind: "container" }>;

const REDUCE = new Set(["reduce", "reduceRight"]);

/** The members of arrays, sets, maps, records and promises, as far as they pass elements on. */
export function memberOfContainer({ container, element }: ContainerType, name: string): Type {
  if (container === "record") return element;
  if (name === "length" || name === "size") return { kind: "primitive", name: "number" };
  const position = REDUCE.has(name) ? 1 : 0;
  const callback = functionOf((index) => (index === position && name !== "catch" ? element : UNKNOWN_TYPE));
  const parameter = ADDS_TO_COLLECTION.test(name) ? element : callback;
  if (YIELD_AN_ELEMENT.has(name)) return functionOf(() => parameter, element);
  return functionOf(() => parameter, YIELD_THE_ELEMENTS.has(name) ? containerOf("array", element) : UNKNOWN_TYPE);
}

/** What `for...of` and array destructuring yield. A map yields pairs, which have no type here. */
export function elementOf(type: Type): Type {
  return mapAlternatives(type, (part) => {
    if (part.kind === "container") return part.container === "array" ? part.element : UNKNOWN_TYPE;
    if (part.kind === "external") return { ...stepInto(part, "[]"), values: part.values && elementOf(part.values) };
    return part.kind === "untyped" ? part : UNKNOWN_TYPE;
  });
}

/** What `for (const [, value] of ...)` yields. */
export function entryOf(type: Type): Type {
  return mapAlternatives(type, (part) =>
    part.kind === "container" && part.container === "map" ? part.element : elementOf(elementOf(part)),
  );
}

export function awaited(type: Type): Type {
  if (type.kind === "union") return { ...type, parts: type.parts.map(awaited) };
  return type.kind === "container" && type.container === "promise" ? type.element : type;
}

function containerOf(container: Container, element: Type): Type {
  return { kind: "container", container, element };
}

function functionOf(parameter: (index: number) => Type, result: Type = UNKNOWN_TYPE): FunctionType {
  return { kind: "function", parameter, result: () => result };
}
