import { symbolAt } from "../../analysis/symbols";
import { groupBy } from "../../facts/lists";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Project } from "../../workspace/view";
import type { Editor } from "../editor";
import { neighboursOf } from "../text/conventions";
import { inBraces } from "../text/style";
import { quoted } from "../text/text";
import { mayLoadBefore } from "../verify/load-order";
import { isTypeOnlyStatement, moduleImportedBy } from "./bindings";
import {
  areGroupedApart,
  comparePaths,
  type ImportKey,
  type ImportPlace,
  indexAmongNames,
  placeOfImport,
  sharedOrderOf,
  sortedIndexAmongNames,
} from "./import-order";
import type { NewImport } from "./importable";
import { ownImportsOf } from "./specifiers";
import { isTypeStripped } from "./type-stripping";

/** How types are imported: in `import type` statements, as `{ type Name }`, or like values. */
type TypeImports = "statement" | "inline" | "plain";

export function compilesWith({ compilerVersion: [major, minor] }: Project, since: readonly [number, number]): boolean {
  return major > since[0] || (major === since[0] && minor >= since[1]);
}

/** Adds names to the file's imports where one from that module is there and stays, and new statements for the rest. */
export function addImports(
  editor: Editor,
  source: ts.SourceFile,
  added: readonly NewImport[],
  isCommonJs: boolean,
  leaving: ReadonlySet<ts.Node>,
): void {
  const convention = typeImportsOf(editor, source.fileName);
  const statements = source.statements.filter((it) => moduleImportedBy(it) !== undefined);
  const staying = statements.filter((it) => !leaving.has(it));
  const unlisted = added.filter((entry) => !staying.some((it) => joins(editor, it, entry, convention)));
  const rest = staying.reduce((entries, it) => besideDefault(editor, it, entries, convention), unlisted);
  const lines = importLines(editor, source.fileName, rest, isCommonJs);
  const leading = leadingImportsOf(source);
  lines.forEach((line, index) => {
    const place = placeFor(editor, line, leading);
    if (place) {
      // Further imports of the same group follow without a blank line.
      const outer = lines[index + (place.side === "after" ? -1 : 1)];
      const isApart = place.isApart && (!outer || startsGroup(editor, source.fileName, outer, line));
      if (place.side === "after") editor.insertAfter(place.statement, line.text, isApart ? "blank-before" : "tight");
      else editor.insertBefore(place.statement, line.text, isApart ? "blank-after" : "tight");
      return;
    }
    const directives = source.statements.findIndex(
      (it) => !(ts.isExpressionStatement(it) && ts.isStringLiteral(it.expression)),
    );
    const next = lines[index + 1];
    const spacing = !next || startsGroup(editor, source.fileName, line, next) ? "blank-after" : "tight";
    editor
      .bufferOf(source.fileName)
      .insert(source, directives < 0 ? source.statements.length : directives, line.text, spacing, "next");
  });
}

/** New imports join the first run of imports, and not one that follows other code. */
function leadingImportsOf({ statements }: ts.SourceFile): ts.Statement[] {
  const imports = statements.filter((it) => moduleImportedBy(it) !== undefined);
  const start = statements.findIndex((it) => it === imports[0]);
  return imports.filter((it, index) => statements[start + index] === it);
}

/**
 * Where the file's order puts an import that takes over names from `old`, unless that is right after it. The check of
 * the load order judges the move, and the plan is repeated without it if modules would notice.
 */
export function placeAwayFrom(editor: Editor, old: ts.Statement, key: ImportKey): ImportPlace | undefined {
  const source = old.getSourceFile();
  const leading = leadingImportsOf(source);
  const from = leading.indexOf(old) + 1;
  const place = from > 0 ? placeOfImport(editor.code.workspace, leading, key) : undefined;
  if (!place?.isSorted) return undefined;
  const to = leading.indexOf(place.statement) + (place.side === "after" ? 1 : 0);
  const passed = leading.slice(Math.min(from, to), Math.max(from, to));
  // That check does not look into packages, of which one that is imported for its effect may have to keep its place.
  const passesEffect = passed.some((it) => !ts.isImportDeclaration(it) || !it.importClause);
  if (passed.length === 0 || passesEffect) return undefined;
  return triesToSortImports(editor) ? place : undefined;
}

/** With force, the check of the load order would let a change pass that only the sorting made. */
export function triesToSortImports(editor: Editor): boolean {
  return !editor.acceptsRisks && editor.tries("sort the changed imports");
}

/** Imports the export of `binding` under another name too, or only under that. */
export function importUnderAlias(editor: Editor, binding: ts.ImportSpecifier, alias: string, replaces: boolean): void {
  const list = binding.parent;
  const exported = (binding.propertyName ?? binding.name).getText();
  const text = `${exported} as ${alias}`;
  const own = list.elements.indexOf(binding);
  const index = Math.min(sortedIndexAmongNames(list.elements, exported, false, alias) ?? own + 1, list.elements.length);
  if (replaces && (index === own || index === own + 1)) return editor.replace(binding, text);
  if (replaces) editor.remove(binding);
  editor.insertAt(list, index, text);
}

interface ImportLine extends ImportKey {
  readonly text: string;
  /** The file of the workspace that the import loads at run time, in which case its position can matter. */
  readonly loads: FilePath | undefined;
}

/** Where the file's order puts the import, or else last, if loading its module any earlier could be noticed. */
function placeFor(editor: Editor, line: ImportLine, statements: readonly ts.Statement[]): ImportPlace | undefined {
  const place = placeOfImport(editor.code.workspace, statements, line);
  const next = place && statements[statements.indexOf(place.statement) + (place.side === "after" ? 1 : 0)];
  if (!next || !line.loads || mayLoadBefore(editor, next.getSourceFile(), line.loads, next)) return place;
  const last = statements.findLast((it) => !isTypeOnlyStatement(it) && it.pos >= next.pos);
  return last ? { statement: last, side: "after" } : place;
}

function startsGroup({ code }: Editor, file: FilePath, previous: ImportLine, line: ImportLine): boolean {
  return areGroupedApart(code.workspace, file, previous, line);
}

/** All the imports of a new file. */
export function importsText(editor: Editor, file: FilePath, added: readonly NewImport[], isCommonJs: boolean): string {
  return importLines(editor, file, added, isCommonJs)
    .map((line, index, all) => (startsGroup(editor, file, all[index - 1] ?? line, line) ? "\n" : "") + line.text)
    .join("\n");
}

/** One statement for each module, or two where its types are imported apart. */
function importLines(editor: Editor, file: FilePath, added: readonly NewImport[], isCommonJs: boolean): ImportLine[] {
  const convention = typeImportsOf(editor, file);
  const groups = groupBy(added, (entry) => {
    const hasValues = added.some((it) => it.specifier === entry.specifier && it.usage === "value" && isNamed(it));
    const isApart =
      entry.usage === "type" && convention !== "plain" && !(convention === "inline" && hasValues && isNamed(entry));
    return [entry.specifier, isApart, isNamed(entry) || entry.exportName].join(" ");
  });
  const lines = [...groups.values()].flatMap(([first, ...others]): ImportLine[] => {
    if (!first) return [];
    const group = [first, ...others] as const;
    const loads = group.some((it) => it.usage === "value");
    const text =
      !loads && isJavaScriptFile(file)
        ? group.map((it) => typedefText(it, editor.style(file).quote)).join("\n")
        : statementText(editor, group, convention, isCommonJs) + editor.style(file).semicolon;
    const isTypeOnly = text.startsWith("import type ");
    const { specifier, localName: name, target } = first;
    return [{ text, specifier, name, isTypeOnly, isOwn: target !== undefined, loads: loads ? target : undefined }];
  });
  const shared = lines.length > 1 ? sharedOrderOf(editor.code.workspace, file) : undefined;
  if (shared) return lines.sort(shared);
  // Our own modules may act as they load, so they keep their order.
  const loadsOwn = ({ loads, specifier }: ImportLine): boolean => loads !== undefined && specifier.startsWith(".");
  return lines.sort((a, b) => (loadsOwn(a) && loadsOwn(b) ? 0 : comparePaths(a.specifier, b.specifier)));
}

function typedefText({ specifier, exportName, localName }: NewImport, quote: string): string {
  const member = exportName === "=" ? "" : `.${exportName}`;
  return `/** @typedef {import(${quoted(specifier, quote)})${member}} ${localName} */`;
}

function statementText(
  editor: Editor,
  group: readonly [NewImport, ...NewImport[]],
  convention: TypeImports,
  isCommonJs: boolean,
): string {
  const [first] = group;
  const { file, specifier, exportName, localName } = first;
  const style = editor.style(file);
  const module = quoted(specifier, style.quote);
  const isTypeOnly = convention !== "plain" && group.every((it) => it.usage === "type");
  const names = group
    .toSorted((a, b) => a.localName.localeCompare(b.localName))
    .map((it) => bindingText(it, isCommonJs, convention === "inline" && !isTypeOnly));
  const binding = (before: string, after: string): string =>
    before + (isNamed(first) ? inBraces(style, names) : localName) + after;
  if (isCommonJs) return binding("const ", ` = require(${module})${exportName === "default" ? ".default" : ""}`);

  const keyword = isTypeOnly ? "import type " : "import ";
  if (exportName === "*") return binding(`${keyword}* as `, ` from ${module}`);
  const hasInterop = editor.code.workspace.projectOf(file).options.esModuleInterop || isJavaScriptFile(file);
  return binding(keyword, exportName === "=" && !hasInterop ? ` = require(${module})` : ` from ${module}`);
}

/** Adds the name to an existing import statement if that can take it, and returns whether it did. */
export function joins(
  editor: Editor,
  statement: ts.Statement,
  entry: NewImport,
  convention = typeImportsOf(editor, entry.file),
): boolean {
  const list = namedListOf(statement);
  if (!list || !isNamed(entry) || moduleImportedBy(statement) !== entry.specifier) return false;
  if (isJavaScriptFile(entry.file) && entry.usage === "type") return false;
  const isTypeOnly = isTypeOnlyStatement(statement);
  const isApart = entry.usage === "type" && convention === "statement" && !importsBareType(editor, list);
  if (isTypeOnly ? entry.usage === "value" : isApart) return false;
  const marksTypes = convention === "inline" && !isTypeOnly;
  const index = indexAmongNames(list.elements, entry.exportName, marksTypes && entry.usage === "type", entry.localName);
  editor.insertAt(list, index, bindingText(entry, ts.isObjectBindingPattern(list), marksTypes));
  return true;
}

/** Gives `import Mail from "./mail"` a list of the names from that module, and returns the other entries. */
function besideDefault(
  editor: Editor,
  statement: ts.Statement,
  entries: NewImport[],
  convention: TypeImports,
): NewImport[] {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  if (!clause?.name || clause.namedBindings || ts.isTypeOnlyImportDeclaration(clause)) return entries;
  const fits = (entry: NewImport): boolean =>
    isNamed(entry) &&
    entry.specifier === moduleImportedBy(statement) &&
    (entry.usage === "value" || convention !== "statement");
  const names = entries
    .filter(fits)
    .sort((a, b) => a.localName.localeCompare(b.localName))
    .map((it) => bindingText(it, false, convention === "inline"));
  if (names.length === 0) return entries;
  editor.append(clause, `, ${inBraces(editor.style(statement), names)}`);
  return entries.filter((it) => !fits(it));
}

/** Whether the list imports a type without the `type` keyword, which shows that the project allows that. */
function importsBareType({ code }: Editor, list: ts.NamedImports | ts.ObjectBindingPattern): boolean {
  const isType = ({ name, isTypeOnly }: ts.ImportSpecifier): boolean =>
    !isTypeOnly &&
    ((symbolAt(code, name)?.flags ?? ts.SymbolFlags.Alias) & (ts.SymbolFlags.Value | ts.SymbolFlags.Alias)) === 0;
  return ts.isNamedImports(list) && list.elements.some(isType);
}

/** Whether the project would write `import type` for these names of the statement, once only types use them. */
export function takesTypeKeyword(editor: Editor, statement: ts.Statement, kept: readonly ts.Node[]): boolean {
  const file = statement.getSourceFile().fileName;
  const arePlain = kept.length > 0 && kept.every((it) => ts.isImportSpecifier(it) && !it.isTypeOnly);
  const isPlain = ts.isImportDeclaration(statement) && !statement.importClause?.name && !isTypeOnlyStatement(statement);
  return isPlain && arePlain && !isJavaScriptFile(file) && typeImportsOf(editor, file) !== "plain";
}

function importsBareTypeIn(editor: Editor, file: FilePath): boolean {
  const statements = editor.code.program.getSourceFile(file)?.statements ?? [];
  return statements.some((statement) => {
    const list = isTypeOnlyStatement(statement) ? undefined : namedListOf(statement);
    return list !== undefined && importsBareType(editor, list);
  });
}

export function namedListOf(statement: ts.Statement): ts.NamedImports | ts.ObjectBindingPattern | undefined {
  const list = ts.isImportDeclaration(statement)
    ? statement.importClause?.namedBindings
    : ts.isVariableStatement(statement)
      ? statement.declarationList.declarations[0]?.name
      : undefined;
  return list && (ts.isNamedImports(list) || ts.isObjectBindingPattern(list)) ? list : undefined;
}

function isNamed({ exportName }: NewImport): boolean {
  return !["default", "*", "="].includes(exportName);
}

function bindingText({ exportName, localName, usage }: NewImport, isCommonJs: boolean, marksTypes: boolean): string {
  const binding = exportName === localName ? localName : `${exportName}${isCommonJs ? ":" : " as"} ${localName}`;
  return marksTypes && usage === "type" ? `type ${binding}` : binding;
}

function typeImportsOf(editor: Editor, file: FilePath): TypeImports {
  const { code } = editor;
  const project = code.workspace.projectOf(file);
  if (isJavaScriptFile(file)) return "statement";
  if (!compilesWith(project, [3, 8])) return "plain";
  const neighbours = neighboursOf(code.workspace, file);
  const texts = neighbours.map((it) => code.workspace.textOf(it) ?? "");
  const count = (pattern: RegExp): number => texts.filter((text) => pattern.test(text)).length;
  const { verbatimModuleSyntax, isolatedModules, emitDecoratorMetadata } = project.options;
  const isStrict = [project.options["preserveValueImports"], project.options["importsNotUsedAsValues"]].some(Boolean);
  const isRequired =
    verbatimModuleSyntax === true ||
    isTypeStripped(code, file) ||
    isStrict ||
    (isolatedModules === true && emitDecoratorMetadata === true);
  const marks = /^import (?:type [{\w]|\{[^}]*\btype \w)/m;
  const isConvention =
    marks.test(texts[0] ?? "") ||
    count(marks) * 4 >= Math.max(count(/^import /m), 1) ||
    // Many files import no type at all, and so say nothing about how it is done.
    (count(marks) > 0 && neighbours.filter((it) => importsBareTypeIn(editor, it)).length < count(marks)) ||
    (count(/^import .*["']\./m) === 0 && neighbours.every((it) => ownImportsOf(code, it).length === 0));
  if (!isRequired && !isConvention) return "plain";
  const usesInline = count(/^import (?:\w+, )?\{[^}]*\btype \w/m) > 0;
  return usesInline && compilesWith(project, [4, 5]) ? "inline" : "statement";
}
