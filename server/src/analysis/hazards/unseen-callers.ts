import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { Place } from "../../syntax/place";
import { outermost } from "../../syntax/transparent";
import {
  findAll,
  hasModifier,
  isInType,
  isJavaScript,
  isScopeReference,
  moduleLevelOf,
  pathOf,
} from "../../syntax/tree";
import { type Compilation, isOwn } from "../compilation";
import { isPublished } from "./published";
import {
  allOccurrencesOf,
  expressionOf,
  isImportOrExport,
  occurrencesOf,
  referencesTo,
  requiredBy,
} from "../references";
import { declarationsAt } from "../symbols";

/** Something that shows that there may be callers that cannot be changed. */
export interface Unseen {
  readonly reason: string;
  readonly where: ts.Node | Place;
  /** They pick it out of its module by a name that is only known at run time. */
  readonly isLookedUp?: boolean;
}

export function unseenCallersOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  const isMember = ts.isClassElement(declaration) || ts.isObjectLiteralElement(declaration);
  const container = ts.isClassLike(declaration.parent) ? declaration.parent : declaration.parent.parent;
  const exported = isMember ? container : declaration;
  if (hasModifier(declaration, ts.SyntaxKind.PrivateKeyword)) return undefined;
  const name = memberNameOf(declaration);
  const where = ts.getNameOfDeclaration(declaration) ?? declaration;
  if (isPublished(code, exported as ts.Declaration)) {
    return { reason: "its package is published, so others may call it", where };
  }
  const [uncompiled] = name === "" ? [] : code.workspace.uncompiledFilesMentioning(name);
  if (uncompiled) {
    const start = uncompiled.text.indexOf(name);
    return {
      reason: "a file that is not compiled mentions it",
      where: { file: uncompiled.file, start, end: start + name.length },
    };
  }
  const typings = typingsOf(code, exported as ts.Declaration);
  if (typings) return { reason: "its callers know it by this declaration file", where: typings };
  const untyped = ts.isClassLike(declaration)
    ? allOccurrencesOf(code, name).find((it) => isBuiltUntyped(code, it))
    : undefined;
  if (untyped) return { reason: "this may build it from a module that has no types", where: untyped };
  const statement = moduleLevelOf(declaration);
  if (name === "" || (ts.isExpression(declaration) && !isMember)) {
    const isDefault = statement && hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    if (!isDefault) return { reason: "it has no name by which to find its callers", where };
  }
  const lazy = isMember ? undefined : referencesTo(code, declaration).find(isPickedFromImport);
  if (lazy) return { reason: "it is loaded on demand, as what it needs should be too", where: lazy };
  const whole = isExported(code, exported) ? wholeModuleUseOf(code, declaration.getSourceFile()) : undefined;
  return whole && { reason: "its module is handed around as a whole", where: whole, isLookedUp: true };
}

/** The class or function of that name in hand-written typings, which importers of JavaScript see in its place. */
function typingsOf(code: Compilation, declaration: ts.Declaration): ts.Node | undefined {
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
function isBuiltUntyped(code: Compilation, name: ts.Node): boolean {
  const access = expressionOf(name);
  const isBuilt = ts.isNewExpression(access.parent) && access.parent.expression === access;
  if (!isBuilt || !ts.isPropertyAccessExpression(access) || declarationsAt(code, name).length > 0) return false;
  const [holder] = declarationsAt(code, pathOf(access)?.[0] ?? access);
  const specifier = holder && ts.isVariableDeclaration(holder) ? requiredBy(holder) : undefined;
  const isOfPackage = specifier ? !specifier.text.startsWith(".") : ts.findAncestor(holder, ts.isImportDeclaration);
  return holder !== undefined && isOwn(code, holder) && !isOfPackage;
}

/** Something that suggests who uses an export that nothing imports, as with a page, a plugin or a migration. */
export function loaderOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  if (!isExported(code, declaration)) return undefined;
  const isDefault =
    hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) ||
    referencesTo(code, declaration).some((it) => ts.isExportAssignment(it.parent));
  if (isDefault) {
    return {
      reason: "nothing imports this default export, so something seems to load it by its path",
      where: declaration,
    };
  }
  const isComputed = (call: ts.CallExpression): boolean =>
    /^(import|require)$/.test(call.expression.getText()) && !call.arguments.every(ts.isStringLiteralLike);
  const loaders = [...code.sources].filter(({ text }) => /\b(import|require)\(\s*[^\s"']/.test(text));
  const where = loaders.flatMap((source) => findAll(source, ts.isCallExpression)).find(isComputed);
  return where && { reason: "nothing calls it by name, and this loads modules by a computed path", where };
}

/** The `Report` of `const { Report } = await import("./report")`. */
export function isPickedFromImport(name: ts.Node): boolean {
  const { parent } = name;
  const declaration = ts.isBindingElement(parent) && parent.initializer !== name ? parent.parent.parent : undefined;
  return declaration !== undefined && /^await import\(/.test(declaration.initializer?.getText() ?? "");
}

function isExported(code: Compilation, node: ts.Node): boolean {
  const declaration = node as ts.Declaration;
  return (
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0 ||
    referencesTo(code, declaration).some(isImportOrExport)
  );
}

/** As in `Object.values(jobs)` after `import * as jobs`, or `lazy(() => import("./page"))`. */
function wholeModuleUseOf(code: Compilation, home: ts.SourceFile): ts.Node | undefined {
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
      !/^(import|require)$/.test(node.expression.getText()) ||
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
