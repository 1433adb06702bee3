import { hasOwnSource, lineageOf } from "../../analysis/classes/class-reach";
import { fieldAssignmentIn, setUpCodeBefore, setUpCodeOf } from "../../analysis/classes/construction";
import type { Compilation } from "../../analysis/compilation";
import type { Call } from "../../analysis/flow/callers";
import { type Effects, effectsOf, noticeable, orderMatters } from "../../analysis/flow/effects";
import { findInPlace } from "../../analysis/flow/exits";
import { type RiskDescription } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { runnerBefore } from "../../edits/verify/load-order";
import { constructorOf } from "../../syntax/class-members";
import { defaultsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import { innermost } from "../../syntax/transparent";
import { findAll, hasModifier, isAssignment, isInType, isScopeReference, isSuper } from "../../syntax/tree";
import { describe } from "../../transforms/signatures/callee";
import { frameOf } from "./own-values";
import type { Owner } from "./owner";
import type { Use } from "./target";

/** A reason not to evaluate a use earlier than today, and the place that shows it. */
const BUILD_IN_PLACE = "Use the variant `factory`, which builds it at the same moment as today";

export interface Obstacle<Reason = RiskDescription> {
  readonly reason: Reason;
  readonly node: ts.Node;
}

/** Whether the use runs at most once for each time that the owner is built or called. */
export function runsOnce(use: Call, { node, kind }: Owner): boolean {
  const frame = frameOf(use);
  if (kind === "callback" || !frame || ts.isIterationStatement(frame, false)) return false;
  if (!ts.isClassLike(node)) return frame === node;
  return frame.parent === node && (ts.isConstructorDeclaration(frame) || ts.isPropertyDeclaration(frame));
}

/** Why the callers cannot evaluate a use that runs once. `moved` are the uses that they evaluate too, in the same order. */
export function whyNotEarlier(code: Compilation, use: Call, owner: Owner, moved: readonly Use[]): Obstacle | undefined {
  const what = `\`${use.expression.getText()}\``;
  const effects = effectsOf(code, use);
  const { steps, condition } = codeBefore(code, use, owner);
  const mayFail = noticeable(effects) ?? effectsOf(code, use.arguments ?? []).reads;
  if (condition && mayFail) {
    return {
      reason: {
        problem: `${what} is built only on some paths or inside a \`try\``,
        effect: "callers will always build it first, with whatever its constructor does or throws",
        advice: BUILD_IN_PLACE,
      },
      node: condition,
    };
  }
  if (effects.throws && hasModifier(owner.node, ts.SyntaxKind.AsyncKeyword)) {
    return {
      reason: {
        problem: `Building ${what} can throw, inside the async ${describe(owner.node)}`,
        effect: "the caller will get that error at once, and not as a rejected promise",
        advice: BUILD_IN_PLACE,
      },
      node: effects.throws,
    };
  }
  const earlier = steps.flatMap((step) => observablePartsOf(code, step)).filter((step) => !moved.includes(step as Use));
  const clash = earlier.find((step) => orderMatters(effectsOf(code, step), effects));
  return (
    clash && {
      reason: {
        problem: `As an instance, ${what} would be built before the code at ${whereIs(clash)} and not after it`,
        effect: "their side effects will happen in the opposite order",
        advice: BUILD_IN_PLACE,
      },
      node: clash,
    }
  );
}

/** Why an object that is built on demand cannot be built with its owner: a class or constant that it needs may not exist yet. */
export function whyNotYet(code: Compilation, use: Use, owner: Owner): Obstacle | undefined {
  for (const name of findAll(use, ts.isIdentifier).filter((it) => isScopeReference(it) && !isInType(it))) {
    const declaration = declarationsAt(code, name).find((it) => ts.isClassLike(it) || ts.isVariableDeclaration(it));
    const node = declaration && hasOwnSource(code, declaration) && runnerBefore(code, declaration, owner.node);
    if (node) {
      return {
        reason: {
          problem: `The code at ${whereIs(node)} needs ${describe(owner.node)} as modules load, before \`${name.text}\` exists`,
          effect: "that code may throw as it loads",
          advice: `Declare \`${name.text}\` earlier, or use the variant \`factory\``,
        },
        node,
      };
    }
  }
  return undefined;
}

/** The effects of building an instance of the class, apart from storing values in its own fields. */
export function setUpEffectsOf(code: Compilation, owner: ts.ClassLikeDeclaration): Effects {
  return effectsOf(
    code,
    setUpCodeOf(code, lineageOf(code, owner)).flatMap((step) => observablePartsOf(code, step)),
  );
}

/** The code that runs between the owner's start and the use, and a branch, handler or `return` that the use depends on. */
function codeBefore(code: Compilation, use: Call, { node: owner }: Owner): { steps: ts.Node[]; condition?: ts.Node } {
  const frame = frameOf(use);
  const steps: ts.Node[] = [];
  let condition: ts.Node | undefined = !ts.isClassLike(owner) ? owner.asteriskToken : undefined;
  for (let node: ts.Node = use; frame && node.parent !== frame; node = node.parent) {
    const { parent } = node;
    if (guards(parent, node)) condition ??= parent;
    const isTarget = (child: ts.Node): boolean =>
      ts.isBinaryExpression(parent) && isAssignment(parent) && child === parent.left;
    ts.forEachChild(parent, (child) => void (child.end <= node.pos && !isTarget(child) && steps.push(child)));
  }
  condition ??= findInPlace(steps, ts.isReturnStatement)[0];
  const signature = ts.isClassLike(owner) ? constructorOf(owner) : owner;
  steps.push(...defaultsOf(signature));
  if (ts.isClassLike(owner)) steps.push(...setUpCodeBefore(code, owner, use));
  return { steps, condition };
}

/** Whether the parent decides if, or under what handler, its child runs. */
export function guards(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent)) return parent.expression !== node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isBinaryExpression(parent)) {
    return parent.right === node && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText());
  }
  return (
    ts.isTryStatement(parent) ||
    ts.isBindingElement(parent) ||
    (ts.isOptionalChain(parent) && parent.expression !== node)
  );
}

/** The parts of a step whose order can be noticed. Storing a value in a new variable or a plain field cannot be. */
function observablePartsOf(code: Compilation, step: ts.Node): ts.Node[] {
  if (ts.isVariableStatement(step)) {
    return step.declarationList.declarations.flatMap((it) =>
      it.initializer ? observablePartsOf(code, it.initializer) : [],
    );
  }
  const isInConstructor = ts.findAncestor(step, ts.isFunctionLike)?.kind === ts.SyntaxKind.Constructor;
  const stored = isInConstructor ? fieldAssignmentIn(code, step)?.value : undefined;
  if (stored) return observablePartsOf(code, stored);
  if (ts.isExpressionStatement(step)) return observablePartsOf(code, step.expression);
  if (ts.isCallExpression(step) && isSuper(step.expression)) return [...step.arguments];
  return [ts.isExpression(step) ? innermost(step) : step];
}
