// The quick fix of `missing-case`. Only the user knows what the new case should do, so it writes the place for that.
import { styleOf, type Style } from "../edits/text/style";
import { quoted, withNewlines } from "../edits/text/text";
import type { MissingCase } from "../rules/rule";
import { entriesOf, keyOfEntry } from "../syntax/collections";
import { ts } from "../syntax/compiler";
import { leavesAtEnd, readConditional, type Conditional } from "../syntax/conditional";
import { innermost } from "../syntax/transparent";
import { inWords } from "../vocabulary/words";
import type { WorkspaceView } from "../workspace/view";
import type { EditAction } from "./actions";
import type { Finding } from "./finding";

interface Wanted {
  readonly cases: readonly MissingCase[];
  readonly style: Style;
}

interface Draft {
  readonly at: number;
  readonly text: string;
}

/** In a draft, these enclose what the user will type over. No source text holds them. */
const [OPEN, CLOSE] = ["\u{FFFE}", "\u{FFFF}"];
const CURSOR = OPEN + CLOSE;
const PLACEHOLDER = `${OPEN}undefined${CLOSE}`;

/** None where the place has a form that cannot take another case without changing what the others do. */
export function addMissingCases(finding: Finding, workspace: WorkspaceView): EditAction | undefined {
  const { file, start, missingCases: cases } = finding;
  const source = cases && workspace.syntaxOf(file);
  if (!source) return undefined;
  const style = styleOf(workspace, file);
  const draft = draftAt(source, start, { cases, style });
  if (!draft) return undefined;
  const marked = withNewlines(draft.text, style.newline);
  const text = marked.replaceAll(OPEN, "").replaceAll(CLOSE, "");
  const [from, to] = marked.includes(OPEN)
    ? [marked.indexOf(OPEN), marked.indexOf(CLOSE) - 1]
    : [text.length, text.length];
  return {
    kind: "add-cases",
    title: `Add ${inWords(cases.map(({ name }) => name))}`,
    finding,
    file,
    edits: [{ start: draft.at, end: draft.at, text }],
    selection: { start: draft.at + from, end: draft.at + to },
  };
}

function draftAt(node: ts.Node, start: number, wanted: Wanted): Draft | undefined {
  if (start < node.pos || node.end <= start) return undefined;
  const own = !ts.isSourceFile(node) && draftFor(node, start, wanted);
  return own || ts.forEachChild(node, (child) => draftAt(child, start, wanted));
}

function draftFor(node: ts.Node, start: number, wanted: Wanted): Draft | undefined {
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) {
    const literal = node.name.getStart() === start && node.initializer && literalIn(node.initializer);
    return literal ? addEntries(literal, wanted) : undefined;
  }
  if (node.getStart() !== start) return undefined;
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return addEntries(node, wanted);
  const conditional = readConditional(node);
  return conditional && addArms(conditional, wanted);
}

function literalIn(value: ts.Expression): ts.ObjectLiteralExpression | ts.ArrayLiteralExpression | undefined {
  const node = innermost(value);
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) return node;
  const [first] = ts.isNewExpression(node) || ts.isCallExpression(node) ? (node.arguments ?? []) : [];
  return first && literalIn(first);
}

function addEntries(
  literal: ts.ObjectLiteralExpression | ts.ArrayLiteralExpression,
  { cases, style }: Wanted,
): Draft | undefined {
  const last = entriesOf(literal).at(-1);
  const key = last && keyOfEntry(last);
  if (!last || !key) return undefined;
  const entries = cases.map((it) => {
    if (ts.isArrayLiteralExpression(literal)) {
      return key === last ? spell(it, key, style) : `[${spell(it, key, style)}, ${PLACEHOLDER}]`;
    }
    if (ts.isComputedPropertyName(key.parent)) return `[${spell(it, key, style)}]: ${PLACEHOLDER}`;
    const isBare = ts.isIdentifier(key) && /^[A-Za-z_$][\w$]*$/.test(String(it.value));
    return `${isBare ? String(it.value) : spell(it, key, style)}: ${PLACEHOLDER}`;
  });
  const gap = gapBefore(last);
  // After a trailing comma, the comment on the rest of the line stays with its entry.
  const tail =
    gap === " " ? undefined : /^,[^\S\r\n]*(\/\/.*)?(?=[\r\n])/.exec(literal.getSourceFile().text.slice(last.end));
  return tail
    ? { at: last.end + tail[0].length, text: entries.map((entry) => `${gap}${entry},`).join("") }
    : { at: last.end, text: entries.map((entry) => `,${gap}${entry}`).join("") };
}

function addArms(conditional: Conditional, { cases, style }: Wanted): Draft | undefined {
  const { form, arms, subject, isLoose } = conditional;
  const last = arms.at(-1);
  const like = last?.labels[0];
  if (!last || !like) return undefined;
  const tests = cases.map((it) => `${subject.getText()} ${isLoose ? "==" : "==="} ${spell(it, like, style)}`);
  if (form === "switch" || form === "switch-true") {
    return addClauses(conditional, form === "switch" ? cases.map((it) => spell(it, like, style)) : tests, style);
  }
  if (ts.isConditionalExpression(last.node)) {
    const { whenFalse, colonToken } = last.node;
    const gap = gapBefore(colonToken);
    return { at: whenFalse.getStart(), text: tests.map((test) => `${test} ? ${PLACEHOLDER}${gap}: `).join("") };
  }
  if (!ts.isIfStatement(last.node)) return undefined;
  const { thenStatement, elseStatement, parent } = last.node;
  const indent = indentOf(last.node);
  const block = `{\n${indent}${style.indent}${CURSOR}\n${indent}}`;
  const isChain = elseStatement !== undefined || ts.isIfStatement(parent);
  const lead = isChain && ts.isBlock(thenStatement) ? " else " : `\n${indent}${isChain ? "else " : ""}`;
  return { at: thenStatement.end, text: tests.map((test) => `${lead}if (${test}) ${block}`).join("") };
}

/** The new clauses go after the last arm that control cannot run on from. */
function addClauses({ arms, nodes: [node] }: Conditional, labels: readonly string[], style: Style): Draft | undefined {
  if (!ts.isSwitchStatement(node)) return undefined;
  const { clauses } = node.caseBlock;
  const closed = clauses.filter(ts.isCaseClause).findLast(({ statements }) => leavesAtEnd(statements));
  const first = arms[0]?.node;
  if (!closed || !first) return undefined;
  const indent = indentOf(first);
  const inner = `\n${indent}${style.indent}`;
  const comment = /^[^\S\r\n]*\/\/.*/.exec(node.getSourceFile().text.slice(closed.end))?.[0] ?? "";
  return {
    at: closed.end + comment.length,
    text: labels.map((label) => `\n${indent}case ${label}:${inner}${CURSOR}${inner}break${style.semicolon}`).join(""),
  };
}

/** Writes a case as the label beside it is written: as a member of the same enum, or in the same quotes. */
function spell({ name, value }: MissingCase, like: ts.Expression, { quote }: Style): string {
  const label = innermost(like);
  if (ts.isPropertyAccessExpression(label) && (name !== value || /^[A-Za-z_$][\w$]*$/.test(name))) {
    return `${label.expression.getText()}.${name}`;
  }
  return typeof value === "number" ? String(value) : quoted(value ?? name, quote);
}

/** A line break with the node's indentation if the node starts its line, and otherwise a space. */
function gapBefore(node: ts.Node): string {
  return lineUpTo(node).trim() === "" ? `\n${indentOf(node)}` : " ";
}

function indentOf(node: ts.Node): string {
  return /^\s*/.exec(lineUpTo(node))?.[0] ?? "";
}

function lineUpTo(node: ts.Node): string {
  const { text } = node.getSourceFile();
  return text.slice(text.lastIndexOf("\n", node.getStart() - 1) + 1, node.getStart());
}
