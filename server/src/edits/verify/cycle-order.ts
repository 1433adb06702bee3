// In a cycle of imports some module runs before one that it imports, and which one depends on the way in. One import
// more or less can turn that around, and leave a class to extend what is still undefined.
import type { Compilation } from "../../analysis/compilation";
import { isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { type FilePath, topOf } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import { memoised } from "../../workspace/memo";
import { basename } from "../../workspace/paths";
import type { Editor } from "../editor";
import { importBindingsOf, moduleImportedBy } from "../imports/imports";
import { type Drafts, fileImportedAs, type Graph, isEmitted, loadOrder } from "./load-graph";

/** An import that a file uses while it loads. */
interface EarlyRead {
  readonly file: FilePath;
  readonly name: string;
  /** The file that it is imported from, which may be a barrel. */
  readonly module: FilePath;
  /** The file that declares it. */
  readonly home: FilePath;
}

type Reads = (file: FilePath) => readonly EarlyRead[];

export function checkCycleOrder(editor: Editor, changed: Drafts, before: Graph, after: Graph): void {
  const { code } = editor;
  const readsBefore = memoised((file: FilePath) => earlyReadsOf(editor, code.program.getSourceFile(file)));
  const readsAfter = memoised((file: FilePath) =>
    changed.has(file) ? earlyReadsOf(editor, changed.get(file)) : readsBefore(file),
  );
  const disturbed = [...changed.keys()].filter(
    (file) => before(file).join() !== after(file).join() || firstNew(readsAfter(file), readsBefore(file)),
  );
  if (!disturbed.some((file) => reachesCycle(before, file) || reachesCycle(after, file))) return;
  for (const entry of entriesTo(code, disturbed)) {
    const unmet = unmetReads(code, after, readsAfter, entry);
    const read = unmet.length > 0 && firstNew(unmet, unmetReads(code, before, readsBefore, entry));
    if (!read) continue;
    return editor.risk(
      `${basename(read.file)} needs \`${read.name}\` as it loads, and in a cycle of imports that starts at ` +
        `${basename(entry)} it would no longer have it`,
      topOf(read.file),
    );
  }
}

function firstNew(reads: readonly EarlyRead[], known: readonly EarlyRead[]): EarlyRead | undefined {
  return reads.find(({ file, name }) => !known.some((it) => it.file === file && it.name === name));
}

function reachesCycle(graph: Graph, root: FilePath): boolean {
  const finished = new Set<FilePath>();
  return loadOrder(graph, root).some((file) => {
    const isEarly = graph(file).some((it) => !finished.has(it));
    finished.add(file);
    return isEarly;
  });
}

/** Where a program can start and come to the files: what nothing imports, and the entry points of packages. */
function entriesTo({ model, workspace }: Compilation, files: readonly FilePath[]): FilePath[] {
  return [...model.imports.dependentsOf(files)].filter(
    (file) => model.imports.importersOf(file).length === 0 || workspace.packageOf(file)?.entryFiles.includes(file),
  );
}

/** Loads the entry as Node does, and collects the reads of what has no value yet. */
function unmetReads(code: Compilation, graph: Graph, readsOf: Reads, entry: FilePath): EarlyRead[] {
  const unmet: EarlyRead[] = [];
  const finished = new Set<FilePath>();
  /** The imports that each started file has got past. */
  const passed = new Map<FilePath, FilePath[]>();
  /** Files that ran before something that they import, however indirectly. */
  const early = new Set<FilePath>();
  // Compiled to CommonJS, a barrel has only the names of the lines that it has got past.
  const isSet = ({ name, module, home }: EarlyRead): boolean =>
    finished.has(home) &&
    (finished.has(module) || (passed.get(module) ?? []).some((it) => it === home || homeOf(code, it, name) === home));
  const load = (file: FilePath): void => {
    const done: FilePath[] = [];
    passed.set(file, done);
    for (const target of graph(file)) {
      if (!passed.has(target)) load(target);
      done.push(target);
    }
    if (done.some((it) => !finished.has(it) || early.has(it))) {
      early.add(file);
      unmet.push(...readsOf(file).filter((it) => !isSet(it)));
    }
    finished.add(file);
  };
  load(entry);
  return unmet;
}

function earlyReadsOf(editor: Editor, source: ts.SourceFile | undefined): EarlyRead[] {
  if (!source) return [];
  const { code } = editor;
  const file = source.fileName;
  const { options } = code.workspace.projectOf(file);
  const uses = findAll(source, ts.isIdentifier, runsOnLoading).filter(
    (it) => runsOnLoading(it) && isEmitted(it, options),
  );
  return importBindingsOf(source).flatMap((binding) => {
    const specifier = moduleImportedBy(ts.findAncestor(binding, ts.isStatement) ?? binding);
    const module = specifier === undefined ? undefined : fileImportedAs(code, file, specifier, editor);
    if (module === undefined || ts.isTypeOnlyImportDeclaration(binding)) return [];
    const names = uses.filter(({ text }) => text === binding.name.text).map((use) => exportReadBy(use, binding));
    return [...new Set(names)].flatMap((name) => {
      const home = homeOf(code, module, name);
      const isInterface = home === undefined && code.model.names.exportOf(module, name, "type") !== undefined;
      return isInterface ? [] : { file, name, module, home: home ?? module };
    });
  });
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

function homeOf({ model }: Compilation, module: FilePath, name: string): FilePath | undefined {
  const origin = model.names.exportOf(module, name, "value");
  return origin && origin.kind !== "package" ? origin.file : undefined;
}
