import { assignmentIn, type FreeVariable } from "../../../analysis/data-flow";
import { canComplete, exitsOf } from "../../../analysis/exits";
import { unnarrowedTypeOf } from "../../../analysis/narrowing";
import { copy } from "../../../edits/copy";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { braced } from "../../../edits/style";
import { quoted } from "../../../edits/text";
import { ts } from "../../../syntax/compiler";
import { isWithin, isWritten } from "../../../syntax/tree";
import { isJavaScriptFile } from "../../../workspace/paths";
import { looseCommentsOf } from "../arm-comments";
import { type Branch, type Course, type Dispatch, statementsOf } from "../dispatch";
import type { Operation } from "./operation";
import { endingsOf, isBareExit, type Way } from "./protocol";
import { assignedTypeOf, recordFieldsOf } from "./result-type";

type Rewrite = (node: ts.Node) => string | undefined;

/** The statements of the method for one class or code. */
export function bodyOf(editor: Editor, operation: Operation, course: Course, site: Site): string {
  const texts = course.map((branch) => {
    const writer = new BranchWriter(editor, operation, branch, site);
    if (branch.guards.length === 0) return writer.text(false);
    const guards = branch.guards.map((it) => writer.copy(it));
    return braced({ ...editor.style(site), beforeBrace: " " }, `if (${guards.join(" && ")})`, writer.text(true));
  });
  return texts.filter(Boolean).join("\n");
}

/** The arms of a branch with all their comments. An expression is returned. */
export function armsText(editor: Editor, dispatch: Dispatch, branch: Branch, site: Site, rewrite?: Rewrite): string {
  const comments = looseCommentsOf(dispatch);
  const lines = branch.arms.flatMap((arm) => {
    const { above = [], below = [] } = comments.get(arm) ?? {};
    const text =
      "kind" in arm.body
        ? `return ${copy(editor, arm.body, site, { rewrite })}${editor.style(site).semicolon}`
        : copy(editor, arm.body, site, { rewrite, withComments: true });
    return [...above, text.replace(/\n[ \t]*(?=\n|$)/g, "\n").trim(), ...below];
  });
  return lines.filter(Boolean).join("\n");
}

/** Turns the exits and closing assignments of one branch into what the protocol has the method return. */
class BranchWriter {
  private readonly statements: readonly ts.Statement[];
  private readonly semicolon: string;
  /** Closing assignments that become `return`. */
  private readonly returned: readonly ts.Statement[];
  /** First assignments that become declarations, with the keyword, name and type to start them with. */
  private readonly declarations = new Map<ts.Node, string>();

  constructor(
    private readonly editor: Editor,
    private readonly operation: Operation,
    private readonly branch: Branch,
    private readonly site: Site,
  ) {
    this.statements = statementsOf(branch);
    this.semicolon = editor.style(site).semicolon;
    this.returned = operation.protocol.hoisted?.statements ?? this.closingAssignments();
  }

  /** `mustLeave` where more statements follow in the method. */
  text(mustLeave: boolean): string {
    const { editor, operation, branch, site, statements } = this;
    const locals = operation.assigned.flatMap((variable) => this.declare(variable));
    const body = armsText(editor, operation.dispatch, branch, site, (node) => this.rewrite(node));
    const last = statements.at(-1);
    const isExpression = branch.arms.some((arm) => "kind" in arm.body);
    const runsOn = !isExpression && ((last && this.isDropped(last)) || canComplete(editor.code.checker, statements));
    const hasReturned = endingsOf(statements).every((it) => it && this.returned.includes(it));
    const needsEnd = runsOn && !hasReturned && (mustLeave || operation.protocol.kind !== "nothing");
    return [...locals, body, needsEnd ? this.leave(undefined) : ""].filter(Boolean).join("\n");
  }

  copy(node: ts.Node): string {
    return copy(this.editor, node, this.site, { rewrite: (it) => this.rewrite(it) });
  }

  private rewrite(node: ts.Node): string | undefined {
    const { renamed, protocol } = this.operation;
    if (!ts.isStatement(node)) return renamed.get(node);
    const value = assignmentIn(node)?.right;
    if (value && this.returned.includes(node)) return `return ${this.copy(value)}${this.semicolon}`;
    if (value && this.declarations.has(node))
      return `${this.declarations.get(node)} = ${this.copy(value)}${this.semicolon}`;
    const exit = exitsOf(this.statements).find((it) => it === node);
    if (!exit) return undefined;
    if (this.isDropped(exit)) return "";
    const way = protocol.ways.find((it) => it.exits.includes(exit));
    const result = ts.isReturnStatement(exit) ? exit.expression : undefined;
    return result && protocol.kind !== "record" ? undefined : this.leave(way, result && this.copy(result));
  }

  /** A jump that only ends the branch, or that comes after an assignment that now returns. */
  private isDropped(node: ts.Statement): boolean {
    if (!isBareExit(node) || this.operation.protocol.ways.some((way) => way.exits.includes(node))) return false;
    const siblings: readonly ts.Statement[] = ts.isBlock(node.parent) ? node.parent.statements : [];
    const previous = siblings[siblings.indexOf(node) - 1];
    return node === this.statements.at(-1) || (previous !== undefined && this.returned.includes(previous));
  }

  /** The `return` for a way out, or without one for the end of the branch. */
  private leave(way: Way | undefined, value = "undefined"): string {
    const { kind, outputs, hoisted } = this.operation.protocol;
    const { quote, bracePadding: pad } = this.editor.style(this.site);
    const names = outputs.map((it) => it.name);
    const object = (fields: readonly string[]): string => `{${pad}${fields.join(", ")}${pad}}`;
    const fields = recordFieldsOf(this.operation);
    const results: Record<typeof kind, string> = {
      nothing: "",
      value: "undefined",
      "maybe-value": "undefined",
      operand: hoisted?.neutral || quoted("", quote),
      outputs: names.length > 1 ? object(names) : names.join(),
      signal: way ? quoted(way.text, quote) : "undefined",
      record: object([
        `${fields.exit}: ${quoted(way?.text ?? "none", quote)}`,
        ...(way?.hasValue ? [value === fields.value ? value : `${fields.value}: ${value}`] : []),
        ...(!way || way.carriesOutputs ? names : []),
      ]),
    };
    return `return ${results[kind]}`.trim() + this.semicolon;
  }

  /** The assignments of the one output, if the branch makes them only as its last act. */
  private closingAssignments(): ts.Statement[] {
    const { kind, outputs } = this.operation.protocol;
    const [output, another] = outputs;
    if (kind !== "outputs" || !output || another) return [];
    const writes = this.mentionsOf(output).filter(isWritten);
    const closing = endingsOf(this.statements).flatMap((statement) => {
      const assignment = statement && assignmentIn(statement);
      const isPlain = assignment?.operatorToken.kind === ts.SyntaxKind.EqualsToken;
      return statement && isPlain && writes.some((it) => it === assignment.left) ? [statement] : [];
    });
    return closing.length === writes.length ? closing : [];
  }

  private mentionsOf({ references }: FreeVariable): ts.Identifier[] {
    return references.filter((it) => this.statements.some((statement) => isWithin(it, statement)));
  }

  /** A variable that is set here and not passed in is declared by its first assignment, or else by the lines returned. */
  private declare(variable: FreeVariable): string[] {
    const { editor, operation, site } = this;
    const mentions = this.mentionsOf(variable).filter(
      (it) => !this.returned.some((closing) => closing === it.parent.parent),
    );
    const [first] = mentions;
    if (!first || operation.inputs.some((it) => it.name === variable.name)) return [];
    const statement = this.statements.find((it) => assignmentIn(it)?.left === first);
    const isConstant = statement && mentions.filter(isWritten).length === 1;
    const isPrimitive =
      unnarrowedTypeOf(editor.code, first).flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Boolean);
    const isTyped = !isJavaScriptFile(fileOf(site)) && !(statement && isPrimitive);
    const type = isTyped ? `: ${assignedTypeOf(editor, operation, variable.name, site)}` : "";
    const head = `${isConstant ? "const" : "let"} ${variable.name}${type}`;
    if (statement) this.declarations.set(statement, head);
    return statement ? [] : [head + this.semicolon];
  }
}
