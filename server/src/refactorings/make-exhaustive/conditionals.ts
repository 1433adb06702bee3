// Ends a switch, a chain of `if`s or a ternary in a `never` check, and keeps what every value does today.
import { effectsOf } from "../../analysis/flow/effects";
import { canComplete } from "../../analysis/flow/exits";
import { Refusal } from "../../analysis/refusal";
import { copyText } from "../../edits/declarations/copy";
import { claimLocalName, isBindingName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { braced, type Style } from "../../edits/text/style";
import { indent } from "../../edits/text/text";
import { unionOf } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { isSameExpression } from "../../syntax/case-test";
import { ts } from "../../syntax/compiler";
import { unbraced } from "../../syntax/conditional";
import { describeHost, whereIs } from "../../syntax/describe";
import { placeOf } from "../../syntax/place";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, isThis } from "../../syntax/tree";
import { UNTELLING_METHOD } from "../../vocabulary/filler-words";
import { camelCased, listOf } from "../../vocabulary/words";
import { type Coverage, matches, unmatchedCodeOf } from "./coverage";
import { hasSatisfies, helperCallLike, narrowedBy, neverCheck, satisfiesStatement } from "./never-check";
import { labelFor, testFor } from "./tests";

interface Rewrite {
  readonly editor: Editor;
  readonly coverage: Coverage;
  /** The text of the value that is tested, and of the value that is `never` after all tests. */
  readonly subject: string;
  readonly narrowed: string;
}

export function checkConditional(editor: Editor, coverage: Coverage): void {
  const { conditional, left } = coverage;
  const [head] = conditional.nodes;
  if (conditional.form === "switch-true") {
    throw new Refusal(
      `The \`switch (true)\` in ${describeHost(head)} narrows no type in older compilers, so they could not check it. Switch on the value itself first`,
      head,
    );
  }
  const rewrite = { editor, coverage, ...namesOfSubject(editor, coverage) };
  if (ts.isSwitchStatement(head)) checkSwitch(rewrite, head);
  else if (ts.isConditionalExpression(head)) checkTernary(rewrite, head);
  else checkIfs(rewrite);
  const unmatched = unmatchedCodeOf(editor.code, conditional);
  if (left.length > 0 && unmatched.every(ts.isThrowStatement)) {
    const members = listOf(left.map((member) => editor.code.checker.typeToString(member)));
    const today = unmatched.length === 0 ? "does nothing" : "throws";
    editor.notes.push(
      `The conditional at ${whereIs(head)} ${today} for ${members}, as before. Check that this is meant.`,
    );
  }
}

/** The compiler narrows only variables and their properties, and the check evaluates its value once more. */
function namesOfSubject(editor: Editor, { conditional }: Coverage): Pick<Rewrite, "subject" | "narrowed"> {
  const { subject, nodes } = conditional;
  const [head] = nodes;
  const { acts, opaque } = effectsOf(editor.code, subject);
  const isAsserted = ts.isSwitchStatement(head) && ts.isAssertionExpression(outermost(subject));
  if (isReference(subject) && !isAsserted && !(acts ?? opaque)) {
    return { subject: copyText(subject), narrowed: copyText(narrowedBy(editor.code, subject)) };
  }
  if (!ts.isSwitchStatement(head) || ts.isLabeledStatement(head.parent)) {
    throw new Refusal(
      `The compiler cannot narrow \`${subject.getText()}\`, so it could not tell which cases are left. Put it into a constant first`,
      subject,
    );
  }
  const scope = ts.findAncestor(head, ts.isFunctionLike) ?? head.getSourceFile();
  const named = namesForValueOf(subject).filter(isBindingName);
  const name = claimLocalName(editor, scope, [...named, "kind", "code"]);
  editor.insertBefore(head, `const ${name} = ${copyText(head.expression)}${editor.style(head).semicolon}`);
  editor.replace(head.expression, name);
  return { subject: name, narrowed: name };
}

/** `mode` for `this.getMode()`, and `version` for `options.version.trim()`. */
function namesForValueOf(value: ts.Expression): string[] {
  const node = innermost(ts.isCallExpression(value) ? value.expression : value);
  if (ts.isPropertyAccessExpression(node) && UNTELLING_METHOD.test(node.name.text)) {
    return namesForValueOf(node.expression);
  }
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isMemberName(name) ? [camelCased(name.text.replace(/^[#_]+|^get(?=[A-Z])/, ""))] : [];
}

function isReference(node: ts.Expression): boolean {
  if (ts.isElementAccessExpression(node)) {
    return ts.isLiteralExpression(node.argumentExpression) && isReference(node.expression);
  }
  if (ts.isPropertyAccessExpression(node) || ts.isNonNullExpression(node)) return isReference(node.expression);
  return ts.isIdentifier(node) || isThis(node);
}

/** Whether the code can stand twice: once for the members that are left, and once for values from outside the type. */
function isWorthRepeating({ editor, coverage }: Rewrite, nodes: readonly ts.Node[]): boolean {
  const [only, another] = nodes;
  if (!only) return true;
  const narrowed = narrowedBy(editor.code, coverage.conditional.subject);
  // In the second copy the value is `never`, which has no properties.
  const readsProperty = findAll(only, ts.isPropertyAccessExpression).some((it) =>
    isSameExpression(it.expression, narrowed),
  );
  return !another && !only.getText().includes("\n") && !ts.isVariableStatement(only) && !readsProperty;
}

const MOST_COMPARISONS = 2;

/**
 * `if (kind !== "plain") kind satisfies never;` lists members without repeating the code that they share. If they are
 * many, have labels already, or are only `null` and `undefined`, `kind satisfies "a" | "b" | "c"` says the same more briefly.
 */
function guardedCheck({ editor, coverage, subject, narrowed }: Rewrite, members: readonly ts.Type[]): string {
  const site = coverage.conditional.subject;
  const areMissing = members.every(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
  const isListed =
    members.length > 0 && (coverage.left.length === 0 || members.length > MOST_COMPARISONS || areMissing);
  if (isListed && coverage.conditional.by === "value" && hasSatisfies(editor, site)) {
    const types = members.map((it) => typeText(editor, it, site, site));
    return satisfiesStatement(editor, subject, unionOf(types), site);
  }
  const check = neverCheck(editor, narrowed, site).join("\n");
  if (members.length === 0) return check;
  const head = `if (${testFor(editor, coverage, members, { subject, isNegated: true })})`;
  return braced(editor.style(site), head, check);
}

/** The check before the fallback's first statement, or the project's helper in place of a like `throw`. */
function checkBefore({ editor, narrowed }: Rewrite, statement: ts.Node): void {
  const call = helperCallLike(editor, statement, narrowed);
  if (call) editor.replace(statement, call);
  else editor.insertBefore(statement, neverCheck(editor, narrowed, statement).join("\n"));
}

function checkSwitch(rewrite: Rewrite, head: ts.SwitchStatement): void {
  const { editor, coverage, narrowed } = rewrite;
  const { members, left } = coverage;
  const { code } = editor;
  const style = editor.style(head);
  const { clauses } = head.caseBlock;
  const stop = `break${style.semicolon}`;
  const isCompact = clauses.every((it) => !it.getText().includes("\n")) && style.semicolon !== "";
  const clause = (labels: readonly string[], body: readonly string[]): string =>
    isCompact && !body.join().includes("\n")
      ? [labels.join("\n"), ...body].join(" ")
      : [...labels, ...body.map((it) => indent(it, style.indent))].join("\n");
  const cases = left.map((member) => `case ${labelFor(editor, coverage, member)}:`);
  const check = (): string => {
    const statements = neverCheck(editor, narrowed, head);
    return statements.length > 1 ? braced(style, "default:", statements.join("\n")) : clause(["default:"], statements);
  };

  const fallback = clauses.find(ts.isDefaultClause);
  const last = clauses.at(-1);
  if (!fallback) {
    if (!last) return;
    const runsOn = canComplete(code.checker, last.statements) ? `\n${style.indent}${stop}` : "";
    const listed = cases.length > 0 ? [clause(cases, [stop])] : [];
    return editor.appendLines(last, `${runsOn}\n${[...listed, check()].join("\n")}`);
  }

  const index = clauses.indexOf(fallback);
  const holder = clauses.slice(index).find((it) => it.statements.length > 0);
  const statements = unbraced(holder?.statements ?? []);
  // The clauses that run into the fallback's statements, by sharing them or by falling through.
  const end = holder ? clauses.indexOf(holder) : clauses.length - 1;
  const start = clauses.slice(0, index).findLastIndex((it) => !canComplete(code.checker, it.statements)) + 1;
  const labels = clauses.slice(start, end + 1).flatMap((it) => (ts.isCaseClause(it) ? it.expression : []));
  const arriving = members.filter(
    (it) => left.includes(it) || labels.some((label) => matches(code, label, it, "value")),
  );
  const work = statements.filter((it) => !ts.isBreakStatement(it) || it.label);
  const [first] = statements;
  const canRepeat =
    labels.length === 0 &&
    isWorthRepeating(rewrite, work) &&
    (end === clauses.length - 1 || !canComplete(code.checker, statements));
  if (canRepeat && cases.length > 0) {
    const body = [...work.map(copyText), ...(canComplete(code.checker, work) ? [stop] : [])];
    editor.prepend(fallback, `${clause(cases, body)}\n`);
  }
  if (first && canRepeat) return checkBefore(rewrite, first);
  const guard = guardedCheck(rewrite, canRepeat ? [] : arriving);
  if (first) editor.insertBefore(first, guard);
  else {
    editor.replace(
      holder ?? last ?? fallback,
      clause([copyText(holder ?? last ?? fallback).replace(/:\s*\{\s*\}$/, ":")], [guard]),
    );
  }
}

function checkIfs(rewrite: Rewrite): void {
  const { editor, coverage, subject } = rewrite;
  const { conditional, members, left } = coverage;
  const { arms, fallback, nodes, by } = conditional;
  const { code } = editor;
  const style = editor.style(nodes[0]);
  const lastIf = arms.at(-1)?.node as ts.IfStatement;
  const isBraced = ts.isBlock(lastIf.thenStatement);
  const gap = isBraced && style.beforeBrace === " " ? " " : "\n";
  // An earlier `if` whose arm does not leave rules nothing out for the last one.
  const passed = arms.filter((arm) => arm.fallsThrough).flatMap((arm) => arm.labels);
  const arriving = members.filter((it) => left.includes(it) || passed.some((label) => matches(code, label, it, by)));
  const unmatched = unmatchedCodeOf(code, conditional);
  const [first] = unmatched;
  if (!first) {
    const guard = guardedCheck(rewrite, arriving);
    if (fallback) return editor.replace(fallback.node, blockOf(style, guard));
    const isOneStatement = guard.startsWith("if ") || (!isBraced && !guard.includes("\n"));
    return editor.appendLines(lastIf, gap + (isOneStatement ? `else ${guard}` : braced(style, "else", guard)));
  }

  const leaves = !canComplete(code.checker, unmatched.filter(ts.isStatement));
  const canRepeat = passed.length === 0 && isWorthRepeating(rewrite, unmatched) && (fallback !== undefined || leaves);
  const guarded = canRepeat ? [] : arriving;
  const head = (): string => `if (${testFor(editor, coverage, left, { subject })})`;
  const listed =
    canRepeat &&
    left.length > 0 &&
    (isBraced ? braced(style, head(), copyText(first)) : `${head()} ${copyText(first)}`);
  const before = listed ? `${listed}${gap}else ` : "";
  if (fallback && !ts.isBlock(fallback.node)) {
    return editor.replace(
      fallback.node,
      before + blockOf(style, `${guardedCheck(rewrite, guarded)}\n${copyText(fallback.node)}`),
    );
  }
  if (listed && fallback) editor.prepend(fallback.node, before);
  else if (listed) editor.insertAfter(nodes.at(-1) ?? lastIf, listed);
  if (guarded.length > 0) editor.insertBefore(first, guardedCheck(rewrite, guarded));
  else checkBefore(rewrite, first);
}

function blockOf(style: Style, body: string): string {
  return braced(style, "", body).trimStart();
}

export function isReturned(ternary: ts.Node): boolean {
  const whole = outermost(ternary);
  const { parent } = whole;
  return ts.isReturnStatement(parent) ? ts.isBlock(parent.parent) : ts.isArrowFunction(parent) && parent.body === whole;
}

/** A ternary has no place for a statement, so one that is returned becomes a switch. */
function checkTernary(rewrite: Rewrite, head: ts.ConditionalExpression): void {
  const { editor, coverage, subject, narrowed } = rewrite;
  const { conditional, left } = coverage;
  const { arms, fallback, by, isLoose } = conditional;
  const otherwise = fallback?.node ?? head.whenFalse;
  const style = editor.style(head);
  const whole = outermost(head);
  const { parent } = whole;
  const isPlain = by === "value" && !isLoose && arms.every(({ guards }) => guards.length === 0);
  if (isReturned(head) && isPlain && !ts.isAssertionExpression(whole)) {
    const returning = (node: ts.Node): string => indent(`return ${copyText(node)}${style.semicolon}`, style.indent);
    const canRepeat = isWorthRepeating(rewrite, [otherwise]);
    const clauses = [
      ...arms.flatMap(({ labels, body }) => [
        ...labels.map((it) => `case ${copyText(it)}:`),
        returning(body as ts.Node),
      ]),
      ...(canRepeat && left.length > 0
        ? [...left.map((it) => `case ${labelFor(editor, coverage, it)}:`), returning(otherwise)]
        : []),
      "default:",
      indent(guardedCheck(rewrite, canRepeat ? [] : left), style.indent),
      returning(otherwise),
    ];
    const text = braced(style, `switch (${subject})`, clauses.join("\n"));
    if (!ts.isArrowFunction(parent)) return editor.replace(parent, text);
    return editor.replace({ ...placeOf(parent.equalsGreaterThanToken), end: whole.end }, braced(style, "=>", text));
  }
  if (!hasSatisfies(editor, head) || (left.length > 0 && !isWorthRepeating(rewrite, [otherwise]))) {
    throw new Refusal(
      `The ternary in ${describeHost(head)} has no place for a check. Make it the result of a function of its own first`,
      head,
    );
  }
  const listed = left.length > 0 ? `${testFor(editor, coverage, left, { subject })} ? ${copyText(otherwise)} : ` : "";
  editor.prepend(otherwise, `${listed}(${narrowed} satisfies never, `);
  editor.append(otherwise, ")");
}
