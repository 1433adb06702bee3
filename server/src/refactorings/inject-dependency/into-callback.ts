import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/copy";
import { NewDeclaration } from "../../edits/declarations";
import { braced, bracketed } from "../../edits/style";
import { typeText } from "../../edits/type-text";
import { ts } from "../../syntax/compiler";
import { moduleLevelOf } from "../../syntax/tree";
import { capitalised, wordsOf } from "../../syntax/words";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Injection, Seam } from "./injection";
import { docComment } from "./jsdoc";
import { type Callable, nameOfOwner } from "./owner";
import { parameterTags, parameterText } from "./parameters";
import { replacedText } from "./replace-uses";
import { ownValuesIn } from "./timing";

/** Others decide what a route handler or listener is called with, so it gets a function that makes it from the seams. */
export function injectIntoCallback(injection: Injection, node: Callable, seams: readonly Seam[]): void {
  const { editor, isOptional } = injection;
  const statement = moduleLevelOf(node);
  const isLocal = (value: ts.Node): boolean =>
    !ts.isIdentifier(value) ||
    editor.code.checker.resolveName(value.text, statement?.parent, ts.SymbolFlags.Value, false) === undefined;
  const local = ownValuesIn(editor.code, [node]).find(isLocal);
  if (!statement || local)
    throw new Refusal(
      "This callback needs its surroundings, so it cannot move into a function of its own",
      local ?? node,
    );

  const style = editor.style(node);
  const declared = new NewDeclaration(editor, { suggestions: makerNames(injection, node), origin: node });
  const { name } = declared;
  const rewrite = (it: ts.Node): string | undefined => {
    const seam = seams.find(({ uses }) => uses.some((use) => use === it));
    return seam && ts.isCallOrNewExpression(it) ? replacedText(editor, seam, it, seam.name, it) : undefined;
  };
  const parameters = seams.map((seam) => parameterText(injection, seam, statement));
  const head = bracketed(style, `function ${name}(`, parameters, `)${resultAnnotation(injection, node)}`);
  const maker = braced(style, head, `return ${copy(editor, node, node, { rewrite })}${style.semicolon}`);
  const tags = parameterTags(injection, seams, node);
  declared.write(maker, tags.length > 0 ? docComment(tags) : "");
  editor.replace(node, `${name}(${isOptional ? "" : seams.map((seam) => seam.value({ site: statement })).join(", ")})`);
}

/** `get("/orders/:id", …)` gives `createGetOrdersHandler`. */
function makerNames({ owner }: Injection, node: Callable): string[] {
  const own = nameOfOwner(owner);
  if (own !== undefined) return [`create${capitalised(own)}`];
  const call = ts.isCallExpression(node.parent) ? node.parent : undefined;
  const verb = call?.expression.getText().match(/\.(get|post|put|patch|delete)$/)?.[1] ?? "";
  const subject = call?.arguments.find(ts.isStringLiteralLike)?.text.replace(/:\w+/g, "") ?? "";
  return [`create${wordsOf(`${verb} ${subject}`).slice(0, 4).map(capitalised).join("")}Handler`];
}

/** Parameters without types of their own get them from the result's, as they did from where the callback stood. */
function resultAnnotation({ editor }: Injection, node: Callable): string {
  if (isJavaScriptFile(node.getSourceFile().fileName) || !ts.isExpression(node)) return "";
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) && parent.type) return `: ${copy(editor, parent.type, node)}`;
  const expected = editor.code.checker.getContextualType(node)?.getNonNullableType();
  if (!expected || expected.flags & ts.TypeFlags.Any || node.parameters.every((it) => it.type)) return "";
  const text = typeText(editor, expected, node, node);
  if (/\bany\b/.test(text))
    throw new Refusal("The type of this callback cannot be written without `any`; give its parameters types", node);
  return `: ${text}`;
}
