// Some frameworks reject a file that exports a value which they do not know, or turn each export into an endpoint. In some
// files a new export would not arrive.
import type { Compilation } from "../../analysis/compilation";
import { conventionsOf } from "../../analysis/hazards/framework-uses";
import { Refusal } from "../../analysis/refusal";
import { isCommonJsExports } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { hasModifier } from "../../syntax/tree";
import { basename } from "../../workspace/paths";
import { exportsOnlyActions } from "../declarations/directives";
import { isCommonJs } from "../declarations/names";
import { filesPassedOnBy } from "../imports/specifiers";

/** Why the file must not gain an exported value, as a clause. A file that passes it on with `export *` counts too. */
export function exportRestrictionOf(code: Compilation, file: FilePath): string | undefined {
  const files = new Set([file]);
  for (const inner of files) {
    const source = code.program.getSourceFile(inner);
    if (source && exportsOnlyActions(source)) {
      return `the directive of ${basename(inner)} makes each export an endpoint`;
    }
    if (source && replacesItsExports(source)) {
      return `\`module.exports\` in ${basename(inner)} replaces all its exports`;
    }
    const convention = conventionsOf(code, inner).find((it) => it.restrictsExports);
    if (convention) return `${convention.framework} allows only the exports that it knows in ${basename(inner)}`;
    for (const importer of code.model.imports.importersOf(inner)) {
      if (filesPassedOnBy(code, importer).includes(inner)) files.add(importer);
    }
  }
  return undefined;
}

/** A file with `import` or `export` that also assigns `module.exports` compiles, but its `export`s are lost at run time. */
function replacesItsExports(source: ts.SourceFile): boolean {
  const assigns = (it: ts.Statement): boolean =>
    ts.isExpressionStatement(it) && ts.isBinaryExpression(it.expression) && isCommonJsExports(it.expression.right);
  return !isCommonJs(source) && source.statements.some(assigns);
}

/** Refuses a change that gives such a file a new exported value. */
export function checkRestrictedExports(code: Compilation, drafts: ReadonlyMap<FilePath, ts.SourceFile>): void {
  for (const [file, draft] of drafts) {
    const before = code.program.getSourceFile(file)?.statements.flatMap(valuesExportedBy) ?? [];
    const added = draft.statements.flatMap(valuesExportedBy).find((name) => !before.includes(name));
    const restriction = added === undefined ? undefined : exportRestrictionOf(code, file);
    if (restriction === undefined) continue;
    throw new Refusal(
      `${basename(file)} would have to export \`${added}\`, but ${restriction}. Keep the new code in one file with its users, or move what they share to an ordinary module first`,
      code.program.getSourceFile(file)?.statements[0],
    );
  }
}

function valuesExportedBy(statement: ts.Statement): string[] {
  if (ts.isExportDeclaration(statement)) {
    const { exportClause, isTypeOnly } = statement;
    const items = exportClause && ts.isNamedExports(exportClause) && !isTypeOnly ? exportClause.elements : [];
    return items.filter((it) => !it.isTypeOnly).map((it) => it.name.text);
  }
  if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword) || hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) {
    return [];
  }
  if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return [];
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement as ts.DeclarationStatement];
  return declarations.flatMap(({ name }) => (name && ts.isIdentifier(name) ? name.text : []));
}
