import { reliesOnNarrowing } from "../../../analysis/flow/narrowing";
import { copy } from "../../../edits/declarations/copy";
import type { Editor, Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { quoted } from "../../../edits/text/text";
import { asAlternative } from "../../../edits/types/type-operands";
import { typeText } from "../../../edits/types/type-text";
import { mentionsAny, withoutAny } from "../../../edits/types/without-any";
import { isParameterProperty, isPublic, isStatic, memberNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { positionOf } from "../../../syntax/signatures";
import { findAll } from "../../../syntax/tree";
import type { Typed } from "./input";

/** A type as it must read at a site. `uses` are the reads that it has to do for, if they are known. */
export function spell(editor: Editor, typed: Typed, site: Site, uses?: readonly ts.Node[]): string {
  const { code } = editor;
  const text = plainText(editor, typed, site);
  if (!mentionsAny(text)) return text;
  const unknown = code.checker.getUnknownType();
  const isOnlyHandedOn = uses?.every((use) => ts.isExpression(use) && !reliesOnNarrowing(code, use, unknown));
  if (isOnlyHandedOn && !mentionsAny(withoutAny(text, "parameter"))) return withoutAny(text, "parameter");
  const borrowed = borrowedType(editor, typed.origin, site);
  if (borrowed) return borrowed;
  const name = ts.getNameOfDeclaration(typed.origin as ts.Declaration);
  const what = name && ts.isIdentifier(name) ? `\`${name.text}\`` : "This";
  const cause = `${what} has the type \`${text}\`, and the new signature would repeat the \`any\``;
  editor.risk(`${cause}; give it a type, or install the package that its type comes from`, typed.origin);
  return text;
}

export function plainText(editor: Editor, { type, written, propertyOf, origin }: Typed, site: Site): string {
  if (propertyOf) {
    return `${plainText(editor, propertyOf.owner, site)}[${quoted(propertyOf.key, editor.style(site).quote)}]`;
  }
  const isBound = (node: ts.Node): node is ts.Node => ts.isThisTypeNode(node) || ts.isTypePredicateNode(node);
  if (written && findAll(written, isBound).length === 0) return copy(editor, written, site);
  const owner = ts.findAncestor(origin, ts.isClassLike);
  const text = typeText(editor, type, site, origin);
  return owner
    ? text.replace(/(?<![\w"'.])this\b(?![:"'])/g, () =>
        typeText(editor, editor.code.checker.getTypeAtLocation(owner), site, origin),
      )
    : text;
}

export function unionOf(texts: readonly string[]): string {
  const members = [...new Set(texts)];
  if (members.length < 2) return members[0] ?? "never";
  const hasUndefined = members.some((it) => / \| undefined$/.test(it));
  return members
    .filter((it) => !(hasUndefined && it === "undefined"))
    .map(asAlternative)
    .join(" | ");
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
  if (ts.isArrowFunction(origin) || ts.isFunctionExpression(origin)) {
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
  return isStatic(origin) ? `typeof ${owner}.${name}` : `${owner}[${quoted(name, editor.style(site).quote)}]`;
}

/** `Props["value"]`, for a name that a parameter of that type is taken apart into. */
function borrowedPart(editor: Editor, element: ts.BindingElement, site: Site): string | undefined {
  const { parent: pattern, propertyName, name, dotDotDotToken, initializer } = element;
  const key = propertyName ?? name;
  const whole = ts.isObjectBindingPattern(pattern) && ts.isParameter(pattern.parent) ? pattern.parent.type : undefined;
  if (!whole || !ts.isTypeReferenceNode(whole) || !ts.isIdentifier(key) || dotDotDotToken || initializer) {
    return undefined;
  }
  const text = `${copy(editor, whole, site)}[${quoted(key.text, editor.style(site).quote)}]`;
  return mentionsAny(text) ? undefined : text;
}
