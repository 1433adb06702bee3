import { usesOfVariable } from "../../../analysis/flow/data-flow";
import { canComplete, tryAround } from "../../../analysis/flow/exits";
import { copy } from "../../../edits/declarations/copy";
import { claimLocalName } from "../../../edits/declarations/names";
import type { Editor } from "../../../edits/editor";
import { braced, bracketed, inBraces } from "../../../edits/text/style";
import { quoted } from "../../../edits/text/text";
import { indentationOf } from "../../../syntax/comments";
import { ts } from "../../../syntax/compiler";
import type { Arm } from "../../../syntax/conditional";
import { isAssignment, isLiteralValue, isWithin, isWritten } from "../../../syntax/tree";
import { fallThroughCommentsIn, looseCommentsOf, replacedPlaceOf } from "../arm-comments";
import { nodesOf, statementsOf } from "../dispatch";
import { isRepeatable } from "../stability";
import { armsText } from "./body";
import type { Operation } from "./operation";
import { spellOutHostResult } from "./host-result";
import { recordFieldsOf } from "./result-type";
import { loneLetBeside } from "./variables";

/** How the call site gets at the method. */
export interface Access {
  /** Such as `shape.area`. */
  readonly callee: string;
  /** Where there may be no such method, the fallback stays behind a test. */
  readonly test?: {
    readonly prelude?: string;
    readonly present: string;
    readonly absent: string;
    /** The callee with `?.`, which needs no test and no prelude. */
    readonly optionalCallee?: string;
  };
  /** What both the test and the callee evaluate. */
  readonly receiver?: ts.Expression;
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
  for (const declaration of operation.scratch) editor.remove(declaration);
  spellOutHostResult(editor, operation);
  if (!ts.isStatement(head)) return editor.replace(head, expressionFor(editor, operation, access));
  const isKept = (arm: Arm): boolean =>
    [...operation.branches, ...(access.test ? [dispatch.fallback] : [])].some((it) => it.arms.includes(arm));
  const orphans = [...looseCommentsOf(dispatch)].flatMap(([arm, it]) =>
    isKept(arm) ? [] : [...it.above, ...it.below],
  );
  const text = [...orphans, statementsFor(editor, operation, access).join("\n")].join("\n");
  editor.replace(replacedPlaceOf(dispatch), "statements" in head.parent ? text : asOneStatement(editor, head, text));
}

/** For the body of a loop or an `if` that has no braces. */
function asOneStatement(editor: Editor, head: ts.Node, text: string): string {
  return text.includes("\n") || text.startsWith("if") ? block(editor, head, "", text).trimStart() : text;
}

function checkEvaluatedTwice(editor: Editor, receiver: ts.Expression | undefined): void {
  if (!receiver || isRepeatable(editor.code, receiver)) return;
  editor.risk(
    `\`${receiver.getText()}\` has effects, and would run once to test for the method and again to call it; put it in a constant`,
    receiver,
  );
}

function expressionFor(editor: Editor, operation: Operation, { callee, test, receiver }: Access): string {
  const { nodes, fallback } = operation.dispatch;
  const [head] = nodes;
  if (!test) return resultOf(editor, operation, callee);
  checkEvaluatedTwice(editor, receiver);
  const [otherwise = head] = nodesOf([fallback]);
  const text = copy(editor, otherwise, head);
  if (!test.prelude) return `${test.present} ? ${resultOf(editor, operation, callee)} : ${text}`;
  const needsBrackets =
    ts.isConditionalExpression(otherwise) ||
    ts.isArrowFunction(otherwise) ||
    ts.isYieldExpression(otherwise) ||
    (ts.isBinaryExpression(otherwise) && /^(\|\||&&)$/.test(otherwise.operatorToken.getText())) ||
    isAssignment(otherwise);
  return `${resultOf(editor, operation, test.optionalCallee ?? callee)} ?? ${needsBrackets ? `(${text})` : text}`;
}

function statementsFor(editor: Editor, operation: Operation, { callee, test, receiver }: Access): string[] {
  if (!test) return delivery(editor, operation, callee, true);
  const { dispatch, protocol } = operation;
  const [head] = dispatch.nodes;
  const otherwise = armsText(editor, dispatch, dispatch.fallback, head);
  const isBare = protocol.kind === "nothing" && !protocol.afterwards && !operation.isAsync && !operation.isGenerator;
  if (otherwise === "" && isBare && test.optionalCallee) return delivery(editor, operation, test.optionalCallee, false);

  checkEvaluatedTwice(editor, receiver);
  const prelude = test.prelude ? [test.prelude] : [];
  const leaves = !canComplete(editor.code.checker, statementsOf(dispatch.fallback));
  const delivered = delivery(editor, operation, callee, leaves);
  if (leaves) return [...prelude, guarded(editor, operation, test.absent, otherwise), ...delivered];
  if (otherwise === "") return [...prelude, guarded(editor, operation, test.present, delivered.join("\n"))];
  const branches = [
    block(editor, head, `if (${test.present})`, delivered.join("\n")),
    block(editor, head, "else", otherwise),
  ];
  return [...prelude, branches.join(editor.style(head).beforeBrace)];
}

function block(editor: Editor, site: ts.Node, head: string, body: string): string {
  return braced(editor.style(site), head, body);
}

/** An `if`, without braces where it is short and the file has such ones. */
function guarded(editor: Editor, { dispatch }: Operation, condition: string, body: string): string {
  const [head] = dispatch.nodes;
  const line = `if (${condition}) ${body}`;
  const { text } = head.getSourceFile();
  const isHabit = /\bif \(.*\) (return|throw|continue|break)\b/.test(text) || !/\bif \(.*\)\s*\{/.test(text);
  const fits = line.length + indentationOf(head).length <= editor.style(head).lineWidth;
  const isOneStatement = !/\n|;.|^\/[/*]|^(const|let|if)\b/.test(body);
  return isHabit && fits && isOneStatement ? line : block(editor, head, `if (${condition})`, body);
}

function callOf(editor: Editor, { inputs, dispatch }: Operation, callee: string): string {
  const [head] = dispatch.nodes;
  const style = editor.style(head);
  const depth = (indentationOf(head).length + "return ".length) / style.indent.length;
  return bracketed(
    style,
    `${callee}(`,
    inputs.map((it) => it.argument),
    ")",
    depth,
  );
}

function resultOf(editor: Editor, operation: Operation, callee: string): string {
  const keyword = operation.isGenerator ? "yield* " : operation.isAsync ? "await " : "";
  return keyword + callOf(editor, operation, callee);
}

/** The statements that make the call and act on its result. `isCertain` if they stand in the conditional's own block. */
function delivery(editor: Editor, operation: Operation, callee: string, isCertain: boolean): string[] {
  const { dispatch, protocol, isAsync, isGenerator } = operation;
  const call = callOf(editor, operation, callee);
  const { semicolon } = editor.style(dispatch.nodes[0]);
  if (protocol.kind === "value" && isAsync && !isGenerator && !tryAround(dispatch.nodes[0])) {
    return [`return ${call}${semicolon}`];
  }
  if (!operation.waitsOnlyIfNeeded) return actingOn(editor, operation, resultOf(editor, operation, callee), isCertain);
  const name = localNameFor(editor, operation, ["pending"]);
  // A promise that is handed back may come from another realm or a library, where `instanceof` would not know it.
  const test = operation.handedBack ? name : `${name} instanceof Promise`;
  const rest =
    protocol.kind === "nothing" && !protocol.afterwards
      ? [guarded(editor, operation, test, `await ${name}${semicolon}`)]
      : actingOn(editor, operation, `${test} ? await ${name} : ${name}`, isCertain);
  return [`const ${name} = ${call}${semicolon}`, ...rest];
}

function actingOn(editor: Editor, operation: Operation, result: string, isCertain: boolean): string[] {
  const { dispatch, protocol } = operation;
  const [head] = dispatch.nodes;
  const style = editor.style(head);
  const { semicolon, quote } = style;
  const end = (text: string): string => text + semicolon;
  const when = (condition: string, statement: string): string => guarded(editor, operation, condition, end(statement));
  const names = protocol.outputs.map((it) => it.name);
  const targets = protocol.outputs.map(({ name, field }) =>
    field && names.length > 1 ? `${name}: ${field}` : (field ?? name),
  );
  const pattern = names.length > 1 ? inBraces(style, targets) : targets.join();
  const assign = (value: string): string => {
    if (isCertain && absorbDeclarations(editor, operation)) return end(`const ${pattern} = ${value}`);
    return end(names.length > 1 ? `(${pattern} = ${value})` : `${pattern} = ${value}`);
  };
  const afterwards = protocol.afterwards ? [end(protocol.afterwards)] : [];
  const [onlyWay, anotherWay] = protocol.ways;
  switch (protocol.kind) {
    case "nothing":
      return [end(result), ...afterwards];
    case "value":
      return [end(`return ${result}`)];
    case "operand":
      return [end(`${protocol.hoisted?.prefix} ${result}`), ...afterwards];
    case "outputs":
      return [assign(result), ...afterwards];
    case "maybe-value": {
      const name = localNameFor(editor, operation, ["result", "outcome"]);
      return [end(`const ${name} = ${result}`), when(`${name} !== undefined`, `return ${name}`)];
    }
    case "signal": {
      const test = operation.isGenerator || operation.isAsync ? `(${result})` : result;
      if (onlyWay && !anotherWay) return [when(`${test} === ${quoted(onlyWay.text, quote)}`, onlyWay.text)];
      const name = localNameFor(editor, operation, ["exit", "outcome"]);
      return [
        end(`const ${name} = ${result}`),
        ...protocol.ways.map(({ text }) => when(`${name} === ${quoted(text, quote)}`, text)),
      ];
    }
    case "record": {
      const name = localNameFor(editor, operation, ["outcome", "result"]);
      const { exit, value } = recordFieldsOf(operation);
      const exits = (carries: boolean): string[] =>
        protocol.ways
          .filter((way) => way.carriesOutputs === carries)
          .map(({ text, hasValue }) =>
            when(`${name}.${exit} === ${quoted(text, quote)}`, hasValue ? `return ${name}.${value}` : text),
          );
      const assignments = names.length > 0 ? [assign(names.length > 1 ? name : `${name}.${names.join()}`)] : [];
      return [end(`const ${name} = ${result}`), ...exits(false), ...assignments, ...exits(true)];
    }
  }
}

/** Removes each `let fee;` that only the conditional sets, so that the call can declare it as a constant. */
function absorbDeclarations(editor: Editor, { protocol, inputs, dispatch, branches }: Operation): boolean {
  const [head] = dispatch.nodes;
  const moved = nodesOf(branches);
  const statements = protocol.outputs.flatMap(({ name, declaration }) => {
    if (!ts.isVariableDeclaration(declaration) || inputs.some((it) => it.name === name)) return [];
    const { initializer } = declaration;
    const isPlain = !initializer || isLiteralValue(initializer);
    const isOnlyRead = (use: ts.Node): boolean =>
      moved.some((node) => isWithin(use, node)) || (use.pos >= replacedPlaceOf(dispatch).end && !isWritten(use));
    const statement = loneLetBeside(head, declaration);
    return statement && isPlain && usesOfVariable(editor.code, declaration).every(isOnlyRead) ? [statement] : [];
  });
  if (statements.length < protocol.outputs.length) return false;
  for (const statement of statements) editor.remove(statement);
  return true;
}
