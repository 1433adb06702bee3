import { classNameOf, isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { elementsOfPart, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import { findAll, isWithin } from "../../syntax/tree";
import {
  ancestorsOfClass,
  descendantsOfClass,
  hasOwnSource,
  lineageOf,
  thisUsesReachedFrom,
} from "../classes/class-reach";
import type { Compilation } from "../compilation";
import { usesOfVariable } from "../flow/data-flow";
import { declarationOfType, referencesToType } from "../classes/hierarchy";
import { selfReferencesIn } from "../classes/implementers";
import { occurrencesOf } from "../references";

/** Places where an object's own properties are listed, so that adding or removing a field shows. */
export interface Reflection {
  /** It is serialised, printed, spread, filled in, or asked for a field with `in`. */
  readonly certain?: ts.Node;
  /** It is handed to code that takes anything. */
  readonly possible?: ts.Node;
  /** The properties that `Object.assign` sets by name, each with its place. */
  readonly filled: ReadonlyMap<string, ts.Node>;
}

const REFLECTS =
  /^(JSON\.stringify|Object\.(keys|values|entries|assign|freeze|seal|hasOwn|getOwnProperty\w+)|Reflect\.ownKeys|structuredClone|console\.\w+|(util\.)?inspect|.*\.(json|deep\w*Equal|to\w*Equal))$/;
const PROXIES = /^(Proxy(\.revocable)?|Object\.create|proxy|reactive|shallowReactive|readonly|ref|createMutable)$/;
const DEEPEST_PART = 2;
const DEEPEST_CALL = 3;

/** For instances of the classes, the first of which is the base of the others. */
export function reflectionOn(code: Compilation, classes: readonly ts.ClassLikeDeclaration[]): Reflection {
  const [first] = classes;
  const ancestors = first ? ancestorsOfClass(code, first) : [];
  const controlsJson = first && [first, ...ancestors].some((it) => partsOf(it).has("toJSON"));
  let possible: ts.Node | undefined;
  const filled = new Map<string, ts.Node>();
  const { naming, importing } = filesAround(code, classes);
  const inherited = ancestors.flatMap((it) => selfReferencesIn(it)).filter(isHandedOn);
  for (const value of [...inherited, ...[...naming, ...importing].flatMap((source) => findAll(source, isHandedOn))]) {
    if (ts.isBinaryExpression(value.parent) && !mayNameField(value.parent.left, classes)) continue;
    const callee = ts.isCallExpression(value.parent) ? value.parent.expression.getText() : undefined;
    if (controlsJson && callee !== undefined && /json/i.test(callee)) continue;
    const isCertain = callee === undefined || REFLECTS.test(callee);
    // Asking for the type of every argument costs as much as compiling, so a mere possibility is sought nearby only.
    const isWorthAsking = naming.has(value.getSourceFile()) && !/\.(bind|call|apply)$/.test(callee ?? "");
    if (!isCertain && !isWorthAsking) continue;
    const isInherited = isCertain && inherited.includes(value);
    if (!isInherited && !holdsInstance(code, code.checker.getTypeAtLocation(innermost(value)), classes, 0)) continue;
    const assigned = propertiesAssignedTo(value);
    for (const property of assigned ?? []) filled.set(memberNameOf(property), property);
    if (assigned) continue;
    if (isCertain) return { certain: value, possible: value, filled };
    const listing = listingInCallee(code, value, 0);
    if (listing && !(controlsJson && /json/i.test(listing.parent.getText()))) {
      return { certain: listing, possible: value, filled };
    }
    const expected = code.checker.getContextualType(value);
    const { Any, Unknown, NonPrimitive } = ts.TypeFlags;
    if (!expected || expected.flags & (Any | Unknown | NonPrimitive)) possible ??= value;
  }
  return { possible, filled };
}

/** An object is printed or serialised with all that its fields hold. Nothing for what is no field. */
export function reflectionOnHolderOf(code: Compilation, field: ts.Node): Reflection | undefined {
  const isField = ts.isPropertyDeclaration(field) || isParameterProperty(field);
  const owner = isField ? ts.findAncestor(field, ts.isClassLike) : undefined;
  return owner && reflectionOn(code, [owner, ...descendantsOfClass(code, owner)]);
}

/** For the target of `Object.assign(target, { a: 1 })`, where all that it is given is written out. */
function propertiesAssignedTo(value: ts.Expression): ts.ObjectLiteralElementLike[] | undefined {
  const call = value.parent;
  if (!ts.isCallExpression(call) || call.expression.getText() !== "Object.assign") return undefined;
  const [target, ...sources] = call.arguments;
  if (target !== value || !sources.every(ts.isObjectLiteralExpression)) return undefined;
  const properties = sources.flatMap((it) => it.properties);
  return properties.every((it) => it.name && ts.isIdentifier(it.name)) ? properties : undefined;
}

/**
 * A place that makes an instance without running the constructor, so that a new field would be missing. A test that does
 * so counts only if a member that it names comes to one of the `needs`, which are members or places in them.
 */
export function revivalOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  needs: readonly ts.Node[],
): ts.Node | undefined {
  const isRevival = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) &&
    ts.isCallExpression(parent.parent) &&
    /^Object\.(create|setPrototypeOf)$/.test(parent.parent.expression.getText());
  const parts = partsOf(owner);
  const comesToNeed = (test: ts.SourceFile): boolean => {
    const named = [...parts.values()].filter(({ name }) => occurrencesOf(name, test).length > 0);
    const uses = thisUsesReachedFrom(named.flatMap(elementsOfPart), lineageOf(code, owner));
    const reached = [...named, ...uses.flatMap((it) => parts.get(it.member ?? "") ?? [])].flatMap(
      (it) => it.declarations,
    );
    return needs.some((need) => reached.some((member) => isWithin(need, member)));
  };
  return referencesToType(code, owner)
    .filter(isRevival)
    .find((it) => code.workspace.roleOf(it.getSourceFile().fileName) !== "test" || comesToNeed(it.getSourceFile()));
}

/** For the key of an `in` test. */
function mayNameField(key: ts.Expression, classes: readonly ts.ClassLikeDeclaration[]): boolean {
  if (!ts.isStringLiteralLike(key)) return !ts.isPrivateIdentifier(key);
  return classes.some((it) => partsOf(it).get(key.text)?.kind === "field");
}

/** Where one of our own functions lists the properties of an argument, as `save(value)` does with `JSON.stringify`. */
function listingInCallee(code: Compilation, argument: ts.Expression, depth: number): ts.Node | undefined {
  const call = argument.parent;
  if (!ts.isCallExpression(call) || depth >= DEEPEST_CALL) return undefined;
  const callee = code.checker.getResolvedSignature(call)?.declaration;
  const parameter =
    callee && ts.isFunctionLike(callee) && hasOwnSource(code, callee)
      ? valueParametersOf(callee)[call.arguments.indexOf(argument)]
      : undefined;
  for (const use of parameter ? usesOfVariable(code, parameter).map(literalAround).filter(isHandedOn) : []) {
    if (ts.isBinaryExpression(use.parent)) continue;
    const isListed = !ts.isCallExpression(use.parent) || REFLECTS.test(use.parent.expression.getText());
    const listing = isListed ? use : listingInCallee(code, use, depth + 1);
    if (listing) return listing;
  }
  return undefined;
}

/** `{ data: [value] }` shows all that `value` does. */
function literalAround(value: ts.Node): ts.Node {
  const { parent } = value;
  if (ts.isArrayLiteralExpression(parent)) return literalAround(parent);
  return ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)
    ? literalAround(parent.parent)
    : value;
}

/** Whether an instance may be wrapped in a proxy, through which no method can reach a `#` field. Vue wraps all its data. */
export function mayBeProxied(code: Compilation, classes: readonly ts.ClassLikeDeclaration[]): boolean {
  const names = classes.flatMap((it) => classNameOf(it)?.text ?? []);
  const users = names.flatMap((name) => code.workspace.uncompiledFilesMentioning(name));
  const wraps = (call: ts.CallExpression | ts.NewExpression): boolean => {
    const target = PROXIES.test(call.expression.getText()) ? call.arguments?.[0] : undefined;
    return target !== undefined && holdsInstance(code, code.checker.getTypeAtLocation(innermost(target)), classes, 0);
  };
  return (
    users.some(({ file }) => file.endsWith(".vue")) ||
    filesNear(code, classes).some((source) => findAll(source, ts.isCallOrNewExpression).some(wraps))
  );
}

/** Those that name one of the classes, and their importers. Asking for types everywhere would take too long. */
export function filesNear(code: Compilation, classes: readonly ts.ClassLikeDeclaration[]): ts.SourceFile[] {
  const { naming, importing } = filesAround(code, classes);
  return [...naming, ...importing];
}

function filesAround(
  code: Compilation,
  classes: readonly ts.ClassLikeDeclaration[],
): Record<"naming" | "importing", Set<ts.SourceFile>> {
  const homes = classes.map((it) => it.getSourceFile().fileName);
  const names = classes.flatMap((it) => classNameOf(it)?.text ?? []);
  const naming = [...code.model.imports.dependentsOf(homes)].filter(
    (file) => homes.includes(file) || names.some((name) => code.workspace.textOf(file)?.includes(name)),
  );
  const importing = naming.flatMap((file) => code.model.imports.importersOf(file)).filter((it) => !naming.includes(it));
  const sourcesOf = (files: readonly string[]): Set<ts.SourceFile> =>
    new Set(files.flatMap((file) => code.program.getSourceFile(file) ?? []));
  return { naming: sourcesOf(naming), importing: sourcesOf(importing) };
}

function isHandedOn(node: ts.Node): node is ts.Expression {
  if (ts.isSourceFile(node) || ts.isLiteralExpression(node) || ts.isFunctionLike(node)) return false;
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.arguments.some((it) => it === node);
  if (ts.isBinaryExpression(parent)) {
    return parent.operatorToken.kind === ts.SyntaxKind.InKeyword && parent.right === node;
  }
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
    return parent.initializer === node && parent.name.elements.some((it) => it.dotDotDotToken);
  }
  return (ts.isSpreadAssignment(parent) || ts.isForInStatement(parent)) && parent.expression === node;
}

function holdsInstance(
  code: Compilation,
  type: ts.Type,
  classes: readonly ts.ClassLikeDeclaration[],
  depth: number,
): boolean {
  const { checker } = code;
  if (type.isUnionOrIntersection()) return type.types.some((it) => holdsInstance(code, it, classes, depth));
  const declaration = declarationOfType(type);
  if (classes.some((it) => it === declaration)) return type.getConstructSignatures().length === 0;
  if (depth >= DEEPEST_PART || !(type.flags & ts.TypeFlags.Object)) return false;
  const isLiteral = ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.ObjectLiteral) !== 0;
  const parts = checker.isArrayType(type)
    ? checker.getTypeArguments(type as ts.TypeReference)
    : (isLiteral ? type.getProperties() : []).map((it) => checker.getTypeOfSymbol(it));
  return parts.some((it) => holdsInstance(code, it, classes, depth + 1));
}
