import { ts } from "./compiler";
import { isTransparent } from "./transparent";

/** The deepest node at an offset. At a boundary the node that starts there wins over the one that ends there. */
export function nodeAt(source: ts.SourceFile, offset: number): ts.Node {
  let node: ts.Node = source;
  for (;;) {
    let ending: ts.Node | undefined;
    const holds = (child: ts.Node): ts.Node | undefined => {
      if (child.end === offset) ending = child;
      return child.end > offset && child.pos <= offset && child.getStart(source) <= offset ? child : undefined;
    };
    const holding: ts.Node | undefined = ts.forEachChild(node, holds, (list) =>
      nodesTouching(list, { start: offset, end: offset }).find(holds),
    );
    const next: ts.Node | undefined = holding ?? ending;
    if (!next) return node;
    node = next;
  }
}

/** The nodes of a list in source order that touch the span, their leading trivia included. Lists can be long, so it bisects. */
export function nodesTouching<T extends ts.Node>(
  list: readonly T[],
  { start, end }: { start: number; end: number },
): T[] {
  const firstWhere = (test: (node: T) => boolean): number => {
    let [low, high] = [0, list.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const node = list[middle];
      if (node && test(node)) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return list.slice(
    firstWhere((it) => it.end >= start),
    firstWhere((it) => it.pos > end),
  );
}

/** The nodes under `root`, and `root` itself, that pass the test, in source order. */
export function findAll<T extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is T,
  enters: (node: ts.Node) => boolean = () => true,
): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    if (node === root || enters(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** For `findAll`: stays out of code that only runs when it is called. */
export function runsInPlace(node: ts.Node): boolean {
  return !ts.isFunctionLike(node) && !ts.isClassLike(node);
}

/** For `findAll`: stays where `this` means the same. */
export function sharesThis(node: ts.Node): boolean {
  return ts.isArrowFunction(node) || runsInPlace(node);
}

export function isThis(node: ts.Node): node is ts.ThisExpression {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

export function isSuper(node: ts.Node): node is ts.SuperExpression {
  return node.kind === ts.SyntaxKind.SuperKeyword;
}

export function isWithin(node: ts.Node, ancestor: ts.Node): boolean {
  return ts.findAncestor(node, (candidate) => candidate === ancestor) !== undefined;
}

/** A test for being within one of the nodes, whose cost does not depend on how many they are. */
export function withinAny(ancestors: Iterable<ts.Node>): (node: ts.Node) => boolean {
  const all = new Set(ancestors);
  return (node) => ts.findAncestor(node, (it) => all.has(it)) !== undefined;
}

export function modifierNodesOf(node: ts.Node): readonly ts.Modifier[] {
  return (ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined) ?? [];
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return modifierNodesOf(node).some((modifier) => modifier.kind === kind);
}

export function decoratorsOf(node: ts.Node): readonly ts.Decorator[] {
  return (ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined) ?? [];
}

/** The statement of the file that holds the node. */
export function topLevelOf(node: ts.Node): ts.Statement | undefined {
  return ts.findAncestor(node, (it): it is ts.Statement => !ts.isSourceFile(it) && ts.isSourceFile(it.parent));
}

/** The statement of the file, or of the nearest namespace, that holds the node. */
export function moduleLevelOf(node: ts.Node): ts.Statement | undefined {
  return ts.findAncestor(
    node,
    (it): it is ts.Statement => !ts.isSourceFile(it) && (ts.isSourceFile(it.parent) || ts.isModuleBlock(it.parent)),
  );
}

/** Whether an identifier refers to something in scope, as opposed to naming a declaration, property or label. */
export function isScopeReference(node: ts.Identifier): boolean {
  const parent = node.parent;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  if (ts.isQualifiedName(parent)) return parent.left === node && !isImportTypeQualifier(parent);
  if (ts.isImportTypeNode(parent)) return false;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(node.text);
  const roles = parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return ![roles.name, roles.propertyName, roles.label].includes(node);
}

function isImportTypeQualifier(name: ts.Node): boolean {
  return ts.isQualifiedName(name) ? isImportTypeQualifier(name.parent) : ts.isImportTypeNode(name);
}

/** Whether the expression is assigned to, incremented or deleted, also through an assertion or a pattern. */
export function isWritten(node: ts.Node): boolean {
  const parent = node.parent;
  if (isAssignment(parent)) return parent.left === node;
  if (isIncrementOrDecrement(parent)) return true;
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === node;
  if (ts.isPropertyAssignment(parent)) return parent.initializer === node && isWritten(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === node && isWritten(parent.parent);
  if (ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent)) return isWritten(parent.parent);
  if (isTransparent(parent)) return parent.expression === node && isWritten(parent);
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  return ts.isDeleteExpression(parent);
}

function isIncrementOrDecrement(node: ts.Node): boolean {
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return false;
  return node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken;
}

/** The call whose callee is this node, if there is one. */
export function callOf(callee: ts.Node): ts.CallExpression | undefined {
  const { parent } = callee;
  return ts.isCallExpression(parent) && parent.expression === callee ? parent : undefined;
}

export function isJavaScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

export function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
  if (!ts.isBinaryExpression(node)) return false;
  return (
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment && node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
  );
}

/** Whether the node declares a variable, a parameter or an element of a destructuring pattern. */
export function isBinding(node: ts.Node): node is ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement {
  return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
}

/** Whether it declares a variable with `const`. */
export function isConstant(node: ts.Node): boolean {
  const isVariable = ts.isVariableDeclaration(node) || ts.isBindingElement(node);
  return isVariable && (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) !== 0;
}

/** A primitive value that is written out. */
export function isLiteralValue(node: ts.Node): boolean {
  if (ts.isLiteralExpression(node)) return !ts.isRegularExpressionLiteral(node);
  if (ts.isIdentifier(node)) return node.text === "undefined";
  return [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword].includes(node.kind);
}

/** Whether a name stands where the compiler erases it. */
export function isInType(node: ts.Node): boolean {
  const isErased = (it: ts.Node): boolean => {
    if (!ts.isExpressionWithTypeArguments(it)) return ts.isTypeNode(it) || ts.isInterfaceDeclaration(it);
    return ts.isHeritageClause(it.parent) && it.parent.token === ts.SyntaxKind.ImplementsKeyword;
  };
  return ts.findAncestor(node.parent, (it) => isErased(it) || (ts.isStatement(it) ? "quit" : false)) !== undefined;
}

/** The names of `a.b.c`, if the expression is no more than that. */
export function pathOf(node: ts.Expression): ts.Identifier[] | undefined {
  if (ts.isIdentifier(node)) return [node];
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.name)) return undefined;
  const before = pathOf(node.expression);
  return before && [...before, node.name];
}

export function isClosure(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}
