// The text of a type as part of a larger one. It is parsed, since `|` and `=>` may belong to something inside it.
import { ts } from "../../syntax/compiler";
import { findAll } from "../../syntax/tree";
import { applyEdits } from "../text/text";

/** The precedence of types. A position takes types of its own rank and above without parentheses. */
const RANK = { loose: 0, union: 1, intersection: 2, prefixed: 3, whole: 4 } as const;

export function parseType(text: string): ts.TypeNode {
  const source = ts.createSourceFile("type.ts", `type T = ${text}`, ts.ScriptTarget.Latest, true);
  return (source.statements[0] as ts.TypeAliasDeclaration).type;
}

/** The text, in parentheses if it needs them in the position of this type node. */
export function inPlaceOf(place: ts.Node, text: string): string {
  return atRank(rankNeededAt(place), text);
}

function asAlternative(text: string): string {
  return atRank(RANK.union, text);
}

export function admitsUndefined(text: string): boolean {
  return alternativesOf(text).some((it) => isUndefined(it) || it.kind === ts.SyntaxKind.UnknownKeyword);
}

/** Drops `| undefined`, for a declaration whose question mark already says it. */
export function withoutUndefined(text: string): string {
  const all = alternativesOf(text);
  const rest = all.filter((it) => !isUndefined(it));
  const [only, second] = rest;
  if (!only || rest.length === all.length) return text;
  if (!second && ts.isParenthesizedTypeNode(only)) return only.type.getText();
  return rest.map((it) => it.getText()).join(" | ");
}

function alternativesOf(text: string): readonly ts.TypeNode[] {
  const type = parseType(text);
  return ts.isUnionTypeNode(type) ? type.types : [type];
}

function isUndefined(type: ts.TypeNode): boolean {
  return type.kind === ts.SyntaxKind.UndefinedKeyword;
}

function atRank(needed: number, text: string): string {
  return needed > RANK.loose && rankOf(parseType(text)) < needed ? `(${text})` : text;
}

function rankOf(type: ts.TypeNode): number {
  if (ts.isFunctionOrConstructorTypeNode(type) || ts.isConditionalTypeNode(type)) return RANK.loose;
  if (ts.isUnionTypeNode(type)) return RANK.union;
  if (ts.isIntersectionTypeNode(type)) return RANK.intersection;
  return ts.isTypeOperatorNode(type) || ts.isTypeQueryNode(type) ? RANK.prefixed : RANK.whole;
}

function rankNeededAt(place: ts.Node): number {
  const { parent } = place;
  if (ts.isArrayTypeNode(parent) || ts.isOptionalTypeNode(parent)) return RANK.whole;
  if (ts.isIndexedAccessTypeNode(parent) && parent.objectType === place) return RANK.whole;
  if (ts.isTypeOperatorNode(parent)) return RANK.prefixed;
  if (ts.isIntersectionTypeNode(parent)) return RANK.intersection;
  const isCompared = ts.isConditionalTypeNode(parent) && (parent.checkType === place || parent.extendsType === place);
  return isCompared || ts.isUnionTypeNode(parent) ? RANK.union : RANK.loose;
}

export function unionOf(texts: readonly string[]): string {
  const members = [...new Set(texts)];
  if (members.length < 2) return members[0] ?? "never";
  const hasUndefined = members.some((it) => it !== "undefined" && alternativesOf(it).some(isUndefined));
  return members
    .filter((it) => !(hasUndefined && it === "undefined"))
    .map(asAlternative)
    .join(" | ");
}

export function orUndefined(type: string): string {
  if (admitsUndefined(type)) return type;
  return type.startsWith("|") && type.includes("\n") ? `${type}\n| undefined` : `${asAlternative(type)} | undefined`;
}

/** The text of a type, with the nodes replaced for which `replacement` gives a text. Those must not be nested. */
export function replaceInType(
  type: string,
  replacement: (node: ts.Node, whole: ts.TypeNode) => string | undefined,
): string {
  const whole = parseType(type);
  const edits = findAll(whole, ts.isTypeNode).flatMap((node) => {
    const text = replacement(node, whole);
    return text === undefined ? [] : { start: node.getStart(), end: node.end, text };
  });
  const { text } = whole.getSourceFile();
  return applyEdits(text, edits).slice(text.length - type.length);
}
