import { baseClassOf, declarationOfType, supertypesOf } from "../../analysis/classes/hierarchy";
import { addImplements } from "../../edits/declarations/heritage";
import { removeModifiers } from "../../edits/declarations/members";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { argumentsOfSupertype, typeArgumentsOf } from "../../edits/types/supertypes";
import { constructorOf, declaredMembersOf, heritageOf, memberNameOf } from "../../syntax/class-members";
import { superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { reachOfInstances } from "../../transforms/types/drop-stubs";
import type { CommonBase } from "./abstract-base";
import {
  baseOf,
  type DroppedMembers,
  type MemberGroup,
  groupsKeptBy,
  type Implementer,
  type Roles,
  type Original,
} from "./model";

interface Reduction {
  readonly roles: Roles;
  readonly drops: DroppedMembers;
  readonly commonBase: CommonBase | undefined;
}

/** Has each class that drops stubs declare the roles that it is left with. */
export function reduceImplementers(editor: Editor, original: Original, reduction: Reduction): void {
  const { drops } = reduction;

  for (const implementer of original.implementers) {
    const { node } = implementer;
    const base = baseOf(original, implementer);
    if (!ts.isClassLike(node) || !(drops.has(implementer) || (base && drops.has(base)))) continue;
    if (baseClassOf(original.code, node) === original.owner) {
      leaveAbstractClass(editor, original, implementer, node, reduction);
    } else {
      const inherited = base ? groupsKeptBy(base, reduction.roles.groups, drops) : [];
      declare(editor, original, implementer, node, reduction, inherited);
      removeOverrides(editor, node, (name) => base !== undefined && drops.get(base)?.has(name) === true);
    }
  }
}

function declare(
  editor: Editor,
  original: Original,
  implementer: Implementer,
  node: ts.ClassLikeDeclaration,
  reduction: Reduction,
  inherited: readonly MemberGroup[],
): void {
  const { code, owner, flow } = original;
  const written = heritageOf(node, ts.SyntaxKind.ImplementsKeyword).find((clause) =>
    original.declarations.some((it) => it === declarationOfType(code.checker.getTypeAtLocation(clause))),
  );
  if (written && !reduction.drops.has(implementer)) return;
  const parameters = (node.typeParameters ?? []).map((it) => it.name.text);
  const isNominal = supertypesOf(code, node).some((it) => original.declarations.some((one) => one === it));
  // A class that fits the type only by its shape gives no type arguments that a generic role could be declared with.
  if (!isNominal && owner.typeParameters) return;
  // Nor does a base class that only lent its stubs to an implementer play a role itself.
  if (!isNominal && ![...reachOfInstances(flow, node).slots].some((it) => flow.mentions.has(it))) return;
  const typeArguments = written
    ? typeArgumentsOf(written)
    : (argumentsOfSupertype(editor, { owner: node, typeArguments: parameters }, owner, node) ?? []);
  const names = namesToDeclare(original, implementer, reduction, {
    inherited: written ? [] : inherited,
    typeArguments,
  });
  if (written) editor.replace(written, names);
  else if (names !== "") addImplements(editor, node, names);
}

function namesToDeclare(
  { owner }: Original,
  implementer: Implementer,
  { roles, drops }: Reduction,
  { inherited, typeArguments }: { inherited: readonly MemberGroup[]; typeArguments: readonly string[] },
): string {
  const kept = groupsKeptBy(implementer, roles.groups, drops);
  const isOriginal = kept.length === roles.groups.length && !ts.isClassLike(owner);
  const isNamed = (group: MemberGroup): boolean => group.base !== undefined || roles.declared.includes(group);
  // TypeScript rejects `implements` of a role with only optional members if the class has none of them.
  const fresh = kept.filter(
    (it) => isNamed(it) && !inherited.includes(it) && it.members.some((name) => implementer.members.has(name)),
  );
  const { node } = implementer;
  if (isOriginal) return roles.namesOf(kept, typeArguments, node).join(", ");
  return roles
    .withoutImplied(fresh)
    .map((it) => roles.nameOf(it, typeArguments, node))
    .join(", ");
}

function leaveAbstractClass(
  editor: Editor,
  original: Original,
  implementer: Implementer,
  node: ts.ClassLikeDeclaration,
  reduction: Reduction,
): void {
  const { commonBase, roles } = reduction;
  const [parent] = heritageOf(node, ts.SyntaxKind.ExtendsKeyword);
  if (!parent) return;
  const inherited = commonBase?.groups ?? [];
  const names = namesToDeclare(original, implementer, reduction, { inherited, typeArguments: typeArgumentsOf(parent) });
  const left = roles.groups.filter((it) => !inherited.includes(it)).flatMap((it) => it.members);
  removeOverrides(editor, node, (name) => !commonBase || left.includes(name));
  const [first] = heritageOf(node, ts.SyntaxKind.ImplementsKeyword);
  if (commonBase) {
    editor.replace(parent.expression, nameOf(editor, commonBase.declaration, node, "value"));
    if (names !== "") addImplements(editor, node, names);
    return;
  }
  editor.replace(
    { ...placeOf(parent.parent), end: first?.getStart() ?? parent.end },
    `implements ${names}${first ? ", " : ""}`,
  );
  removeSuperCall(editor, node);
}

function removeSuperCall(editor: Editor, node: ts.ClassLikeDeclaration): void {
  const constructor = constructorOf(node);
  const call = superCallIn(constructor);
  if (!constructor || !call) return;
  const isIdle =
    constructor.body?.statements.length === 1 &&
    constructor.parameters.length === 0 &&
    !constructor.modifiers &&
    !/\/[/*]/.test(constructor.getFullText());
  editor.remove(isIdle ? constructor : call.parent);
}

function removeOverrides(
  editor: Editor,
  node: ts.ClassLikeDeclaration,
  isNoLongerInherited: (name: string) => boolean,
): void {
  for (const member of declaredMembersOf(node)) {
    if (isNoLongerInherited(memberNameOf(member))) removeModifiers(editor, member, "override");
  }
}
