// What a module declares at its top level, which of those declarations use which, and what it exports.
import type { Compilation } from "../../analysis/compilation";
import { isCommonJsExports, localSymbolAt } from "../../analysis/symbols";
import { isCommonJs } from "../../edits/declarations/names";
import { moduleImportedBy } from "../../edits/imports/bindings";
import { isEmitted } from "../../edits/verify/load-graph";
import { groupLinked } from "../../facts/lists";
import { ts } from "../../syntax/compiler";
import { directivesOf } from "../../syntax/directives";
import { assignedExportOf, namesDeclaredBy, propertyOwnerOf } from "../../syntax/top-level";
import { findAll, hasModifier, isScopeReference, isThis, isWritten, topLevelOf } from "../../syntax/tree";

/**
 * Statements that can only move together, such as the overloads of a function, or a type and a value of one name.
 * A statement that declares nothing is an item without names.
 */
export interface Item {
  readonly names: readonly string[];
  readonly statements: readonly ts.Statement[];
}

export interface ItemUse {
  readonly user: Item;
  readonly used: Item;
  readonly name: string;
  /** An identifier, or in CommonJS also `exports.name` or `this.name`. */
  readonly node: ts.Node;
  readonly isValue: boolean;
  readonly isWrite: boolean;
}

export interface ModuleExport {
  readonly name: string;
  readonly local: string;
  readonly item: Item;
  /** The list entry or statement that exports it, unless the declaration does so itself. */
  readonly entry?: ts.Node;
}

export interface ModuleOutline {
  readonly source: ts.SourceFile;
  readonly items: readonly Item[];
  readonly uses: readonly ItemUse[];
  readonly exports: readonly ModuleExport[];
}

export function moduleOutlineOf(code: Compilation, source: ts.SourceFile): ModuleOutline {
  const declared = new Set(source.statements.filter((it) => !isImport(it)).flatMap(namesDeclaredBy));
  const entries = source.statements.flatMap(exportEntriesOf).filter(({ local }) => declared.has(local));
  const isEntry = (node: ts.Node): boolean => entries.some(({ entry }) => entry === node);
  const namesOf = new Map(
    source.statements
      .filter((it) => !isImport(it) && !isEntry(it) && !ts.isExportDeclaration(it) && !ts.isEmptyStatement(it))
      .filter((it) => !directivesOf(source).some((directive) => directive === it))
      .map((it) => [
        it,
        [...namesDeclaredBy(it), ...[propertyOwnerOf(it) ?? []].flat().filter((n) => declared.has(n))],
      ]),
  );
  const shareName = (one: ts.Statement, other: ts.Statement): boolean =>
    namesOf.get(one)?.some((name) => namesOf.get(other)?.includes(name)) ?? false;
  const items = groupLinked([...namesOf.keys()], shareName).map((statements): Item => ({
    statements,
    names: [...new Set(statements.flatMap((it) => namesOf.get(it) ?? []))],
  }));
  const itemNamed = new Map(items.flatMap((item) => item.names.map((name) => [name, item] as const)));
  const exports = [...[...namesOf.keys()].flatMap(ownExportsOf), ...entries]
    .filter(({ name }, index, all) => all.findIndex((it) => it.name === name) === index)
    .flatMap((it): ModuleExport[] => {
      const item = itemNamed.get(it.local);
      return item ? [{ ...it, item }] : [];
    });

  const { options } = code.workspace.projectOf(source.fileName);
  const exportsByProperty = isCommonJs(source) ? exports : [];
  const usesIn = (user: Item, statement: ts.Statement): ItemUse[] =>
    findAll(statement, isReference, (it) => !isEntry(it)).flatMap((node) => {
      const name = ts.isIdentifier(node)
        ? node.text
        : exportsByProperty.find((it) => it.name === node.name.text)?.local;
      const used = name === undefined ? undefined : itemNamed.get(name);
      if (name === undefined || !used || (ts.isIdentifier(node) && !meansTopLevel(code, node))) return [];
      const isValue = !ts.isIdentifier(node) || (isEmitted(node, options) && !isTypeOnly(used));
      return { user, used, name, node, isValue, isWrite: isWritten(node) };
    });
  return { source, items, exports, uses: items.flatMap((it) => it.statements.flatMap((s) => usesIn(it, s))) };
}

/** Whether the name refers to a declaration or an import at the top level of its own file. */
export function meansTopLevel(code: Compilation, name: ts.Identifier): boolean {
  return (localSymbolAt(code, name)?.declarations ?? []).some((declaration) => {
    const statement = declaration.getSourceFile() === name.getSourceFile() ? topLevelOf(declaration) : undefined;
    if (!statement) return false;
    if (declaration.parent === statement.parent || isImport(statement)) return true;
    const variable = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    return ts.isVariableDeclaration(variable) && variable.parent.parent === statement;
  });
}

export function isTypeOnly({ statements }: Item): boolean {
  return statements.every((it) => ts.isInterfaceDeclaration(it) || ts.isTypeAliasDeclaration(it));
}

function isImport(statement: ts.Statement): boolean {
  return moduleImportedBy(statement) !== undefined;
}

function isReference(node: ts.Node): node is ts.Identifier | ts.PropertyAccessExpression {
  if (ts.isIdentifier(node)) return isScopeReference(node);
  if (!ts.isPropertyAccessExpression(node)) return false;
  if (isThis(node.expression)) return !ts.findAncestor(node, ts.isClassLike);
  return /^(module\.)?exports$/.test(node.expression.getText());
}

type Entry = Omit<ModuleExport, "item">;

function ownExportsOf(statement: ts.Statement): Entry[] {
  if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword) && !assignedExportOf(statement)) return [];
  const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
  return namesDeclaredBy(statement).map((local) => ({ name: isDefault ? "default" : local, local }));
}

function exportEntriesOf(statement: ts.Statement): Entry[] {
  if (ts.isExportDeclaration(statement)) {
    const list = statement.moduleSpecifier ? undefined : statement.exportClause;
    const entries = list && ts.isNamedExports(list) ? list.elements : [];
    return entries.map((entry) => ({ entry, name: entry.name.text, local: (entry.propertyName ?? entry.name).text }));
  }
  if (ts.isExportAssignment(statement)) {
    const { expression, isExportEquals } = statement;
    const isName = !isExportEquals && ts.isIdentifier(expression);
    return isName ? [{ entry: statement, name: "default", local: expression.text }] : [];
  }
  const assigned = assignedExportOf(statement);
  if (assigned && ts.isIdentifier(assigned.value)) {
    return [{ entry: statement, name: assigned.name, local: assigned.value.text }];
  }
  const assignment = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  const list = assignment && ts.isBinaryExpression(assignment) ? assignment.right : undefined;
  if (!list || !ts.isObjectLiteralExpression(list) || !isCommonJsExports(list)) return [];
  return list.properties.flatMap((entry) => {
    const value = ts.isPropertyAssignment(entry)
      ? entry.initializer
      : ts.isShorthandPropertyAssignment(entry) && entry.name;
    const { name } = entry;
    return value && ts.isIdentifier(value) && name && ts.isIdentifier(name)
      ? { entry, name: name.text, local: value.text }
      : [];
  });
}
