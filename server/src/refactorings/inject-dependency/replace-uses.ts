import { usesOfVariable } from "../../analysis/flow/data-flow";
import { Refusal } from "../../analysis/refusal";
import { thisOwnerOf } from "../../analysis/flow/this-uses";
import { copy, type CopyOptions } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { compilesWith } from "../../edits/imports/import-statements";
import { angled, dedent, hang } from "../../edits/text/text";
import { indentationOf } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { isAssignment, isWritten } from "../../syntax/tree";
import type { InjectedParameter } from "./injection";
import type { Use } from "./target";

type Rewrite = CopyOptions["rewrite"];

/** Rewrites the use to go through `access`, the expression by which the code there reads the dependency. */
export function replaceUse(editor: Editor, dependency: InjectedParameter, use: Use, access: string): void {
  if (dependency.kind === "function") {
    const end = use.arguments && !dependency.isGeneric ? use.arguments.pos - 1 : use.expression.end;
    const head = { ...placeOf(use), end: use.arguments ? end : use.end };
    return editor.replace(head, use.arguments ? access : `${access}()`);
  }
  if (dependency.kind === "fallback") {
    const [open, close] = fallbackAround(editor, use, access);
    editor.prepend(use, open);
    return close ? editor.append(use, close) : undefined;
  }
  const local = localHolding(editor, use);
  const references = local ? usesOfVariable(editor.code, local) : [];
  const canInline =
    access.startsWith("this.") &&
    references.every(
      (it) =>
        thisOwnerOf(it) === thisOwnerOf(use) &&
        !ts.isShorthandPropertyAssignment(it.parent) &&
        !ts.isTypeQueryNode(it.parent),
    );
  if (!local || (local.name.text !== access && !canInline)) {
    const { parent } = use;
    return editor.replace(
      ts.isParenthesizedExpression(parent) && ts.isPropertyAccessExpression(parent.parent) ? parent : use,
      access,
    );
  }
  editor.remove(local.parent.parent);
  if (canInline) for (const reference of references) editor.replace(reference, access);
}

/** The same rewrite for `copy`, for code that moves within its file to where the dependencies are parameters. */
export function rewriteOfUses(editor: Editor, dependencies: readonly InjectedParameter[], site?: ts.Node): Rewrite {
  const rewrite: Rewrite = (node) => {
    if (ts.isTypeReferenceNode(node)) return editor.carryAlong(node);
    if (!ts.isCallOrNewExpression(node)) return undefined;
    const dependency = dependencies.find(({ uses }) => uses.includes(node));
    return dependency && replacedText(editor, dependency, node, site ?? node, rewrite);
  };
  return rewrite;
}

function replacedText(
  editor: Editor,
  dependency: InjectedParameter,
  use: Use,
  site: ts.Node,
  rewrite: Rewrite,
): string {
  const access = dependency.name;
  if (dependency.kind === "instance") return access;
  if (dependency.kind === "function") {
    const typeArguments = dependency.isGeneric
      ? angled((use.typeArguments ?? []).map((it) => copy(editor, it, site)))
      : "";
    const source = use.getSourceFile();
    const [first, last] = [use.arguments?.[0], use.arguments?.at(-1)];
    if (!use.arguments || !first || !last) return `${access}${typeArguments}()`;
    const [before, after] = [
      { start: use.arguments.pos, end: first.getStart() },
      { start: last.end, end: use.end },
    ].map((span) => dedent(source.text.slice(span.start, span.end), indentationOf(use)));
    const deeper = indentationOf(first).slice(indentationOf(use).length);
    return `${access}${typeArguments}(${before}${hang(copy(editor, use.arguments, site, { rewrite }), deeper)}${after}`;
  }
  const [open, close] = fallbackAround(editor, use, access);
  return open + copy(editor, use, site) + close;
}

function fallbackAround({ code }: Editor, use: Use, access: string): [string, string] {
  const { parent } = use;
  if (ts.isExpressionStatement(parent)) {
    throw new Refusal(
      `Nothing uses the \`${use.expression.getText()}\` that is built here, so no parameter could replace it`,
      use,
    );
  }
  const operator = compilesWith(code.project, [3, 7]) ? "??" : "||";
  const isWhole =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isParenthesizedExpression(parent) ||
    (ts.isCallOrNewExpression(parent) && parent.expression !== use) ||
    (ts.isBinaryExpression(parent) && isAssignment(parent));
  if (isWhole) return [`${access} ${operator} `, ""];
  return [`(${access} ${operator} `, ")"];
}

/** The local variable that holds nothing but this instance, and so can be replaced by the parameter. */
export function localHolding(editor: Editor, use: Use): (ts.VariableDeclaration & { name: ts.Identifier }) | undefined {
  const variable = use.parent;
  if (!ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name)) return undefined;
  const list = variable.parent;
  const standsAlone =
    ts.isVariableDeclarationList(list) &&
    list.declarations.length === 1 &&
    ts.isVariableStatement(list.parent) &&
    ts.isBlock(list.parent.parent);
  const isDisposed = standsAlone && (list.flags & ts.NodeFlags.Using) !== 0;
  const isConstant = standsAlone && !isDisposed && !usesOfVariable(editor.code, variable).some(isWritten);
  return isConstant ? (variable as ts.VariableDeclaration & { name: ts.Identifier }) : undefined;
}
