import { elementsOfPart, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { outermost } from "../../syntax/transparent";
import { callOf, isAssignment, isThis, isWithin, isWritten } from "../../syntax/tree";
import { BYPASSES_CONSTRUCTOR } from "../../vocabulary/object-handling";
import { PASSES_THIS } from "../../vocabulary/standard-library";
import { descendantsOfClass, lineageOf, thisUsesReachedFrom } from "../classes/class-reach";
import { prototypesOf } from "../classes/class-values";
import type { Compilation } from "../compilation";
import { occurrencesOf } from "../references";

/**
 * A place that makes an instance without running the constructor, or lends a method to another object, so that a new
 * field would be missing. `readers` are the members, or places in them, that will read the field; the class itself stands
 * for members that are yet to be added. A place in a test counts only if the test names a member that reaches a reader.
 */
export function constructorBypassOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  readers: readonly ts.Node[],
): ts.Node | undefined {
  const counts = (test: ts.SourceFile): boolean =>
    code.workspace.roleOf(test.fileName) !== "test" ||
    reachesReader(code, owner, readers, (name) => occurrencesOf(name, test).length > 0);
  const isBypass = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && BYPASSES_CONSTRUCTOR.test(parent.expression.getText());
  return (
    prototypesBelow(code, owner).find((it) => isBypass(it) && counts(it.getSourceFile())) ??
    borrowingOf(code, owner, readers)
  );
}

/** A place that takes a method which reaches one of the `readers` off the prototype, to run it on another object. */
export function borrowingOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  readers: readonly ts.Node[],
): ts.Node | undefined {
  return prototypesBelow(code, owner).find(({ parent: method }) => {
    if (!ts.isPropertyAccessExpression(method) && !ts.isElementAccessExpression(method)) return false;
    const { parent } = outermost(method);
    const passesThis = ts.isPropertyAccessExpression(parent) && PASSES_THIS.test(parent.name.text);
    const [receiver] = (passesThis && callOf(parent)?.arguments) || [];
    const isCopied = ts.isPropertyAssignment(parent) || (isAssignment(parent) && !isWritten(method));
    const isTaken = (name: string): boolean => ts.isElementAccessExpression(method) || method.name.text === name;
    return (isCopied || (receiver && !isThis(receiver))) && reachesReader(code, owner, readers, isTaken);
  });
}

function prototypesBelow(code: Compilation, owner: ts.ClassLikeDeclaration): ts.Node[] {
  return [owner, ...descendantsOfClass(code, owner)].flatMap((it) => prototypesOf(code, it));
}

function reachesReader(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  readers: readonly ts.Node[],
  isCalled: (member: string) => boolean,
): boolean {
  const parts = partsOf(owner);
  const called = [...parts.values()].filter(({ name }) => isCalled(name));
  const uses = thisUsesReachedFrom(called.flatMap(elementsOfPart), lineageOf(code, owner));
  const reached = [...called, ...uses.flatMap((it) => parts.get(it.member ?? "") ?? [])].flatMap(
    (it) => it.declarations,
  );
  return readers.some((it) => it === owner || reached.some((member) => isWithin(it, member)));
}
