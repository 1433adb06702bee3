import { derived } from "../../facts/store/memo";
import { isParameterProperty } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll, isConstant, isScopeReference, isWithin, isWritten, withinAny } from "../../syntax/tree";
import { CALLS_BACK_AT_ONCE } from "../../vocabulary/effects";
import { memoised } from "../../workspace/memo";
import type { Compilation } from "../compilation";
import { allOccurrencesOf, expressionOf, occurrencesOf, scopeAround } from "../references";
import { declarationsAt, localSymbolAt } from "../symbols";
import { type Exit, exitsOf } from "./exits";

/** A variable or function that some code uses, and that its file declares outside that code. */
export interface FreeVariable {
  readonly name: string;
  readonly symbol: ts.Symbol;
  readonly declaration: ts.Declaration;
  /** The references to it inside that code. */
  readonly references: readonly ts.Identifier[];
  /** It belongs to a function or a block, so that code elsewhere cannot name it. */
  readonly isLocal: boolean;
}

/** The free variables of the nodes, in the order of their declarations. Top-level imports and globals are left out. */
export function freeVariablesOf(code: Compilation, nodes: readonly ts.Node[]): FreeVariable[] {
  const found = new Map<ts.Declaration, FreeVariable & { references: ts.Identifier[] }>();
  const isInside = withinAny(nodes);
  for (const reference of new Set(nodes.flatMap((node) => findAll(node, ts.isIdentifier)).filter(isScopeReference))) {
    const symbol = localSymbolAt(code, reference);
    // In JavaScript the compiler takes a variable that holds a `require` for an import, even inside a function.
    const isAlias = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Alias) !== 0;
    const declaration = isAlias ? symbol.declarations?.find(isLocalDeclaration) : symbol?.valueDeclaration;
    if (!symbol || !declaration || !isVariable(declaration)) continue;
    if (declaration.getSourceFile() !== reference.getSourceFile()) continue;
    if (isInside(declaration)) continue;
    const isLocal = isLocalDeclaration(declaration);
    const variable = found.get(declaration) ?? { name: reference.text, symbol, declaration, references: [], isLocal };
    variable.references.push(reference);
    found.set(declaration, variable);
  }
  return [...found.values()].sort((a, b) => a.declaration.pos - b.declaration.pos);
}

function isVariable(declaration: ts.Declaration): boolean {
  return (
    ts.isVariableDeclaration(declaration) ||
    ts.isParameter(declaration) ||
    ts.isBindingElement(declaration) ||
    ts.isFunctionDeclaration(declaration) ||
    ts.isFunctionExpression(declaration)
  );
}

function isLocalDeclaration(declaration: ts.Declaration): boolean {
  const isScope = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) ||
    ts.isBlock(node) ||
    ts.isCaseBlock(node) ||
    ts.isCatchClause(node) ||
    ts.isIterationStatement(node, false);
  return ts.isFunctionExpression(declaration) || ts.findAncestor(declaration.parent, isScope) !== undefined;
}

/** Every use of a variable in its file. */
export function usesOfVariable(code: Compilation, declaration: ts.Declaration): ts.Identifier[] {
  return [...usesIn(code)(declaration)];
}

const usesIn = derived((code: Compilation) =>
  memoised((declaration: ts.Declaration): readonly ts.Identifier[] => {
    const name = ts.getNameOfDeclaration(declaration);
    if (!name || !ts.isIdentifier(name)) return [];
    return occurrencesOf(name.text, scopeAround(declaration))
      .filter(ts.isIdentifier)
      .filter((it) => isScopeReference(it) && localSymbolAt(code, it)?.declarations?.includes(declaration));
  }),
);

/** The expressions through which a variable, parameter or property gets another value than its first. */
export function writesTo(code: Compilation, declaration: ts.Declaration, where: "in its file" | "anywhere"): ts.Node[] {
  const name = ts.getNameOfDeclaration(declaration);
  if (!name || !ts.isMemberName(name) || isConstant(declaration)) return [];
  const scope =
    isVariable(declaration) && !isParameterProperty(declaration)
      ? scopeAround(declaration)
      : declaration.getSourceFile();
  const isGlobal = where === "anywhere" && ts.isSourceFile(scope);
  const namesakes = isGlobal ? allOccurrencesOf(code, name.text) : occurrencesOf(name.text, scope);
  return namesakes
    .filter((it) => isWritten(expressionOf(it)) && declarationsAt(code, it).includes(declaration))
    .map(expressionOf);
}

/** A use, outside a run of statements, of something that the run declares. */
export function leakOf(code: Compilation, nodes: readonly ts.Node[]): ts.Identifier | undefined {
  const isDeclaration = (node: ts.Node): node is ts.Declaration =>
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node);
  const isInside = withinAny(nodes);
  return nodes
    .flatMap((node) =>
      ts.isFunctionLike(node) ? [node] : findAll(node, isDeclaration, (it) => !ts.isFunctionLike(it)),
    )
    .flatMap((declaration) => usesOfVariable(code, declaration))
    .find((use) => !isInside(use));
}

/** The assignment, if the statement is nothing else. */
export function assignmentIn(statement: ts.Node): ts.BinaryExpression | undefined {
  const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return expression && ts.isBinaryExpression(expression) && isWritten(expression.left) ? expression : undefined;
}

/** Whether the statements set the variable before they read it, end, or take an exit after which it still matters. */
export function setsBeforeUse(
  statements: readonly ts.Statement[],
  references: readonly ts.Node[],
  endsItsUse: (exit: Exit) => boolean,
): boolean {
  const mentions = (node: ts.Node): boolean => references.some((it) => isWithin(it, node));
  const settles = (node: ts.Statement): boolean => {
    if (ts.isBlock(node)) return setsBeforeUse(node.statements, references, endsItsUse);
    if (ts.isIfStatement(node)) {
      const { expression, thenStatement, elseStatement } = node;
      return !mentions(expression) && settles(thenStatement) && elseStatement !== undefined && settles(elseStatement);
    }
    if (ts.isTryStatement(node)) {
      return !node.finallyBlock && settles(node.tryBlock) && (!node.catchClause || settles(node.catchClause.block));
    }
    const assignment = assignmentIn(node);
    if (assignment?.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      return references.includes(assignment.left) && !mentions(assignment.right);
    }
    return (
      !mentions(node) && (ts.isThrowStatement(node) || exitsOf([node]).some((it) => it === node && endsItsUse(it)))
    );
  };
  const first = statements.find((it) => mentions(it) || settles(it) || !exitsOf([it]).every(endsItsUse));
  return first !== undefined && settles(first);
}

/** Whether a node inside `outer` may run after `outer` has ended, because it is in a function that is kept. */
export function mayRunLater(node: ts.Node, outer: readonly ts.Node[]): boolean {
  const closure = ts.findAncestor(node.parent, (it) => ts.isFunctionLike(it) || ts.isClassLike(it));
  if (!closure || !outer.some((it) => isWithin(closure, it))) return false;
  return !isCalledAtOnce(closure) || mayRunLater(closure, outer);
}

/** A callback of `map`, `forEach` and their like. */
export function isCalledAtOnce(closure: ts.Node): boolean {
  const call = closure.parent;
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return false;
  const isAsync = ts.isFunctionLike(closure) && ts.getCombinedModifierFlags(closure) & ts.ModifierFlags.Async;
  return !isAsync && CALLS_BACK_AT_ONCE.test(call.expression.name.text);
}
