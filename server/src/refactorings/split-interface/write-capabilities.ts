// Writes the split that capabilities.ts planned: the roles, their type guards, the implementers and the callers.
import { namesakesOf } from "../../analysis/classes/counterparts";
import { baseClassOf, declarationOfType, declaredTypeOf, supertypesOf } from "../../analysis/classes/hierarchy";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { addImplements } from "../../edits/declarations/heritage";
import { removeModifiers } from "../../edits/declarations/members";
import { firstFree } from "../../edits/declarations/names";
import { printTypeLiteral } from "../../edits/declarations/print";
import { interfaceBody } from "../../edits/declarations/signatures";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor, Site } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { argumentsOfSupertype, typeArgumentsOf } from "../../edits/types/supertypes";
import { inPlaceOf } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { groupBy } from "../../facts/lists";
import { heritageOf, propertyOf } from "../../syntax/class-members";
import { placeWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { moveMembers } from "../../transforms/classes/move-members";
import { guardCalls } from "../../transforms/guards/guard-calls";
import { makeOptional, mayBecomeOptional } from "../../transforms/guards/optional-calls";
import { checkTypeMayShrink, dropGuardedStubs, ownDeclarationsOf } from "../../transforms/types/drop-stubs";
import { subjectNamesFor, typeGuardNamesFor } from "../../vocabulary/naming/guards";
import { kindNamesFor } from "../../vocabulary/naming/roles";
import { listOf } from "../../vocabulary/words";
import type { Choices } from "../refactoring";
import { type Capability, declarationsOf, stubsOf } from "./capabilities";
import { calledStubsOf, sortUses, usesOf } from "./capability-uses";
import type { Implementer, Original } from "./model";

interface Role extends Capability {
  readonly declared: NewDeclaration;
}

export function writeCapabilities(
  editor: Editor,
  original: Original,
  capabilities: readonly Capability[],
  choices: Choices,
): void {
  checkTypeMayShrink(
    editor,
    original.owner,
    capabilities.flatMap(({ members }) => members),
  );
  const mentions: [ts.Node, Role][] = [];
  const guardedUses: ts.Node[] = [];
  const isLeftToUs = choices.name === undefined && choices.to === undefined;
  const optional = isLeftToUs ? capabilities.filter((it) => becomesOptional(editor, original, it, guardedUses)) : [];
  const roles = capabilities
    .filter((it) => !optional.includes(it))
    .map((capability, index) => {
      const chosenName = index === 0 ? choices.name : undefined;
      const role = declareRole(editor, original, capability, { chosenName, to: choices.to });
      const members = role.members.map((name) => {
        const { guarded, retyped, asserted } = sortUses(editor, original, role, name);
        mentions.push(...[...retyped, ...asserted].map((node): [ts.Node, Role] => [node, role]));
        guardedUses.push(...guarded);
        return {
          declarations: declarationsOf(original, name),
          stubs: calledStubsOf(original, role, name),
          uses: guarded,
        };
      });
      if (members.some(({ uses }) => uses.length > 0)) {
        const guard = declareTypeGuard(editor, original, role, choices.to);
        const test = (subject: string, site: Site): string => `${nameOf(editor, guard, site, "value")}(${subject})`;
        const { owner } = original;
        guardCalls(editor, {
          owner,
          ownerName: owner.name.text,
          members,
          test,
          negation: (...it) => `!${test(...it)}`,
        });
      }
      return role;
    });
  for (const [node, own] of groupBy(mentions, ([it]) => it)) {
    nameRoles(editor, original, node, [...new Set(own.map(([, role]) => role))]);
  }
  for (const implementer of original.implementers) declareRolesOf(editor, original, implementer, roles);
  const stubs = capabilities.flatMap(({ members, refusers }) => members.flatMap((name) => stubsOf(refusers, name)));
  dropGuardedStubs(editor, stubs, guardedUses);
}

/** Steps that some implementers have no need of are no role. Adds the uses that it protects to `guardedUses`. */
function becomesOptional(editor: Editor, original: Original, capability: Capability, guardedUses: ts.Node[]): boolean {
  const members = capability.members.map((name) => ({
    declarations: declarationsOf(original, name),
    stubs: stubsOf(capability.refusers, name),
    uses: usesOf(original, capability, name).map((it) => it.name),
  }));
  const isCalled = members.some(({ uses }) => uses.length > 0);
  if (!isCalled || !members.every((it) => mayBecomeOptional(editor.code, it))) return false;
  if (!editor.tries(`make ${listOf(capability.members)} optional`)) return false;
  for (const member of members) {
    makeOptional(editor, member);
    guardedUses.push(...member.uses);
  }
  return true;
}

function declareRole(
  editor: Editor,
  original: Original,
  capability: Capability,
  choices: { chosenName: string | undefined; to: Choices["to"] },
): Role {
  const { code, owner } = original;
  const suggestions = kindNamesFor(owner.name.text, capability.members);
  const declared = new NewDeclaration(editor, { ...choices, suggestions, origin: owner, side: "after" });
  const { name, site } = declared;
  const moving = capability.members.flatMap((it) => declarationsOf(original, it));
  const body = ts.isClassLike(owner)
    ? interfaceBody(editor, { type: declaredTypeOf(code, owner), site, isConsumed: true }, capability.members)
    : moveMembers(editor, moving, site);
  for (const member of ts.isClassLike(owner) ? moving : []) {
    editor.remove(member, "go");
    editor.discardCommentsIn(placeWithComments(member));
  }
  const typeParameters = (owner.typeParameters ?? []).map((it) => copy(editor, it, site));
  const base = ownTypeAt(editor, original, owner, site);
  declared.write(
    ts.isTypeAliasDeclaration(owner)
      ? {
          kind: StructureKind.TypeAlias,
          name,
          typeParameters,
          type: `${base} & ${printTypeLiteral(editor.style(site), [body])}`,
        }
      : { kind: StructureKind.Interface, name, typeParameters, extends: [base], members: [body] },
  );
  passOnThroughBarrels(editor, declared);
  return { ...capability, declared };
}

/** The old type or a role, with the type parameters of the old type as its arguments. */
function ownTypeAt(editor: Editor, { owner }: Original, type: ts.Declaration | NewDeclaration, site: Site): string {
  return nameOf(editor, type, site, "type") + angled((owner.typeParameters ?? []).map((it) => it.name.text));
}

/** The guard reads the member instead of asking with `in`, which a proxy or a generated mock would answer with no. */
function declareTypeGuard(editor: Editor, original: Original, role: Role, to: Choices["to"]): NewDeclaration {
  const { owner } = original;
  const suggestions = typeGuardNamesFor(role.declared.name);
  const declared = new NewDeclaration(editor, { suggestions, origin: owner, side: "after", isAskedFor: true, to });
  const { name, site } = declared;
  const subject = firstFree(subjectNamesFor(owner.name.text), () => false);
  const roleType = ownTypeAt(editor, original, role.declared, site);
  const tests = tellingMembersOf(original, role).map(
    (it) => `(${subject} as Partial<${roleType}>).${it} !== undefined`,
  );
  declared.write({
    kind: StructureKind.Function,
    name,
    typeParameters: (owner.typeParameters ?? []).map((it) => copy(editor, it, site)),
    parameters: [`${subject}: ${ownTypeAt(editor, original, owner, site)}`],
    returnType: `${subject} is ${roleType}`,
    statements: [`return ${tests.join(" || ")}${editor.style(site).semicolon}`],
  });
  passOnThroughBarrels(editor, declared, false);
  return declared;
}

/** One member tells the implementers apart. A partial fake in a test may have only another one. */
function tellingMembersOf({ code }: Original, { members }: Role): string[] {
  const telling: string[] = [];
  for (const name of members) {
    const isMissed = ({ parent }: ts.Node): boolean =>
      ts.isObjectLiteralExpression(parent) && !telling.some((it) => propertyOf(parent, it));
    if (telling.length === 0 || namesakesOf(code, name).some(isMissed)) telling.push(name);
  }
  return telling;
}

/** Puts the roles in the place of a mention of the old type, or asserts them of an object literal. */
function nameRoles(editor: Editor, { code, flow }: Original, node: ts.Node, roles: readonly Role[]): void {
  const given = ts.isObjectLiteralExpression(node)
    ? flow.subject.typeArgumentsIn(code.checker.getContextualType(node)).map((it) => typeText(editor, it, node, node))
    : typeArgumentsOf(node);
  const text = roles.map((it) => nameOf(editor, it.declared, node, "type") + angled(given)).join(" & ");
  if (ts.isTypeNode(node)) editor.replace(node, inPlaceOf(node, text));
  else editor.append(node, ` as ${text}`);
}

/** Has a class say which roles it plays, so that the compiler goes on checking those members. */
function declareRolesOf(editor: Editor, original: Original, implementer: Implementer, roles: readonly Role[]): void {
  const { code, owner } = original;
  const { node } = implementer;
  if (!ts.isClassLike(node)) return;
  const plays = (it: Implementer | undefined, role: Role): boolean =>
    it !== undefined && !role.refusers.includes(it) && role.members.every((name) => hasOwnCode(original, it, name));
  const base = original.implementers.find((it) => it.node === baseClassOf(code, node));
  for (const name of roles.flatMap(({ members, refusers }) => (refusers.includes(implementer) ? [] : members))) {
    const isStillInherited =
      base &&
      hasOwnCode(original, base, name) &&
      !roles.some((it) => it.members.includes(name) && it.refusers.includes(base));
    const isLeft = base !== undefined || baseClassOf(code, node) === owner;
    for (const it of isLeft && !isStillInherited ? ownDeclarationsOf(code, node, name) : []) {
      removeModifiers(editor, it, "override");
    }
  }
  const played = roles.filter((role) => plays(implementer, role) && !plays(base, role));
  if (played.length === 0 || !supertypesOf(code, node).includes(owner)) return;
  const written = heritageOf(node, ts.SyntaxKind.ImplementsKeyword).find(
    (it) => declarationOfType(code.checker.getTypeAtLocation(it)) === owner,
  );
  const parameters = (node.typeParameters ?? []).map((it) => it.name.text);
  const given = written
    ? typeArgumentsOf(written)
    : (argumentsOfSupertype(editor, { owner: node, typeArguments: parameters }, owner, node) ?? []);
  const names = played.map((it) => nameOf(editor, it.declared, node, "type") + angled(given)).join(", ");
  if (written) editor.replace(written, names);
  else addImplements(editor, node, names);
}

/** Whether the implementer has the member from elsewhere than the old type. */
function hasOwnCode({ owner }: Original, { members }: Implementer, name: string): boolean {
  return members.get(name)?.some((it) => it.parent !== owner) ?? false;
}
