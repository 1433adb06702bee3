import { compareText } from "../../vocabulary/words";
import type { Declaration, FileEntities, Member } from "../entities";
import { indexBy } from "../lists";
import type { Names } from "../resolve/names";
import type { Resolver } from "../resolve/resolver";
import { alternativesOf, type External, type Type } from "../resolve/type";
import { keysOfSubtype } from "../store/indexes";
import { derived, remembered } from "../store/memo";
import type { FactStore } from "../store/store";

/** The part of the model that a query about declarations needs. */
export interface TypeQueries {
  readonly types: Resolver;
  readonly hierarchy: Hierarchy;
}

const subtypesByKey = derived(({ declarations, facts }: FileEntities) =>
  indexBy(declarations, (declaration) => keysOfSubtype(declaration, facts)),
);

/** Who extends and implements whom. Only what is declared counts: a class that merely fits an interface does not. */
export class Hierarchy {
  constructor(
    private readonly store: FactStore,
    private readonly names: Names,
    private readonly types: Resolver,
  ) {}

  /** The project's types that it directly extends or implements, the base class first. */
  readonly basesOf = remembered((declaration: Declaration): readonly Declaration[] => {
    const bases = this.baseTypesOf(declaration).flatMap((type) => (type.kind === "instance" ? [type.of] : []));
    return [...new Set(bases)].filter((base) => base !== declaration);
  });

  hasTypeNamed(name: string): boolean {
    return this.store.filesWith("types", [name]).length > 0;
  }

  /** Nearest first. */
  readonly ancestorsOf = remembered((declaration: Declaration) => closureOf(declaration, this.basesOf));

  /** The declaration, and then its ancestors, nearest first. */
  selfAndAncestorsOf(declaration: Declaration): Declaration[] {
    return [declaration, ...this.ancestorsOf(declaration)];
  }

  /** The classes, interfaces and object literals with functions that directly extend or implement it. */
  readonly subtypesOf = remembered((declaration: Declaration): readonly Declaration[] => {
    if (declaration.kind === "object") return [];
    const keys = [...this.names.aliasesOf(declaration.name || "default")];
    if (declaration.kind !== "class" || declaration.isAbstract) {
      keys.push(...this.membersOf(declaration).map(({ name }) => `.${name}`));
    }
    const subtypes = new Set(keys.flatMap((key) => this.subtypesUnder(key).get(declaration) ?? []));
    return [...subtypes].sort((a, b) => compareText(a.file, b.file) || a.span.start - b.span.start);
  });

  /** The subtypes under one index key, grouped by base. Many types may share a key, and then they share this work. */
  private readonly subtypesUnder = remembered((key: string) => {
    const candidates = this.store.filesWith("subtypes", [key]).flatMap((file) => {
      const entities = this.store.entitiesOf(file);
      return (entities && subtypesByKey(entities).get(key)) ?? [];
    });
    return indexBy(candidates, this.basesOf);
  });

  readonly descendantsOf = remembered((declaration: Declaration) => closureOf(declaration, this.subtypesOf));

  /** Its own instance members and the inherited ones that the project declares, one for each name. */
  readonly membersOf = remembered((declaration: Declaration): readonly Member[] => {
    const members = new Map<string, Member>();
    const ancestors = this.ancestorsOf(declaration);
    // An inherited implementation takes precedence over a signature in an interface.
    for (const owner of [
      declaration,
      ...ancestors.filter(hasCode),
      ...ancestors.filter((ancestor) => !hasCode(ancestor)),
    ]) {
      for (const member of owner.members) {
        if (!member.isStatic && member.kind !== "constructor" && !members.has(member.name)) {
          members.set(member.name, member);
        }
      }
    }
    return [...members.values()];
  });

  memberOf(declaration: Declaration, name: string): Member | undefined {
    return this.membersOf(declaration).find((member) => member.name === name);
  }

  classesNamed(name: string): Declaration[] {
    return this.store
      .filesWith("classes", [name])
      .flatMap((file) => this.store.entitiesOf(file)?.declarations ?? [])
      .filter((declaration) => declaration.kind === "class" && declaration.name === name);
  }

  /** The classes that can be built, and the object literals, among its descendants. A mixin only adds to one. */
  implementersOf(declaration: Declaration): Declaration[] {
    return this.descendantsOf(declaration).filter((it) => hasCode(it) && !it.isAbstract && !it.mixin);
  }

  /** The types of packages or the platform that the declaration or an ancestor extends or implements. */
  externalBasesOf(declaration: Declaration): External[] {
    return this.selfAndAncestorsOf(declaration)
      .flatMap((owner) => this.baseTypesOf(owner))
      .filter((type) => type.kind === "external");
  }

  /** Its own name and those of all that it derives from, in the project or outside. */
  selfAndAncestorNamesOf(declaration: Declaration): string[] {
    const foreignNames = this.externalBasesOf(declaration).flatMap(({ path }) => path);
    const names = this.selfAndAncestorsOf(declaration).map(({ name }) => name);
    return [...names, ...foreignNames];
  }

  isError(declaration: Declaration): boolean {
    return this.selfAndAncestorNamesOf(declaration).some((name) => /(Error|Exception)$/.test(name));
  }

  private baseTypesOf({ file, bases }: Declaration): Type[] {
    return bases.flatMap(({ type }) => {
      const alternatives = alternativesOf(this.types.of(file, type));
      // An object that may be either of two types is bound by neither.
      return alternatives.filter(({ kind }) => kind === "instance").length > 1 ? [] : alternatives.flatMap(partsOf);
    });
  }
}

function partsOf(type: Type): readonly Type[] {
  return type.kind === "intersection" ? type.parts.flatMap(partsOf) : [type];
}

function hasCode({ kind }: Declaration): boolean {
  return kind === "class" || kind === "object";
}

function closureOf(
  start: Declaration,
  next: (declaration: Declaration) => readonly Declaration[],
): readonly Declaration[] {
  const found = new Set([start]);
  for (const declaration of found) for (const other of next(declaration)) found.add(other);
  return [...found].slice(1);
}
