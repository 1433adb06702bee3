import type { Compilation } from "../../analysis/compilation";
import { referencesToType } from "../../analysis/hierarchy";
import { isPublished } from "../../analysis/published";
import {
  expressionOf,
  isImportOrExport,
  occurrencesOf,
  type Reference,
  referencesTo,
  requiredBy,
} from "../../analysis/references";
import { isInType } from "../../edits/copy";
import { constructorOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { Place } from "../../syntax/place";
import { outermost } from "../../syntax/transparent";
import { decoratorsOf, findAll, hasModifier, isScopeReference, isThis, moduleLevelOf } from "../../syntax/tree";

export type Call = ts.CallExpression | ts.NewExpression;

/** Something that shows that there may be callers that cannot be changed. */
interface Unseen {
  readonly reason: string;
  readonly where: ts.Node | Place;
}

export interface Callers {
  readonly calls: Call[];
  /** Where the owner is handed on instead of called. */
  readonly values: ts.Node[];
  unseen: Unseen | undefined;
}

/** The `new` and `super` calls that reach a constructor, also through subclasses that have none. */
export function constructionsOf(code: Compilation, owner: ts.ClassLikeDeclaration): Callers {
  const callers: Callers = { calls: [], values: [], unseen: undefined };
  const heirs = new Set([owner]);
  for (const current of heirs) {
    const whole = outermost(current);
    if (ts.isNewExpression(whole.parent) && whole.parent.expression === whole) {
      callers.calls.push(whole.parent);
      continue;
    }
    const isHidden = constructorOf(current)?.modifiers?.some((it) => it.kind === ts.SyntaxKind.PrivateKeyword);
    const declaration = ts.isVariableDeclaration(current.parent) ? current.parent : current;
    if (!isHidden) callers.unseen ??= unseenCallersOf(code, declaration) ?? dynamicConstructionIn(current);
    callers.calls.push(...current.members.filter(isStatic).flatMap(constructionsOfThis));
    for (const reference of valueReferences(referencesToType(code, current))) {
      const { parent } = reference;
      const subclass = ts.isHeritageClause(parent.parent) ? parent.parent.parent : undefined;
      if (ts.isNewExpression(parent) && parent.expression === reference) callers.calls.push(parent);
      else if (subclass && ts.isClassLike(subclass)) {
        const constructor = constructorOf(subclass);
        if (constructor) callers.calls.push(...superCallsIn(constructor));
        else heirs.add(subclass);
      } else if (!onlyInspects(reference)) callers.values.push(reference);
    }
  }
  return callers;
}

/** The same for a class that no known container builds, whose decorator may therefore do anything with it. */
export function handConstructionsOf(code: Compilation, owner: ts.ClassLikeDeclaration): Callers {
  const callers = constructionsOf(code, owner);
  const [where] = decoratorsOf(owner);
  callers.unseen ??= where && { reason: "its decorator may hand it to a framework that builds it", where };
  return callers;
}

export function callsOf(code: Compilation, declaration: ts.Declaration): Callers {
  const callers: Callers = { calls: [], values: [], unseen: unseenCallersOf(code, declaration) };
  for (const reference of valueReferences(referencesTo(code, declaration))) {
    const { parent } = reference;
    if (ts.isCallOrNewExpression(parent) && parent.expression === reference) callers.calls.push(parent);
    else if (!onlyInspects(reference)) callers.values.push(reference);
  }
  return callers;
}

function valueReferences(references: readonly Reference[]): ts.Node[] {
  return references
    .filter((it) => !isImportOrExport(it) && !isInType(it) && !ts.findAncestor(it, ts.isJSDoc))
    .filter((it) => !(ts.isBindingElement(it.parent) && it.parent.initializer !== it && isFromImport(it.parent)))
    .map((it) => outermost(expressionOf(it)));
}

function isFromImport(element: ts.BindingElement): boolean {
  const declaration = element.parent.parent;
  return ts.isVariableDeclaration(declaration) && /^await import\(/.test(declaration.initializer?.getText() ?? "");
}

function onlyInspects(reference: ts.Node): boolean {
  const { parent } = reference;
  if (ts.isPropertyAccessExpression(parent)) return !/^(bind|call|apply)$/.test(parent.name.text);
  if (ts.isBinaryExpression(parent)) return /^(instanceof|[!=]==?)$/.test(parent.operatorToken.getText());
  return ts.isTypeOfExpression(parent) || ts.isJsxClosingElement(parent);
}

function superCallsIn(constructor: ts.ConstructorDeclaration): ts.CallExpression[] {
  return findAll(constructor, ts.isCallExpression, (it) => !ts.isClassLike(it)).filter(
    (call) => call.expression.kind === ts.SyntaxKind.SuperKeyword,
  );
}

function constructionsOfThis(member: ts.ClassElement): ts.NewExpression[] {
  return findAll(member, ts.isNewExpression, (it) => !ts.isClassLike(it)).filter((it) => isThis(it.expression));
}

function dynamicConstructionIn(owner: ts.ClassLikeDeclaration): Unseen | undefined {
  const isDynamic = (node: ts.Node): node is ts.Node =>
    ts.isPropertyAccessExpression(node) &&
    node.name.text === "constructor" &&
    isThis(node.expression) &&
    !ts.isPropertyAccessExpression(node.parent);
  const [where] = findAll(owner, isDynamic);
  return where && { reason: "it is built through `this.constructor`", where };
}

function unseenCallersOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  const isMember = ts.isClassElement(declaration) || ts.isObjectLiteralElement(declaration);
  const exported = isMember
    ? ts.isClassLike(declaration.parent)
      ? declaration.parent
      : declaration.parent.parent
    : declaration;
  if (hasModifier(declaration, ts.SyntaxKind.PrivateKeyword)) return undefined;
  const name = memberNameOf(declaration);
  const where = ts.getNameOfDeclaration(declaration) ?? declaration;
  if (isPublished(code, exported as ts.Declaration))
    return { reason: "its package is published, so others may call it", where };
  const [uncompiled] = name === "" ? [] : code.workspace.uncompiledFilesMentioning(name);
  if (uncompiled) {
    const start = uncompiled.text.indexOf(name);
    return {
      reason: "a file that is not compiled mentions it",
      where: { file: uncompiled.file, start, end: start + name.length },
    };
  }
  const statement = moduleLevelOf(declaration);
  if (name === "" || (ts.isExpression(declaration) && !isMember)) {
    const isDefault = statement && hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
    if (!isDefault) return { reason: "it has no name by which to find its callers", where };
  }
  const whole = isExported(code, exported) ? wholeModuleUseOf(code, declaration.getSourceFile()) : undefined;
  return whole && { reason: "its module is handed around as a whole", where: whole };
}

/** Something that suggests who uses an export that nothing imports, as with a page, a plugin or a migration. */
export function loaderOf(code: Compilation, declaration: ts.Declaration): Unseen | undefined {
  if (!isExported(code, declaration)) return undefined;
  const isDefault =
    hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) ||
    referencesTo(code, declaration).some((it) => ts.isExportAssignment(it.parent));
  if (isDefault)
    return {
      reason: "nothing imports this default export, so something seems to load it by its path",
      where: declaration,
    };
  const isComputed = (call: ts.CallExpression): boolean =>
    /^(import|require)$/.test(call.expression.getText()) && !call.arguments.every(ts.isStringLiteralLike);
  const loaders = [...code.sources].filter(({ text }) => /\b(import|require)\(\s*[^\s"']/.test(text));
  const where = loaders.flatMap((source) => findAll(source, ts.isCallExpression)).find(isComputed);
  return where && { reason: "nothing calls it by name, and this loads modules by a computed path", where };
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
    )
      return [];
    const variable = ts.isAwaitExpression(node.parent) ? node.parent.parent : node.parent;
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
