import { isParameterProperty } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { findAll, hasModifier, isAssignment, isClosure, isThis, isWritten } from "../../syntax/tree";
import { ADDS_TO_COLLECTION } from "../../vocabulary/standard-library";
import { counterpartsOfMember, counterpartsOfParameter, holderBehind, propertiesFedBy } from "../classes/counterparts";
import { classNamedBy } from "../classes/hierarchy";
import { isUntyped, type Subject } from "../classes/subject";
import { type Compilation, isOwn } from "../compilation";
import { expressionOf, isImportOrExport, referencesTo } from "../references";
import { declarationsAt, hasBody } from "../symbols";
import { demandOf, passesOnlyByShape } from "./demands";
import { type Slot, slotOf } from "./slots";
import { sourcesOf } from "./sources";
import { type TargetParameter, targetParameterOf } from "./target-parameter";
import { type Handoff, type Holder, isHolder, propertyNameOf, usesOf } from "./uses";

/** What happens to the values of one source before they arrive in another slot. */
export interface Outflow {
  /** The places that use each member, or hand the value to where it is demanded. */
  readonly members: Map<string, ts.Node[]>;
  /** The slots that the values arrive in, each with the place that passes them. */
  readonly slots: Map<Slot, ts.Node>;
  /** The slots that get a whole collection of the values, and so share it with the source. */
  readonly sharedWith: Set<ts.Node>;
  /** The places that need the whole type, such as a spread or a parameter that keeps its class. */
  readonly wholeUses: ts.Node[];
  /** Where any type would do, but code that we do not follow can look at the value. */
  readonly escapes: ts.Node[];
  /** The source is a collection, and something is added to it. */
  isFilled: boolean;
}

/** Extends `usesOf` through collections, promises and callbacks, and through functions whose result is inferred. */
export class OutflowTracer {
  private readonly checker: ts.TypeChecker;
  /** The declared type of the source, if that may change. */
  private retypableType: ts.Type | undefined;
  private readonly followed = new Set<ts.Node>();
  private readonly outflow: Outflow = {
    members: new Map(),
    slots: new Map(),
    sharedWith: new Set(),
    wholeUses: [],
    escapes: [],
    isFilled: false,
  };

  constructor(
    private readonly code: Compilation,
    private readonly subject: Subject,
    private readonly isRetypable: (slot: Slot) => boolean,
  ) {
    this.checker = code.checker;
  }

  trace(source: Slot | ts.Expression): Outflow {
    const mayChange = isHolder(source) && (this.isRetypable(source) || this.infersSubject(source));
    this.retypableType = mayChange ? this.checker.getTypeAtLocation(source) : undefined;
    if (ts.isTypeParameterDeclaration(source)) this.traceConstraint(source);
    else if (ts.isFunctionLike(source)) this.traceResult(source);
    else if (isHolder(source)) this.traceHolder(source);
    else if (!ts.isSatisfiesExpression(source)) this.follow(source);
    return this.outflow;
  }

  /**
   * Whether the holder infers the type, as the parameter of a callback to `map` does, and so changes with its source.
   */
  private infersSubject(holder: Holder): boolean {
    const type = this.checker.getTypeAtLocation(holder);
    return !holder.type && this.subject.is(type) && !this.subject.isImplementation(type);
  }

  private traceHolder(holder: Holder): void {
    this.follow(holder);
    const type = this.checker.getTypeAtLocation(holder);
    // An untyped parameter of a signature without a body may be implemented by any code at all.
    const isBehindSignature = ts.isParameter(holder) && !hasBody(holder.parent);
    if (isBehindSignature && isUntyped(type)) this.outflow.escapes.push(holder.name);
    const others = [
      ...(ts.isParameter(holder) ? counterpartsOfParameter(this.code, holder).filter((it) => this.carries(it)) : []),
      ...(ts.isParameter(holder) && !isParameterProperty(holder) ? [] : counterpartsOfMember(this.code, holder)),
      ...(ts.isPropertySignature(holder) ? propertiesFedBy(this.code, holder) : []),
    ];
    for (const other of others) this.handTo(other, holder.name, type);
  }

  private traceResult(routine: ts.SignatureDeclaration): void {
    if (isClosure(routine)) return this.follow(routine);
    for (const reference of referencesTo(this.code, routine)) {
      if (ts.isBindingElement(reference.parent)) this.follow(reference.parent);
      else if (!isImportOrExport(reference)) this.follow(expressionOf(reference) as ts.Expression);
    }
    const type = this.checker.getTypeAtLocation(routine);
    for (const other of counterpartsOfMember(this.code, routine)) this.handTo(other, routine.name ?? routine, type);
  }

  private traceConstraint(parameter: ts.TypeParameterDeclaration): void {
    for (const reference of findAll(parameter.parent, ts.isTypeReferenceNode)) {
      if (!declarationsAt(this.code, reference.typeName).includes(parameter)) continue;
      const slot = slotOf(reference);
      if (slot) this.outflow.slots.set(slot, reference);
      else this.outflow.wholeUses.push(reference);
    }
  }

  private follow(start: Holder | ts.BindingElement | ts.Expression): void {
    if (this.followed.has(start)) return;
    this.followed.add(start);
    const { members, handoffs } = usesOf(this.code, start);
    for (const [name, uses] of members) for (const use of uses) this.useMember(name, use);
    for (const handoff of handoffs) this.handOff(handoff);
  }

  private followIfCarrying(node: Holder | ts.BindingElement | ts.Expression): void {
    if (this.carries(node)) this.follow(node);
  }

  private carries(node: ts.Node): boolean {
    return this.subject.isIn(this.checker.getTypeAtLocation(node));
  }

  private useMember(name: string, use: ts.Node): void {
    const { parent } = use;
    const loop =
      name === "[Symbol.iterator]" && ts.isForOfStatement(parent) && parent.expression === use ? parent : undefined;
    const isAccess = !loop && (ts.isPropertyAccessExpression(use) || ts.isElementAccessExpression(use));
    const object = isAccess ? use.expression : ts.isBindingElement(use) ? parent : use;
    const type = this.checker.getTypeAtLocation(object);
    if (this.isNarrowedToClass(type)) return;
    if (!this.subject.isHeldBy(type)) return this.need(name, use);
    this.outflow.isFilled ||= ADDS_TO_COLLECTION.test(name) || isWritten(use);
    if (loop) this.followLoop(loop);
    else if (ts.isCallExpression(parent) && parent.expression === use) this.followCall(parent);
    else this.followIfCarrying(use as ts.Expression);
  }

  /** After `instanceof` the value has its class's members, whatever type it came with. */
  private isNarrowedToClass(type: ts.Type): boolean {
    return this.retypableType !== undefined && type !== this.retypableType && this.subject.isImplementation(type);
  }

  private need(name: string, use: ts.Node): void {
    this.outflow.members.set(name, [...(this.outflow.members.get(name) ?? []), use]);
  }

  private followLoop({ initializer, expression }: ts.ForOfStatement): void {
    if (ts.isVariableDeclarationList(initializer)) initializer.declarations.forEach((it) => this.followIfCarrying(it));
    else this.outflow.wholeUses.push(expression);
  }

  /** What a container or a generic function was given comes out in its result, and in the callbacks that it calls. */
  private followCall(call: ts.CallExpression | ts.NewExpression): void {
    this.followIfCarrying(call);
    for (const argument of call.arguments ?? []) {
      const [callback] = this.checker.getTypeAtLocation(argument).getCallSignatures();
      const [expected] =
        (callback && this.checker.getContextualType(argument)?.getNonNullableType().getCallSignatures()) ?? [];
      callback?.parameters.forEach(({ valueDeclaration }, index) => {
        const offered = expected?.parameters[index];
        const type = offered && this.checker.getTypeOfSymbol(offered);
        if (valueDeclaration && type && this.subject.isIn(type)) this.handTo(valueDeclaration, argument, type);
      });
    }
  }

  private handOff({ node, expected, receiver }: Handoff): void {
    const { parent } = node;
    const type = this.checker.getTypeAtLocation(node);
    // An assignment is also an expression, as in `return (this.mailer = new Mailer())`.
    if (isAssignment(parent) && parent.right === node) this.follow(parent);
    if (this.isNarrowedToClass(type) || (this.subject.isHeldBy(type) && this.unpack(node))) return;
    const iterator = this.subject.isHeldBy(type) ? undefined : iteratorAskedOf(node, type);
    if (iterator) return this.need(iterator, node);
    const keepsItsType = !receiver || !this.isRetypable(receiver);
    if (expected && keepsItsType && passesOnlyByShape(this.code, this.subject, type, expected)) {
      return this.demand(type, expected, node);
    }
    if (ts.isArrayLiteralExpression(parent)) return this.passElement(parent, node, expected);
    if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent)) return this.passAssertion(parent, type);
    if (
      ts.isReturnStatement(parent) ||
      ts.isYieldExpression(parent) ||
      (ts.isArrowFunction(parent) && parent.body === node)
    ) {
      const routine = ts.findAncestor(parent, hasBody);
      if (routine && (!routine.type || this.accepts(routine, expected))) return this.arriveAt(routine, node, type);
    } else if (ts.isCallOrNewExpression(parent) && parent.expression !== node) {
      return this.passArgument(parent, node, expected);
    } else if (receiver && this.accepts(receiver, expected)) {
      return this.handTo(receiver, node, type);
    } else if (ts.isBinaryExpression(parent)) {
      return this.passOperand(parent, node, expected);
    } else if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      if (!receiver || !isOwn(this.code, receiver) || (expected && isUntyped(expected))) {
        return this.follow(parent.parent);
      }
    } else if (ts.isTemplateSpan(parent)) {
      return void this.outflow.escapes.push(node);
    }
    this.demand(type, expected, node);
  }

  /** Follows what is taken out of a collection or function, if that is what the node is there for. */
  private unpack(node: ts.Expression): boolean {
    const { parent } = node;
    if (ts.isCallOrNewExpression(parent) && parent.expression === node) this.followCall(parent);
    else if (ts.isForOfStatement(parent)) this.followLoop(parent);
    else if (ts.isElementAccessExpression(parent) && parent.expression === node) this.useMember("", parent);
    else if (ts.isSpreadAssignment(parent)) this.follow(parent.parent);
    else if (!ts.isSpreadElement(parent)) {
      return ts.isForInStatement(parent) || isOperandOf(ts.SyntaxKind.InKeyword, node);
    } else if (ts.isArrayLiteralExpression(parent.parent)) this.follow(parent.parent);
    else this.passArgument(parent.parent, parent, this.checker.getContextualType(parent));
    return true;
  }

  /** Among elements of a more general type, the value is only seen as one of those. */
  private passElement(array: ts.ArrayLiteralExpression, node: ts.Expression, expected: ts.Type | undefined): void {
    if (this.carries(array)) return this.follow(array);
    const general = expected ?? this.checker.getTypeAtLocation(array).getNumberIndexType();
    this.demand(this.checker.getTypeAtLocation(node), general, node);
  }

  private passAssertion(assertion: ts.AssertionExpression | ts.SatisfiesExpression, type: ts.Type): void {
    const isRetypable = this.isRetypable(assertion);
    if (isRetypable) this.arriveAt(assertion, assertion.expression, type);
    if (!isRetypable || ts.isSatisfiesExpression(assertion)) this.follow(assertion);
  }

  private passOperand(operation: ts.BinaryExpression, node: ts.Expression, expected: ts.Type | undefined): void {
    const type = this.checker.getTypeAtLocation(node);
    if (operation.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) {
      const isTestedForItself = classNamedBy(this.code, operation.right) === this.subject.owner;
      return isTestedForItself ? this.demand(type, undefined, node) : undefined;
    }
    if (operation.operatorToken.kind === ts.SyntaxKind.PlusToken) return void this.outflow.escapes.push(node);
    if (!isWritten(operation.left)) return this.demand(type, expected, node);
    const declarations = declarationsAt(this.code, operation.left);
    // In JavaScript, a field is declared by assigning to it.
    const field = declarations.some(isHolder) ? undefined : declarations.find(ts.isBinaryExpression);
    const owner = field && ts.findAncestor(field, ts.isClassLike);
    if (owner && isThis(field.left.getChildAt(0))) {
      for (const use of referencesTo(this.code, field)) this.follow(expressionOf(use) as ts.Expression);
      return;
    }
    const setter = declarations.find(ts.isSetAccessor);
    this.store(setter?.parameters[0] ?? holderBehind(this.code, operation.left), node, expected);
  }

  private passArgument(
    call: ts.CallExpression | ts.NewExpression,
    node: ts.Expression,
    expected: ts.Type | undefined,
  ): void {
    const type = this.checker.getTypeAtLocation(node);
    const targetParameter = targetParameterOf(this.code, call, node);
    if (!targetParameter) return this.demand(type, expected, node);
    const { kind, parameter } = targetParameter;
    // After `const pay = audited(charge)`, the parameters of `pay` take their types from those of `charge`.
    for (const inner of parameter.dotDotDotToken && kind === "imposed"
      ? wrappedParametersOf(this.code, call, node)
      : []) {
      if (this.isRetypable(inner)) this.arriveAt(inner, node, type);
    }
    // Inside a rest parameter such as `...values: unknown[]`, the value cannot be told from the other arguments.
    if (parameter.dotDotDotToken && expected && isUntyped(expected)) return this.demand(type, expected, node);
    if (this.isRetypable(parameter) || (kind === "plain" && this.accepts(parameter, expected))) {
      return this.handTo(parameter, node, type);
    }
    if (call.typeArguments && isHolder(call.parent) && this.isRetypable(call.parent)) {
      return this.arriveAt(call.parent, node, type);
    }
    if (kind === "inferred" && !call.typeArguments) return this.passThrough(call, targetParameter, node);
    if (kind === "inferred" && ts.isNewExpression(call)) this.followIfCarrying(call);
    const object = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression : undefined;
    const isStored = kind === "imposed" && object && this.subject.isHeldBy(this.checker.getTypeAtLocation(object));
    this.store(isStored ? holderBehind(this.code, object) : undefined, node, expected);
  }

  private passThrough(
    call: ts.CallExpression | ts.NewExpression,
    { parameter, variables }: TargetParameter,
    node: ts.Node,
  ): void {
    const type = this.checker.getTypeAtLocation(node);
    const declared = this.checker.getTypeAtLocation(parameter);
    const bound = variables.find((it) => this.isRetypable(it));
    // The language's own generic functions, such as `Promise.resolve` and `Object.values`, only pass a value along.
    const isBuiltIn = this.code.program.isSourceFileDefaultLibrary(parameter.getSourceFile());
    if (bound) this.arriveAt(bound, node, type);
    else if (!isBuiltIn || !(declared.isTypeParameter() || this.subject.isHeldBy(type))) {
      this.demand(type, parameter.dotDotDotToken ? this.subject.partsOf(declared)[0]?.[1] : declared, node);
    }
    this.followCall(call);
  }

  /** The value is put into a collection, or through a setter. */
  private store(target: ts.Node | undefined, node: ts.Expression, expected: ts.Type | undefined): void {
    const type = this.checker.getTypeAtLocation(node);
    const slot = target && isHolder(target) && isOwn(this.code, target) ? target : undefined;
    if (slot && this.accepts(slot, expected)) this.outflow.slots.set(slot, node);
    if (!slot || !(this.isRetypable(slot) || this.isLooselyTyped(expected))) this.demand(type, expected, node);
  }

  /** Whether the value can be followed into a slot, whose type may change with it or says nothing about it. */
  private accepts(slot: Slot, expected: ts.Type | undefined): boolean {
    const isInferred = isHolder(slot) && !slot.type;
    return isOwn(this.code, slot) && (this.isRetypable(slot) || isInferred || this.isLooselyTyped(expected));
  }

  /**
   * Whether a slot of this type accepts the values after any retyping: `any`, `unknown`, or one of the implementing
   * classes.
   */
  private isLooselyTyped(type: ts.Type | undefined): boolean {
    if (!type) return false;
    const [held] = this.subject.isHeldBy(type)
      ? this.subject.partsOf(type).filter(([, it]) => this.subject.isIn(it))
      : [];
    return isUntyped(type) || this.subject.isImplementation(held?.[1] ?? type);
  }

  private handTo(target: ts.Node, node: ts.Node, type: ts.Type): void {
    const declared = this.checker.getTypeAtLocation(target);
    const slot = isHolder(target) || ts.isFunctionLike(target) ? target : undefined;
    if (!slot || !this.accepts(slot, declared)) return this.demand(type, declared, node);
    this.arriveAt(slot, node, type);
    // A slot that infers its type from its initial value keeps that type, whatever happens to this source.
    const isInferredElsewhere = isHolder(slot) && !slot.type && "initializer" in slot && slot.initializer !== undefined;
    if (isInferredElsewhere && !this.isRetypable(slot) && !this.isLooselyTyped(declared)) {
      this.demand(type, declared, node);
    }
  }

  private arriveAt(slot: Slot, node: ts.Node, type: ts.Type): void {
    this.outflow.slots.set(slot, node);
    if (this.subject.isHeldBy(type)) this.outflow.sharedWith.add(slot);
  }

  private demand(actual: ts.Type, expected: ts.Type | undefined, node: ts.Node): void {
    const { members, bounds, needsWholeType, isExposed } = demandOf(
      this.code,
      this.subject,
      { actual, expected },
      this.isRetypable,
    );
    for (const bound of bounds) this.outflow.slots.set(bound, node);
    const isUntypedUse = needsWholeType && isUntyped(actual) && !ts.isElementAccessExpression(node.parent);
    for (const name of members) this.need(name, node);
    if (isExposed || isUntypedUse) this.outflow.escapes.push(node);
    if (needsWholeType && !isUntypedUse) this.outflow.wholeUses.push(node);
  }
}

/** The parameters in the argument's position of the functions from which the callee was made. */
function wrappedParametersOf(
  code: Compilation,
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Node,
): ts.ParameterDeclaration[] {
  const index = call.arguments?.findIndex((it) => it === argument) ?? -1;
  const isMethod = declarationsAt(code, call.expression).some(ts.isFunctionLike);
  const reached = new Set<ts.Node>(isMethod ? [] : [call.expression]);
  for (const node of reached) {
    if (!ts.isFunctionLike(node) && !ts.isParameter(node)) sourcesOf(code, node).forEach((it) => reached.add(it));
  }
  return [...reached].filter(ts.isFunctionLike).flatMap((it) => valueParametersOf(it)[index] ?? []);
}

/** The member that a spread, `yield*` or `for await` calls. */
function iteratorAskedOf(node: ts.Node, type: ts.Type): string | undefined {
  const { parent } = node;
  const isDelegated = ts.isYieldExpression(parent) && parent.asteriskToken !== undefined;
  if (!isDelegated && !ts.isSpreadElement(parent) && !ts.isForOfStatement(parent)) return undefined;
  const routine = isDelegated ? ts.findAncestor(parent, hasBody) : undefined;
  const awaits = routine ? hasModifier(routine, ts.SyntaxKind.AsyncKeyword) : ts.isForOfStatement(parent);
  const names = type.getProperties().map(propertyNameOf);
  return [...(awaits ? ["[Symbol.asyncIterator]"] : []), "[Symbol.iterator]"].find((it) => names.includes(it));
}

function isOperandOf(operator: ts.SyntaxKind, { parent }: ts.Node): boolean {
  return ts.isBinaryExpression(parent) && parent.operatorToken.kind === operator;
}
