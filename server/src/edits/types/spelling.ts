// How new code writes a type. The three functions differ in what they do about `any`, which new code should not spread:
// `spellTypeAsIs` keeps it, `trySpellType` gives up, and `spellType` looks for another way to write the type.
import { reliesOnNarrowing } from "../../analysis/flow/narrowing";
import { Refusal, unlessRefused } from "../../analysis/refusal";
import { localSymbolAt } from "../../analysis/symbols";
import { isParameterProperty, isPublic, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { positionOf } from "../../syntax/signatures";
import { findAll, isClosure, pathOf } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";
import { copy } from "../declarations/copy";
import { isGlobalName } from "../declarations/names";
import { type Editor, fileOf, type Site } from "../editor";
import { nameOf, nameOfSymbol } from "../imports/imports";
import { quoted } from "../text/text";
import { parseType, replaceInType } from "./type-operands";
import { typeText } from "./type-text";
import { mentionsAny, withoutAny } from "./without-any";

/** A type to be written down. */
export interface Typed {
  readonly type: ts.Type;
  /** The author's annotation, if it means the same type. It is copied, so that its aliases are kept. */
  readonly written?: ts.TypeNode | undefined;
  /** Has the type written as a property of another, as in `Shape["kind"]`. */
  readonly propertyOf?: { readonly owner: Typed; readonly key: string };
  /** The declaration or expression that has the type. */
  readonly origin: ts.Node;
}

/** The type as it must be written at a site, with its names imported, and the class in place of the type `this`. */
export function spellTypeAsIs(editor: Editor, { type, written, propertyOf, origin }: Typed, site: Site): string {
  if (propertyOf) return propertyType(editor, spellTypeAsIs(editor, propertyOf.owner, site), propertyOf.key, site);
  const isBound = (node: ts.Node): node is ts.Node => ts.isThisTypeNode(node) || ts.isTypePredicateNode(node);
  if (written && findAll(written, isBound).length === 0) return copy(editor, written, site);
  const owner = ts.findAncestor(origin, ts.isClassLike);
  const text = typeText(editor, type, site, origin);
  if (!owner) return text;
  const ownerText = (): string => typeText(editor, editor.code.checker.getTypeAtLocation(owner), site, origin);
  return replaceInType(text, (node) => (ts.isThisTypeNode(node) ? ownerText() : undefined));
}

/** Undefined where the type cannot be named at the site, or contains `any`. In JavaScript, the text is for a JSDoc tag. */
export function trySpellType(editor: Editor, type: ts.Type, site: Site, origin: ts.Node): string | undefined {
  const text = isJavaScriptFile(fileOf(site))
    ? typeWithoutImports(editor, type)
    : unlessRefused(() => typeText(editor, type, site, origin));
  return text === undefined || mentionsAny(text) ? undefined : text;
}

/**
 * A type for a new signature. An `any` in it becomes `unknown` if that does for all of `uses`, the reads of the value.
 * Otherwise the text refers to the declaration that has the `any`, and where that cannot be done the plan is refused.
 */
export function spellType(editor: Editor, typed: Typed, site: Site, uses?: readonly ts.Node[]): string {
  const { code } = editor;
  const text = spellTypeAsIs(editor, typed, site);
  if (!mentionsAny(text)) return text;
  const unknown = code.checker.getUnknownType();
  const isOnlyHandedOn = uses?.every((use) => ts.isExpression(use) && !reliesOnNarrowing(code, use, unknown));
  if (isOnlyHandedOn && !mentionsAny(withoutAny(text, "parameter"))) return withoutAny(text, "parameter");
  const borrowed = borrowedType(editor, typed.origin, site);
  if (borrowed) return borrowed;
  const name = ts.getNameOfDeclaration(typed.origin as ts.Declaration);
  const what = name && ts.isIdentifier(name) ? `\`${name.text}\`` : quoteCode(typed.origin);
  const cause = `${what} has the type \`${text}\`, and the new signature would repeat the \`any\``;
  editor.risk(
    {
      problem: cause,
      effect: "nothing will check what is passed for it",
      advice: "Give it a type, or install the package that its type comes from",
    },
    typed.origin,
  );
  return text;
}

/** The name of a class or function such as `aws.S3`, for use in a type, where a type-only import of it is enough. */
export function namedAsType(editor: Editor, expression: ts.Expression, site: Site): string {
  const [root, ...rest] = pathOf(expression) ?? [];
  if (!root) {
    throw new Refusal(
      `The new code needs the type of ${quoteCode(expression)}, and \`typeof\` accepts only a name. Store the value in a constant first`,
      expression,
    );
  }
  const symbol = localSymbolAt(editor.code, root);
  return [symbol ? nameOfSymbol(editor, symbol, site, "type") : root.text, ...rest.map((it) => it.text)].join(".");
}

function typeWithoutImports(editor: Editor, type: ts.Type): string | undefined {
  const text = editor.code.checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  const needsImport = (node: ts.Node): node is ts.Node =>
    ts.isTypeQueryNode(node) ||
    ts.isImportTypeNode(node) ||
    (ts.isTypeReferenceNode(node) &&
      !isGlobalName(editor, node.typeName.getFirstToken()?.getText() ?? node.typeName.getText()));
  return findAll(parseType(text), needsImport).length > 0 ? undefined : text;
}

function propertyType(editor: Editor, owner: string, key: string, site: Site): string {
  return `${owner}[${quoted(key, editor.style(site).quote)}]`;
}

/** Refers to a loose type where its author declared it, so that tightening it there tightens it here. */
function borrowedType(editor: Editor, origin: ts.Node, site: Site): string | undefined {
  if (ts.isParameter(origin) && ts.isIdentifier(origin.name) && !origin.dotDotDotToken) {
    const routine = origin.parent;
    const index = positionOf(origin);
    const isConstructor = ts.isConstructorDeclaration(routine);
    const whole = borrowedType(editor, isConstructor ? routine.parent : routine, site);
    if (!whole || (isParameterProperty(origin) && !isConstructor)) return undefined;
    const parameter = `${isConstructor ? "Constructor" : ""}Parameters<${whole}>[${index}]`;
    return origin.initializer ? `NonNullable<${parameter}>` : parameter;
  }
  if (ts.isBindingElement(origin)) return borrowedPart(editor, origin, site);
  if (isClosure(origin)) {
    return ts.isVariableDeclaration(origin.parent) ? borrowedType(editor, origin.parent, site) : undefined;
  }
  if (ts.isFunctionDeclaration(origin) || ts.isVariableDeclaration(origin) || ts.isClassDeclaration(origin)) {
    const statement = ts.findAncestor(origin, ts.isStatement);
    const isTopLevel = statement && ts.isSourceFile(statement.parent) && origin.name;
    return isTopLevel ? `typeof ${nameOf(editor, origin, site, "type")}` : undefined;
  }
  if (!ts.isClassElement(origin) || !ts.isClassDeclaration(origin.parent)) return undefined;
  // A type can index a hidden member of an instance, but no `#` member and no hidden static one.
  if (!isPublic(origin) && (isStatic(origin) || memberNameOf(origin).startsWith("#"))) return undefined;
  if (origin.parent.typeParameters || !origin.parent.name) return undefined;
  const owner = nameOf(editor, origin.parent, site, "type");
  const name = memberNameOf(origin);
  return isStatic(origin) ? `typeof ${owner}.${name}` : propertyType(editor, owner, name, site);
}

/** `Props["value"]` for the `value` of the parameter `{ value }: Props`. */
function borrowedPart(editor: Editor, element: ts.BindingElement, site: Site): string | undefined {
  const { parent: pattern, propertyName, name, dotDotDotToken, initializer } = element;
  const key = propertyName ?? name;
  const whole = ts.isObjectBindingPattern(pattern) && ts.isParameter(pattern.parent) ? pattern.parent.type : undefined;
  if (!whole || !ts.isTypeReferenceNode(whole) || !ts.isIdentifier(key) || dotDotDotToken || initializer) {
    return undefined;
  }
  const text = propertyType(editor, copy(editor, whole, site), key.text, site);
  return mentionsAny(text) ? undefined : text;
}
