// Declares the new hook, and has the component call it.
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { printTypeLiteral } from "../../edits/declarations/print";
import { StructureKind, VariableDeclarationKind } from "../../edits/declarations/ts-morph";
import { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { braced, inBraces, type Style } from "../../edits/text/style";
import { angled, docComment, wholeName } from "../../edits/text/text";
import { trySpellType } from "../../edits/types/spelling";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { capitalised } from "../../vocabulary/words";
import type { Extraction } from "./group";
import { nameForHandler } from "./handlers";
import { type HookParameter, parametersOf } from "./parameters";
import { isHandler, type Local } from "./parts";
import { moveIntoHook, updateStayingParts } from "./statements";

/** With more parameters than this, the hook takes one object. */
const MAX_POSITIONAL = 3;
const LONGEST_RESULT_TYPE = 80;

interface Member {
  readonly name: string;
  readonly type: string | undefined;
}

export function writeHook(editor: Editor, extraction: Extraction, hook: NewDeclaration): void {
  const { body, group, outputs } = extraction;
  const { component } = body;
  const { site } = hook;
  const style = editor.style(site);
  const parameters = parametersOf(editor, extraction, site);
  const handlerNames = new Map(
    [...group].flatMap((it) => (isHandler(it.node) ? [[it, nameForHandler(editor, it.node, component)] as const] : [])),
  );
  const moved = moveIntoHook(editor, extraction, { site, parameters, handlerNames });
  const results = [...outputs.map(({ name }) => name.text), ...handlerNames.values()];
  const resultNodes = [...outputs.map(({ name }) => name), ...[...handlerNames.keys()].map(({ node }) => node)];
  const resultTypes = resultTypesOf(editor, extraction, resultNodes, hook);
  const generics = typeParametersFor(extraction, [moved, ...parameters.map((it) => it.type), ...(resultTypes ?? [])]);
  const keepsLiterals = !resultTypes && outputs.some((it) => wouldWiden(editor, it));
  const isBare = results.length === 1 && !keepsLiterals;
  const pattern = (target: Style): string => (isBare ? results.join() : inBraces(target, results));

  const typeOf = (suffix: string, members: readonly Member[]): string =>
    objectType(
      editor,
      hook,
      suffix,
      members,
      typeParametersFor(
        extraction,
        members.map((it) => it.type),
      ),
    );
  const isTyped = !isJavaScript(component.node);
  const takesObject = parameters.length > MAX_POSITIONAL;
  const names = parameters.map(({ name }) => name);
  const declared = takesObject
    ? [inBraces(style, names) + (isTyped ? `: ${typeOf("Options", parameters)}` : "")]
    : parameters.map(({ name, type }) => (isTyped ? `${name}: ${type}` : name));
  const members = results.map((name, index) => ({ name, type: resultTypes?.[index] }));
  const returnType = resultTypes && (members.length > 1 ? typeOf("Result", members) : (resultTypes[0] ?? "void"));
  const returned = `return ${pattern(style)}${keepsLiterals ? " as const" : ""}${style.semicolon}`;
  const text = results.length > 0 ? `${moved}\n\n${returned}` : moved;
  const comment = isTyped ? undefined : parameterDocs(editor, parameters, takesObject);
  if (ts.isArrowFunction(component.node) && generics.length === 0) {
    const head = `(${declared.join(", ")})${returnType ? `: ${returnType}` : ""} =>`;
    const initializer = braced(style, head, text);
    const declarations = [{ name: hook.name, initializer }];
    hook.write(
      { kind: StructureKind.VariableStatement, declarationKind: VariableDeclarationKind.Const, declarations },
      comment,
    );
  } else {
    const typeParameters = generics.map((it) => copy(editor, it, site));
    const signature = { name: hook.name, typeParameters, parameters: declared, returnType };
    hook.write({ kind: StructureKind.Function, ...signature, statements: [text] }, comment);
  }

  const home = editor.style(component.body);
  const callee = nameOf(editor, hook, component.body, "value") + angled(generics.map(({ name }) => name.text));
  const passed = parameters.map(({ name, argument }) =>
    takesObject && name !== argument ? `${name}: ${argument}` : argument,
  );
  const start = results.length > 0 ? `const ${pattern(home)} = ${callee}(` : `${callee}(`;
  const args = takesObject ? inBraces(home, passed) : passed.join(", ");
  placeCall(editor, extraction, `${start}${args})${home.semicolon}`);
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
  hook: NewDeclaration,
  suffix: string,
  members: readonly Member[],
  generics: readonly ts.TypeParameterDeclaration[],
): string {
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

/** The hook states its result if the component does, and if each type is short enough to be worth reading. */
function resultTypesOf(
  editor: Editor,
  { body: { component } }: Extraction,
  results: readonly ts.Node[],
  { site }: NewDeclaration,
): string[] | undefined {
  if (!component.node.type || isJavaScript(component.node)) return undefined;
  const spell = (target: Editor): (string | undefined)[] =>
    results.map((it) => trySpellType(target, editor.code.checker.getTypeAtLocation(it), site, it));
  const isReadable = spell(new Editor(editor.code, false)).every((it) => it && it.length <= LONGEST_RESULT_TYPE);
  return isReadable ? spell(editor).map(String) : undefined;
}

/** The type of `const side = wide ? "left" : "top"` would become `string` in a plain object. */
function wouldWiden({ code: { checker } }: Editor, local: Local): boolean {
  if (isJavaScript(local)) return false;
  const type = checker.getTypeAtLocation(local.name);
  return membersOfUnion(type).some((it) => it.isLiteral() && it.freshType === it);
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
