import { comparePlaces, type FilePath, type Place } from "../../syntax/place";
import { NARROWS_UNION } from "../../vocabulary/standard-library";
import type { CaseList, Lookup } from "../data/cases";
import { labelsOf, type Dispatch, type Label } from "../data/dispatches";
import { UNKNOWN, type TermId } from "../data/terms";
import { placeAt, type Declaration, type Routine } from "../entities";
import type { Names } from "../resolve/names";
import type { Resolver } from "../resolve/resolver";
import { alternativesOf, GLOBAL, instantiatedBy, type Type } from "../resolve/type";
import { remembered } from "../store/memo";
import type { FactStore } from "../store/store";
import { nameOfTerm } from "./chains";
import {
  caseNamedBy,
  closedTypeOf,
  closedTypeOfConstants,
  isSameCase,
  nameOfType,
  type Case,
  type ClosedType,
} from "./closed-types";

/** A dispatch, table, list or test, and the cases of a closed type that it names. */
export interface CaseSite extends Place {
  readonly routine: Routine;
  readonly fact: Dispatch | CaseList;
  readonly type: ClosedType;
  /** Each case that it names, at the first label that does. */
  readonly named: ReadonlyMap<Case, Label>;
  readonly missing: readonly Case[];
  /** Where a table or list is looked up by a value of the type. */
  readonly lookups: readonly (Lookup & Place & { readonly routine: Routine })[];
}

type Fact = Dispatch | CaseList;

/** Finds the places that depend on the cases of a closed type. */
export class CaseSites {
  constructor(
    private readonly store: FactStore,
    private readonly names: Names,
    private readonly types: Resolver,
  ) {}

  /** None where the fact's labels are not the cases of a closed type of the project. */
  of(routine: Routine, fact: Fact): CaseSite | undefined {
    return this.sitesOf(routine)(fact);
  }

  /** The places that name one of these cases, in the order of their files. */
  naming(cases: readonly Case[]): CaseSite[] {
    const sites = [...spellingsOf(cases)].flatMap(this.sitesSpelling);
    return [...new Set(sites)].filter((site) => cases.some((it) => labelFor(it, site))).sort(comparePlaces);
  }

  /** The tables and lists that spell out only cases of the type, though nothing ties them to it. */
  untypedCopiesOf(type: ClosedType): CaseSite[] {
    return this.spelling(spellingsOf(type.cases))
      .filter(
        ([routine, fact]) =>
          "form" in fact && (fact.form === "table" || fact.form === "list") && !this.of(routine, fact),
      )
      .flatMap(([routine, fact]) => this.match(routine, fact, type, []) ?? [])
      .filter(({ fact, named, missing }) => named.size === labelsIn(fact).length && named.size > missing.length);
  }

  private readonly sitesSpelling = remembered((label: string) =>
    this.spelling(new Set([label])).flatMap(([routine, fact]) => this.of(routine, fact) ?? []),
  );

  private spelling(spellings: ReadonlySet<string>): (readonly [Routine, Fact])[] {
    return this.store
      .filesWith("labels", spellings)
      .flatMap((file) => this.store.entitiesOf(file)?.routines ?? [])
      .flatMap((routine) => caseFactsOf(routine).map((fact) => [routine, fact] as const))
      .filter(([, fact]) => labelsIn(fact).some(({ name }) => spellings.has(name)));
  }

  private readonly sitesOf = remembered((routine: Routine) => remembered((fact: Fact) => this.find(routine, fact)));

  /** The declared type counts first, then that of the keys that are looked up, and last the enum of the labels. */
  private find(routine: Routine, fact: Fact): CaseSite | undefined {
    const { file } = routine;
    if ("by" in fact && fact.by === "class") return undefined;
    const subject = fact.subject === undefined ? undefined : this.types.of(file, fact.subject);
    if (subject && alternativesOf(subject).some(isNarrowedByLibrary)) return undefined;
    const lookups = "form" in fact ? this.lookupsOf(file, fact) : [];
    const candidates = [
      fact.subject === undefined ? undefined : this.typeAt(file, fact.subject),
      ...lookups.map((lookup) => this.typeAt(lookup.file, lookup.key)),
      this.typeOfLabel(file, labelsIn(fact)[0]?.term ?? UNKNOWN),
    ];
    for (const type of candidates) {
      const site = type && this.match(routine, fact, type, lookups);
      if (site) return site;
    }
    return undefined;
  }

  private match(routine: Routine, fact: Fact, type: ClosedType, lookups: CaseSite["lookups"]): CaseSite | undefined {
    const { file } = routine;
    const named = new Map<Case, Label>();
    let strays = 0;
    for (const label of labelsIn(fact)) {
      const labelType = this.types.of(file, label.term);
      const found = caseNamedBy(labelType, label.name, type);
      if (found && !named.has(found)) named.set(found, label);
      // A member of the enum outside the type shows that the type was inferred too narrowly.
      else if (!found && labelType.kind === "instance") return undefined;
      else if (!found && alternativesOf(labelType).length > 0) strays++;
    }
    const missing = type.cases.filter((it) => !named.has(it));
    const isDeclaration = [...named].some(([it, label]) => isSameCase(it, placeAt(file, label)));
    if (named.size <= strays || isDeclaration) return undefined;
    return { file, start: fact.start, end: fact.end, routine, fact, type, named, missing, lookups };
  }

  /** The closed type of a term. A discriminant, or a union that is written in a field, goes by the name of its owner. */
  typeAt(file: FilePath, id: TermId): ClosedType | undefined {
    const type = closedTypeOf(this.types.of(file, id), this.types);
    const terms = this.store.get(file)?.terms ?? [];
    let term = terms[id];
    while (term?.[0] === "variable") term = terms[term[1]];
    const owner = type?.name === "" && term?.[0] === "member" ? nameOfType(this.types.of(file, term[1])) : "";
    return type && owner !== "" && term?.[0] === "member" ? { name: `${owner}.${term[2]}`, cases: type.cases } : type;
  }

  private typeOfLabel(file: FilePath, label: TermId): ClosedType | undefined {
    const constants = this.ownerOf(file, label);
    return constants && closedTypeOfConstants(constants, this.types);
  }

  /** The class, enum or object of which the term is a member. */
  private ownerOf(file: FilePath, id: TermId): Declaration | undefined {
    const term = this.store.get(file)?.terms[id];
    const owner = term?.[0] === "member" ? this.types.of(file, term[1]) : undefined;
    return owner && (owner.kind === "declaration" ? owner.of : instantiatedBy(owner));
  }

  private lookupsOf(file: FilePath, { name, holder }: CaseList): CaseSite["lookups"] {
    if (holder === undefined) return [];
    const facts = this.store.get(file);
    const isShared = facts?.terms[holder]?.[0] === "member" || facts?.exports.some((it) => it.name === name) === true;
    return (isShared ? [...new Set([file, ...this.store.filesWith("lookups", [name])])] : [file]).flatMap((user) =>
      (this.store.entitiesOf(user)?.routines ?? [])
        .flatMap((routine) => (routine.body.lookups ?? []).map((lookup) => ({ file: user, routine, ...lookup })))
        .filter(({ collection }) =>
          user === file ? collection === holder : this.refersTo(user, collection, file, name),
        ),
    );
  }

  private refersTo(user: FilePath, id: TermId, file: FilePath, name: string): boolean {
    const terms = this.store.get(user)?.terms ?? [];
    const term = terms[id];
    if (nameOfTerm(terms, id) !== name) return false;
    if (term?.[0] !== "import") return this.ownerOf(user, id)?.file === file;
    const origin = this.names.imported(user, term[1], term[2], "value");
    return origin?.kind === "term" && origin.file === file;
  }
}

/** A label may give a case by its name or by its value. */
function spellingsOf(cases: readonly Case[]): Set<string> {
  return new Set(cases.flatMap(({ name, value }) => (typeof value === "string" ? [name, value] : [name])));
}

export function caseFactsOf({ body }: Routine): Fact[] {
  return [...body.dispatches, ...(body.caseLists ?? [])];
}

/** The label at which a place names the case. */
export function labelFor(wanted: Case, { named }: CaseSite): Label | undefined {
  for (const [it, label] of named) if (isSameCase(it, wanted)) return label;
  return undefined;
}

export function labelsIn(fact: Fact): readonly Label[] {
  return "form" in fact ? fact.labels : labelsOf(fact);
}

/** `Exclude<Kind, "a">` has fewer cases than the enum of its labels, and the resolver cannot tell which. */
function isNarrowedByLibrary(type: Type): boolean {
  return type.kind === "external" && type.origin === GLOBAL && NARROWS_UNION.has(type.path[0]);
}
