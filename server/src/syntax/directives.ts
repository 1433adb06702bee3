// What a file or function says at its top about how its code is to be compiled and run.
import { ts } from "./compiler";

/** The strings that open a file or a function's body, such as `"use strict"`. Below any other statement they mean nothing. */
export function directivesOf(owner: ts.Node): readonly ts.ExpressionStatement[] {
  const body = ts.isFunctionLike(owner) && "body" in owner ? owner.body : undefined;
  const statements = ts.isSourceFile(owner) ? owner.statements : body && ts.isBlock(body) ? body.statements : [];
  const end = statements.findIndex((it) => !ts.isExpressionStatement(it) || !ts.isStringLiteral(it.expression));
  return statements.slice(0, end < 0 ? undefined : end).filter(ts.isExpressionStatement);
}

/** The directives without their quotes, such as `use client`. */
export function directiveNamesOf(owner: ts.Node): string[] {
  return directivesOf(owner).map((it) => it.expression.getText().slice(1, -1));
}

/** The values of `@jsx`, `@jsxFrag`, `@jsxImportSource` and `@jsxRuntime` in the comments that open a file. */
export function jsxPragmasOf({ text }: ts.SourceFile): Map<string, string> {
  const comments = (ts.getLeadingCommentRanges(text, 0) ?? []).map(({ pos, end }) => text.slice(pos, end));
  const found = comments.join("\n").matchAll(/@(jsx(?:Frag|ImportSource|Runtime)?)[ \t]+([^\s*]+)/g);
  return new Map([...found].map(([, name = "", value = ""]) => [name, value]));
}

/** The variables that the classic transform calls for the JSX of a file, although the code never names them. */
export function jsxFactoriesOf(
  source: ts.SourceFile,
  options: ts.CompilerOptions,
): { readonly element: string; readonly fragment: string } {
  const pragmas = jsxPragmasOf(source);
  const rootOf = (path: string | undefined): string => path?.split(".")[0] ?? options.reactNamespace ?? "React";
  return {
    element: rootOf(pragmas.get("jsx") ?? options.jsxFactory),
    fragment: rootOf(pragmas.get("jsxFrag") ?? options.jsxFragmentFactory),
  };
}

export function isJsx(node: ts.Node): node is ts.JsxOpeningLikeElement | ts.JsxOpeningFragment {
  return ts.isJsxOpeningLikeElement(node) || ts.isJsxOpeningFragment(node);
}
