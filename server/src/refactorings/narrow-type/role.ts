import { type Compilation, isOwn } from "../../analysis/compilation";
import { declaredTypeOf, ownMembersOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { describeSlot } from "../../analysis/flow/slots";
import { isResultUnused, propertyNamed } from "../../analysis/flow/stand-in";
import { declarationsAt } from "../../analysis/symbols";
import { isHolder, propertyNameOf } from "../../analysis/flow/uses";
import { copyText } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import {
  interfaceBody,
  typeParameterList,
  typeParametersAround,
  typeParametersIn,
} from "../../edits/declarations/signatures";
import { braced } from "../../edits/text/style";
import { callsAmong } from "../../edits/declarations/subscriptions";
import { typeArgumentsOf } from "../../edits/types/supertypes";
import { angled, quoted } from "../../edits/text/text";
import { typeText } from "../../edits/types/type-text";
import { mentionsAny } from "../../edits/types/without-any";
import { ts } from "../../syntax/compiler";
import { callOf, findAll } from "../../syntax/tree";
import type { Choices } from "../refactoring";
import type { Replacement } from "./abstractions";
import { membersThatMustStay, type Supplier } from "./excess";
import { namesFor } from "./names";
import type { Narrowing } from "./needs";

const MOST_PICKED_IN_PLACE = 3;

export function newRole(
  editor: Editor,
  narrowing: Narrowing,
  suppliers: readonly Supplier[],
  choices: Choices,
): Replacement {
  const { code } = editor;
  const { owner, target } = narrowing;
  const members = membersFor(narrowing, membersThatMustStay(suppliers), suppliers);
  // A signature may name a type that cannot be imported here.
  const isPicked = isDerived(code, narrowing, members) || !editor.tries("spell out the members");
  if (
    isPicked &&
    !choices.name &&
    !choices.to &&
    narrowing.slots.length === 1 &&
    members.length <= MOST_PICKED_IN_PLACE
  ) {
    return {
      members,
      textFor: (mention) =>
        pickOf(
          editor,
          ts.isTypeNode(mention) ? copyText(mention) : typeText(editor, narrowing.type, mention, mention),
          members,
          mention,
        ),
    };
  }
  const origin = homeOf(code, narrowing);
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: namesFor(code, narrowing, members, origin),
    origin,
    to: choices.to,
  });
  const { site, name } = declared;
  const type = owner && staysGeneric(code, narrowing) ? declaredTypeOf(code, owner) : narrowing.type;
  const usage = {
    isConsumed: true,
    overloads: overloadsUsed(code, narrowing),
    unreadResults: unreadResultsOf(narrowing),
    calls: callsAmong(narrowing.needs),
  };
  const spelled = isPicked ? undefined : interfaceBody(editor, { type, site, ...usage }, members);
  // A `Pick` leaves an `any` where its author wrote it.
  const body = spelled !== undefined && mentionsAny(spelled) ? undefined : spelled;
  const picked = body ?? pickOf(editor, typeText(editor, type, site, target.written), members, site);
  const generic = type === narrowing.type ? typeParametersAround(target.written) : [...(owner?.typeParameters ?? [])];
  const parameters = typeParametersIn(body ?? `it: ${picked}`, generic);
  const head = name + typeParameterList(editor, parameters, site);
  const style = editor.style(site);
  declared.write(
    body === undefined ? `type ${head} = ${picked}${style.semicolon}` : braced(style, `interface ${head}`, body),
  );
  const argumentsAt = (mention: ts.Node): string[] =>
    type === narrowing.type
      ? parameters.map((it) => it.name.text)
      : typeArgumentsOf(mention).filter((_, index) => parameters.some((it) => generic[index] === it));
  return { members, textFor: (mention) => nameOf(editor, declared, mention, "type") + angled(argumentsAt(mention)) };
}

/** The role goes where imports already point: with the helper that the value is handed to, if that is in another file. */
function homeOf({ model }: Compilation, { target, slots }: Narrowing): ts.Declaration {
  const holders = slots.filter(isHolder);
  const isImportedByAll = (home: ts.Node): boolean => {
    const dependents = model.imports.dependentsOf([fileOf(home)]);
    return holders.every((it) => fileOf(it) === fileOf(home) || dependents.has(fileOf(it)));
  };
  return holders.find(isImportedByAll) ?? target.holder;
}

export function membersFor(
  { type, needs, owner, target }: Narrowing,
  staying: readonly string[],
  suppliers: readonly Supplier[],
): string[] {
  const all = type.getProperties().map(propertyNameOf);
  const members = all.filter((name) => needs.has(name) || staying.includes(name));
  if (members.length < all.length || (owner && ts.isClassLike(owner))) return members;
  const culprit = suppliers.flatMap((it) => it.spare).find((it) => !it.isRemovable);
  throw new Refusal(
    `\`${culprit?.name}\` is not used through ${describeSlot(target.holder)}, but leaving it out here could be noticed`,
    culprit?.node,
  );
}

/** With plain type arguments, and the same ones everywhere, the role can spell them out. */
function staysGeneric(code: Compilation, { owner, flow, slots, type, target }: Narrowing): boolean {
  const mentions = slots.flatMap((it) => flow.mentions.get(it) ?? []);
  const isVariable = (it: ts.TypeReferenceNode): boolean =>
    declarationsAt(code, it.typeName).some(ts.isTypeParameterDeclaration);
  const varies =
    mentions.some((it) => code.checker.getTypeAtLocation(it) !== type) ||
    findAll(target.written, ts.isTypeReferenceNode).some(isVariable) ||
    findAll(target.written, ts.isThisTypeNode).length > 0;
  return owner?.typeParameters !== undefined && varies;
}

/** The members of a computed type, or of a library's data or generic class, are better picked than spelled out again. */
export function isDerived(code: Compilation, { type, owner }: Narrowing, members: readonly string[]): boolean {
  const isSpelledOut = (name: string): boolean => {
    const [declaration] = propertyNamed(code, type, name)?.declarations ?? [];
    return declaration !== undefined && isOwn(code, declaration) && !ts.isObjectLiteralExpression(declaration.parent);
  };
  const isSpellable = owner !== undefined && ts.isClassLike(owner) && (isOwn(code, owner) || !owner.typeParameters);
  const isMapped = owner !== undefined && ts.isTypeAliasDeclaration(owner) && ownMembersOf(owner).length === 0;
  return !isSpellable && !members.some((it) => it.startsWith("[")) && (isMapped || !members.every(isSpelledOut));
}

function pickOf(editor: Editor, type: string, members: readonly string[], site: Site): string {
  return `Pick<${type}, ${members.map((it) => quoted(it, editor.style(site).quote)).join(" | ")}>`;
}

/** The members that are only ever called for their effect. */
function unreadResultsOf({ needs }: Narrowing): Set<string> {
  const isForEffect = (call: ts.CallExpression | undefined): boolean => call !== undefined && isResultUnused(call);
  const unread = [...needs].filter(([, uses]) => uses.length > 0 && uses.map(callOf).every(isForEffect));
  return new Set(unread.map(([name]) => name));
}

/** Of a member that is only ever called, the overloads that the calls resolve to. */
function overloadsUsed({ checker }: Compilation, { needs }: Narrowing): Set<ts.Declaration> {
  const resolved = (call: ts.CallExpression | undefined): ts.Declaration | undefined =>
    call && checker.getResolvedSignature(call)?.declaration;
  return new Set(
    [...needs.values()]
      .map((uses) => uses.map(callOf).map(resolved))
      .flatMap((all) => (all.every((it) => it !== undefined) ? all : [])),
  );
}
