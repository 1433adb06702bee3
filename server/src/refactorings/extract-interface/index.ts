// Extracts an interface from the public members of a class, and has the class implement it.
//
// Hazards: type parameters with constraints and defaults, overloads, accessors, parameter properties, optional and
// default parameters, inferred types that need imports, `this` types and inherited members are all carried over by
// edits/signatures. Modifiers and decorators stay on the class; static and non-public members are left out.
import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations/declarations";
import type { Site } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import { addImplements } from "../../edits/declarations/heritage";
import { nameOf } from "../../edits/imports/imports";
import { nameOfClass, namingContextOf } from "../../edits/declarations/names";
import {
  interfaceBody,
  typeParameterList,
  typeParametersAround,
  typeParametersIn,
} from "../../edits/declarations/signatures";
import { angled } from "../../edits/text/text";
import { braced } from "../../edits/text/style";
import { heritageOf, memberNameOf } from "../../syntax/class-members";
import { isFunctionValue } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { abstractionNamesFor } from "../../vocabulary/naming/types";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { chosenMembers } from "./members";
import { retypableClients, retypeClients } from "./retype-clients";
import { extractableMembersOf, targetAt } from "./target";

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
  const target = targetAt(source, selection);
  if (!target || source.isDeclarationFile) return undefined;
  const { owner, selected } = target;
  const className = nameOfClass(owner);
  const title = `Extract interface from ${selected ? "the selected members of " : ""}class ${className}`;
  if (isJavaScriptFile(source.fileName)) {
    return {
      title,
      refusal: "JavaScript has no interfaces; inject-dependency can write a JSDoc type for what it injects",
    };
  }
  const members = new Map(extractableMembersOf(owner).map((member) => [memberNameOf(member), member]));
  if (members.size === 0 && !baseOf(owner)) {
    return { title, refusal: `\`${className}\` has no public instance members` };
  }
  return {
    title,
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

function namesFor(context: OfferContext, owner: ts.ClassLikeDeclaration, members: readonly string[]): string[] {
  const isField = (name: string): boolean =>
    extractableMembersOf(owner).some((it) => memberNameOf(it) === name && !isMethodLike(it));
  const isData = members.length > 0 && members.every(isField) && !baseOf(owner);
  return abstractionNamesFor(
    namingContextOf(context, context.source.fileName),
    nameOfClass(owner),
    isData ? "data" : members,
  );
}

/** Those of the generic functions around the class, which an interface outside them has to take as its own. */
function typeParametersOutOfReach(owner: ts.ClassLikeDeclaration, site: Site): ts.TypeParameterDeclaration[] {
  const inReach = typeof site === "string" ? [] : typeParametersAround(site);
  const visible = new Map(typeParametersAround(owner).map((it) => [it.name.text, it]));
  return [...visible.values()].filter((it) => it.parent !== owner && !inReach.includes(it));
}

function ownTypeOf(owner: ts.ClassLikeDeclaration): string {
  return nameOfClass(owner) + angled((owner.typeParameters ?? []).map((it) => it.name.text));
}

function baseOf(owner: ts.ClassLikeDeclaration): ts.Node | undefined {
  return heritageOf(owner, ts.SyntaxKind.ExtendsKeyword)[0];
}

function isMethodLike(member: ts.Node): boolean {
  return ts.isMethodDeclaration(member) || (ts.isPropertyDeclaration(member) && isFunctionValue(member.initializer));
}

function plan(context: PlanContext): void {
  const { source, selection, editor, choices } = context;
  const target = targetAt(source, selection);
  if (!target) throw new Refusal("There is no class here");
  const { owner } = target;
  const members = chosenMembers(editor.code, owner, choices.members ?? target.selected);
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: namesFor(context, owner, members),
    origin: owner,
    to: choices.to,
  });
  const borrowed = typeParametersOutOfReach(owner, declared.site);
  const retypes = choices.variant === "use" && borrowed.length === 0;
  const clients = retypes ? retypableClients(editor.code, owner, members) : [];
  const request = { type: declaredTypeOf(editor.code, owner), site: declared.site, isConsumed: clients.length > 0 };
  // In another file, the interface is meant to know nothing of the class.
  const ownType = owner.name && ts.isClassDeclaration(owner) && !choices.to ? ownTypeOf(owner) : undefined;
  const body = interfaceBody(editor, { ...request, lookUpIn: ownType }, members);
  const parameters = typeParametersIn(body, [...borrowed, ...(owner.typeParameters ?? [])]);
  const head = `interface ${declared.name}${typeParameterList(editor, parameters, declared.site)}`;
  declared.write(braced(editor.style(declared.site), head, body));
  if (clients.length > 0) passOnThroughBarrels(editor, declared);
  addImplements(editor, owner, nameOf(editor, declared, owner, "type") + angled(parameters.map((it) => it.name.text)));
  retypeClients(
    editor,
    clients,
    declared,
    parameters.map((it) => owner.typeParameters?.indexOf(it) ?? 0),
  );
}
