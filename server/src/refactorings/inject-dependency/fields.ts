import type { Field } from "../../analysis/classes/construction";
import { declaredTypeOf, ownMembersOf, subtypesOf } from "../../analysis/classes/hierarchy";
import { type ThisUse, thisUsesIn } from "../../analysis/flow/this-uses";
import type { Editor } from "../../edits/editor";
import { constructorOf, isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, hasModifier, isAssignment } from "../../syntax/tree";
import { allowsParameterProperties } from "../../transforms/classes/fields";
import type { InjectedParameter } from "./injection";

/** Parameter properties are written where they are allowed, unless the constructor assigns its parameters by hand. */
export function writesParameterProperties({ code }: Editor, owner: ts.ClassLikeDeclaration): boolean {
  const constructor = constructorOf(owner);
  const storesByHand = ({ member, node: { parent } }: ThisUse): boolean =>
    isAssignment(parent) && (parent.right.getFirstToken() ?? parent.right).getText() === member?.replace(/^[#_]/, "");
  return (
    allowsParameterProperties(code, owner) &&
    (!constructor || constructor.parameters.some(isParameterProperty) || !thisUsesIn([constructor]).some(storesByHand))
  );
}

/** The field whose whole initialiser is the construction that is injected. */
export function fieldHolding({ kind, uses: [use, second] }: InjectedParameter): Field | undefined {
  const { parent } = use;
  return (kind === "instance" || (kind === "value" && !second && ts.isCallExpression(use))) &&
    ts.isPropertyDeclaration(parent)
    ? (parent as Field)
    : undefined;
}

export function canBecomeParameter(field: Field, dependency: InjectedParameter): boolean {
  const isPlain =
    decoratorsOf(field).length === 0 && !hasModifier(field, ts.SyntaxKind.AccessorKeyword) && !field.questionToken;
  return isPlain && memberNameOf(field) === dependency.name && (!field.type || ts.isTypeReferenceNode(field.type));
}

/** Whether the node runs after construction, so that it can reach a parameter of the constructor only through a field. */
export function needsField(node: ts.Node, owner: ts.ClassLikeDeclaration): boolean {
  const member = ts.findAncestor(node, (it) => it.parent === owner);
  if (!member || ts.isConstructorDeclaration(member)) return false;
  return (
    !ts.isPropertyDeclaration(member) || (member.initializer !== undefined && ts.isArrowFunction(member.initializer))
  );
}

/** Whether the class, a base or a subclass has a member of that name. */
export function hasMember({ code }: Editor, owner: ts.ClassLikeDeclaration, name: string): boolean {
  const isBelow = subtypesOf(code, owner)
    .flatMap(ownMembersOf)
    .some((it) => memberNameOf(it) === name);
  return isBelow || declaredTypeOf(code, owner).getProperty(name) !== undefined;
}
