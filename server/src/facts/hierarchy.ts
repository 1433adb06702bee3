import type { Declaration, Member } from "./entities";
import { memoised } from "./memo";
import { declaredNameOf, type Names } from "./resolve/names";
import type { Resolver } from "./resolve/resolver";
import { alternativesOf, type External, type Type } from "./resolve/type";
import type { FactStore, IndexKeys } from "./store";

const BASE_NAMES: IndexKeys = (facts) =>
  facts.declarations.flatMap(({ kind, bases }) =>
    kind === "object" ? [] : bases.map(({ type }) => declaredNameOf(facts, type)),
  );

/** The type that an object literal must have is often written nowhere near it, so it is found by its members. */
const TYPED_OBJECT_MEMBERS: IndexKeys = (facts) =>
  facts.declarations.flatMap(({ kind, bases, members }) =>
    kind === "object" && bases.length > 0 ? members.filter(({ callable }) => callable).map(({ name }) => name) : [],
  );

/** Who extends and implements whom. Only what is declared counts: a class that merely fits an interface does not. */
export class Hierarchy {
  constructor(
    private readonly store: FactStore,
    private readonly names: Names,
    private readonly types: Resolver,
  ) {}

  /** The project's types that it directly extends or implements, the base class first. */
  readonly basesOf = memoised((declaration: Declaration): readonly Declaration[] => {
    const bases = this.baseTypesOf(declaration).flatMap((type) => (type.kind === "instance" ? [type.of] : []));
    return [...new Set(bases)].filter((base) => base !== declaration);
  });

  /** Nearest first. */
  readonly ancestorsOf = memoised((declaration: Declaration) => closureOf(declaration, this.basesOf));

  /** The classes, interfaces and object literals with functions that directly extend or implement it. */
  readonly subtypesOf = memoised((declaration: Declaration): readonly Declaration[] => {
    const aliases = this.names.aliasesOf(declaration.name || "default");
    const memberNames = new Set(this.membersOf(declaration).map(({ name }) => name));
    const files = new Set([
      ...this.store.filesWith(BASE_NAMES, aliases),
      ...this.store.filesWith(TYPED_OBJECT_MEMBERS, memberNames),
    ]);
    return [...files].sort().flatMap((file) => {
      const entities = this.store.entitiesOf(file);
      const mayExtend = ({ kind, bases, members }: Declaration): boolean =>
        kind === "object"
          ? bases.length > 0 && members.some(({ name, callable }) => callable && memberNames.has(name))
          : bases.some(({ type }) => entities && aliases.has(declaredNameOf(entities.facts, type)));
      return (
        entities?.declarations.filter((other) => mayExtend(other) && this.basesOf(other).includes(declaration)) ?? []
      );
    });
  });

  readonly descendantsOf = memoised((declaration: Declaration) => closureOf(declaration, this.subtypesOf));

  /** Its own instance members and the inherited ones that the project declares, one for each name. */
  readonly membersOf = memoised((declaration: Declaration): readonly Member[] => {
    const members = new Map<string, Member>();
    const ancestors = this.ancestorsOf(declaration);
    // Code that is inherited hides a signature that is only promised.
    for (const owner of [
      declaration,
      ...ancestors.filter(hasCode),
      ...ancestors.filter((ancestor) => !hasCode(ancestor)),
    ]) {
      for (const member of owner.members) {
        if (!member.isStatic && member.kind !== "constructor" && !members.has(member.name))
          members.set(member.name, member);
      }
    }
    return [...members.values()];
  });

  memberOf(declaration: Declaration, name: string): Member | undefined {
    return this.membersOf(declaration).find((member) => member.name === name);
  }

  /** The classes that can be built, and the object literals, among its descendants. */
  implementersOf(declaration: Declaration): Declaration[] {
    return this.descendantsOf(declaration).filter((descendant) => hasCode(descendant) && !descendant.isAbstract);
  }

  /** What it or an ancestor extends or implements from a package or the platform. */
  foreignBasesOf(declaration: Declaration): External[] {
    return [declaration, ...this.ancestorsOf(declaration)]
      .flatMap((owner) => this.baseTypesOf(owner))
      .filter((type) => type.kind === "external");
  }

  isError(declaration: Declaration): boolean {
    const foreignNames = this.foreignBasesOf(declaration).flatMap(({ path }) => path);
    const names = [declaration, ...this.ancestorsOf(declaration)].map(({ name }) => name);
    return [...names, ...foreignNames].some((name) => /(Error|Exception)$/.test(name));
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
