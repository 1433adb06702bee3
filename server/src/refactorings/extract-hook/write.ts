// Declares the new hook, and has the component call it.
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { printTypeLiteral } from "../../edits/declarations/print";
import { StructureKind, VariableDeclarationKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { braced, inBraces, type Style } from "../../edits/text/style";
import { angled, docComment, wholeName } from "../../edits/text/text";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript } from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import type { Extraction } from "./extraction";
import { type HookParameter, parametersOf } from "./parameters";
import { destructuring, type Result, resultsOf, resultTypesOf, wouldWiden } from "./results";
import { moveIntoHook, updateStayingParts } from "./statements";

/** With more parameters than this, the hook takes one object. */
const MAX_POSITIONAL = 3;

interface Signature {
  readonly parameters: readonly HookParameter[];
  readonly results: readonly Result[];
  readonly generics: readonly ts.TypeParameterDeclaration[];
  readonly takesObject: boolean;
  /** The one result is returned as it is, with no object around it. */
  readonly isBare: boolean;
}

interface Member {
  readonly name: string;
  readonly type: string | undefined;
}

export function writeHook(editor: Editor, extraction: Extraction, hook: NewDeclaration): void {
  const { component } = extraction.body;
  const { site } = hook;
  const style = editor.style(site);
  const parameters = parametersOf(editor, extraction, site);
  const results = resultsOf(editor, extraction);
  const resultTypes = resultTypesOf(editor, extraction, results, site);
  const moved = moveIntoHook(editor, extraction, { site, parameters, results });
  const mentioned = [...extraction.group]
    .flatMap(({ node }) => findAll(node, ts.isTypeReferenceNode))
    .map((it) => it.getText());
  const generics = typeParametersFor(extraction, [
    ...mentioned,
    ...parameters.map((it) => it.type),
    ...(resultTypes ?? []),
  ]);
  const keepsLiterals = !resultTypes && results.some((it) => wouldWiden(editor, it));
  const signature = {
    parameters,
    results,
    generics,
    takesObject: parameters.length > MAX_POSITIONAL,
    isBare: results.length === 1 && !keepsLiterals,
  };

  const isTyped = !isJavaScript(component.node);
  const names = parameters.map(({ name }) => name);
  const declared = signature.takesObject
    ? [inBraces(style, names) + (isTyped ? `: ${objectType(editor, extraction, hook, "Options", parameters)}` : "")]
    : parameters.map(({ name, type }) => (isTyped ? `${name}: ${type}` : name));
  const members = results.map(({ name }, index) => ({ name, type: resultTypes?.[index] }));
  const returnType =
    resultTypes &&
    (members.length > 1 ? objectType(editor, extraction, hook, "Result", members) : (resultTypes[0] ?? "void"));
  const returned = `return ${resultPattern(style, signature)}${keepsLiterals ? " as const" : ""}${style.semicolon}`;
  const text = results.length > 0 ? `${moved}\n\n${returned}` : moved;
  const comment = isTyped ? undefined : parameterDocs(editor, parameters, signature.takesObject);
  if (ts.isArrowFunction(component.node) && generics.length === 0) {
    const initializer = braced(style, `(${declared.join(", ")})${returnType ? `: ${returnType}` : ""} =>`, text);
    const declarations = [{ name: hook.name, initializer }];
    const declarationKind = VariableDeclarationKind.Const;
    hook.write({ kind: StructureKind.VariableStatement, declarationKind, declarations }, comment);
  } else {
    const typeParameters = generics.map((it) => copy(editor, it, site));
    const head = { name: hook.name, typeParameters, parameters: declared, returnType };
    hook.write({ kind: StructureKind.Function, ...head, statements: [text] }, comment);
  }
  placeCall(editor, extraction, callOfHook(editor, hook, signature, component.body));
}

function resultPattern(style: Style, { results, isBare }: Signature): string {
  const names = results.map(({ name }) => name);
  return isBare ? names.join() : inBraces(style, names);
}

/** The statement that calls the hook, and those that take apart the objects that it returns whole. */
function callOfHook(editor: Editor, hook: NewDeclaration, signature: Signature, site: ts.Node): string {
  const { parameters, results, generics, takesObject, isBare } = signature;
  const style = editor.style(site);
  const passed = parameters.map(({ name, argument }) =>
    takesObject && name !== argument ? `${name}: ${argument}` : argument,
  );
  const callee = nameOf(editor, hook, site, "value") + angled(generics.map(({ name }) => name.text));
  const call = `${callee}(${takesObject ? inBraces(style, passed) : passed.join(", ")})`;
  const [first] = results;
  if (!first) return call + style.semicolon;
  if (isBare && first.taken) return destructuring(editor, first.taken, call, site);
  const further = results.flatMap(({ name, taken }) => (taken ? destructuring(editor, taken, name, site) : []));
  return [`const ${resultPattern(style, signature)} = ${call}${style.semicolon}`, ...further].join("\n");
}

function placeCall(editor: Editor, extraction: Extraction, call: string): void {
  const { body, before, group } = extraction;
  const below = updateStayingParts(editor, extraction);
  const text = below ? `${call}\n\n${below}` : call;
  const index = before ? body.parts.indexOf(before) : body.parts.length;
  const isAmongState =
    !text.includes("\n") && /^(state|ref|hook)$/.test(body.parts.slice(index).find((it) => !group.has(it))?.kind ?? "");
  if (before) editor.insertBefore(before.node, text, isAmongState ? "tight" : "spaced");
  else editor.insertAt(body.component.body, Infinity, text, "spaced");
}

/** Declares `UsePagingOptions` or `UsePagingResult` above the hook, and returns the reference to it. */
function objectType(
  editor: Editor,
  extraction: Extraction,
  hook: NewDeclaration,
  suffix: string,
  members: readonly Member[],
): string {
  const types = members.map(({ type }) => type);
  const generics = typeParametersFor(extraction, types);
  const suggestions = [capitalised(hook.name) + suffix];
  const declaration = new NewDeclaration(editor, { suggestions, origin: hook.origin, to: hook.file, isInternal: true });
  // Declarations are placed in the order of this list.
  const pending = editor.newDeclarations;
  pending.push(...pending.splice(pending.indexOf(hook), 1));
  const { name, site } = declaration;
  const typeParameters = generics.map((it) => copy(editor, it, site));
  const properties = members.map(({ name, type }) => ({ kind: StructureKind.PropertySignature, name, type }) as const);
  const { statements } = hook.origin.getSourceFile();
  const aliases = statements.filter((it) => ts.isTypeAliasDeclaration(it) && ts.isTypeLiteralNode(it.type));
  declaration.write(
    aliases.length > statements.filter(ts.isInterfaceDeclaration).length
      ? { kind: StructureKind.TypeAlias, name, typeParameters, type: printTypeLiteral(editor.style(site), properties) }
      : { kind: StructureKind.Interface, name, typeParameters, members: properties },
  );
  return name + angled(generics.map((it) => it.name.text));
}

/** The type parameters of the component, and of the functions around it, that the texts or their constraints mention. */
function typeParametersFor(
  { body }: Extraction,
  texts: readonly (string | undefined)[],
): ts.TypeParameterDeclaration[] {
  const all: ts.TypeParameterDeclaration[] = [];
  for (let node: ts.Node | undefined = body.component.node; node; node = node.parent) {
    if (ts.isFunctionLike(node)) all.unshift(...(node.typeParameters ?? []));
  }
  const mentionedIn = (text: string): ts.TypeParameterDeclaration[] =>
    all.filter(({ name }) => wholeName(name.text).test(text));
  const needed = new Set(mentionedIn(texts.join("\n")));
  for (const parameter of needed) for (const it of mentionedIn(parameter.getText())) needed.add(it);
  return all.filter((it) => needed.has(it));
}

/** JavaScript gets the types as JSDoc where the compiler checks it. */
function parameterDocs(
  { code }: Editor,
  parameters: readonly HookParameter[],
  takesObject: boolean,
): string | undefined {
  if (!code.project.options.checkJs || parameters.length === 0) return undefined;
  const tags = parameters.map(
    ({ name, type = "unknown" }) => `@param {${type}} ${takesObject ? "options." : ""}${name}`,
  );
  return docComment(takesObject ? ["@param {object} options", ...tags] : tags);
}
