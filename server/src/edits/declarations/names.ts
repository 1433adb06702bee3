// Picks a valid and free name for new code, from the suggestions of vocabulary/naming/.
import { occurrencesOf } from "../../analysis/references";
import { NameTaken, Refusal } from "../../analysis/refusal";
import { Model } from "../../facts/model";
import { classNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, isJavaScript, isScopeReference } from "../../syntax/tree";
import { qualifiedNamesFor } from "../../vocabulary/naming/alternatives";
import { conventionAmong, type NamingContext } from "../../vocabulary/naming/types";
import { RESERVED_WORDS } from "../../vocabulary/standard-library";
import { pascalCased, wordsOf } from "../../vocabulary/words";
import { basename, withoutExtension } from "../../workspace/paths";
import type { WorkspaceView } from "../../workspace/view";
import type { Editor } from "../editor";
import { captures, neighboursOf } from "../text/conventions";

export const ANY_MEANING = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Alias;

/** Whether the text can follow a dot. */
export function isPropertyName(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

/** Whether the text can name a variable or a type. */
export function isBindingName(text: string): boolean {
  return isPropertyName(text) && !RESERVED_WORDS.has(text);
}

/** The first suggestion that is free, or else the first one with a qualifying word, or with a number. */
export function firstFree(suggestions: readonly string[], isTaken: (name: string) => boolean): string {
  const free = suggestions.find((name) => isBindingName(name) && !isTaken(name));
  if (free) return free;
  const stem = suggestions.find(isPropertyName) ?? "value";
  const qualified = qualifiedNamesFor(stem).find((name) => !isTaken(name));
  if (qualified) return qualified;
  for (let number = 2; ; number++) if (!isTaken(`${stem}${number}`)) return `${stem}${number}`;
}

/** For a parameter that is written as a pattern: what its type is called, as `order` for `{ id }: Order`. */
export function nameForPattern({ name, type }: ts.ParameterDeclaration, taken: readonly string[]): string {
  const typeName = type && ts.isTypeReferenceNode(type) && !type.typeArguments ? type.typeName.getText() : "";
  const noun = /^I?\p{Lu}\p{Ll}\w*$/u.test(typeName) ? wordsOf(typeName).slice(-1) : [];
  return firstFree([...noun, ts.isArrayBindingPattern(name) ? "items" : "options"], (it) => taken.includes(it));
}

/** The name that the user chose, if it is valid and free, or else one of ours. */
export function chooseName(
  chosen: string | undefined,
  suggestions: readonly string[],
  isTaken: (name: string) => boolean,
): string {
  if (chosen === undefined) return firstFree(suggestions, isTaken);
  if (!isBindingName(chosen)) {
    throw new Refusal(
      `\`${chosen}\` is not a valid name. Choose an identifier that is not a reserved word`,
      undefined,
      "usage",
    );
  }
  if (isTaken(chosen)) {
    throw new NameTaken(`The name \`${chosen}\` is already in use where the new code would go. Choose another name`);
  }
  return chosen;
}

/** The user's name for a method if it is free, or else the first free one of ours. A keyword such as `delete` will do. */
export function chooseMethodName(
  chosen: string | undefined,
  suggestions: readonly string[],
  isTaken: (name: string) => boolean,
): string {
  const isUsed = (name: string): boolean => name === "new" || name in Object.prototype || isTaken(name);
  if (chosen === undefined) {
    return suggestions.find((name) => isPropertyName(name) && !isUsed(name)) ?? firstFree(suggestions, isUsed);
  }
  if (!isPropertyName(chosen)) {
    throw new Refusal(
      `\`${chosen}\` is not a valid name for a method. Use only letters, digits, \`_\` and \`$\`, and do not start with a digit`,
      undefined,
      "usage",
    );
  }
  if (isUsed(chosen)) throw new Refusal(`One of the classes already has a member \`${chosen}\`. Choose another name`);
  return chosen;
}

/** What the suggestions for a new interface in the file have to know about the project. */
export function namingContextOf(
  { workspace, model }: { readonly workspace: WorkspaceView; readonly model: Model },
  file: FilePath,
): NamingContext {
  const texts = neighboursOf(workspace, file).map((neighbour) => workspace.textOf(neighbour) ?? "");
  const found = (pattern: RegExp): string[] => texts.flatMap((text) => captures(text, pattern));
  // Many projects mark only the interfaces that classes implement, and leave those of plain data alone.
  const implemented = [...new Set(found(/^.*\bclass \w+.* implements (\w+)/gm))].filter((it) =>
    model.hierarchy.hasTypeNamed(it),
  );
  const nearby = implemented.length > 1 ? implemented : found(/^\s*(?:export )?interface (\w+)/gm);
  return { ...conventionAmong(nearby), hasTypeNamed: (name) => model.hierarchy.hasTypeNamed(name) };
}

const claims = new WeakMap<Editor, { readonly scope: ts.Node; readonly name: string }[]>();

/** A name for a new variable, which neither the code nor an earlier edit has taken in the scope. */
export function claimLocalName(editor: Editor, scope: ts.Node, suggestions: readonly string[]): string {
  const claimed = claims.get(editor) ?? [];
  const isClaimed = (name: string): boolean => claimed.some((it) => it.name === name && it.scope === scope);
  const name = firstFree(suggestions, (it) => isClaimed(it) || isTakenInScope(editor, scope, it));
  claims.set(editor, [...claimed, { scope, name }]);
  return name;
}

/** Whether a new top-level name would collide with one in the file, or hide a global that the file uses. */
export function isTakenInFile(editor: Editor, file: FilePath, name: string): boolean {
  const added = [...editor.newDeclarations, ...editor.movedDeclarations.values()];
  if (added.some((it) => it.file === file && it.name === name)) return true;
  if (editor.newImports.some((it) => it.file === file && it.localName === name)) return true;
  const source = editor.code.program.getSourceFile(file);
  if (!source) return false;
  const holder = editor.code.checker.resolveName(name, source, ANY_MEANING, !isScript(source));
  if (holder) return !isRetired(editor, holder);
  const usesGlobal = (node: ts.Node): boolean =>
    ts.isIdentifier(node) && isScopeReference(node) && !editor.code.checker.resolveName(name, node, ANY_MEANING, true);
  return occurrencesOf(name, source).some(usesGlobal);
}

/** An import that goes with this edit leaves its name free. */
export function isRetired(editor: Editor, { declarations }: ts.Symbol): boolean {
  return declarations?.every((it) => editor.retiredImports.has(it)) ?? false;
}

/** Whether a new parameter or variable in `scope` would hide an outer name, or be hidden by an inner one. */
export function isTakenInScope(editor: Editor, scope: ts.Node, name: string): boolean {
  const binds = (node: ts.Identifier): boolean =>
    isScopeReference(node) ||
    ts.isVariableDeclaration(node.parent) ||
    ts.isParameter(node.parent) ||
    (ts.isBindingElement(node.parent) && node.parent.name === node) ||
    ts.isFunctionDeclaration(node.parent);
  if (findAll(scope, ts.isIdentifier).some((node) => node.text === name && binds(node))) return true;
  return editor.code.checker.resolveName(name, scope, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true) !== undefined;
}

export function isGlobalName(editor: Editor, name: string): boolean {
  return editor.code.checker.resolveName(name, undefined, ANY_MEANING, false) !== undefined;
}

/** A script has no imports or exports, and its declarations are global. */
export function isScript(source: ts.SourceFile): boolean {
  return !ts.isExternalModule(source) && !isCommonJs(source);
}

export function isCommonJs(source: ts.SourceFile): boolean {
  if (!isJavaScript(source)) return false;
  if (/^\s*(import|export)\s/m.test(source.text)) return false;
  return source.fileName.endsWith(".cjs") || /\brequire\(|\bmodule\.exports\b|\bexports\.\w+\s*=/.test(source.text);
}

/** An anonymous class is named after its file. */
export function nameOfClass(owner: ts.ClassLikeDeclaration): string {
  const ofFile = (): string => pascalCased(wordsOf(basename(withoutExtension(owner.getSourceFile().fileName))));
  return classNameOf(owner)?.text ?? ofFile();
}
