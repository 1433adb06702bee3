import { occurrencesOf } from "../../analysis/references";
import { Scopes } from "../../facts/extract/scopes";
import { ts } from "../../syntax/compiler";
import { jsxFactoriesOf } from "../../syntax/directives";
import type { FilePath } from "../../syntax/place";
import { findAll, isInType, isJavaScript, isScopeReference, isWithin } from "../../syntax/tree";
import { isCommonJs } from "../declarations/names";
import type { Editor } from "../editor";
import { applyEdits, NAME_MARK, quoted } from "../text/text";
import { fileImportedAs, runTimeImportsOf } from "../verify/load-graph";
import { tryToStopLoading } from "../verify/load-order";
import { importBindingsOf, isTypeOnlyStatement, moduleImportedBy } from "./bindings";
import { addImports, joins, namedListOf, takesTypeKeyword } from "./import-statements";

/** Adds the imports that a file's new text needs, and removes those that only its old text needed. */
export function tidyImports(editor: Editor, source: ts.SourceFile): void {
  const file = source.fileName;
  const draft = parseDraft(file, applyEdits(source.text, editor.bufferOf(file).edits()));
  const { options } = editor.code.workspace.projectOf(file);
  const [before, after] = [namesUsedIn(source, options), namesUsedIn(draft, options)];
  const wanted = editor.newImports.filter((it) => it.file === file && after.has(it.localName));
  const isReplaced = (binding: ts.Node): boolean =>
    editor.retiredImports.has(binding) || wanted.some((it) => it.replaces === binding);
  const bindings = importBindingsOf(source);
  // A binding that the edit itself renames is the edit's business.
  const stillBound = new Set(importBindingsOf(draft).map((it) => it.name.text));
  const isLeftOver = (name: string): boolean =>
    before.has(name) &&
    stillBound.has(name) &&
    (!after.has(name) || (isHidden(name, draft) && !isHidden(name, source)));
  const unused = bindings.filter((it) => isReplaced(it) || isLeftOver(it.name.text));

  const stillLoaded = runTimeImportsOf(draft, options);
  const wasLoaded = runTimeImportsOf(source, options);
  const newlyLoaded = wanted.filter((it) => it.usage === "value").map((it) => it.specifier);
  const leaving = new Set<ts.Node>();
  let added = wanted;
  for (const statement of source.statements) {
    const specifier = moduleImportedBy(statement);
    if (specifier === undefined) continue;
    const own = bindings.filter((it) => isWithin(it, statement));
    const gone = own.filter((it) => unused.includes(it));
    let isEmptied = gone.length > 0 && gone.length === own.length;
    if (isEmptied) {
      const rest = added.filter((entry) => !joins(editor, statement, entry));
      isEmptied = rest.length === added.length;
      added = rest;
    }
    const isNeededAgain = wanted.some((it) => it.specifier === specifier && it.usage === "value");
    const didLoad = wasLoaded.includes(specifier) && !isTypeOnlyStatement(statement);
    const stopsLoading = didLoad && !isNeededAgain && (isEmptied || !stillLoaded.includes(specifier));
    if (
      stopsLoading &&
      !loadsThroughNewFile(editor, file, [...stillLoaded, ...newlyLoaded], specifier) &&
      !tryToStopLoading(editor, file, specifier)
    ) {
      const { quote, semicolon } = editor.style(file);
      const module = quoted(specifier, quote);
      editor.insertAfter(statement, (isCommonJs(source) ? `require(${module})` : `import ${module}`) + semicolon);
    }
    if (isEmptied) {
      leaving.add(statement);
      editor.remove(statement);
    } else {
      const gainsNames = added.some((it) => it.specifier === specifier);
      removeBindings(editor, statement, gone, gainsNames);
      const list = namedListOf(statement);
      const kept = own.filter((it) => !gone.includes(it));
      if (stopsLoading && !gainsNames && list && takesTypeKeyword(editor, statement, kept)) {
        editor.prepend(list, "type ");
      }
    }
  }
  addImports(editor, source, added, isCommonJs(source), leaving);
}

/** A new file that imports the module loads it in the old import's place. The check of the load order confirms that. */
function loadsThroughNewFile(editor: Editor, file: FilePath, loaded: readonly string[], specifier: string): boolean {
  const module = fileImportedAs(editor.code, file, specifier);
  const newFiles = loaded
    .flatMap((it) => fileImportedAs(editor.code, file, it, editor) ?? [])
    .filter((it) => editor.newFiles.has(it));
  const { options } = editor.code.workspace.projectOf(file);
  // A module that is split takes its imports along as text.
  const hasInText = (newFile: FilePath): boolean =>
    runTimeImportsOf(parseDraft(newFile, editor.newFiles.get(newFile)?.join("\n") ?? ""), options).some(
      (it) => fileImportedAs(editor.code, newFile, it) === module,
    );
  const isLoaded =
    editor.newImports.some((it) => newFiles.includes(it.file) && it.usage === "value" && it.target === module) ||
    newFiles.some(hasInText);
  return module !== undefined && isLoaded && !editor.acceptsRisks && editor.tries("drop the imports of the old file");
}

/** Whether the code has the name, but only for parameters, as after an import of that name has been injected. */
function isHidden(name: string, source: ts.SourceFile): boolean {
  const references = occurrencesOf(name, source).filter(ts.isIdentifier).filter(isScopeReference);
  const scopes = new Scopes();
  const isValue = (it: ts.Identifier): boolean =>
    !isInType(it) || ts.findAncestor(it, ts.isTypeQueryNode) !== undefined;
  return references.length > 0 && references.every((it) => isValue(it) && scopes.localOf(it) !== undefined);
}

function removeBindings(editor: Editor, statement: ts.Statement, gone: readonly ts.Node[], gainsNames: boolean): void {
  const file = statement.getSourceFile().fileName;
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const list = namedListOf(statement);
  if (clause?.name && clause.namedBindings) {
    const isListGone = list
      ? !gainsNames && list.elements.every((it) => gone.includes(it))
      : gone.includes(clause.namedBindings);
    if (gone.includes(clause)) {
      editor.replace({ file, start: clause.name.getStart(), end: clause.namedBindings.getStart() }, "");
    } else if (isListGone && gone.length > 0) {
      return editor.replace({ file, start: clause.name.end, end: clause.end }, "");
    }
  }
  for (const binding of gone) if (binding.parent === list) editor.remove(binding);
}

export function parseDraft(file: FilePath, text: string): ts.SourceFile {
  return ts.createSourceFile(file, text.replaceAll(NAME_MARK, ""), ts.ScriptTarget.Latest, true);
}

/** The names that code uses, and those that JSDoc types and links do. */
export function namesUsedIn(source: ts.SourceFile, options: ts.CompilerOptions): Set<string> {
  const names = new Set(
    findAll(source, ts.isIdentifier)
      .filter(isScopeReference)
      .map((it) => it.text),
  );
  const documented = isJavaScript(source) ? /@\w+ +\{.*\}/g : /\{@link\w* [\w$]+/g;
  for (const [tag] of source.text.matchAll(documented)) for (const [word] of tag.matchAll(/[\w$]+/g)) names.add(word);
  // The classic JSX transform calls a factory that the code never names.
  if (source.languageVariant === ts.LanguageVariant.JSX && /<\/|\/>/.test(source.text)) {
    const { element, fragment } = jsxFactoriesOf(source, options);
    // A bundler's settings, which are not read, may choose one of the two usual factories.
    names.add(element).add(fragment).add("React").add("h");
  }
  return names;
}
