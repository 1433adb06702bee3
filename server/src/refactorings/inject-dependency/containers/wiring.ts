import type { Callers } from "../../../analysis/flow/callers";
import type { ts } from "../../../syntax/compiler";
import type { Injection, InjectedParameter } from "../injection";
import type { Use } from "../target";
import type { Obstacle } from "../timing";

/** A class that a container builds. */
export interface ManagedClass {
  readonly injection: Injection;
  readonly owner: ts.ClassLikeDeclaration;
  readonly use: Use;
  readonly callers: Callers;
  readonly subclasses: readonly ts.ClassLikeDeclaration[];
  /** The package that the container's decorators come from. */
  readonly packageName: string;
}

/** How one container is told about the new dependency of one class. */
export interface Wiring {
  /** Why no provider can be placed where every instance of the owner would find it. */
  readonly unregistered: Obstacle | undefined;
  /** Why a provided instance would not be the owner's alone, or would be treated differently by the container. */
  readonly shared: Obstacle | undefined;
  /** The container holds the default, which therefore cannot use the owner's values. */
  readonly holdsDefault: boolean;
  /** Makes the tokens and providers, and has the class ask for them. */
  inject(dependencies: readonly InjectedParameter[]): void;
}
