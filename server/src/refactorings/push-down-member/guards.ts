import { isInstanceTest } from "../../analysis/classes/class-values";
import { classNamedBy, declarationOfType, declaredTypeOf } from "../../analysis/classes/hierarchy";
import { type Implementation, lookalikesOf, typeOfImplementation } from "../../analysis/classes/implementers";
import { canComplete } from "../../analysis/flow/exits";
import { mayBeMissing, membersOfUnion, reliesOnNarrowing, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { assertedLiteralOf } from "../../analysis/flow/plain-data";
import { localSymbolAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { findAll, isScopeReference, isWithin, isWritten } from "../../syntax/tree";
import type { Family } from "./family";

/** A test that keeps the refusing class away from a use. It can ask for the new class instead. */
export interface GuardingTest {
  readonly condition: ts.Expression;
  readonly subject: ts.Expression;
  /** The condition is true for the objects that support the member, as `!(bird instanceof Penguin)` is. */
  readonly holdsForSupporting: boolean;
  /** The test has to stay: its other branch needs the refusing class, or values from outside the family pass it. */
  readonly isNeeded: boolean;
}

/** Reads `if (!(bird instanceof Penguin)) bird.fly()`, its `else` form, and the same as an early exit. */
export function guardAround(family: Family, receiver: ts.Node): GuardingTest | undefined {
  const scope = ts.findAncestor(receiver, (it) => ts.isFunctionLike(it) || ts.isSourceFile(it));
  if (!ts.isIdentifier(receiver) || !scope) return undefined;
  if (findAll(scope, ts.isIdentifier).some((it) => it.text === receiver.text && isWritten(it))) return undefined;
  const isBranching = (it: ts.Node): it is ts.IfStatement | ts.ConditionalExpression =>
    ts.isIfStatement(it) || ts.isConditionalExpression(it);
  return findAll(scope, isBranching).flatMap((branching) => {
    const isIf = ts.isIfStatement(branching);
    const guard = readGuard(family, isIf ? branching.expression : branching.condition, receiver);
    if (!guard) return [];
    const [yes, no] = isIf
      ? [branching.thenStatement, branching.elseStatement]
      : [branching.whenTrue, branching.whenFalse];
    const safe = guard.holdsForSupporting ? yes : no;
    const exitsEarly =
      isIf && !guard.holdsForSupporting && !canComplete(family.code.checker, [branching.thenStatement]);
    const isAfterExit = exitsEarly && receiver.pos >= branching.end && isWithin(receiver, branching.parent);
    return isAfterExit || (safe && isWithin(receiver, safe)) ? [guard] : [];
  })[0];
}

function readGuard(family: Family, condition: ts.Expression, receiver: ts.Identifier): GuardingTest | undefined {
  const { code, highestRefusing, bases } = family;
  const whole = innermost(condition);
  const holdsForSupporting = ts.isPrefixUnaryExpression(whole) && whole.operator === ts.SyntaxKind.ExclamationToken;
  const isTestOfReceiver = (test: ts.Expression): test is ts.BinaryExpression =>
    isInstanceTest(test) && localSymbolAt(code, test.left) === localSymbolAt(code, receiver);
  const tests = alternativesOf(holdsForSupporting ? whole.operand : whole);
  if (!tests.every(isTestOfReceiver)) return undefined;
  const tested = tests.map((test) => classNamedBy(code, test.right));
  const isExact =
    tested.every((it) => it && highestRefusing.includes(it)) && highestRefusing.every((it) => tested.includes(it));
  const type = code.checker.getTypeAtLocation(receiver);
  const mayBeAnything = type.flags & ts.TypeFlags.Any;
  if (!isExact || bases.length > 1 || mayBeAnything) return undefined;
  const declared = unnarrowedTypeOf(code, receiver);
  const narrows = findAll(condition.parent.parent, ts.isIdentifier).some(
    (it) => it.text === receiver.text && isScopeReference(it) && reliesOnNarrowing(code, it, declared),
  );
  const isNeeded = narrows || tests.some((test) => mayBeUnrelated(family, test.left)) || hasStructuralSubtypes(family);
  return { condition, subject: receiver, holdsForSupporting, isNeeded };
}

/** Whether the value may be missing or of an unrelated type, and so be neither a refuser nor of the new class. */
function mayBeUnrelated({ code, base, supporting, refusing }: Family, value: ts.Expression): boolean {
  const own = code.checker.getTypeAtLocation(value);
  const type = code.checker.getBaseConstraintOfType(own) ?? own;
  const isRelated = (member: ts.Type): boolean =>
    [base, ...supporting, ...refusing].some((it) => it === declarationOfType(member));
  return mayBeMissing(code, type, true) || !membersOfUnion(type).every(isRelated);
}

/** Whether something passes for the base without inheriting from it, and so would fail a test for the new class. */
export function hasStructuralSubtypes({ code, base, supporting, refusing }: Family): boolean {
  const type = declaredTypeOf(code, base);
  const isStructuralSubtype = (it: Implementation): boolean =>
    ![...supporting, ...refusing].some((subclass) => subclass === it) &&
    (base.typeParameters !== undefined || code.checker.isTypeAssignableTo(typeOfImplementation(code, it), type));
  return lookalikesOf(code, type).some(isStructuralSubtype) || assertedLiteralOf(code, base) !== undefined;
}

function alternativesOf(condition: ts.Expression): ts.Expression[] {
  const node = innermost(condition);
  const isEither = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.BarBarToken;
  return isEither ? [...alternativesOf(node.left), ...alternativesOf(node.right)] : [node];
}
