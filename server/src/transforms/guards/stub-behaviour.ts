// What a stub does when it is called, in a form that a guard at the call can repeat.
import type { Compilation } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, hasBody } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor, Site } from "../../edits/editor";
import { isPublic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { positionOf } from "../../syntax/signatures";
import { isDiscard } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { findAll, hasModifier, isScopeReference, isSuper, isThis } from "../../syntax/tree";

export interface StubBehaviour {
  readonly stub: ts.Declaration;
  readonly routine: ts.FunctionLikeDeclaration;
  /** What runs before the end, such as logging. */
  readonly steps: readonly ts.Statement[];
  /** With `calls`, the stub ends by calling a helper that throws. */
  readonly ending: "throws" | "rejects" | "returns" | "resolves" | "calls";
  /** The error, the result, or the call of the helper. */
  readonly value: ts.Expression | undefined;
}

/** How the code of a stub names its object and its arguments at another place. */
export interface Bindings {
  readonly subject: string;
  readonly argumentAt: (position: number) => string | undefined;
}

/** `throws` says whether the stub fails, which its syntax does not show where it only calls a helper. */
export function behaviourOf(stub: ts.Declaration, throws: boolean): StubBehaviour {
  const value = ts.isPropertyDeclaration(stub) || ts.isPropertyAssignment(stub) ? stub.initializer : stub;
  if (!value || !hasBody(value) || ts.isAccessor(value) || value.asteriskToken) {
    throw new Refusal(
      `${titleOfStub(stub)} is not an ordinary method, so a guard at its callers cannot take its place. Keep such objects away from the code that uses that member first`,
      stub,
    );
  }
  const { body } = value;
  const isAsync = hasModifier(value, ts.SyntaxKind.AsyncKeyword);
  const statements = ts.isBlock(body) ? body.statements.filter((it) => !isDiscard(it) && !ts.isEmptyStatement(it)) : [];
  const throwing = statements.find(ts.isThrowStatement);
  const last = throwing ?? statements.at(-1);
  const isEnd =
    last && (ts.isReturnStatement(last) || (throws && (last === throwing || ts.isExpressionStatement(last))));
  const common = { stub, routine: value, steps: isEnd ? statements.slice(0, statements.indexOf(last)) : statements };
  if (throwing) return { ...common, ending: isAsync ? "rejects" : "throws", value: throwing.expression };
  const written = ts.isBlock(body) ? (isEnd ? (last as ts.ReturnStatement).expression : undefined) : body;
  const result = written && withoutAwait(written);
  const call = result && ts.isCallExpression(result) ? result : undefined;
  const callee = call?.expression.getText();
  if (callee === "Promise.reject") return { ...common, ending: "rejects", value: call?.arguments[0] };
  if (callee === "Promise.resolve") return { ...common, ending: "resolves", value: call?.arguments[0] };
  if (throws && isAsync) {
    throw new Refusal(
      `${titleOfStub(stub)} fails through a helper, inside an async method, which a guard cannot repeat. Write its \`throw\` out first`,
      stub,
    );
  }
  return { ...common, ending: throws ? "calls" : isAsync ? "resolves" : "returns", value: result };
}

function withoutAwait(expression: ts.Expression): ts.Expression {
  return ts.isAwaitExpression(expression) ? innermost(expression.expression) : expression;
}

export function fails({ ending }: StubBehaviour): boolean {
  return ending !== "returns" && ending !== "resolves";
}

/** Equal for stubs that no caller can tell apart. */
export function fingerprintOf({ steps, ending, value }: StubBehaviour): string {
  const tokensOf = (node: ts.Node): string[] =>
    ts.isStringLiteralLike(node)
      ? [JSON.stringify(node.text)]
      : node.getChildCount() === 0
        ? [node.getText()]
        : node.getChildren().flatMap(tokensOf);
  const tokens = [...steps, ...(value ? [value] : [])].flatMap(tokensOf);
  return [ending, ...tokens.filter((it) => it !== ";" && it !== ",")].join(" ");
}

export function titleOfStub(stub: ts.Declaration): string {
  return `\`${ts.isClassLike(stub.parent) ? `${nameOfClass(stub.parent)}.` : ""}${memberNameOf(stub)}\``;
}

/** Refuses a stub whose code needs more of its object than a caller that holds `type` can see. */
export function checkRepeatable(code: Compilation, behaviour: StubBehaviour, type: ts.Type): void {
  const isVisible = ({ parent }: ts.Node): boolean =>
    !ts.isPropertyAccessExpression(parent) ||
    parent.name.text === "constructor" ||
    code.checker.getPropertyOfType(type, parent.name.text)?.declarations?.every(isPublic) === true;
  const hidden = codeOf(behaviour)
    .flatMap((it) => findAll(it, (node) => isThis(node) || isSuper(node)))
    .find((it) => isSuper(it) || !isVisible(it));
  if (!hidden) return;
  throw new Refusal(
    `${titleOfStub(behaviour.stub)} uses \`${hidden.parent.getText()}\`, which a guard at its callers cannot reach. Take that out of the stub first`,
    hidden,
  );
}

/** The parameters that the code of the stub reads, by position. */
export function parametersReadBy(code: Compilation, behaviour: StubBehaviour): number[] {
  return codeOf(behaviour)
    .flatMap((it) => findAll(it, ts.isIdentifier))
    .flatMap((it) => positionAt(code, behaviour, it) ?? []);
}

function positionAt(code: Compilation, { routine }: StubBehaviour, node: ts.Node): number | undefined {
  const declarations = ts.isIdentifier(node) && isScopeReference(node) ? declarationsAt(code, node) : [];
  const parameter = routine.parameters.find((it) => declarations.includes(it));
  return parameter && positionOf(parameter);
}

function codeOf({ steps, value }: StubBehaviour): ts.Node[] {
  return [...steps, ...(value ? [value] : [])];
}

/** The statements that do at `site` what the stub did, and then leave the function. */
export function statementsOf(editor: Editor, behaviour: StubBehaviour, site: Site, bindings: Bindings): string[] {
  const rewrite = (node: ts.Node): string | undefined => {
    if (isThis(node)) return bindings.subject;
    const position = positionAt(editor.code, behaviour, node);
    return position === undefined ? undefined : bindings.argumentAt(position);
  };
  const value = behaviour.value ? copy(editor, behaviour.value, site, { rewrite }) : "";
  const last = {
    throws: `throw ${value || "undefined"}`,
    rejects: `return Promise.reject(${value})`,
    returns: `return ${value}`.trim(),
    resolves: `return Promise.resolve(${value})`,
    calls: `return ${value}`,
  }[behaviour.ending];
  return [...behaviour.steps.map((it) => copy(editor, it, site, { rewrite })), last + editor.style(site).semicolon];
}
