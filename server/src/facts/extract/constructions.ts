import { ts } from "../../syntax/compiler";
import { unbraced } from "../../syntax/conditional";
import { spanOf } from "../../syntax/place";
import { innermost } from "../../syntax/transparent";
import { findAll, isAssignment, isScopeReference, isThis, runsInPlace } from "../../syntax/tree";
import type { Construction } from "../data/bodies";
import { destinationOf, holderTerm } from "./destinations";
import { expressionTerm, fillsIfMissing, isChoice } from "./expression-terms";
import { flag, lastNameOf } from "./names";
import type { Tables } from "./tables";

/** Describes a `new`, unless the class is an expression without a name. */
export function describeConstruction(node: ts.NewExpression, tables: Tables): Construction | undefined {
  const { usage, holder, isFallback = false } = destinationOf(node);
  const named = innermost(node.expression);
  if (!ts.isIdentifier(named) && !ts.isPropertyAccessExpression(named)) return undefined;
  const values = node.arguments?.map(innermost) ?? [];
  const argumentTerms = values.flatMap(namedValuesIn).map((value) => expressionTerm(tables, value));
  return {
    target: expressionTerm(tables, named),
    ...spanOf(node),
    name: named.getText(),
    usage,
    holder: holder && holderTerm(holder, tables),
    isFallback: flag(
      isFallback || (holder !== undefined && (isGivenInOtherBranch(holder) || fillsInForCaller(holder, tables))),
    ),
    knowsOwner: flag(values.some((value) => isOwner(value, holder))),
    usesInput: flag(values.some((value) => findAll(value, ts.isIdentifier).some((name) => isLocal(name, tables)))),
    argumentTerms: argumentTerms.length > 0 ? argumentTerms : undefined,
  };
}

function namedValuesIn(argument: ts.Expression): ts.Expression[] {
  const value = innermost(argument);
  if (!ts.isObjectLiteralExpression(value)) return ts.isLiteralExpression(value) ? [] : [value];
  return value.properties.flatMap((it) =>
    ts.isShorthandPropertyAssignment(it) ? [it.name] : ts.isPropertyAssignment(it) ? namedValuesIn(it.initializer) : [],
  );
}

function isLocal(name: ts.Identifier, tables: Tables): boolean {
  return isScopeReference(name) && tables.scopes.localOf(name) !== undefined;
}

/** `this`, or the `whole` of `whole.part = new Part(whole)`. */
function isOwner(argument: ts.Expression, holder: ts.Node | undefined): boolean {
  if (isThis(argument)) return true;
  return (
    holder !== undefined && ts.isPropertyAccessExpression(holder) && holder.expression.getText() === argument.getText()
  );
}

/** `store ??= new Store()`, `store = store ?? new Store()` or `if (!store) store = new Store()`, on what was given. */
function fillsInForCaller(holder: ts.Node, tables: Tables): boolean {
  const assignment = holder.parent;
  if (!isAssignment(assignment) || !holdsArgument(assignment.left, tables)) return false;
  const value = innermost(assignment.right);
  if (fillsIfMissing(assignment) || (ts.isBinaryExpression(value) && isChoice(value))) return true;
  const choice = ts.findAncestor(assignment, (it) => ts.isIfStatement(it) || !runsInPlace(it));
  if (!choice || !ts.isIfStatement(choice)) return false;
  // A test of one of its members, such as `store.isStale`, replaces what was given.
  return findAll(choice.expression, ts.isExpression).some(
    (it) => !ts.isPropertyAccessExpression(it.parent) && it.getText() === holder.getText(),
  );
}

export function comesFromParameter(value: ts.Expression, tables: Tables): boolean {
  const node = innermost(value);
  if (ts.isPropertyAccessExpression(node)) return comesFromParameter(node.expression, tables);
  if (ts.isBinaryExpression(node)) return isChoice(node) && comesFromParameter(node.left, tables);
  if (!ts.isIdentifier(node)) return false;
  const term = tables.terms[expressionTerm(tables, node)];
  return term?.[0] === "variable" && term[3] === "parameter";
}

/** A parameter, a part of one, or a local variable that starts out as either. */
function holdsArgument(holder: ts.Expression, tables: Tables): boolean {
  const local = ts.isIdentifier(holder) ? tables.scopes.localOf(holder) : undefined;
  const variable = local && ts.findAncestor(local, (it) => ts.isVariableDeclaration(it) || ts.isParameter(it));
  const first = variable && ts.isVariableDeclaration(variable) ? variable.initializer : holder;
  return first !== undefined && comesFromParameter(first, tables);
}

/** `if (options.store) this.store = options.store; else this.store = new Store()`, from the second `this.store`. */
function isGivenInOtherBranch(holder: ts.Node): boolean {
  if (!ts.isExpression(holder)) return false;
  for (let branch: ts.Node = holder; !ts.isSourceFile(branch) && runsInPlace(branch); branch = branch.parent) {
    const choice = branch.parent;
    if (!ts.isIfStatement(choice) || !choice.elseStatement) continue;
    const other = choice.thenStatement === branch ? choice.elseStatement : choice.thenStatement;
    if (unbraced([other]).some((statement) => assignsTested(statement, holder, choice.expression))) return true;
  }
  return false;
}

function assignsTested(statement: ts.Statement, holder: ts.Node, condition: ts.Expression): boolean {
  if (!ts.isExpressionStatement(statement) || !isAssignment(statement.expression)) return false;
  const { left, right } = statement.expression;
  const name = lastNameOf(right);
  return (
    left.getText() === holder.getText() && name !== "" && name !== "undefined" && condition.getText().includes(name)
  );
}
