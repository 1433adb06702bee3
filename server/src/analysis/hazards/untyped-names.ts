// Compiled code that reaches a declaration in a way that a search for references does not follow.
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { findAll, hasModifier, isInType, isJavaScript, isScopeReference, pathOf } from "../../syntax/tree";
import { IMPORT_CALLEE } from "../../vocabulary/modules";
import { type Compilation, isOwn } from "../compilation";
import { allOccurrencesOf, expressionOf, occurrencesOf, referencesTo, requiredBy } from "../references";
import { declarationsAt } from "../symbols";

/** The `typeof Mailer` of `declare const Mailer: typeof Mailer`, by which a tool offers it without an import. */
export function globalAliasOf(code: Compilation, declaration: ts.Declaration): ts.Node | undefined {
  return referencesTo(code, declaration).find(
    (it) => ts.isTypeQueryNode(expressionOf(it).parent) && isInAmbientVariable(it),
  );
}

export function isInAmbientVariable(node: ts.Node): boolean {
  const variable = ts.findAncestor(node, ts.isVariableStatement);
  const isAmbient = (it: ts.Node): boolean =>
    hasModifier(it, ts.SyntaxKind.DeclareKeyword) || (ts.isSourceFile(it) && it.isDeclarationFile);
  return variable !== undefined && ts.findAncestor(variable, isAmbient) !== undefined;
}

/** A use of the name that nothing declares or imports, so that a build step must supply it. */
export function unboundUseOf(code: Compilation, name: string): ts.Node | undefined {
  return allOccurrencesOf(code, name).find(
    (it) =>
      ts.isIdentifier(it) && isScopeReference(it) && !code.checker.resolveName(name, it, ts.SymbolFlags.All, false),
  );
}

/** The class or function of that name in hand-written typings, which importers of JavaScript see in its place. */
export function typingsOf(code: Compilation, declaration: ts.Declaration): ts.Node | undefined {
  if (!isJavaScript(declaration)) return undefined;
  const packageOf = (node: ts.Node): unknown => code.workspace.packageOf(node.getSourceFile().fileName)?.directory;
  return allOccurrencesOf(code, memberNameOf(declaration)).find(
    ({ parent }) =>
      (ts.isClassDeclaration(parent) || ts.isFunctionDeclaration(parent)) &&
      parent.getSourceFile().isDeclarationFile &&
      packageOf(parent) === packageOf(declaration),
  );
}

/** The `Report` of `new reports.Report()`, where `reports` is an `any` that no package of others provides. */
export function isBuiltUntyped(code: Compilation, name: ts.Node): boolean {
  const access = expressionOf(name);
  const isBuilt = ts.isNewExpression(access.parent) && access.parent.expression === access;
  if (!isBuilt || !ts.isPropertyAccessExpression(access) || declarationsAt(code, name).length > 0) return false;
  const [holder] = declarationsAt(code, pathOf(access)?.[0] ?? access);
  const specifier = holder && ts.isVariableDeclaration(holder) ? requiredBy(holder) : undefined;
  const isOfPackage = specifier ? !specifier.text.startsWith(".") : ts.findAncestor(holder, ts.isImportDeclaration);
  return holder !== undefined && isOwn(code, holder) && !isOfPackage;
}

/** As in `Object.values(jobs)` after `import * as jobs`, or `lazy(() => import("./page"))`. */
export function wholeModuleUseOf(code: Compilation, home: ts.SourceFile): ts.Node | undefined {
  const importsHome = (specifier: ts.Node | undefined): boolean => {
    const target =
      specifier && ts.isStringLiteralLike(specifier)
        ? code.workspace.resolveImport(specifier.getSourceFile().fileName, specifier.text)
        : undefined;
    return target?.kind === "file" && target.file === home.fileName;
  };
  const usedWhole = (name: ts.Identifier): ts.Node[] =>
    occurrencesOf(name.text, name.getSourceFile()).filter(
      (it) => ts.isIdentifier(it) && isScopeReference(it) && !ts.isPropertyAccessExpression(it.parent) && !isInType(it),
    );
  const looseUses = (node: ts.Node): ts.Node[] => {
    if (ts.isNamespaceImport(node)) return importsHome(node.parent.parent.moduleSpecifier) ? usedWhole(node.name) : [];
    if (
      !ts.isCallExpression(node) ||
      !IMPORT_CALLEE.test(node.expression.getText()) ||
      !importsHome(node.arguments[0])
    ) {
      return [];
    }
    const loaded = ts.isAwaitExpression(node.parent) ? node.parent : node;
    const isPromise = loaded === node && node.expression.getText() === "import";
    if (!isPromise && ts.isPropertyAccessExpression(outermost(loaded).parent)) return [];
    const variable = loaded.parent;
    if (!ts.isVariableDeclaration(variable)) return ts.isExpressionStatement(variable) ? [] : [node];
    const isOneExport = requiredBy(variable) && /module\.exports\s*=\s*[^\s{]/.test(home.text);
    return ts.isIdentifier(variable.name) && !isOneExport ? usedWhole(variable.name) : [];
  };
  const isImporting = (node: ts.Node): node is ts.Node => ts.isNamespaceImport(node) || ts.isCallExpression(node);
  return [...code.model.imports.importersOf(home.fileName)]
    .flatMap((file) => code.program.getSourceFile(file) ?? [])
    .filter((source) => /import\s*(\*|\()|require\(/.test(source.text))
    .flatMap((source) => findAll(source, isImporting).flatMap(looseUses))[0];
}
