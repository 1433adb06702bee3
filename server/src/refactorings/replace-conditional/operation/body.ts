import { assignmentIn } from "../../../analysis/flow/data-flow";
import { canComplete, exitsOf } from "../../../analysis/flow/exits";
import { unnarrowedTypeOf } from "../../../analysis/flow/narrowing";
import { Refusal } from "../../../analysis/refusal";
import { copy } from "../../../edits/declarations/copy";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { braced, inBraces, type Style } from "../../../edits/text/style";
import { angled, hang, indent, quoted } from "../../../edits/text/text";
import { commentsIn, startsLine } from "../../../syntax/comments";
import { ts } from "../../../syntax/compiler";
import { isBareExit } from "../../../syntax/conditional";
import { describeHost } from "../../../syntax/describe";
import { spanOf } from "../../../syntax/place";
import { isWithin, isWritten } from "../../../syntax/tree";
import { isJavaScriptFile } from "../../../workspace/paths";
import { looseCommentsOf } from "../arm-comments";
import { type Branch, type MatchedBranches, type Dispatch, nodesOf, runsOnIntoNext, statementsOf } from "../dispatch";
import { endingsOf } from "./hoisting";
import type { Variable } from "./input";
import type { Operation } from "./operation";
import { assignedTypeOf, recordFieldsOf } from "./result-type";
import type { Jump } from "./return-convention";

type Rewrite = (node: ts.Node) => string | undefined;

/** The statements of the method for one class or code. */
export function bodyOf(editor: Editor, operation: Operation, matched: MatchedBranches, site: Site): string {
  const { dispatch, convention, alias } = operation;
  const lastWithCode = matched.findLast((branch) => branch.arms.length > 0);
  const texts = matched.map((branch) => {
    const runsOn = branch !== lastWithCode && runsOnIntoNext(dispatch, branch);
    if (runsOn && (convention.kind !== "nothing" || operation.assigned.length > 0)) {
      throw new Refusal(
        `Two of the \`if\` statements in ${describeHost(dispatch.subject)} run for the same case and have results, which one call cannot return. Merge them first`,
        branch.labels[0],
      );
    }
    const writer = new BranchWriter(editor, operation, branch, site);
    const text = writer.text(branch !== lastWithCode && branch.guards.length > 0 && !runsOn);
    const guards = branch.guards.map((it, _, all) => writer.copy(all.length > 1 ? it : withoutNeedlessBrackets(it)));
    return guards.length > 0
      ? braced({ ...editor.style(site), beforeBrace: " " }, `if (${guards.join(" && ")})`, text)
      : text;
  });
  const needsAlias = alias?.uses.some((use) => nodesOf(matched).some((node) => isWithin(use, node)));
  const prelude = alias && needsAlias ? `const ${alias.name} = this${editor.style(site).semicolon}` : "";
  return [prelude, ...texts].filter(Boolean).join("\n");
}

/** The arms of a branch with all their comments. An expression is returned. */
export function armsText(editor: Editor, dispatch: Dispatch, branch: Branch, site: Site, rewrite?: Rewrite): string {
  const comments = looseCommentsOf(dispatch);
  const lines = branch.arms.flatMap((arm) => {
    const { above = [], below = [] } = comments.get(arm) ?? {};
    const text =
      "kind" in arm.body
        ? returnOf(editor, arm.body, site, rewrite)
        : copy(editor, arm.body, site, { rewrite, withComments: true });
    return [...above, text.replace(/\n[ \t]*(?=\n|$)/g, "\n").trim(), ...below];
  });
  return lines.filter(Boolean).join("\n");
}

/** `save(context, order)` for `this.save(order)`, where that method has become a function. */
export function movedCallText(
  { movedCalls }: Operation,
  node: ts.Node,
  copied: (node: ts.Node) => string,
): string | undefined {
  const call = movedCalls?.get(node);
  const isCallee = ts.isCallExpression(node.parent) && node.parent.expression === node;
  if (!call?.host || !ts.isCallExpression(node)) return isCallee ? movedCalls?.get(node.parent)?.callee : undefined;
  const types = angled(node.typeArguments?.map(copied) ?? []);
  return `${call.callee}${types}(${[call.host, ...node.arguments.map(copied)].join(", ")})`;
}

function returnOf(editor: Editor, value: ts.Expression, site: Site, rewrite: Rewrite | undefined): string {
  const style = editor.style(site);
  const text = copy(editor, withoutNeedlessBrackets(value), site, { rewrite });
  return `return ${looksLikeNewStatement(value, text) ? `(\n${indent(text, style.indent)}\n)` : text}${style.semicolon}`;
}

/**
 * Whether a value that started on its own line has further lines at the same indentation. After `return`, those would
 * look like new statements.
 */
function looksLikeNewStatement(value: ts.Expression, copied: string): boolean {
  return beginsLine(value) && /\n[^\s)\]}]/.test(copied);
}

function beginsLine(node: ts.Node): boolean {
  return startsLine(node.getSourceFile().text, node.getStart());
}

function withoutNeedlessBrackets(node: ts.Expression): ts.Expression {
  if (!ts.isParenthesizedExpression(node) || node.expression.getText().includes("\n")) return node;
  return commentsIn(node.getSourceFile(), spanOf(node)).length > 0 ? node : node.expression;
}

/**
 * Writes one branch, with its jumps and final assignments turned into the `return` statements that the return
 * convention asks for.
 */
class BranchWriter {
  private readonly statements: readonly ts.Statement[];
  private readonly style: Style;
  /** Closing statements that become a `return`, with what they return. */
  private readonly returned: ReadonlyMap<ts.Node, ts.Expression | undefined>;
  /** First assignments that become declarations, with the keyword, name and type to start them with. */
  private readonly declarations = new Map<ts.Node, string>();

  constructor(
    private readonly editor: Editor,
    private readonly operation: Operation,
    private readonly branch: Branch,
    private readonly site: Site,
  ) {
    this.statements = statementsOf(branch);
    this.style = editor.style(site);
    const awaited = operation.returnedAwaits?.filter((it) => ts.isExpressionStatement(it.parent)) ?? [];
    this.returned =
      operation.convention.hoisted?.operands ??
      new Map<ts.Node, ts.Expression | undefined>([
        ...this.closingAssignments().map((it) => [it, assignmentIn(it)?.right] as const),
        ...awaited.map((it) => [it.parent, it] as const),
      ]);
  }

  /** `mustLeave` says that more statements follow in the method, so this branch has to end in a `return`. */
  text(mustLeave: boolean): string {
    const { editor, operation, branch, site, statements } = this;
    const locals = operation.assigned.flatMap((variable) => this.declare(variable));
    const body = armsText(editor, operation.dispatch, branch, site, (node) => this.rewrite(node));
    const last = statements.at(-1);
    const isExpression = branch.arms.some((arm) => "kind" in arm.body);
    const runsOn = !isExpression && ((last && this.isDropped(last)) || canComplete(editor.code.checker, statements));
    const hasReturned = endingsOf(statements).every((it) => it && this.returned.has(it));
    const needsEnd = runsOn && !hasReturned && (mustLeave || operation.convention.kind !== "nothing");
    return [...locals, body, needsEnd ? this.leave(undefined) : ""].filter(Boolean).join("\n");
  }

  copy(node: ts.Node): string {
    return copy(this.editor, node, this.site, { rewrite: (it) => this.rewrite(it) });
  }

  /** A value as it reads after the name of a field. */
  private fieldValue(value: ts.Expression): string {
    const text = this.copy(value);
    return looksLikeNewStatement(value, text) ? hang(text, this.style.indent) : text;
  }

  private rewrite(node: ts.Node): string | undefined {
    const { renamed, convention, recursion } = this.operation;
    if (recursion?.calls.includes(node) && ts.isCallExpression(node)) {
      const [receiver, ...others] = node.arguments.map((it) => this.copy(it));
      return `${receiver}.${recursion.name}(${others.join(", ")})`;
    }
    const call = movedCallText(this.operation, node, (it) => this.copy(it));
    if (call !== undefined) return call;
    if (ts.isAwaitExpression(node) && this.operation.returnedAwaits?.includes(node)) return this.copy(node.expression);
    if (!ts.isStatement(node)) return renamed.get(node);
    if (this.returned.has(node)) {
      const operand = this.returned.get(node);
      if (!operand || convention.kind === "record") return this.leave(undefined, operand && this.fieldValue(operand));
      return returnOf(this.editor, operand, this.site, (it) => this.rewrite(it));
    }
    const value = assignmentIn(node)?.right;
    if (value && this.declarations.has(node)) {
      const text = beginsLine(value) ? `\n${indent(this.copy(value), this.style.indent)}` : ` ${this.copy(value)}`;
      return `${this.declarations.get(node)} =${text}${this.style.semicolon}`;
    }
    const exit = exitsOf(this.statements).find((it) => it === node);
    if (!exit) return undefined;
    if (this.isDropped(exit)) return "";
    const jump = convention.jumps.find((it) => it.exits.includes(exit));
    const result = ts.isReturnStatement(exit) ? exit.expression : undefined;
    return result && convention.kind !== "record" ? undefined : this.leave(jump, result && this.copy(result));
  }

  /** A jump that only ends the branch, or that comes after an assignment that now returns. */
  private isDropped(node: ts.Statement): boolean {
    if (!isBareExit(node) || this.operation.convention.jumps.some((jump) => jump.exits.includes(node))) return false;
    const siblings: readonly ts.Statement[] = ts.isBlock(node.parent) ? node.parent.statements : [];
    const previous = siblings[siblings.indexOf(node) - 1];
    return node === this.statements.at(-1) || (previous !== undefined && this.returned.has(previous));
  }

  /**
   * The `return` statement that stands for a jump and its value. Without a jump, the one that ends the branch with its
   * outputs.
   */
  private leave(jump: Jump | undefined, value?: string): string {
    const { kind, outputs, hoisted } = this.operation.convention;
    const { quote, semicolon } = this.style;
    const names = outputs.map((it) => it.name);
    const object = (fields: readonly string[]): string => inBraces(this.style, fields);
    const field = (name: string, text: string): string => (name === text ? name : `${name}: ${text}`);
    const fields = recordFieldsOf(this.operation);
    const results: Record<typeof kind, string> = {
      nothing: "",
      value: jump ? "" : "undefined",
      "maybe-value": "undefined",
      operand: hoisted?.neutral || quoted("", quote),
      outputs: names.length > 1 ? object(names) : names.join(),
      signal: jump ? quoted(jump.text, quote) : "undefined",
      record: object([
        `${fields.exit}: ${quoted(jump?.text ?? "none", quote)}`,
        ...(jump?.hasValue ? [field(fields.value, value ?? "undefined")] : []),
        ...(jump ? (jump.needsOutputs ? names : []) : names.map((name) => field(name, value ?? name))),
      ]),
    };
    return `return ${results[kind]}`.trim() + semicolon;
  }

  /** The assignments of the only output, if each is the last statement that its path through the branch runs. */
  private closingAssignments(): ts.Statement[] {
    const { outputs, jumps } = this.operation.convention;
    const [output, another] = outputs;
    const leaves = exitsOf(this.statements).some((exit) => jumps.some((jump) => jump.exits.includes(exit)));
    if (!output || another || leaves) return [];
    const writes = this.mentionsOf(output).filter(isWritten);
    const closing = endingsOf(this.statements).flatMap((statement) => {
      const assignment = statement && assignmentIn(statement);
      const isPlain = assignment?.operatorToken.kind === ts.SyntaxKind.EqualsToken;
      return statement && isPlain && writes.some((it) => it === assignment.left) ? [statement] : [];
    });
    return closing.length === writes.length ? closing : [];
  }

  private mentionsOf({ references }: Variable): ts.Expression[] {
    return references.filter((it) => this.statements.some((statement) => isWithin(it, statement)));
  }

  /**
   * Declares a variable that the branch assigns and that is no parameter. Its first assignment becomes the declaration
   * if it can; otherwise a `let` is returned.
   */
  private declare(variable: Variable): string[] {
    const { editor, operation, site } = this;
    const mentions = this.mentionsOf(variable).filter((it) => !(isWritten(it) && this.returned.has(it.parent.parent)));
    const [first] = mentions;
    if (!first || operation.inputs.some((it) => it.name === variable.name)) return [];
    const statement = this.statements.find((it) => {
      const { left, operatorToken, right = it } = assignmentIn(it) ?? {};
      const isPlain = operatorToken?.kind === ts.SyntaxKind.EqualsToken;
      return left === first && isPlain && !mentions.some((mention) => isWithin(mention, right));
    });
    const isConstant = statement && mentions.filter(isWritten).length === 1;
    const isPrimitive =
      unnarrowedTypeOf(editor.code, first).flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean);
    const isTyped = !isJavaScriptFile(fileOf(site)) && !(statement && isPrimitive);
    const type = isTyped ? `: ${assignedTypeOf(editor, operation, variable.name, site)}` : "";
    const head = `${isConstant ? "const" : "let"} ${variable.name}${type}`;
    if (statement) this.declarations.set(statement, head);
    return statement ? [] : [head + this.style.semicolon];
  }
}
