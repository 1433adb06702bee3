// The reasons not to split a module: its target, frameworks, what runs on loading, and what tests replace.
import { conventionalUseOf, conventionsOf } from "../../analysis/hazards/framework-uses";
import type { Unseen } from "../../analysis/hazards/unseen";
import { untypedImportsOf } from "../../analysis/hazards/untyped-imports";
import { Refusal } from "../../analysis/refusal";
import { checkDestination } from "../../edits/declarations/declarations";
import { checkExportedAsItIs, exportsOnlyActions, frameworkDirectivesOf } from "../../edits/declarations/directives";
import { isCommonJs, isScript } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { quoted } from "../../edits/text/text";
import { isSamePackage } from "../../edits/imports/specifiers";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import type { FilePath } from "../../syntax/place";
import { listOf } from "../../vocabulary/words";
import { basename, withoutExtension } from "../../workspace/paths";
import { isTypeOnly, type Item, type ModuleExport } from "./module-outline";
import { type ModuleUser, usersOfModule } from "./module-users";
import { actsOnLoading, checkStatementOrder, loadingOf, type Partition } from "./partition";
import type { Move } from "./redirect-importers";
import { exportsOfNewFile } from "./write-module";

export const TAKES_BOTH = "one `require` or `import()` of the module takes names from both files";

export function checkTarget(editor: Editor, source: ts.SourceFile, to: FilePath): void {
  const name = basename(source.fileName);
  if (to === source.fileName) {
    throw new Refusal(`The code is in ${name} already. Choose another file`, undefined, "usage");
  }
  checkDestination(editor, to, source.fileName);
  if (!isSamePackage(editor.code, source.fileName, to)) {
    throw new Refusal(
      `${basename(to)} would lie in another package than ${name}, and the imports of the moved code would have to reach into its source. Choose a file in the same package`,
    );
  }
  const target = editor.code.program.getSourceFile(to);
  const script = [source, target].find((it) => it && it.statements.length > 0 && isScript(it));
  if (script) {
    throw new Refusal(
      `${basename(script.fileName)} is a script, whose names are global, and an import would turn it into a module. Make it a module first`,
      script.statements[0],
    );
  }
  if (target && target.statements.length > 0 && isCommonJs(target) !== isCommonJs(source)) {
    throw new Refusal(
      `Only one of ${name} and ${basename(to)} is CommonJS, so the code cannot move between them as it is. Choose a file of the same kind`,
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
  if (!target && twin) {
    throw new Refusal(`An import of ${basename(to)} could be taken for one of ${twin}. Choose another name`);
  }
}

export function checkSomethingStays({ outline, moved, shared }: Partition): void {
  const isLeft = (item: Item): boolean => !moved.includes(item) && !isTypeOnly(item);
  if (shared.length === 0 ? outline.items.length > moved.length : outline.items.some(isLeft)) return;
  const why = shared.length > 0 ? `, since ${listOf(shared.flatMap((it) => it.names))} would have to move too` : "";
  throw new Refusal(
    `Nothing would be left in ${basename(outline.source.fileName)}${why}. Choose fewer functions, or rename the file`,
    moved[0]?.statements[0],
  );
}

export function checkFrameworks(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { code } = editor;
  const { source } = parts.outline;
  const target = code.program.getSourceFile(to);
  const values = parts.movedExports.filter(({ item }) => !isTypeOnly(item));
  for (const { name, item } of values) {
    const use = conventionalUseOf(code, item.statements[0] ?? source, [
      { file: source.fileName, names: new Set([name]) },
    ]);
    if (use) {
      editor.risk(
        {
          problem: `\`${name}\` has to stay in its file: ${use.reason}`,
          effect: `the framework may no longer find \`${name}\``,
          advice: "Move the functions that it calls instead",
        },
        use.where,
      );
    }
  }
  const shared = exportsOfNewFile(parts).find((it) => !parts.movedExports.includes(it) && !isTypeOnly(it.item));
  const [convention] = conventionsOf(code, to).filter((it) => !target && !it.exports);
  if (convention) {
    editor.risk(
      {
        problem: `${convention.framework} would load ${basename(to)} because of its path`,
        effect: "the framework will treat the new file as one of its own, such as a route",
        advice: "Choose a file in another folder",
      },
      source,
    );
  }
  const [loader] = target
    ? []
    : untypedImportsOf(code, [{ file: to, names: new Set(["default"]) }]).filter(
        ({ load }) => load.kind === "pattern" && load.specifier.includes("/"),
      );
  if (loader) {
    editor.risk(
      {
        problem: `${loader.reason}, and might load ${basename(to)} too`,
        effect: "the new file may be treated as one of those modules",
        advice: "Choose a file in another folder",
      },
      loader.where,
    );
  }
  if (target) {
    for (const { name, item } of exportsOfNewFile(parts)) {
      if (!isTypeOnly(item)) checkExportedAsItIs(target, name, source);
    }
    if (exportsOnlyActions(source) && values.length > 0 && !exportsOnlyActions(target)) {
      throw new Refusal(
        `${listOf(values.map((it) => it.name))} would stop being served, since ${basename(to)} lacks the directive of ${basename(source.fileName)}. Choose a new file`,
        source.statements[0],
      );
    }
    return;
  }
  if (!exportsOnlyActions(source) || values.length === 0) return;
  const extra = shared ?? kept.find(({ item }) => !isTypeOnly(item));
  if (extra) {
    throw new Refusal(
      `Both files would need \`${extra.local}\`, but the directive of ${basename(source.fileName)} makes each export an endpoint. Move what they share to an ordinary module first`,
      extra.item.statements[0],
    );
  }
  const { quote, semicolon } = editor.style(to);
  for (const name of frameworkDirectivesOf(source)) editor.addToHeader(to, quoted(name, quote) + semicolon);
}

/** What either part does as it loads must still happen for those who now import only the other part. */
export function checkLoading(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { outline, moved, movedExports } = parts;
  const from = outline.source.fileName;
  const isNewFirst = parts.usesOfNew.some((it) => it.isValue) || kept.some(({ item }) => !isTypeOnly(item));
  const isOldFirst = parts.usesOfOld.some((it) => it.isValue);
  const acting = moved.find((it) => actsOnLoading(editor, it));
  if (acting && !isNewFirst) {
    editor.risk(
      {
        problem: `${listOf(acting.names)} has a side effect as its file loads`,
        effect: `importing ${basename(from)} will no longer cause that side effect`,
        advice: `Leave it in ${basename(from)}, or set it up inside a function first`,
      },
      acting.statements[0] ?? outline.source,
    );
  }
  const [setUp] = outline.items.find((it) => it.names.length === 0 && loadingOf(editor, it).acts)?.statements ?? [];
  const isRedirected = movedExports.some(({ item }) => !isTypeOnly(item)) && editor.tried.has("update the importers");
  if (setUp && isRedirected && !isOldFirst) {
    throw new Refusal(
      `${basename(from)} runs ${quoteCode(setUp)} as it loads, which importers of ${basename(to)} would miss. Move that statement into a function or a module of its own first`,
      setUp,
    );
  }
  checkStatementOrder(editor, parts, isNewFirst ? "new" : isOldFirst ? "old" : undefined);
}

export function crossingExportsOf({ outline, usesOfOld, usesOfNew }: Partition): string[] {
  const uses = [...usesOfOld, ...usesOfNew].filter((it) => it.isValue);
  return outline.exports.filter(({ local }) => uses.some((it) => it.name === local)).map((it) => it.name);
}

/** A spy replaces an export for importers, and in general not for the calls inside its module. */
export function checkReplacedExports(
  editor: Editor,
  parts: Partition,
  users: readonly ModuleUser[],
  follows: boolean,
): void {
  const crossing = crossingExportsOf(parts);
  for (const { file, form, taken } of users) {
    for (const { name, node, isReplaced } of taken) {
      const moves = parts.movedExports.some((it) => it.name === name);
      if (form === "augmentation" && moves) {
        throw new Refusal(
          `${basename(file)} adds to \`${name}\` through \`declare module\`, which would no longer reach it. Leave \`${name}\` in its file`,
          node,
        );
      }
      if (!isReplaced) continue;
      if (crossing.includes(name)) {
        editor.risk(
          {
            problem: `${basename(file)} replaces \`${name}\`, which ${basename(parts.outline.source.fileName)} would call through an import`,
            effect: "the replacement will also affect those calls",
            advice: `Move \`${name}\` together with its callers`,
          },
          node,
        );
      } else if (moves && !follows) {
        editor.risk(
          {
            problem: `${basename(file)} replaces \`${name}\`, which would become a re-export`,
            effect: "the replacement will throw or have no effect",
            advice: `Import \`${name}\` there by name first`,
          },
          node,
        );
      }
    }
  }
}

/** A test that mocks the old file, or handles it in a way that we cannot read, expects its importers to go through it. */
export function checkUsersCanFollow(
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
      `${basename(test)} may replace \`${it.name}\` in its old file, and would miss the moved code. The old file has to go on exporting it: ${reason}. Leave \`${it.name}\` where it is, or change that test first`,
      where,
    );
  }
}

/** A mock of the existing target would now replace the moved functions too, and a barrel of it would publish them. */
export function checkTargetStaysPrivate(
  editor: Editor,
  parts: Partition,
  move: Move,
  takers: readonly ModuleUser[],
): void {
  const users = usersOfModule(editor.code, move.to, true);
  const reaching = editor.code.model.imports.dependentsOf([move.from]);
  const mock = users.find(({ form, file }) => form === "mock" && reaching.has(file));
  if (mock) {
    editor.risk(
      {
        problem: `${basename(mock.file)} mocks ${basename(move.to)}`,
        effect: "that mock will replace the moved code too",
        advice: "Choose a new file",
      },
      mock.specifiers[0] ?? parts.outline.source,
    );
  }
  const isSameApi = (barrel: FilePath): boolean =>
    exportsOfNewFile(parts).length === move.exports.length &&
    takers.some((it) => it.form === "star" && it.file === barrel);
  const barrel = users.find(({ form, file }) => form === "star" && !isSameApi(file));
  if (barrel && exportsOfNewFile(parts).length > 0) {
    editor.risk(
      {
        problem: `${basename(barrel.file)} re-exports all of ${basename(move.to)}`,
        effect: "it will export the moved declarations too",
        advice: "Choose a new file",
      },
      barrel.specifiers[0] ?? parts.outline.source,
    );
  }
}
