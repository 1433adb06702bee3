import { usesOfVariable } from "../../../analysis/flow/data-flow";
import { canComplete, tryAround } from "../../../analysis/flow/exits";
import { occurrencesOf } from "../../../analysis/references";
import { copy } from "../../../edits/declarations/copy";
import { claimLocalName } from "../../../edits/declarations/names";
import type { Editor } from "../../../edits/editor";
import { braced, bracketed, inBraces } from "../../../edits/text/style";
import { quoted } from "../../../edits/text/text";
import { commentsIn, spanWithComments } from "../../../syntax/comments";
import { ts } from "../../../syntax/compiler";
import type { Arm } from "../../../syntax/conditional";
import { isAssignment, isLiteralValue, isWithin, isWritten } from "../../../syntax/tree";
import { fallThroughCommentsIn, looseCommentsOf, replacedPlaceOf } from "../arm-comments";
import { nodesOf, statementsOf } from "../dispatch";
import { isJsxRun } from "../jsx-run";
import { isRepeatable } from "../stability";
import { armsText } from "./body";
import { spellOutHostResult } from "./host-result";
import type { Operation } from "./operation";
import { recordFieldsOf } from "./result-type";
import { soleValueOf } from "./sole-value";
import { soleLetBeside } from "./variables";

/** How the call site refers to the method. */
export interface Access {
  /** Such as `shape.area`. */
  readonly callee: string;
  /** If the subject may lack the method, the test for it. The fallback then stays at the call site. */
  readonly test?: {
    readonly prelude?: string;
    readonly present: string;
    readonly absent: string;
    /** The callee with `?.`, which needs no test and no prelude. */
    readonly optionalCallee?: string;
    /** A fallback that is one value follows the call in the same expression. */
    readonly isInline?: boolean;
  };
  /** What both the test and the callee evaluate. */
  readonly receiver?: ts.Expression;
  /** New text for a node of the fallback that stays. */
  readonly rewrite?: (node: ts.Node) => string | undefined;
}

/** A name for a new variable beside the call, which no other call in the function has taken. */
export function localNameFor(editor: Editor, { dispatch }: Operation, suggestions: readonly string[]): string {
  return claimLocalName(editor, dispatch.host ?? dispatch.nodes[0].getSourceFile(), suggestions);
}

/** Puts the call in the place of the conditional. */
export function replaceWithCall(editor: Editor, operation: Operation, access: Access): void {
  const { dispatch } = operation;
  const [head] = dispatch.nodes;
  for (const place of fallThroughCommentsIn(dispatch)) editor.discardCommentsIn(place);
  for (const declaration of operation.armOnlyDeclarations) editor.remove(declaration);
  spellOutHostResult(editor, operation);
  if (isJsxRun(dispatch)) return editor.replace(replacedPlaceOf(dispatch), jsxChildFor(editor, operation, access));
  if (!ts.isStatement(head)) {
    return editor.replace(head, expressionFor(editor, operation, access, nodesOf([dispatch.fallback])[0] ?? head));
  }
  const isKept = (arm: Arm): boolean =>
    [...operation.branches, ...(access.test ? [dispatch.fallback] : [])].some((it) => it.arms.includes(arm));
  const droppedComments = [...looseCommentsOf(dispatch)].flatMap(([arm, it]) =>
    isKept(arm) ? [] : [...it.above, ...it.below],
  );
  const text = [
    ...droppedComments,
    ...(operation.prelude ? [operation.prelude] : []),
    statementsFor(editor, operation, access).join("\n"),
  ].join("\n");
  editor.replace(replacedPlaceOf(dispatch), "statements" in head.parent ? text : asOneStatement(editor, head, text));
}

/** Puts the statements in braces if they replace the body of a loop or an `if` that had none. */
function asOneStatement(editor: Editor, head: ts.Node, text: string): string {
  return text.includes("\n") || text.startsWith("if") ? block(editor, head, "", text).trimStart() : text;
}

function checkEvaluatedTwice(editor: Editor, receiver: ts.Expression | undefined): void {
  if (!receiver || isRepeatable(editor.code, receiver)) return;
  editor.risk(
    {
      problem: `\`${receiver.getText()}\` has side effects`,
      effect: "it will run twice, once to test for the method and again to call it",
      advice: "Put it into a constant first",
    },
    receiver,
  );
}

/** Where no case matches, the child is `false` or `undefined`, and neither renders anything. */
function jsxChildFor(editor: Editor, operation: Operation, { callee, test, receiver }: Access): string {
  if (!test || test.optionalCallee) return resultOf(editor, operation, test?.optionalCallee ?? callee);
  checkEvaluatedTwice(editor, receiver);
  return `${test.present} && ${resultOf(editor, operation, callee)}`;
}

function expressionFor(
  editor: Editor,
  operation: Operation,
  { callee, test, receiver, rewrite }: Access,
  otherwise: ts.Node,
): string {
  const [head] = operation.dispatch.nodes;
  if (!test) return resultOf(editor, operation, callee);
  checkEvaluatedTwice(editor, receiver);
  const text = copy(editor, otherwise, head, { rewrite });
  if (!test.prelude) return `${test.present} ? ${resultOf(editor, operation, callee)} : ${text}`;
  const needsBrackets =
    ts.isConditionalExpression(otherwise) ||
    ts.isArrowFunction(otherwise) ||
    ts.isYieldExpression(otherwise) ||
    (ts.isBinaryExpression(otherwise) && /^(\|\||&&)$/.test(otherwise.operatorToken.getText())) ||
    isAssignment(otherwise);
  return `${resultOf(editor, operation, test.optionalCallee ?? callee)} ?? ${needsBrackets ? `(${text})` : text}`;
}

function statementsFor(editor: Editor, operation: Operation, { callee, test, receiver, rewrite }: Access): string[] {
  if (!test) return callStatements(editor, operation, callee, true);
  const { dispatch, convention } = operation;
  const [head] = dispatch.nodes;
  const inline = test.isInline ? inlineStatementsFor(editor, operation, { callee, test }) : undefined;
  if (inline) return inline;
  const otherwise = armsText(editor, dispatch, dispatch.fallback, head, rewrite);
  const isBare =
    convention.kind === "nothing" && !convention.afterwards && !operation.isAsync && !operation.isGenerator;
  if (otherwise === "" && isBare && test.optionalCallee) {
    return callStatements(editor, operation, test.optionalCallee, false);
  }

  checkEvaluatedTwice(editor, receiver);
  const prelude = test.prelude ? [test.prelude] : [];
  const leaves = !canComplete(editor.code.checker, statementsOf(dispatch.fallback));
  const call = callStatements(editor, operation, callee, leaves);
  if (leaves) return [...prelude, guarded(editor, operation, test.absent, otherwise), ...call];
  if (otherwise === "") return [...prelude, guarded(editor, operation, test.present, call.join("\n"))];
  const branches = [
    block(editor, head, `if (${test.present})`, call.join("\n")),
    isOneIf(otherwise) ? `else ${otherwise}` : block(editor, head, "else", otherwise),
  ];
  return [...prelude, branches.join(editor.style(head).beforeBrace)];
}

function isOneIf(text: string): boolean {
  const [only, another] = ts.createSourceFile("arm.tsx", text, ts.ScriptTarget.Latest).statements;
  return text.startsWith("if") && !another && only !== undefined && ts.isIfStatement(only) && only.end === text.length;
}

/** `return rates.get(kind) ?? 0`, where the fallback is one value with no comment. */
function inlineStatementsFor(editor: Editor, operation: Operation, { callee, test }: Access): string[] | undefined {
  const { dispatch, isAsync, isLookup } = operation;
  const { fallback } = dispatch;
  const value = soleValueOf(operation, fallback);
  const hasComment = nodesOf([fallback]).some((it) => commentsIn(it.getSourceFile(), spanWithComments(it)).length > 0);
  const loose = fallback.arms.flatMap((arm) => looseCommentsOf(dispatch).get(arm) ?? []);
  if (!test || !value || isAsync || hasComment || loose.some((it) => it.above.length + it.below.length > 0)) {
    return undefined;
  }
  // A function may give `undefined` whatever its type says, so only a value can be followed by `??`.
  const { prelude, present, absent } = test;
  const result = expressionFor(editor, operation, { callee, test: isLookup ? test : { present, absent } }, value);
  // The variable can be declared by this statement, unless the fallback reads the value that it had.
  const readsOutput = operation.convention.outputs.some(({ name }) => occurrencesOf(name, value).length > 0);
  const withFallback = readsOutput ? operation : { ...operation, branches: [...operation.branches, fallback] };
  return [...(prelude && !isLookup ? [prelude] : []), ...statementsUsingResult(editor, withFallback, result, true)];
}

function block(editor: Editor, site: ts.Node, head: string, body: string): string {
  return braced(editor.style(site), head, body);
}

const SHORT_GUARD = 100;

/** An `if` statement. It has no braces if it is short and the file writes short ones that way. */
function guarded(editor: Editor, { dispatch }: Operation, condition: string, body: string): string {
  const [head] = dispatch.nodes;
  const line = `if (${condition}) ${body}`;
  const { text } = head.getSourceFile();
  const omitsBraces = /\bif \(.*\) (return|throw|continue|break)\b/.test(text) || !/\bif \(.*\)\s*\{/.test(text);
  const isOneStatement = !/\n|;.|^\/[/*]|^(const|let|if)\b/.test(body);
  return omitsBraces && line.length <= SHORT_GUARD && isOneStatement
    ? line
    : block(editor, head, `if (${condition})`, body);
}

function callOf(editor: Editor, { inputs, dispatch, isLookup }: Operation, callee: string): string {
  if (isLookup) return callee;
  const [head] = dispatch.nodes;
  const style = editor.style(head);
  return bracketed(
    style,
    `${callee}(`,
    inputs.map((it) => it.argument),
    ")",
  );
}

function resultOf(editor: Editor, operation: Operation, callee: string): string {
  const keyword = operation.isGenerator ? "yield* " : operation.isAsync ? "await " : "";
  return keyword + callOf(editor, operation, callee);
}

/** The statements that make the call and act on its result. `isUnconditional` says that no `if` is around them. */
function callStatements(editor: Editor, operation: Operation, callee: string, isUnconditional: boolean): string[] {
  const { dispatch, convention, isAsync, isGenerator } = operation;
  const call = callOf(editor, operation, callee);
  const { semicolon } = editor.style(dispatch.nodes[0]);
  if (convention.kind === "value" && isAsync && !isGenerator && !tryAround(dispatch.nodes[0])) {
    return [`return ${call}${semicolon}`];
  }
  if (!operation.waitsOnlyIfNeeded) {
    return statementsUsingResult(editor, operation, resultOf(editor, operation, callee), isUnconditional);
  }
  const name = localNameFor(editor, operation, ["pending"]);
  // A promise that the method only passes on may come from a library or another realm, and so fail `instanceof
  // Promise`.
  const test = operation.returnedAwaits ? name : `${name} instanceof Promise`;
  const rest =
    convention.kind === "nothing" && !convention.afterwards
      ? [guarded(editor, operation, test, `await ${name}${semicolon}`)]
      : statementsUsingResult(editor, operation, `${test} ? await ${name} : ${name}`, isUnconditional);
  return [`const ${name} = ${call}${semicolon}`, ...rest];
}

function statementsUsingResult(
  editor: Editor,
  operation: Operation,
  result: string,
  isUnconditional: boolean,
): string[] {
  const { dispatch, convention } = operation;
  const [head] = dispatch.nodes;
  const style = editor.style(head);
  const { semicolon, quote } = style;
  const end = (text: string): string => text + semicolon;
  const when = (condition: string, statement: string): string => guarded(editor, operation, condition, end(statement));
  const names = convention.outputs.map((it) => it.name);
  const targets = convention.outputs.map(({ name, field }) =>
    field && names.length > 1 ? `${name}: ${field}` : (field ?? name),
  );
  const pattern = names.length > 1 ? inBraces(style, targets) : targets.join();
  const assign = (value: string): string => {
    if (isUnconditional && absorbDeclarations(editor, operation)) return end(`const ${pattern} = ${value}`);
    return end(names.length > 1 ? `(${pattern} = ${value})` : `${pattern} = ${value}`);
  };
  const afterwards = convention.afterwards ? [end(convention.afterwards)] : [];
  const [onlyJump, anotherJump] = convention.jumps;
  switch (convention.kind) {
    case "nothing":
      return [end(result), ...afterwards];
    case "value":
      return [end(`return ${result}`)];
    case "operand":
      return [end(`${convention.hoisted?.prefix} ${result}`), ...afterwards];
    case "outputs":
      return [assign(result), ...afterwards];
    case "maybe-value": {
      const name = localNameFor(editor, operation, ["result", "outcome"]);
      return [end(`const ${name} = ${result}`), when(`${name} !== undefined`, `return ${name}`)];
    }
    case "signal": {
      const test = operation.isGenerator || operation.isAsync ? `(${result})` : result;
      if (onlyJump && !anotherJump) return [when(`${test} === ${quoted(onlyJump.text, quote)}`, onlyJump.text)];
      const name = localNameFor(editor, operation, ["exit", "outcome"]);
      return [
        end(`const ${name} = ${result}`),
        ...convention.jumps.map(({ text }) => when(`${name} === ${quoted(text, quote)}`, text)),
      ];
    }
    case "record": {
      const name = localNameFor(editor, operation, ["outcome", "result"]);
      const { exit, value } = recordFieldsOf(operation);
      const exits = (carries: boolean): string[] =>
        convention.jumps
          .filter((jump) => jump.needsOutputs === carries)
          .map(({ text, hasValue }) =>
            when(`${name}.${exit} === ${quoted(text, quote)}`, hasValue ? `return ${name}.${value}` : text),
          );
      const assignments = names.length > 0 ? [assign(names.length > 1 ? name : `${name}.${names.join()}`)] : [];
      return [end(`const ${name} = ${result}`), ...exits(false), ...assignments, ...exits(true)];
    }
  }
}

/** Removes each `let fee;` that only the conditional sets, so that the call can declare it as a constant. */
function absorbDeclarations(editor: Editor, { convention, inputs, dispatch, branches }: Operation): boolean {
  const [head] = dispatch.nodes;
  const moved = nodesOf(branches);
  const statements = convention.outputs.flatMap(({ name, declaration }) => {
    if (!ts.isVariableDeclaration(declaration) || inputs.some((it) => it.name === name)) return [];
    const { initializer } = declaration;
    const isPlain = !initializer || isLiteralValue(initializer);
    const isOnlyRead = (use: ts.Node): boolean =>
      moved.some((node) => isWithin(use, node)) || (use.pos >= replacedPlaceOf(dispatch).end && !isWritten(use));
    const statement = soleLetBeside(head, declaration);
    return statement && isPlain && usesOfVariable(editor.code, declaration).every(isOnlyRead) ? [statement] : [];
  });
  if (statements.length < convention.outputs.length) return false;
  for (const statement of statements) editor.remove(statement);
  return true;
}
