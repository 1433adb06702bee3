import { ts } from "../../syntax/compiler";
import { isLogging } from "../../syntax/stubs";
import { TELLS_OF_SAVING, TELLS_OF_SENDING } from "../../vocabulary/concerns";
import type { TextKind } from "../data/bodies";

const SQL =
  /^\s*(select\s[^]*\sfrom\s|insert\s+into\s|update\s+\S+\s+set\s|delete\s+from\s|(create|alter|drop)\s+table\s)/i;
const MARKUP = /<\/[a-z][\w-]*>|<(!doctype|\?xml|br\s*\/?>)/i;

/** A shorter string is taken for a code or a key. */
const MIN_LENGTH = 4;

/** What a string, or the fixed parts of a template, is written in. */
export function textKindOf(node: ts.StringLiteralLike | ts.TemplateExpression): TextKind | undefined {
  const isTemplate = ts.isTemplateExpression(node);
  const text = isTemplate
    ? [node.head, ...node.templateSpans.map(({ literal }) => literal)].map((part) => part.text).join("?")
    : node.text;
  if (text.length < MIN_LENGTH) return undefined;
  if (SQL.test(text) && !isSentence(text)) return "sql";
  if (MARKUP.test(text)) return "markup";
  const isComposed =
    isTemplate || (ts.isBinaryExpression(node.parent) && node.parent.operatorToken.kind === ts.SyntaxKind.PlusToken);
  return isComposed && /\s/.test(text) && !ts.isNewExpression(node.parent) ? "prose" : undefined;
}

/** "Select a file from the list" is no query. */
function isSentence(text: string): boolean {
  return /^\s*[A-Z][a-z]/.test(text);
}

/** The work that a log line tells of. */
export function workLoggedBy(node: ts.StringLiteralLike | ts.TemplateExpression): TextKind | undefined {
  if (!ts.isCallExpression(node.parent) || !isLogging(node.parent)) return undefined;
  const text = node.getText();
  if (TELLS_OF_SENDING.test(text)) return "sending";
  return TELLS_OF_SAVING.test(text) ? "saving" : undefined;
}
