import { relativesOf } from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { mayRunLater } from "../../analysis/flow/data-flow";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import { awaitsIn, yieldsIn } from "../../analysis/flow/exits";
import { expressionOf, referencesTo } from "../../analysis/references";
import { type RiskDescription } from "../../analysis/refusal";
import { declarationsAt, implementationCalledBy } from "../../analysis/symbols";
import { isSameExpression } from "../../syntax/case-test";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { isLogging } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { findAll, hasModifier, isThis, isWithin, isWritten } from "../../syntax/tree";
import { CALLS_OTHER_CODE, MENTIONS_CHANCE_OR_TIME, REPEATABLE_STRING_METHODS } from "../../vocabulary/effects";
import { type Dispatch, nodesOf } from "./dispatch";

/** Refuses over a risk to behaviour, or returns if the user has accepted such risks. */
export type Risk = (reason: RiskDescription, where: ts.Node) => void;

/** Whether code of the project or a package gets to run in the middle of these nodes. */
export function letsOtherCodeRun(code: Compilation, nodes: readonly ts.Node[]): boolean {
  const calls = nodes.flatMap((node) => findAll(node, ts.isCallOrNewExpression));
  return awaitsIn(nodes).length + yieldsIn(nodes).length > 0 || calls.some((call) => mayCallUserCode(code, call));
}

function mayCallUserCode({ checker, program }: Compilation, call: ts.CallExpression | ts.NewExpression): boolean {
  const source = checker.getResolvedSignature(call)?.declaration?.getSourceFile();
  const isPlatform = source
    ? program.isSourceFileDefaultLibrary(source) || source.fileName.includes("/@types/node/")
    : isLogging(call);
  const isNamedCallback = (it: ts.Expression): boolean =>
    !ts.isFunctionLike(it) && checker.getTypeAtLocation(it).getCallSignatures().length > 0;
  return !isPlatform || CALLS_OTHER_CODE.test(call.expression.getText()) || !!call.arguments?.some(isNamedCallback);
}

/** The places where the nodes spell a variable or a path such as `order.customer`. */
export function mentionsOf(path: ts.Expression, nodes: readonly ts.Node[]): ts.Expression[] {
  const isMention = (node: ts.Node): node is ts.Expression =>
    node.kind === path.kind && ts.isExpression(node) && isSameExpression(node, path);
  return nodes.flatMap((node) => findAll(node, isMention));
}

/** Whether a path such as `this.rows` has, all through the nodes, the value that it had before them. */
export function staysTheSame(code: Compilation, path: ts.Expression, nodes: readonly ts.Node[]): boolean {
  const node = innermost(path);
  const mentions = mentionsOf(node, nodes);
  if (mentions.some(isWritten)) return false;
  if (ts.isElementAccessExpression(node)) {
    return staysTheSame(code, node.expression, nodes) && staysTheSame(code, node.argumentExpression, nodes);
  }
  if (!ts.isPropertyAccessExpression(node)) {
    return ts.isIdentifier(node) || isThis(node) || ts.isLiteralExpression(node);
  }
  const declarations = declarationsAt(code, node);
  const isSetHere = nodes
    .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
    .some((it) => it.name.text === node.name.text && isWritten(it));
  if (isSetHere || declarations.some(ts.isAccessor) || !staysTheSame(code, node.expression, nodes)) return false;
  const mayComeLate =
    awaitsIn(nodes).length + yieldsIn(nodes).length > 0 || mentions.some((it) => mayRunLater(it, nodes));
  if (!mayComeLate && !letsOtherCodeRun(code, nodes)) return true;
  if (declarations.some((it) => !isOwn(code, it) && !hasModifier(it, ts.SyntaxKind.ReadonlyKeyword))) return false;
  const writes = declarations.flatMap((it) => laterWritesOf(code, it));
  return writes.length === 0 || (!mayComeLate && !mayReach(code, nodes, writes));
}

/** The places that set a property, other than its initialiser and constructors. */
export function laterWritesOf(code: Compilation, declaration: ts.Declaration): ts.Node[] {
  if (hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword) || ts.isEnumMember(declaration)) return [];
  // In JavaScript each assignment to a field declares it.
  const own = ts.isExpression(declaration) ? [declaration] : [];
  return [...own, ...referencesTo(code, declaration).map(expressionOf).filter(isWritten)].filter(
    (write) => ts.findAncestor(write, ts.isFunctionLike)?.kind !== ts.SyntaxKind.Constructor,
  );
}

const MOST_FOLLOWED = 200;

/** Whether the calls in the nodes may lead to one of the targets. A call that we cannot follow may lead anywhere. */
export function mayReach(code: Compilation, nodes: readonly ts.Node[], targets: readonly ts.Node[]): boolean {
  const reached = new Set(nodes);
  for (const node of reached) {
    if (reached.size > MOST_FOLLOWED || targets.some((target) => isWithin(target, node))) return true;
    for (const call of findAll(node, ts.isCallOrNewExpression).filter((it) => mayCallUserCode(code, it))) {
      const callee = implementationCalledBy(code, call);
      const isOverridden = callee && ts.isMethodDeclaration(callee) && relativesOf(code, callee).below.length > 0;
      if (!callee || isOverridden) return true;
      reached.add(callee);
    }
  }
  return false;
}

/**
 * An `if` chain evaluates its subject at each test, and the call evaluates it once. Reports a risk if that can make a
 * difference.
 */
export function checkEvaluatedOnce(code: Compilation, dispatch: Dispatch, risk: Risk): void {
  const { conditional, branches } = dispatch;
  const { subject, form } = conditional;
  if (form === "switch" || branches.flatMap((branch) => branch.labels).length < 2) return;
  if (!isRepeatable(code, subject)) {
    risk(
      {
        problem: `Each test evaluates \`${subject.getText()}\` again, which has side effects`,
        effect: "it will be evaluated only once",
        advice: "Put it into a constant first",
      },
      subject,
    );
  }
  if (form !== "if-sequence") return;
  const earlier = nodesOf(branches.filter((branch) => branch.arms[0]?.fallsThrough));
  const path = withoutStringMethod(subject);
  const isSteady = hasCall(path) ? !noticeable(effectsOf(code, earlier)) : staysTheSame(code, path, earlier);
  if (!isSteady) {
    risk(
      {
        problem: `An arm may change ${quoteCode(subject)} before the next \`if\` tests it, so that two of them run`,
        effect: "only the first of those arms will run",
        advice: "Join the tests with `else` first, if that is what is meant",
      },
      subject,
    );
  }
}

/** Whether it makes no difference how many times in a row the subject is evaluated. */
export function isRepeatable(code: Compilation, subject: ts.Expression): boolean {
  const effects = effectsOf(code, subject);
  const varies = hasCall(subject) && MENTIONS_CHANCE_OR_TIME.test(effects.reads?.getText() ?? "");
  if (varies || findAll(subject, ts.isExpression).some(isWritten)) return false;
  return withoutStringMethod(subject) !== subject || !(effects.acts ?? effects.opaque);
}

function hasCall(node: ts.Node): boolean {
  return findAll(node, ts.isCallOrNewExpression).length > 0;
}

function withoutStringMethod(node: ts.Expression): ts.Expression {
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  const isOne = callee && ts.isPropertyAccessExpression(callee) && REPEATABLE_STRING_METHODS.test(callee.name.text);
  return isOne && !hasCall(callee) ? callee.expression : node;
}
