import type { FilePath } from "../../syntax/place";
import { COMPONENT_BASE, COMPONENT_DATA } from "../../vocabulary/react";
import { GLOBAL_OBJECTS } from "../../vocabulary/standard-library";
import type { Callable } from "../data/declarations";
import { UNKNOWN, type Space } from "../data/terms";
import type { Declaration, FileEntities, Member } from "../entities";
import { groupBy } from "../lists";
import { derived } from "../store/memo";
import type { FactStore } from "../store/store";
import { memberOfContainer } from "./containers";
import type { Names } from "./names";
import { heldBy } from "./operations";
import type { Resolver } from "./resolver";
import { GLOBAL, mapAlternatives, pickedFrom, stepInto, substitute, UNKNOWN_TYPE } from "./type";
import type { External, FunctionType, Instance, Type } from "./type";

const membersByName = derived(({ members }: Declaration) => groupBy(members, ({ name }) => name));
const declarationsByName = derived(({ declarations }: FileEntities) => groupBy(declarations, ({ name }) => name));

/** The part of the resolver that looks inside a type. */
export class MemberLookup {
  constructor(
    private readonly store: FactStore,
    private readonly names: Names,
    private readonly resolver: Resolver,
  ) {}

  memberOf(type: Type, name: string, from: FilePath): Type {
    return mapAlternatives(type, (part) => {
      if (
        part.kind === "external" &&
        part.origin === GLOBAL &&
        part.path.length === 1 &&
        GLOBAL_OBJECTS.has(part.path[0])
      ) {
        return this.memberOfGlobalObject(name, from);
      }
      return this.find(part, name, new Set()) ?? UNKNOWN_TYPE;
    });
  }

  /** A name inside a module or a namespace. */
  exportOf(type: Type, name: string, space: Space): Type {
    if (type.kind === "module") {
      const found = this.names.exportOf(type.file, name, space);
      return this.resolver.ofOrigin(this.names.generatorOf(name, found) ?? found, space);
    }
    if (type.kind !== "declaration") return this.find(type, name, new Set()) ?? UNKNOWN_TYPE;
    return this.namespaceMember(type.of, name, space) ?? this.staticMember(type.of, name, new Set()) ?? UNKNOWN_TYPE;
  }

  /** A function, a class or an interface with a call signature as something to call; any other type as it is. */
  signatureOf(type: Type): Type {
    if (type.kind === "instance" && type.of.signature !== undefined) {
      return substitute(this.resolver.of(type.of.file, type.of.signature), type);
    }
    if (type.kind !== "declaration") return type;
    const callable = type.of.callable ?? membersByName(type.of).get("constructor")?.[0]?.callable;
    return callable ? this.functionOf(type.of.file, callable) : UNKNOWN_TYPE;
  }

  private find(type: Type, name: string, seen: Set<Declaration>): Type | undefined {
    switch (type.kind) {
      case "instance":
        return this.instanceMember(type, name, seen);
      case "declaration":
        return this.staticMember(type.of, name, seen) ?? this.namespaceMember(type.of, name, "value");
      case "module":
        return this.exportOf(type, name, "value");
      case "container":
        return memberOfContainer(type, name);
      case "intersection":
        return this.firstAmong(type.parts, name, seen);
      case "external": {
        const whole = pickedFrom(type);
        const picked = whole && this.find(whole, name, seen);
        if (picked) return picked;
        const data = type.typeArguments?.[COMPONENT_DATA.indexOf(name)];
        if (data && COMPONENT_BASE.test(type.path.at(-2) ?? "")) return data;
        if (type.values) return { ...stepInto(type, name), values: this.find(type.values, name, new Set(seen)) };
        return type.path.length === 0 && name === "default" ? type : stepInto(type, name);
      }
      case "function":
        return name === "bind" ? { ...type, member: undefined, result: () => type } : undefined;
      case "union":
      case "typeParameter": {
        const found = mapAlternatives(type, (part) => this.find(part, name, new Set(seen)) ?? UNKNOWN_TYPE);
        return found.kind === "unknown" ? undefined : found;
      }
      case "untyped":
        return type;
      default:
        type.kind satisfies "unknown" | "primitive" | "literal";
        return undefined;
    }
  }

  /** External and untyped types seem to have every member, so they are asked last. */
  private firstAmong(types: readonly Type[], name: string, seen: Set<Declaration>): Type | undefined {
    const isOpen = (type: Type): type is External => type.kind === "external" || type.kind === "untyped";
    for (const type of [...types.filter((part) => !isOpen(part)), ...types.filter(isOpen)]) {
      const found = this.find(type, name, seen);
      if (found) return found;
    }
    return undefined;
  }

  private instanceMember(instance: Instance, name: string, seen: Set<Declaration>): Type | undefined {
    const { of } = instance;
    if (seen.has(of)) return undefined;
    seen.add(of);
    const merged = of.kind === "interface" ? this.namesakesOf(of).filter(({ kind }) => kind === of.kind) : [];
    for (const part of [of, ...merged]) {
      const member = membersByName(part)
        .get(name)
        ?.find(({ isStatic }) => !isStatic);
      if (member) return substitute(this.typeOfMember(member), instance);
    }
    const bases = of.bases.filter(({ relation }) => relation === "extends" || of.isAbstract);
    const inherited = this.firstAmong(
      bases.map(({ type }) => this.resolver.of(of.file, type)),
      name,
      seen,
    );
    return inherited && substitute(inherited, instance);
  }

  private staticMember(of: Declaration, name: string, seen: Set<Declaration>): Type | undefined {
    if (seen.has(of)) return undefined;
    seen.add(of);
    const member = membersByName(of)
      .get(name)
      ?.find(({ isStatic }) => isStatic === true || of.kind === "enum");
    if (member) {
      return of.kind === "enum" ? { kind: "instance", of, typeArguments: [], member } : this.typeOfMember(member);
    }
    const base = of.kind === "class" ? of.bases.find(({ relation }) => relation === "extends") : undefined;
    const parent = base && this.resolver.of(of.file, base.type);
    if (parent?.kind === "external") return this.namespaceMember(of, name, "value") ?? stepInto(parent, name);
    return parent?.kind === "instance" ? this.staticMember(parent.of, name, seen) : undefined;
  }

  private namespaceMember(of: Declaration, name: string, space: Space): Type | undefined {
    for (const { file, exports } of [of, ...this.namesakesOf(of)]) {
      const origin = exports && this.names.among(file, exports, name, space);
      if (origin) return this.resolver.ofOrigin(origin, space);
    }
    return undefined;
  }

  /** What the project adds to `Window` or to the globals, or else the platform's global of that name. */
  private memberOfGlobalObject(name: string, from: FilePath): Type {
    for (const origin of this.names.globals(from, "Window", "type")) {
      const added = this.resolver.ofOrigin(origin, "type");
      const member = added.kind === "declaration" ? membersByName(added.of).get(name)?.[0] : undefined;
      if (member) return this.typeOfMember(member);
    }
    const [origin] = this.names.globals(from, name, "value");
    return origin ? this.resolver.ofOrigin(origin, "value") : { kind: "external", origin: GLOBAL, path: [name] };
  }

  private namesakesOf(of: Declaration): readonly Declaration[] {
    const entities = of.name === "" ? undefined : this.store.entitiesOf(of.file);
    return (
      (entities &&
        declarationsByName(entities)
          .get(of.name)
          ?.filter((other) => other !== of)) ??
      []
    );
  }

  private typeOfMember(member: Member): Type {
    const { file, callable, kind, type } = member;
    return callable && kind === "method"
      ? this.functionOf(file, callable, member)
      : heldBy(member, this.resolver.of(file, type));
  }

  private functionOf(file: FilePath, { parameters, result }: Callable, member?: Member): FunctionType {
    return {
      kind: "function",
      member,
      parameter: (index) => this.resolver.of(file, parameters[index]?.term ?? UNKNOWN),
      result: () => this.resolver.of(file, result),
    };
  }
}
