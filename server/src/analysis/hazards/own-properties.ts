// An object's own property hides the method of that name, and the compiler does not see one that is set by a computed key.
import { isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, isThis, isWritten, sharesThis } from "../../syntax/tree";
import { COPIES_PROPERTIES, SETS_PROPERTY } from "../../vocabulary/object-handling";
import { hasOwnSource, lineageOf } from "../classes/class-reach";
import type { Compilation } from "../compilation";
import { membersOfUnion } from "../flow/narrowing";
import { reflectionOn } from "./reflection";

/** A place that may give an instance of the class an own property with this name, though the class declares none. */
export function ownPropertyWriteOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  name: string,
): ts.Node | undefined {
  const { checker } = code;
  const { filled, flow } = reflectionOn(code, owner);
  const isOpen = (type: ts.Type): boolean => {
    const known = checker.getBaseConstraintOfType(type) ?? type;
    const listsNothing = known.getProperties().length === 0 && !(known.flags & ts.TypeFlags.Undefined);
    return listsNothing || known.getStringIndexType() !== undefined || known.getProperty(name) !== undefined;
  };
  const mayHaveName = (data: ts.Expression): boolean =>
    membersOfUnion(checker.getTypeAtLocation(data).getNonNullableType()).some(isOpen);
  const mayBeName = (key: ts.Expression): boolean =>
    checker.isTypeAssignableTo(checker.getStringLiteralType(name), checker.getTypeAtLocation(key));
  const setsName = (object: ts.Node): boolean => {
    const target = outermost(object);
    const { parent } = target;
    if (ts.isElementAccessExpression(parent)) {
      return parent.expression === target && isWritten(parent) && mayBeName(innermost(parent.argumentExpression));
    }
    if (!ts.isCallExpression(parent) || parent.arguments[0] !== target) return false;
    const callee = parent.expression.getText();
    const others = parent.arguments.slice(1);
    if (SETS_PROPERTY.test(callee)) return others.slice(0, 1).some(mayBeName);
    return COPIES_PROPERTIES.test(callee) && others.some(mayHaveName);
  };
  const inside = lineageOf(code, owner)
    .filter((it) => hasOwnSource(code, it))
    .flatMap((it) => it.members.filter((member) => !isStatic(member)))
    .flatMap((member) => findAll(member, (it): it is ts.Node => isThis(it), sharesThis));
  const outside = flow.exits.flatMap(({ node, path }) => (path.length === 0 ? node : []));
  return filled.get(name) ?? [...inside, ...outside].find(setsName);
}
