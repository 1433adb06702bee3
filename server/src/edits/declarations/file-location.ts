// The values of `__dirname`, `import.meta.url` and `module` depend on the file, so they change when code moves.
import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { hasModifier, isInType, isJavaScript, isScopeReference } from "../../syntax/tree";
import { DEPENDS_ON_FILE, DEPENDS_ON_FOLDER, NEEDS_COMMON_JS } from "../../vocabulary/modules";
import { basename, dirname } from "../../workspace/paths";

/** Refuses to copy such a node to a file in which it would mean something else. */
export function checkMeansTheSameIn(code: Compilation, node: ts.Node, file: FilePath): void {
  const source = node.getSourceFile();
  const root = ts.isPropertyAccessExpression(node) ? node.expression : node;
  const isName = ts.isIdentifier(root) && isScopeReference(root);
  if (source.fileName === file || !(isName || ts.isMetaProperty(root))) return;
  // The property access around this node has been checked already.
  if (root === node && ts.isPropertyAccessExpression(node.parent)) return;
  const text = node.getText();
  const isPlaceBound = DEPENDS_ON_FOLDER.test(text) || DEPENDS_ON_FILE.test(text);
  if (!(isPlaceBound || NEEDS_COMMON_JS.test(text)) || isInType(node) || (isName && isOwnVariable(code, root))) return;
  if (NEEDS_COMMON_JS.test(text) && isEsModule(code, file) && !isEsModule(code, source.fileName)) {
    throw new Refusal(
      `\`${text}\` does not exist in ${basename(file)}, which is an ES module. Keep the code in a CommonJS file`,
      node,
    );
  }
  const needsOnlyFolder = DEPENDS_ON_FOLDER.test(text) || isBaseOfUrl(node);
  if (!isPlaceBound || (needsOnlyFolder && dirname(source.fileName) === dirname(file))) return;
  throw new Refusal(
    `\`${text}\` depends on the file that it is written in, and would have another value in ${basename(file)}. Store it in a constant at the top of ${basename(source.fileName)} first, or keep the code in that file`,
    node,
  );
}

/** Whether the file binds the name itself. `declare const module` only describes the one that Node provides. */
export function isOwnVariable({ checker }: Compilation, name: ts.Node): boolean {
  const binds = (it: ts.Declaration): boolean =>
    it.getSourceFile() === name.getSourceFile() &&
    !ts.isSourceFile(it) &&
    !ts.isExpression(it) &&
    !(ts.getCombinedModifierFlags(it) & ts.ModifierFlags.Ambient);
  return checker.getSymbolAtLocation(name)?.declarations?.some(binds) ?? false;
}

function isEsModule({ program }: Compilation, file: FilePath): boolean {
  const source = program.getSourceFile(file);
  return source ? runsAsEsModule(source) : /\.m[jt]s$/.test(file);
}

/** Under some options the compiler calls every file a module, so for JavaScript its statements decide. */
export function runsAsEsModule(source: ts.SourceFile): boolean {
  const importsOrExports = (it: ts.Statement): boolean =>
    ts.isImportDeclaration(it) ||
    ts.isExportDeclaration(it) ||
    ts.isExportAssignment(it) ||
    hasModifier(it, ts.SyntaxKind.ExportKeyword);
  return (
    source.impliedNodeFormat === ts.ModuleKind.ESNext ||
    (isJavaScript(source) && source.statements.some(importsOrExports))
  );
}

function isBaseOfUrl(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isNewExpression(parent) && parent.expression.getText() === "URL" && parent.arguments?.[1] === node;
}
