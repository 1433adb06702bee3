import type { ts } from "../../syntax/compiler";

/** An interface and the class that takes its place. */
export interface Inlining {
  readonly owner: ts.InterfaceDeclaration;
  readonly implementer: ts.ClassDeclaration;
  /** Where the class names the interface, and then where its subclasses repeat that. */
  readonly clauses: readonly [ts.ExpressionWithTypeArguments, ...ts.ExpressionWithTypeArguments[]];
  readonly shortMethods: readonly MethodWithFewerParameters[];
}

/** A method that leaves out parameters which callers of the interface pass. */
export interface MethodWithFewerParameters {
  readonly method: ts.MethodDeclaration;
  readonly missing: readonly ts.ParameterDeclaration[];
}
