import { indirectTestOf, isInstanceTest } from "../../analysis/classes/class-values";
import { baseClassOf, referencesToType } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { expressionOf, referencesTo } from "../../analysis/references";
import { declarationsAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { heritageOf, isAbstract, isPublic, isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { decoratorsOf } from "../../syntax/tree";
import { moveMembers } from "../../transforms/classes/move-members";
import { type DroppedMembers, groupsKeptBy, type MemberGroup, type Original, type Roles } from "./model";

/** A new base class with the part of an abstract class that all its subclasses keep. */
export interface CommonBase {
  readonly declaration: NewDeclaration;
  readonly groups: readonly MemberGroup[];
}

/** Why every subclass has to go on extending the class itself. */
export function whySubclassesMustStay(code: Compilation, owner: ts.ClassDeclaration): [string, ts.Node] | undefined {
  const name = owner.name?.text;
  const mentions = referencesToType(code, owner).map((it) => expressionOf(it).parent);
  const test = mentions.find(isInstanceTest) ?? indirectTestOf(code, owner);
  if (test) {
    return [
      `it would no longer be an instance of \`${name}\`, which ${describeHost(test)} tests for. Change that test first`,
      test,
    ];
  }
  const [decorator] = [owner, ...owner.members].flatMap(decoratorsOf);
  if (decorator) {
    return [
      `it would have to stop extending \`${name}\`, and would lose the decorator ${quoteCode(decorator)}. Use push-down-member instead`,
      decorator,
    ];
  }
  const shared = owner.members.find((it) => isStatic(it) && isInheritedStatic(code, owner, it));
  return (
    shared && [
      `it would have to stop extending \`${name}\`, and would lose the static ${quoteCode(shared)}. Use that member on \`${name}\` itself first`,
      shared,
    ]
  );
}

/**
 * Whether subclasses may rely on inheriting the static member. They do not if it is public and always reached by the
 * name of its class, as a factory is.
 */
function isInheritedStatic(code: Compilation, owner: ts.ClassDeclaration, member: ts.ClassElement): boolean {
  const isByName = (use: ts.Node): boolean =>
    ts.isPropertyAccessExpression(use) && declarationsAt(code, use.expression).includes(owner);
  return !member.name || !isPublic(member) || !referencesTo(code, member).map(expressionOf).every(isByName);
}

/**
 * A subclass cannot drop an abstract member and still extend the class. If the class has code to inherit, that code
 * moves to a new base class, which such subclasses extend instead. If it has none, they only implement their roles.
 */
export function extractCommonBase(
  editor: Editor,
  { code, owner }: Original,
  roles: Roles,
  drops: DroppedMembers,
): CommonBase | undefined {
  const leavingSubclasses = [...drops.keys()].filter(
    ({ node }) => ts.isClassLike(node) && baseClassOf(code, node) === owner,
  );
  if (!ts.isClassLike(owner) || leavingSubclasses.length === 0) return undefined;
  const [parent] = heritageOf(owner, ts.SyntaxKind.ExtendsKeyword);
  const isOnlyContract = (it: ts.ClassElement): boolean => isStatic(it) || (isAbstract(it) && isPublic(it));
  if (!parent && owner.members.every(isOnlyContract)) return undefined;

  const groups = leavingSubclasses.reduce((common, it) => groupsKeptBy(it, common, drops), roles.groups);
  const staying = roles.groups.filter((it) => !groups.includes(it)).flatMap((it) => it.members);
  const name = owner.name.text;
  const declaration = new NewDeclaration(editor, {
    suggestions: [`Base${name}`, `${name}Base`, `Common${name}`],
    origin: owner,
  });
  const { site } = declaration;
  const parameters = owner.typeParameters ?? [];
  const typeArguments = parameters.map((it) => it.name.text);
  const implemented = groups
    .filter((it) => roles.declared.includes(it))
    .map((it) => roles.nameOf(it, typeArguments, site));

  const moving = owner.members.filter((it) => !isStatic(it) && !staying.includes(memberNameOf(it)));
  declaration.write({
    kind: StructureKind.Class,
    name: declaration.name,
    isAbstract: true,
    typeParameters: parameters.map((it) => copy(editor, it, site)),
    extends: parent && copy(editor, parent, site),
    implements: implemented,
    members: [moveMembers(editor, moving, site)],
  });
  passOnThroughBarrels(editor, declaration, false);

  const base = nameOf(editor, declaration, owner, "value") + angled(typeArguments);
  const tokens = owner.getChildren();
  if (parent) editor.replace(parent, base);
  else editor.append(tokens.find((it) => it.kind === ts.SyntaxKind.GreaterThanToken) ?? owner.name, ` extends ${base}`);
  return { declaration, groups };
}
