import { derived } from "../../facts/store/memo";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { isMarkedInternal } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { hasModifier, isClosure } from "../../syntax/tree";
import { memoised } from "../../workspace/memo";
import type { Compilation } from "../compilation";
import { symbolOf, targetOf } from "../symbols";

/** Whether a published package exports the declaration, or may, so that it has users we cannot see. */
export function isPublished(code: Compilation, declaration: ts.Declaration): boolean {
  const home = declaration.getSourceFile().fileName;
  const files = code.workspace.packageOf(home)?.filesPublishing(home) ?? [];
  const symbol = files.length > 0 ? symbolOf(code, declaration) : undefined;
  if (!symbol || isMarkedInternal(declaration)) return false;
  return files.some((file) => exportsOf(code, file).has(symbol));
}

/** Whether other packages can import the file itself, and not only what a barrel passes on of it. */
export function isPublishedFile({ workspace }: Compilation, file: FilePath): boolean {
  return workspace.packageOf(file)?.filesPublishing(file).includes(file) ?? false;
}

/** All that importers of the file can reach, also inside namespaces, with the names that lead there from the file. */
export function exportsOf(code: Compilation, file: FilePath): ReadonlyMap<ts.Symbol, ReadonlySet<string>> {
  return exportsIn(code)(file);
}

/** Worked out once for each compilation, because it is asked for every annotation that a refactoring may change. */
const exportsIn = derived((code: Compilation) =>
  memoised((file: FilePath) => {
    const module = moduleSymbolOf(code, file);
    const exported = new Map(module ? [[module, new Set<string>()]] : []);
    for (const [container, outer] of exported) {
      if (!(container.flags & ts.SymbolFlags.Module)) continue;
      const whole = container.exports?.get(ts.InternalSymbolName.ExportEquals);
      for (const member of [...code.checker.getExportsOfModule(container), ...(whole ? [whole] : [])]) {
        const target = targetOf(code, member);
        exported.set(target, new Set([...(exported.get(target) ?? []), ...outer, member.name]));
      }
    }
    return exported;
  }),
);

/** Whether other people's code can read a variable, a function's result, or a member of a published class. */
export function isReadableElsewhere(code: Compilation, node: ts.Node): boolean {
  if (isClosure(node)) return isReadableElsewhere(code, node.parent);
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
