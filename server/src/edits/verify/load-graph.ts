import type { Compilation } from "../../analysis/compilation";
import { isPublishedFile } from "../../analysis/hazards/published";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import {
  decoratorsOf,
  findAll,
  isClosure,
  isInType,
  isJavaScript,
  isScopeReference,
  isWithin,
} from "../../syntax/tree";
import { MOCKS_MODULE } from "../../vocabulary/test-tools";
import { memoised } from "../../workspace/memo";
import type { Editor } from "../editor";
import { importBindingsOf, isTypeOnlyStatement, moduleImportedBy } from "../imports/bindings";

/** The files that a plan changes, as they read afterwards. */
export type Drafts = ReadonlyMap<FilePath, ts.SourceFile>;

/** The files that each file loads as it starts, in order. */
export type Graph = (file: FilePath) => readonly FilePath[];

const runTimeImports = new WeakMap<ts.SourceFile, string[]>();

/** The modules that a file loads as it starts, in order. The compiler drops an import that only types use. */
export function runTimeImportsOf(source: ts.SourceFile, options: ts.CompilerOptions): string[] {
  let specifiers = runTimeImports.get(source);
  if (specifiers) return specifiers;
  const keepsAll = options.verbatimModuleSyntax === true || isJavaScript(source);
  const bindings = importBindingsOf(source);
  const imported = new Set(bindings.map((it) => it.name.text));
  const isValue = (node: ts.Node): node is ts.Identifier =>
    ts.isIdentifier(node) && imported.has(node.text) && isEmitted(node, options);
  const values = new Set(keepsAll ? [] : findAll(source, isValue).map((it) => it.text));
  specifiers = source.statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) {
      const { moduleSpecifier, isTypeOnly } = statement;
      return moduleSpecifier && ts.isStringLiteral(moduleSpecifier) && !isTypeOnly ? [moduleSpecifier.text] : [];
    }
    const specifier = moduleImportedBy(statement);
    const own = bindings.filter((it) => isWithin(it, statement));
    const isUsed =
      own.length === 0 || own.some((it) => values.has(it.name.text) && !ts.isTypeOnlyImportDeclaration(it));
    // Where imports are kept as written, `import { type A }` is left as `import {}`, which still loads the module.
    const loads = keepsAll ? !isTypeOnlyStatement(statement) : isUsed;
    return specifier !== undefined && loads ? [specifier] : [];
  });
  runTimeImports.set(source, specifiers);
  return specifiers;
}

/** Whether the JavaScript has this use of a name. Decorator metadata brings in those of types. */
export function isEmitted(name: ts.Identifier, { emitDecoratorMetadata }: ts.CompilerOptions): boolean {
  if (!isScopeReference(name)) return false;
  const isDecorated = (node: ts.Node): boolean => decoratorsOf(node).length > 0;
  return !isInType(name) || (emitDecoratorMetadata === true && ts.findAncestor(name, isDecorated) !== undefined);
}

export function graphOf(code: Compilation, changed: Drafts = new Map(), editor?: Editor): Graph {
  return memoised((file: FilePath) => {
    const source = changed.get(file) ?? code.program.getSourceFile(file);
    if (!source || source.isDeclarationFile) return [];
    return runTimeImportsOf(source, code.workspace.projectOf(file).options).flatMap(
      (specifier) => fileImportedAs(code, file, specifier, editor) ?? [],
    );
  });
}

/** The graph as a test sees it. A module that the test replaces with a factory never runs, and loads nothing. */
export function withMocksOf(code: Compilation, test: ts.SourceFile | undefined, graph: Graph, editor?: Editor): Graph {
  if (!test || !/mock/i.test(test.text)) return graph;
  const replaced = findAll(test, ts.isCallExpression).flatMap(({ expression, arguments: [path, factory] }) => {
    const isReplaced = MOCKS_MODULE.test(expression.getText()) && factory && isSelfContained(factory);
    return isReplaced && path && ts.isStringLiteralLike(path)
      ? (fileImportedAs(code, test.fileName, path.text, editor) ?? [])
      : [];
  });
  return (file) => graph(file).filter((it) => !replaced.includes(it));
}

/** A factory gets at the real module through its parameter, or through a call such as `requireActual`. */
function isSelfContained(factory: ts.Expression): boolean {
  return isClosure(factory) && factory.parameters.length === 0 && !/Actual\b/.test(factory.getText());
}

/** The resolver does not know the files that a plan creates. */
export function fileImportedAs(
  { workspace }: Compilation,
  from: FilePath,
  specifier: string,
  editor?: Editor,
): FilePath | undefined {
  const target = workspace.resolveImport(from, specifier);
  if (target.kind === "file") return target.file;
  return editor?.newImports.find((it) => it.file === from && it.specifier === specifier)?.target;
}

/** The files that loading `root` runs, in the order in which their code does. */
export function loadOrder(graph: Graph, root: FilePath): FilePath[] {
  const order: FilePath[] = [];
  const started = new Set<FilePath>();
  const load = (file: FilePath): void => {
    if (started.has(file)) return;
    started.add(file);
    graph(file).forEach(load);
    order.push(file);
  };
  load(root);
  return order;
}

/** Where a program can start and come to the files: what nothing imports, and the entry points of packages. */
export function entriesTo({ model, workspace }: Compilation, files: readonly FilePath[]): FilePath[] {
  return [...model.imports.dependentsOf(files)].filter(
    (file) => model.imports.importersOf(file).length === 0 || workspace.packageOf(file)?.entryFiles.includes(file),
  );
}

/** The file, and those that load it as they start, however indirectly. An `import()` or a type is no such link. */
export function loadersOf({ model }: Compilation, graph: Graph, file: FilePath): Set<FilePath> {
  const loaders = new Set([file]);
  for (const loaded of loaders) {
    for (const it of model.imports.importersOf(loaded)) if (graph(it).includes(loaded)) loaders.add(it);
  }
  return loaders;
}

/**
 * Of its loaders, those that may themselves be loaded first: by Node, by another package, by a test or by `import()`.
 * Where a cycle leaves none, it is the file itself.
 */
export function firstLoadersOf(code: Compilation, graph: Graph, file: FilePath): FilePath[] {
  const { model, workspace } = code;
  const mayBeFirst = (loaded: FilePath): boolean =>
    isPublishedFile(code, loaded) ||
    workspace.packageOf(loaded)?.entryFiles.includes(loaded) === true ||
    model.imports.importersOf(loaded).every((it) => workspace.roleOf(it) === "test" || !graph(it).includes(loaded));
  const first = [...loadersOf(code, graph, file)].filter(mayBeFirst);
  return first.length > 0 ? first : [file];
}
