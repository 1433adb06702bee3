// Follows the instances of some classes forwards through our own code, to every place where they leave it.
import { derived } from "../../facts/store/memo";
import { isParameterProperty, isPublic, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import { callOf, decoratorsOf, isClosure, isThis, isWritten } from "../../syntax/tree";
import { KEEPS_VALUE, MAPS_ELEMENTS } from "../../vocabulary/object-handling";
import { CONTEXT_PROVIDER } from "../../vocabulary/react";
import {
  ADDS_TO_COLLECTION,
  PROMISE_METHODS,
  RETURNS_NO_VALUES,
  ITERATES_ARGUMENT,
} from "../../vocabulary/standard-library";
import { memoised } from "../../workspace/memo";
import { ancestorsOfClass, descendantsOfClass, hasOwnSource } from "../classes/class-reach";
import { counterpartsOfMember } from "../classes/counterparts";
import { declaredTypeOf, referencesToType } from "../classes/hierarchy";
import { type Implementation, typeOfImplementation } from "../classes/implementers";
import { isUntyped } from "../classes/subject";
import type { Compilation } from "../compilation";
import { expressionOf, isImportOrExport, referencesTo } from "../references";
import { declarationsAt, hasBody, isCommonJsExports } from "../symbols";
import { admits, ELEMENT, FIELD, holderOfMention, inside, isCollection, type Path, RESULT } from "./instance-paths";
import { type Call, isCallOfLanguage, receiversOf } from "./receivers";
import { thisUsesIn } from "./this-uses";

/** A value that is or holds an instance, at a place where it cannot be followed any further. */
export interface InstanceExit {
  readonly node: ts.Node;
  readonly path: Path;
}

export interface InstanceFlow {
  /** Each expression that is or holds an instance. */
  readonly values: readonly InstanceExit[];
  /** Each variable, parameter and property that is or holds an instance. */
  readonly bindings: readonly InstanceExit[];
  readonly exits: readonly InstanceExit[];
  /** The functions that may return an instance, and the variables and fields that hold such a function. */
  readonly producers: ReadonlySet<ts.Declaration>;
  /** Whether an instance gets into a value of type `any` or `unknown`. */
  readonly losesType: boolean;
  /** Where the search stopped, if the instances reach too much of the program. They may go anywhere from there. */
  readonly abandonedAt: ts.Node | undefined;
}

/** Keeps a refactoring quick on a class whose objects most of a large program passes around. */
const MOST_STEPS = 20_000;
const LONGEST_PATH = 5;
/**
 * How many levels of fields to follow. An object is printed or copied with all that it holds, but following more than
 * two levels, or one for a field that is not public, would reach most of a program.
 */
const MOST_FIELDS = 2;

/** The checker works out the type of an expression anew each time, and many paths and searches pass the same node. */
const typesIn = derived(({ checker }: Compilation) => memoised((node: ts.Node) => checker.getTypeAtLocation(node)));

export function flowOfInstances(code: Compilation, implementations: readonly Implementation[]): InstanceFlow {
  return new InstanceTracer(code, implementations).trace();
}

class InstanceTracer {
  private readonly values: InstanceExit[] = [];
  private readonly bindings: InstanceExit[] = [];
  private readonly exits: InstanceExit[] = [];
  private readonly producers = new Set<ts.Declaration>();
  private losesType = false;
  private readonly kinds: readonly ts.Type[];
  /** The types of the classes that hold an instance in a field. */
  private readonly holders = new Set<ts.Type>();
  private readonly postponed: (() => void)[] = [];
  private readonly seen = new Map<ts.Node, Set<string>>();
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly code: Compilation,
    private readonly implementations: readonly Implementation[],
  ) {
    this.kinds = implementations.map((it) => typeOfImplementation(code, it));
  }

  trace(): InstanceFlow {
    for (const implementation of this.implementations) {
      if (ts.isClassLike(implementation)) this.followClass(implementation, []);
      else this.follow(implementation, []);
    }
    let steps = 0;
    while (steps < Math.min(this.pending.length, MOST_STEPS)) {
      this.pending[steps++]?.();
      // A type that fitted no holder when it was reached may fit one that was found since.
      if (steps === this.pending.length) for (const retry of this.postponed.splice(0)) retry();
    }
    const { values, bindings, exits, producers } = this;
    const abandonedAt = steps < this.pending.length ? values.findLast((it) => it.path.length === 0)?.node : undefined;
    return { values, bindings, exits, producers, losesType: this.losesType || abandonedAt !== undefined, abandonedAt };
  }

  /** Runs each step once. Steps are queued, since a chain of calls can be longer than the stack is deep. */
  private once(role: string, node: ts.Node, path: Path, step: () => void): void {
    const keys = this.seen.get(node) ?? new Set();
    const key = [role, ...path].join(" ");
    if (path.length > LONGEST_PATH || keys.has(key)) return;
    this.seen.set(node, keys.add(key));
    this.pending.push(step);
  }

  /** Written types count beside `new` and `this`, since a container or a library may build the object. */
  private followClass(owner: ts.ClassLikeDeclaration, path: Path): void {
    this.once("class", owner, path, () => {
      if (path.length > 0) this.holders.add(declaredTypeOf(this.code, owner));
      const lineage = [owner, ...ancestorsOfClass(this.code, owner)].filter((it) => hasOwnSource(this.code, it));
      const members = lineage.flatMap((it) => it.members);
      for (const { kind, keyword } of thisUsesIn(members.filter((it) => !isStatic(it)))) {
        if (kind === "whole" && isThis(keyword)) this.follow(keyword, path);
      }
      const values = referencesToType(this.code, owner).map(expressionOf);
      for (const value of [...values, ...thisUsesIn(members.filter(isStatic)).map((it) => it.node)]) {
        const { parent } = value;
        if (ts.isNewExpression(parent) && parent.expression === value) this.follow(parent, path);
        else if (ts.isTypeReferenceNode(parent)) this.followMention(parent, path);
      }
    });
  }

  private followMention(mention: ts.TypeReferenceNode, within: Path): void {
    const { node, path } = holderOfMention(mention, within) ?? {};
    if (!node || !path) return;
    if (ts.isAssertionExpression(node)) this.follow(node, path);
    else if (ts.isFunctionLike(node)) this.followResult(node, path);
    else if (ts.isVariableDeclaration(node) || ts.isParameter(node)) this.bind(node, path);
    else if (ts.isPropertyDeclaration(node) || ts.isPropertySignature(node)) this.bind(node, path);
  }

  private follow(node: ts.Node, path: Path): void {
    this.once("value", node, path, () => this.use(node, path));
  }

  private use(node: ts.Node, path: Path): void {
    this.values.push({ node, path });
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent)) this.read(parent, parent.name.text, path);
    else if (ts.isElementAccessExpression(parent)) {
      const key = parent.argumentExpression;
      if (key !== node) this.read(parent, ts.isStringLiteralLike(key) ? key.text : undefined, path);
    } else if (passesOn(parent, node)) {
      this.losesType ||= ts.isAssertionExpression(parent) && isUntyped(this.typeAt(parent));
      this.follow(parent, path);
    } else if (ts.isBinaryExpression(parent)) this.useOperand(parent, node, path);
    else if (ts.isCallOrNewExpression(parent)) {
      if (parent.expression !== node) this.pass(parent, node, path);
      else if (path[0] === RESULT) this.followIfAdmitted(parent, path.slice(1));
    } else if (ts.isArrayLiteralExpression(parent)) this.follow(parent, inside(ELEMENT, path));
    else if (ts.isSpreadElement(parent)) {
      if (path[0] !== ELEMENT) return;
      if (ts.isArrayLiteralExpression(parent.parent)) this.follow(parent.parent, path);
      else this.pass(parent.parent, parent, path.slice(1));
    } else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) this.bind(parent, path);
    else if (ts.isSpreadAssignment(parent) && path.length > 0) this.follow(parent.parent, path);
    else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
      for (const it of parent.initializer.declarations) this.takeElement(it, path, (rest) => this.bind(it, rest));
    } else if (ts.isReturnStatement(parent) || ts.isYieldExpression(parent) || ts.isArrowFunction(parent)) {
      const routine = ts.findAncestor(parent, hasBody);
      if (routine) this.followResult(routine, ts.isYieldExpression(parent) ? inside(ELEMENT, path) : path);
    } else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
      this.render(parent.parent.parent.parent, node, inside(parent.parent.name.getText(), path));
    } else if (ts.isJsxSpreadAttribute(parent) && path.length > 0) this.render(parent.parent.parent, node, path);
    else if (ts.isExportAssignment(parent) || ("initializer" in parent && parent.initializer === node)) {
      this.bind(parent as ts.Declaration, path);
    } else this.exits.push({ node, path });
  }

  private useOperand(operation: ts.BinaryExpression, node: ts.Node, path: Path): void {
    if (operation.right !== node) return;
    if (!isWritten(operation.left)) return void this.exits.push({ node, path });
    this.store(operation.left, node, path);
    this.follow(operation, path);
  }

  /** `name` is undefined for a computed key. */
  private read(access: ts.AccessExpression, name: string | undefined, path: Path): void {
    const [step, ...rest] = path;
    const call = callOf(access);
    if (call && PROMISE_METHODS.test(name ?? "")) {
      const [callback] = name === "then" ? call.arguments : [];
      for (const it of callback ? this.parametersOf(callback).slice(0, 1) : []) this.bindIfAdmitted(it, path);
      if (!callback) this.follow(call, path);
    } else if (step === ELEMENT) {
      for (const parameter of call?.arguments.flatMap((it) => this.parametersOf(it)) ?? []) {
        this.takeElement(parameter, path, (it) => this.bind(parameter, it));
      }
      const result = call && name !== undefined ? call : access;
      if (!call || !MAPS_ELEMENTS.test(name ?? "")) this.takeElement(result, path, (it) => this.follow(result, it));
    } else if (step === RESULT) {
      if (call) this.follow(call, name === "bind" ? path : rest);
    } else if (step !== undefined && step !== FIELD && (name ?? step) === step) this.followIfAdmitted(access, rest);
  }

  /** What comes out of a collection is an element, or another collection of them. Its type tells which. */
  private takeElement(node: ts.Node, path: Path, take: (path: Path) => void): void {
    if (path[0] !== ELEMENT) return;
    const type = this.typeAt(node);
    if (isUntyped(type) || isCollection(this.code, type)) take(path);
    if (!isCollection(this.code, type)) this.ifAdmitted(node, path.slice(1), () => take(path.slice(1)));
  }

  private bind(holder: ts.Declaration, path: Path): void {
    this.once("holder", holder, path, () => {
      if (!ts.isSourceFile(holder)) this.bindings.push({ node: holder, path });
      const name = ts.getNameOfDeclaration(holder);
      if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) {
        return this.destructure(name, path);
      }
      if (path[0] === RESULT) this.producers.add(holder);
      this.losesType ||= name !== undefined && isUntyped(this.typeAt(name));
      if (!ts.isSourceFile(holder) && ts.isObjectLiteralExpression(holder.parent)) {
        const isComputed = name !== undefined && ts.isComputedPropertyName(name);
        return this.follow(holder.parent, inside(isComputed ? ELEMENT : memberNameOf(holder), path));
      }
      for (const reference of referencesTo(this.code, holder)) {
        const { parent } = reference;
        if (ts.isBindingElement(parent) && parent.initializer !== reference) this.bind(parent, path);
        else if (!isImportOrExport(reference)) this.follow(expressionOf(reference), path);
      }
      for (const other of counterpartsOfMember(this.code, holder) as ts.Declaration[]) {
        if (hasOwnSource(this.code, other)) this.bind(other, path);
        else if (path[0] === RESULT && !this.code.program.isSourceFileDefaultLibrary(other.getSourceFile())) {
          this.exits.push({ node: holder, path });
        }
      }
      if (path[0] === RESULT && decoratorsOf(holder).length > 0) this.exits.push({ node: holder, path });
      if (path[0] !== RESULT) this.followOwnerOf(holder, path);
    });
  }

  private followOwnerOf(field: ts.Declaration, path: Path): void {
    const isAssignedInJavaScript = ts.isBinaryExpression(field) || ts.isPropertyAccessExpression(field);
    const isField = ts.isPropertyDeclaration(field) || isParameterProperty(field) || isAssignedInJavaScript;
    const owner = isField && !isStatic(field) ? ts.findAncestor(field, ts.isClassLike) : undefined;
    const fields = path.filter((it) => it === FIELD);
    if (!owner || fields.length >= (isPublic(field) ? MOST_FIELDS : 1)) return;
    // A base that keeps a private list, such as one of things to dispose, would tie all its subclasses together.
    for (const it of [owner, ...(isPublic(field) ? descendantsOfClass(this.code, owner) : [])]) {
      if (!this.implementations.includes(it)) this.followClass(it, [FIELD, ...fields]);
    }
  }

  private destructure(pattern: ts.BindingPattern, path: Path): void {
    for (const element of [...pattern.elements].filter(ts.isBindingElement)) {
      if (element.dotDotDotToken && path.length === 0) this.exits.push({ node: element, path });
      else if (element.dotDotDotToken) this.bind(element, path);
      else if ((element.propertyName ?? element.name).getText() === path[0]) this.bind(element, path.slice(1));
      else this.takeElement(element, path, (it) => this.bind(element, it));
    }
  }

  private followResult(routine: ts.SignatureDeclaration, path: Path): void {
    if (givesArgumentBack(routine)) return;
    if (isClosure(routine)) this.follow(routine, inside(RESULT, path));
    else if (routine.name || ts.isFunctionDeclaration(routine)) {
      this.bind(routine, ts.isGetAccessor(routine) ? path : inside(RESULT, path));
    }
  }

  /** `value` is assigned to the target, or is put somewhere inside it. */
  private store(written: ts.Expression, value: ts.Node, path: Path): void {
    const target = innermost(written);
    const declarations = ts.isCallExpression(target) ? [] : declarationsAt(this.code, target);
    const own = declarations.filter((it) => hasOwnSource(this.code, it));
    for (const it of own) this.bind((ts.isSetAccessor(it) && it.parameters[0]) || it, path);
    if (ts.isCallExpression(target) && ts.isPropertyAccessExpression(target.expression)) {
      this.store(target.expression.expression, value, inside(ELEMENT, path));
    } else if (ts.isElementAccessExpression(target)) this.store(target.expression, value, inside(ELEMENT, path));
    else if (ts.isPropertyAccessExpression(target) && !isCommonJsExports(value)) {
      const isOurs = own.length > 0 || (declarations.length === 0 && !isUntyped(this.typeAt(target.expression)));
      if (!isOurs && !isThis(innermost(target.expression))) this.exits.push({ node: value, path });
      else if (own.every(ts.isTypeElement)) this.store(target.expression, value, inside(target.name.text, path));
    }
  }

  private pass(call: Call, argument: ts.Node, path: Path): void {
    const receivers = receiversOf(this.code, call, argument);
    for (const it of receivers ?? []) this.bindIfAdmitted(it, it.dotDotDotToken ? inside(ELEMENT, path) : path);
    if (receivers?.some((it) => givesArgumentBack(it.parent))) this.followIfAdmitted(call, path);
    if (receivers) return;
    const callee = innermost(call.expression);
    const isOfLanguage = isCallOfLanguage(this.code, call);
    const isMethod = ts.isPropertyAccessExpression(callee);
    if (isMethod && isOfLanguage && ADDS_TO_COLLECTION.test(callee.name.text)) {
      const isKey = callee.name.text === "set" && call.arguments?.[0] === argument;
      if (!isKey) this.store(callee.expression, argument, inside(ELEMENT, path));
      if (callee.expression.getText() !== "Reflect") return;
    }
    const kinds = path.length === 0 ? this.kinds : undefined;
    if (!admits(this.code, this.typeAt(argument), kinds) && !ts.isSpreadElement(argument)) return;
    this.exits.push({ node: argument, path });
    if (path.length === 0 && ITERATES_ARGUMENT.test(callee.getText())) return;
    if (!isOfLanguage && !KEEPS_VALUE.test(callee.getText())) return;
    // The `resolve` of a promise gives its argument to whatever awaits that promise.
    const [parameter] = declarationsAt(this.code, callee).filter(ts.isParameter);
    const result = parameter ? parameter.parent.parent : call;
    const given = inside(ELEMENT, path[0] === RESULT ? path.slice(1) : path);
    if (!RETURNS_NO_VALUES.test(callee.getText())) {
      this.takeElement(result, given, (it) => this.follow(result, it));
    }
  }

  private render(element: ts.JsxOpeningLikeElement, value: ts.Node, path: Path): void {
    const component = this.code.checker.getResolvedSignature(element)?.declaration;
    const [props] = component && hasBody(component) ? valueParametersOf(component) : [];
    if (props) this.bind(props, path);
    else if (!CONTEXT_PROVIDER.test(element.tagName.getText())) this.exits.push({ node: value, path });
  }

  private parametersOf(callback: ts.Expression): ts.ParameterDeclaration[] {
    const declarations = this.typeAt(callback)
      .getCallSignatures()
      .flatMap((it) => it.declaration ?? []);
    return declarations.filter(hasBody).flatMap((it) => valueParametersOf(it));
  }

  /**
   * Follows the node only if its type can hold the instance. Otherwise a shared function would pass the instance to all
   * its callers.
   */
  private followIfAdmitted(node: ts.Node, path: Path): void {
    this.ifAdmitted(node, path, () => this.follow(node, path));
  }

  private bindIfAdmitted(parameter: ts.ParameterDeclaration, path: Path): void {
    this.ifAdmitted(parameter, path, () => this.bind(parameter, path));
  }

  private ifAdmitted(node: ts.Node, path: Path, step: () => void): void {
    const kinds = path.length === 0 ? this.kinds : path[0] === FIELD ? [...this.holders] : undefined;
    if (admits(this.code, this.typeAt(node), kinds)) step();
    else if (path[0] === FIELD) this.postponed.push(() => this.ifAdmitted(node, path, step));
  }

  private typeAt(node: ts.Node): ts.Type {
    return typesIn(this.code)(node);
  }
}

/**
 * Whether the function returns its argument, as `register<T>(item: T): T` does, so that each caller gets back only its
 * own.
 */
function givesArgumentBack({ typeParameters, type, parameters }: ts.SignatureDeclaration): boolean {
  const result = type?.getText();
  const isGeneric = typeParameters?.some((it) => it.name.text === result) ?? false;
  return isGeneric && parameters.some((it) => it.type?.getText() === result);
}

function passesOn(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (!ts.isBinaryExpression(parent)) {
    return ts.isAwaitExpression(parent) || (ts.isExpression(parent) && innermost(parent) !== parent);
  }
  const operator = parent.operatorToken.getText();
  return parent.left === node ? /^(\?\?|\|\|)=?$/.test(operator) : /^(\?\?|\|\||&&|,)$/.test(operator);
}
