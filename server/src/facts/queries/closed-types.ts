import type { FilePath, Place } from "../../syntax/place";
import type { TermId } from "../data/terms";
import { placeAt, type Declaration, type Member } from "../entities";
import type { Resolver } from "../resolve/resolver";
import { alternativesOf, instantiatedBy, type Type } from "../resolve/type";

/** One member of a closed type, at its declaration. */
export interface Case extends Place {
  /** The name of an enum's or a constant object's member, and otherwise the value. */
  readonly name: string;
  readonly value: string | number | undefined;
}

/** A type whose values are all declared: an enum, a union of literals, a constant object or array, a discriminant. */
export interface ClosedType {
  /** Empty where the type is written in place. */
  readonly name: string;
  readonly cases: readonly [Case, ...Case[]];
}

export function isSameCase(a: Place, b: Place): boolean {
  return a.start === b.start && a.file === b.file;
}

/** The closed type of a value, if each of its alternatives is a declared case. */
export function closedTypeOf(type: Type, types: Resolver): ClosedType | undefined {
  const found = valuesOf(type).map((it) => casesOf(it, types));
  if (found.some((cases) => cases.length === 0)) return undefined;
  const [first, ...others] = new Map(found.flat().map((it) => [it.value ?? `.${it.name}`, it])).values();
  return first && others.length > 0 ? { name: nameOfType(type), cases: [first, ...others] } : undefined;
}

/** The members of an enum, or of an object that holds nothing but literals. */
export function closedTypeOfConstants(constants: Declaration, types: Resolver): ClosedType | undefined {
  if (constants.kind !== "enum" && constants.kind !== "object") return undefined;
  const [first, ...others] = constants.members.map((member) => caseOfMember(member, types));
  if (!first || others.length === 0) return undefined;
  const isClosed = constants.kind === "enum" || [first, ...others].every(({ value }) => value !== undefined);
  return isClosed ? { name: constants.name, cases: [first, ...others] } : undefined;
}

/** The type of the property that tells the alternatives of a union of objects apart. */
export function discriminantOf(union: Type, file: FilePath, types: Resolver): ClosedType | undefined {
  const alternatives = valuesOf(union);
  const names = alternatives.length > 1 ? alternatives.flatMap((it) => instantiatedBy(it)?.members ?? []) : [];
  for (const name of new Set(names.map((member) => member.name))) {
    const closed = closedTypeOf(types.memberOf(union, name, file), types);
    if (closed && closed.cases.length >= alternatives.length) return closed;
  }
  return undefined;
}

/** The case that a label such as `"free"`, `Plan.Free` or `FREE` stands for. */
export function caseNamedBy(label: Type, text: string, { cases }: ClosedType): Case | undefined {
  if (label.kind === "instance") {
    const { member } = label;
    return member && cases.find((it) => isSameCase(it, placeAt(member.file, member.span)));
  }
  const value = label.kind === "literal" ? String(label.value) : text;
  return cases.find((it) => it.value !== undefined && String(it.value) === value);
}

export function nameOfType(type: Type): string {
  const named = type.alias ?? (type.kind === "instance" ? type.of : undefined);
  if (named) return named.name;
  const parts = type.kind === "union" ? type.parts.filter((part) => alternativesOf(part).length > 0) : [];
  const [name = "", another] = new Set(parts.map(nameOfType));
  return another === undefined ? name : "";
}

/** The alternatives of a type, with what a schema allows in the place of the schema. */
function valuesOf(type: Type): Type[] {
  return alternativesOf(type).flatMap((it) => (it.kind === "external" && it.values ? valuesOf(it.values) : [it]));
}

function casesOf(type: Type, types: Resolver): Case[] {
  if (type.kind === "literal") {
    const { at, value, name = String(value) } = type;
    return at ? [{ file: at.file, start: at.start, end: at.end, name, value }] : [];
  }
  if (type.kind !== "instance" || type.of.kind !== "enum") return [];
  return (type.member ? [type.member] : type.of.members).map((member) => caseOfMember(member, types));
}

function caseOfMember({ file, span, name, type }: Member, types: Resolver): Case {
  return { file, start: span.start, end: span.end, name, value: literalAt(file, type, types) };
}

function literalAt(file: FilePath, term: TermId, types: Resolver): Case["value"] {
  const type = types.of(file, term);
  return type.kind === "literal" ? type.value : undefined;
}
