// In a cycle of imports some module runs before one that it imports, and which one depends on the way in. One import
// more or less can turn that around, and leave a class to extend what is still undefined.
import type { Compilation } from "../../analysis/compilation";
import type { ts } from "../../syntax/compiler";
import { type FilePath, topOf } from "../../syntax/place";
import { basename } from "../../workspace/paths";
import type { Editor } from "../editor";
import { type EarlyRead, earlyReadsWith, homeOf, type Reads, topLevelValuesOf } from "./early-reads";
import { type Drafts, entriesTo, type Graph, loadOrder } from "./load-graph";

export function checkCycleOrder(editor: Editor, changed: Drafts, before: Graph, after: Graph): void {
  const { code } = editor;
  const readsBefore = earlyReadsWith(editor, new Map());
  const readsAfter = earlyReadsWith(editor, changed);
  // Another file of a cycle may call a function of this one before the new constant that it now uses is set.
  const gainsValue = (draft: ts.SourceFile): boolean => {
    const source = code.program.getSourceFile(draft.fileName);
    const known = source && topLevelValuesOf(source);
    return known !== undefined && [...topLevelValuesOf(draft).keys()].some((name) => !known.has(name));
  };
  const affected = [...changed].flatMap(([file, draft]) =>
    before(file).join() !== after(file).join() || gainsValue(draft) || firstNew(readsAfter(file), readsBefore(file))
      ? [file]
      : [],
  );
  if (!affected.some((file) => reachesCycle(before, file) || reachesCycle(after, file))) return;
  for (const entry of entriesTo(code, affected)) {
    const unmet = unmetReads(code, after, readsAfter, entry);
    const read = unmet.length > 0 && firstNew(unmet, unmetReads(code, before, readsBefore, entry));
    if (!read) continue;
    return editor.risk(
      {
        problem: `${basename(read.file)} needs \`${read.name}\` as it loads, and is in a cycle of imports that starts at ${basename(entry)}`,
        effect: `\`${read.name}\` will not be set yet at that moment, and loading may throw`,
        advice: "Break that cycle first",
      },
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
