import { classNameOf, constructorOf, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { COMPONENT_WRAPPER } from "../../vocabulary/react";

export type Callable = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction | ts.MethodDeclaration;

/** A function, method or component, or a class, which stands for its constructor. */
export type Callee = Callable | ts.ClassLikeDeclaration;

/** The declaration that other code refers to: for a function expression, the variable or property that holds it. */
export function declarationOf(callee: Callee): ts.Declaration {
  const holder = withComponentWrappers(callee).parent;
  const isHeld =
    ts.isVariableDeclaration(holder) || ts.isPropertyAssignment(holder) || ts.isPropertyDeclaration(holder);
  return ts.isExpression(callee) && isHeld ? holder : callee;
}

/** The node that declares the parameters. A class without a constructor has none. */
export function signatureOf(callee: Callee): Callable | ts.ConstructorDeclaration | undefined {
  return ts.isClassLike(callee) ? constructorOf(callee) : callee;
}

export function nameOfCallee(callee: Callee): string | undefined {
  return ts.isClassLike(callee) ? classNameOf(callee)?.text : memberNameOf(declarationOf(callee)) || undefined;
}

/** How a message refers to the callee. */
export function describe(callee: Callee): string {
  const name = nameOfCallee(callee);
  return name === undefined ? `the anonymous ${ts.isClassLike(callee) ? "class" : "function"}` : `\`${name}\``;
}

/** The node together with the `memo` and `forwardRef` calls around it, if there are any. */
export function withComponentWrappers(node: ts.Node): ts.Node {
  const outer = outermost(node);
  const { parent } = outer;
  const isWrapper = ts.isCallExpression(parent) && COMPONENT_WRAPPER.test(parent.expression.getText());
  return isWrapper && parent.arguments[0] === outer ? withComponentWrappers(parent) : outer;
}
