import { whyTypeIsPinned } from "../../analysis/flow/clients";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { relativesOf } from "../../analysis/classes/hierarchy";
import { isPublished } from "../../analysis/hazards/published";
import { expressionOf, isImportOrExport, referencesTo } from "../../analysis/references";
import { declarationsAt, symbolAt } from "../../analysis/symbols";
import { type Handoff, type Holder, isHolder, membersDemandedBy, usesOf } from "../../analysis/flow/uses";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { callOf, findAll, isAssignment } from "../../syntax/tree";
import { isDependencyList } from "./hooks";
import type { Use } from "./target";

/** Where the built objects go, and what is asked of them there. */
export interface Flow {
  /** The places that use each member. One that is only demanded by a type has none. */
  readonly members: Map<string, ts.Node[]>;
  /** The annotations along the way that name the class, and must name the abstraction instead. */
  readonly annotations: Set<ts.TypeReferenceNode>;
  /** The types that they are passed as. */
  readonly passedAs: Set<ts.Type>;
  /** It also covers the objects of their own class that their methods hand out. */
  readonly hasOffspring: boolean;
  /** A place where nothing but the class itself will do. */
  needsClass?: ts.Node;
}

export function flowOf(code: Compilation, uses: readonly [Use, ...Use[]], hasOffspring = false): Flow {
  return new Follower(code, uses, hasOffspring).flow;
}

class Follower {
  readonly flow: Flow;
  private readonly queue: Set<Holder | ts.Expression>;
  private readonly concrete: ts.Symbol | undefined;

  constructor(
    private readonly code: Compilation,
    uses: readonly [Use, ...Use[]],
    hasOffspring: boolean,
  ) {
    this.flow = { members: new Map(), annotations: new Set(), passedAs: new Set(), hasOffspring };
    this.concrete = symbolAt(code, uses[0].expression);
    this.queue = new Set(uses);
    for (const { parent } of uses) if (ts.isPropertyDeclaration(parent) && !parent.type) this.enter(parent, parent);
    for (const start of this.queue) {
      const { members, handoffs } = usesOf(code, start);
      for (const [name, places] of members) this.need(name, places);
      handoffs.forEach((handoff) => this.follow(handoff));
      const calls = hasOffspring ? [...members.values()].flat().flatMap((it) => callOf(outermost(it)) ?? []) : [];
      calls.forEach((call) => this.followOffspring(call));
    }
  }

  /** The result of `query.limit(3)`, and the parameter of the callback in `db.transaction((tx) => …)`. */
  private followOffspring(call: ts.CallExpression): void {
    const { checker } = this.code;
    const isOfClass = (node: ts.Node): boolean => {
      const type = checker.getTypeAtLocation(node);
      return (checker.getAwaitedType(type) ?? type).getNonNullableType().getSymbol() === this.concrete;
    };
    if (isOfClass(call)) this.queue.add(call);
    const parameters = call.arguments.flatMap((it) => (ts.isFunctionLike(it) ? [...it.parameters] : []));
    for (const parameter of parameters.filter(isOfClass)) this.enter(parameter, call);
  }

  private need(name: string, places: readonly ts.Node[]): void {
    this.flow.members.set(name, [...(this.flow.members.get(name) ?? []), ...places]);
  }

  private follow({ node, expected, receiver }: Handoff): void {
    const { parent } = node;
    let holder = receiver;
    if (ts.isBinaryExpression(parent)) {
      if (parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) return;
      if (isAssignment(parent)) {
        this.queue.add(parent);
        const declarations = declarationsAt(this.code, parent.left);
        holder = declarations.find(isHolder);
        // In JavaScript a field is declared by assigning to it.
        const assigned = holder ? undefined : declarations.find(ts.isBinaryExpression);
        if (assigned) return this.followAssignedField(assigned);
      }
    }
    if (holder && (!holder.type || this.namesClass(holder.type).length > 0)) return this.enter(holder, node);
    const returner = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
    if (returner && ts.isFunctionLike(returner) && this.followResult(returner)) return;
    if (this.followHook(node)) return;
    const isClass = expected?.getNonNullableType().getSymbol() === this.concrete && !isDependencyList(parent);
    const demanded = isDependencyList(parent) ? [] : isClass ? undefined : membersDemandedBy(this.code, expected);
    if (!demanded) this.flow.needsClass ??= node;
    else if (expected) this.flow.passedAs.add(expected.getNonNullableType());
    for (const name of demanded ?? []) this.need(name, []);
  }

  private enter(holder: Holder, from: ts.Node): void {
    if (!isOwn(this.code, holder) || whyTypeIsPinned(this.code, holder)) this.flow.needsClass ??= from;
    else this.queue.add(holder);
    this.retype(holder.type ?? ts.getJSDocType(holder));
  }

  private followAssignedField(assignment: ts.BinaryExpression): void {
    this.retype(ts.getJSDocType(assignment));
    const owner = ts.findAncestor(assignment, ts.isClassLike) ?? assignment;
    for (const access of findAll(owner, ts.isPropertyAccessExpression)) {
      if (access.getText() === assignment.left.getText()) this.queue.add(access);
    }
  }

  /** Goes on with the callers of a function that returns it, such as a lazy getter. */
  private followResult(returner: ts.SignatureDeclaration): boolean {
    if (returner.type && this.namesClass(returner.type).length === 0) return false;
    if (ts.isExpression(returner) && this.followHook(returner)) return true;
    const declaration = ts.isVariableDeclaration(returner.parent) ? returner.parent : returner;
    if (!declaration.name) return false;
    const holder = ts.isClassElement(returner) && ts.isClassLike(returner.parent) ? returner.parent : undefined;
    const relatives =
      holder && ts.isClassElement(returner) ? Object.values(relativesOf(this.code, returner)).flat() : [];
    if (relatives.length > 0 || (isPublic(declaration) && isPublished(this.code, holder ?? declaration))) return false;
    const accesses = referencesTo(this.code, declaration)
      .filter((it) => !isImportOrExport(it))
      .map(expressionOf);
    const results = accesses.map((it) => (ts.isGetAccessor(returner) ? it : callOf(outermost(it))));
    if (!results.every((it) => it !== undefined)) return false;
    for (const result of results) this.queue.add(result as ts.Expression);
    this.retype(returner.type);
    return true;
  }

  /** `useMemo`, `useState` and `useRef` hand back what they are given. */
  private followHook(argument: ts.Node): boolean {
    const call = argument.parent;
    const hook = ts.isCallExpression(call)
      ? /^(?:React\.)?use(Memo|State|Ref)$/.exec(call.expression.getText())?.[1]
      : undefined;
    if (!hook || !ts.isCallExpression(call) || !ts.isVariableDeclaration(call.parent)) return false;
    const { name } = call.parent;
    const first = ts.isArrayBindingPattern(name) ? name.elements.find(ts.isBindingElement) : call.parent;
    for (const reference of first ? referencesTo(this.code, first) : []) {
      const { parent } = reference;
      this.queue.add(hook === "Ref" && ts.isPropertyAccessExpression(parent) ? parent : reference);
    }
    this.retype(call.typeArguments?.[0]);
    return true;
  }

  private retype(type: ts.TypeNode | undefined): void {
    for (const reference of type ? this.namesClass(type) : []) this.flow.annotations.add(reference);
  }

  /** The class alone, in a union, or as the value of a promise. */
  private namesClass(type: ts.TypeNode): ts.TypeReferenceNode[] {
    if (ts.isUnionTypeNode(type)) return type.types.flatMap((it) => this.namesClass(it));
    if (!ts.isTypeReferenceNode(type)) return [];
    if (symbolAt(this.code, type.typeName) === this.concrete) return [type];
    const promised = type.typeName.getText() === "Promise" ? type.typeArguments?.[0] : undefined;
    return promised ? this.namesClass(promised) : [];
  }
}
