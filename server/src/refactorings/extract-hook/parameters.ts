// The parameters of the new hook, and their types.
import { reliesOnNarrowing, widestTypeOf } from "../../analysis/flow/narrowing";
import { unlessRefused } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { isBindingName } from "../../edits/declarations/names";
import { Editor, type Site } from "../../edits/editor";
import { quoted } from "../../edits/text/text";
import { namedAsType, spellType, trySpellType } from "../../edits/types/spelling";
import { mentionsAny } from "../../edits/types/without-any";
import { ts } from "../../syntax/compiler";
import { findAll, isBinding, isJavaScript, isScopeReference, isWritten, pathOf } from "../../syntax/tree";
import { REACT_HOOK } from "../../vocabulary/member-names";
import type { Extraction } from "./extraction";
import type { Local, Use } from "./parts";
import { typeInAnnotation, typeOfState } from "./written-types";

export interface HookParameter {
  readonly name: string;
  /** What the component passes. */
  readonly argument: string;
  /** In JavaScript it is for a JSDoc tag, and is missing where the compiler does not know it. */
  readonly type: string | undefined;
  /** The expressions, such as `props.id`, that the parameter replaces. */
  readonly replaces: readonly ts.Node[];
}

/** A longer type is written by reference to where it comes from. */
const LONGEST_TYPE = 100;

export function parametersOf(editor: Editor, extraction: Extraction, site: Site): HookParameter[] {
  const uses = [...extraction.group].flatMap((part) => part.uses);
  return extraction.inputs.flatMap((local) => {
    const own = uses.filter((use) => use.local === local);
    const props = propsReadFrom(editor, local, own, extraction);
    if (props) return [...props].map(([name, reads]) => propParameter(editor, local, name, reads, site));
    const name = local.name.text;
    return [{ name, argument: name, type: typeOfInput(editor, local, own, extraction, site), replaces: [] }];
  });
}

/** The reads of `props.x` by the name of the prop, if the hook can take those props and not the whole object. */
function propsReadFrom(
  { code }: Editor,
  local: Local,
  uses: readonly Use[],
  { body: { component }, group, inputs, repeated }: Extraction,
): Map<string, ts.Node[]> | undefined {
  if (local !== (component.node.parameters[0] as ts.Node) || REACT_HOOK.test(component.name?.text ?? "")) {
    return undefined;
  }
  if (code.checker.getTypeAtLocation(local).isUnion()) return undefined;
  const names = [...group, ...repeated].flatMap(({ node }) => findAll(node, ts.isIdentifier));
  const isTaken = (text: string): boolean =>
    inputs.some(({ name }) => name.text === text) ||
    names.some((it) => it.text === text && (isScopeReference(it) || isDeclaredName(it)));
  const reads = new Map<string, ts.Node[]>();
  for (const { name } of uses) {
    const read = name.parent;
    if (!ts.isPropertyAccessExpression(read) || isWritten(read)) return undefined;
    if (!isBindingName(read.name.text) || isTaken(read.name.text)) return undefined;
    reads.set(read.name.text, [...(reads.get(read.name.text) ?? []), read]);
  }
  return reads;
}

function isDeclaredName(name: ts.Identifier): boolean {
  const { parent } = name;
  return (
    (isBinding(parent) || ts.isFunctionDeclaration(parent) || ts.isFunctionExpression(parent)) && parent.name === name
  );
}

function propParameter(editor: Editor, props: Local, name: string, replaces: ts.Node[], site: Site): HookParameter {
  const { checker } = editor.code;
  const member = checker.getTypeAtLocation(props).getProperty(name);
  const type = member ? checker.getTypeOfSymbol(member) : checker.getAnyType();
  const borrow = (): string | undefined =>
    typeInAnnotation(editor, props, name, site) ?? indexed(editor, sourceOfType(editor, props, site), name, site);
  const origin = replaces[0] ?? props;
  return { name, argument: `${props.name.text}.${name}`, replaces, type: spell(editor, type, origin, borrow, site) };
}

function typeOfInput(
  editor: Editor,
  local: Local,
  uses: readonly Use[],
  { body, before }: Extraction,
  site: Site,
): string | undefined {
  const { code } = editor;
  const names = uses.map(({ name }) => name);
  const declared = code.checker.getTypeAtLocation(local.name);
  const isTestedAbove = body.parts.some(
    ({ kind, node, uses }) =>
      (kind === "exit" || kind === "action") &&
      node.end <= (before?.node.pos ?? Infinity) &&
      uses.some((it) => it.local === local),
  );
  const known = (isTestedAbove ? widestTypeOf(code, names) : undefined) ?? declared;
  const wide = known.isLiteral() ? code.checker.getBaseTypeOfLiteralType(known) : known;
  const type = wide !== known && names.some((it) => reliesOnNarrowing(code, it, wide)) ? known : wide;
  const written = type === declared && !isJavaScript(local) ? annotationOf(editor, local, type) : undefined;
  const copied = written && unlessRefused(() => copy(editor, written, site));
  if (copied !== undefined && !mentionsAny(copied)) return copied;
  return spell(editor, type, local, () => sourceOfType(editor, local, site), site, names);
}

function spell(
  editor: Editor,
  type: ts.Type,
  origin: ts.Node,
  borrow: () => string | undefined,
  site: Site,
  uses?: readonly ts.Node[],
): string | undefined {
  const trial = trySpellType(new Editor(editor.code, false), type, site, origin);
  if (isJavaScript(origin)) return trial;
  const borrowed = trial === undefined || trial.length > LONGEST_TYPE ? unlessRefused(borrow) : undefined;
  return borrowed ?? spellType(editor, { type, origin }, site, uses);
}

/** The author's own words for the type, which keep an alias such as `UserId` that the compiler forgets. */
function annotationOf({ code: { checker } }: Editor, local: Local, type: ts.Type): ts.TypeNode | undefined {
  let written = ts.isVariableDeclaration(local) || ts.isParameter(local) ? local.type : undefined;
  if (ts.isBindingElement(local) && ts.isObjectBindingPattern(local.parent)) {
    const key = (local.propertyName ?? local.name).getText();
    const member = checker.getTypeAtLocation(local.parent).getProperty(key)?.valueDeclaration;
    const isAtHome = member?.getSourceFile() === local.getSourceFile();
    written = member && isAtHome && ts.isPropertySignature(member) ? member.type : undefined;
  }
  const isSelfContained = written && findAll(written, ts.isTypeQueryNode).length === 0;
  return written && isSelfContained && checker.getTypeFromTypeNode(written) === type ? written : undefined;
}

/** `Props["user"]` or `ReturnType<typeof useForm>`: the type by way of the declaration that the value comes from. */
function sourceOfType(editor: Editor, declaration: ts.Node, site: Site): string | undefined {
  if (ts.isBindingElement(declaration)) {
    const state = typeOfState(editor, declaration, site);
    if (state !== undefined) return state;
    const { parent: pattern, propertyName, name, dotDotDotToken, initializer } = declaration;
    const whole = dotDotDotToken ? undefined : sourceOfType(editor, pattern.parent, site);
    const key = ts.isArrayBindingPattern(pattern)
      ? pattern.elements.indexOf(declaration)
      : (propertyName ?? name).getText();
    const part = indexed(editor, whole, key, site);
    return part && initializer ? `NonNullable<${part}>` : part;
  }
  if (ts.isParameter(declaration)) {
    const variable = declaration.parent.parent;
    const component = ts.isVariableDeclaration(variable) ? variable.type : undefined;
    const isFirst = declaration.parent.parameters[0] === declaration;
    const props = isFirst && component && ts.isTypeReferenceNode(component) ? component.typeArguments?.[0] : undefined;
    const written = declaration.type ?? props;
    return written && ts.isTypeReferenceNode(written) ? copy(editor, written, site) : undefined;
  }
  const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  if (value && ts.isIdentifier(value)) {
    const [original] = declarationsAt(editor.code, value);
    return original && ts.isParameter(original) ? sourceOfType(editor, original, site) : undefined;
  }
  if (!value || !ts.isCallExpression(value)) return undefined;
  const [root] = pathOf(value.expression) ?? [];
  const callee = root && editor.code.checker.getSymbolAtLocation(root)?.declarations?.[0];
  if (!callee || ts.findAncestor(callee.parent, ts.isFunctionLike)) return undefined;
  const signatures = editor.code.checker.getTypeAtLocation(value.expression).getCallSignatures();
  const typeArguments = value.typeArguments?.map((it) => copy(editor, it, site)).join(", ");
  // What a generic or overloaded function returns depends on its arguments. One that is not installed may be either.
  const mayBeGeneric = signatures[0] ? signatures[0].typeParameters !== undefined : value.arguments.length > 0;
  if (signatures.length > 1 || (mayBeGeneric && !typeArguments)) return undefined;
  if (typeArguments && mentionsAny(typeArguments)) return undefined;
  return `ReturnType<typeof ${namedAsType(editor, value.expression, site)}${typeArguments ? `<${typeArguments}>` : ""}>`;
}

function indexed(editor: Editor, owner: string | undefined, key: string | number, site: Site): string | undefined {
  if (owner === undefined) return undefined;
  return `${owner}[${typeof key === "number" ? key : quoted(key, editor.style(site).quote)}]`;
}
