import { descendantsOfClass } from "../../analysis/classes/class-reach";
import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import { isTypedLiteral, lookalikesOf, selfReferencesIn } from "../../analysis/classes/implementers";
import { isUntyped } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import type { Slot } from "../../analysis/flow/slots";
import { takesReceiver } from "../../analysis/flow/this-uses";
import { isHolder } from "../../analysis/flow/uses";
import { expressionOf, referencesTo } from "../../analysis/references";
import { declarationsAt, hasBody, localSymbolAt } from "../../analysis/symbols";
import type { Editor } from "../../edits/editor";
import { typeText } from "../../edits/types/type-text";
import { isParameterProperty } from "../../syntax/class-members";
import { commentsIn, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { argumentsIn } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { decoratorsOf, findAll, isScopeReference, isWithin } from "../../syntax/tree";
import { mustKeepProp, observerOf } from "../../transforms/classes/shape";
import type { Narrowing } from "./needs";

/** An object literal or JSX element that is written for one of the slots, and may name only what its type has. */
export interface PassedLiteral {
  readonly node: ts.ObjectLiteralExpression | ts.JsxOpeningLikeElement;
  /** The properties that it passes and that nothing uses. */
  readonly unused: readonly UnusedProperty[];
  /** Whether it can keep those properties with an `as` of the old type. */
  readonly canAssert: boolean;
}

interface UnusedProperty {
  readonly name: string;
  readonly node: ts.Node;
  readonly isRemovable: boolean;
}

export function literalsPassedTo(code: Compilation, narrowing: Narrowing): PassedLiteral[] {
  const { flow, slots, type, needs, owner } = narrowing;
  const arrivesInSlot = (literal: ts.Expression): boolean =>
    slots.some((slot) => flow.outflowOf(literal).slots.has(slot));
  const literals = lookalikesOf(code, type)
    .filter((it) => isTypedLiteral(code, flow.subject, it))
    .filter((it) => !ts.isAssertionExpression(it.parent) && arrivesInSlot(it));
  const isExposed =
    slots.some(isAmongArguments) ||
    (literals.length > 0 &&
      slots.some((slot) => isFieldOfObservedObject(code, slot) || hasStructuralSubtype(code, slot)));
  return [...literals, ...slots.flatMap((slot) => elementsRendering(code, slot))].map((node) => {
    const isLiteral = ts.isObjectLiteralExpression(node);
    const properties: readonly ts.NamedDeclaration[] = isLiteral ? node.properties : node.attributes.properties;
    const isSeenWhole =
      narrowing.isExposed ||
      isExposed ||
      (isLiteral && (readsItself(code, node) || slots.some((it) => isWrapped(code, it))));
    const named = properties.flatMap((it) =>
      it.name ? [{ name: it.name.getText().replace(/^["']|["']$/g, ""), node: it }] : [],
    );
    const children =
      ts.isJsxOpeningElement(node) && node.parent.children.some((it) => it.getText().trim() !== "")
        ? [{ name: "children", node: node.parent }]
        : [];
    const unused = [...named, ...children]
      .filter(({ name }) => !needs.has(name) && (isLiteral || type.getProperty(name)))
      .map((it) => ({ ...it, isRemovable: !isSeenWhole && !ts.isJsxElement(it.node) && isRemovable(code, it.node) }));
    return { node, unused, canAssert: isLiteral && owner !== undefined };
  });
}

/** An object is printed or serialised with all that its fields hold. */
function isFieldOfObservedObject(code: Compilation, slot: Slot): boolean {
  const owner = ts.findAncestor(slot, ts.isClassLike);
  return (ts.isPropertyDeclaration(slot) || isParameterProperty(slot)) && !!owner && !!observerOf(code, owner);
}

/** Whether the parameter's function reads `arguments`, and so can reach the value without naming the parameter. */
function isAmongArguments(slot: Slot): boolean {
  return (
    ts.isParameter(slot) &&
    hasBody(slot.parent) &&
    !ts.isArrowFunction(slot.parent) &&
    argumentsIn(slot.parent) !== undefined
  );
}

/** Whether a decorator or a higher-order function gets the arguments of the slot's function first, and may look at them. */
function isWrapped(code: Compilation, slot: Slot): boolean {
  if (!ts.isParameter(slot)) return false;
  const routine = slot.parent;
  const named = ts.isExpression(routine) && isHolder(routine.parent) ? routine.parent : routine;
  const isGivenToWrapper = (value: ts.Node): boolean => {
    const { parent: call } = outermost(value);
    if (!ts.isCallOrNewExpression(call) || call.expression === outermost(value)) return false;
    const result = code.checker.getTypeAtLocation(call);
    return isUntyped(result) || result.getCallSignatures().length > 0;
  };
  return (
    decoratorsOf(named).length > 0 || [routine, ...referencesTo(code, named).map(expressionOf)].some(isGivenToWrapper)
  );
}

function readsItself(code: Compilation, literal: ts.ObjectLiteralExpression): boolean {
  const values = literal.properties.flatMap((it) => (ts.isPropertyAssignment(it) ? it.initializer : (it.name ?? [])));
  return selfReferencesIn(literal).length > 0 || values.some((it) => takesReceiver(code, it));
}

/**
 * Whether the slot is a method's parameter, and an unrelated object has the shape of that class. Its method may read
 * more of the value.
 */
function hasStructuralSubtype(code: Compilation, slot: Slot): boolean {
  const owner = ts.isParameter(slot) && ts.isMethodDeclaration(slot.parent) ? slot.parent.parent : undefined;
  if (!owner || !ts.isClassLike(owner)) return false;
  const family: ts.Node[] = descendantsOfClass(code, owner);
  return lookalikesOf(code, declaredTypeOf(code, owner)).some((it) => !family.includes(it));
}

/** The members that the new type must have although nothing uses them, because a caller cannot stop passing them. */
export function membersThatMustStay(passedLiterals: readonly PassedLiteral[], canAssert = true): string[] {
  return passedLiterals.flatMap((it) =>
    canAssert && it.canAssert ? [] : it.unused.flatMap(({ name, isRemovable }) => (isRemovable ? [] : [name])),
  );
}

/**
 * Removes the properties that the new type lacks. A literal that has to keep one of them gets an `as` of the old type
 * instead.
 */
export function trimLiterals(
  editor: Editor,
  { flow }: Narrowing,
  passedLiterals: readonly PassedLiteral[],
  members: readonly string[],
): void {
  for (const { node, unused } of passedLiterals) {
    const excess = unused.filter(({ name }) => !members.includes(name));
    if (excess.every((it) => it.isRemovable)) {
      for (const it of excess) remove(editor, it.node);
    } else if (ts.isObjectLiteralExpression(node)) {
      const expected = editor.code.checker.getContextualType(node);
      const type = (expected?.isUnion() ? expected.types : [expected]).find((it) => it && flow.subject.is(it));
      if (type) editor.append(node, ` as ${typeText(editor, type, node, node)}`);
    }
  }
}

function remove(editor: Editor, property: ts.Node): void {
  if (ts.isJsxAttribute(property)) editor.replace({ ...placeOf(property), start: property.pos }, "");
  else editor.remove(property);
}

function isRemovable(code: Compilation, property: ts.Node): boolean {
  if (mustKeepProp(code, property)) return false;
  const source = property.getSourceFile();
  if (commentsIn(source, { start: property.pos, end: spanWithComments(property).end }).length > 0) return false;
  if (/^\s*,\s*\/[/*]/.test(source.text.slice(property.end, source.text.indexOf("\n", property.end)))) return false;
  if (!hasBody(property) && noticeable(effectsOf(code, property))) return false;
  const { noUnusedLocals, noUnusedParameters } = code.workspace.projectOf(source.fileName).options;
  const wouldBeUnused = (name: ts.Identifier): boolean => {
    const [declaration] = declarationsAt(code, name);
    const isImported = ((localSymbolAt(code, name)?.flags ?? 0) & ts.SymbolFlags.Alias) !== 0;
    const isLocal = declaration?.getSourceFile() === source && !isImported && !isWithin(declaration, property);
    return isLocal && referencesTo(code, declaration).every((it) => isWithin(it, property));
  };
  const forbidsUnused = noUnusedLocals === true || noUnusedParameters === true;
  return !forbidsUnused || !findAll(property, ts.isIdentifier).filter(isScopeReference).some(wouldBeUnused);
}

/** The JSX elements whose attributes become the value of a component's first parameter. */
function elementsRendering(code: Compilation, slot: Slot): ts.JsxOpeningLikeElement[] {
  return ts.isParameter(slot) && slot.parent.parameters[0] === slot ? elementsOf(code, slot.parent) : [];
}

/** A component may go by further names once it is wrapped, as in `export default memo(Card)`. */
function elementsOf(code: Compilation, component: ts.Node, seen = new Set<ts.Node>()): ts.JsxOpeningLikeElement[] {
  if (seen.has(component)) return [];
  seen.add(component);
  const { parent } = component;
  if (ts.isFunctionDeclaration(component) || ts.isVariableDeclaration(component) || ts.isExportAssignment(component)) {
    return referencesTo(code, component).flatMap((it) => elementsOf(code, expressionOf(it), seen));
  }
  if (ts.isJsxOpeningLikeElement(parent)) return [parent];
  const wraps = ts.isCallExpression(parent) && parent.expression !== component;
  return wraps || ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent)
    ? elementsOf(code, parent, seen)
    : [];
}
