import { derived } from "../../facts/store/memo";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { isMarkedInternal } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import { memoised } from "../../workspace/memo";
import type { Compilation } from "../compilation";
import { symbolOf, targetOf } from "../symbols";

/** Whether a published package exports the declaration from an entry point, so that it has users we cannot see. */
export function isPublished(code: Compilation, declaration: ts.Declaration): boolean {
  const owner = code.workspace.packageOf(declaration.getSourceFile().fileName);
  const symbol = owner?.isPublished ? symbolOf(code, declaration) : undefined;
  if (!owner || !symbol || isMarkedInternal(declaration)) return false;
  return exportsOfPackages(code)(owner).has(symbol);
}

/** Asked for each slot that a refactoring may retype, so it is worked out once for each compilation. */
const exportsOfPackages = derived((code: Compilation) =>
  memoised(({ entryFiles }: { readonly entryFiles: readonly string[] }) => exportsOf(code, entryFiles)),
);

function exportsOf(code: Compilation, files: readonly string[]): Set<ts.Symbol> {
  const exported = new Set(files.flatMap((file) => moduleSymbolOf(code, file) ?? []));
  for (const container of exported) {
    if (!(container.flags & ts.SymbolFlags.Module)) continue;
    const whole = container.exports?.get(ts.InternalSymbolName.ExportEquals);
    for (const member of [...code.checker.getExportsOfModule(container), ...(whole ? [whole] : [])]) {
      exported.add(targetOf(code, member));
    }
  }
  return exported;
}

/** Whether other people's code can read a variable, a function's result, or a member of a published class. */
export function isReadableElsewhere(code: Compilation, node: ts.Node): boolean {
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return isReadableElsewhere(code, node.parent);
  if (ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node)) return isPublished(code, node);
  const owner =
    ts.isClassElement(node) || isParameterProperty(node) ? ts.findAncestor(node, ts.isClassLike) : undefined;
  const isPrivate =
    hasModifier(node, ts.SyntaxKind.PrivateKeyword) ||
    /^#/.test(owner ? memberNameOf(node as ts.NamedDeclaration) : "");
  return owner !== undefined && !isPrivate && !isMarkedInternal(node) && isPublished(code, owner);
}

/** Undefined for a script, whose declarations are global. */
export function moduleSymbolOf(code: Compilation, file: string): ts.Symbol | undefined {
  const source = code.program.getSourceFile(file);
  // `getSymbolAtLocation` knows ES modules only, while the binder gives CommonJS files a symbol too.
  const symbol = (source as { symbol?: ts.Symbol } | undefined)?.symbol;
  return symbol && code.checker.getMergedSymbol(symbol);
}
