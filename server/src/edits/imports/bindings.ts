// Reads the imports that a file has, whether they are written with `import` or with `require`.
import { requiredBy } from "../../analysis/references";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import type { Route } from "./importable";

/** The declarations of a file that bind a name from another module, with `import` or a top-level `require`. */
export function importBindingsOf(source: ts.SourceFile): (ts.NamedDeclaration & { name: ts.Identifier })[] {
  const isBinding = (node: ts.Node): node is ts.NamedDeclaration & { name: ts.Identifier } => {
    const binds =
      ts.isImportClause(node) ||
      ts.isImportSpecifier(node) ||
      ts.isNamespaceImport(node) ||
      ts.isImportEqualsDeclaration(node) ||
      ts.isBindingElement(node) ||
      ts.isVariableDeclaration(node);
    return binds && node.name !== undefined && ts.isIdentifier(node.name);
  };
  return source.statements
    .filter((statement) => moduleImportedBy(statement) !== undefined)
    .flatMap((statement) => findAll(statement, isBinding));
}

export function moduleImportedBy(statement: ts.Node): string | undefined {
  let specifier: ts.Node | undefined;
  if (ts.isImportDeclaration(statement)) specifier = statement.moduleSpecifier;
  else if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
    specifier = statement.moduleReference.expression;
  } else if (ts.isVariableStatement(statement)) {
    const [only, second] = statement.declarationList.declarations;
    specifier = only && !second ? requiredBy(only) : undefined;
  }
  return specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
}

/** `import "./set-up"` */
export function isForEffect(statement: ts.Statement): statement is ts.ImportDeclaration {
  return ts.isImportDeclaration(statement) && !statement.importClause;
}

/** `import type { A }`, as opposed to `import { type A }`. */
export function isTypeOnlyStatement(statement: ts.Statement): boolean {
  const head = ts.isImportDeclaration(statement) ? statement.importClause : statement;
  return head !== undefined && ts.isTypeOnlyImportDeclaration(head);
}

/** How a symbol is imported, if it is an import. */
export function importOf(symbol: ts.Symbol): (Route & { readonly from: FilePath }) | undefined {
  const [binding] = symbol.declarations ?? [];
  const statement = binding && ts.findAncestor(binding, ts.isStatement);
  const specifier = statement && moduleImportedBy(statement);
  if (!binding || specifier === undefined) return undefined;
  const from = binding.getSourceFile().fileName;
  if (ts.isImportSpecifier(binding) || ts.isBindingElement(binding)) {
    return { from, specifier, exportName: (binding.propertyName ?? binding.name).getText() };
  }
  return {
    from,
    specifier,
    exportName: ts.isImportClause(binding) ? "default" : ts.isNamespaceImport(binding) ? "*" : "=",
  };
}
