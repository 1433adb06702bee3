import { lineageOf } from "../../../analysis/classes/class-reach";
import type { Compilation } from "../../../analysis/compilation";
import { declaredTypeOf, referencesToType } from "../../../analysis/classes/hierarchy";
import { parsedDataFor } from "../../../analysis/flow/plain-data";
import { occurrencesOf } from "../../../analysis/references";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { chooseMethodName } from "../../../edits/declarations/names";
import { type Editor, fileOf } from "../../../edits/editor";
import { classNameOf, isPublic } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { findAll, hasModifier, isThis, isWithin } from "../../../syntax/tree";
import { camelCased } from "../../../vocabulary/words";
import type { Choices } from "../../refactoring";
import { type Dispatch, nodesOf } from "../dispatch";
import { methodNamesFor } from "../naming";
import { operationOf } from "../operation/operation";
import { chosenAmong, lookalikesOf, moveAlong } from "../siblings";
import type { Risk } from "../stability";
import { checkMethodMayCome } from "../../../transforms/classes/shape";
import { type Family, familyOf } from "./family";
import { classesUsing, helperMovesOf } from "./helpers";
import { type Placement, placementOf } from "./placement";
import { checkStillAtHand } from "./receiver";
import { withoutRecursion } from "./recursion";
import { annotationOf, holdsOnly } from "./retype";
import { type Move, writeMethods } from "./write";

/** Moves the arms into the classes that they are for, with those of each sibling that can move along. */
export function planMethods(editor: Editor, dispatch: Dispatch, choices: Choices): void {
  const { code } = editor;
  const mayChangeRoot = (): boolean => editor.tries("add the method to the subject's own type");
  const family = familyOf(code, dispatch, mayChangeRoot);
  const moves: Move[] = [];
  const add = (next: Dispatch, own: Family, chosenName: string | undefined, risk: Risk): void => {
    const isTaken = (name: string): boolean =>
      moves.some((it) => it.name === name) || isTakenIn(code, own, name, chosenName === undefined);
    const move = moveOf(editor, next, own, risk);
    const name = chooseMethodName(chosenName, methodNamesFor(move.operation.dispatch), isTaken);
    const namesake = move.placement.isEverywhere
      ? undefined
      : strangerWith(code, own, name, move.operation.dispatch.nodes[0]);
    if (namesake) risk(`An object with this \`${name}\` would now pass for one of the classes`, namesake);
    checkMethodMayCome(code, [...move.placement.bodies.keys()], name, risk);
    moves.push({ ...move, name, operation: withoutRecursion(code, move.operation, move.placement, name) });
  };
  add(dispatch, family, choices.name, (reason, where) => editor.risk(reason, where));

  const isAlike = (other: Dispatch): boolean => {
    const type = code.checker.getTypeAtLocation(other.subject).getNonNullableType();
    const own = code.checker.getTypeAtLocation(dispatch.subject).getNonNullableType();
    return other.by === dispatch.by && type === own;
  };
  const siblings = chosenAmong(
    editor,
    dispatch,
    lookalikesOf(editor, dispatch).filter(isAlike),
    choices.members,
    () => true,
  );
  moveAlong(editor, dispatch, siblings, choices.members !== undefined, (other, risk) => {
    const own = familyOf(code, other, mayChangeRoot);
    const holdersOf = ({ bodies }: Placement): string =>
      [...bodies.keys()]
        .map((it) => `${fileOf(it)}:${it.pos}`)
        .sort()
        .join();
    const [first] = moves;
    if (
      own.root !== family.root ||
      (!own.root &&
        first &&
        holdersOf(placementOf(code, other, own, own.kind !== "open")) !== holdersOf(first.placement))
    ) {
      throw new Refusal("It tests for other classes", other.nodes[0]);
    }
    add(other, own, undefined, risk);
  });
  writeMethods(editor, moves, choices);
}

function moveOf(editor: Editor, original: Dispatch, family: Family, risk: Risk): Omit<Move, "name"> {
  const { code } = editor;
  checkStillAtHand(code, original, family.receiver);
  const annotation = family.root ? undefined : annotationOf(code, family.receiver);
  const isVague = annotation !== undefined && /^(object|any|unknown|Object|\{\})$/.test(annotation.node.getText());
  const isProvedClosed = isVague && holdsOnly(code, annotation, family) && editor.tries("retype the subject");
  const isClosed =
    family.kind === "open"
      ? isProvedClosed
      : family.kind !== "interface" || editor.tries("demand the method of every implementer");
  const placement = placementOf(code, original, family, isClosed);
  const { dispatch, bodies, isEverywhere } = placement;
  const helperMoves = helperMovesOf(editor, placement);
  const moved = [...bodies.values()].flatMap((course) => (course === "abstract" ? [] : course));
  const operation = operationOf(code, dispatch, moved, {
    receiver: family.receiver,
    inside: "cannot",
    canName: ({ declaration, references }) =>
      helperMoves.some(({ helpers }) => helpers.some((it) => isWithin(declaration, it.statement))) ||
      classesUsing(placement, references).every((owner) => fileOf(owner) === fileOf(declaration)),
    risk,
  });
  checkReach(code, placement);
  checkNotBareData(code, placement);
  const types = [...(family.root ? [family.root] : []), ...family.classes];
  const parsed = dispatch.by === "value" ? parsedDataFor(code, types) : undefined;
  if (parsed)
    risk(
      "Data that is parsed here, or copied without its class, may have the code of a case and would lack the new method; try `strategies`",
      parsed,
    );
  const retyped = isEverywhere && (isProvedClosed || (family.kind === "union" && editor.tries("retype the subject")));
  return { operation, placement, helperMoves, retyped: retyped ? annotation : undefined };
}

/** The host may see private members that the classes cannot. */
function checkReach(code: Compilation, { bodies, family }: Placement): void {
  for (const [owner, course] of bodies) {
    const nodes = course === "abstract" ? [] : nodesOf(course);
    for (const access of nodes.flatMap((node) => findAll(node, ts.isPropertyAccessExpression))) {
      const isOfHost = isThis(access.expression) && !isThis(family.receiver);
      const isOutOfReach = (it: ts.Declaration): boolean =>
        !isPublic(it) &&
        !(hasModifier(it, ts.SyntaxKind.ProtectedKeyword) ? lineageOf(code, owner) : [owner]).some((base) =>
          isWithin(it, base),
        );
      if (!isOfHost && declarationsAt(code, access).some(isOutOfReach)) {
        throw new Refusal(
          `\`${access.name.text}\` is not public, so the class that takes this arm cannot use it`,
          access,
        );
      }
    }
  }
}

/** A class of optional fields alone is a type that plain objects are passed as, and they would lack the method. */
function checkNotBareData(code: Compilation, { bodies }: Placement): void {
  const isBareData = (owner: ts.ClassLikeDeclaration): boolean => {
    const properties = declaredTypeOf(code, owner).getProperties();
    const isOptional = (it: ts.Symbol): boolean =>
      (it.flags & ts.SymbolFlags.Optional) !== 0 && (it.declarations ?? []).every(isPublic);
    return properties.length > 0 && properties.every(isOptional);
  };
  const isWrittenType = ({ parent }: ts.Node): boolean => ts.isPropertySignature(parent.parent);
  const typed = [...bodies.keys()]
    .filter(isBareData)
    .flatMap((it) => referencesToType(code, it))
    .find(isWrittenType);
  if (typed) {
    throw new Refusal(`Plain objects pass for \`${typed.text}\` here, and would not have the new method`, typed);
  }
}

/** A name that we make up also avoids what objects outside the family may have. */
function isTakenIn(code: Compilation, family: Family, name: string, isMadeUp: boolean): boolean {
  const types = [family.type, ...family.classes.map((it) => declaredTypeOf(code, it))];
  if (types.some((type) => type.getProperty(name))) return true;
  // `invoice.invoice()` says nothing, and is the name of a property wherever such an object is kept or spread.
  if (isMadeUp && family.classes.some((it) => camelCased(classNameOf(it)?.text ?? "") === name)) return true;
  return (
    isMadeUp &&
    family.kind === "open" &&
    (name in Array.prototype || name in String.prototype || !!strangerWith(code, family, name, family.receiver))
  );
}

/** A method of that name on something else that the subject may be. */
function strangerWith(code: Compilation, { type, kind }: Family, name: string, here: ts.Node): ts.Node | undefined {
  const mayBeSubject = (owner: ts.Node): boolean =>
    (ts.isClassLike(owner) || ts.isObjectLiteralExpression(owner)) &&
    !isWithin(here, owner) &&
    code.checker.isTypeAssignableTo(
      ts.isClassLike(owner) ? declaredTypeOf(code, owner) : code.checker.getTypeAtLocation(owner),
      type,
    );
  return [...(kind === "open" ? code.sources : [])]
    .flatMap((source) => occurrencesOf(name, source))
    .find(
      ({ parent }) =>
        ts.getNameOfDeclaration(parent as ts.Declaration)?.getText() === name &&
        mayBeSubject(parent.parent) &&
        !ts.isPropertyAccessExpression(parent),
    );
}
