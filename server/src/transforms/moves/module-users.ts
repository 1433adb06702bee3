// Every place that names a module, and which exports it takes from it.
import type { Compilation } from "../../analysis/compilation";
import { isInAmbientVariable } from "../../analysis/hazards/untyped-names";
import { occurrencesOf } from "../../analysis/references";
import { localSymbolAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { isTransparent } from "../../syntax/transparent";
import { callOf, findAll, isClosure, isJavaScript, isScopeReference, isWithin, isWritten } from "../../syntax/tree";
import { IMPORT_CALLEE, LOADS_FOR_TEST, MOCKS_MODULE, REPLACES_MEMBER, TYPES_AS_MOCK } from "../../vocabulary/modules";

export interface Taken {
  readonly name: string;
  /** The entry of a list, or the namespace's name where a member is taken from it. */
  readonly node: ts.Node;
  /** A test puts something else in its place, as `spyOn` does. */
  readonly isReplaced?: boolean;
}

/**
 * A `list` or a `namespace` is bound by a statement that can be written a second time for another module. An `inline`
 * use can only be pointed elsewhere as a whole. A `whole` use may take any export.
 */
type Form =
  | { readonly form: "list"; readonly statement: ts.Statement; readonly list: NameList }
  | { readonly form: "namespace"; readonly statement: ts.Statement; readonly binding: ts.Identifier }
  | { readonly form: "star"; readonly statement: ts.ExportDeclaration }
  | { readonly form: "mock"; readonly call: ts.CallExpression }
  | { readonly form: "inline" | "whole" | "augmentation" };

export type NameList = ts.NamedImports | ts.NamedExports | ts.ObjectBindingPattern | undefined;

type Reading = Form & { readonly taken: readonly Taken[] };

export type ModuleUser = Reading & {
  readonly file: FilePath;
  /** Several where types repeat the path, as in `importActual<typeof import("./a")>("./a")`. */
  readonly specifiers: readonly ts.StringLiteralLike[];
};

const WHOLE: Reading = { form: "whole", taken: [] };

export function usersOfModule(code: Compilation, module: FilePath, hasDefault: boolean): ModuleUser[] {
  const { workspace, program, model } = code;
  // The graph of imports knows nothing of mocks and augmentations.
  const others = workspace
    .files()
    .filter((it) => /\b(?:vi|vitest|jest|mock)\s*\.|declare module/.test(workspace.textOf(it) ?? ""));
  const mayName = (file: FilePath): boolean =>
    [...(workspace.textOf(file) ?? "").matchAll(/(?:\(|module)\s*["'`]([^"'`\s]+)["'`]/g)].some(([, path = ""]) =>
      leadsHere(file, path),
    );
  const leadsHere = (file: FilePath, path: string): boolean => {
    const target = workspace.resolveImport(file, path);
    return target.kind === "file" && target.file === module;
  };
  return [...new Set([...model.imports.importersOf(module), ...others.filter(mayName)])].flatMap((file) => {
    const source = program.getSourceFile(file) ?? workspace.syntaxOf(file);
    const literals = (source ? specifiersIn(source) : []).filter((it) => leadsHere(file, it.text));
    const owners = literals.map((literal) => ({ literal, owner: ownerOf(literal, literals) }));
    return owners
      .filter(({ literal, owner }) => literal === owner)
      .map(({ literal }) => ({
        ...readingOf(code, literal, hasDefault),
        file,
        specifiers: owners.filter(({ owner }) => owner === literal).map((it) => it.literal),
      }));
  });
}

function specifiersIn(source: ts.SourceFile): ts.StringLiteralLike[] {
  const isDocumented = (node: ts.Node): node is ts.Node & { jsDoc: ts.JSDoc[] } => "jsDoc" in node && !!node.jsDoc;
  const comments = isJavaScript(source) ? findAll(source, isDocumented).flatMap((it) => it.jsDoc) : [];
  const isSpecifier = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent)
      ? [IMPORT_CALLEE, LOADS_FOR_TEST, MOCKS_MODULE].some((it) => it.test(calleeOf(parent)))
      : "moduleSpecifier" in parent ||
        ts.isExternalModuleReference(parent) ||
        ts.isModuleDeclaration(parent) ||
        ts.isImportTypeNode(parent.parent);
  return [source, ...comments].flatMap((it) => findAll(it, ts.isStringLiteralLike)).filter(isSpecifier);
}

export function calleeOf(call: ts.CallExpression): string {
  return call.expression.getText().replace(/\s/g, "");
}

export function isMockCall(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && MOCKS_MODULE.test(calleeOf(node));
}

/** The path that this one only repeats: that of the mock around it, or of the load whose type it gives. */
function ownerOf(literal: ts.StringLiteralLike, all: readonly ts.StringLiteralLike[]): ts.StringLiteralLike {
  const mocked = ts.findAncestor(literal, isMockCall)?.arguments[0];
  const ofMock = mocked && all.find((it) => isWithin(it, mocked));
  const type = literal.parent.parent;
  if (ofMock || !ts.isImportTypeNode(type) || type.qualifier) return ofMock ?? literal;
  return all.find((it) => ts.isCallExpression(it.parent) && isWithin(it, type.parent)) ?? literal;
}

function readingOf(code: Compilation, literal: ts.StringLiteralLike, hasDefault: boolean): Reading {
  const { parent } = literal;
  // The new file is missing from the output until the next build.
  if (code.workspace.importsBuiltOutput(literal.getSourceFile().fileName, literal.text)) return WHOLE;
  const call = [parent, parent.parent].find(isMockCall);
  if (call) return { form: "mock", call, taken: [] };
  if (ts.isCallExpression(parent)) return readingOfLoad(code, parent);
  if (ts.isExternalModuleReference(parent)) return namespaceReading(code, parent.parent, parent.parent.name);
  if (ts.isModuleDeclaration(parent)) {
    const statements = parent.body && ts.isModuleBlock(parent.body) ? parent.body.statements : [];
    const names = statements.flatMap((it) => (it as ts.DeclarationStatement).name ?? []);
    return { form: "augmentation", taken: names.map((node) => ({ name: node.text, node })) };
  }
  if (ts.isExportDeclaration(parent)) {
    const list = parent.exportClause;
    if (!list) return { form: "star", statement: parent, taken: [] };
    return ts.isNamedExports(list)
      ? { form: "list", statement: parent, list, taken: list.elements.map(takenBy) }
      : WHOLE;
  }
  if (ts.isImportDeclaration(parent) || ts.isJSDocImportTag(parent)) return readingOfImport(code, parent, hasDefault);
  // A tool writes the declarations of its auto-imports, and would put the old path back.
  if (isInAmbientVariable(literal)) return WHOLE;
  const [name] = findAll((parent.parent as ts.ImportTypeNode).qualifier ?? literal, ts.isIdentifier);
  return name ? { form: "inline", taken: [{ name: name.text, node: name }] } : WHOLE;
}

function readingOfImport(
  code: Compilation,
  statement: ts.ImportDeclaration | ts.JSDocImportTag,
  hasDefault: boolean,
): Reading {
  const { name, namedBindings: list } = statement.importClause ?? {};
  const isComment = ts.isJSDocImportTag(statement);
  if (list && ts.isNamespaceImport(list)) {
    return name || isComment ? WHOLE : namespaceReading(code, statement, list.name);
  }
  // Where there is no default export, a default import is the whole of a CommonJS module.
  if (name && !hasDefault) return list || isComment ? WHOLE : namespaceReading(code, statement, name);
  const taken = [...(name ? [{ name: "default", node: name }] : []), ...(list?.elements.map(takenBy) ?? [])];
  return isComment ? { form: "inline", taken } : { form: "list", statement, list, taken };
}

function takenBy(node: ts.ImportOrExportSpecifier | ts.BindingElement): Taken {
  return { name: (node.propertyName ?? node.name).getText().replace(/["']/g, ""), node };
}

function readingOfLoad(code: Compilation, call: ts.CallExpression): Reading {
  let value: ts.Node = call;
  while (isTransparent(value.parent) || ts.isAwaitExpression(value.parent)) value = value.parent;
  const { parent } = value;
  if (ts.isExpressionStatement(parent)) return { form: "inline", taken: [] };
  const isThen = ts.isPropertyAccessExpression(parent) && /^(then|catch|finally)$/.test(parent.name.text);
  if (isThen) {
    const callback = parent.name.text === "then" ? callOf(parent)?.arguments[0] : undefined;
    const parameter = callback && isClosure(callback) ? callback.parameters[0] : undefined;
    return inline(parameter && takenThrough(code, parameter.name));
  }
  if (!ts.isVariableDeclaration(parent)) return inline(takenFrom(value));
  const statement = parent.parent.parent;
  const { name } = parent;
  const taken = takenThrough(code, name);
  if (!taken || !ts.isVariableStatement(statement) || statement.declarationList.declarations.length > 1) {
    return inline(taken);
  }
  if (ts.getCombinedModifierFlags(parent) & ts.ModifierFlags.Export) return WHOLE;
  if (ts.isIdentifier(name)) return { form: "namespace", statement, binding: name, taken };
  return ts.isObjectBindingPattern(name) ? { form: "list", statement, list: name, taken } : WHOLE;
}

function inline(taken: readonly Taken[] | undefined): Reading {
  return taken ? { form: "inline", taken } : WHOLE;
}

function namespaceReading(code: Compilation, statement: ts.Statement, binding: ts.Identifier): Reading {
  const taken = takenThrough(code, binding);
  return taken ? { form: "namespace", statement, binding, taken } : WHOLE;
}

/** The exports that are taken through a pattern or a name for the module. Undefined if the module itself goes elsewhere. */
export function takenThrough(code: Compilation, binding: ts.BindingName): Taken[] | undefined {
  if (ts.isArrayBindingPattern(binding)) return undefined;
  if (ts.isObjectBindingPattern(binding)) {
    const isPlain = binding.elements.every(
      (it) => !it.dotDotDotToken && !(it.propertyName && ts.isComputedPropertyName(it.propertyName)),
    );
    return isPlain ? binding.elements.map(takenBy) : undefined;
  }
  const source = binding.getSourceFile();
  if (!code.sources.has(source)) return undefined;
  const symbol = localSymbolAt(code, binding);
  const uses = occurrencesOf(binding.text, source)
    .filter((it) => ts.isIdentifier(it) && isScopeReference(it))
    .filter((it) => ts.isExportSpecifier(it.parent) || localSymbolAt(code, it) === symbol)
    .map(takenFrom);
  return uses.every((it) => it !== undefined) ? uses.flat() : undefined;
}

function takenFrom(node: ts.Node): Taken[] | undefined {
  let value = node;
  const onlyRetypes = (it: ts.Node): boolean =>
    isTransparent(it) || (ts.isCallExpression(it) && TYPES_AS_MOCK.test(calleeOf(it)));
  while (onlyRetypes(value.parent)) value = value.parent;
  const { parent } = value;
  if (ts.isQualifiedName(parent)) return [{ name: parent.right.text, node }];
  if (ts.isPropertyAccessExpression(parent)) {
    return parent.name.text === "then" ? undefined : [{ name: parent.name.text, node, isReplaced: isWritten(parent) }];
  }
  if (ts.isElementAccessExpression(parent) && ts.isStringLiteralLike(parent.argumentExpression)) {
    return [{ name: parent.argumentExpression.text, node, isReplaced: isWritten(parent) }];
  }
  const [object, member] =
    ts.isCallExpression(parent) && REPLACES_MEMBER.test(calleeOf(parent)) ? parent.arguments : [];
  return object === value && member && ts.isStringLiteralLike(member)
    ? [{ name: member.text, node, isReplaced: true }]
    : undefined;
}
