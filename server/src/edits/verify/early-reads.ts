// The values of modules that a file needs while it loads: those that it names, and those of the code that it runs.
import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, hasModifier, isBinding, runsInPlace } from "../../syntax/tree";
import { memoised } from "../../workspace/memo";
import { type Editor, fileOf } from "../editor";
import { importBindingsOf, moduleImportedBy } from "../imports/bindings";
import { type Drafts, fileImportedAs, isEmitted } from "./load-graph";
import { namesUsedOnLoading, type Resolver } from "./running-code";

/** A value of another module that a file needs while it loads. */
export interface EarlyRead {
  readonly file: FilePath;
  readonly name: string;
  /** The file that it is imported from, which may be a barrel. */
  readonly module: FilePath;
  /** The file that declares it. */
  readonly home: FilePath;
}

export type Reads = (file: FilePath) => readonly EarlyRead[];

/** The early reads of each file, with the drafts in place of the files that they change. */
export function earlyReadsWith(editor: Editor, drafts: Drafts): Reads {
  const { code } = editor;
  const scopeOf = memoised((file: FilePath) => {
    const source = drafts.get(file) ?? code.program.getSourceFile(file);
    if (!source || source.isDeclarationFile) return undefined;
    const imports = new Map(importBindingsOf(source).map((it) => [it.name.text, it]));
    return { source, imports, values: topLevelValuesOf(source) };
  });
  const originOf = (use: ts.Identifier): Omit<EarlyRead, "file"> | undefined => {
    const file = use.getSourceFile().fileName;
    const binding = scopeOf(file)?.imports.get(use.text);
    if (!binding) return scopeOf(file)?.values.has(use.text) ? { name: use.text, module: file, home: file } : undefined;
    const specifier = moduleImportedBy(ts.findAncestor(binding, ts.isStatement) ?? binding);
    const module = specifier === undefined ? undefined : fileImportedAs(code, file, specifier, editor);
    if (module === undefined || ts.isTypeOnlyImportDeclaration(binding)) return undefined;
    const name = exportReadBy(use, binding);
    const home = homeOf(code, module, name);
    const isInterface = home === undefined && code.model.names.exportOf(module, name, "type") !== undefined;
    return isInterface ? undefined : { name, module, home: home ?? module };
  };
  const emittedOriginOf = (use: ts.Identifier): ReturnType<typeof originOf> =>
    isEmitted(use, code.workspace.projectOf(fileOf(use)).options) ? originOf(use) : undefined;
  const resolve: Resolver = (use) => {
    const origin = emittedOriginOf(use);
    const value = origin && scopeOf(origin.home)?.values.get(origin.name);
    const binding = scopeOf(fileOf(use))?.imports.get(use.text);
    return value && { value, reference: binding && isModuleQualifier(use, binding) ? use.parent : use };
  };
  return memoised((file: FilePath) => {
    const source = scopeOf(file)?.source;
    const reads = new Map<string, EarlyRead>();
    for (const use of source ? namesUsedOnLoading(source, resolve) : []) {
      const origin = emittedOriginOf(use);
      if (!origin || origin.home === file) continue;
      const value = scopeOf(origin.home)?.values.get(origin.name);
      // Within its own file, a function declaration has its value from the start.
      const isHoisted = value && ts.isFunctionDeclaration(value) && origin.module === fileOf(use);
      if (!isHoisted) reads.set(`${origin.module} ${origin.name}`, { file, ...origin });
    }
    return [...reads.values()];
  });
}

/** The functions, classes, enums and variables of a file, by name. A variable stands for the function or class that it holds. */
export function topLevelValuesOf(source: ts.SourceFile): Map<string, ts.Node> {
  const values = new Map<string, ts.Node>();
  for (const statement of source.statements) {
    if (ts.isVariableStatement(statement)) {
      for (const binding of findAll(statement, isBinding, runsInPlace)) {
        const { name, initializer } = binding;
        const isDefinition = initializer && (ts.isFunctionLike(initializer) || ts.isClassLike(initializer));
        values.set(name.getText(), isDefinition ? initializer : binding);
      }
    } else if (
      ts.isFunctionDeclaration(statement) ||
      ts.isClassDeclaration(statement) ||
      ts.isEnumDeclaration(statement)
    ) {
      if (statement.name) values.set(statement.name.text, statement);
      if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) values.set("default", statement);
    }
  }
  return values;
}

/** Whether the name is that of a whole module, before one of its exports: `tariffs` in `tariffs.fares`. */
function isModuleQualifier({ parent }: ts.Identifier, binding: ts.Node): boolean {
  const isOneExport = ts.isImportSpecifier(binding) || ts.isBindingElement(binding) || ts.isImportClause(binding);
  return !isOneExport && ts.isPropertyAccessExpression(parent);
}

function exportReadBy(use: ts.Identifier, binding: ts.Node): string {
  if (ts.isImportSpecifier(binding) || ts.isBindingElement(binding)) {
    return (binding.propertyName ?? binding.name).getText();
  }
  return isModuleQualifier(use, binding) ? (use.parent as ts.PropertyAccessExpression).name.text : "default";
}

export function homeOf({ model }: Compilation, module: FilePath, name: string): FilePath | undefined {
  const origin = model.names.exportOf(module, name, "value");
  return origin && origin.kind !== "package" ? origin.file : undefined;
}
