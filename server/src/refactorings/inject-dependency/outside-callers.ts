// A default leaves unseen callers working only if they pass nothing in its place, and if no compiler minds it.
import { type Compilation, isOwn } from "../../analysis/compilation";
import type { Callers } from "../../analysis/flow/callers";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { compilerDirectiveIn } from "../../analysis/hazards/framework-uses";
import { callingFrameworkOf, unseenHandoverOf } from "../../analysis/hazards/unseen-callers";
import { hasBody } from "../../analysis/symbols";
import { originOf } from "../../edits/text/containers";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, isWithin } from "../../syntax/tree";
import { declarationOf, describe } from "../../transforms/signatures/callee";
import { PLAIN_DECORATOR_PACKAGES } from "../../vocabulary/frameworks";
import type { Injection, InjectedParameter } from "./injection";

/** For a function, a component or a callback. */
export function checkOutsideCallers(
  { editor, owner, isOptional }: Injection,
  dependencies: readonly InjectedParameter[],
): void {
  const advice = "Move the work into a function of its own, and inject the dependency there";
  for (const use of dependencies.flatMap((dependency) => dependency.uses)) {
    for (let node: ts.Node = use; isWithin(node, owner.node); node = node.parent) {
      const directive = hasBody(node) ? compilerDirectiveIn(node) : undefined;
      if (!directive) continue;
      editor.risk(
        `The directive ${directive.getText()} in ${describe(owner.node)} has a framework handle the function's inputs, which may have to be plain data. ${advice}`,
        directive,
      );
    }
  }
  if (owner.kind === "callback") return;
  const declaration = declarationOf(owner.node);
  const framework = callingFrameworkOf(editor.code, declaration);
  // A further prop takes the place of no argument.
  if (framework && (owner.kind === "function" || framework.use === "checks")) {
    editor.risk(
      `The parameters of ${describe(owner.node)} must stay as they are: ${framework.reason}. ${advice}`,
      framework.where,
    );
  }
  const handover = isOptional && owner.kind === "function" ? unseenHandoverOf(editor.code, declaration) : undefined;
  if (handover) {
    editor.risk(
      `A further argument of ${describe(owner.node)} would be taken for the dependency: ${handover.reason}. Wrap it in an arrow function there`,
      handover.where,
    );
  }
}

/** Whoever is given the class, by a call or as its decorator, may build it with more than its `count` arguments. */
export function checkOutsideBuilders({ editor, owner }: Injection, callers: Callers, count: number): void {
  const { code } = editor;
  const builder =
    decoratorsOf(owner.node).find((it) => isForeignDecorator(code, it)) ??
    callers.values.find((it) => mayBeBuiltWithMore(code, it, count));
  if (builder) {
    editor.risk(
      `${describe(owner.node)} is handed to code that may build it with a further argument, which would be taken for the dependency. Move the work into a class of its own, and inject the dependency there`,
      builder,
    );
  }
}

function isForeignDecorator(code: Compilation, decorator: ts.Decorator): boolean {
  const specifier = originOf(code, decorator)?.specifier;
  const target = specifier && code.workspace.resolveImport(decorator.getSourceFile().fileName, specifier);
  return target ? target.kind === "package" && !PLAIN_DECORATOR_PACKAGES.test(target.name) : false;
}

function mayBeBuiltWithMore(code: Compilation, value: ts.Node, count: number): boolean {
  const expected = ts.isExpression(value) ? code.checker.getContextualType(value) : undefined;
  const signatures = (expected ? membersOfUnion(expected) : []).flatMap((type) => type.getConstructSignatures());
  return signatures.some(({ declaration, parameters }) => {
    if (!declaration || ts.isConstructorDeclaration(declaration) || !ts.hasRestParameter(declaration)) {
      return parameters.length > count;
    }
    // Mixins, matchers and the platform use a rest parameter to accept any class. What a package passes is not known.
    const isPackage =
      !isOwn(code, declaration) && !code.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
    return isPackage && code.workspace.roleOf(value.getSourceFile().fileName) !== "test";
  });
}
