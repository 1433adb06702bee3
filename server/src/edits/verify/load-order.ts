import type { Compilation } from "../../analysis/compilation";
import { mayRun } from "../../analysis/flow/effects";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { type FilePath, topOf } from "../../syntax/place";
import { memoised } from "../../workspace/memo";
import { basename } from "../../workspace/paths";
import type { Editor } from "../editor";
import { moduleImportedBy } from "../imports/bindings";
import { checkCycleOrder } from "./cycle-order";
import {
  type Drafts,
  entriesTo,
  type Graph,
  fileImportedAs,
  firstLoadersOf,
  graphOf,
  loadersOf,
  loadOrder,
  withMocksOf,
} from "./load-graph";
import { loadingOf, readsStateSetBy, reorderedRead } from "./shared-state-order";

/**
 * Notes that a file stops loading a module that it no longer uses. Gives false instead if that module does something on
 * loading that some program would then lose, or get later.
 */
export function tryToStopLoading({ code, droppedLoads }: Editor, from: FilePath, specifier: string): boolean {
  const target = code.workspace.resolveImport(from, specifier);
  if (target.kind !== "file") return true;
  const dropped = [...droppedLoads, { from, to: target.file }];
  const before = graphOf(code);
  const without =
    (edges: Editor["droppedLoads"]): Graph =>
    (file) =>
      before(file).filter((to) => !edges.some((it) => it.from === file && it.to === to));
  const notices = (root: FilePath): boolean =>
    firstReorderedEffect(code, root, without(droppedLoads), without(dropped)) !== undefined;
  // Every program that reaches the file may load the module through another one just as early.
  if (notices(from) && firstLoadersOf(code, before, from).some(notices)) return false;
  droppedLoads.push({ from, to: target.file });
  return true;
}

/** The imports of a file that set up what these statements of it read as it loads, such as environment variables. */
export function setUpImportsFor(
  code: Compilation,
  source: ts.SourceFile,
  readers: readonly ts.Statement[],
): ts.Statement[] {
  const graph = graphOf(code);
  return source.statements.filter((statement) => {
    const specifier = moduleImportedBy(statement);
    const file = specifier === undefined ? undefined : fileImportedAs(code, source.fileName, specifier);
    if (file === undefined || !graph(source.fileName).includes(file)) return false;
    const loaded = loadOrder(graph, file).filter((it) => it !== source.fileName);
    return readers.some((it) => readsStateSetBy(code, it, loaded));
  });
}

/** Whether loading one file loads another, however indirectly. */
export function loadsAtRunTime(code: Compilation, from: FilePath, target: FilePath): boolean {
  return loadOrder(graphOf(code), from).includes(target);
}

/** A statement that runs `goal` as modules load, and may do so before a class or variable has its value. */
export function runnerBefore(code: Compilation, declaration: ts.Node, goal: ts.Node): ts.Node | undefined {
  const home = declaration.getSourceFile();
  const users = code.model.imports.dependentsOf([goal.getSourceFile().fileName]);
  const cycle = loadOrder(graphOf(code), home.fileName).filter((it) => it !== home.fileName && users.has(it));
  const earlier = [
    ...cycle.flatMap((file) => code.program.getSourceFile(file)?.statements ?? []),
    ...home.statements.filter((it) => it.end <= declaration.pos),
  ];
  return mayRun(code, earlier, goal) ? earlier.find((it) => mayRun(code, [it], goal)) : undefined;
}

/** Refuses a new cycle of run-time imports, and a change in the order of what modules do as they load. */
export function checkLoadOrder(editor: Editor, changed: Drafts): void {
  const { code } = editor;
  const before = graphOf(code);
  const after = graphOf(code, changed, editor);
  const importers: FilePath[] = [];
  const wereInCycle = (one: FilePath, other: FilePath): boolean =>
    loadOrder(before, one).includes(other) && loadOrder(before, other).includes(one);
  // Code that leaves a file of a cycle takes its imports along, and so stays in that cycle without tying new files to it.
  const joinsOldCycle = memoised((file: FilePath): boolean => {
    if (code.program.getSourceFile(file)) return false;
    const users = loadOrder(after, file).filter((it) => after(it).includes(file));
    const waysBack = after(file).filter((it) => loadOrder(after, it).includes(file));
    return waysBack.every((way) => !users.includes(way) && users.every((user) => wereInCycle(user, way)));
  });
  for (const file of changed.keys()) {
    const place = topOf(file);
    const added = after(file).filter((target) => !before(file).includes(target));
    for (const target of added) {
      const wasCycle = (): boolean => wereInCycle(file, target) || joinsOldCycle(file) || joinsOldCycle(target);
      if (loadOrder(after, target).includes(file) && !wasCycle()) {
        throw new Refusal(
          `${basename(file)} would have to import ${basename(target)}, which imports it: a new cycle at run time. Leave the new code in the file that it comes from, or first move what both files need to a third one`,
          place,
        );
      }
    }
    if (added.length > 0 && code.program.getSourceFile(file)) importers.push(file);
  }
  // A program may load a file earlier than the one from which it takes over an import, so its entry points count too.
  const roots = importers.flatMap((file) => firstLoadersOf(code, before, file));
  for (const root of new Set([...roots, ...entriesTo(code, importers)])) {
    const source = code.program.getSourceFile(root);
    const effect = firstReorderedEffect(
      code,
      root,
      withMocksOf(code, source, before),
      withMocksOf(code, changed.get(root) ?? source, after, editor),
    );
    if (!effect) continue;
    editor.risk(
      {
        problem: `The new imports would change when a module with side effects loads, in a program that starts at ${basename(root)}`,
        effect: "those side effects will happen in another order, or where they did not before",
        advice: "Move them into a function first, or keep the new code in the file that it comes from",
      },
      effect,
    );
    break;
  }
  checkCycleOrder(editor, changed, before, after);
}

/** A load-time effect or read that one graph runs and the other does not, or runs in another order. */
function firstReorderedEffect(code: Compilation, root: FilePath, before: Graph, after: Graph): ts.Node | undefined {
  // Within a cycle, the order depends on where the program enters it and not on this file.
  const loaders = loadersOf(code, before, root);
  const outsideCycle = (graph: Graph): FilePath[] => loadOrder(graph, root).filter((file) => !loaders.has(file));
  const [was, is] = [outsideCycle(before), outsideCycle(after)];
  const read = reorderedRead(code, was, is);
  if (read) return read;
  while (was.length > 0 && was.at(-1) === is.at(-1)) [was, is].forEach((order) => order.pop());
  const from = was.findIndex((file, index) => file !== is[index]);
  const effects = (order: FilePath[]): ts.Node[] =>
    order.slice(from < 0 ? was.length : from).flatMap((file) => loadingOf(code)(file).effects.reachesOut ?? []);
  const [old, fresh] = [effects(was), effects(is)];
  return fresh.find((effect, index) => effect !== old[index]) ?? old[fresh.length];
}

/** Whether a new import of `target` can stand before the import of `next` and not last, without anything noticing. */
export function mayLoadBefore(editor: Editor, source: ts.SourceFile, target: FilePath, next: ts.Statement): boolean {
  const { code } = editor;
  const file = source.fileName;
  // What a moved variable does as it gets its value cannot be looked up before its new file exists.
  const gainsVariable = [...editor.movedDeclarations].some(
    ([node, moved]) => moved.file === target && (ts.isVariableDeclaration(node) || ts.isVariableStatement(node)),
  );
  if (gainsVariable) return false;
  const old = graphOf(code);
  const earlier = source.statements
    .filter((it) => it.end <= next.pos)
    .flatMap((it) => fileImportedAs(code, file, moduleImportedBy(it) ?? "") ?? [])
    .filter((it) => old(file).includes(it));
  const added = (from: FilePath): FilePath[] =>
    editor.newImports.flatMap((it) => (it.file === from && it.usage === "value" ? (it.target ?? []) : []));
  const withImports =
    (own: FilePath[]): Graph =>
    (it) =>
      it === file ? own : [...old(it), ...added(it)];
  const [last, sorted] = [withImports([...old(file), target]), withImports([...earlier, target, ...old(file)])];
  // A cycle runs in another order when it is entered at another module.
  const loadedEarlier = new Set(loadOrder(withImports(earlier), file));
  const advanced = loadOrder(sorted, target).filter((it) => it === file || !loadedEarlier.has(it));
  const position = new Map(advanced.map((it, index) => [it, index]));
  const hasCycle = advanced.some(
    (it, index) => it === file || sorted(it).some((to) => (position.get(to) ?? 0) > index),
  );
  return !hasCycle && firstReorderedEffect(code, file, last, sorted) === undefined;
}
