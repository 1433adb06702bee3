// Takes the moved declarations out of their file and writes them, with their imports and exports, into the other.
import { declarationsAt, localSymbolAt } from "../../analysis/symbols";
import { Refusal } from "../../analysis/refusal";
import { copySpan } from "../../edits/declarations/copy";
import { copyMember, modifiersOf } from "../../edits/declarations/members";
import { ANY_MEANING, isCommonJs, isTakenInFile } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { importBindingsOf, importOf, isForEffect, moduleImportedBy } from "../../edits/imports/bindings";
import { exportDeclaration } from "../../edits/imports/exports";
import { importsText } from "../../edits/imports/import-statements";
import type { NewImport } from "../../edits/imports/importable";
import { rebased, specifierFor } from "../../edits/imports/specifiers";
import { namesUsedIn, parseDraft } from "../../edits/imports/tidy-imports";
import { inBraces } from "../../edits/text/style";
import { quoted } from "../../edits/text/text";
import { isEmitted } from "../../edits/verify/load-graph";
import { groupBy } from "../../facts/lists";
import { headingOf, portableHeaderOf, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { assignedExportOf, namesDeclaredBy } from "../../syntax/top-level";
import { findAll, hasModifier, isJavaScript, isScopeReference, isWithin, runsInPlace } from "../../syntax/tree";
import { basename, dirname } from "../../workspace/paths";
import { type ItemUse, meansTopLevel, type ModuleExport } from "./module-outline";
import type { Partition } from "./partition";
import { exportStatements, pathTo, withOnly } from "./redirect-importers";

/** `kept` are the moved exports that the old file goes on exporting. */
export function writeModule(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { outline, moved } = parts;
  const { source } = outline;
  const target = editor.code.program.getSourceFile(to);
  const statements = source.statements.filter((it) => moved.some((item) => item.statements.includes(it)));
  if (target) checkNamesAreFree(editor, parts, target);
  for (const statement of statements)
    {editor.movedDeclarations.set(statement, { name: namesDeclaredBy(statement)[0] ?? "", file: to });}
  const exports = exportsOfNewFile(parts);
  const fromOld = importsOf(editor, parts.usesOfOld, to, source.fileName, outline.exports);
  for (const { name, node } of parts.usesOfOld) {
    if (outline.exports.some((it) => it.local === name)) continue;
    exportDeclaration(editor, { name, file: source.fileName, symbol: localSymbolAt(editor.code, node) });
  }
  editor.newImports.push(...importsOf(editor, parts.usesOfNew, source.fileName, to, exports));

  const names = statements
    .flatMap((it) => findAll(it, ts.isIdentifier))
    .filter((it) => isScopeReference(it) && meansTopLevel(editor.code, it));
  const unchanged = new Set<ts.Node>([
    ...outline.uses.filter((it) => !target || moved.includes(it.used)).map((it) => it.node),
    ...(target ? names.filter((it) => importsAlike(editor, it, to)) : names),
  ]);
  const body = [bodyOf(editor, statements, to, exports, unchanged), ...exportLines(editor, parts, to, exports)];
  if (target) {
    for (const statement of source.statements.filter(isForEffect)) importForEffect(editor, statement, target);
    const user = target.statements.find(
      (it) =>
        !ts.isImportDeclaration(it) &&
        findAll(it, ts.isIdentifier, runsInPlace).some(
          (name) => runsInPlace(it) && isScopeReference(name) && exports.some(({ local }) => local === name.text),
        ),
    );
    if (user) editor.insertBefore(user, body.join("\n\n"), "spaced");
    else editor.appendToFile(to, body.join("\n\n"));
  } else {
    const header = portableHeaderOf(source);
    if (header) editor.addToHeader(to, header);
    const imports = importBlock(editor, source, to, names, body.join("\n"), [
      ...fromOld,
      ...typedefImports(editor, source, statements, to),
    ]);
    for (const text of [imports, ...body].filter(Boolean)) editor.appendToFile(to, text);
  }
  for (const statement of statements)
    {editor.remove(statement, takesHeading(statement, statements) ? "go-with-heading" : "go");}
  rewriteOldExports(editor, parts, to, kept);
}

function checkNamesAreFree(editor: Editor, { moved, movedExports }: Partition, target: ts.SourceFile): void {
  const file = target.fileName;
  const isImportedFromHome = (name: string): boolean =>
    importBindingsOf(target).some((it) => it.name.text === name && editor.retiredImports.has(it));
  const taken = moved
    .flatMap((it) => it.names)
    .find((name) => !isImportedFromHome(name) && isTakenInFile(editor, file, name));
  const own = editor.code.checker.getSymbolAtLocation(target)?.exports;
  const clash =
    taken ??
    movedExports.find(({ name }) =>
      own?.get(ts.escapeLeadingUnderscores(name))?.declarations?.some((it) => !editor.retiredImports.has(it)),
    )?.name;
  if (clash === undefined) return;
  throw new Refusal(
    `${basename(file)} already has a \`${clash}\`; rename one of the two, or choose another file`,
    target.statements[0],
  );
}

/** The moved exports, and the private declarations that the old file goes on using. */
export function exportsOfNewFile({ movedExports, usesOfNew }: Partition): ModuleExport[] {
  const shared = new Map(usesOfNew.map(({ name, used }) => [name, { name, local: name, item: used }]));
  return [...movedExports, ...[...shared.values()].filter(({ name }) => !movedExports.some((it) => it.local === name))];
}

function importsOf(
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
function typedefImports(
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
function importsAlike(editor: Editor, name: ts.Identifier, file: FilePath): boolean {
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

function importForEffect(editor: Editor, statement: ts.ImportDeclaration, target: ts.SourceFile): void {
  const specifier = pathFrom(
    editor,
    moduleImportedBy(statement) ?? "",
    statement.getSourceFile().fileName,
    target.fileName,
  );
  if (target.statements.some((it) => moduleImportedBy(it) === specifier)) return;
  const { quote, semicolon } = editor.style(target);
  editor.insertAt(
    target,
    target.statements.findLastIndex(ts.isImportDeclaration) + 1,
    `import ${quoted(specifier, quote)}${semicolon}`,
  );
}

/** The old file's imports as they were written and ordered, without the names that the moved code does not use. */
function importBlock(
  editor: Editor,
  source: ts.SourceFile,
  to: FilePath,
  names: readonly ts.Identifier[],
  body: string,
  added: readonly NewImport[],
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
  let block = "";
  let previous: ts.Statement | undefined;
  for (const statement of source.statements) {
    const specifier = moduleImportedBy(statement);
    const entries = bindings
      .filter((it) => isWithin(it, statement))
      .map((it) => (ts.isImportClause(it) ? it.name : it));
    if (specifier === undefined || (entries.length === 0 && !isForEffect(statement))) continue;
    const path = quoted(pathFrom(editor, specifier, source.fileName, to), editor.style(source).quote);
    const paths = findAll(statement, ts.isStringLiteralLike).filter((it) => it.text === specifier);
    const isApart = previous && /\n\s*\n/.test(source.text.slice(previous.end, statement.getStart()));
    block += `${isApart ? "\n" : ""}${withOnly(editor, statement, entries, new Map(paths.map((it) => [it, path])))}\n`;
    previous = statement;
  }
  const needed = added.filter((it) => mentioned.has(it.localName));
  // `writeExports` looks here to see whether a class is needed as a value. The names are left out, as they are written below.
  editor.newImports.push(...needed.map((it) => ({ ...it, localName: "" })));
  return (block + importsText(editor, to, needed, isCommonJs(source))).trim();
}

function bodyOf(
  editor: Editor,
  statements: readonly ts.Statement[],
  to: FilePath,
  exports: readonly ModuleExport[],
  unchanged: ReadonlySet<ts.Node>,
): string {
  return statements
    .map((statement, index) => {
      const source = statement.getSourceFile();
      const gainsKeyword =
        !isCommonJs(source) &&
        !hasModifier(statement, ts.SyntaxKind.ExportKeyword) &&
        namesDeclaredBy(statement).some((name) => exports.some((it) => it.name === name && !it.entry));
      const text = copyMember(editor, statement, to, {
        modifiers: [...(gainsKeyword ? ["export"] : []), ...modifiersOf(statement)],
        rewrite: (node) => (unchanged.has(node) ? node.getText() : nameAtHome(editor, node, to)),
      });
      const previous = statements[index - 1];
      const isTight =
        previous?.end === statement.pos &&
        !/\n\s*\n/.test(source.text.slice(statement.pos, spanWithComments(statement).start));
      const heading = takesHeading(statement, statements) ? headingOf(statement) : undefined;
      return (previous ? (isTight ? "\n" : "\n\n") : "") + (heading ? `${copySpan(source, heading)}\n\n` : "") + text;
    })
    .join("");
}

/** What was imported from the target under another name has its own name there, unless a local variable hides that. */
function nameAtHome({ code }: Editor, node: ts.Node, file: FilePath): string | undefined {
  const [declaration] = ts.isIdentifier(node) && isScopeReference(node) ? declarationsAt(code, node) : [];
  const name =
    declaration?.getSourceFile().fileName === file ? ts.getNameOfDeclaration(declaration)?.getText() : undefined;
  if (name === undefined) return undefined;
  const resolvedAt = (place: ts.Node): ts.Symbol | undefined =>
    code.checker.resolveName(name, place, ANY_MEANING, true);
  return resolvedAt(node) === resolvedAt(node.getSourceFile()) ? name : undefined;
}

/** The title of a section goes along if the whole section does. */
function takesHeading(statement: ts.Statement, moved: readonly ts.Statement[]): boolean {
  if (statement.pos === 0 || !headingOf(statement)) return false;
  const following = statement.getSourceFile().statements.filter((it) => it.pos > statement.pos);
  const end = following.findIndex((it) => headingOf(it) !== undefined);
  return following.slice(0, end < 0 ? undefined : end).every((it) => moved.includes(it));
}

/** The exports that the old file had in a list or a statement of their own, in the same form. */
function exportLines(editor: Editor, { outline }: Partition, to: FilePath, exports: readonly ModuleExport[]): string[] {
  const style = editor.style(to);
  if (!isCommonJs(outline.source)) {
    const assigned = exports.filter(({ entry }) => entry && ts.isExportAssignment(entry));
    const listed = exports.filter((it) => it.entry && !assigned.includes(it));
    const lines = [
      ...exportStatements(editor, to, listed),
      ...assigned.map(({ local }) => `export default ${local}${style.semicolon}`),
    ];
    return lines.length > 0 ? [lines.join("\n")] : [];
  }
  const unassigned = exports.filter(({ item }) => !item.statements.some(assignedExportOf));
  if (unassigned.length === 0) return [];
  if (unassigned.length < exports.length || editor.code.workspace.exists(to)) {
    return [unassigned.map(({ name, local }) => `module.exports.${name} = ${local}${style.semicolon}`).join("\n")];
  }
  const entries = unassigned.map(({ name, local }) => (name === local ? name : `${name}: ${local}`));
  return [`module.exports = ${inBraces(style, entries)}${style.semicolon}`];
}

function rewriteOldExports(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { source } = parts.outline;
  const file = source.fileName;
  const staysListed = (it: ModuleExport): boolean => isCommonJs(source) && kept.includes(it);
  const entries = parts.movedExports.flatMap((it) => (it.entry && !staysListed(it) ? it.entry : []));
  for (const entry of entries) {
    const list = entry.parent;
    if (!ts.isNamedExports(list) || !list.elements.every((it) => entries.includes(it))) editor.remove(entry);
    else editor.remove(list.parent);
  }
  if (kept.length === 0) return;
  const path = pathTo(editor, file, { from: file, to });
  if (!isCommonJs(source)) {
    const index = source.statements.findIndex(
      (it) =>
        moduleImportedBy(it) === undefined &&
        !ts.isExportDeclaration(it) &&
        !(ts.isExpressionStatement(it) && ts.isStringLiteral(it.expression)),
    );
    const text = exportStatements(editor, file, kept, path).join("\n");
    return editor.bufferOf(file).insert(source, index, text, "spaced", "next");
  }
  for (const { name, local, entry } of kept) {
    const specifier = specifierFor(editor.code, file, to);
    if (!entry)
      {editor.appendToFile(file, `module.exports.${name} = require(${path}).${name}${editor.style(file).semicolon}`);}
    else if (!parts.usesOfNew.some((it) => it.name === local)) {
      editor.newImports.push({ file, target: to, specifier, exportName: name, localName: local, usage: "value" });
    }
  }
}
