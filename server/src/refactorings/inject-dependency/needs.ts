// What the code asks of the objects that an owner builds, wherever they are passed on to.
import { isInstanceTest } from "../../analysis/classes/class-values";
import { classNamedBy, declarationOfType, referencesToType } from "../../analysis/classes/hierarchy";
import { isUntyped } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import type { Source } from "../../analysis/flow/flow";
import type { Slot } from "../../analysis/flow/slots";
import { propertyNamed } from "../../analysis/flow/substitution";
import { isHolder } from "../../analysis/flow/uses";
import { referencesTo } from "../../analysis/references";
import { declarationsAt, symbolAt } from "../../analysis/symbols";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { callOf, findAll, isAssignment, isJavaScript, isWithin } from "../../syntax/tree";
import { flowForRetyping, placesNeedingWholeType } from "../../transforms/types/retype";
import { RETURNS_ITS_VALUE } from "../../vocabulary/object-handling";
import type { Use } from "./target";

export interface Needs {
  /** The places that use each member. */
  readonly uses: ReadonlyMap<string, readonly ts.Node[]>;
  /** The annotations along the way that name the class, and must name the abstraction instead. */
  readonly annotations: readonly ts.TypeNode[];
  /** A place where nothing but the class itself will do. */
  readonly needsClass: ts.Node | undefined;
  /** The needs also cover the objects of the same class that its methods return or pass to callbacks. */
  readonly coversResults: boolean;
}

export function needsOf(code: Compilation, constructions: readonly [Use, ...Use[]], coversResults = false): Needs {
  const { checker } = code;
  const [first] = constructions;
  const type = checker.getTypeAtLocation(first);
  const symbol = symbolAt(code, first.expression);
  const [named] = symbol?.declarations ?? [];
  const namesClass = (it: ts.Node): it is ts.TypeReferenceNode =>
    ts.isTypeReferenceNode(it) && symbolAt(code, it.typeName) === symbol;
  const receivers = constructions.flatMap((it) => receiverOf(code, it) ?? []);
  const mentionsAt = ({ written }: Receiver): ts.TypeNode[] => (written ? findAll(written, namesClass) : []);
  const inferred = new Map(receivers.flatMap((it) => (isHolder(it.node) ? [[it.node, mentionsAt(it)] as const] : [])));
  const flow = flowForRetyping(code, declarationOfType(type) ?? named ?? first, {
    waived: () => ["result"],
    implementations: [],
    namedAs: named,
    inferred,
  });

  const sources: Source[] = [...constructions, ...inferred.keys(), ...receivers.flatMap((it) => it.reads)];
  let reach = flow.reachOf(sources);
  while (coversResults) {
    const results = [...reach.members.values()].flat().flatMap((it) => resultsOfOwnClass(code, it, type));
    if (results.every((it) => sources.includes(it))) break;
    sources.push(...results);
    reach = flow.reachOf(sources);
  }
  const slots = [...new Set([...sources, ...reach.slots])];
  const inJsDoc = [...slots, ...receivers.map((it) => it.node)]
    .flatMap((it) => ts.getJSDocType(it) ?? [])
    .flatMap((it) => findAll(it, namesClass));
  const uses = new Map([...reach.members].filter(([name]) => isUntyped(type) || propertyNamed(code, type, name)));
  const hidden = [...uses.keys()]
    .flatMap((name) => propertyNamed(code, type, name)?.declarations ?? [])
    .find((it) => !isPublic(it) && !ts.isSetAccessor(it));
  return {
    uses,
    annotations: [...new Set([...slots.flatMap((it) => flow.mentions.get(it as Slot) ?? []), ...inJsDoc])],
    // `instanceof` compiles with any object type, and the object is still the same.
    needsClass: placesNeedingWholeType(flow, sources, reach).find((it) => !isInstanceTest(it.parent)) ?? hidden,
    coversResults,
  };
}

/** What first holds a built object, where no annotation of its own gives it its type. */
interface Receiver {
  readonly node: ts.Node;
  /** The type argument of a hook, as in `useMemo<Client>(…)`. */
  readonly written?: ts.TypeNode;
  /** Where the value comes out of a hook. Without React's types, the flow would not find these. */
  readonly reads: readonly ts.Expression[];
}

function receiverOf(code: Compilation, construction: Use): Receiver | undefined {
  const { parent } = outermost(construction);
  if (isHolder(parent)) return parent.type ? undefined : { node: parent, reads: [] };
  if (isAssignment(parent)) {
    return isJavaScript(parent)
      ? { node: declarationsAt(code, parent.left).find(isHolder) ?? parent, reads: [] }
      : undefined;
  }
  const callback = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  const call = callback && ts.isFunctionLike(callback) ? callback.parent : parent;
  if (!ts.isCallExpression(call) || !ts.isVariableDeclaration(call.parent)) return undefined;
  const hook = RETURNS_ITS_VALUE.exec(call.expression.getText())?.[1];
  if (!hook) return undefined;
  const { name } = call.parent;
  const variable = ts.isArrayBindingPattern(name) ? name.elements.find(ts.isBindingElement) : call.parent;
  const reads = (variable ? referencesTo(code, variable) : []).map((it) =>
    hook === "useRef" && ts.isPropertyAccessExpression(it.parent) ? it.parent : it,
  );
  return { node: call.parent, written: call.typeArguments?.[0], reads };
}

/** The result of `query.limit(3)`, and the parameter of the callback in `db.transaction((tx) => …)`. */
function resultsOfOwnClass({ checker }: Compilation, use: ts.Node, own: ts.Type): Source[] {
  const call = callOf(outermost(use));
  const parameters = call?.arguments.flatMap((it) => (ts.isFunctionLike(it) ? [...it.parameters] : [])) ?? [];
  return [...(call ? [call] : []), ...parameters].filter((node) => {
    const type = checker.getTypeAtLocation(node);
    return (checker.getAwaitedType(type) ?? type).getNonNullableType().getSymbol() === own.getSymbol();
  });
}

/**
 * A method that returns its own class, as a fluent builder's does, would tie the new interface to that class. These are
 * the needs of those results too, if an interface that names itself in the place of the class can serve them all.
 */
export function needsWithResults(
  code: Compilation,
  constructions: readonly [Use, ...Use[]],
  own: Needs,
): Needs | undefined {
  const built = classNamedBy(code, constructions[0].expression);
  if (!built || built.typeParameters) return undefined;
  const type = code.checker.getTypeAtLocation(constructions[0]);
  const mentionsIn = ({ uses }: Needs): ts.Node[] => {
    const members = [...uses.keys()].flatMap((name) => propertyNamed(code, type, name)?.declarations ?? []);
    return referencesToType(code, built).filter((it) => members.some((member) => isInSignature(it, member)));
  };
  if (mentionsIn(own).length === 0) return undefined;
  const wider = needsOf(code, constructions, true);
  return !wider.needsClass && mentionsIn(wider).every(isOutput) ? wider : undefined;
}

function isInSignature(mention: ts.Node, member: ts.Declaration): boolean {
  return isWithin(mention, member) && !ts.findAncestor(mention, (it) => (it === member ? "quit" : ts.isBlock(it)));
}

/** Whether the type is that of a method's result, or of what the method passes to a callback. */
function isOutput(mention: ts.Node): boolean {
  const parameter = ts.findAncestor(mention, ts.isParameter);
  const member = ts.findAncestor(mention, ts.isClassElement);
  return (
    member !== undefined && ts.isMethodDeclaration(member) && (!parameter || ts.isFunctionTypeNode(parameter.parent))
  );
}
