// Splits an interface, object type or class into role interfaces. The old name stays, as the combination of the roles.
//
// original.ts collects the type's implementers and clients, and split.ts decides on the roles and on who takes which.
// The other files write the result: the roles, the old type, the implementers and the clients.
//
// Where callers can reach a stub, the roles extend the old type instead, and those callers ask for them. form.ts
// chooses between the two, and the three files that are named after capabilities plan and write the second.
import { isTypeDeclaration, ownMembersOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { classNamedAt } from "../../syntax/class-at";
import { isAbstract, isPublic, isStatic, memberNameOf } from "../../syntax/class-members";
import { isFamily } from "../../facts/queries/member-families";
import { ts } from "../../syntax/compiler";
import { typeNamedAt } from "../../syntax/type-at";
import { dropStubs } from "../../transforms/types/drop-stubs";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Defaults, Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { combine } from "./combine";
import { declareRoles } from "./declare-roles";
import { capabilitiesInPlaceOf } from "./form";
import { suggestedRoles } from "./groups";
import { declarationOf, type Original } from "./model";
import { reduceImplementers } from "./reduce";
import { narrowClients } from "./retype";
import { bestSplitOf } from "./split";
import { spellOutTokens } from "./tokens";
import { writeCapabilities } from "./write-capabilities";

export const splitInterface: Refactoring = {
  id: "split-interface",
  summary: "Splits an interface into roles, drops the stubs of its implementers and narrows its clients.",
  group: "extract",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

function targetAt({ source, selection }: OfferContext): Original["owner"] | undefined {
  const owner = typeNamedAt(source, selection.start) ?? classNamedAt(source, selection.start);
  if (!owner?.name || !isTypeDeclaration(owner) || ts.isClassExpression(owner)) return undefined;
  return ts.isTypeAliasDeclaration(owner) && ownMembersOf(owner).length === 0
    ? undefined
    : (owner as Original["owner"]);
}

function offer(context: OfferContext): Offer | undefined {
  const owner = targetAt(context);
  if (!owner || context.source.isDeclarationFile) return undefined;
  const title = `Split ${owner.name.text} into roles`;
  if (isJavaScriptFile(context.source.fileName)) {
    return {
      title,
      isUnlisted: true,
      refusal: `\`${owner.name.text}\` is in a JavaScript file, which has no interfaces to declare the roles with. Convert the file to TypeScript first`,
    };
  }
  const members = ownMembersOf(owner).filter((it) => it.name && isPublic(it) && !isStatic(it));
  const names = new Map(members.map((it) => [memberNameOf(it), ts.isFunctionLike(it) ? "method" : "property"]));
  const inherits = ts.isTypeAliasDeclaration(owner)
    ? ts.isIntersectionTypeNode(owner.type)
    : owner.heritageClauses !== undefined;
  if (names.size === 0 && !inherits) {
    return {
      title,
      isUnlisted: true,
      refusal: `\`${owner.name.text}\` has no members to split. Choose a type that has several members`,
    };
  }
  const defaults = (): Defaults => {
    const [first] = suggestedRoles(context.model, owner);
    return {
      name: first?.name ?? `${owner.name.text}Role`,
      members: [...names].map(([name, detail]) => ({ name, detail, picked: first?.members.includes(name) ?? false })),
    };
  };
  const { model } = context;
  const type = declarationOf(model, owner);
  // Finding roles searches the project, which is too slow for each of the many classes that declare no method.
  const hasRoles =
    (!ts.isClassLike(owner) || members.some((it) => ts.isMethodDeclaration(it) || isAbstract(it))) &&
    suggestedRoles(model, owner).length > 0;
  // What today's clients happen to use is often not the role that a person sees, so it is only a first answer.
  const needsMembers = !type || !hasRoles || model.roles.partialImplementersOf(type).length === 0;
  const operations = type ? model.roles.operationsOf(type) : [];
  // Data and families such as log levels play no roles, and extract-interface takes one from a class that shows none.
  const showsNoRoles =
    operations.length < Math.max(2, names.size / 2) ||
    isFamily(owner.name.text, operations) ||
    (ts.isClassLike(owner) && !isAbstract(owner));
  const isUnlisted = operations.length === 0 || (!hasRoles && showsNoRoles);
  return { title, isUnlisted, needsMembers, defaults, canChooseFile: true };
}

function plan(context: PlanContext): void {
  const { editor, choices } = context;
  const owner = targetAt(context);
  if (!owner) {
    throw new Refusal(
      "There is no interface at the cursor. Put the cursor on the name of an interface, an object type or an abstract class",
    );
  }
  const planned = bestSplitOf(editor.code, owner, choices.members);
  const { original, kept, ...split } = planned;
  const { drops, clients } = split;
  const capabilities = capabilitiesInPlaceOf(editor, planned, choices);
  if (capabilities) return writeCapabilities(editor, original, capabilities, choices);
  if (split.groups.length < 2) {
    throw new Refusal(
      `No implementer or client sets some members of \`${owner.name.text}\` apart from the others. Choose the members of a role, with \`--members\` on the command line`,
      owner.name,
    );
  }
  editor.notes.push(...new Set(kept.map(({ refusal }) => refusal.message)));
  dropStubs(editor, original.flow, new Map([...drops].map(([{ node }, names]) => [node, [...names]])));
  const roles = declareRoles(editor, original, split, choices);
  const commonBase = combine(editor, original, roles, drops);
  reduceImplementers(editor, original, { roles, drops, commonBase });
  narrowClients(editor, original, roles, drops, clients);
  spellOutTokens(editor, original, clients.keys());
}
