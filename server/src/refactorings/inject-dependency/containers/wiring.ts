import type { Callers } from "../../../analysis/flow/callers";
import type { Site } from "../../../edits/editor";
import { nameOfPackageExport } from "../../../edits/imports/imports";
import { ts } from "../../../syntax/compiler";
import type { Injection, InjectedParameter } from "../injection";
import type { Obstacle } from "../timing";

/** A class that a container builds. */
export interface ManagedClass {
  readonly injection: Injection;
  readonly owner: ts.ClassLikeDeclaration;
  readonly use: ts.Expression;
  readonly callers: Callers;
  readonly subclasses: readonly ts.ClassLikeDeclaration[];
  /** The package that the container's decorators come from. */
  readonly packageName: string;
}

/** How one container is told about the new dependency of one class. */
export interface Wiring {
  /** Why no provider can be placed where every instance of the owner would find it. */
  readonly unregistered: Obstacle<string> | undefined;
  /** Why a provided instance would not be the owner's alone, or would be treated differently by the container. */
  readonly shared: Obstacle | undefined;
  /** The container holds the default, which therefore cannot use the owner's values. */
  readonly holdsDefault: boolean;
  /** Makes the tokens and providers, and has the class ask for them. */
  inject(dependencies: readonly InjectedParameter[]): void;
}

/** The name by which a site reaches an export of the container's package. */
export function exported(
  { injection, packageName, owner }: ManagedClass,
  exportName: string,
  site: Site = owner,
): string {
  return nameOfPackageExport(injection.editor, { specifier: packageName, exportName }, site, "value");
}

/** Whether a provider can hold the value itself. An instance is built, and a singleton fetched, when it is first needed. */
export function isConstantValue({ kind, uses }: InjectedParameter): boolean {
  return kind === "function" || (kind === "value" && !ts.isCallExpression(uses[0]));
}

/** The `useValue` of a function, or the `useFactory` of an instance. */
export function providerValueFor(dependency: InjectedParameter, site: ts.Node): string {
  const value = dependency.value({ site, needsTypes: true });
  return isConstantValue(dependency) ? `useValue: ${value}` : `useFactory: () => ${value}`;
}
