// Finds out whether other code sees the own properties of a class's objects. We assume that it does, unless every place
// that an instance reaches is known to leave them alone.
import { derived } from "../../facts/store/memo";
import { classNameOf, heritageOf, isStatic, memberNameOf } from "../../syntax/class-members";
import { partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { innermost, outermost } from "../../syntax/transparent";
import { callOf, decoratorsOf } from "../../syntax/tree";
import { onlyBuildsObject } from "../../vocabulary/containers";
import { ENTRY_POINT_NAMES } from "../../vocabulary/frameworks";
import {
  ASKS_FOR_OWN_PROPERTY,
  ASSERTS,
  ATTACHES_OBJECT,
  BUILDS_ON_OBJECT,
  COMPARES_PROPERTIES,
  GETS_PROTOTYPE,
  INDIFFERENT_BASES,
  KEEPS_VALUE,
  LISTS_ONE_LEVEL,
  LISTS_PROPERTIES,
  PROVIDER_KEYS,
  PROVIDES_OBJECT,
  REDEFINES_PROPERTIES,
  REFLECTS_ON_PROPERTY,
  SPIES,
  WRAPS_OBJECT,
} from "../../vocabulary/object-handling";
import { memoised } from "../../workspace/memo";
import { descendantsOfClass, hasOwnSource, lineageOf } from "../classes/class-reach";
import { prototypesOf } from "../classes/class-values";
import { referencesToType } from "../classes/hierarchy";
import type { Implementation } from "../classes/implementers";
import { type Compilation, isInTest } from "../compilation";
import { asksForMethods, FIELD, RESULT } from "../flow/instance-paths";
import { flowOfInstances, type InstanceExit, type InstanceFlow } from "../flow/instances";
import { isOwnEmitter } from "../flow/plain-data";
import { type Call, isCallOfLanguage, receiversOf } from "../flow/receivers";
import { thisUsesIn } from "../flow/this-uses";
import { expressionOf, referencesTo } from "../references";
import { declarationsAt } from "../symbols";
import { exportRoutesOf } from "./export-routes";
import { frameworkUseOf } from "./framework-uses";

/** What can tell that the objects of a class gained or lost an own property. Each is the first place that shows it. */
interface Reflection {
  /** An instance is serialised, printed, spread, compared, or asked for a field by name. None of these sees a `#` field. */
  readonly listed: ts.Node | undefined;
  /** An instance reaches code that we do not analyse, which may store, send, copy, wrap or observe it. */
  readonly escaped: ts.Node | undefined;
  /** Code that we do not analyse is given the instance, alone or among options, and may call any of its members. */
  readonly givenAway: ts.Node | undefined;
  /** The same, where that code is known to be a library's, and so may call a member that the class does not have yet. */
  readonly givenToLibrary: ts.Node | undefined;
  /** Code goes through the members of the prototype, and so finds each method, also a private one. */
  readonly methodsListed: ts.Node | undefined;
  /** An instance may be wrapped in a proxy, through which no method can reach a `#` field. Vue wraps all its data. */
  readonly mayBeProxied: boolean;
  /** The properties that `Object.assign` sets by name, each with its place. */
  readonly filled: ReadonlyMap<string, ts.Node>;
  /** Whether `Object.assign` may set other properties too. */
  readonly mayBeFilled: boolean;
  readonly flow: InstanceFlow;
}

type Handling = "listed" | "escaped" | "proxied" | undefined;

/** What other code can see of the instances of a class and of its subclasses. */
export function reflectionOn(code: Compilation, owner: Implementation): Reflection {
  return reflectionsIn(code)(owner);
}

const reflectionsIn = derived((code: Compilation) => memoised((owner: Implementation) => findReflection(code, owner)));

function findReflection(code: Compilation, owner: Implementation): Reflection {
  const classes = ts.isClassLike(owner) ? [owner, ...descendantsOfClass(code, owner)] : [];
  const flow = flowOfInstances(code, classes.length > 0 ? classes : [owner]);
  const controlsJson = ts.isClassLike(owner) && lineageOf(code, owner).some((it) => partsOf(it).has("toJSON"));
  const filled = new Map<string, ts.Node>();
  const first = new Map<Handling, ts.Node>();
  const given: ts.Node[] = [];
  let mayBeFilled = false;
  for (const exit of flow.exits) {
    const { parent } = exit.node;
    const assigned = propertiesAssignedTo(exit.node);
    for (const property of assigned && exit.path.length === 0 ? assigned : []) {
      filled.set(memberNameOf(property), property);
    }
    if (assigned || (controlsJson && isJsonCall(parent))) continue;
    const handling = handlingAt(code, exit, classes);
    if (handling === "escaped" && mayCallMembers(code, exit)) given.push(exit.node);
    if (exit.path.length === 0 && ts.isCallOrNewExpression(parent)) {
      mayBeFilled ||= parent.expression.getText() === "Object.assign" && parent.arguments?.[0] === exit.node;
    }
    if (!first.has(handling)) first.set(handling, exit.node);
  }
  const users = classes
    .flatMap((it) => classNameOf(it) ?? [])
    .flatMap((it) => code.workspace.uncompiledFilesMentioning(it.text));
  const methodsListed =
    classes.flatMap((it) => prototypesOf(code, it)).find(isPrototypeSearched) ?? flow.exits.find(givesPrototype)?.node;
  return {
    methodsListed,
    listed: first.get("listed") ?? reflectionOnField(code, classes, flow),
    escaped:
      first.get("escaped") ??
      methodsListed ??
      [...flow.producers].find((it) => isHandler(code, it)) ??
      classes.flatMap((it) => libraryAccessTo(code, it) ?? [])[0] ??
      flow.abandonedAt,
    mayBeProxied: first.has("proxied") || users.some(({ file }) => file.endsWith(".vue")),
    givenAway: given[0] ?? flow.abandonedAt,
    givenToLibrary: given.find(({ parent }) => !ts.isCallExpression(parent) || !isOwnEmitter(code, parent)),
    filled,
    mayBeFilled: mayBeFilled || flow.abandonedAt !== undefined,
    flow,
  };
}

/**
 * Whether the function that gets the value may call the instance in it. A library looks into its options and lists for
 * collaborators, while the platform and a serialiser treat what they find there as data.
 */
function mayCallMembers(code: Compilation, { node: { parent: call }, path }: InstanceExit): boolean {
  if (!ts.isCallOrNewExpression(call)) return false;
  if (path.length === 0) return true;
  if (path.includes(FIELD) || path[0] === RESULT || isJsonCall(call)) return false;
  const signature = code.checker.getResolvedSignature(call)?.declaration;
  return !signature || !code.program.isSourceFileDefaultLibrary(signature.getSourceFile());
}

function isJsonCall(node: ts.Node): boolean {
  return ts.isCallExpression(node) && /json/i.test(node.expression.getText());
}

/** A call that treats what may be a field as an own property, which an accessor on the prototype is not. */
function reflectionOnField(
  code: Compilation,
  classes: readonly ts.ClassLikeDeclaration[],
  flow: InstanceFlow,
): ts.Node | undefined {
  const family = [...new Set(classes.flatMap((it) => lineageOf(code, it)))].filter((it) => hasOwnSource(code, it));
  const mayBeField = (key: ts.Expression | undefined): boolean =>
    key !== undefined &&
    !(code.checker.getTypeAtLocation(key).flags & ts.TypeFlags.ESSymbolLike) &&
    mayNameField(key, family);
  const mayDescribeField = (descriptors: ts.Expression): boolean =>
    !ts.isObjectLiteralExpression(descriptors) ||
    descriptors.properties.some(
      ({ name }) =>
        !name ||
        (ts.isComputedPropertyName(name)
          ? mayBeField(name.expression)
          : family.some((it) => partsOf(it).get(name.text)?.kind === "field")),
    );
  const reflects = (value: ts.Node): boolean => {
    const object = outermost(value);
    const { parent } = object;
    if (ts.isPropertyAccessExpression(parent)) {
      return ASKS_FOR_OWN_PROPERTY.test(parent.name.text) && mayBeField(callOf(parent)?.arguments[0]);
    }
    if (!ts.isCallExpression(parent)) return false;
    const [target, key] = parent.arguments;
    if (target !== object || !key) return false;
    const callee = parent.expression.getText();
    return REDEFINES_PROPERTIES.test(callee)
      ? mayDescribeField(key)
      : REFLECTS_ON_PROPERTY.test(callee) && mayBeField(key);
  };
  const inside = thisUsesIn(family.flatMap((it) => it.members.filter((member) => !isStatic(member))));
  const outside = flow.values.filter(({ path }) => path.length === 0);
  return [...inside.map((it) => it.keyword), ...outside.map((it) => it.node)].find(reflects);
}

function handlingAt(code: Compilation, exit: InstanceExit, classes: readonly ts.ClassLikeDeclaration[]): Handling {
  const { node, path } = exit;
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) return handlingByCall(code, parent, exit);
  if (ts.isFunctionLike(node) || ts.isPropertyDeclaration(node) || ts.isJsxExpression(parent)) return "escaped";
  if (ts.isBinaryExpression(parent)) {
    if (parent.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      const isAttached = path.includes(FIELD) || ATTACHES_OBJECT.test(parent.left.getText()) || isInTest(code, node);
      return isAttached ? undefined : "escaped";
    }
    const asks = parent.operatorToken.kind === ts.SyntaxKind.InKeyword && path.length === 0;
    return asks && mayNameField(parent.left, classes) ? "listed" : undefined;
  }
  const lists = [ts.isSpreadAssignment, ts.isJsxSpreadAttribute, ts.isForInStatement, ts.isObjectBindingPattern];
  return path.length === 0 && lists.some((test) => test(parent)) ? "listed" : undefined;
}

function handlingByCall(code: Compilation, call: Call, { node, path }: InstanceExit): Handling {
  const callee = innermost(call.expression).getText();
  const isItself = path.length === 0;
  if (ASSERTS.test(callee)) {
    return !path.includes(RESULT) && COMPARES_PROPERTIES.test(assertionAround(call)) ? "listed" : undefined;
  }
  if (LISTS_PROPERTIES.test(callee)) {
    const isShallow = LISTS_ONE_LEVEL.test(callee);
    return (isShallow ? isItself : !path.includes(RESULT)) ? "listed" : undefined;
  }
  if (WRAPS_OBJECT.test(callee)) return path.includes(RESULT) ? undefined : "proxied";
  if (givesPrototype({ node, path })) return "escaped";
  if (isCallOfLanguage(code, call) || [SPIES, KEEPS_VALUE, PROVIDES_OBJECT].some((it) => it.test(callee))) {
    return undefined;
  }
  if (path.some((it) => PROVIDER_KEYS.test(it)) || (path[0] === RESULT && isInTest(code, call))) return undefined;
  const signature = code.checker.getResolvedSignature(call)?.declaration;
  // The platform ignores what its timers and listeners return.
  if (path[0] === RESULT && signature && code.program.isSourceFileDefaultLibrary(signature.getSourceFile())) {
    return undefined;
  }
  const parameters = signature && ts.isFunctionLike(signature) ? valueParametersOf(signature) : [];
  const parameter = parameters[call.arguments?.findIndex((it) => it === node) ?? 0] ?? parameters.at(-1);
  const declared = parameter && code.checker.getTypeAtLocation(parameter);
  const asked = parameter?.dotDotDotToken ? declared?.getNumberIndexType() : declared;
  if (asked && asksForMethods(code, asked, path)) return undefined;
  return path.at(-1) === FIELD && isInTest(code, call) ? undefined : "escaped";
}

/** Code that has the prototype can read getters on it, or make a copy without the constructor. Comparing it is harmless. */
function givesPrototype({ node: { parent: call }, path }: InstanceExit): boolean {
  const isAsked = ts.isCallExpression(call) && GETS_PROTOTYPE.test(call.expression.getText());
  return isAsked && path.length === 0 && !ts.isBinaryExpression(call.parent);
}

/** The names in `expect(cart).not.toEqual(other)`, without the arguments. */
function assertionAround(call: Call): string {
  const names: string[] = [];
  let node: ts.Node = call;
  while (
    (ts.isPropertyAccessExpression(node.parent) || ts.isCallExpression(node.parent)) &&
    node.parent.expression === node
  ) {
    node = node.parent;
  }
  for (; ts.isPropertyAccessExpression(node) || ts.isCallExpression(node); node = node.expression) {
    if (ts.isPropertyAccessExpression(node)) names.push(node.name.text);
  }
  return [node.getText(), ...names].join(" ");
}

/** Whether a framework calls the function because of its file or its name, and so gets its result. */
function isHandler(code: Compilation, producer: ts.Declaration): boolean {
  if (!ts.isFunctionDeclaration(producer) && !ts.isVariableDeclaration(producer) && !ts.isExportAssignment(producer)) {
    return false;
  }
  const routes = ts.findAncestor(producer.parent, ts.isFunctionLike) ? [] : exportRoutesOf(code, producer);
  if (routes.length === 0) return false;
  const use = frameworkUseOf(code, producer, routes)?.use;
  return use
    ? use !== "imports"
    : ENTRY_POINT_NAMES.test(memberNameOf(producer)) && referencesTo(code, producer).length === 0;
}

/** A base class or decorator from a library, or a call that gives a library the class. Each exposes every instance. */
function libraryAccessTo(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node | undefined {
  const lineage = lineageOf(code, owner).filter((it) => hasOwnSource(code, it));
  const bases = lineage
    .flatMap((it) => heritageOf(it, ts.SyntaxKind.ExtendsKeyword))
    .map((it) => calleeOf(it.expression));
  const isBuiltOnly = lineage
    .flatMap((it) => decoratorsOf(it))
    .some((it) => onlyBuildsObject(lastNameOf(calleeOf(it.expression))));
  const decorated = lineage.flatMap((it) => [it, ...it.members.filter((member) => !isStatic(member))]);
  const decorators = isBuiltOnly
    ? []
    : decorated.flatMap((it) => decoratorsOf(it)).map((it) => calleeOf(it.expression));
  return (
    bases.find((it) => isForeign(code, it) && !INDIFFERENT_BASES.test(lastNameOf(it))) ??
    decorators.find((it) => isForeign(code, it) && !onlyBuildsObject(lastNameOf(it))) ??
    referencesToType(code, owner)
      .map(expressionOf)
      .find((it) => !isBuiltOnly && isGivenToLibrary(code, it))
  );
}

/** The place that gives the class to a framework: a decorator, or an argument such as `{ providers: [Mailer] }`. */
export function frameworkOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
): { readonly where: ts.Node; readonly isContainer: boolean } | undefined {
  const decorators = lineageOf(code, owner)
    .flatMap((it) => [it, ...it.members])
    .flatMap((it) => decoratorsOf(it))
    .map((it) => calleeOf(it.expression));
  const builder = decorators.find((it) => onlyBuildsObject(lastNameOf(it)));
  if (builder) return { where: builder, isContainer: true };
  const values = referencesToType(code, owner).map(expressionOf).map(argumentAround);
  const isProvided = ({ parent: call }: ts.Node): boolean =>
    ts.isCallExpression(call) &&
    (PROVIDES_OBJECT.test(call.expression.getText()) || onlyBuildsObject(lastNameOf(call.expression)));
  const given = decorators.find((it) => isForeign(code, it)) ?? values.find((it) => isGivenToLibrary(code, it));
  const where = given ?? values.find(isProvided);
  return where && { where, isContainer: isProvided(where) };
}

/** The outermost array or object literal that holds the value, or else the value. */
function argumentAround(value: ts.Node): ts.Node {
  const { parent } = value;
  if (ts.isArrayLiteralExpression(parent)) return argumentAround(parent);
  const isProperty = ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent);
  return isProperty ? argumentAround(parent.parent) : value;
}

function isForeign(code: Compilation, name: ts.Node): boolean {
  return !declarationsAt(code, name).some(
    (it) => hasOwnSource(code, it) && !ts.findAncestor(it, ts.isImportDeclaration),
  );
}

/** Code that goes through the members of a prototype also reads its getters, on an object that has no fields. */
function isPrototypeSearched({ parent }: ts.Node): boolean {
  if (!ts.isCallExpression(parent)) return ts.isVariableDeclaration(parent) || ts.isForInStatement(parent);
  const callee = parent.expression.getText();
  return !SPIES.test(callee) && !BUILDS_ON_OBJECT.test(callee);
}

function isGivenToLibrary(code: Compilation, value: ts.Node): boolean {
  const call = value.parent;
  if (!ts.isCallOrNewExpression(call) || call.expression === value || isInTest(code, call)) return false;
  const callee = call.expression.getText();
  const isKnown =
    [ASSERTS, PROVIDES_OBJECT, LISTS_PROPERTIES].some((it) => it.test(callee)) || isCallOfLanguage(code, call);
  return !isKnown && receiversOf(code, call, value) === undefined;
}

function calleeOf(node: ts.Expression): ts.Expression {
  return ts.isCallExpression(node) ? calleeOf(node.expression) : node;
}

function lastNameOf(node: ts.Expression): string {
  return (ts.isPropertyAccessExpression(node) ? node.name : node).getText();
}

/** The properties that `Object.assign(value, { a: 1 })` sets, if all its sources are object literals with plain keys. */
function propertiesAssignedTo(value: ts.Node): ts.ObjectLiteralElementLike[] | undefined {
  const call = value.parent;
  if (!ts.isCallExpression(call) || call.expression.getText() !== "Object.assign") return undefined;
  const [target, ...sources] = call.arguments;
  if (target !== value || !sources.every(ts.isObjectLiteralExpression)) return undefined;
  const properties = sources.flatMap((it) => it.properties);
  return properties.every((it) => it.name && ts.isIdentifier(it.name)) ? properties : undefined;
}

/** Whether the key may be the name of a field of one of the classes. */
function mayNameField(key: ts.Expression, classes: readonly ts.ClassLikeDeclaration[]): boolean {
  if (!ts.isStringLiteralLike(key)) return !ts.isPrivateIdentifier(key);
  return classes.some((it) => partsOf(it).get(key.text)?.kind === "field");
}
