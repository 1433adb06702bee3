import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { hasModifier, isAssignment } from "../../syntax/tree";
import type { FileFacts } from "../data/file";
import { WHOLE_MODULE, type ExportFact } from "../data/modules";
import { SPACES } from "../data/terms";
import { bindingTerm, importedBy } from "./binding-terms";
import { expressionTerm } from "./expression-terms";
import { textOfName } from "./names";
import { pickDeclaration } from "./scopes";
import type { Tables } from "./tables";

const { SyntaxKind: Kind } = ts;

type ModuleFacts = Pick<FileFacts, "exports" | "starExports" | "globals">;

export function moduleFactsOf(source: ts.SourceFile, usesRequire: boolean, tables: Tables): ModuleFacts {
  const exports = exportsOf(source, source.isDeclarationFile, tables);
  const isScript = !ts.isExternalModule(source) && !usesRequire && !source.statements.some(commonJsTargetOf);
  const globalBlocks = source.statements.flatMap((statement) =>
    ts.isModuleDeclaration(statement) && statement.flags & ts.NodeFlags.GlobalAugmentation && statement.body
      ? [statement.body]
      : [],
  );
  return {
    exports: isScript ? [] : exports,
    starExports: source.statements.flatMap((statement) =>
      ts.isExportDeclaration(statement) && !statement.exportClause ? (specifierOf(statement) ?? []) : [],
    ),
    globals: (isScript ? [source] : globalBlocks).flatMap((scope) => declaredNames(scope, () => true, tables)),
  };
}

export function namespaceExportsOf({ body }: ts.ModuleDeclaration, tables: Tables): ExportFact[] {
  if (!body) return [];
  if (ts.isModuleDeclaration(body)) return exportsOfDeclarations(body.name.text, [body], tables);
  const isAmbient = ts.findAncestor(body, (node) => hasModifier(node, Kind.DeclareKeyword)) !== undefined;
  return ts.isModuleBlock(body) ? exportsOf(body, isAmbient || body.getSourceFile().isDeclarationFile, tables) : [];
}

function exportsOf(scope: ts.SourceFile | ts.ModuleBlock, exportsAll: boolean, tables: Tables): ExportFact[] {
  const isExported = (node: ts.Node): boolean => {
    const statement = ts.findAncestor(node, (outer) => outer.parent === scope);
    if (!statement || hasModifier(statement, Kind.DefaultKeyword)) return false;
    return hasModifier(statement, Kind.ExportKeyword) || (exportsAll && !importedBy(node));
  };
  return [
    ...declaredNames(scope, isExported, tables),
    ...scope.statements.flatMap((statement) => exportedBy(statement, tables)),
  ];
}

function declaredNames(scope: ts.Node, isWanted: (node: ts.Node) => boolean, tables: Tables): ExportFact[] {
  return [...tables.scopes.declaredIn(scope)].flatMap(([name, nodes]) =>
    exportsOfDeclarations(name, nodes.filter(isWanted), tables),
  );
}

function exportsOfDeclarations(name: string, nodes: readonly ts.Node[], tables: Tables): ExportFact[] {
  const imported = nodes.length === 1 && nodes[0] ? importedBy(nodes[0]) : undefined;
  if (imported) return [{ name, from: imported.from, imported: imported.name }];
  return SPACES.flatMap((space) => {
    const node = pickDeclaration(nodes, space);
    return node ? [{ name, space, term: bindingTerm(tables, node, space) }] : [];
  });
}

function exportedBy(statement: ts.Statement, tables: Tables): ExportFact[] {
  if (hasModifier(statement, Kind.DefaultKeyword)) return exportsOfDeclarations("default", [statement], tables);
  if (ts.isExportAssignment(statement)) {
    return exportsOfValue(statement.isExportEquals ? WHOLE_MODULE : "default", statement.expression, tables);
  }
  if (ts.isExportDeclaration(statement)) return exportsOfClause(statement, tables);
  const assigned = commonJsTargetOf(statement);
  if (!assigned) return [];
  const { name, value } = assigned;
  if (name !== WHOLE_MODULE || !ts.isObjectLiteralExpression(value)) return exportsOfValue(name, value, tables);
  return value.properties.flatMap((property): ExportFact[] => {
    if (ts.isSpreadAssignment(property)) return [];
    const key = textOfName(property.name);
    const given = ts.isPropertyAssignment(property) ? property.initializer : property.name;
    if (!ts.isMethodDeclaration(property) && ts.isIdentifier(given)) return exportsOfValue(key, given, tables);
    return [{ name: key, space: "value", term: tables.add("member", expressionTerm(tables, value), key) }];
  });
}

function exportsOfClause(statement: ts.ExportDeclaration, tables: Tables): ExportFact[] {
  const clause = statement.exportClause;
  const from = specifierOf(statement);
  if (!clause) return [];
  if (ts.isNamespaceExport(clause)) return from === undefined ? [] : [{ name: clause.name.text, from, imported: "*" }];
  return clause.elements.flatMap(({ name, propertyName = name }) =>
    from === undefined
      ? exportsOfValue(name.text, propertyName, tables)
      : [{ name: name.text, from, imported: propertyName.text }],
  );
}

function exportsOfValue(name: string, value: ts.Expression, tables: Tables): ExportFact[] {
  const declarations = ts.isIdentifier(value) && tables.scopes.declaredIn(value.getSourceFile()).get(value.text);
  if (declarations) return exportsOfDeclarations(name, declarations, tables);
  if (ts.isClassExpression(value)) return exportsOfDeclarations(name, [value], tables);
  return [{ name, space: "value", term: expressionTerm(tables, value) }];
}

function specifierOf({ moduleSpecifier }: ts.ExportDeclaration): string | undefined {
  return moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : undefined;
}

/** `module.exports = value`, `module.exports.name = value` or `exports.name = value`. */
function commonJsTargetOf(statement: ts.Statement): { name: string; value: ts.Expression } | undefined {
  if (!ts.isExpressionStatement(statement) || !isAssignment(statement.expression)) return undefined;
  const { left, right } = statement.expression;
  if (!ts.isPropertyAccessExpression(left)) return undefined;
  let value = innermost(right);
  while (isAssignment(value)) value = innermost(value.right);
  if (left.getText() === "module.exports") return { name: WHOLE_MODULE, value };
  return /^(module\.)?exports$/.test(left.expression.getText()) ? { name: left.name.text, value } : undefined;
}
