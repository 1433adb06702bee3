// An object's own property hides the method of that name, and the compiler does not see one that is set by a computed key.
import { isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, hasModifier, isThis, isWithin, isWritten, sharesThis } from "../../syntax/tree";
import { COPIES_PROPERTIES, LOOKS_UP_MEMBER, SETS_PROPERTY } from "../../vocabulary/object-handling";
import { hasOwnSource, lineageOf } from "../classes/class-reach";
import type { Compilation } from "../compilation";
import { membersOfUnion } from "../flow/narrowing";
import { declarationsAt } from "../symbols";
import { reflectionOn } from "./reflection";

/** A place that may give an instance of the class an own property with this name, or set it, in a way that the compiler does not check. */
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
  const mayBeName = (key: ts.Expression): boolean => {
    const type = checker.getTypeAtLocation(key);
    return checker.isTypeAssignableTo(
      checker.getStringLiteralType(name),
      checker.getBaseConstraintOfType(type) ?? type,
    );
  };
  const isWritableMember = (it: ts.Declaration): boolean =>
    lineageOf(code, owner).some((holder) => isWithin(it, holder)) && !hasModifier(it, ts.SyntaxKind.ReadonlyKeyword);
  const setsName = (object: ts.Node): boolean => {
    const target = outermost(object);
    const { parent } = target;
    if (ts.isPropertyAccessExpression(parent)) {
      const isSet =
        parent.name.text === name && !isThis(target) && (isWritten(parent) || ts.isDeleteExpression(parent.parent));
      return isSet && !declarationsAt(code, parent).some(isWritableMember);
    }
    if (ts.isElementAccessExpression(parent)) {
      return parent.expression === target && isWritten(parent) && mayBeName(innermost(parent.argumentExpression));
    }
    if (!ts.isCallExpression(parent) || parent.arguments[0] !== target) return false;
    const callee = parent.expression.getText();
    const others = parent.arguments.slice(1);
    if (SETS_PROPERTY.test(callee)) return others.slice(0, 1).some(mayBeName);
    // Test tools and helpers such as `set(object, "name", value)` replace a property that they are given by name.
    const [key] = others;
    if (key && ts.isStringLiteralLike(key) && key.text === name && !LOOKS_UP_MEMBER.test(callee)) return true;
    return COPIES_PROPERTIES.test(callee) && others.some(mayHaveName);
  };
  const inside = lineageOf(code, owner)
    .filter((it) => hasOwnSource(code, it))
    .flatMap((it) => it.members.filter((member) => !isStatic(member)))
    .flatMap((member) => findAll(member, (it): it is ts.Node => isThis(it), sharesThis));
  const outside = flow.values.flatMap(({ node, path }) => (path.length === 0 ? node : []));
  return filled.get(name) ?? [...inside, ...outside].find(setsName) ?? flow.abandonedAt;
}
