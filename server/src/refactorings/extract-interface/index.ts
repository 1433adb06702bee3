// Extracts an interface from the public members of a class, and has the class implement it. This is the shortest
// refactoring, and the model for new ones: it chooses and names, and leaves every check to the transforms.
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { nameOfClass, namingContextOf } from "../../edits/declarations/names";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import type { Declaration } from "../../facts/entities";
import { classTargetAt } from "../../syntax/class-at";
import { hasBase, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { declareInterfaceOfClass, typeParametersMissingAt } from "../../transforms/types/declare-abstraction";
import { annotationsNeedingOnly, replaceAnnotations } from "../../transforms/types/retype";
import { abstractionNamesFor } from "../../vocabulary/naming/types";
import { COMPONENT_BASE } from "../../vocabulary/react";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { chosenMembers, extractableMembersOf, inheritedPartOf, isMethodLike } from "./members";

export const extractInterface: Refactoring = {
  id: "extract-interface",
  summary: "Makes an interface of the public members of a class, which then implements it.",
  group: "extract",
  variants: {
    declare: "only the class changes",
    use: "also retype the clients that need no more",
  },
  isTypeOnly: true,
  offer,
  plan,
};

function offer(context: OfferContext): Offer | undefined {
  const { source, selection } = context;
  const target = classTargetAt(source, selection, extractableMembersOf);
  if (!target || source.isDeclarationFile) return undefined;
  const { owner, selected } = target;
  const className = nameOfClass(owner);
  const title = `Extract interface from ${selected ? "the selected members of " : ""}class ${className}`;
  if (isJavaScriptFile(source.fileName)) {
    return {
      title,
      isUnlisted: true,
      refusal: `\`${className}\` is in a JavaScript file, which cannot declare an interface. Convert the file to TypeScript first, or use inject-dependency, which can write a JSDoc type`,
    };
  }
  const members = new Map(extractableMembersOf(owner).map((member) => [memberNameOf(member), member]));
  if (members.size === 0 && !hasBase(owner)) {
    return {
      title,
      refusal: `\`${className}\` has no public instance members, so its interface would be empty. Make the members that its users need public first`,
    };
  }
  return {
    title,
    isUnlisted: !selected && !isWorthAnInterface(context, className, [...members.keys()]),
    variants: ["declare", "use"],
    defaults: () => ({
      name: namesFor(context, owner, selected ?? [...members.keys()])[0],
      members: [...members].map(([name, member]) => ({
        name,
        detail: isMethodLike(member) ? "method" : "property",
        picked: selected?.includes(name) ?? true,
      })),
    }),
    canChooseFile: true,
  };
}

/**
 * Plain data has no behaviour to stand in for, a second interface with the same members adds nothing, and a class that
 * overrides methods of its base has that base as its abstraction. Only React calls a component.
 */
function isWorthAnInterface({ model, source }: OfferContext, className: string, members: readonly string[]): boolean {
  const declaration = model.declarationsIn(source.fileName).find(({ name }) => name === className);
  if (!declaration) return true;
  // A class that adds no member is described by its base, and only a framework calls one whose methods are all decorated.
  const own = declaration.members.filter(({ kind, name }) => kind === "method" && members.includes(name));
  const isEntryPoint = declaration.decorators && own.length > 0 && own.every(({ decorators }) => decorators);
  if (members.length === 0 || isEntryPoint) return false;
  const { hierarchy, roles } = model;
  if (hierarchy.externalBasesOf(declaration).some(({ path }) => COMPONENT_BASE.test(path.at(-2) ?? ""))) return false;
  const ancestors = hierarchy.ancestorsOf(declaration);
  const isDeclaredBy = (kind: Declaration["kind"], name: string): boolean =>
    ancestors.some((base) => base.kind === kind && hierarchy.memberOf(base, name));
  const overrides = declaration.members.some(({ kind, name }) => kind === "method" && isDeclaredBy("class", name));
  const isMostlyDeclared = own.filter(({ name }) => isDeclaredBy("interface", name)).length * 2 > own.length;
  return roles.operationsOf(declaration).length > 0 && !overrides && !isMostlyDeclared;
}

function namesFor(context: OfferContext, owner: ts.ClassLikeDeclaration, members: readonly string[]): string[] {
  const isField = (name: string): boolean =>
    extractableMembersOf(owner).some((it) => memberNameOf(it) === name && !isMethodLike(it));
  const isData = members.length > 0 && members.every(isField) && !hasBase(owner);
  const naming = namingContextOf(context, context.source.fileName);
  return abstractionNamesFor(naming, nameOfClass(owner), isData ? "data" : members);
}

function plan(context: PlanContext): void {
  const { source, selection, editor, choices } = context;
  const target = classTargetAt(source, selection, extractableMembersOf);
  if (!target) {
    throw new Refusal(
      "There is no class at the cursor. Put the cursor on the name of a class, or select some of its members",
    );
  }
  const { owner } = target;
  const members = chosenMembers(editor.code, owner, choices.members ?? target.selected);
  const suggestions = namesFor(context, owner, members);
  const declared = new NewDeclaration(editor, { chosenName: choices.name, suggestions, origin: owner, to: choices.to });
  const mayRetype = choices.variant === "use" && typeParametersMissingAt(declared.site, owner).length === 0;
  const clients = mayRetype ? annotationsNeedingOnly(editor.code, owner, members) : [];
  const inherited = inheritedPartOf(editor, owner, members);
  const { textAt } = declareInterfaceOfClass(editor, declared, owner, {
    members: members.filter((it) => !inherited.members.includes(it)),
    bases: inherited.bases,
    isConsumed: clients.length > 0,
    // In another file, the interface is meant to know nothing of the class.
    mayNameClass: !choices.to,
  });
  if (clients.length > 0) passOnThroughBarrels(editor, declared);
  replaceAnnotations(editor, clients, textAt);
}
