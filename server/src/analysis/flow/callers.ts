import { constructorOf, isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { positionOf } from "../../syntax/signatures";
import { innermost, outermost } from "../../syntax/transparent";
import { decoratorsOf, findAll, isInType, isSuper, isThis } from "../../syntax/tree";
import { PASSES_THIS } from "../../vocabulary/standard-library";
import { lineageOf } from "../classes/class-reach";
import { referencesToType } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { isPickedFromImport, type Unseen, unseenCallersOf, unusedExportOf } from "../hazards/unseen-callers";
import { allOccurrencesOf, expressionOf, isImportOrExport, type Reference, referencesTo } from "../references";
import { declarationsAt } from "../symbols";
import { thisOwnerOf, thisUsesIn } from "./this-uses";

export type Call = ts.CallExpression | ts.NewExpression;

export interface Callers {
  readonly calls: Call[];
  /** The places that use the function or class as a value instead of calling it. */
  readonly values: ts.Node[];
  unseen: Unseen | undefined;
  /** An export that leads to it and that nothing uses. That suggests unseen callers, and proves none. */
  unused?: Unseen | undefined;
}

const DEEPEST_SPREAD = 3;

/** The `new` and `super` calls that reach a constructor, also through subclasses that have none. */
export function constructionsOf(code: Compilation, owner: ts.ClassLikeDeclaration): Callers {
  const callers: Callers = { calls: [], values: [], unseen: undefined };
  const subclasses = new Set([owner]);
  for (const current of subclasses) {
    const whole = outermost(current);
    if (ts.isNewExpression(whole.parent) && whole.parent.expression === whole) {
      callers.calls.push(whole.parent);
      continue;
    }
    const isHidden = constructorOf(current)?.modifiers?.some((it) => it.kind === ts.SyntaxKind.PrivateKeyword);
    const declaration = ts.isVariableDeclaration(current.parent) ? current.parent : current;
    if (!isHidden) {
      callers.unseen ??= unseenCallersOf(code, declaration) ?? dynamicConstructionOf(code, current, subclasses);
    }
    if (!isHidden) callers.unused ??= unusedExportOf(code, declaration);
    callers.calls.push(...current.members.filter(isStatic).flatMap(constructionsOfThis));
    for (const reference of valueReferences(referencesToType(code, current))) {
      const { parent } = reference;
      const subclass = ts.isHeritageClause(parent.parent) ? parent.parent.parent : undefined;
      if (ts.isNewExpression(parent) && parent.expression === reference) callers.calls.push(parent);
      else if (subclass && ts.isClassLike(subclass)) {
        const constructor = constructorOf(subclass);
        if (constructor) callers.calls.push(...superCallsIn(constructor));
        else subclasses.add(subclass);
      } else if (!onlyInspects(reference)) callers.values.push(reference);
    }
  }
  return callers;
}

/**
 * Like `constructionsOf`, for a class that no known container builds. A decorator may then construct it where we cannot
 * see.
 */
export function handConstructionsOf(code: Compilation, owner: ts.ClassLikeDeclaration): Callers {
  const callers = constructionsOf(code, owner);
  const [where] = decoratorsOf(owner);
  callers.unseen ??= where && { reason: "its decorator may hand it to a framework that builds it", where };
  return callers;
}

export function callsOf(code: Compilation, declaration: ts.Declaration): Callers {
  const callers: Callers = {
    calls: [],
    values: [],
    unseen: unseenCallersOf(code, declaration),
    unused: unusedExportOf(code, declaration),
  };
  for (const reference of valueReferences(referencesTo(code, declaration))) {
    const { parent } = reference;
    if (ts.isCallOrNewExpression(parent) && parent.expression === reference) callers.calls.push(parent);
    else if (!onlyInspects(reference)) callers.values.push(reference);
  }
  return callers;
}

/** How many values a call may pass, with those that a spread hands on from the callers of the function around it. */
export function mostArgumentsOf(code: Compilation, call: Call, depth = 0): number {
  const countOf = (argument: ts.Expression): number => {
    if (!ts.isSpreadElement(argument)) return 1;
    const type = code.checker.getTypeAtLocation(argument.expression);
    const tuple = code.checker.isTupleType(type) ? (type as ts.TupleTypeReference).target : undefined;
    if (tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable)) return tuple.fixedLength;
    const rest = declarationsAt(code, argument.expression)
      .filter(ts.isParameter)
      .find((it) => it.dotDotDotToken);
    const routine = argument.expression.getText() === "arguments" ? thisOwnerOf(argument) : rest?.parent;
    if (!routine || !ts.isFunctionLike(routine) || depth >= DEEPEST_SPREAD) return Infinity;
    const { calls, values, unseen } = ts.isConstructorDeclaration(routine)
      ? constructionsOf(code, routine.parent)
      : callsOf(code, ts.isVariableDeclaration(routine.parent) ? routine.parent : routine);
    if (unseen || values.length > 0) return Infinity;
    const before = rest ? positionOf(rest) : 0;
    return Math.max(0, ...calls.map((it) => mostArgumentsOf(code, it, depth + 1) - before));
  };
  return (call.arguments ?? []).map(countOf).reduce((sum, count) => sum + count, 0);
}

function valueReferences(references: readonly Reference[]): ts.Node[] {
  return references
    .filter((it) => !isImportOrExport(it) && !isInType(it) && !isPickedFromImport(it))
    .map((it) => outermost(expressionOf(it)));
}

function onlyInspects(reference: ts.Node): boolean {
  const { parent } = reference;
  if (ts.isPropertyAccessExpression(parent)) return !PASSES_THIS.test(parent.name.text);
  if (ts.isBinaryExpression(parent)) return /^(instanceof|[!=]==?)$/.test(parent.operatorToken.getText());
  return ts.isTypeOfExpression(parent) || ts.isJsxClosingElement(parent);
}

function superCallsIn(constructor: ts.ConstructorDeclaration): ts.CallExpression[] {
  return findAll(constructor, ts.isCallExpression, (it) => !ts.isClassLike(it)).filter((call) =>
    isSuper(call.expression),
  );
}

function constructionsOfThis(member: ts.ClassElement): ts.NewExpression[] {
  return findAll(member, ts.isNewExpression, (it) => !ts.isClassLike(it)).filter((it) => isThis(it.expression));
}

/**
 * Where the class is reached without its name, in its own code or in what it inherits. The `new this()` of the classes
 * in `edited` are among the known calls.
 */
function dynamicConstructionOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  edited: ReadonlySet<ts.ClassLikeDeclaration>,
): Unseen | undefined {
  const isDynamic = (node: ts.Node): node is ts.Node =>
    (ts.isMetaProperty(node)
      ? node.keywordToken === ts.SyntaxKind.NewKeyword
      : ts.isPropertyAccessExpression(node) &&
        node.name.text === "constructor" &&
        isThis(innermost(node.expression))) && mayBeBuilt(node);
  for (const current of lineageOf(code, owner)) {
    const [dynamic] = findAll(current, isDynamic);
    if (dynamic) return { reason: `it is built through \`${dynamic.getText()}\``, where: dynamic };
    const where = thisUsesIn(current.members.filter(isStatic))
      .map((it) => it.keyword)
      .find(
        (it) => isThis(it) && mayBeBuilt(it) && !(edited.has(current) && isBuilt(it) && ts.isNewExpression(it.parent)),
      );
    if (where) return { reason: "a static member may build it through `this`", where };
  }
  const where = allOccurrencesOf(code, "constructor").find(
    ({ parent }) => ts.isPropertyAccessExpression(parent) && isBuilt(parent) && mayHold(code, parent.expression, owner),
  );
  return where && { reason: "it may be built through the `constructor` of one of its objects", where };
}

function mayHold({ checker }: Compilation, object: ts.Expression, owner: ts.ClassLikeDeclaration): boolean {
  if (isThis(innermost(object))) return false;
  const type = checker.getTypeAtLocation(object);
  const { symbol } = checker.getTypeAtLocation(owner);
  return checker.isTypeAssignableTo(
    checker.getDeclaredTypeOfSymbol(symbol),
    checker.getBaseConstraintOfType(type) ?? type,
  );
}

function isBuilt(value: ts.Node): boolean {
  const whole = outermost(value);
  const { parent } = whole;
  if (ts.isCallExpression(parent)) return parent.expression.getText() === "Reflect.construct";
  return ts.isNewExpression(parent) && parent.expression === whole;
}

function mayBeBuilt(value: ts.Node): boolean {
  const whole = outermost(value);
  const isTested = ts.isIfStatement(whole.parent) || ts.isPrefixUnaryExpression(whole.parent);
  return !isTested && !ts.isElementAccessExpression(whole.parent) && !onlyInspects(whole);
}
