// The values of modules that a file needs while it loads: those that it names, and those of the functions that it calls.
import type { Compilation } from "../../analysis/compilation";
import { isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { callOf, findAll, hasModifier, isBinding, runsInPlace } from "../../syntax/tree";
import { memoised } from "../../workspace/memo";
import type { Editor } from "../editor";
import { importBindingsOf, moduleImportedBy } from "../imports/bindings";
import { type Drafts, fileImportedAs, isEmitted } from "./load-graph";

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
  return memoised((file: FilePath) => {
    const source = scopeOf(file)?.source;
    const reads = new Map<string, EarlyRead>();
    const running = new Set<ts.Node>(source ? [source] : []);
    for (const node of running) {
      const { options } = code.workspace.projectOf(node.getSourceFile().fileName);
      const runs = node === source ? runsOnLoading : (): boolean => true;
      for (const use of findAll(node, ts.isIdentifier, runs).filter((it) => runs(it) && isEmitted(it, options))) {
        const origin = originOf(use);
        if (!origin) continue;
        const value = scopeOf(origin.home)?.values.get(origin.name);
        const isCalled = callOf(use) ?? (use.text !== origin.name ? callOf(use.parent) : undefined);
        if (value && isCalled && ts.isFunctionLike(value)) running.add(value);
        // Within its own file, a function declaration has its value from the start.
        const isHoisted = value && ts.isFunctionDeclaration(value) && origin.module === use.getSourceFile().fileName;
        if (origin.home !== file && !isHoisted) reads.set(`${origin.module} ${origin.name}`, { file, ...origin });
      }
    }
    return [...reads.values()];
  });
}

/** The functions, classes, enums and variables of a file, by name. A variable that holds a function stands for it. */
export function topLevelValuesOf(source: ts.SourceFile): Map<string, ts.Node> {
  const values = new Map<string, ts.Node>();
  for (const statement of source.statements) {
    if (ts.isVariableStatement(statement)) {
      for (const binding of findAll(statement, isBinding, runsInPlace)) {
        const { name, initializer } = binding;
        values.set(name.getText(), initializer && ts.isFunctionLike(initializer) ? initializer : binding);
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

/** All but imports and exports, the bodies and defaults of functions, and the initialisers of objects' fields. */
function runsOnLoading(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isSourceFile(parent)) return moduleImportedBy(node) === undefined && !ts.isExportDeclaration(node);
  if (ts.isFunctionLike(parent)) return !("body" in parent) || parent.body !== node;
  const waits = ts.isParameter(parent) || (ts.isPropertyDeclaration(parent) && !isStatic(parent));
  return !waits || parent.initializer !== node;
}

function exportReadBy({ parent }: ts.Identifier, binding: ts.Node): string {
  if (ts.isImportSpecifier(binding) || ts.isBindingElement(binding)) {
    return (binding.propertyName ?? binding.name).getText();
  }
  return !ts.isImportClause(binding) && ts.isPropertyAccessExpression(parent) ? parent.name.text : "default";
}

export function homeOf({ model }: Compilation, module: FilePath, name: string): FilePath | undefined {
  const origin = model.names.exportOf(module, name, "value");
  return origin && origin.kind !== "package" ? origin.file : undefined;
}
