// Moves top-level declarations to another file. Importers, barrels and mocks follow them. Where an importer cannot be
// seen or changed, the old file re-exports what it may take; and if following is refused, it re-exports everything.
import { conventionalUseOf, conventionsOf } from "../../analysis/hazards/framework-uses";
import { isPublishedFile } from "../../analysis/hazards/published";
import type { Unseen } from "../../analysis/hazards/unseen";
import { unseenImportOf } from "../../analysis/hazards/unseen-uses";
import { untypedImportsOf } from "../../analysis/hazards/untyped-imports";
import { Refusal } from "../../analysis/refusal";
import { checkDestination } from "../../edits/declarations/declarations";
import { checkExportedAsItIs, exportsOnlyActions, frameworkDirectivesOf } from "../../edits/declarations/directives";
import { isCommonJs, isScript } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { isSamePackage } from "../../edits/imports/specifiers";
import { quoted } from "../../edits/text/text";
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
import {
  actsOnLoading,
  checkSharedState,
  checkStatementOrder,
  loadingOf,
  partition,
  type Partition,
} from "./partition";
import { extendBarrel, type Move, redirect, takesMoved } from "./redirect-importers";
import { exportsOfNewFile, writeModule } from "./write-module";

const TAKES_BOTH = "one load of the module takes names from both files";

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

function checkTarget(editor: Editor, source: ts.SourceFile, to: FilePath): void {
  const name = basename(source.fileName);
  if (to === source.fileName)
    {throw new Refusal(`The code is in ${name} already; choose another file`, undefined, "usage");}
  checkDestination(editor, to, source.fileName);
  const target = editor.code.program.getSourceFile(to);
  const script = [source, target].find((it) => it && it.statements.length > 0 && isScript(it));
  if (script) {
    throw new Refusal(
      `${basename(script.fileName)} is a script, whose names are global, and an import would turn it into a module; make it a module first`,
      script.statements[0],
    );
  }
  if (target && target.statements.length > 0 && isCommonJs(target) !== isCommonJs(source)) {
    throw new Refusal(
      `Only one of ${name} and ${basename(to)} is CommonJS; choose a file of the same kind`,
      target.statements[0],
    );
  }
  const twin = editor.code.workspace
    .files()
    .find(
      (it) =>
        it !== to &&
        [withoutExtension(it), it.replace(/\/index\.\w+$/, "")].some(
          (path) => path.toLowerCase() === withoutExtension(to).toLowerCase(),
        ),
    );
  if (!target && twin)
    {throw new Refusal(`An import of ${basename(to)} could be taken for one of ${twin}; choose another name`);}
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
  if (user && where)
    {return {
      reason: `${basename(user.file)} ${user.form === "whole" ? "uses the module as a whole" : "imports it from another package"}`,
      where,
    };}
  const variable = findAll(statement, ts.isVariableDeclaration).find(
    (it) => it.parent.parent === statement && it.name.getText() === local,
  );
  const isFollowed = ({ file, start }: Place): boolean =>
    users.some((it) => it.file === file && it.specifiers.some((path) => path.getStart() === start));
  return unseenImportOf(code, variable ?? (statement as ts.DeclarationStatement), name, isFollowed);
}

function checkSomethingStays({ outline, moved, shared }: Partition): void {
  const isLeft = (item: Item): boolean => !moved.includes(item) && !isTypeOnly(item);
  if (shared.length === 0 ? outline.items.length > moved.length : outline.items.some(isLeft)) return;
  const why = shared.length > 0 ? `, since ${listOf(shared.flatMap((it) => it.names))} would have to move too` : "";
  throw new Refusal(
    `Nothing would be left in ${basename(outline.source.fileName)}${why}; choose fewer functions, or rename the file`,
    moved[0]?.statements[0],
  );
}

function checkFrameworks(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { code } = editor;
  const { source } = parts.outline;
  const target = code.program.getSourceFile(to);
  const values = parts.movedExports.filter(({ item }) => !isTypeOnly(item));
  for (const { name, item } of values) {
    const use = conventionalUseOf(code, item.statements[0] ?? source, [
      { file: source.fileName, names: new Set([name]) },
    ]);
    if (use)
      {editor.risk(
        `\`${name}\` has to stay in its file: ${use.reason}; move the functions that it calls instead`,
        use.where,
      );}
  }
  const shared = exportsOfNewFile(parts).find((it) => !parts.movedExports.includes(it) && !isTypeOnly(it.item));
  const [convention] = conventionsOf(code, to).filter((it) => !target && !it.exports);
  if (convention)
    {editor.risk(
      `${convention.framework} would load ${basename(to)} because of where it lies; choose a file in another folder`,
      source,
    );}
  const [loader] = target
    ? []
    : untypedImportsOf(code, [{ file: to, names: new Set(["default"]) }]).filter(
        ({ load }) => load.kind === "pattern" && load.specifier.includes("/"),
      );
  if (loader)
    {editor.risk(`${loader.reason}, and might load ${basename(to)} too; choose a file in another folder`, loader.where);}
  if (target) {
    for (const { name, item } of exportsOfNewFile(parts))
      {if (!isTypeOnly(item)) checkExportedAsItIs(target, name, source);}
    if (exportsOnlyActions(source) && values.length > 0 && !exportsOnlyActions(target)) {
      throw new Refusal(
        `${listOf(values.map((it) => it.name))} would stop being served, since ${basename(to)} lacks the directive of ${basename(source.fileName)}; choose a new file`,
        source.statements[0],
      );
    }
    return;
  }
  if (!exportsOnlyActions(source) || values.length === 0) return;
  const extra = shared ?? kept.find(({ item }) => !isTypeOnly(item));
  if (extra) {
    throw new Refusal(
      `Both files would need \`${extra.local}\`, but the directive of ${basename(source.fileName)} makes each export an endpoint; move what they share to an ordinary module first`,
      extra.item.statements[0],
    );
  }
  const { quote, semicolon } = editor.style(to);
  for (const name of frameworkDirectivesOf(source)) editor.addToHeader(to, quoted(name, quote) + semicolon);
}

/** What either part does as it loads must still happen for those who now import only the other part. */
function checkLoading(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { outline, moved, movedExports } = parts;
  const from = outline.source.fileName;
  const isNewFirst = parts.usesOfNew.some((it) => it.isValue) || kept.some(({ item }) => !isTypeOnly(item));
  const isOldFirst = parts.usesOfOld.some((it) => it.isValue);
  const acting = moved.find((it) => actsOnLoading(editor, it));
  if (acting && !isNewFirst) {
    editor.risk(
      `${listOf(acting.names)} does something as it loads, which importers of ${basename(from)} would no longer cause`,
      acting.statements[0] ?? outline.source,
    );
  }
  const [setUp] = outline.items.find((it) => it.names.length === 0 && loadingOf(editor, it).acts)?.statements ?? [];
  const isRedirected = movedExports.some(({ item }) => !isTypeOnly(item)) && editor.tried.has("update the importers");
  if (setUp && isRedirected && !isOldFirst) {
    throw new Refusal(
      `${basename(from)} does something as it loads, which importers of ${basename(to)} would not cause`,
      setUp,
    );
  }
  checkStatementOrder(editor, parts, isNewFirst ? "new" : isOldFirst ? "old" : undefined);
}

function crossingExportsOf({ outline, usesOfOld, usesOfNew }: Partition): string[] {
  const uses = [...usesOfOld, ...usesOfNew].filter((it) => it.isValue);
  return outline.exports.filter(({ local }) => uses.some((it) => it.name === local)).map((it) => it.name);
}

/** A spy replaces an export for importers, and in general not for the calls inside its module. */
function checkReplacedExports(editor: Editor, parts: Partition, users: readonly ModuleUser[], follows: boolean): void {
  const crossing = crossingExportsOf(parts);
  for (const { file, form, taken } of users) {
    for (const { name, node, isReplaced } of taken) {
      const moves = parts.movedExports.some((it) => it.name === name);
      if (form === "augmentation" && moves) {
        throw new Refusal(
          `${basename(file)} adds to \`${name}\` through \`declare module\`, which would no longer reach it; leave it in its file`,
          node,
        );
      }
      if (!isReplaced) continue;
      if (crossing.includes(name)) {
        editor.risk(
          `${basename(file)} replaces \`${name}\`, which would then also affect its callers in ${basename(parts.outline.source.fileName)}; move it together with them`,
          node,
        );
      } else if (moves && !follows) {
        editor.risk(
          `${basename(file)} replaces \`${name}\`, which fails on a re-export; import it there by name first`,
          node,
        );
      }
    }
  }
}

/** A test that mocks the old file, or handles it in a way that we cannot read, expects its importers to go through it. */
function checkUsersCanFollow(
  { code }: Editor,
  users: readonly ModuleUser[],
  kept: readonly ModuleExport[],
  whyKept: (it: ModuleExport) => Unseen | undefined,
): void {
  const mock = users.find(({ form }) => form === "mock");
  for (const it of kept.filter(({ item }) => !isTypeOnly(item))) {
    const { reason = TAKES_BOTH, where } = whyKept(it) ?? {};
    const file = where && ("kind" in where ? where.getSourceFile().fileName : where.file);
    const test = mock?.file ?? (file !== undefined && code.workspace.roleOf(file) === "test" ? file : undefined);
    if (test === undefined || users.every((user) => user.file === test)) continue;
    throw new Refusal(
      `${basename(test)} may replace \`${it.name}\` in its old file, which has to go on exporting it: ${reason}`,
      where,
    );
  }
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

/** A mock of the existing target would now replace the moved functions too, and a barrel of it would publish them. */
function checkTargetStaysPrivate(editor: Editor, parts: Partition, move: Move, takers: readonly ModuleUser[]): void {
  const users = usersOfModule(editor.code, move.to, true);
  const reaching = editor.code.model.imports.dependentsOf([move.from]);
  const mock = users.find(({ form, file }) => form === "mock" && reaching.has(file));
  if (mock)
    {editor.risk(
      `${basename(mock.file)} mocks ${basename(move.to)}, and would replace the moved code too; choose a new file`,
      mock.specifiers[0] ?? parts.outline.source,
    );}
  const isSameApi = (barrel: FilePath): boolean =>
    exportsOfNewFile(parts).length === move.exports.length &&
    takers.some((it) => it.form === "star" && it.file === barrel);
  const barrel = users.find(({ form, file }) => form === "star" && !isSameApi(file));
  if (barrel && exportsOfNewFile(parts).length > 0)
    {editor.risk(
      `${basename(barrel.file)} passes on all of ${basename(move.to)}, and would gain exports; choose a new file`,
      barrel.specifiers[0] ?? parts.outline.source,
    );}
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
      { loadsNewFile: () => false, hasFixedExports: false, takesType: () => false },
    );
  const isShared = !parts || [...parts.usesOfOld, ...parts.usesOfNew].some((it) => it.isValue);
  if (isShared || wanted.includes(undefined) || code.model.imports.importersOf(file).length > 0) {
    throw new Refusal(
      `The mock ${MOCKS_FOLDER}/${basename(file)} cannot be split along with its module`,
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
  if (shared.length > 0)
    {editor.notes.push(`Also moved ${listOf(shared)}, which ${basename(to)} needs and cannot import from ${from}`);}
  const [first] = kept;
  if (!first) return;
  const reason = whyKept(first)?.reason ?? TAKES_BOTH;
  editor.notes.push(`${from} re-exports ${listOf(kept.map((it) => it.name))}: ${reason}`);
}
