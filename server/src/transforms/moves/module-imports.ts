// The imports that declarations need in the file that they move to.
import { localSymbolAt } from "../../analysis/symbols";
import { isCommonJs, isTakenInFile } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { importBindingsOf, importOf, isForEffect, moduleImportedBy } from "../../edits/imports/bindings";
import { type ImportKey, sharedOrderOf } from "../../edits/imports/import-order";
import { importsText, takesTypeKeyword, triesToSortImports } from "../../edits/imports/import-statements";
import type { NewImport } from "../../edits/imports/importable";
import { rebased, specifierFor } from "../../edits/imports/specifiers";
import { namesUsedIn, parseDraft } from "../../edits/imports/tidy-imports";
import { quoted } from "../../edits/text/text";
import { isEmitted } from "../../edits/verify/load-graph";
import { groupBy } from "../../facts/lists";
import { spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, isJavaScript, isScopeReference, isWithin } from "../../syntax/tree";
import { dirname } from "../../workspace/paths";
import type { ItemUse, ModuleExport } from "./module-outline";
import { withOnly } from "./redirect-importers";

export function importsOf(
  editor: Editor,
  uses: readonly ItemUse[],
  file: FilePath,
  target: FilePath,
  exports: readonly ModuleExport[],
): NewImport[] {
  return [...groupBy(uses, (it) => it.name)].map(([localName, all]) => ({
    file,
    target,
    specifier: specifierFor(editor.code, file, target),
    localName,
    exportName: exports.find((it) => it.local === localName)?.name ?? localName,
    usage: all.some((it) => it.isValue) ? "value" : "type",
  }));
}

/** The types of a JavaScript file are declared in its comments, and every module exports those. */
export function typedefImports(
  editor: Editor,
  source: ts.SourceFile,
  moved: readonly ts.Statement[],
  to: FilePath,
): NewImport[] {
  if (!isJavaScript(source)) return [];
  const types = [
    ...source.text.matchAll(/@(?:typedef\s*(?:\{[^]*?\}(?=\s*[\w$]+\s*(?:\*\/|[\r\n-])))?|callback)\s*([\w$]+)/g),
  ];
  const imports = types.map(({ 1: name = "", index }): NewImport => {
    const moves = moved.map(spanWithComments).some(({ start, end }) => start <= index && index < end);
    const [file, target] = moves ? [source.fileName, to] : [to, source.fileName];
    return {
      file,
      target,
      specifier: specifierFor(editor.code, file, target),
      localName: name,
      exportName: name,
      usage: "type",
    };
  });
  editor.newImports.push(...imports.filter((it) => it.file !== to));
  return imports.filter((it) => it.file === to);
}

function pathFrom(editor: Editor, specifier: string, from: FilePath, to: FilePath): string {
  const { code } = editor;
  const target = code.workspace.resolveImport(from, specifier);
  const isLost =
    !specifier.startsWith(".") && target.kind === "file" && code.workspace.resolveImport(to, specifier).kind !== "file";
  const isFar = specifier.startsWith(".") && dirname(from) !== dirname(to);
  return target.kind === "file" && (isLost || isFar)
    ? specifierFor(code, to, target.file)
    : rebased(specifier, from, to);
}

/** Imports the name into an existing file from the same module as before, since tests may mock that very module. */
export function importsAlike(editor: Editor, name: ts.Identifier, file: FilePath): boolean {
  const { workspace } = editor.code;
  const symbol = localSymbolAt(editor.code, name);
  const route = symbol && importOf(symbol);
  const module = route && workspace.resolveImport(route.from, route.specifier);
  if (!route || module?.kind !== "file" || module.file === file) return false;
  const usage = isEmitted(name, workspace.projectOf(file).options) ? "value" : "type";
  const specifier = pathFrom(editor, route.specifier, route.from, file);
  const known = editor.newImports.find(
    (it) => it.file === file && it.localName === name.text && it.specifier === specifier,
  );
  if (known && usage === "value") known.usage = usage;
  if (known || isTakenInFile(editor, file, name.text)) return known !== undefined;
  editor.newImports.push({
    file,
    target: module.file,
    specifier,
    exportName: route.exportName,
    localName: name.text,
    usage,
  });
  return true;
}

export function importForEffect(editor: Editor, statement: ts.Statement, target: ts.SourceFile): void {
  const specifier = pathFrom(
    editor,
    moduleImportedBy(statement) ?? "",
    statement.getSourceFile().fileName,
    target.fileName,
  );
  if (target.statements.some((it) => moduleImportedBy(it) === specifier)) return;
  editor.insertAt(
    target,
    target.statements.findLastIndex((it) => moduleImportedBy(it) !== undefined) + 1,
    loadOf(editor, statement, quoted(specifier, editor.style(target).quote), target.fileName),
  );
}

function loadOf(editor: Editor, original: ts.Statement, path: string, file: FilePath): string {
  return (ts.isImportDeclaration(original) ? `import ${path}` : `require(${path})`) + editor.style(file).semicolon;
}

/** The old file's imports as they were written and ordered, without the names that the moved code does not use. */
export function importBlock(
  editor: Editor,
  source: ts.SourceFile,
  to: FilePath,
  names: readonly ts.Identifier[],
  body: string,
  added: readonly NewImport[],
  setUp: readonly ts.Statement[],
): string {
  const draft = parseDraft(to, `${[...(editor.headers.get(to) ?? [])].join("\n")}\n${body}`);
  const mentioned = namesUsedIn(draft, editor.code.workspace.projectOf(to).options);
  const spelled = new Set(
    findAll(draft, ts.isIdentifier)
      .filter(isScopeReference)
      .map((it) => it.text),
  );
  // JSX and JSDoc use names that the code does not spell.
  const isUsed = (name: string): boolean =>
    names.some((it) => it.text === name) || (mentioned.has(name) && !spelled.has(name));
  const bindings = importBindingsOf(source).filter((it) => isUsed(it.name.text));
  // `copy` may have asked for the JSX factory, which is among these.
  const others = editor.newImports.filter(
    (it) => it.file !== to || !bindings.some(({ name }) => name.text === it.localName),
  );
  editor.newImports.splice(0, Infinity, ...others);
  const isOnlyType = (entry: ts.Node): boolean => {
    const uses = names.filter((it) => ts.isImportSpecifier(entry) && it.text === entry.name.text);
    return uses.length > 0 && !uses.some((it) => isEmitted(it, editor.code.workspace.projectOf(to).options));
  };
  const lines: BlockLine[] = [];
  let previous: ts.Statement | undefined;
  for (const statement of source.statements) {
    const specifier = moduleImportedBy(statement);
    const entries = bindings
      .filter((it) => isWithin(it, statement))
      .map((it) => (ts.isImportClause(it) ? it.name : it));
    const isUnused = entries.length === 0 && !isForEffect(statement);
    if (specifier === undefined || (isUnused && !setUp.includes(statement))) continue;
    const path = quoted(pathFrom(editor, specifier, source.fileName, to), editor.style(source).quote);
    const paths = findAll(statement, ts.isStringLiteralLike).filter((it) => it.text === specifier);
    const isApart = previous && /\n\s*\n/.test(source.text.slice(previous.end, statement.getStart()));
    const text = isUnused
      ? loadOf(editor, statement, path, source.fileName)
      : withOnly(editor, statement, entries, new Map(paths.map((it) => [it, path])));
    const isForTypes = entries.every(isOnlyType) && takesTypeKeyword(editor, statement, entries);
    lines.push({
      text: `${isApart ? "\n" : ""}${isForTypes ? text.replace(/^import(?=\s*\{)/m, "import type") : text}`,
      specifier: path.slice(1, -1),
      isForEffect: entries.length === 0,
    });
    previous = statement;
  }
  const needed = added.filter((it) => mentioned.has(it.localName));
  // `writeExports` looks here to see whether a class is needed as a value. The names are left out, as they are written below.
  editor.newImports.push(...needed.map((it) => ({ ...it, localName: "" })));
  return withAdded(editor, source, to, lines, needed).trim();
}

interface BlockLine {
  readonly text: string;
  readonly specifier: string;
  readonly isForEffect: boolean;
}

/** The added imports come last, unless the project sorts all of its imports. None passes one that is there for its effect. */
function withAdded(
  editor: Editor,
  source: ts.SourceFile,
  to: FilePath,
  lines: readonly BlockLine[],
  added: readonly NewImport[],
): string {
  const textOf = (entries: readonly NewImport[]): string => importsText(editor, to, entries, isCommonJs(source));
  const last = [...lines.map((it) => it.text), textOf(added)].join("\n");
  const order = sharedOrderOf(editor.code.workspace, source.fileName);
  if (!order || lines.some((it) => it.isForEffect)) return last;
  const keyOf = ({ specifier }: { readonly specifier: string }): ImportKey => ({
    specifier,
    name: "",
    isTypeOnly: false,
  });
  const others = [...groupBy(added, (it) => it.specifier)].map(([specifier, all]) => ({
    specifier,
    text: textOf(all),
  }));
  const sorted = [...lines, ...others]
    .sort((a, b) => order(keyOf(a), keyOf(b)))
    .map((it) => it.text)
    .join("\n");
  return sorted !== last.trimEnd() && triesToSortImports(editor) ? sorted : last;
}
