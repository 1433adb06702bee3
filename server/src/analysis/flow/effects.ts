import { constructorOf, isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { hasModifier, isAssignment, isConstant, isSuper, isThis, isWithin, isWritten } from "../../syntax/tree";
import {
  ACTING_GLOBALS,
  ACTING_MODULES,
  CHANGES_THOUGH_READONLY,
  HARMLESS_GLOBALS,
  HARMLESS_MODULES,
  KEEPS_CALLBACK,
  MUTATES_ITS_ARGUMENT,
  MUTATORS,
  PARSES,
  READS_ITS_ARGUMENT,
  RUNS_UNKNOWN_CODE,
  UNREPEATABLE,
} from "../../vocabulary/effects";
import { hasOwnSource } from "../classes/class-reach";
import { baseClassOf, classNamedBy } from "../classes/hierarchy";
import { type Compilation, isOwn } from "../compilation";
import { declarationsAt, hasBody, implementationCalledBy } from "../symbols";
import { mayHoldAnother, overridesOn } from "./callees";
import { usesOfVariable, writesTo } from "./data-flow";

/**
 * What running some code can do, with a place that does it. `acts` is output, I/O or a write to state that outlives
 * the code; `opaque` is a call of code that we cannot read, which may do any of these.
 */
export interface Effects {
  acts?: ts.Node;
  /** A change that other code could read. Printing is not one. */
  alters?: ts.Node;
  /** A change to the outside world, a global, or a variable of another module. */
  reachesOut?: ts.Node;
  opaque?: ts.Node;
  reads?: ts.Node;
  throws?: ts.Node;
}

/**
 * Follows calls into the workspace's own functions, accessors and constructors. With `scope`, the use of a variable that
 * is declared inside that node is no effect.
 */
export function effectsOf(code: Compilation, nodes: ts.Node | readonly ts.Node[], scope?: ts.Node): Effects {
  const finder = new EffectFinder(code, ("kind" in nodes ? nodes : nodes[0])?.getSourceFile());
  for (const node of "kind" in nodes ? [nodes] : nodes) {
    finder.visit(node, { body: scope ?? node, ownsThis: false, depth: 0 });
  }
  return finder.effects;
}

/** Whether running the nodes builds the class or calls the function, as far as `effectsOf` follows calls. */
export function mayRun(code: Compilation, nodes: readonly ts.Node[], goal: ts.Node): boolean {
  const finder = new EffectFinder(code, undefined);
  for (const node of nodes) finder.visit(node, { body: node, ownsThis: false, depth: 0 });
  return finder.entered.has(goal);
}

/** A place that shows that the code may be noticed when it runs: skipping or repeating it changes behaviour. */
export function noticeable(effects: Effects): ts.Node | undefined {
  return effects.acts ?? effects.throws ?? effects.opaque;
}

/** A place that shows that two pieces of code may not change order, or undefined if they may. */
export function orderMatters(first: Effects, second: Effects): ts.Node | undefined {
  const changes = (effects: Effects): ts.Node | undefined => effects.alters ?? effects.opaque;
  if (noticeable(first) && noticeable(second)) return noticeable(first);
  return (second.reads && changes(first)) ?? (first.reads && changes(second));
}

interface Frame {
  /** The code that runs. Changes to the variables that it declares are no effects, since no other code sees them. */
  readonly body: ts.Node;
  /** `this` is an object that is still being built. */
  readonly ownsThis: boolean;
  readonly depth: number;
}

const DEEPEST_CALL = 12;

class EffectFinder {
  readonly effects: Effects = {};
  readonly entered = new Set<ts.Node>();

  constructor(
    private readonly code: Compilation,
    private readonly home: ts.SourceFile | undefined,
  ) {}

  visit(node: ts.Node, frame: Frame): void {
    if (ts.isFunctionLike(node) || (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))) return;
    if (ts.isPropertyDeclaration(node) && !isStatic(node)) return;
    if (ts.isThrowStatement(node)) this.effects.throws ??= node;
    else if (ts.isAwaitExpression(node) || ts.isYieldExpression(node) || ts.isTaggedTemplateExpression(node)) {
      this.effects.opaque ??= node;
    } else if (ts.isCallOrNewExpression(node)) this.visitCall(node, frame);
    else if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) this.visitAccess(node, frame);
    else if (ts.isIdentifier(node)) this.visitVariable(node, frame);
    else if (ts.isBindingElement(node)) this.visitElement(node, frame);
    const object = objectLookedIntoBy(node);
    if (object && this.isOthersObject(object, frame)) this.effects.reads ??= node;
    ts.forEachChild(node, (child) => this.visit(child, frame));
  }

  private visitVariable(node: ts.Identifier, frame: Frame): void {
    if (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node) return;
    const [declaration] = declarationsAt(this.code, node);
    if (!declaration || isWithin(declaration, frame.body)) return;
    if (isWritten(node)) this.act(node, node);
    if (!this.effects.reads && mayBeReassigned(this.code, declaration)) this.effects.reads = node;
  }

  private visitAccess(node: ts.AccessExpression, frame: Frame): void {
    const declarations = membersAccessedBy(this.code, node);
    const isFresh = this.isFresh(node.expression, frame);
    if (!isWritten(node)) return this.readMember(node, declarations, isFresh, frame);
    const setter = declarations.find(ts.isSetAccessor);
    if (setter && hasBody(setter)) this.enterMember(setter, node.expression, isFresh, frame, node);
    else if (!isFresh) this.act(node, node);
  }

  private visitElement(element: ts.BindingElement, frame: Frame): void {
    const holder = element.parent.parent;
    const object = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
    const isFresh = object !== undefined && this.isFresh(object, frame);
    this.readMember(element, membersTakenBy(this.code, element), isFresh, frame);
  }

  private readMember(
    node: ts.AccessExpression | ts.BindingElement,
    declarations: readonly ts.Declaration[],
    isFresh: boolean,
    frame: Frame,
  ): void {
    const getter = declarations.find(ts.isGetAccessor);
    const object = ts.isBindingElement(node) ? node.parent : node.expression;
    if (getter && hasBody(getter)) this.enterMember(getter, object, isFresh, frame, node);
    else if (!isFresh && (declarations.length === 0 || !declarations.every(neverChanges))) this.effects.reads ??= node;
  }

  private visitCall(call: ts.CallExpression | ts.NewExpression, frame: Frame): void {
    const callee = call.expression;
    if (ts.isNewExpression(call) || isSuper(callee)) {
      const built = classNamedBy(this.code, callee);
      if (built && hasOwnSource(this.code, built)) return this.construct(built, frame, call);
    }
    const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    const implementation = implementationCalledBy(this.code, call);
    if (!implementation || !isOwn(this.code, implementation)) return this.visitForeignCall(call, receiver, frame);
    if (!this.effects.opaque && mayHoldAnother(this.code, callee)) this.effects.opaque = call;
    if (receiver) this.enterMember(implementation, receiver, this.isFresh(receiver, frame), frame, call);
    else this.enter(implementation, false, frame, call);
  }

  private visitForeignCall(
    call: ts.CallExpression | ts.NewExpression,
    receiver: ts.Expression | undefined,
    frame: Frame,
  ): void {
    const callee = call.expression;
    const path = callee.getText();
    const source = this.code.checker.getResolvedSignature(call)?.declaration?.getSourceFile();
    const isLanguage =
      source && this.code.program.isSourceFileDefaultLibrary(source) && !/lib\.(dom|webworker)/.test(source.fileName);
    const root = rootOf(callee);
    const isGlobal = ts.isIdentifier(root) && !declarationsAt(this.code, root).some((it) => isOwn(this.code, it));
    const isHarmlessApi = HARMLESS_MODULES.test(source?.fileName ?? "") || (isGlobal && HARMLESS_GLOBALS.test(path));

    if (isGlobal && UNREPEATABLE.test(path)) this.effects.reads ??= call;
    else if (isGlobal && !isLanguage && ACTING_GLOBALS.test(root.text)) this.act(call);
    else if (isLanguage || isHarmlessApi) this.visitKnownCall(call, receiver, isGlobal, frame);
    else if (ACTING_MODULES.test(source?.fileName ?? "")) this.act(call);
    else this.effects.opaque ??= call;
  }

  /** A call of the standard library, which touches only its receiver and its arguments. */
  private visitKnownCall(
    call: ts.CallExpression | ts.NewExpression,
    receiver: ts.Expression | undefined,
    isGlobal: boolean,
    frame: Frame,
  ): void {
    const path = call.expression.getText();
    const method = ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : "";
    const changedReceiver = MUTATORS.test(method) ? receiver : undefined;
    const changed = MUTATES_ITS_ARGUMENT.test(path) ? call.arguments?.[0] : changedReceiver;
    const given = call.arguments ?? [];

    if (PARSES.test(path) && !given.every(ts.isLiteralExpression)) this.effects.throws ??= call;
    if (READS_ITS_ARGUMENT.test(path) && given.some((it) => this.isOthersObject(it, frame))) {
      this.effects.reads ??= call;
    }
    if (changed && !this.isFresh(changed, frame)) this.act(call, changed);
    else if (RUNS_UNKNOWN_CODE.test(method)) this.effects.opaque ??= call;
    else if (receiver && !isGlobal && this.isOthersObject(receiver, frame)) this.effects.reads ??= call;
    if (KEEPS_CALLBACK.test(method)) return;
    for (const argument of given) this.visitCallback(argument, frame);
  }

  /** Records a change to the object `changed`, or without one, to the outside world. */
  private act(node: ts.Node, changed?: ts.Expression): void {
    this.effects.acts ??= node;
    if (changed || !node.getText().startsWith("console.")) this.effects.alters ??= node;
    const root = changed && rootOf(changed);
    if (root && !ts.isIdentifier(root)) return;
    const [declaration] = root ? declarationsAt(this.code, root) : [];
    const isShared =
      !declaration || (declaration.getSourceFile() !== this.home && !ts.findAncestor(declaration, ts.isFunctionLike));
    if (isShared) this.effects.reachesOut ??= node;
  }

  /** The standard library runs the callbacks that it is given. */
  private visitCallback(argument: ts.Expression, frame: Frame): void {
    if (hasBody(argument)) return this.visitRoutine(argument, frame);
    const [signature] = this.code.checker.getTypeAtLocation(argument).getCallSignatures();
    const declaration = signature?.declaration;
    if (declaration && hasBody(declaration)) this.enter(declaration, false, frame, argument);
    else if (declaration && !this.code.program.isSourceFileDefaultLibrary(declaration.getSourceFile())) {
      this.effects.opaque ??= argument;
    }
  }

  private construct(built: ts.ClassLikeDeclaration, frame: Frame, call: ts.Node): void {
    if (this.entered.has(built)) return;
    this.entered.add(built);
    for (const field of built.members.filter(ts.isPropertyDeclaration)) {
      if (field.initializer && !isStatic(field)) {
        this.visit(field.initializer, { body: field, ownsThis: true, depth: frame.depth + 1 });
      }
    }
    const constructor = constructorOf(built);
    if (constructor) return this.enter(constructor, true, frame, call);
    const base = baseClassOf(this.code, built);
    if (base && isOwn(this.code, base)) this.construct(base, frame, call);
    else if (base && !HARMLESS_MODULES.test(base.getSourceFile().fileName)) this.effects.opaque ??= call;
  }

  private enterMember(
    member: ts.FunctionLikeDeclaration,
    object: ts.Node,
    ownsThis: boolean,
    caller: Frame,
    use: ts.Node,
  ): void {
    for (const it of [member, ...overridesOn(this.code, object, member)]) this.enter(it, ownsThis, caller, use);
  }

  private enter(callee: ts.FunctionLikeDeclaration, ownsThis: boolean, caller: Frame, call: ts.Node): void {
    if (caller.depth >= DEEPEST_CALL) this.effects.opaque ??= call;
    if (caller.depth >= DEEPEST_CALL || this.entered.has(callee)) return;
    // A method that is harmless on an object under construction may not be so on another, so it has to be visited again
    // there.
    if (!ownsThis) this.entered.add(callee);
    this.visitRoutine(callee, { body: callee, ownsThis, depth: caller.depth + (ownsThis ? 3 : 1) });
  }

  private visitRoutine({ parameters, body }: ts.FunctionLikeDeclaration, frame: Frame): void {
    for (const { name, initializer } of parameters) {
      if (initializer) this.visit(initializer, frame);
      if (!ts.isIdentifier(name)) this.visit(name, frame);
    }
    if (body) this.visit(body, frame);
  }

  private isOthersObject(node: ts.Expression, frame: Frame): boolean {
    if (this.isFresh(node, frame) || isOnlySpread(this.code, innermost(node))) return false;
    // A value without a type, as most are in JavaScript, may be an object too.
    return (this.code.checker.getTypeAtLocation(node).flags & (ts.TypeFlags.Object | ts.TypeFlags.Any)) !== 0;
  }

  /** Whether the expression is an object that this frame made, so that nobody else can see it change. */
  private isFresh(expression: ts.Expression, frame: Frame): boolean {
    const node = innermost(expression);
    if (isThis(node) || isSuper(node)) return frame.ownsThis;
    if (makesObject(node)) return true;
    const isOwnField = ts.isPropertyAccessExpression(node) && isThis(node.expression) && frame.ownsThis;
    const [declaration] = declarationsAt(this.code, node);
    if (!declaration || !(isOwnField || (ts.isIdentifier(node) && isWithin(declaration, frame.body)))) return false;
    if (ts.isParameter(declaration) && declaration.dotDotDotToken) return true;
    const made =
      ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration)
        ? declaration.initializer
        : undefined;
    return (
      made !== undefined && makesObject(made) && writesTo(this.code, declaration, "in its file").every(getsNewObject)
    );
  }
}

function mayBeReassigned(code: Compilation, declaration: ts.Declaration): boolean {
  if (ts.isParameter(declaration)) return writesTo(code, declaration, "in its file").length > 0;
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  return isVariable && isOwn(code, declaration) && !isConstant(declaration);
}

function getsNewObject({ parent }: ts.Node): boolean {
  return isAssignment(parent) && makesObject(innermost(parent.right));
}

/** The object whose contents decide what the node does, although the node accesses no member of it. */
function objectLookedIntoBy(node: ts.Node): ts.Expression | undefined {
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return node.expression;
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return node.expression;
  if (!ts.isBinaryExpression(node)) return undefined;
  const takesApart = isAssignment(node) && makesObject(node.left);
  return takesApart || node.operatorToken.kind === ts.SyntaxKind.InKeyword ? node.right : undefined;
}

/**
 * The declarations of the accessed member. A computed key gives none: that `KEY` is a constant says nothing of
 * `table[KEY]`.
 */
function membersAccessedBy(code: Compilation, access: ts.AccessExpression): readonly ts.Declaration[] {
  if (ts.isPropertyAccessExpression(access)) return declarationsAt(code, access);
  return ts.isLiteralExpression(access.argumentExpression) ? declarationsAt(code, access.argumentExpression) : [];
}

function membersTakenBy({ checker }: Compilation, element: ts.BindingElement): readonly ts.Declaration[] {
  const key = element.propertyName ?? element.name;
  if (ts.isArrayBindingPattern(element.parent) || element.dotDotDotToken || !ts.isIdentifier(key)) return [];
  return checker.getTypeAtLocation(element.parent).getProperty(key.text)?.declarations ?? [];
}

/** A rest parameter is a new array, which no other code can change while it is only ever spread. */
function isOnlySpread(code: Compilation, node: ts.Expression): boolean {
  const [declaration] = ts.isIdentifier(node) ? declarationsAt(code, node) : [];
  if (!declaration || !ts.isParameter(declaration) || !declaration.dotDotDotToken) return false;
  return usesOfVariable(code, declaration).every((use) => ts.isSpreadElement(outermost(use).parent));
}

function makesObject(node: ts.Node): boolean {
  return ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node) || ts.isNewExpression(node);
}

function rootOf(expression: ts.Expression): ts.Expression {
  const node = innermost(expression);
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) ? rootOf(node.expression) : node;
}

function neverChanges(declaration: ts.Declaration): boolean {
  if (ts.isVariableDeclaration(declaration)) return isConstant(declaration);
  if (ts.isAccessor(declaration)) return false;
  const isArrayLength = ts.getNameOfDeclaration(declaration)?.getText().match(CHANGES_THOUGH_READONLY);
  const isReadonly = hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword) && !isArrayLength;
  return isReadonly || ts.isFunctionLike(declaration) || ts.isEnumMember(declaration) || ts.isClassLike(declaration);
}
