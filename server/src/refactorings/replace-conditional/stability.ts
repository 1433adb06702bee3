import { type Compilation, isOwn } from "../../analysis/compilation";
import { mayRunLater } from "../../analysis/data-flow";
import { effectsOf, noticeable } from "../../analysis/effects";
import { awaitsIn, yieldsIn } from "../../analysis/exits";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { isSameExpression } from "../../syntax/case-test";
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { findAll, hasModifier, isThis, isWritten } from "../../syntax/tree";
import { type Dispatch, nodesOf } from "./dispatch";

/** Refuses over a risk to behaviour, or returns if the user has accepted such risks. */
export type Risk = (reason: string, where: ts.Node) => void;

/** Whether code of the project or a package gets to run in the middle of these nodes. */
export function letsOtherCodeRun(code: Compilation, nodes: readonly ts.Node[]): boolean {
  const { checker, program } = code;
  const leavesThePlatform = (call: ts.CallExpression | ts.NewExpression): boolean => {
    const source = checker.getResolvedSignature(call)?.declaration?.getSourceFile();
    const isPlatform =
      source && (program.isSourceFileDefaultLibrary(source) || source.fileName.includes("/@types/node/"));
    const isNamedCallback = (it: ts.Expression): boolean =>
      !ts.isFunctionLike(it) && checker.getTypeAtLocation(it).getCallSignatures().length > 0;
    return (
      !isPlatform || /\.(call|apply|emit)$/.test(call.expression.getText()) || !!call.arguments?.some(isNamedCallback)
    );
  };
  const calls = nodes.flatMap((node) => findAll(node, ts.isCallOrNewExpression));
  return awaitsIn(nodes).length + yieldsIn(nodes).length > 0 || calls.some(leavesThePlatform);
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
  if (!ts.isPropertyAccessExpression(node))
    return ts.isIdentifier(node) || isThis(node) || ts.isLiteralExpression(node);
  const declarations = declarationsAt(code, node);
  const isSetHere = nodes
    .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
    .some((it) => it.name.text === node.name.text && isWritten(it));
  if (isSetHere || declarations.some(ts.isAccessor) || !staysTheSame(code, node.expression, nodes)) return false;
  const isUndisturbed = !letsOtherCodeRun(code, nodes) && !mentions.some((it) => mayRunLater(it, nodes));
  return isUndisturbed || declarations.every((it) => isSetOnce(code, it));
}

/** A property that only its initialiser or a constructor sets. */
export function isSetOnce(code: Compilation, declaration: ts.Declaration): boolean {
  if (hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword) || ts.isEnumMember(declaration)) return true;
  const isInConstructor = (node: ts.Node): boolean =>
    ts.findAncestor(node, ts.isFunctionLike)?.kind === ts.SyntaxKind.Constructor;
  // In JavaScript each assignment to a field declares it.
  if (ts.isExpression(declaration) && !isInConstructor(declaration)) return false;
  const writes = referencesTo(code, declaration).map(expressionOf).filter(isWritten);
  return isOwn(code, declaration) && writes.every(isInConstructor);
}

/** A chain asks its subject at each test, and the call asks it once. */
export function checkAskedOnce(code: Compilation, dispatch: Dispatch, risk: Risk): void {
  const { conditional, branches } = dispatch;
  const { subject, form } = conditional;
  if (form === "switch" || branches.flatMap((branch) => branch.labels).length < 2) return;
  const effects = effectsOf(code, subject);
  const isCall = findAll(subject, ts.isCallOrNewExpression).length > 0;
  const isStringMethod = /^[\w$.?]+\.(to\w+Case|trim|toString)\(\)$/.test(subject.getText());
  const isUnrepeatable = isCall && /\b(random|now)\b/.test(effects.reads?.getText() ?? "");
  const writes = findAll(subject, ts.isExpression).some(isWritten);
  if (writes || isUnrepeatable || (!isStringMethod && (effects.acts ?? effects.opaque))) {
    risk(
      `Each test evaluates \`${subject.getText()}\` again, which has effects; the call would evaluate it once`,
      subject,
    );
  }
  if (form !== "if-sequence") return;
  const earlier = nodesOf(branches.filter((branch) => branch.arms[0]?.fallsThrough));
  const isSteady = isCall ? !noticeable(effectsOf(code, earlier)) : staysTheSame(code, subject, earlier);
  if (!isSteady) throw new Refusal("An arm may change what the next `if` tests, so that two of them run", subject);
}
