import type { ts } from "../../syntax/compiler";

/** An interface and the class that takes its place. */
export interface Inlining {
  /** The interface that is removed. */
  readonly owner: ts.InterfaceDeclaration;
  readonly implementer: ts.ClassDeclaration;
  /** The interface's entry in the class's `implements` clause, followed by those in its subclasses' clauses. */
  readonly clauses: readonly [ts.ExpressionWithTypeArguments, ...ts.ExpressionWithTypeArguments[]];
  readonly methodsWithFewerParameters: readonly MethodWithFewerParameters[];
}

/** A method that leaves out parameters which callers of the interface pass. */
export interface MethodWithFewerParameters {
  readonly method: ts.MethodDeclaration;
  readonly missing: readonly ts.ParameterDeclaration[];
}
