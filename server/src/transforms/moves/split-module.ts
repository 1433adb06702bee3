// Moves top-level declarations to another file. Importers, barrels and mocks follow them. Where an importer cannot be
// seen or changed, the old file re-exports what it may take; and if following is refused, it re-exports everything.
import { isPublishedFile } from "../../analysis/hazards/published";
import type { Unseen } from "../../analysis/hazards/unseen";
import { unseenImportOf } from "../../analysis/hazards/unseen-uses";
import { Refusal } from "../../analysis/refusal";
import { isCommonJs } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { isSamePackage } from "../../edits/imports/specifiers";
import { loadsAtRunTime } from "../../edits/verify/load-order";
import { exportRestrictionOf } from "../../edits/verify/restricted-exports";
import { ts } from "../../syntax/compiler";
import type { FilePath, Place } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import { MOCKS_FOLDER } from "../../vocabulary/modules";
import { listOf } from "../../vocabulary/words";
import { memoised } from "../../workspace/memo";
import { basename, dirname, join, withoutExtension } from "../../workspace/paths";
import { checkStubbedImports, isAutomatic, loadsNothingNew, splitMock } from "./module-mocks";
import { isTypeOnly, type Item, type ModuleExport, type ModuleOutline, moduleOutlineOf } from "./module-outline";
import { type ModuleUser, usersOfModule } from "./module-users";
import { checkSharedState, partition, type Partition } from "./partition";
import { extendBarrel, type Move, redirect, takesMoved } from "./redirect-importers";
import {
  TAKES_BOTH,
  checkTarget,
  checkSomethingStays,
  checkFrameworks,
  checkLoading,
  crossingExportsOf,
  checkReplacedExports,
  checkUsersCanFollow,
  checkTargetStaysPrivate,
} from "./split-checks";
import { exportsOfNewFile, writeModule } from "./write-module";

export function splitModule(editor: Editor, source: ts.SourceFile, names: readonly string[], to: FilePath): void {
  const { code } = editor;
  const from = source.fileName;
  checkTarget(editor, source, to);
  const outline = moduleOutlineOf(code, source);
  const chosen = outline.items.filter((item) => item.names.some((name) => names.includes(name)));
  const hasDefault = code.checker.getSymbolAtLocation(source)?.exports?.has(ts.InternalSymbolName.Default) ?? false;
  const users = usersOfModule(code, from, hasDefault && !isCommonJs(source));
  const follows = users.length === 0 || editor.tries("update the importers");
  const whyKept = memoised((it: ModuleExport) => unseenImporterOf(editor, it, users, to));
  const keptOf = (exports: readonly ModuleExport[]): ModuleExport[] => {
    // An inline use that takes names from both files has to find them all in the old one.
    const isMixed = (it: ModuleExport): boolean =>
      users.some(
        ({ form, taken }) =>
          form === "inline" &&
          taken.some(({ name }) => name === it.name) &&
          taken.some(({ name }) => !exports.some((other) => other.name === name)),
      );
    return exports.filter((it) => !follows || whyKept(it) !== undefined || isMixed(it));
  };
  const parts = partition(editor, outline, chosen, {
    loadsNewFile: (exports) => keptOf(exports).some(({ item }) => !isTypeOnly(item)) || loadsAtRunTime(code, from, to),
    hasFixedExports: hasFixedExports(editor, from, users),
    isToNewFile: !code.workspace.exists(to),
    takesType: (type) =>
      follows &&
      servesOnly(outline, type, chosen, users) &&
      keptOf(outline.exports.filter((it) => it.item === type)).length === 0,
  });
  const kept = keptOf(parts.movedExports);
  checkSomethingStays(parts);
  checkSharedState(parts);
  checkFrameworks(editor, parts, to, kept);
  checkLoading(editor, parts, to, kept);
  checkReplacedExports(editor, parts, users, follows);

  checkStubbedImports(editor, parts, follows);
  const move = { from, to, exports: parts.movedExports };
  if (follows) checkUsersCanFollow(editor, users, kept, whyKept);
  if (follows) followMove(editor, parts, users, move, kept);
  else for (const user of users.filter(({ file }) => file === to)) redirect(editor, user, move);
  writeModule(editor, parts, to, kept);
  noteOn(editor, parts, to, follows ? kept : [], whyKept);
}

/** Whether every file that imports the type also imports one of the chosen declarations. */
function servesOnly(
  { exports }: ModuleOutline,
  type: Item,
  chosen: readonly Item[],
  users: readonly ModuleUser[],
): boolean {
  const takersOf = (items: readonly Item[]): ModuleUser[] =>
    users.filter(({ taken }) =>
      taken.some(({ name }) => exports.some((it) => it.name === name && items.includes(it.item))),
    );
  const files = takersOf(chosen).map((it) => it.file);
  return takersOf([type]).every(({ file, form }) => form !== "augmentation" && files.includes(file));
}

/** Whether a new export of the file would show in a package's API, to a framework, or to code that lists the exports. */
function hasFixedExports({ code }: Editor, file: FilePath, users: readonly ModuleUser[]): boolean {
  const isWhole = users.some(({ form }) => form === "star" || form === "whole");
  return isWhole || isPublishedFile(code, file) || exportRestrictionOf(code, file) !== undefined;
}

function unseenImporterOf(
  { code }: Editor,
  { name, local, item }: ModuleExport,
  users: readonly ModuleUser[],
  to: FilePath,
): Unseen | undefined {
  const [statement] = item.statements;
  if (!statement) return undefined;
  const takes = ({ form, taken }: ModuleUser): boolean => form === "star" || taken.some((it) => it.name === name);
  const user = users.find((it) => it.form === "whole" || (takes(it) && !isSamePackage(code, it.file, to)));
  const [where] = user?.specifiers ?? [];
  if (user && where) {
    return {
      reason: `${basename(user.file)} ${user.form === "whole" ? "uses the module as a whole" : "imports it from another package"}`,
      where,
    };
  }
  const variable = findAll(statement, ts.isVariableDeclaration).find(
    (it) => it.parent.parent === statement && it.name.getText() === local,
  );
  const isFollowed = ({ file, start }: Place): boolean =>
    users.some((it) => it.file === file && it.specifiers.some((path) => path.getStart() === start));
  return unseenImportOf(code, variable ?? (statement as ts.DeclarationStatement), name, isFollowed);
}

function followMove(
  editor: Editor,
  parts: Partition,
  users: readonly ModuleUser[],
  move: Move,
  kept: readonly ModuleExport[],
): void {
  const { code } = editor;
  const isWholeFile = !code.workspace.exists(move.to) && exportsOfNewFile(parts).length === move.exports.length;
  const takers = users.filter(({ form, taken }) => form === "star" || taken.some((it) => takesMoved(move, it)));
  const others = users.filter(
    ({ form, taken }) => form !== "mock" && (taken.length === 0 || !taken.every((it) => takesMoved(move, it))),
  );
  for (const user of takers) {
    if (user.form === "star") {
      const exports = move.exports.filter((it) => !kept.includes(it));
      extendBarrel(editor, user, { ...move, exports }, isWholeFile && kept.length === 0);
    } else if (isSamePackage(code, user.file, move.to) && !(user.form === "inline" && others.includes(user))) {
      redirect(editor, user, move);
    }
  }
  if (code.workspace.exists(move.to)) checkTargetStaysPrivate(editor, parts, move, takers);
  const mocks = users.filter((it) => it.form === "mock");
  if (mocks.length === 0 || move.exports.every(({ item }) => isTypeOnly(item))) return;
  const reaching = (some: readonly ModuleUser[]): Set<FilePath> =>
    code.model.imports.dependentsOf(some.map((it) => it.file));
  const [reachNew, reachOld] = [reaching(takers), reaching(others)];
  for (const it of mocks) {
    // A set-up file has no tests of its own, and its mocks hold for all of them.
    const isSetUp =
      !/\b(it|test)\b[.(]/.test(it.call.getSourceFile().text) &&
      code.model.imports.of(it.file).every(({ target }) => target.kind !== "file");
    const loadsOld = isSetUp || reachOld.has(it.file) || parts.usesOfOld.some((use) => use.isValue);
    splitMock(editor, it, move, {
      loadsNew: isSetUp || reachNew.has(it.file),
      isHarmless: !isSetUp && loadsNothingNew(editor, parts, it),
      loadsOld,
      crossing: crossingExportsOf(parts),
    });
  }
  if (mocks.some(isAutomatic)) splitManualMock(editor, move);
}

/** The file in `__mocks__` that stands in for the module is split in the same way. */
function splitManualMock(editor: Editor, { from, to, exports }: Move): void {
  const { code } = editor;
  const mockOf = (file: FilePath): FilePath => withoutExtension(join(dirname(file), MOCKS_FOLDER, basename(file)));
  const file = code.workspace.files().find((it) => withoutExtension(it) === mockOf(from));
  if (file === undefined) return;
  const source = code.program.getSourceFile(file);
  const outline = source && moduleOutlineOf(code, source);
  const wanted = exports
    .filter(({ item }) => !isTypeOnly(item))
    .map(({ name }) => outline?.exports.find((it) => it.name === name));
  const parts =
    outline &&
    partition(
      editor,
      outline,
      wanted.flatMap((it) => it?.item ?? []),
      { loadsNewFile: () => false, hasFixedExports: false, takesType: () => false, isToNewFile: false },
    );
  const isShared = !parts || [...parts.usesOfOld, ...parts.usesOfNew].some((it) => it.isValue);
  if (isShared || wanted.includes(undefined) || code.model.imports.importersOf(file).length > 0) {
    throw new Refusal(
      `The mock ${MOCKS_FOLDER}/${basename(file)} cannot be split along with its module, so tests would run the real moved code. Give the mock an independent export for each moved name first, or split it by hand`,
      source?.statements[0],
    );
  }
  writeModule(editor, parts, mockOf(to) + file.slice(mockOf(from).length), []);
}

function noteOn(
  editor: Editor,
  parts: Partition,
  to: FilePath,
  kept: readonly ModuleExport[],
  whyKept: (it: ModuleExport) => Unseen | undefined,
): void {
  const from = basename(parts.outline.source.fileName);
  const shared = parts.shared.flatMap((it) => it.names);
  if (shared.length > 0) {
    editor.notes.push(
      `The edit also moves ${listOf(shared)}, which ${basename(to)} needs and cannot import from ${from}`,
    );
  }
  const [first] = kept;
  if (!first) return;
  const reason = whyKept(first)?.reason ?? TAKES_BOTH;
  editor.notes.push(
    `${from} re-exports ${listOf(kept.map((it) => it.name))} for the users that cannot be updated: ${reason}`,
  );
}
