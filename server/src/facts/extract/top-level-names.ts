import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { assignedExportOf, declaresFunction, nameNodeOf, namesDeclaredBy } from "../../syntax/top-level";
import { hasModifier, isScopeReference } from "../../syntax/tree";
import type { TopLevelName } from "../data/modules";
import { flag } from "./names";

interface Draft {
  readonly name: string;
  readonly statements: ts.Statement[];
  readonly uses: Set<string>;
}

/** Records which top-level values mention which. It goes by their names, so a local variable of the same name counts too. */
export class TopLevelNames {
  private readonly drafts = new Map<string, Draft>();
  private readonly exported = new Set<string>();
  private uses = this.exported;

  constructor(private readonly source: ts.SourceFile) {
    if (source.statements.filter(declaresFunction).length < 2) return;
    for (const statement of source.statements.filter(holdsCodeOrState)) {
      const [name] = namesDeclaredBy(statement);
      if (name === undefined) continue;
      const draft = this.drafts.get(name) ?? { name, statements: [], uses: new Set() };
      draft.statements.push(statement);
      this.drafts.set(name, draft);
    }
  }

  /** Call it before the names in a top-level statement are recorded. */
  enter(statement: ts.Statement): void {
    if (this.drafts.size === 0) return;
    const isExport = ts.isExportAssignment(statement) || /^(module\.)?exports\b/.test(this.headOf(statement));
    this.uses = this.drafts.get(namesDeclaredBy(statement)[0] ?? "")?.uses ?? (isExport ? this.exported : new Set());
    const list = ts.isExportDeclaration(statement) && !statement.moduleSpecifier ? statement.exportClause : undefined;
    for (const it of list && ts.isNamedExports(list) ? list.elements : []) {
      this.exported.add((it.propertyName ?? it.name).text);
    }
  }

  record(name: ts.Identifier): void {
    if (this.drafts.size > 0 && this.drafts.has(name.text) && isScopeReference(name)) this.uses.add(name.text);
  }

  finish(): TopLevelName[] | undefined {
    if (this.drafts.size === 0) return undefined;
    return [...this.drafts.values()].flatMap(({ name, statements, uses }): TopLevelName[] => {
      const statement = statements.at(-1);
      if (!statement) return [];
      const isExported =
        this.exported.has(name) ||
        hasModifier(statement, ts.SyntaxKind.ExportKeyword) ||
        assignedExportOf(statement) !== undefined;
      const text = this.source.text.slice(statement.getStart(this.source), statement.end);
      return [
        {
          name,
          kind: ts.isClassDeclaration(statement) ? "class" : declaresFunction(statement) ? "function" : "variable",
          span: spanOf(nameNodeOf(statement) ?? statement),
          lines: text.split("\n").length,
          isExported: flag(isExported),
          uses: [...uses].filter((it) => it !== name),
        },
      ];
    });
  }

  private headOf(statement: ts.Statement): string {
    const start = statement.getStart(this.source);
    return ts.isExpressionStatement(statement) ? this.source.text.slice(start, start + "module.exports ".length) : "";
  }
}

/** Types, imports and constants with a literal value tie no functions together. */
function holdsCodeOrState(statement: ts.Statement): boolean {
  if (!ts.isVariableStatement(statement)) {
    return ts.isClassDeclaration(statement) || declaresFunction(statement);
  }
  const { flags, declarations } = statement.declarationList;
  const isFixed = ({ initializer: value }: ts.VariableDeclaration): boolean =>
    value !== undefined &&
    (ts.isLiteralExpression(value) ||
      (ts.isCallExpression(value) && ts.isIdentifier(value.expression) && value.expression.text === "require"));
  return !(flags & ts.NodeFlags.Const) || !declarations.every(isFixed);
}
