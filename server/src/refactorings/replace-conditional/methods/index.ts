import { lineageOf } from "../../../analysis/classes/class-reach";
import { declaredTypeOf, referencesToType } from "../../../analysis/classes/hierarchy";
import { typeOfImplementation } from "../../../analysis/classes/implementers";
import type { Compilation } from "../../../analysis/compilation";
import { parsedDataFor } from "../../../analysis/flow/plain-data";
import { occurrencesOf } from "../../../analysis/references";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { chooseMethodName } from "../../../edits/declarations/names";
import { type Editor, fileOf } from "../../../edits/editor";
import { classNameOf, isPublic } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { describeHost } from "../../../syntax/describe";
import { findAll, hasModifier, isThis, isWithin } from "../../../syntax/tree";
import { checkMethodMayCome, isOptionalHook } from "../../../transforms/classes/shape";
import { camelCased } from "../../../vocabulary/words";
import type { Choices } from "../../refactoring";
import { type Dispatch, nodesOf } from "../dispatch";
import { methodNamesFor } from "../naming";
import { operationOf } from "../operation/operation";
import { chosenAmong, similarConditionalsOf, convertSiblings } from "../siblings";
import type { Risk } from "../stability";
import { classesUsing, helperMovesOf } from "./helpers";
import { type Hierarchy, hierarchyOf } from "./hierarchy";
import { type MethodPlacement, methodPlacementOf } from "./placement";
import { checkReceiverUnchanged } from "./receiver";
import { withoutRecursion } from "./recursion";
import { annotationOf, holdsOnly } from "./retype";
import { type Conversion, writeMethods } from "./write";

/** Moves the arms into the classes that they are for, with those of each sibling that can move along. */
export function planMethods(editor: Editor, dispatch: Dispatch, choices: Choices): void {
  const { code } = editor;
  const mayChangeRoot = (): boolean => editor.tries("add the method to the declared type of the tested value");
  const hierarchy = hierarchyOf(code, dispatch, mayChangeRoot);
  const conversions: Conversion[] = [];
  const add = (next: Dispatch, own: Hierarchy, chosenName: string | undefined, risk: Risk): void => {
    const isTaken = (name: string): boolean =>
      conversions.some((it) => it.name === name) ||
      isTakenIn(code, own, name, chosenName === undefined) ||
      (chosenName === undefined && isOptionalHook(code, own.classes, name));
    const conversion = conversionOf(editor, next, own, risk);
    const name = chooseMethodName(chosenName, methodNamesFor(conversion.operation.dispatch), isTaken);
    const unrelated = conversion.placement.isOnEverySubject
      ? undefined
      : unrelatedMemberNamed(code, own, name, conversion.operation.dispatch.nodes[0]);
    if (unrelated) {
      risk(
        {
          problem: `The new code would recognise the classes by their method \`${name}\`, which ${describeHost(unrelated)} has too`,
          effect: `such an object will be taken for one of the classes, and its \`${name}\` called`,
          advice: "Choose another name",
        },
        unrelated,
      );
    }
    checkMethodMayCome(code, [...conversion.placement.bodies.keys()], name, risk);
    conversions.push({
      ...conversion,
      name,
      operation: withoutRecursion(code, conversion.operation, conversion.placement, name),
    });
  };
  add(dispatch, hierarchy, choices.name, (reason, where) => editor.risk(reason, where));

  const isAlike = (other: Dispatch): boolean => {
    const type = code.checker.getTypeAtLocation(other.subject).getNonNullableType();
    const own = code.checker.getTypeAtLocation(dispatch.subject).getNonNullableType();
    return other.by === dispatch.by && type === own;
  };
  const siblings = chosenAmong(
    editor,
    dispatch,
    similarConditionalsOf(editor, dispatch).filter(isAlike),
    choices.members,
    () => true,
  );
  convertSiblings(editor, dispatch, siblings, choices.members !== undefined, (other, risk) => {
    const own = hierarchyOf(code, other, mayChangeRoot);
    const holdersOf = ({ bodies }: MethodPlacement): string =>
      [...bodies.keys()]
        .map((it) => `${fileOf(it)}:${it.pos}`)
        .sort()
        .join();
    const [first] = conversions;
    if (
      own.root !== hierarchy.root ||
      (!own.root &&
        first &&
        holdersOf(methodPlacementOf(code, other, own, own.kind !== "open")) !== holdersOf(first.placement))
    ) {
      throw new Refusal(
        `The conditional in ${describeHost(other.subject)} tests for other classes. Replace it in a step of its own`,
        other.nodes[0],
      );
    }
    add(other, own, undefined, risk);
  });
  writeMethods(editor, conversions, choices);
}

function conversionOf(editor: Editor, original: Dispatch, hierarchy: Hierarchy, risk: Risk): Omit<Conversion, "name"> {
  const { code } = editor;
  checkReceiverUnchanged(code, original, hierarchy.receiver);
  const annotation = hierarchy.root ? undefined : annotationOf(code, hierarchy.receiver);
  const isVague = annotation !== undefined && /^(object|any|unknown|Object|\{\})$/.test(annotation.node.getText());
  const isProvedClosed =
    isVague && holdsOnly(code, annotation, hierarchy) && editor.tries("change the declared type of the tested value");
  const isClosed =
    hierarchy.kind === "open"
      ? isProvedClosed
      : hierarchy.kind !== "interface" || editor.tries("require the method of every implementer");
  const placement = methodPlacementOf(code, original, hierarchy, isClosed);
  const { dispatch, bodies, isOnEverySubject } = placement;
  const helperMoves = helperMovesOf(editor, placement);
  const moved = [...bodies.values()].flatMap((matched) => (matched === "abstract" ? [] : matched));
  const operation = operationOf(code, dispatch, moved, {
    receiver: hierarchy.receiver,
    canNameHost: [...bodies.keys(), hierarchy.root].every((it) => !it || fileOf(it) === fileOf(dispatch.subject)),
    canName: ({ declaration, references }) =>
      helperMoves.some(({ helpers }) => helpers.some((it) => isWithin(declaration, it.statement))) ||
      classesUsing(placement, references).every((owner) => fileOf(owner) === fileOf(declaration)),
    risk,
  });
  checkVisibility(code, placement);
  checkNotUsedForPlainObjects(code, placement);
  const types = [...(hierarchy.root ? [hierarchy.root] : []), ...hierarchy.classes];
  const parsed = dispatch.by === "value" ? parsedDataFor(code, types) : undefined;
  if (parsed) {
    risk(
      {
        problem: `Data that ${describeHost(parsed)} parses, receives or copies may have the code of a case without being an instance of its class`,
        effect: "such an object will lack the new method, and the call will throw",
        advice: "Try the variant `strategies`",
      },
      parsed,
    );
  }
  const retyped =
    isOnEverySubject &&
    (isProvedClosed || (hierarchy.kind === "union" && editor.tries("change the declared type of the tested value")));
  return { operation, placement, helperMoves, retyped: retyped ? annotation : undefined };
}

/**
 * Refuses an arm that uses a private or protected member which the host can access, but the class that takes the arm
 * cannot.
 */
function checkVisibility(code: Compilation, { bodies, hierarchy }: MethodPlacement): void {
  for (const [owner, matched] of bodies) {
    const nodes = matched === "abstract" ? [] : nodesOf(matched);
    for (const access of nodes.flatMap((node) => findAll(node, ts.isPropertyAccessExpression))) {
      const isOfHost = isThis(access.expression) && !isThis(hierarchy.receiver);
      const isInaccessible = (it: ts.Declaration): boolean =>
        !isPublic(it) &&
        !(hasModifier(it, ts.SyntaxKind.ProtectedKeyword) ? lineageOf(code, owner) : [owner]).some((base) =>
          isWithin(it, base),
        );
      if (!isOfHost && declarationsAt(code, access).some(isInaccessible)) {
        throw new Refusal(
          `\`${access.name.text}\` is not public, so the class that takes this arm cannot use it. Make it public first, or try the variant \`strategies\``,
          access,
        );
      }
    }
  }
}

/** Plain objects are assignable to a class whose fields are all optional, and they would lack the new method. */
function checkNotUsedForPlainObjects(code: Compilation, { bodies }: MethodPlacement): void {
  const hasOnlyOptionalFields = (owner: ts.ClassLikeDeclaration): boolean => {
    const properties = declaredTypeOf(code, owner).getProperties();
    const isOptional = (it: ts.Symbol): boolean =>
      (it.flags & ts.SymbolFlags.Optional) !== 0 && (it.declarations ?? []).every(isPublic);
    return properties.length > 0 && properties.every(isOptional);
  };
  const isWrittenType = ({ parent }: ts.Node): boolean => ts.isPropertySignature(parent.parent);
  const typed = [...bodies.keys()]
    .filter(hasOnlyOptionalFields)
    .flatMap((it) => referencesToType(code, it))
    .find(isWrittenType);
  if (typed) {
    throw new Refusal(
      `Plain objects can be used as \`${typed.text}\` in ${describeHost(typed)}, and would not have the new method. Give that property an interface as its type first`,
      typed,
    );
  }
}

/**
 * Whether the classes have a member of this name. A generated name also avoids the members of other objects that the
 * subject may be.
 */
function isTakenIn(code: Compilation, hierarchy: Hierarchy, name: string, isMadeUp: boolean): boolean {
  const types = [hierarchy.type, ...hierarchy.classes.map((it) => declaredTypeOf(code, it))];
  if (types.some((type) => type.getProperty(name))) return true;
  // `invoice.invoice()` says nothing, and is the name of a property wherever such an object is kept or spread.
  if (isMadeUp && hierarchy.classes.some((it) => camelCased(classNameOf(it)?.text ?? "") === name)) return true;
  return (
    isMadeUp &&
    hierarchy.kind === "open" &&
    (name in Array.prototype ||
      name in String.prototype ||
      !!unrelatedMemberNamed(code, hierarchy, name, hierarchy.receiver))
  );
}

/** A member with this name on a class or object outside the hierarchy, which the subject could also be. */
function unrelatedMemberNamed(
  code: Compilation,
  { type, kind }: Hierarchy,
  name: string,
  here: ts.Node,
): ts.Node | undefined {
  const mayBeSubject = (owner: ts.Node): boolean =>
    (ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner)) &&
    !isWithin(here, owner) &&
    code.checker.isTypeAssignableTo(typeOfImplementation(code, owner), type);
  return [...(kind === "open" ? code.sources : [])]
    .flatMap((source) => occurrencesOf(name, source))
    .find(
      ({ parent }) =>
        ts.getNameOfDeclaration(parent as ts.Declaration)?.getText() === name &&
        mayBeSubject(parent.parent) &&
        !ts.isPropertyAccessExpression(parent),
    );
}
