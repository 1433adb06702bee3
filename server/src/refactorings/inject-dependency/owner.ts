import { heritageOf, isStatic, isStaticCode, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { callOf, findAll } from "../../syntax/tree";
import { type Callable, withComponentWrappers } from "../../transforms/signatures/callee";
import { COMPONENT_BASE, RENDER_CALL } from "../../vocabulary/react";

/**
 * The class or function that is going to take the dependency. A `callback` is one whose parameters other code decides.
 */
export type Owner =
  | { readonly kind: "class"; readonly node: ts.ClassLikeDeclaration }
  | { readonly kind: "function" | "callback"; readonly node: Callable }
  | { readonly kind: "component"; readonly node: Callable | ts.ClassLikeDeclaration };

/** The nearest class, or else the outermost function with a name: closures inside it can see its parameters. */
export function ownerOf(site: ts.Node): Owner | undefined {
  let named: Owner | undefined;
  let callback: Owner | undefined;
  for (let node = site; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isDecorator(node)) return undefined;
    if (ts.isClassElement(node) && ts.isClassLike(parent)) {
      if (ts.isMethodDeclaration(node) && isStatic(node)) return { kind: "function", node };
      if (isStaticCode(node)) return named;
      return { kind: isClassComponent(parent) ? "component" : "class", node: parent };
    }
    if (!isCallable(node) || (ts.isMethodDeclaration(node) && ts.isClassLike(parent))) continue;
    if (isFunctionComponent(node)) named = { kind: "component", node };
    else if (hasOwnSignature(node)) named = { kind: "function", node };
    else if (!callOf(outermost(node))) callback = { kind: "callback", node };
  }
  return named ?? callback;
}

/** The type parameters in scope at a node that belong to a method or closure, and so differ from call to call. */
export function innerTypeParametersAt(node: ts.Node, owner: Owner): ts.TypeParameterDeclaration[] {
  // A callback gets its dependency from a function around it, which cannot see the callback's own.
  if (node === owner.node) return owner.kind === "callback" ? [...(owner.node.typeParameters ?? [])] : [];
  if (ts.isSourceFile(node)) return [];
  return [
    ...innerTypeParametersAt(node.parent, owner),
    ...(ts.isFunctionLike(node) ? (node.typeParameters ?? []) : []),
  ];
}

function isCallable(node: ts.Node): node is Callable {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isFunctionExpression(node) ||
    ts.isArrowFunction(node) ||
    ts.isMethodDeclaration(node)
  );
}

/**
 * Whether the function decides its own parameters, as opposed to a type annotation or a function that it is passed to.
 */
function hasOwnSignature(node: Callable): boolean {
  if (ts.isFunctionDeclaration(node)) return true;
  const member = ts.isMethodDeclaration(node) ? node : node.parent;
  const { parent } = ts.isMethodDeclaration(member) || ts.isPropertyAssignment(member) ? member.parent : node;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) return !parent.type;
  const isExported = ts.isBinaryExpression(parent) && /^(module\.)?exports\b/.test(parent.left.getText());
  return isExported || ts.isExportAssignment(parent);
}

function isFunctionComponent(node: Callable): boolean {
  const holder = withComponentWrappers(node).parent;
  const name = ts.isVariableDeclaration(holder) ? holder.name.getText() : memberNameOf(node);
  const isDefaultExport = name === "" && (ts.isFunctionDeclaration(node) || ts.isExportAssignment(holder));
  const renders = (it: ts.Node): it is ts.Node =>
    ts.isJsxOpeningLikeElement(it) ||
    ts.isJsxFragment(it) ||
    (ts.isCallExpression(it) && RENDER_CALL.test(it.expression.getText()));
  return (
    !ts.isMethodDeclaration(node) && (/^[A-Z][a-z]/.test(name) || isDefaultExport) && findAll(node, renders).length > 0
  );
}

function isClassComponent(node: ts.ClassLikeDeclaration): boolean {
  const [base] = heritageOf(node, ts.SyntaxKind.ExtendsKeyword);
  const extendsComponent = base !== undefined && COMPONENT_BASE.test(base.expression.getText());
  return extendsComponent && node.members.some((member) => memberNameOf(member) === "render");
}
