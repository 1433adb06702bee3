import type { Call } from "../../analysis/flow/callers";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { thisOwnerOf } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { copy, type CopyOptions } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { compilesWith } from "../../edits/imports/import-statements";
import { angled, dedent, hang } from "../../edits/text/text";
import { indentationOf } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { placeOf } from "../../syntax/place";
import { isAssignment, isWithin, isWritten } from "../../syntax/tree";
import type { InjectedParameter } from "./injection";
import { ownerOf } from "./owner";
import type { Use } from "./target";

type Rewrite = CopyOptions["rewrite"];

/** Rewrites the use to go through `access`, the expression by which the code there reads the dependency. */
export function replaceUse(editor: Editor, dependency: InjectedParameter, use: ts.Expression, access: string): void {
  if (!ts.isNewExpression(use) || dependency.kind === "value") return replaceValue(editor, dependency, use, access);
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
  replaceInstance(editor, use, access);
}

function replaceValue(editor: Editor, dependency: InjectedParameter, use: ts.Expression, access: string): void {
  const text = dependency.textFor?.(use, access) ?? access;
  // Each is edited once, together with the first use.
  for (const call of use === dependency.uses[0] ? (dependency.plainCalls ?? []) : []) {
    const { typeArguments } = call;
    if (!typeArguments || !isWithin(call, ownerOf(use)?.node ?? use)) continue;
    editor.replace({ ...placeOf(call), start: typeArguments.pos - 1, end: call.arguments.pos - 1 }, "");
  }
  if (ts.isCallExpression(use)) return replaceInstance(editor, use, text);
  if (text === use.getText()) return;
  editor.replace(use, ts.isShorthandPropertyAssignment(use.parent) ? `${use.getText()}: ${text}` : text);
}

function replaceInstance(editor: Editor, use: ts.Expression, access: string): void {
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
    if (ts.isCallExpression(node) && dependencies.some((it) => it.plainCalls?.includes(node))) {
      const callee = copy(editor, node.expression, site ?? node, { rewrite });
      return callee + (node.questionDotToken ? "?." : "") + argumentsText(editor, node, site ?? node, rewrite);
    }
    const dependency = ts.isExpression(node) && dependencies.find(({ uses }) => uses.includes(node));
    if (!dependency) return undefined;
    return ts.isNewExpression(node) && dependency.kind !== "value"
      ? replacedText(editor, dependency, node, site ?? node, rewrite)
      : dependency.textFor?.(node, dependency.name);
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
    return access + typeArguments + argumentsText(editor, use, site, rewrite);
  }
  const [open, close] = fallbackAround(editor, use, access);
  return open + copy(editor, use, site) + close;
}

/** The arguments with their brackets, laid out as they were. */
function argumentsText(editor: Editor, call: Call, site: ts.Node, rewrite: Rewrite): string {
  const source = call.getSourceFile();
  const [first, last] = [call.arguments?.[0], call.arguments?.at(-1)];
  if (!call.arguments || !first || !last) return "()";
  const [before, after] = [
    { start: call.arguments.pos, end: first.getStart() },
    { start: last.end, end: call.end },
  ].map((span) => dedent(source.text.slice(span.start, span.end), indentationOf(call)));
  const deeper = indentationOf(first).slice(indentationOf(call).length);
  return `(${before}${hang(copy(editor, call.arguments, site, { rewrite }), deeper)}${after}`;
}

function fallbackAround({ code }: Editor, use: Use, access: string): [string, string] {
  const { parent } = use;
  if (ts.isExpressionStatement(parent)) {
    throw new Refusal(
      `Nothing uses the \`${use.expression.getText()}\` that ${describeHost(use)} builds, so no parameter could replace it. Use the variant \`factory\`, or store the object first`,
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
export function localHolding(
  editor: Editor,
  use: ts.Expression,
): (ts.VariableDeclaration & { name: ts.Identifier }) | undefined {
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
