import {
  classNamedBy,
  declarationOfType,
  declaredTypeOf,
  ownMembersOf,
  supertypesOf,
} from "../../analysis/classes/hierarchy";
import { sourcesOf } from "../../analysis/classes/implementers";
import { isUntyped } from "../../analysis/classes/subject";
import { losesItsType, type MemberUse, possibleUsesOf, untypedUsesOf } from "../../analysis/flow/member-uses";
import { membersOfUnion, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { type Annotation, type Origins, originTracer } from "../../analysis/flow/origins";
import { constructorMentionsOf } from "../../analysis/flow/sources";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import { heritageOf, isAbstract, memberNameOf } from "../../syntax/class-members";
import { partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { describeHost, whereIs } from "../../syntax/describe";
import { innermost } from "../../syntax/transparent";
import { decoratorsOf, isJavaScript, isThis, isWithin } from "../../syntax/tree";
import { pinsOf } from "../../transforms/classes/pinned-stubs";
import { checkNotToken } from "../../transforms/types/annotations";
import { basename } from "../../workspace/paths";
import { type Class, type Family, refuses } from "./family";
import { type GuardingTest, guardAround, hasStructuralSubtypes } from "./guards";

/** What has to name the new class instead of one that loses the members. */
export interface Callers {
  readonly annotations: readonly Annotation[];
  /**
   * The annotations of values that an `instanceof` test sorts out later. They become a union of the new class and the
   * refusing ones.
   */
  readonly unions: readonly Annotation[];
  readonly constructions: readonly { readonly node: ts.NewExpression; readonly owner: Class }[];
  readonly guards: readonly GuardingTest[];
  /** The uses that a refusing object can reach, which need a guard that does what its stub did. */
  readonly unguarded: readonly { readonly member: string; readonly name: ts.Node }[];
}

/** `leaving` is the code that moves or goes. Throws if a refusing object can reach a use that no guard can protect. */
export function callersOf(family: Family, leaving: readonly ts.Node[]): Callers {
  const { code, bases, refusing } = family;
  checkOwnContracts(family, leaving);
  const originsOf = originTracer(code, bases);
  const callers = {
    annotations: [] as Annotation[],
    unions: [] as Annotation[],
    constructions: [] as Callers["constructions"][number][],
    guards: [] as GuardingTest[],
    unguarded: [] as Callers["unguarded"][number][],
  };
  for (const member of family.members) {
    for (const use of usesOfMember(family, member, leaving)) {
      const origins = originsOf(use.receiver);
      const { annotations, instances } = origins;
      const lacking = instances.find(({ node, owner }) => {
        const isThisOfBase = isThis(node) && bases.includes(owner) && !leaving.some((it) => isWithin(node, it));
        return (
          isThisOfBase ||
          (refusing.includes(owner) && (annotations.length > 0 || !hasOwnVersion(family, owner, member, leaving)))
        );
      });
      const guard = lacking && guardAround(family, use.receiver);
      if (lacking && !guard) {
        if (!mayGetGuard(family, member, use, origins, leaving)) {
          throw reachableUseRefusal(member, use, lacking.owner, lacking.node);
        }
        callers.unguarded.push({ member, name: use.name });
      } else if (guard?.isNeeded) callers.unions.push(...annotations);
      else if (guard) callers.guards.push(guard);
      else callers.annotations.push(...annotations);
      for (const { node, owner } of instances) {
        if (ts.isNewExpression(node) && bases.includes(owner)) callers.constructions.push({ node, owner });
      }
      if (
        annotations.length + instances.length === 0 &&
        classesOf(family, use.receiver).some((it) => bases.includes(it))
      ) {
        throw new Refusal(
          `\`${member}\` is used in ${describeHost(use.name)} on an object that has no type annotation to change. Annotate that object first`,
          use.name,
        );
      }
    }
  }
  // A test that asks for the new class must still let through the objects of the base itself.
  if (callers.guards.length + callers.unguarded.length > 0) {
    callers.constructions.push(...directConstructionsOf(family, [family.base]));
  }
  const untypedConstructions = directConstructionsOf(family, bases).filter(({ node }) => losesItsType(code, node));
  if (untypedConstructions.length > 0 && family.members.some((it) => untypedUsesOf(code, it, bases).length > 0)) {
    callers.constructions.push(...untypedConstructions);
  }
  [...callers.annotations, ...callers.unions].forEach(({ node }) => checkNotToken(code, node));
  return callers;
}

/** Whether a test for the one new class tells exactly the objects that support the member from those that stub it. */
function mayGetGuard(
  family: Family,
  member: string,
  { receiver }: MemberUse,
  origins: Origins,
  leaving: readonly ts.Node[],
): boolean {
  const { code, bases, highestRefusing, refusing } = family;
  const type = code.checker.getTypeAtLocation(receiver);
  const classes: readonly (ts.Node | undefined)[] = [...bases, ...refusing, ...family.supporting];
  const isOfFamily = (it: ts.Type): boolean => classes.includes(declarationOfType(it));
  return (
    bases.length === 1 &&
    !leaving.some((it) => isWithin(receiver, it)) &&
    !isBuiltUnseen(family) &&
    (isUntyped(type)
      ? isJavaScript(receiver) &&
        !origins.isPartial() &&
        origins.instances.every(({ owner }) => classes.includes(owner))
      : membersOfUnion(code.checker.getApparentType(type.getNonNullableType())).every(isOfFamily)) &&
    highestRefusing.every((it) => refuses(code, partsOf(it).get(member), true)) &&
    !refusing.some((it) => hasOwnVersion(family, it, member, leaving)) &&
    !hasStructuralSubtypes(family)
  );
}

/** An object that a container builds from the base itself would fail a test for the new class, and lack the member. */
function isBuiltUnseen({ code, base }: Family): boolean {
  const isClassValue = (it: ts.Node): boolean =>
    ts.isExpression(it) && code.checker.getTypeAtLocation(it).getConstructSignatures().length > 0;
  return !isAbstract(base) && (decoratorsOf(base).length > 0 || sourcesOf(code, base).some(isClassValue));
}

/** Each `new` of these classes, and not of their subclasses. */
function directConstructionsOf({ code }: Family, classes: readonly Class[]): Callers["constructions"] {
  return classes.flatMap((owner) =>
    constructorMentionsOf(code, owner).flatMap(({ parent: node }) =>
      ts.isNewExpression(node) && classNamedBy(code, node.expression) === owner ? { node, owner } : [],
    ),
  );
}

/** A refusing class cannot lose a member that one of its own interfaces requires. */
function checkOwnContracts(family: Family, leaving: readonly ts.Node[]): void {
  for (const owner of family.refusing) {
    for (const clause of heritageOf(owner, ts.SyntaxKind.ImplementsKeyword)) {
      const contract = family.code.checker.getTypeAtLocation(clause);
      const lost = family.members.find((it) => contract.getProperty(it) && !hasOwnVersion(family, owner, it, leaving));
      if (lost === undefined) continue;
      throw new Refusal(
        `\`${nameOfClass(owner)}\` would lose \`${lost}\`, which \`${clause.getText()}\` demands. Use split-interface on that first`,
        clause,
      );
    }
  }
}

function usesOfMember(family: Family, member: string, leaving: readonly ts.Node[]): MemberUse[] {
  const { code, bases, refusing, supporting } = family;
  const types = [...bases, ...refusing, ...supporting, ...bases.flatMap((it) => supertypesOf(code, it))];
  const declarations = types.flatMap(ownMembersOf).filter((it) => memberNameOf(it) === member);
  const stubs = declarations.filter((it) => leaving.includes(it) && refusing.some((owner) => owner === it.parent));
  const pinned = stubs.flatMap((it) => pinsOf(code, it)).map(({ access }): ts.Node => access.name);
  return possibleUsesOf(code, member, declarations, "anywhere").filter(({ name, receiver }) => {
    if (pinned.includes(name)) return false;
    const isSuper = receiver.kind === ts.SyntaxKind.SuperKeyword;
    if (!isSuper && !isThis(receiver)) return !isNarrowedToSupporting(family, receiver);
    const owner = ts.findAncestor(receiver, ts.isClassLike);
    if (!owner || leaving.some((it) => isWithin(name, it)) || ![...bases, ...refusing].includes(owner)) return false;
    if (!isSuper && hasOwnVersion(family, owner, member, leaving)) return false;
    throw new Refusal(
      `\`${nameOfClass(owner)}\` uses \`${member}\` at ${whereIs(name)}, and would no longer have it. Remove that use first, or move the member that contains it too`,
      name,
    );
  });
}

/** Whether a class that inherits the refusal has a working version of its own. */
function hasOwnVersion({ code, refusing }: Family, owner: Class, member: string, leaving: readonly ts.Node[]): boolean {
  const declarations = declaredTypeOf(code, owner).getProperty(member)?.declarations ?? [];
  return declarations.some((it) => refusing.some((one) => isWithin(it, one)) && !leaving.includes(it));
}

function isNarrowedToSupporting(family: Family, receiver: ts.Node): boolean {
  const { code } = family;
  if (!ts.isExpression(receiver)) return false;
  const isNarrowed = code.checker.getTypeAtLocation(receiver) !== unnarrowedTypeOf(code, innermost(receiver));
  const classes = classesOf(family, receiver);
  return isNarrowed && classes.length > 0 && classes.every((it) => family.supporting.includes(it));
}

function classesOf({ code }: Family, node: ts.Node): Class[] {
  return membersOfUnion(code.checker.getTypeAtLocation(node))
    .flatMap((it) => declarationOfType(it) ?? [])
    .filter(ts.isClassLike);
}

function reachableUseRefusal(member: string, use: MemberUse, owner: Class, origin: ts.Node): Refusal {
  const source = origin.getSourceFile();
  const line = source.getLineAndCharacterOfPosition(origin.getStart()).line + 1;
  const from = `\`${origin.getText().split("\n", 1)[0]}\` at ${basename(source.fileName)}:${line}`;
  return new Refusal(
    `${describeHost(use.name)} may use \`${member}\` on an instance of \`${nameOfClass(owner)}\` (from ${from}), which would no longer have it. Keep such objects away from that code first`,
    use.name,
  );
}
