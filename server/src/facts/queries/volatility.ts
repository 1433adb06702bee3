import type { FilePath, Place } from "../../syntax/place";
import type { Outside } from "../../vocabulary/io";
import { OPERATES } from "../../vocabulary/member-names";
import { MACHINERY, PLATFORM_NAMES } from "../../vocabulary/type-names";
import { wordsOf } from "../../vocabulary/words";
import type { Config, WorkspaceView } from "../../workspace/view";
import {
  constructorParametersOf,
  isPublicInstanceMember,
  routinesOf,
  type Declaration,
  type Member,
  type Routine,
} from "../entities";
import type { Resolver } from "../resolve/resolver";
import { GLOBAL, instantiatedBy, INSTANCE_STEP, type External, type Type } from "../resolve/type";
import type { Hierarchy } from "./hierarchy";
import type { IoPath, IoReach } from "./io-reach";
import { namesOutsideSystem, outsideReachedBy } from "./known-io";
import { onlyReturnsNote } from "./stubs";

/** Why a class is likely to change, or to be in the way of a test. */
export type Volatility =
  | { readonly reason: "config" | "name" }
  | { readonly reason: "driver"; readonly origin: string; readonly outside: Outside }
  | { readonly reason: "io"; readonly path: IoPath }
  | { readonly reason: "variant"; readonly abstraction: Declaration; readonly others: readonly Declaration[] }
  /** The class is a sketch: it is empty, or only logs what it would do. */
  | { readonly reason: "stand-in" }
  | { readonly reason: "chance"; readonly reads: string; readonly place: Place };

/** Whether the class is known to do I/O, or the user says that it is volatile, as opposed to a guess from its name or shape. */
export function reachesOutside({ reason }: Volatility): boolean {
  return reason === "io" || reason === "driver" || reason === "config";
}

interface Collaboration {
  readonly file: FilePath;
  /** The class as that file writes it. */
  readonly name: string;
  /** The members that are used; where none are given, all count. */
  readonly members: readonly string[];
  /** Whether I/O counts that the class does through what it is handed. */
  readonly followsInjected: boolean;
  /** The type that its field is declared with. A base class that is used so is an abstraction, abstract or not. */
  readonly heldAs?: Declaration;
  readonly config: Config;
}

/** A class with more methods has enough code to show its I/O, so its name alone is not trusted. */
const MAX_ROUTINES_JUDGED_BY_NAME = 10;
const MAX_METHODS_OF_SOURCE = 4;

export class Volatilities {
  constructor(
    private readonly workspace: WorkspaceView,
    private readonly types: Resolver,
    private readonly hierarchy: Hierarchy,
    private readonly io: IoReach,
  ) {}

  /** The strongest reason to call a class volatile. The type may be the class or an instance of it. */
  of(type: Type, collaboration: Collaboration): Volatility | undefined {
    if (type.kind === "external") return this.ofExternal(type, collaboration);
    if (type.kind !== "declaration" && type.kind !== "instance") return undefined;
    const declaration = type.of;
    const stability = collaboration.config.stabilityOf({ name: declaration.name, file: declaration.file });
    if (stability) return stability === "volatile" ? { reason: "config" } : undefined;
    if (declaration.kind !== "class" || this.hierarchy.isError(declaration)) return undefined;
    const routines = this.routinesUsed(declaration, collaboration.members);
    const path = this.io.pathFrom(routines, collaboration.followsInjected);
    if (path) return { reason: "io", path };
    const driver = this.hierarchy.externalBasesOf(declaration).map(driverOf).find(Boolean);
    if (driver) return driver;
    if (MACHINERY.has(wordsOf(declaration.name).at(-1) ?? "")) return undefined;
    const isSmall = declaration.routines.length <= MAX_ROUTINES_JUDGED_BY_NAME;
    if (isSmall && namesOutsideSystem(declaration.name, this.workspace.packageOf(declaration.file)?.name)) {
      return { reason: "name" };
    }
    return this.asVariant(declaration, collaboration) ?? this.weakSignAlone(declaration, routines);
  }

  /** A small class counts as weakly volatile if it reads the clock or randomness, or has no real code yet. */
  private weakSignAlone(declaration: Declaration, routines: readonly Routine[]): Volatility | undefined {
    const reason = this.chanceIn(routines);
    if (reason) return declaration.routines.length <= MAX_METHODS_OF_SOURCE ? reason : undefined;
    const methods = routines.filter(({ member }) => member?.kind === "method");
    const isBlank = declaration.members.length === 0 && declaration.bases.length === 0;
    const isUnimplemented =
      methods.length > 0 && methods.every((method) => this.isUnwritten(method) || this.isAnnouncement(method));
    return isBlank || isUnimplemented ? { reason: "stand-in" } : undefined;
  }

  private chanceIn(routines: readonly Routine[]): Volatility | undefined {
    const [chance] = routines.flatMap((routine) =>
      routine.member?.kind === "method" ? this.io.effectsOf(routine).chances : [],
    );
    return chance && { reason: "chance", reads: chance.reads, place: chance };
  }

  /** Whether the method only prints, or is empty and has no subclass that could fill it in. */
  private isUnwritten({ file, owner, body }: Routine): boolean {
    if (body.statements === 0 && body.calls.length === 0 && owner) {
      return owner.bases.length === 0 && this.hierarchy.subtypesOf(owner).length === 0;
    }
    const callees = body.calls.map(({ callee }) => this.types.of(file, callee));
    return (
      callees.length > 0 &&
      body.decisions === 0 &&
      callees.every((type) => type.kind === "external" && type.path[0] === "console")
    );
  }

  private isAnnouncement(routine: Routine): boolean {
    return OPERATES.test(routine.member?.name ?? "") && onlyReturnsNote(routine, this.types);
  }

  private ofExternal(type: External, { name: written, file, config }: Collaboration): Volatility | undefined {
    const name = type.path.findLast((step) => step !== INSTANCE_STEP) ?? written;
    const stability = config.stabilityOf({ name, packageName: type.origin === GLOBAL ? undefined : type.origin });
    if (stability) return stability === "volatile" ? { reason: "config" } : undefined;
    if (isModelOfMapper(type)) return undefined;
    const isNamedSo = namesOutsideSystem(name, this.workspace.packageOf(file)?.name) && !PLATFORM_NAMES.test(name);
    return driverOf(type) ?? (isNamedSo ? { reason: "name" } : undefined);
  }

  /** An abstraction such as `execute(...args: any[])` fits anything, so its implementers cannot replace one another. */
  isUntypedContract(abstraction: Declaration, implementer: Declaration, used: readonly string[]): boolean {
    const typesTakenBy = (owner: Declaration, name: string): Type[] => {
      const member = this.hierarchy.memberOf(owner, name);
      return (member?.callable?.parameters ?? []).map(({ term }) => this.types.of(member?.file ?? owner.file, term));
    };
    const isAny = (type: Type): boolean => (type.kind === "container" ? type.element : type).kind === "untyped";
    return used.some((name) => {
      const [general, own] = [typesTakenBy(abstraction, name), typesTakenBy(implementer, name)];
      return general.length > 0 && general.every(isAny) && (own.length === 0 || !own.every(isAny));
    });
  }

  /** Whether the class is a decorator: it is passed another implementation, so the choice is made elsewhere. */
  private decorates(wrapper: Declaration, abstraction: Declaration): boolean {
    return constructorParametersOf(wrapper).some(
      ({ term }) => instantiatedBy(this.types.of(wrapper.file, term)) === abstraction,
    );
  }

  private routinesUsed(declaration: Declaration, names: readonly string[]): Routine[] {
    const members = this.hierarchy
      .membersOf(declaration)
      .filter(({ name }) => names.length === 0 || names.includes(name));
    return [...members.flatMap(routinesOf), ...this.io.setUpOf(declaration)];
  }

  /** One of several implementations of an abstraction that has all the members that are used. */
  private asVariant(declaration: Declaration, { members: used, heldAs }: Collaboration): Volatility | undefined {
    for (const abstraction of this.hierarchy.ancestorsOf(declaration)) {
      if (abstraction.kind === "class" && abstraction !== heldAs && !abstraction.members.some(isLeftToSubclasses)) {
        continue;
      }
      if (MACHINERY.has(wordsOf(abstraction.name).at(-1) ?? "")) continue;
      const members = this.hierarchy.membersOf(abstraction).filter(isPublicInstanceMember);
      if (
        !members.some(({ kind }) => kind === "method") ||
        !used.every((name) => members.some((member) => member.name === name))
      ) {
        continue;
      }
      if (this.isUntypedContract(abstraction, declaration, used)) continue;
      if (this.decorates(declaration, abstraction)) return undefined;
      const others = this.hierarchy.implementersOf(abstraction).filter((other) => other !== declaration);
      if (others.length > 0) return { reason: "variant", abstraction, others };
    }
    return undefined;
  }
}

/** JavaScript has no `abstract`, and writes a method that throws. */
function isLeftToSubclasses({ isAbstract, callable }: Member): boolean {
  return isAbstract === true || callable?.stub === "throws";
}

/** What `mongoose.model(…)` or `sequelize.define(…)` gives builds records, and no connection. */
function isModelOfMapper(type: External): boolean {
  return (
    outsideReachedBy(type) === "a database" && type.path.some((step) => /^(models?|define|discriminator)$/.test(step))
  );
}

function driverOf(type: External): Volatility | undefined {
  const outside = outsideReachedBy(type);
  return outside && { reason: "driver", origin: type.origin, outside };
}
