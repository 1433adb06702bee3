import { derived } from "../facts/store/memo";
import { isParameterProperty } from "../syntax/class-members";
import { ts } from "../syntax/compiler";
import { findAll, isJavaScript, nodeAt } from "../syntax/tree";
import { wordSearchOver } from "../syntax/word-search";
import { lazy, memoised } from "../workspace/memo";
import type { Compilation } from "./compilation";
import { symbolAt, symbolOf, targetOf } from "./symbols";

export type Reference = ts.Identifier | ts.PrivateIdentifier | ts.StringLiteralLike;

/**
 * Every name in the workspace that refers to the declaration, without its own names. Imports and exports of it count,
 * and so do uses under the names that they give it. For a member, that is uses of this declaration alone: ask
 * `relativesOf` for those that it overrides or that override it.
 */
export function referencesTo(code: Compilation, declaration: ts.Declaration): Reference[] {
  return [...searchesIn(code).referencesTo(declaration)];
}

interface Searches {
  readonly referencesTo: (declaration: ts.Declaration) => readonly Reference[];
  readonly occurrencesOf: (name: string) => readonly Reference[];
  readonly meaningsOf: (name: string) => Meanings;
  readonly defaultImports: () => Meanings;
}

/** Names, sorted by what they refer to. A thousand classes may each declare `read`, and each may be asked about. */
interface Meanings {
  readonly all: readonly Reference[];
  readonly indexesOf: ReadonlyMap<ts.Node, readonly number[]>;
}

/** Following values asks the same things again and again, and so does each variant of a refactoring. */
const searches = new WeakMap<ts.Program, Searches>();

function searchesIn(code: Compilation): Searches {
  const sourcesWith = lazy(() => wordSearchOver([...code.sources]));
  const known = searches.get(code.program) ?? {
    referencesTo: memoised((declaration: ts.Declaration) => findReferencesTo(code, declaration)),
    occurrencesOf: memoised((name: string) => sourcesWith()(name).flatMap((source) => occurrencesOf(name, source))),
    meaningsOf: memoised((name: string) => meaningsOf(code, allOccurrencesOf(code, name))),
    defaultImports: lazy(() => meaningsOf(code, defaultImportNames(code))),
  };
  searches.set(code.program, known);
  return known;
}

function meaningsOf(code: Compilation, all: readonly Reference[]): Meanings {
  const indexesOf = new Map<ts.Node, number[]>();
  all.forEach((node, index) => {
    for (const declaration of declarationsBehind(code, node)) {
      const indexes = indexesOf.get(declaration) ?? [];
      indexes.push(index);
      indexesOf.set(declaration, indexes);
    }
  });
  return { all, indexesOf };
}

function declarationsBehind(code: Compilation, node: Reference): ts.Declaration[] {
  return [...new Set(symbolsBehind(code, node).flatMap((symbol) => symbol.declarations ?? []))];
}

function findReferencesTo(code: Compilation, declaration: ts.Declaration): Reference[] {
  const declarations = new Set<ts.Node>([declaration, ...(symbolOf(code, declaration)?.declarations ?? [])]);
  const refers = (node: Reference): boolean => declarationsBehind(code, node).some((it) => declarations.has(it));
  const ownNames = new Set([...declarations].map((it) => ts.getNameOfDeclaration(it as ts.Declaration) as ts.Node));
  const usesByName = (name: string): readonly Reference[] => {
    if (isLocal(declaration)) return occurrencesOf(name, scopeAround(declaration)).filter(refers);
    const { all, indexesOf } = searchesIn(code).meaningsOf(name);
    const indexes = [...declarations].flatMap((it) => indexesOf.get(it) ?? []);
    return indexes.sort((a, b) => a - b).flatMap((index) => all[index] ?? []);
  };

  const found = new Set<Reference>();
  const names = new Set(namesOf(declaration));
  const isExportable = !isLocal(declaration) && !isMember(declaration);
  const aliases = isExportable ? searchesIn(code).defaultImports() : undefined;
  for (const index of [...declarations].flatMap((it) => aliases?.indexesOf.get(it) ?? [])) {
    names.add(aliases?.all[index]?.text ?? "");
  }
  for (const name of names) {
    for (const node of usesByName(name)) {
      if (ownNames.has(node)) continue;
      found.add(node);
      const { parent } = node;
      const renames = ts.isImportOrExportSpecifier(parent) || (isExportable && ts.isBindingElement(parent));
      if (renames && ts.isIdentifier(parent.name)) names.add(parent.name.text);
    }
  }
  return [...found];
}

/** The names in the JSDoc types and `@import` tags of JavaScript files that refer to a type. `referencesTo` skips comments. */
export function jsDocReferencesTo(code: Compilation, declaration: ts.Declaration): ts.Identifier[] {
  const isDocumented = (node: ts.Node): node is ts.Node & { jsDoc: ts.JSDoc[] } => "jsDoc" in node && !!node.jsDoc;
  const isInType = ({ parent }: ts.Node): boolean =>
    ts.isTypeNode(parent) ||
    ts.isImportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    (ts.isQualifiedName(parent) && isInType(parent));
  return [...code.sources]
    .filter((source) => isJavaScript(source) && namesOf(declaration).some((name) => source.text.includes(name)))
    .flatMap((source) => findAll(source, isDocumented).flatMap((it) => it.jsDoc))
    .flatMap((comment) => findAll(comment, ts.isIdentifier))
    .filter((it) => isInType(it) && symbolAt(code, it)?.declarations?.includes(declaration));
}

/** Whether a reference only carries the name between modules, without using what it names. */
export function isImportOrExport(reference: ts.Node): boolean {
  const { parent } = reference;
  return (
    ts.isImportOrExportSpecifier(parent) ||
    ts.isImportClause(parent) ||
    ts.isImportEqualsDeclaration(parent) ||
    ts.isExportAssignment(parent) ||
    isBoundByRequire(parent) ||
    isCommonJsExport(reference)
  );
}

/** The whole expression that a reference ends: `this.mailer` for `mailer`, `orders.Service` for `Service`. */
export function expressionOf(reference: ts.Node): ts.Node {
  const { parent } = reference;
  if (ts.isPropertyAccessExpression(parent) && parent.name === reference) return parent;
  if (
    ts.isElementAccessExpression(parent) &&
    parent.argumentExpression === reference &&
    ts.isStringLiteralLike(reference)
  ) {
    return parent;
  }
  return ts.isQualifiedName(parent) && parent.right === reference ? parent : reference;
}

/** The identifiers and string literals of the workspace that spell a name. */
export function allOccurrencesOf(code: Compilation, name: string): readonly Reference[] {
  return searchesIn(code).occurrencesOf(name);
}

/** The identifiers and string literals within a file or a node that spell a name. Searching the text first spares a walk. */
export function occurrencesOf(name: string, scope: ts.Node): Reference[] {
  const found: Reference[] = [];
  const source = scope.getSourceFile();
  const text = source.text.slice(scope.pos, scope.end);
  for (let at = text.indexOf(name); at >= 0 && name !== ""; at = text.indexOf(name, at + name.length)) {
    if (/[\w$]/.test(text[at - 1] ?? "") || /[\w$]/.test(text[at + name.length] ?? "")) continue;
    const node = nodeAt(source, scope.pos + at);
    if ((ts.isMemberName(node) || ts.isStringLiteralLike(node)) && node.text === name) found.push(node);
  }
  return found;
}

/** One name can mean two things: `{ size }` is a variable and a property, and a union's property is several. */
function symbolsBehind(code: Compilation, node: Reference): ts.Symbol[] {
  const { checker } = code;
  const { parent } = node;
  const symbols = [symbolAt(code, node)];
  if (
    ts.isBindingElement(parent) &&
    (parent.propertyName ?? parent.name) === node &&
    ts.isObjectBindingPattern(parent.parent)
  ) {
    symbols.push(checker.getTypeAtLocation(parent.parent).getNonNullableType().getProperty(node.text));
  }
  if (ts.isLiteralTypeNode(parent) && ts.isIndexedAccessTypeNode(parent.parent)) {
    symbols.push(checker.getTypeAtLocation(parent.parent.objectType).getProperty(node.text));
  }
  return symbols.flatMap((symbol) => (symbol ? [symbol, ...checker.getRootSymbols(targetOf(code, symbol))] : []));
}

function namesOf(declaration: ts.Declaration): string[] {
  const name = ts.getNameOfDeclaration(declaration);
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name)) ? [name.text] : [];
}

function isMember(declaration: ts.Node): boolean {
  return ts.isClassElement(declaration) || ts.isTypeElement(declaration) || isParameterProperty(declaration);
}

/** A node outside which a variable, function or class cannot be named: its block, its function, or else its file. */
export function scopeAround(declaration: ts.Declaration): ts.Node {
  const isBlockScoped = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) !== 0;
  const isScope = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) || (isBlockScoped && (ts.isBlock(node) || ts.isCaseBlock(node)));
  return ts.findAncestor(declaration.parent, isScope) ?? declaration.getSourceFile();
}

function isLocal(declaration: ts.Declaration): boolean {
  if (isMember(declaration) || ts.isObjectLiteralElement(declaration) || ts.isExpression(declaration)) return false;
  return ts.findAncestor(declaration.parent, ts.isFunctionLike) !== undefined;
}

/** Importers name a default export as they like, so no search for its own name would find them. */
function defaultImportNames(code: Compilation): ts.Identifier[] {
  return [...code.sources].flatMap(defaultImportNamesIn);
}

const defaultImportNamesIn = derived((source: ts.SourceFile): ts.Identifier[] => {
  const variables = source.text.includes("require(") ? findAll(source, ts.isVariableDeclaration) : [];
  const required = variables.filter(isBoundByRequire).map((it) => it.name);
  return [...source.statements.flatMap(freelyChosenNames), ...required.filter(ts.isIdentifier)];
});

function freelyChosenNames(statement: ts.Statement): ts.Identifier[] {
  if (ts.isImportEqualsDeclaration(statement)) return [statement.name];
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const list = ts.isExportDeclaration(statement) ? statement.exportClause : clause?.namedBindings;
  const specifiers: readonly ts.ImportOrExportSpecifier[] = list && "elements" in list ? list.elements : [];
  const renamed = specifiers.filter((it) => it.propertyName?.text === "default").map((it) => it.name);
  return [...(clause?.name ? [clause.name] : []), ...renamed.filter(ts.isIdentifier)];
}

/** The specifier in `const x = require("…")`. */
export function requiredBy(declaration: ts.VariableDeclaration): ts.StringLiteralLike | undefined {
  const call = declaration.initializer;
  if (!call || !ts.isCallExpression(call) || !ts.isIdentifier(call.expression) || call.expression.text !== "require") {
    return undefined;
  }
  const [specifier] = call.arguments;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

function isBoundByRequire(node: ts.Node): boolean {
  const declaration = ts.isBindingElement(node) ? node.parent.parent : node;
  return ts.isVariableDeclaration(declaration) && requiredBy(declaration) !== undefined;
}

function isCommonJsExport(reference: ts.Node): boolean {
  const { parent } = reference;
  const value = ts.isObjectLiteralElement(parent) ? parent.parent : expressionOf(reference);
  const assignment = value.parent;
  return (
    ts.isBinaryExpression(assignment) &&
    /^(module\.exports|(module\.)?exports\.[\w$]+)$/.test(assignment.left.getText())
  );
}
