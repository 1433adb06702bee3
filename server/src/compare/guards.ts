// Finds a stronger precondition that types do not show: a function now throws for arguments that it used to accept.
// It leaves alone a guard that only repeats what the types say, one on a new parameter, one that moved into a helper,
// and one that was rewritten in a way that cannot be compared with the old.
import { ts } from "../syntax/compiler";
import { valueParametersOf } from "../syntax/signatures";
import { innermost } from "../syntax/transparent";
import { findAll, runsInPlace } from "../syntax/tree";
import type { Comparison } from "./comparison";
import { type Both, both, declarationOf, isPrimitive, partsOf } from "./declarations";
import type { Site } from "./witness";

const { SyntaxKind } = ts;
const MAX_HELPER_DEPTH = 3;
const MAX_CASES = 32;

/** One test without `&&`, `||` or `!`. Parameters are written by position, so that their names do not matter. */
interface Test {
  readonly left: string;
  readonly operator: string;
  readonly right: string;
  /** The types rule it out, so it can hold only for a client that ignores them. */
  readonly isImpossible: boolean;
}

/** The function throws if all of the tests hold. */
interface Guard {
  readonly tests: readonly Test[];
  readonly node: ts.Node;
  readonly wording: string;
}

/** What stands for each variable in the text of a test. */
type Names = ReadonlyMap<ts.Symbol, string>;

const NEGATED: Readonly<Record<string, string>> = {
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
  "==": "!=",
  "!=": "==",
};
const MIRRORED: Readonly<Record<string, string>> = { "<": ">", ">": "<", "<=": ">=", ">=": "<=" };

export function compareGuards(
  comparison: Comparison,
  { before, after }: Both<ts.FunctionLikeDeclaration | undefined>,
  site: Site,
): void {
  if (!before?.body || !after?.body || !comparison.isOwn(after, "after")) return;
  const readers = both(comparison.versions, (_, side) => new GuardReader(comparison, side));
  const now = readers.after.guardsOfFunction(after).filter(({ tests }) => tests.every((test) => !test.isImpossible));
  if (now.length === 0) return;
  const earlier = readers.before.guardsOfFunction(before);
  // The old version threw in a way that is not read as a guard, and the new guard may be the same check.
  if (readers.before.unreadThrows() > readers.after.unreadThrows()) return;
  const gone = earlier.filter((old) => !now.some((guard) => implies(old, guard)));
  for (const guard of now) {
    const positions = positionsIn(guard);
    const isOnOldParameters = positions.length > 0 && positions.every((it) => it < valueParametersOf(before).length);
    const mayBeRewritten = gone.some(
      (old) => positionsIn(old).some((it) => positions.includes(it)) && !areComparable(old, guard),
    );
    if (!isOnOldParameters || mayBeRewritten || earlier.some((old) => implies(guard, old))) continue;
    const label = ts.isConstructorDeclaration(after) ? `the constructor of ${site.label}` : site.label;
    const message = `${label} now throws ${guard.wording}, for arguments that it used to accept.`;
    comparison.propose(site, message, undefined, { before, after: guard.node });
  }
}

export function implementationOf(
  checker: ts.TypeChecker,
  signature: ts.Signature | undefined,
): ts.FunctionLikeDeclaration | undefined {
  const declaration = signature?.declaration;
  if (!declaration || declaration.getSourceFile().isDeclarationFile) return undefined;
  const name = ts.getNameOfDeclaration(declaration);
  const overloads = ts.isConstructorDeclaration(declaration)
    ? declaration.parent.members.filter(ts.isConstructorDeclaration)
    : (name && checker.getSymbolAtLocation(name)?.declarations) || [];
  return [declaration, ...overloads].find(
    (it): it is ts.FunctionLikeDeclaration => ts.isFunctionLike(it) && "body" in it && !!it.body,
  );
}

function positionsIn({ tests }: Guard): number[] {
  return tests.flatMap(({ left, right }) => [...`${left} ${right}`.matchAll(/§(\d+)/g)].map(([, it]) => Number(it)));
}

/** Whether `wide` throws for every argument that `narrow` throws for. */
function implies(narrow: Guard, wide: Guard): boolean {
  return wide.tests.every((needed) => narrow.tests.some((test) => testImplies(test, needed)));
}

function testImplies(a: Test, b: Test): boolean {
  if (a.left !== b.left) return false;
  if (a.operator === b.operator && a.right === b.right) return true;
  if (b.operator === "falsy") return a.operator === "==" && /^(?:null|undefined|0|""|false)$/.test(a.right);
  const [x, y] = [Number(a.right || NaN), Number(b.right || NaN)];
  if (Number.isNaN(x + y) || a.operator === "!=") return false;
  const holds = (operator: string, value: number, bound: number): boolean =>
    (operator.includes("<") && value < bound) ||
    (operator.includes(">") && value > bound) ||
    (operator === "!=" ? value !== bound : operator.includes("=") && value === bound);
  // Both tests are constant between their bounds, so these values stand for all. Lengths are whole and never negative.
  const isCount = /\.(?:length|size)$/.test(a.left);
  const values = [x - 1, x, x + 1, y - 1, y, y + 1, ...(isCount ? [] : [(x + y) / 2])].filter(
    (it) => !isCount || it >= 0,
  );
  return values.every((value) => !holds(a.operator, value, x) || holds(b.operator, value, y));
}

/** Two bounds on one value can be compared. Of other changed tests we cannot tell which accepts more. */
function areComparable(a: Guard, b: Guard): boolean {
  const isBound = ({ right }: Test): boolean => !Number.isNaN(Number(right || NaN));
  return [...a.tests, ...b.tests].every((test) => isBound(test) && test.left === a.tests[0]?.left);
}

class GuardReader {
  private readonly checker: ts.TypeChecker;
  private readonly bodies = new Set<ts.Node>();
  private readonly readThrows = new Set<ts.Node>();

  constructor(
    private readonly comparison: Comparison,
    private readonly side: keyof Both<unknown>,
  ) {
    this.checker = comparison.checkers[side];
  }

  guardsOfFunction(routine: ts.FunctionLikeDeclaration): Guard[] {
    return this.guardsIn(
      routine,
      valueParametersOf(routine).map((_, position) => `§${position}`),
      0,
    );
  }

  /** The number of `throw` statements in the functions so far that belong to no guard, as in a `switch` or a `catch`. */
  unreadThrows(): number {
    return [...this.bodies]
      .flatMap((body) => findAll(body, ts.isThrowStatement))
      .filter((it) => !this.readThrows.has(it)).length;
  }

  private guardsIn(
    routine: ts.FunctionLikeDeclaration,
    values: readonly (string | undefined)[],
    depth: number,
  ): Guard[] {
    const { body } = routine;
    if (!body) return [];
    this.bodies.add(body);
    const names = new Map<ts.Symbol, string>();
    for (const [position, { name }] of valueParametersOf(routine).entries()) {
      this.bind(name, values[position] ?? "?", names);
    }
    return this.guardsAmong(ts.isBlock(body) ? body.statements : [body], names, [[]], depth);
  }

  private bind(name: ts.BindingName, value: string, names: Map<ts.Symbol, string>): void {
    const symbol = ts.isIdentifier(name) ? this.checker.getSymbolAtLocation(name) : undefined;
    if (symbol) names.set(symbol, value);
    for (const element of ts.isObjectBindingPattern(name) ? name.elements : []) {
      this.bind(element.name, `${value}.${(element.propertyName ?? element.name).getText()}`, names);
    }
  }

  /** `cases` are the ways to get to these statements, each a list of tests that hold. */
  private guardsAmong(
    statements: readonly ts.Node[],
    names: Map<ts.Symbol, string>,
    cases: Test[][],
    depth: number,
  ): Guard[] {
    return statements.flatMap((statement, index): Guard[] => {
      const previous = statements[index - 1];
      if (
        ts.isThrowStatement(statement) &&
        index === 1 &&
        previous &&
        ts.isIfStatement(previous) &&
        !previous.elseStatement
      ) {
        this.readThrows.add(statement);
        const { expression: node } = previous;
        return combined(cases, this.casesOf(node, false, names)).map((tests) => ({
          tests,
          node,
          wording: wordingOf(node, false),
        }));
      }
      if (ts.isForOfStatement(statement) && ts.isVariableDeclarationList(statement.initializer)) {
        for (const { name } of statement.initializer.declarations) {
          this.bind(name, `${this.textOf(statement.expression, names)}[]`, names);
        }
        return this.guardsAmong([statement.statement], names, cases, depth);
      }
      if (ts.isBlock(statement)) return this.guardsAmong(statement.statements, names, cases, depth);
      if (!ts.isIfStatement(statement)) return this.guardsInCalls(statement, names, cases, depth);
      const { expression, thenStatement, elseStatement } = statement;
      return [thenStatement, elseStatement].flatMap((branch) => {
        if (!branch || (branch === elseStatement && ts.isIfStatement(branch) && this.throws(thenStatement))) {
          return branch ? this.guardsAmong([branch], names, cases, depth) : [];
        }
        const holds = branch === thenStatement;
        const inner = combined(cases, this.casesOf(expression, holds, names));
        if (!this.throws(branch)) return this.guardsAmong([branch], names, inner, depth);
        return inner.map((tests) => ({ tests, node: expression, wording: wordingOf(expression, holds) }));
      });
    });
  }

  private throws(branch: ts.Statement): boolean {
    const statements = ts.isBlock(branch) ? branch.statements : [branch];
    const last = statements.at(-1);
    if (!last || statements.some(ts.isIfStatement)) return false;
    const result = ts.isReturnStatement(last) || ts.isExpressionStatement(last) ? last.expression : undefined;
    if (ts.isThrowStatement(last)) this.readThrows.add(last);
    if (!result || !ts.isCallExpression(result)) return ts.isThrowStatement(last);
    const isRejection = ts.isReturnStatement(last) && result.expression.getText() === "Promise.reject";
    const body = this.calleeOf(result)?.body;
    const only = body && ts.isBlock(body) && body.statements.length === 1 ? body.statements[0] : undefined;
    return isRejection || (only !== undefined && ts.isThrowStatement(only));
  }

  private guardsInCalls(statement: ts.Node, names: Map<ts.Symbol, string>, cases: Test[][], depth: number): Guard[] {
    const isPlain =
      ts.isExpressionStatement(statement) || ts.isVariableStatement(statement) || ts.isReturnStatement(statement);
    if (!isPlain && !ts.isExpression(statement)) return [];
    for (const { name, initializer } of ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : []) {
      if (initializer) this.bind(name, this.textOf(initializer, names).slice(0, 200), names);
    }
    const isAlwaysRun = (node: ts.Node): boolean =>
      runsInPlace(node) && !ts.isConditionalExpression(node) && !isLogical(node);
    const isCall = (node: ts.Node): node is ts.CallExpression | ts.NewExpression =>
      ts.isCallExpression(node) || ts.isNewExpression(node);
    const calls = findAll(statement, isCall, isAlwaysRun);
    return calls.flatMap((call): Guard[] => {
      const values = (call.arguments ?? []).map((argument) => this.textOf(argument, names));
      const [condition] = call.arguments ?? [];
      if (!condition || !values.some((value) => value.includes("§"))) return [];
      if (this.isAssertion(call)) {
        const inner = combined(cases, this.casesOf(condition, false, names));
        return inner.map((tests) => ({ tests, node: condition, wording: wordingOf(condition, false) }));
      }
      const helper = depth < MAX_HELPER_DEPTH ? this.calleeOf(call) : undefined;
      return (helper ? this.guardsIn(helper, values, depth + 1) : []).flatMap((guard) =>
        combined(cases, [[...guard.tests]]).map((tests) => ({ ...guard, tests })),
      );
    });
  }

  private isAssertion(call: ts.CallExpression | ts.NewExpression): boolean {
    if (/^(?:assert(?:\.ok)?|invariant)$/.test(call.expression.getText())) return true;
    const result = this.calleeOf(call)?.type;
    return result !== undefined && ts.isTypePredicateNode(result) && !!result.assertsModifier && !result.type;
  }

  /** By name only: asking for the resolved signature would type-check every argument. */
  private calleeOf({ expression }: ts.CallExpression | ts.NewExpression): ts.FunctionLikeDeclaration | undefined {
    const isDirect = !ts.isPropertyAccessExpression(expression) || !ts.isCallExpression(expression.expression);
    const found = isDirect ? this.checker.getSymbolAtLocation(expression) : undefined;
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(found) : found;
    if (!this.comparison.isOwn(declarationOf(symbol), this.side)) return undefined;
    return (symbol?.declarations ?? [])
      .flatMap((node): readonly ts.Node[] => {
        if (ts.isClassDeclaration(node)) return node.members.filter(ts.isConstructorDeclaration);
        return ts.isVariableDeclaration(node) && node.initializer ? [node.initializer] : [node];
      })
      .find((node): node is ts.FunctionLikeDeclaration => ts.isFunctionLike(node) && "body" in node && !!node.body);
  }

  /** The ways in which the condition can have the given outcome. */
  private casesOf(condition: ts.Expression, holds: boolean, names: Names): Test[][] {
    const node = innermost(condition);
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
      return this.casesOf(node.operand, !holds, names);
    }
    if (isLogical(node)) {
      const [left, right] = [this.casesOf(node.left, holds, names), this.casesOf(node.right, holds, names)];
      const needsBoth = (node.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken) === holds;
      return needsBoth ? combined(left, right) : [...left, ...right];
    }
    const written = ts.isBinaryExpression(node) ? node.operatorToken.getText().slice(0, 2) : "";
    const outcome = holds ? written : NEGATED[written];
    if (!ts.isBinaryExpression(node) || !(written in NEGATED) || outcome === undefined) {
      const left = this.textOf(node, names);
      if (/\.(?:length|size)$/.test(left)) {
        return [[{ left, operator: holds ? ">" : "==", right: "0", isImpossible: false }]];
      }
      return [
        [{ left, operator: holds ? "truthy" : "falsy", right: "", isImpossible: !holds && this.isAlwaysTrue(node) }],
      ];
    }
    const isMirrored = !this.textOf(node.left, names).includes("§");
    const [subject, value] = isMirrored ? [node.right, node.left] : [node.left, node.right];
    const operator = isMirrored ? (MIRRORED[outcome] ?? outcome) : outcome;
    const right = this.textOf(value, names);
    return [
      [
        {
          left: this.textOf(subject, names),
          operator,
          right,
          isImpossible: this.isImpossible(subject, operator, right),
        },
      ],
    ];
  }

  private isAlwaysTrue(node: ts.Expression): boolean {
    const parts = (it: ts.Expression): readonly ts.Type[] => partsOf(this.checker.getTypeAtLocation(it));
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.InstanceOfKeyword) {
      return parts(node.left).every((type) => type.getSymbol()?.name === node.right.getText());
    }
    if (ts.isCallExpression(node) && node.expression.getText() === "Array.isArray" && node.arguments[0]) {
      return parts(node.arguments[0]).every((type) => this.checker.isArrayLikeType(type));
    }
    return parts(node).every((type) => type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Never));
  }

  private isImpossible(subject: ts.Expression, operator: string, value: string): boolean {
    const { checker } = this;
    const partsAt = (node: ts.Expression): readonly ts.Type[] => {
      const type = checker.getTypeAtLocation(node);
      return partsOf(checker.getBaseConstraintOfType(type) ?? type);
    };
    if (!ts.isTypeOfExpression(subject)) {
      const parts = partsAt(subject);
      if (parts.every((type) => type.flags & ts.TypeFlags.Never)) return true;
      if (operator === "!=") return parts.every((type) => type.isLiteral() && checker.typeToString(type) === value);
      const isPresent = (type: ts.Type): boolean =>
        !(type.flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Null)) &&
        (isPrimitive(type) || !!(type.flags & ts.TypeFlags.Object));
      return operator === "==" && /^(?:null|undefined)$/.test(value) && parts.every(isPresent);
    }
    const kinds = partsAt(subject.expression).flatMap((type) => {
      if (type.flags & ts.TypeFlags.Never) return [];
      if (isPrimitive(type)) return `"${checker.typeToString(checker.getBaseTypeOfLiteralType(type))}"`;
      if (!(type.flags & ts.TypeFlags.Object)) return "?";
      return type.getCallSignatures().length > 0 ? '"function"' : '"object"';
    });
    return !kinds.includes("?") && kinds.every((kind) => (kind === value) === (operator === "!="));
  }

  /** The tokens of an expression, with each parameter, local and numeric constant replaced by what it stands for. */
  private textOf(expression: ts.Node, names: Names): string {
    const node = ts.isExpression(expression) ? innermost(expression) : expression;
    if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
    if (ts.isNumericLiteral(node)) return node.text;
    if (ts.isPropertyAccessExpression(node)) return `${this.textOf(node.expression, names)}.${node.name.text}`;
    if (ts.isFunctionLike(node)) return "function";
    if (!ts.isIdentifier(node)) {
      const children = node.getChildren();
      return children.length > 0 ? children.map((child) => this.textOf(child, names)).join("") : node.getText();
    }
    const symbol = this.checker.getSymbolAtLocation(node);
    const declaration = declarationOf(symbol);
    const constant = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return (symbol && names.get(symbol)) ?? (constant && ts.isNumericLiteral(constant) ? constant.text : node.text);
  }
}

function isLogical(node: ts.Node): node is ts.BinaryExpression {
  const { AmpersandAmpersandToken, BarBarToken } = SyntaxKind;
  return ts.isBinaryExpression(node) && [AmpersandAmpersandToken, BarBarToken].includes(node.operatorToken.kind);
}

function combined(first: readonly Test[][], second: readonly Test[][]): Test[][] {
  return first.flatMap((a) => second.map((b) => [...a, ...b])).slice(0, MAX_CASES);
}

function wordingOf(condition: ts.Expression, holds: boolean): string {
  return `${holds ? "if" : "unless"} \`${condition.getText().replace(/\s+/g, " ")}\``;
}
