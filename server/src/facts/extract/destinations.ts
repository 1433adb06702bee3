import { ts } from "../../syntax/compiler";
import { innermost, isTransparent } from "../../syntax/transparent";
import { isAssignment, isSuper } from "../../syntax/tree";
import type { UsageKind } from "../data/bodies";
import type { TermId } from "../data/terms";
import { bindingTerm } from "./binding-terms";
import { expressionTerm, fillsIfMissing, isChoice, thisTerm } from "./expression-terms";
import { lastNameOf, textOfName } from "./names";
import type { Tables } from "./tables";

interface Destination {
  readonly usage: UsageKind;
  /** The declaration or the left side that takes the value itself, and not a literal that holds it. */
  readonly holder?: ts.Node;
  /** The value is used only where no other was given. */
  readonly isFallback?: boolean;
}

const DROPPED: Destination = { usage: "dropped" };

/** Follows the value of an expression to what takes it. */
export function destinationOf(node: ts.Node): Destination {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return { usage: "accessed" };
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    if (parent.expression === node) return DROPPED;
    if (ts.isNewExpression(parent) || isSuper(parent.expression)) return { usage: "wired" };
    return { usage: "passed" };
  }
  if (isTransparent(parent) || ts.isAwaitExpression(parent)) return destinationOf(parent);
  if (ts.isBinaryExpression(parent)) return destinationOfOperand(parent, node);
  if (ts.isConditionalExpression(parent)) return destinationOfBranch(parent, node);
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) {
    return parent.initializer === node ? { usage: "assigned", holder: parent } : DROPPED;
  }
  if (ts.isParameter(parent) || ts.isBindingElement(parent)) {
    return parent.initializer === node ? { usage: "assigned", holder: parent, isFallback: true } : DROPPED;
  }
  if (ts.isArrowFunction(parent)) return isMemoised(parent) ? destinationOf(parent.parent) : { usage: "returned" };
  if (ts.isReturnStatement(parent) || ts.isYieldExpression(parent)) return { usage: "returned" };
  if (ts.isThrowStatement(parent)) return { usage: "thrown" };
  if (ts.isJsxExpression(parent)) return { usage: "passed" };
  return destinationOfPart(parent, node);
}

export function holderTerm(holder: ts.Node, tables: Tables): TermId {
  if (ts.isPropertyDeclaration(holder) || ts.isParameterPropertyDeclaration(holder, holder.parent)) {
    return tables.add("member", thisTerm(tables, holder), textOfName(holder.name));
  }
  return ts.isExpression(holder) ? expressionTerm(tables, holder) : bindingTerm(tables, holder, "value");
}

function destinationOfPart(parent: ts.Node, node: ts.Node): Destination {
  if (ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent) || ts.isJsxSpreadAttribute(parent)) {
    return { usage: "spread" };
  }
  if (ts.isElementAccessExpression(parent)) return parent.expression === node ? { usage: "spread" } : DROPPED;
  const isProperty =
    ts.isShorthandPropertyAssignment(parent) || (ts.isPropertyAssignment(parent) && parent.initializer === node);
  if (!isProperty && !ts.isArrayLiteralExpression(parent)) return DROPPED;
  const { usage } = destinationOf(isProperty ? parent.parent : parent);
  return { usage: usage === "dropped" || usage === "accessed" ? "passed" : usage };
}

function destinationOfOperand(parent: ts.BinaryExpression, node: ts.Node): Destination {
  if (isAssignment(parent)) {
    if (parent.right === node) return { usage: "assigned", holder: parent.left };
    return fillsIfMissing(parent) ? destinationOf(parent) : DROPPED;
  }
  if (!isChoice(parent)) {
    const isYielded = parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken;
    return isYielded ? destinationOf(parent) : DROPPED;
  }
  const destination = destinationOf(parent);
  // `this.db = this.db ?? new Db()` builds it late, but lets nobody give another.
  const isLazy = destination.holder?.getText() === parent.left.getText();
  return parent.right === node && !isLazy ? { ...destination, isFallback: true } : destination;
}

function destinationOfBranch(parent: ts.ConditionalExpression, node: ts.Node): Destination {
  if (parent.condition === node) return DROPPED;
  const other = innermost(parent.whenTrue === node ? parent.whenFalse : parent.whenTrue);
  const destination = destinationOf(parent);
  return ["", "undefined"].includes(lastNameOf(other)) ? destination : { ...destination, isFallback: true };
}

function isMemoised({ parent }: ts.ArrowFunction): boolean {
  return ts.isCallExpression(parent) && lastNameOf(parent.expression) === "useMemo";
}
