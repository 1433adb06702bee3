import type { FilePath } from "../../syntax/place";
import { compareText } from "../../vocabulary/words";
import { caseNamesOf, type Dispatch, labelsOf } from "../data/dispatches";
import type { TermId } from "../data/terms";
import type { Declaration, Member, Routine } from "../entities";
import { groupBy } from "../lists";
import type { Resolver } from "../resolve/resolver";
import { alternativesOf, instantiatedBy, type Type } from "../resolve/type";
import { remembered } from "../store/memo";
import type { FactStore } from "../store/store";
import { closedTypeOf } from "./closed-types";
import type { Hierarchy } from "./hierarchy";

export interface DispatchSite {
  readonly routine: Routine;
  readonly dispatch: Dispatch;
}

/** What the subject of a dispatch is. A `closed` code is an enum or a union of literals; an `open` one is any string. */
interface TypeCode {
  readonly kind: "closed" | "open" | "number" | "foreign" | "unknown";
  /** The enum, alias, constant object or field that declares it. */
  readonly declaredBy: Declaration | Member | undefined;
  /** How many cases there are, where that is known. */
  readonly size?: number;
}

/** A request body comes from a framework, but the project defines the codes in it. */
const REQUEST_BODY = "body";
const MAX_STRAY_CASES = 2;

/** Finds the type code that a conditional tests, and the other conditionals that test the same one. */
export class TypeCodes {
  constructor(
    private readonly store: FactStore,
    private readonly types: Resolver,
    private readonly hierarchy: Hierarchy,
  ) {}

  of({ routine: { file }, dispatch }: DispatchSite): TypeCode {
    const subject = this.types.of(file, dispatch.subject);
    const labels = labelsOf(dispatch).map(({ term }) => term);
    const constants = labels
      .map((label) => this.holderOf(file, label))
      .find((holder) => holder?.kind === "enum" || holder?.kind === "object");
    const base = dispatch.by === "class" ? instantiatedBy(subject) : undefined;
    const declaredBy = constants ?? base ?? namedTypeOf(subject) ?? this.fieldOf(file, dispatch.subject);
    const kinds = [...alternativesOf(subject), ...labels.map((label) => this.types.of(file, label))].map(
      ({ kind }) => kind,
    );
    if (subject.kind === "external" && subject.path.includes(REQUEST_BODY)) return { kind: "open", declaredBy };
    const inferred = kinds.includes("external") ? closedTypeOf(subject, this.types) : undefined;
    if (inferred) return { kind: "closed", declaredBy, size: inferred.cases.length };
    if (kinds.includes("external") && !constants) return { kind: "foreign", declaredBy };
    const isAnyString = dispatch.subjectText.endsWith(".constructor.name") || this.isUndeclared(file, dispatch.subject);
    const kind = isAnyString ? "open" : kindOf(subject, constants);
    const cases = (constants ?? instantiatedBy(subject))?.members ?? alternativesOf(subject);
    return { kind, declaredBy, size: kind === "closed" ? cases.length : undefined };
  }

  /** The other dispatches on the same declared code that tell much the same cases apart. */
  siblingsOf(site: DispatchSite): DispatchSite[] {
    const { declaredBy } = this.of(site);
    if (!declaredBy) return [];
    const sites = caseNamesOf(site.dispatch).flatMap((name) => this.sitesWithLabel(name).get(declaredBy) ?? []);
    return [...groupBy(sites, ({ dispatch }) => dispatch).values()]
      .flatMap(([other, again]) => (other && again && other.dispatch !== site.dispatch ? [other] : []))
      .filter((other) => haveLikeCases(site.dispatch, other.dispatch))
      .sort((a, b) => compareText(a.routine.file, b.routine.file) || a.dispatch.start - b.dispatch.start);
  }

  /** The conditionals with a given label, grouped by the declaration of their type code. */
  private readonly sitesWithLabel = remembered((name: string) => {
    const sites = this.store
      .filesWith("labels", [name])
      .flatMap((file) => this.store.entitiesOf(file)?.routines ?? [])
      .flatMap((routine) => routine.body.dispatches.map((dispatch) => ({ routine, dispatch })))
      .filter(({ dispatch }) => labelsOf(dispatch).some((label) => label.name === name));
    return groupBy(sites, (site) => this.of(site).declaredBy);
  });

  /** A field that a class without a base reads and never declares, as in a snippet. */
  private isUndeclared(file: FilePath, id: TermId): boolean {
    const term = this.store.get(file)?.terms[id];
    const holder = this.holderOf(file, id);
    if (term?.[0] !== "member" || holder?.kind !== "class" || holder.bases.length > 0) return false;
    return this.hierarchy.memberOf(holder, term[2]) === undefined;
  }

  /** The class, enum or object of which the term is a member. */
  private holderOf(file: FilePath, id: TermId): Declaration | undefined {
    const term = this.store.get(file)?.terms[id];
    const holder = term?.[0] === "member" ? this.types.of(file, term[1]) : undefined;
    return holder && (holder.kind === "declaration" ? holder.of : (instantiatedBy(holder) ?? namedTypeOf(holder)));
  }

  /** The field that the subject reads, or for a discriminant the union that has it. */
  private fieldOf(file: FilePath, id: TermId): Declaration | Member | undefined {
    const term = this.store.get(file)?.terms[id];
    if (term?.[0] === "variable") return this.fieldOf(file, term[1]);
    const holder = this.holderOf(file, id);
    return holder && term?.[0] === "member" ? (this.hierarchy.memberOf(holder, term[2]) ?? holder) : undefined;
  }
}

/** Two conditionals with few cases in common make separate decisions, even if they test the same type code. */
function haveLikeCases(first: Dispatch, second: Dispatch): boolean {
  const [ofFirst, ofSecond] = [caseNamesOf(first), caseNamesOf(second)];
  const shared = ofFirst.filter((name) => ofSecond.includes(name)).length;
  const unshared = ofFirst.length + ofSecond.length - 2 * shared;
  return unshared <= MAX_STRAY_CASES || shared * 2 > Math.max(ofFirst.length, ofSecond.length);
}

function namedTypeOf(type: Type): Declaration | undefined {
  if (type.alias) return type.alias;
  if (type.kind === "union") return type.parts.map(namedTypeOf).find(Boolean);
  return type.kind === "instance" && type.of.kind === "enum" ? type.of : undefined;
}

function kindOf(subject: Type, constants: Declaration | undefined): TypeCode["kind"] {
  const parts = alternativesOf(subject);
  if (constants?.kind === "enum" || instantiatedBy(subject)?.kind === "enum") return "closed";
  if (parts.length > 1 && parts.every(({ kind }) => kind === "literal")) return "closed";
  if (constants) return "open";
  if (parts.some((part) => part.kind === "primitive" && part.name === "number")) return "number";
  return parts.some(({ kind }) => kind === "untyped" || kind === "literal" || kind === "primitive")
    ? "open"
    : "unknown";
}
