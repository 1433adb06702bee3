// Decides which declarations leave a module along with the chosen ones, so that at run time at most one of the two
// files imports the other.
import { effectsOf } from "../../analysis/flow/effects";
import { declaresOwnLogger } from "../../analysis/flow/module-loggers";
import { Refusal } from "../../analysis/refusal";
import { isCommonJs } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { decoratorsOf } from "../../syntax/tree";
import { listOf } from "../../vocabulary/words";
import { basename } from "../../workspace/paths";
import { isTypeOnly, type Item, type ItemUse, type ModuleExport, type ModuleOutline } from "./module-outline";

export interface Partition {
  readonly outline: ModuleOutline;
  /** In the order of the source. */
  readonly moved: readonly Item[];
  /** The loggers that both files declare for themselves. */
  readonly copied: readonly Item[];
  readonly movedExports: readonly ModuleExport[];
  /** What the moved code uses of the code that stays. */
  readonly usesOfOld: readonly ItemUse[];
  /** What the code that stays uses of the moved code. */
  readonly usesOfNew: readonly ItemUse[];
  /** The declarations that move although the old file uses or exports them. */
  readonly shared: readonly Item[];
}

export interface Constraints {
  /** Whether the old file has to load the new one for another reason than its own uses, given what moves. */
  readonly loadsNewFile: (movedExports: readonly ModuleExport[]) => boolean;
  /** The old file must not gain an export. */
  readonly hasFixedExports: boolean;
  /** Whether an exported type goes along, given that only the moved code uses it in its file. */
  readonly takesType: (type: Item) => boolean;
  /** A file that exists may have a logger of the same name already. */
  readonly isToNewFile: boolean;
}

/** Shared types move too, if that keeps the two files from importing types from each other. */
export function partition(
  editor: Editor,
  outline: ModuleOutline,
  chosen: readonly Item[],
  limits: Constraints,
): Partition {
  const least = partitionWith(editor, outline, chosen, limits, false);
  if (least.usesOfOld.length === 0 || least.usesOfNew.length === 0) return least;
  const withTypes = partitionWith(editor, outline, chosen, limits, true);
  return withTypes.usesOfOld.length === 0 && editor.tries("move the types that both files use") ? withTypes : least;
}

function partitionWith(
  editor: Editor,
  outline: ModuleOutline,
  chosen: readonly Item[],
  limits: Constraints,
  takesSharedTypes: boolean,
): Partition {
  const shared: Item[] = [];
  const mayCopy = (item: Item): boolean =>
    limits.isToNewFile &&
    isOwnLogger(editor, item) &&
    !outline.uses.some(({ user, used }) => user === item && used !== item);
  for (;;) {
    const moving = withPrivateHelpers(editor, outline, [...chosen, ...shared], limits);
    const movedExports = outline.exports.filter(({ item }) => moving.has(item));
    const outward = outline.uses.filter(({ user, used }) => moving.has(user) && !moving.has(used));
    const copied = [...new Set(outward.map(({ used }) => used))].filter(mayCopy);
    const usesOfOld = outward.filter(({ used }) => !copied.includes(used));
    const usesOfNew = outline.uses.filter(({ user, used }) => !moving.has(user) && moving.has(used));
    const isLoadedByOld = usesOfNew.some((it) => it.isValue) || limits.loadsNewFile(movedExports);
    // Only the file that declares a variable can assign it.
    const next = usesOfOld.find(
      ({ name, used, isValue, isWrite }) =>
        isWrite ||
        (takesSharedTypes && isTypeOnly(used)) ||
        (isValue && isLoadedByOld) ||
        (limits.hasFixedExports && !outline.exports.some((it) => it.local === name)),
    );
    if (!next) {
      const moved = outline.items.filter((it) => moving.has(it));
      return { outline, moved, copied, movedExports, usesOfOld, usesOfNew, shared };
    }
    shared.push(next.used);
  }
}

/** Adds the declarations that nothing else uses. */
function withPrivateHelpers(
  editor: Editor,
  { uses, exports }: ModuleOutline,
  chosen: readonly Item[],
  limits: Constraints,
): Set<Item> {
  const moving = new Set(chosen);
  // Code that runs on loading may have to keep its place, so moving it is an optional step.
  const mayMove = (item: Item): boolean =>
    (!exports.some((it) => it.item === item) || (isTypeOnly(item) && limits.takesType(item))) &&
    (!loadingOf(editor, item).acts || editor.tries(`move \`${item.names[0]}\``));
  for (const item of moving) {
    for (const { user, used } of uses) if (user === item && !moving.has(used) && mayMove(used)) moving.add(used);
  }
  const usedByRest = (): ItemUse | undefined =>
    uses.find(({ user, used }) => !moving.has(user) && moving.has(used) && !chosen.includes(used));
  for (let use = usedByRest(); use; use = usedByRest()) moving.delete(use.used);
  return moving;
}

/** Refuses a variable that both files would assign, or whose changes one of them would not see. */
export function checkSharedState({ outline, usesOfOld, usesOfNew }: Partition): void {
  const { source, uses } = outline;
  for (const { name, node, isWrite, user } of [...usesOfOld, ...usesOfNew]) {
    const advice = `Move ${user.names.length > 0 ? listOf(user.names) : "that code"} and \`${name}\` together`;
    if (!ts.isIdentifier(node)) {
      throw new Refusal(`\`${node.getText()}\` would no longer be found once the module is split. ${advice}`, node);
    }
    if (isWrite) {
      throw new Refusal(
        `\`${name}\` would be assigned from another file than the one that declares it, which an import does not allow. ${advice}, or set it through a function`,
        node,
      );
    }
    if (isCommonJs(source) && uses.some((it) => it.name === name && it.isWrite && ts.isIdentifier(it.node))) {
      throw new Refusal(
        `\`${name}\` changes after ${basename(source.fileName)} has loaded, and \`require\` would copy only its first value. ${advice}`,
        node,
      );
    }
  }
}

/** Whether the item changes something as its file loads, and whether its value may depend on such a change. */
export function loadingOf(editor: Editor, item: Item): { acts: boolean; observes: boolean } {
  if (isTypeOnly(item) || isOwnLogger(editor, item)) return { acts: false, observes: false };
  const { acts, reachesOut, opaque, reads } = effectsOf(editor.code, item.statements);
  const isDeclaration = item.names.length > 0 || item.statements.every(onlyExportsOrDeclares);
  // Assigning a property of the item itself completes its declaration.
  const changesOthers = (item.statements.some(ts.isExpressionStatement) ? reachesOut : acts) !== undefined;
  const isExporting = /^(module\.)?exports\b/.test(reachesOut?.getText() ?? "");
  return { acts: !isDeclaration || (changesOthers && !isExporting), observes: (opaque ?? reads) !== undefined };
}

function isOwnLogger({ code }: Editor, { statements }: Item): boolean {
  return statements.every((it) => declaresOwnLogger(code, it));
}

function onlyExportsOrDeclares(statement: ts.Statement): boolean {
  return !ts.isExpressionStatement(statement)
    ? ts.isExportAssignment(statement) || "name" in statement
    : /^module\.exports\s*=/.test(statement.getText());
}

/** Whether a moved declaration does something on loading that the old file's importers may count on. */
export function actsOnLoading(editor: Editor, item: Item): boolean {
  return loadingOf(editor, item).acts || item.statements.some((it) => decoratorsOf(it).length > 0);
}

/** The imported file runs first and as a whole. Refuses if that changes the order of two statements that depend on it. */
export function checkStatementOrder(editor: Editor, parts: Partition, first: "old" | "new" | undefined): void {
  const { outline, moved } = parts;
  const running = (items: readonly Item[]): { item: Item; acts: boolean; start: number }[] =>
    items.flatMap((item) => {
      const { acts, observes } = loadingOf(editor, item);
      return acts || observes ? { item, acts, start: item.statements[0]?.pos ?? 0 } : [];
    });
  const staying = running(outline.items.filter((it) => !moved.includes(it)));
  for (const { item, acts, start } of running(moved)) {
    const other = staying.find((it) => (acts || it.acts) && first !== (it.start < start ? "old" : "new"));
    const [where] = other?.item.statements ?? [];
    if (!where) continue;
    return editor.risk(
      {
        problem: `${listOf(item.names)} is set up as ${basename(outline.source.fileName)} loads, and would no longer keep its order with ${quoteCode(where)}`,
        effect: "the two may run in the opposite order, or one without the other",
        advice: "Set it up inside a function first",
      },
      where,
    );
  }
}
