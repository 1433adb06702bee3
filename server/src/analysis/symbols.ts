import { ts } from "../syntax/compiler";
import type { Compilation } from "./compilation";

/** The symbol that a name is bound to in its own file, which may be an import. */
export function localSymbolAt({ checker }: Compilation, node: ts.Node): ts.Symbol | undefined {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
    return checker.getShorthandAssignmentValueSymbol(parent);
  }
  return checker.getSymbolAtLocation(node);
}

/** What a name finally refers to, through imports and re-exports. An import that does not resolve stays itself. */
export function symbolAt(code: Compilation, node: ts.Node): ts.Symbol | undefined {
  const symbol = localSymbolAt(code, node);
  return symbol && targetOf(code, symbol);
}

export function targetOf(code: Compilation, symbol: ts.Symbol): ts.Symbol {
  const { checker } = code;
  const aliased = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  if (!aliased.declarations?.length) return symbol;
  // `module.exports = { Mailer }` exports a property, which stands for the class.
  const [declaration] = aliased.declarations;
  if (declaration && ts.isShorthandPropertyAssignment(declaration) && isCommonJsExports(declaration.parent)) {
    const value = checker.getShorthandAssignmentValueSymbol(declaration);
    if (value && value !== symbol) return targetOf(code, value);
  }
  return checker.getExportSymbolOfSymbol(aliased);
}

export function isCommonJsExports(value: ts.Node): boolean {
  const { parent } = value;
  return ts.isBinaryExpression(parent) && parent.right === value && parent.left.getText() === "module.exports";
}

/** The symbol that a declaration declares, named or not. */
export function symbolOf(code: Compilation, declaration: ts.Declaration): ts.Symbol | undefined {
  const name = ts.getNameOfDeclaration(declaration);
  if (name) return symbolAt(code, name);
  const keyword = ts.canHaveModifiers(declaration)
    ? ts.getModifiers(declaration)?.find((modifier) => modifier.kind === ts.SyntaxKind.DefaultKeyword)
    : undefined;
  return keyword && code.checker.getSymbolAtLocation(keyword);
}

export function declarationsAt(code: Compilation, node: ts.Node): readonly ts.Declaration[] {
  const declarations = symbolAt(code, node)?.declarations ?? [];
  return declarations.some(isAssignmentToGlobal)
    ? declarations.filter((it) => !isAssignmentToGlobal(it))
    : declarations;
}

/** In JavaScript the compiler takes `globalThis.fetch = …` for a declaration of both names, though it only assigns. */
function isAssignmentToGlobal(declaration: ts.Node): boolean {
  const target = ts.isBinaryExpression(declaration) ? declaration.left : declaration;
  const object = ts.isPropertyAccessExpression(target) ? target.expression : target;
  return ts.isIdentifier(object) && object.text === "globalThis";
}

/** The function that a call or `new` runs, if the workspace or a dependency has its body. */
export function implementationCalledBy(
  code: Compilation,
  call: ts.CallLikeExpression,
): ts.FunctionLikeDeclaration | undefined {
  const declaration = code.checker.getResolvedSignature(call)?.declaration;
  if (!declaration) return undefined;
  const siblings = ts.isConstructorDeclaration(declaration)
    ? declaration.parent.members.filter(ts.isConstructorDeclaration)
    : (symbolOf(code, declaration)?.declarations ?? []);
  return [declaration, ...siblings].find(hasBody);
}

export function hasBody(node: ts.Node): node is ts.FunctionLikeDeclaration & { readonly body: ts.Node } {
  return ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

/** Whether this import or export reaches its declaration through an `export type`. */
export function isPassedOnAsType({ checker }: Compilation, symbol: ts.Symbol): boolean {
  const aliases = new Set([symbol]);
  for (const step of aliases) {
    if (step.declarations?.some(ts.isTypeOnlyExportDeclaration)) return true;
    const next = step.flags & ts.SymbolFlags.Alias ? checker.getImmediateAliasedSymbol(step) : undefined;
    if (next) aliases.add(next);
  }
  return false;
}
