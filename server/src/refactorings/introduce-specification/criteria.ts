// Takes the conditions of the filters apart into criteria, and finds those that several filters share.
import type { Compilation } from "../../analysis/compilation";
import { type FreeVariable, freeVariablesOf, writesTo } from "../../analysis/flow/data-flow";
import { unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { localSymbolAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { elementReadsIn, type FilterFunction, type Test } from "../../syntax/filter-function";
import { findAll, isLiteralValue, isSuper, isThis, isWithin } from "../../syntax/tree";

/** One question about an element. Its tests are joined by `&&`. */
export interface Criterion {
  readonly filter: FilterFunction;
  readonly tests: readonly Test[];
  /** The parameters of the filter, and other local variables, that it reads. */
  readonly inputs: readonly FreeVariable[];
  /** It reads `this`, a private member or a variable that changes, and so can only be written where it is. */
  readonly isBound: boolean;
  /** Equal for criteria that differ only in the names of their variables. */
  readonly key: string;
}

export interface Combination {
  readonly operator: "&&" | "||";
  readonly operands: readonly Specification[];
}

export type Specification = Criterion | Combination;

const { AmpersandAmpersandToken: AND, BarBarToken: OR } = ts.SyntaxKind;

export function specificationOf(code: Compilation, filter: FilterFunction): Specification {
  return conjunctionOf(
    code,
    filter,
    filter.tests.flatMap((test) => operandsOf(test, AND)),
  );
}

export function criteriaIn(specification: Specification): Criterion[] {
  return "operands" in specification ? specification.operands.flatMap(criteriaIn) : [specification];
}

export function operatorsIn(specification: Specification): Combination["operator"][] {
  return "operands" in specification ? [specification.operator, ...specification.operands.flatMap(operatorsIn)] : [];
}

/** For `plant.light === "sun"`: the literal, and the text that the test would have with a parameter in its place. */
export function withLiteralAsInput(
  code: Compilation,
  criterion: Criterion,
): { literal: ts.Expression; shape: string } | undefined {
  const [test, more] = criterion.tests;
  if (!test || more || criterion.inputs.length > 0 || !ts.isBinaryExpression(test.condition)) return undefined;
  const literal = test.condition.right;
  const isEnumMember = (localSymbolAt(code, literal)?.flags ?? 0) & ts.SymbolFlags.EnumMember;
  if (!isLiteralValue(literal) && !isEnumMember) return undefined;
  return { literal, shape: shapeOf(code, criterion.filter, criterion.tests, [[literal]]) };
}

/** A key without the types of the inputs. */
export function shapeIn({ key }: Criterion): string {
  return key.slice(0, key.indexOf("\n"));
}

/** Drops parentheses and double negations. */
function simplified({ condition, isNegated }: Test): Test {
  if (ts.isParenthesizedExpression(condition)) return simplified({ condition: condition.expression, isNegated });
  const isNot = ts.isPrefixUnaryExpression(condition) && condition.operator === ts.SyntaxKind.ExclamationToken;
  return isNot && isNegated ? simplified({ condition: condition.operand, isNegated: false }) : { condition, isNegated };
}

/** A guard that skips on `a || b` keeps what is `!a && !b`. */
function operandsOf(whole: Test, operator: typeof AND | typeof OR): Test[] {
  const test = simplified(whole);
  const { condition, isNegated } = test;
  const written = isNegated === (operator === AND) ? OR : AND;
  if (!ts.isBinaryExpression(condition) || condition.operatorToken.kind !== written) return [test];
  return [condition.left, condition.right].flatMap((it) => operandsOf({ condition: it, isNegated }, operator));
}

/** A test stays with the earlier ones that it relies on, as in `plant.bed !== undefined && plant.bed.row === row`. */
function conjunctionOf(code: Compilation, filter: FilterFunction, tests: readonly Test[]): Specification {
  const runs: Test[][] = [];
  for (const test of tests) {
    const isGuarded = (run: readonly Test[]): boolean =>
      !readsElement(filter, run) || (isPresenceTest(run) && sharesProperty(filter, run, test));
    const related = runs.findIndex((run) => sharesProperty(filter, run, test) || sharesInput(code, filter, run, test));
    const last = runs.at(-1);
    const from = isNarrowed(code, test)
      ? Math.max(related, 0)
      : last && isGuarded(last)
        ? runs.length - 1
        : runs.length;
    const start = readsElement(filter, [test]) ? from : Math.min(from, Math.max(runs.length - 1, 0));
    runs.push([...runs.splice(start).flat(), test]);
  }
  const operands = runs.map((run) => disjunctionOf(code, filter, run));
  return operands.length === 1 && operands[0] ? operands[0] : { operator: "&&", operands };
}

function disjunctionOf(code: Compilation, filter: FilterFunction, tests: readonly Test[]): Specification {
  const alternatives = tests.length === 1 ? tests.flatMap((test) => operandsOf(test, OR)) : [];
  const standsAlone = (test: Test, index: number): boolean =>
    readsElement(filter, [test]) &&
    !isNarrowed(code, test) &&
    !alternatives.slice(0, index).some((it) => isPresenceTest([it]) && sharesProperty(filter, [it], test));
  if (alternatives.length < 2 || !alternatives.every(standsAlone)) return criterionOf(code, filter, tests);
  return { operator: "||", operands: alternatives.map((it) => conjunctionOf(code, filter, operandsOf(it, AND))) };
}

function propertiesIn({ element }: FilterFunction, tests: readonly Test[]): (string | undefined)[] {
  return tests.flatMap(({ condition }) => elementReadsIn(condition, element).map(({ property }) => property));
}

function readsElement(filter: FilterFunction, tests: readonly Test[]): boolean {
  return propertiesIn(filter, tests).length > 0;
}

function sharesProperty(filter: FilterFunction, run: readonly Test[], test: Test): boolean {
  return propertiesIn(filter, run).some((it) => propertiesIn(filter, [test]).includes(it));
}

function sharesInput(code: Compilation, filter: FilterFunction, run: readonly Test[], test: Test): boolean {
  const own = inputsOf(code, filter, [test]);
  return inputsOf(code, filter, run).some(({ declaration }) => own.some((it) => it.declaration === declaration));
}

/** It asks only whether a value is there. JavaScript has no types to show that the next test relies on that. */
function isPresenceTest(tests: readonly Test[]): boolean {
  return tests.every(({ condition }) => /^!*[\w$.?]+(\s*[!=]==?\s*(null|undefined))?$/.test(condition.getText()));
}

/** Whether an earlier test has told the compiler something about a value that this one uses. */
function isNarrowed(code: Compilation, { condition }: Test): boolean {
  const isValue = (it: ts.Node): it is ts.Expression =>
    ts.isPropertyAccessExpression(it) ||
    (ts.isIdentifier(it) && !(ts.isPropertyAccessExpression(it.parent) && it.parent.name === it));
  const seen = new Set<string>();
  return findAll(condition, isValue).some((value) => {
    // Only the first mention counts, as the test itself may narrow the later ones.
    if (seen.has(value.getText()) || ts.isOptionalChain(value)) return false;
    seen.add(value.getText());
    const declared = unnarrowedTypeOf(code, value);
    // A property that every member of a union has can be read whichever member it is.
    const property = ts.isPropertyAccessExpression(value.parent) && declared.getProperty(value.parent.name.text);
    if (property && ts.isPropertyAccessExpression(value.parent)) {
      return !code.checker.isTypeAssignableTo(
        code.checker.getTypeOfSymbol(property),
        unnarrowedTypeOf(code, value.parent),
      );
    }
    return declared.isUnion() && !code.checker.isTypeAssignableTo(declared, code.checker.getTypeAtLocation(value));
  });
}

function inputsOf(code: Compilation, { element }: FilterFunction, tests: readonly Test[]): FreeVariable[] {
  const conditions = tests.map(({ condition }) => condition);
  const reads = conditions.flatMap((it) => ownReadsOf(code, it, element));
  return freeVariablesOf(code, conditions).filter(
    ({ isLocal, references }) => isLocal && !reads.some(({ name }) => references.includes(name)),
  );
}

function criterionOf(code: Compilation, filter: FilterFunction, tests: readonly Test[]): Criterion {
  const inputs = inputsOf(code, filter, tests);
  const isOfClass = (it: ts.Node): it is ts.Node => {
    if (isThis(it) || isSuper(it) || ts.isPrivateIdentifier(it)) return true;
    const member = ts.isPropertyAccessExpression(it) ? localSymbolAt(code, it)?.valueDeclaration : undefined;
    return !!member && (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
  };
  const isBound =
    tests.some(({ condition }) => findAll(condition, isOfClass).length > 0) ||
    inputs.some(({ declaration }) => writesTo(code, declaration, "in its file").length > 0);
  const shape = shapeOf(
    code,
    filter,
    tests,
    inputs.map(({ references }) => references),
  );
  const types = inputs.map(({ symbol }) =>
    code.checker.typeToString(code.checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation),
  );
  return { filter, tests, inputs, isBound, key: `${shape}\n${types.join("\n")}` };
}

/** The tokens of the tests, with the element and each input under a fixed name. */
function shapeOf(
  code: Compilation,
  { element }: FilterFunction,
  tests: readonly Test[],
  inputs: readonly (readonly ts.Node[])[],
): string {
  const reads = tests.flatMap(({ condition }) => ownReadsOf(code, condition, element));
  const tokensOf = (node: ts.Node): string[] => {
    const input = inputs.findIndex((uses) => uses.includes(node));
    if (input >= 0) return [`@${input}`];
    const read = reads.find(({ name }) => name === node);
    if (read) return ts.isIdentifier(element) ? ["@"] : ["@", ".", read.property ?? ""];
    const children = node.getChildren().filter((it) => !ts.isJSDoc(it));
    return children.length > 0 ? children.flatMap(tokensOf) : [node.getText()];
  };
  return JSON.stringify(
    tests.map(({ condition, isNegated }) => {
      const opposite = oppositeOf(condition);
      if (!opposite || !ts.isBinaryExpression(condition)) return [isNegated, ...tokensOf(condition)];
      const sides = [condition.left, condition.right];
      // `wanted === item.size` is the same test as `item.size === wanted`.
      if (inputs.flat().includes(condition.left)) sides.reverse();
      return [isNegated ? opposite : condition.operatorToken.getText(), ...sides.map(tokensOf)];
    }),
  );
}

/** The mentions of the element, without those of a nested callback's parameter that has the same name. */
export function ownReadsOf(
  code: Compilation,
  condition: ts.Node,
  element: FilterFunction["element"],
): ReturnType<typeof elementReadsIn> {
  return elementReadsIn(condition, element).filter(
    ({ name }) => !localSymbolAt(code, name)?.declarations?.some((it) => isWithin(it, condition)),
  );
}

/** The operator that gives the opposite answer. `<` has none, because of `NaN`. */
export function oppositeOf(condition: ts.Expression): string | undefined {
  const operator = ts.isBinaryExpression(condition) ? condition.operatorToken.getText() : "";
  return /^[!=]==?$/.test(operator) ? (operator.startsWith("!") ? "=" : "!") + operator.slice(1) : undefined;
}
