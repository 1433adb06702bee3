import { BARE_REFUSAL, INABILITY_PHRASE, NEGATION } from "../vocabulary/excuses";
import { wordsOf } from "../vocabulary/words";
import { ts } from "./compiler";
import { isLogging } from "./stubs";

/** Verbs are inflected at their end: `voar` and `voam`, `fly` and `flying`. */
const LENGTH_OF_STEM = 3;

/**
 * Whether all that a method has is a comment, a log line or an answer that says that it does not do what it is named
 * for. Words are weaker evidence than a stub, so no proof or refactoring relies on this.
 */
export function makesExcuse({ name, body }: ts.FunctionLikeDeclaration): boolean {
  if (!name || !ts.isIdentifier(name) || !body || !ts.isBlock(body) || body.statements.length > 1) return false;
  const [only] = body.statements;
  const says = (text: string): boolean => INABILITY_PHRASE.test(text) || negates(text, name.text);
  if (!only) return says(body.getText());
  if (ts.isExpressionStatement(only) && isLogging(only.expression)) return says(textIn(only.expression.arguments[0]));
  const result = ts.isReturnStatement(only) ? only.expression : undefined;
  const isError = result !== undefined && ts.isNewExpression(result) && result.expression.getText() === "Error";
  const answer = textIn(isError ? result.arguments?.[0] : result);
  return BARE_REFUSAL.test(answer) || negates(answer, name.text);
}

function textIn(node: ts.Node | undefined): string {
  if (node && ts.isTemplateExpression(node)) {
    return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join(" ");
  }
  return node && ts.isStringLiteralLike(node) ? node.text : "";
}

/** The method's verb follows a negation, as in "Robots don't eat" for `eat`. */
function negates(text: string, method: string): boolean {
  const stem = wordsOf(method)[0]?.slice(0, LENGTH_OF_STEM) ?? "";
  const words = wordsOf(text.replace(/['’]/g, ""));
  const start = words.findIndex((word) => NEGATION.test(word));
  return start >= 0 && stem.length === LENGTH_OF_STEM && words.slice(start + 1).some((word) => word.startsWith(stem));
}
