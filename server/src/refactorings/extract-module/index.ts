// Moves top-level functions to a file of their own. It chooses the functions and names the file; `splitModule` works
// out what goes along, and has the importers follow.
import { Refusal } from "../../analysis/refusal";
import { moduleImportedBy } from "../../edits/imports/bindings";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { declaresFunction, nameNodeOf, namesDeclaredBy } from "../../syntax/top-level";
import { findAll } from "../../syntax/tree";
import { splitModule } from "../../transforms/moves/split-module";
import { moduleNamesFor, namesOnlyRole } from "../../vocabulary/naming/modules";
import { listOf, singular, wordsOf } from "../../vocabulary/words";
import { basename, dirname, join, withoutExtension } from "../../workspace/paths";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";

export const extractModule: Refactoring = {
  id: "extract-module",
  summary: "Moves top-level functions, with what only they use, to another file. Importers, barrels and mocks follow.",
  group: "extract",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

function declarationsOf(source: ts.SourceFile): ts.Statement[] {
  return source.statements.filter((it) => moduleImportedBy(it) === undefined && namesDeclaredBy(it).length > 0);
}

function namesOf(statements: readonly ts.Statement[]): string[] {
  return [...new Set(statements.flatMap(namesDeclaredBy))];
}

/** The function on whose head the cursor is, or the declarations whose heads are selected, if a function is among them. */
function selectedIn({ source, selection }: OfferContext): string[] {
  const selected = declarationsOf(source).filter((statement) => {
    if (statement.end < selection.start || statement.getStart() > selection.end) return false;
    const head = nameNodeOf(statement);
    const isTouched = selection.start === selection.end || selection.end > statement.getStart();
    return head !== undefined && isTouched && selection.start <= head.end;
  });
  return selected.some(declaresFunction) ? namesOf(selected) : [];
}

function offer(context: OfferContext): Offer | undefined {
  const { source } = context;
  const selected = source.isDeclarationFile ? [] : selectedIn(context);
  if (selected.length === 0 || source.statements.filter((it) => moduleImportedBy(it) === undefined).length < 2) {
    return undefined;
  }
  const functions = namesOf(declarationsOf(source).filter(declaresFunction));
  return {
    title: `Extract ${selected.length > 1 ? "the selected declarations" : `function ${selected[0]}`} to a module`,
    isUnlisted: selected.length === 1 && selected.some((it) => isNamedAfter(source.fileName, it)),
    canChooseFile: true,
    defaults: () => ({
      fileFor: (members) => basename(fileFor(context, members)),
      members: namesOf(declarationsOf(source)).map((name) => ({
        name,
        detail: functions.includes(name) ? "function" : "",
        picked: selected.includes(name),
      })),
    }),
  };
}

/** A function that gives its file the name is already where it belongs. */
function isNamedAfter(file: FilePath, name: string): boolean {
  return wordsOf(withoutExtension(basename(file))).join("") === wordsOf(name).join("");
}

/** A new file beside the old one. `stem` is the user's name for it. */
function fileFor({ source, workspace }: OfferContext, members: readonly string[], stem?: string): FilePath {
  const folder = dirname(source.fileName);
  const own = withoutExtension(basename(source.fileName));
  const statements = declarationsOf(source).filter((it) => namesDeclaredBy(it).some((name) => members.includes(name)));
  const extension = basename(source.fileName).slice(own.length);
  const inFolder = workspace
    .files()
    .filter((it) => it.startsWith(`${folder}/`))
    .map((it) => it.slice(folder.length + 1));
  const neighbours = [...new Set(inFolder.map((it) => withoutExtension(it).split("/")[0] ?? ""))];
  const functions = namesOf(statements.filter(declaresFunction));
  const names = moduleNamesFor(
    functions.length > 0 ? functions : members,
    withoutKindOfClass(own, source, members),
    neighbours,
  );
  // A name that differs from another only by its number would be mistaken for it.
  const isFree = (name: string): boolean =>
    !neighbours.some((it) => singular(it.toLowerCase()) === singular(name.toLowerCase()));
  return join(
    folder,
    (stem ?? names.find(isFree) ?? `${names[0]}2`) +
      (needsJsx(source, statements) ? extension : extension.replace(/x$/, "")),
  );
}

/**
 * In `audit.interceptor` and `order-controller`, the last word names the kind of a class that stays, and would mislead on
 * a file of its helpers.
 */
function withoutKindOfClass(stem: string, source: ts.SourceFile, members: readonly string[]): string {
  const staying = namesOf(source.statements.filter(ts.isClassDeclaration)).filter((it) => !members.includes(it));
  const isKind = (word = ""): boolean => staying.some((it) => wordsOf(it).at(-1) === word.toLowerCase());
  const [base = "", ...suffixes] = stem.split(".");
  const [, topic = base, last] = /^(.+?)[-_]?(\p{Lu}\p{Ll}+|(?<=[-_])\p{Ll}+)$/u.exec(base) ?? [];
  const isRole = last !== undefined && isKind(last) && namesOnlyRole(last);
  return [isRole ? topic : base, ...suffixes.filter((it) => !isKind(it))].join(".");
}

/** Whether the statements hold JSX, or any declaration that they may take along does. */
function needsJsx(source: ts.SourceFile, statements: readonly ts.Statement[]): boolean {
  const reached = new Set(statements);
  for (const statement of reached) {
    const used = new Set(findAll(statement, ts.isIdentifier).map((it) => it.text));
    for (const other of declarationsOf(source)) {
      if (namesDeclaredBy(other).some((it) => used.has(it))) reached.add(other);
    }
  }
  const isJsx = (node: ts.Node): node is ts.Node => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  return [...reached].some((it) => findAll(it, isJsx).length > 0);
}

function plan(context: PlanContext): void {
  const { source, editor, choices } = context;
  const members = choices.members ?? selectedIn(context);
  const declared = namesOf(declarationsOf(source));
  const unknown = members.filter((name) => !declared.includes(name));
  if (unknown.length > 0 || members.length === 0) {
    const fault =
      unknown.length > 0 ? `does not declare ${listOf(unknown)} at its top level` : "needs a declaration to move";
    throw new Refusal(`${basename(source.fileName)} ${fault}. Choose from ${declared.join(", ")}`, undefined, "usage");
  }
  if (choices.name !== undefined && !/^[\p{L}\d_$][\p{L}\d_$.-]*$/u.test(choices.name)) {
    throw new Refusal(
      `\`${choices.name}\` is not a name for a file. Give a path with \`--to\` instead`,
      undefined,
      "usage",
    );
  }
  splitModule(
    editor,
    source,
    members,
    choices.to ?? fileFor(context, members, choices.name && withoutExtension(choices.name)),
  );
}
