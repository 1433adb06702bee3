import {
  classNamedBy,
  declarationOfType,
  declaredTypeOf,
  ownMembersOf,
  supertypesOf,
} from "../../analysis/classes/hierarchy";
import { losesItsType, type MemberUse, possibleUsesOf, untypedUsesOf } from "../../analysis/flow/member-uses";
import { membersOfUnion, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { type Annotation, originTracer } from "../../analysis/flow/origins";
import { constructorMentionsOf } from "../../analysis/flow/sources";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import { heritageOf, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { isThis, isWithin } from "../../syntax/tree";
import { checkNotToken } from "../../transforms/types/annotations";
import { basename } from "../../workspace/paths";
import type { Class, Family } from "./family";
import { type Guard, guardAround } from "./guards";

/** What has to name the new class instead of one that loses the members. */
export interface Callers {
  readonly annotations: readonly Annotation[];
  /** Those that a test sorts out, which name the refusing classes beside the new one. */
  readonly unions: readonly Annotation[];
  readonly constructions: readonly { readonly node: ts.NewExpression; readonly owner: Class }[];
  readonly guards: readonly Guard[];
}

/** `leaving` is the code that moves or goes. Throws if an object that refuses can reach a use of the members. */
export function callersOf(family: Family, leaving: readonly ts.Node[]): Callers {
  const { code, mixed, unable } = family;
  checkOwnContracts(family, leaving);
  const originsOf = originTracer(code, mixed);
  const callers = {
    annotations: [] as Annotation[],
    unions: [] as Annotation[],
    constructions: [] as Callers["constructions"][number][],
    guards: [] as Guard[],
  };
  for (const member of family.members) {
    for (const use of usesOfMember(family, member, leaving)) {
      const { annotations, instances } = originsOf(use.receiver);
      const lacking = instances.find(({ node, owner }) => {
        const isMixedSelf = isThis(node) && mixed.includes(owner) && !leaving.some((it) => isWithin(node, it));
        return (
          isMixedSelf || (unable.includes(owner) && (annotations.length > 0 || !keeps(family, owner, member, leaving)))
        );
      });
      const guard = lacking && guardAround(family, use.receiver);
      if (lacking && !guard) throw mayHoldRefuser(member, use, lacking.owner, lacking.node);
      if (guard?.isNeeded) callers.unions.push(...annotations);
      else if (guard) callers.guards.push(guard);
      else callers.annotations.push(...annotations);
      for (const { node, owner } of instances) {
        if (ts.isNewExpression(node) && mixed.includes(owner)) callers.constructions.push({ node, owner });
      }
      if (
        annotations.length + instances.length === 0 &&
        classesOf(family, use.receiver).some((it) => mixed.includes(it))
      ) {
        throw new Refusal(
          `This uses \`${member}\` on an object whose type is not written anywhere that could change`,
          use.name,
        );
      }
    }
  }
  // A test that asks for the new class must still let through the objects of the base itself.
  if (callers.guards.length > 0) callers.constructions.push(...directConstructionsOf(family, [family.base]));
  const strays = directConstructionsOf(family, mixed).filter(({ node }) => losesItsType(code, node));
  if (strays.length > 0 && family.members.some((it) => untypedUsesOf(code, it, mixed).length > 0)) {
    callers.constructions.push(...strays);
  }
  [...callers.annotations, ...callers.unions].forEach(({ node }) => checkNotToken(code, node));
  return callers;
}

/** Each `new` of these classes, and not of their subclasses. */
export function directConstructionsOf({ code }: Family, classes: readonly Class[]): Callers["constructions"] {
  return classes.flatMap((owner) =>
    constructorMentionsOf(code, owner).flatMap(({ parent: node }) =>
      ts.isNewExpression(node) && classNamedBy(code, node.expression) === owner ? { node, owner } : [],
    ),
  );
}

/** A class that refuses cannot shed a member that an interface of its own demands. */
function checkOwnContracts(family: Family, leaving: readonly ts.Node[]): void {
  for (const owner of family.unable) {
    for (const clause of heritageOf(owner, ts.SyntaxKind.ImplementsKeyword)) {
      const contract = family.code.checker.getTypeAtLocation(clause);
      const lost = family.members.find((it) => contract.getProperty(it) && !keeps(family, owner, it, leaving));
      if (lost === undefined) continue;
      throw new Refusal(
        `\`${nameOfClass(owner)}\` would lose \`${lost}\`, which \`${clause.getText()}\` demands; use split-interface on that first`,
        clause,
      );
    }
  }
}

function usesOfMember(family: Family, member: string, leaving: readonly ts.Node[]): MemberUse[] {
  const { code, mixed, unable, able } = family;
  const types = [...mixed, ...unable, ...able, ...mixed.flatMap((it) => supertypesOf(code, it))];
  const declarations = types.flatMap(ownMembersOf).filter((it) => memberNameOf(it) === member);
  return possibleUsesOf(code, member, declarations, "anywhere").filter(({ name, receiver }) => {
    const isSuper = receiver.kind === ts.SyntaxKind.SuperKeyword;
    if (!isSuper && !isThis(receiver)) return !isKnownToBeAble(family, receiver);
    const owner = ts.findAncestor(receiver, ts.isClassLike);
    if (!owner || leaving.some((it) => isWithin(name, it)) || ![...mixed, ...unable].includes(owner)) return false;
    if (!isSuper && keeps(family, owner, member, leaving)) return false;
    throw new Refusal(`\`${nameOfClass(owner)}\` uses \`${member}\` here, and would no longer have it`, name);
  });
}

/** Whether a class that inherits the refusal has a working version of its own. */
function keeps({ code, unable }: Family, owner: Class, member: string, leaving: readonly ts.Node[]): boolean {
  const declarations = declaredTypeOf(code, owner).getProperty(member)?.declarations ?? [];
  return declarations.some((it) => unable.some((one) => isWithin(it, one)) && !leaving.includes(it));
}

function isKnownToBeAble(family: Family, receiver: ts.Node): boolean {
  const { code } = family;
  if (!ts.isExpression(receiver)) return false;
  const isNarrowed = code.checker.getTypeAtLocation(receiver) !== unnarrowedTypeOf(code, innermost(receiver));
  const classes = classesOf(family, receiver);
  return isNarrowed && classes.length > 0 && classes.every((it) => family.able.includes(it));
}

function classesOf({ code }: Family, node: ts.Node): Class[] {
  return membersOfUnion(code.checker.getTypeAtLocation(node))
    .flatMap((it) => declarationOfType(it) ?? [])
    .filter(ts.isClassLike);
}

function mayHoldRefuser(member: string, use: MemberUse, owner: Class, origin: ts.Node): Refusal {
  const source = origin.getSourceFile();
  const line = source.getLineAndCharacterOfPosition(origin.getStart()).line + 1;
  const from = `\`${origin.getText().split("\n", 1)[0]}\` at ${basename(source.fileName)}:${line}`;
  return new Refusal(
    `This may use \`${member}\` on an instance of \`${nameOfClass(owner)}\` (from ${from}), which would no longer have it; mend that first`,
    use.name,
  );
}
