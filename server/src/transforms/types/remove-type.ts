import { referencesToType, type TypeDeclaration } from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { moduleSymbolOf } from "../../analysis/hazards/published";
import { unseenUseOf } from "../../analysis/hazards/unseen-uses";
import { jsDocReferencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { localSymbolAt, symbolOf, targetOf } from "../../analysis/symbols";
import { isTakenInFile } from "../../edits/declarations/names";
import { type Editor, fileOf } from "../../edits/editor";
import { exportDeclaration, isNewlyExported, reExportText } from "../../edits/imports/exports";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import { basename, dirname, isInside } from "../../workspace/paths";

/** A type that goes, and the class that takes its place. */
interface Removal {
  readonly owner: ts.InterfaceDeclaration;
  readonly successor: ts.ClassDeclaration;
}

/** Whether the declaration of a type may be changed in place, because every use of it is in code that we compile. */
export function mayRewriteType(code: Compilation, owner: TypeDeclaration): boolean {
  return isOwn(code, owner) && !unseenUseOf(code, owner) && jsDocReferencesTo(code, owner).length === 0;
}

/** Removes the declaration with its imports and exports. The caller replaces the annotations that name it. */
export function removeType(editor: Editor, removal: Removal): void {
  const { owner } = removal;
  const unseen = unseenUseOf(editor.code, owner);
  if (unseen) {
    editor.risk(
      {
        problem: `Not every use of \`${owner.name.text}\` can be changed: ${unseen.reason}`,
        effect: "those uses will name a type that no longer exists",
        advice: "Change them to the class by hand first",
      },
      unseen.where,
    );
  }
  retargetExports(editor, removal);
  retargetJsDoc(editor, removal);
  editor.remove(owner, "go");
}

/** Has the JSDoc types of JavaScript files name the successor, where the module that they import also exports that. */
function retargetJsDoc(editor: Editor, { owner, successor }: Removal): void {
  const { code } = editor;
  const [oldName, name] = [owner.name.text, successor.name?.text ?? ""];
  const [before, after] = [owner, successor].map((it) => it.typeParameters?.map((one) => one.getText()).join());
  for (const reference of jsDocReferencesTo(code, owner).filter((it) => it.text === oldName)) {
    const { parent } = reference;
    const binding = localSymbolAt(code, reference)?.declarations?.find(ts.isImportSpecifier);
    const specifier = ts.isImportTypeNode(parent)
      ? parent
      : ts.findAncestor(binding ?? parent, ts.isJSDocImportTag)?.moduleSpecifier;
    const literal = specifier && findAll(specifier, ts.isStringLiteral)[0];
    const module = literal && code.checker.getSymbolAtLocation(literal);
    const exported = module && code.checker.tryGetMemberInModuleExports(name, module);
    if (!exported || targetOf(code, exported) !== symbolOf(code, successor) || before !== after) {
      editor.risk(
        {
          problem: `A JSDoc type in ${basename(fileOf(reference))} names \`${oldName}\``,
          effect: "that comment will name a type that no longer exists",
          advice: `Have it name \`${name}\` first`,
        },
        reference,
      );
      continue;
    }
    // A file that has the class's name already keeps the old one for the imported type.
    const keepsName = binding && !binding.propertyName && isTakenInFile(editor, fileOf(reference), name);
    if (keepsName && parent !== binding) continue;
    const comment = ts.findAncestor(reference, ts.isJSDoc);
    if (comment) editor.discardCommentsIn({ file: fileOf(reference), start: comment.pos, end: comment.end });
    editor.replace(reference, keepsName ? `${name} as ${oldName}` : name);
  }
}

/** Takes the type out of the export lists that name it. A barrel that does not export the successor yet now does. */
function retargetExports(editor: Editor, removal: Removal): void {
  const { code } = editor;
  const { owner } = removal;
  // The exports stay if they also carry a constant or a namespace of the same name.
  if (symbolOf(code, owner)?.declarations?.some((it) => it !== owner)) return;
  const specifiers = new Set(referencesToType(code, owner).map((it) => it.parent));
  for (const specifier of specifiers) {
    if (ts.isExportAssignment(specifier)) editor.remove(specifier);
    if (ts.isImportSpecifier(specifier) || ts.isImportClause(specifier)) removeImport(editor, removal, specifier);
    if (!ts.isExportSpecifier(specifier)) continue;
    const statement = specifier.parent.parent;
    if (statement.getSourceFile() !== owner.getSourceFile()) exportSuccessorFrom(editor, removal, statement);
    editor.remove(isListOf(statement, specifiers) ? statement : specifier);
  }
  if (
    owner
      .getSourceFile()
      .statements.every(
        (it) => it === owner || ts.isImportDeclaration(it) || specifiers.has(it) || isListOf(it, specifiers),
      )
  ) {
    unlinkEmptyFile(editor, removal, owner.getSourceFile().fileName);
  }
}

function removeImport(editor: Editor, { successor }: Removal, binding: ts.ImportSpecifier | ts.ImportClause): void {
  const source = binding.getSourceFile();
  editor.bufferOf(source.fileName);
  editor.retiredImports.add(binding);
  if (source === successor.getSourceFile()) return;
  for (const { 1: name = "", index, 0: link } of source.text.matchAll(/\{@link\w* ([\w$]+)/g)) {
    const end = index + link.length;
    if (name === binding.name?.text) {
      editor.replace({ file: source.fileName, start: end - name.length, end }, successor.name?.text ?? name);
    }
  }
}

function isListOf(statement: ts.Statement, specifiers: ReadonlySet<ts.Node>): boolean {
  const list = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
  return list !== undefined && ts.isNamedExports(list) && list.elements.every((it) => specifiers.has(it));
}

/** Removes the imports and exports of a file that held nothing but the type. That may leave a barrel empty too. */
function unlinkEmptyFile(editor: Editor, removal: Removal, file: FilePath): void {
  const { code } = editor;
  if (!moduleSymbolOf(code, file)) return;
  for (const statement of [...code.model.imports.importersOf(file)].flatMap(
    (it) => code.program.getSourceFile(it)?.statements ?? [],
  )) {
    const specifier =
      ts.isExportDeclaration(statement) || ts.isImportDeclaration(statement) ? statement.moduleSpecifier : undefined;
    if (!specifier || code.checker.getSymbolAtLocation(specifier) !== moduleSymbolOf(code, file)) continue;
    if (ts.isExportDeclaration(statement) && !statement.exportClause) {
      const barrel = statement.getSourceFile();
      exportSuccessorFrom(editor, removal, statement);
      editor.remove(statement);
      const isEmptied = barrel.statements.length === 1 && !editor.newExports.some((it) => it.file === barrel.fileName);
      if (isEmptied) unlinkEmptyFile(editor, removal, barrel.fileName);
    } else if (ts.isImportDeclaration(statement) && !statement.importClause) editor.remove(statement);
  }
  editor.notes.push(`Nothing is left in ${basename(file)}, and nothing imports it, so you can delete it`);
}

function exportSuccessorFrom(editor: Editor, { owner, successor }: Removal, beside: ts.Statement): void {
  const { code } = editor;
  const [barrel, home] = [beside.getSourceFile().fileName, successor.getSourceFile().fileName];
  const symbol = symbolOf(code, successor);
  const exportNameIn = (file: string): string | undefined => {
    const module = moduleSymbolOf(code, file);
    return module && code.checker.getExportsOfModule(module).find((it) => targetOf(code, it) === symbol)?.name;
  };
  const name = successor.name?.text ?? "";
  const isDone = isNewlyExported(editor, barrel, name);
  // A barrel exports only what lies in its own folder, so one that gathers interfaces elsewhere does not get the class.
  if (isDone || barrel === home || exportNameIn(barrel) !== undefined || !isInside(dirname(barrel), home)) return;
  const module = moduleSymbolOf(code, barrel);
  const existing = module && code.checker.tryGetMemberInModuleExports(name, module);
  if (existing && targetOf(code, existing) !== symbolOf(code, owner)) {
    throw new Refusal(
      `${basename(barrel)} would have to export the class \`${name}\`, but exports something else by that name. Rename one of them first`,
      beside,
    );
  }
  const what = { name, file: home, symbol };
  const exported = exportNameIn(home) ?? exportDeclaration(editor, what);
  editor.newExports.push({ file: barrel, of: what });
  const item = exported === name ? name : `${exported} as ${name}`;
  editor.insertAfter(beside, reExportText(editor, barrel, item, home, "type"));
}
