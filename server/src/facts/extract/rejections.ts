import { ts } from "../../syntax/compiler";
import { leavesAtEnd, readConditional, type Arm } from "../../syntax/conditional";
import { spanOf } from "../../syntax/place";
import { isLogging } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { ASSERTS, MAY_THROW } from "../../vocabulary/member-names";
import { NORMALISES_TEXT } from "../../vocabulary/standard-library";
import type { DelegatedCheck, Rejection } from "../data/contracts";
import { both, casesOf, equalityOf, spelled, type Cases, type Spelling } from "./conditions";
import { expressionTerm } from "./expression-terms";
import { lastNameOf, textOfName } from "./names";
import type { Tables } from "./tables";

/** A condition, and how it came out on the way to a statement. */
type Step = readonly [condition: ts.Expression, outcome: boolean];

const MAX_DELEGATED_CHECKS = 3;
const MAX_ALIAS = 80;

/** Reads the statements of one function, and not the expressions or functions in them, for checks of its arguments. */
export class RejectionReader {
  readonly rejections: Rejection[] = [];
  readonly delegatedChecks: DelegatedCheck[] = [];
  private readonly spelling: Spelling;
  /** Locals that have yet to be rewritten in terms of the parameters. Most functions check nothing, so that is done lazily. */
  private readonly unspelled: (readonly [name: ts.BindingName, value: ts.Expression, suffix: string])[] = [];

  constructor(
    parameters: readonly ts.ParameterDeclaration[],
    private readonly tables: Tables,
  ) {
    this.spelling = { tables, aliases: new Map() };
    parameters.forEach(({ name }, index) => this.bind(name, `§${index}`));
  }

  read(statements: readonly ts.Statement[], path: readonly Step[] = []): void {
    // `if (fits) return ...; throw ...` rejects whatever the run of `if`s before the `throw` lets through.
    let passed: Step[] = [];
    for (const statement of statements) {
      if (ts.isIfStatement(statement)) {
        const { expression, thenStatement, elseStatement } = statement;
        this.read([thenStatement], [...path, [expression, true]]);
        if (elseStatement) this.read([elseStatement], [...path, [expression, false]]);
        passed = !elseStatement && leavesAtEnd([thenStatement]) ? [...passed, [expression, false]] : [];
      } else if (ts.isThrowStatement(statement)) this.reject([...path, ...passed]);
      else if (ts.isReturnStatement(statement)) this.readResult(statement.expression, [...path, ...passed]);
      else {
        this.readOther(statement, path);
        passed = [];
      }
    }
  }

  readResult(result: ts.Expression | undefined, path: readonly Step[]): void {
    const node = result && innermost(result);
    if (!node) return;
    if (ts.isAwaitExpression(node)) this.readResult(node.expression, path);
    else if (ts.isConditionalExpression(node)) {
      this.readResult(node.whenTrue, [...path, [node.condition, true]]);
      this.readResult(node.whenFalse, [...path, [node.condition, false]]);
    } else if (path.length > 0 && ts.isCallExpression(node) && MAY_THROW.test(lastNameOf(node.expression))) {
      const callee = node.expression;
      if (!isLogging(node)) this.reject(path, callee.getText() === "Promise.reject" ? undefined : callee);
    }
  }

  private readOther(statement: ts.Statement, path: readonly Step[]): void {
    if (ts.isBlock(statement)) this.read(statement.statements, path);
    else if (ts.isExpressionStatement(statement)) this.readEffect(statement.expression, path);
    else if (ts.isSwitchStatement(statement)) this.readSwitch(statement, path);
    else if (ts.isVariableStatement(statement) && statement.declarationList.flags & ts.NodeFlags.Const) {
      for (const { name, initializer } of statement.declarationList.declarations) {
        if (initializer) this.unspelled.push([name, initializer, ""]);
      }
    } else if (ts.isForOfStatement(statement) && ts.isVariableDeclarationList(statement.initializer)) {
      for (const { name } of statement.initializer.declarations) {
        this.unspelled.push([name, statement.expression, "[]"]);
      }
      this.read([statement.statement], path);
    }
  }

  private readEffect(expression: ts.Expression, path: readonly Step[]): void {
    const call = ts.isAwaitExpression(expression) ? expression.expression : expression;
    if (!ts.isCallExpression(call)) return;
    const { expression: callee, arguments: given } = call;
    const [first] = given;
    const isDirect =
      ts.isIdentifier(callee) || (ts.isPropertyAccessExpression(callee) && ts.isToken(callee.expression));
    if (first && isDirect && ASSERTS.test(callee.getText())) return this.reject([...path, [first, false]]);
    if (path.length > 0) return this.readResult(call, path);
    if (!isDirect || isLogging(call) || this.delegatedChecks.length === MAX_DELEGATED_CHECKS) return;
    if (!given.every((value) => isPath(value) || ts.isLiteralExpression(value))) return;
    const values = given.map((value) => spelled(value, this.currentSpelling()));
    if (values.some(mentionsParameter)) {
      this.delegatedChecks.push({ callee: expressionTerm(this.tables, callee), values, ...spanOf(call) });
    }
  }

  private readSwitch(node: ts.SwitchStatement, path: readonly Step[]): void {
    const conditional = readConditional(node);
    if (conditional?.form !== "switch") return;
    const { subject, arms, fallback } = conditional;
    const throwing = [...arms, ...(fallback ? [fallback] : [])].filter(throwsAtOnce);
    if (throwing.length === 0 || !mentionsParameter(spelled(subject, this.currentSpelling()))) return;
    const casesWhere = (labels: readonly ts.Expression[], holds: boolean): Cases =>
      both(this.casesAlong(path), [labels.map((label) => equalityOf(subject, label, holds, this.spelling))]);
    for (const arm of throwing) {
      if (arm === fallback) {
        const answered = arms.flatMap(({ labels }) => labels);
        this.rejections.push({ cases: casesWhere(answered, false), isDefault: true, ...spanOf(arm.node) });
      } else {
        for (const label of arm.labels) this.rejections.push({ cases: casesWhere([label], true), ...spanOf(label) });
      }
    }
  }

  private reject(path: readonly Step[], through?: ts.Expression): void {
    const [condition] = path.at(-1) ?? [];
    if (!condition) return;
    const text = spelled(condition, this.currentSpelling());
    if (!mentionsParameter(text) || /\bawait\b/.test(condition.getText())) return;
    const cases = this.casesAlong(path);
    this.rejections.push({ cases, through: through && expressionTerm(this.tables, through), ...spanOf(condition) });
  }

  private casesAlong(path: readonly Step[]): Cases {
    return path.reduce<Cases>(
      (cases, [condition, outcome]) => both(cases, casesOf(condition, outcome, this.spelling)),
      [[]],
    );
  }

  private currentSpelling(): Spelling {
    for (const [name, value, suffix] of this.unspelled.splice(0)) {
      const text = isDerived(value) ? spelled(value, this.spelling) : "";
      if (mentionsParameter(text) && text.length <= MAX_ALIAS) this.bind(name, text + suffix);
    }
    return this.spelling;
  }

  private bind(name: ts.BindingName, text: string): void {
    if (ts.isIdentifier(name)) this.spelling.aliases.set(name.text, text);
    else if (ts.isObjectBindingPattern(name)) {
      for (const part of name.elements) this.bind(part.name, `${text}.${textOfName(part.propertyName ?? part.name)}`);
    }
  }
}

function throwsAtOnce({ body }: Arm): boolean {
  return "length" in body && body[0] !== undefined && ts.isThrowStatement(body[0]);
}

function mentionsParameter(text: string): boolean {
  return text.includes("§");
}

function isPath(expression: ts.Expression): boolean {
  const node = innermost(expression);
  return ts.isPropertyAccessExpression(node) ? isPath(node.expression) : ts.isToken(node);
}

/** Whether the value is computed without a lookup. A test of what a call returns is no test of the call's argument. */
function isDerived(expression: ts.Expression): boolean {
  const node = innermost(expression);
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    return NORMALISES_TEXT.test(node.expression.name.text) && isDerived(node.expression.expression);
  }
  return ts.isBinaryExpression(node) ? isDerived(node.left) && isDerived(node.right) : isPath(node);
}
