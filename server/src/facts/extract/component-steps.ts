import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { variableNamesOf } from "../../syntax/top-level";
import { innermost } from "../../syntax/transparent";
import { findAll, isScopeReference } from "../../syntax/tree";
import { REACT_HOOK } from "../../vocabulary/member-names";
import { DATA_HOOK, EFFECT_HOOK, HOOK_WITH_DEPENDENCIES, STATE_HOOK } from "../../vocabulary/react";
import type { ComponentStep } from "../data/bodies";
import { lastNameOf } from "./names";

/** The statements of the function in whose body this call sets up an effect or loads data. */
export function stepsAround(call: ts.CallExpression): ComponentStep[] | undefined {
  const hook = lastNameOf(call.expression) ?? "";
  if (!hook.startsWith("use") || !runsByItself(hook)) return undefined;
  // Only components are judged by their steps, and a file that cannot hold JSX has none.
  if (call.getSourceFile().languageVariant !== ts.LanguageVariant.JSX) return undefined;
  const block = ts.findAncestor(call, ts.isStatement)?.parent;
  if (!block || !ts.isBlock(block) || !ts.isFunctionLike(block.parent)) return undefined;
  const locals = new Set(block.statements.flatMap(namesBoundBy).map(({ text }) => text));
  const isLocalOrMarkup = (node: ts.Node): node is ts.Identifier | ts.JsxOpeningLikeElement | ts.JsxFragment =>
    ts.isIdentifier(node)
      ? locals.has(node.text) && isScopeReference(node)
      : ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
  return block.statements.map((statement) => {
    const names = namesBoundBy(statement);
    const nodes = findAll(statement, isLocalOrMarkup);
    const mentions = nodes.filter(ts.isIdentifier);
    return {
      kind: nodes.every(ts.isIdentifier) ? kindOf(statement) : "markup",
      span: spanOf(names[0] ?? statement),
      lines: statement.getText().split("\n").length,
      declares: names.map(({ text }) => text),
      uses: [...new Set(mentions.map(({ text }) => text))],
    };
  });
}

/** A mutation only sends what the user did. */
function runsByItself(hook: string): boolean {
  return EFFECT_HOOK.test(hook) || (DATA_HOOK.test(hook) && !hook.endsWith("Mutation"));
}

function kindOf(statement: ts.Statement): ComponentStep["kind"] {
  const value = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]?.initializer
    : ts.isExpressionStatement(statement) && statement.expression;
  // Early exits and other control flow decide what is rendered.
  if (value === false) return ts.isFunctionDeclaration(statement) ? "code" : "markup";
  const call = value && innermost(value);
  const hook = (call && ts.isCallExpression(call) ? lastNameOf(call.expression) : undefined) ?? "";
  if (runsByItself(hook)) return "effect";
  if (STATE_HOOK.test(hook)) return "state";
  return REACT_HOOK.test(hook) && !HOOK_WITH_DEPENDENCIES.test(hook) ? "hook" : "code";
}

function namesBoundBy(statement: ts.Statement): ts.Identifier[] {
  if (ts.isVariableStatement(statement)) return variableNamesOf(statement);
  return ts.isFunctionDeclaration(statement) && statement.name ? [statement.name] : [];
}
