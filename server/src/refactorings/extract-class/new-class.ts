import { mayDefineFields, thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { copy } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import type { Editor, Site } from "../../edits/editor";
import { accessText, copyMember, modifiersOf, OMITTED } from "../../edits/declarations/members";
import { orUndefined } from "../../edits/types/type-operands";
import { redirect } from "../../transforms/classes/redirect-this";
import { typeParameterList, typeParametersIn } from "../../edits/declarations/signatures";
import { isTypeStripped } from "../../edits/imports/type-stripping";
import { braced, bracketed } from "../../edits/text/style";
import { angled, quoted } from "../../edits/text/text";
import { typeText } from "../../edits/types/type-text";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { elementsOfPart, isFunctionValue, isOverloadSignature, isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isWithin } from "../../syntax/tree";
import { takeHelpersAlong } from "../../transforms/moves/helpers";
import { type Extraction, isForwarded, stayingUsesOf } from "./extraction";
import { isInner } from "./group";
import { type Argument, argumentFor, ownerType, type StandIn, type Wiring, wiringOf } from "./wiring";

/** Marks the initialiser in the copy of a field that is to lose it. */
const VALUE = "\uFDD3";

/** What the old class needs to know of the new one. */
export interface NewClass {
  readonly typeArguments: string;
  readonly values: readonly string[];
  /** The name of each moved member, which loses its `#` if the old class needs it. */
  readonly names: ReadonlyMap<string, string>;
}

/** What each piece of the text is written from. */
interface Draft extends Extraction {
  readonly editor: Editor;
  readonly site: Site;
  readonly wiring: Wiring;
  readonly rewrite: (node: ts.Node) => string | undefined;
}

export function writeNewClass(editor: Editor, extraction: Extraction, declared: NewDeclaration): NewClass {
  const { from, group, placement } = extraction;
  const { site } = declared;
  const names = new Map([...group.parts].map(([name, part]) => [name, nameInNewClass(extraction, part)]));
  const wiring = wiringOf(editor, extraction, site, [...names.values()]);
  const texts = rewritesOf(editor, extraction, wiring, names, site);
  takeHelpersAlong(editor, group.nodes, declared.file);
  const draft: Draft = { ...extraction, editor, site, wiring, rewrite: (node) => texts.get(node) };
  const properties = [...group.parts.values()].flatMap((it) => it.declarations.filter(isParameterProperty));
  const locals = placement.locals
    .filter((local) => !properties.some((it) => it === local.declaration))
    .map((it) => argumentFor(editor, from, it, site));
  const elements = [...group.parts.values()].flatMap(elementsOfPart).sort((a, b) => a.pos - b.pos);
  const fields = elements.filter(ts.isPropertyDeclaration);
  const isLate = (field: ts.PropertyDeclaration): boolean =>
    isFunctionValue(field.initializer) && !isReadDuringSetUp(draft, field);
  const leading = fields.filter((it) => !isLate(it));
  const deferred = deferredFields(draft, leading);
  const routines = elements.filter((it) => !leading.some((field) => field === it) && !isOverloadSignature(it));
  const body = [
    [...declaredLinks(draft), ...leading.map((it) => fieldText(draft, it, deferred.includes(it)))].join("\n"),
    constructorText(draft, properties, locals, deferred),
    ...wiring.standIns.flatMap((it) => standInText(draft, it)),
    ...routines.map((it) => memberText(draft, it)),
  ]
    .filter(Boolean)
    .join("\n\n");
  const generics = typeParametersIn(body, from.owner.typeParameters ?? [], "class");
  declared.write(
    braced(editor.style(site), `class ${declared.name}${typeParameterList(editor, generics, site)}`, body),
  );
  const values = [
    ...wiring.kept.map((it) => it.value),
    ...properties.map(memberNameOf),
    ...locals.map((it) => it.value),
  ];
  return { names, values, typeArguments: angled(generics.map((it) => it.name.text)) };
}

function isNeededOutside(extraction: Extraction, part: Part): boolean {
  return isForwarded(extraction, part) || stayingUsesOf(extraction, part).length > 0;
}

function nameInNewClass(extraction: Extraction, part: Part): string {
  if (!part.name.startsWith("#") || !isNeededOutside(extraction, part)) return part.name;
  const plain = part.name.slice(1);
  return extraction.group.parts.has(plain) ? `${plain}Value` : plain;
}

function rewritesOf(
  editor: Editor,
  { from, group, links, droppedReturns }: Extraction,
  wiring: Wiring,
  names: ReadonlyMap<string, string>,
  site: Site,
): Map<ts.Node, string> {
  const uses = [...new Set([...group.uses, ...links.members.flatMap((it) => it.uses)])];
  const texts = redirect(uses, (use) => {
    const member = names.get(use.member ?? "");
    return isInner(group, use) && member !== use.member ? { receiver: "this", member } : wiring.redirections.get(use);
  });
  const isThisType = (node: ts.Node): node is ts.Node =>
    ts.isThisTypeNode(node) && ts.findAncestor(node, ts.isClassLike) === from.owner;
  for (const type of group.nodes.flatMap((it) => findAll(it, isThisType))) {
    texts.set(type, ownerType(editor, from, site));
  }
  for (const query of group.nodes.flatMap((it) => findAll(it, ts.isTypeQueryNode))) {
    const [, member] = /^this\.([\w$]+)$/.exec(query.exprName.getText()) ?? [];
    if (member !== undefined && !group.parts.has(member)) {
      texts.set(query, `${ownerType(editor, from, site)}[${quoted(member, editor.style(site).quote)}]`);
    }
  }
  for (const part of group.parts.values()) {
    for (const member of part.declarations) {
      const name = names.get(part.name);
      if (member.name && name !== undefined && name !== part.name) texts.set(member.name, name);
      const decorators = findAll(member, ts.isDecorator, (it) => ts.isParameter(it));
      for (const decorator of decorators) texts.set(decorator, OMITTED);
      const exit = [...droppedReturns].find((it) => isWithin(it, member));
      if (exit) texts.set(exit, OMITTED);
      if (exit && ts.isMethodDeclaration(member) && member.type) texts.set(member.type, "void");
    }
  }
  return texts;
}

function modifiersInNewClass(draft: Draft, member: ts.NamedDeclaration): string[] {
  const part = draft.group.parts.get(memberNameOf(member));
  const isOpened = part !== undefined && isNeededOutside(draft, part);
  return modifiersOf(member, "override", ...(isOpened ? ["private", "protected"] : []));
}

function memberText(draft: Draft, member: ts.NamedDeclaration, rewrite = draft.rewrite): string {
  const modifiers = modifiersInNewClass(draft, member);
  return copyMember(draft.editor, member, draft.site, { modifiers, rewrite }).replace(/^\n/, "");
}

function isReadDuringSetUp({ from, group }: Draft, field: ts.PropertyDeclaration): boolean {
  const values = [...group.parts.values()]
    .filter((it) => !isRoutine(it))
    .flatMap((it) => it.declarations.filter(ts.isPropertyDeclaration));
  return thisUsesReachedFrom(values, [from.owner]).some((it) => it.member === memberNameOf(field));
}

function allowsParameterProperties({ from }: Draft): boolean {
  return !isJavaScript(from.owner) && !isTypeStripped(from.code, from.owner.getSourceFile().fileName);
}

/** From the first initialiser that needs what the constructor is given, fields are set there. */
function deferredFields(draft: Draft, fields: readonly ts.PropertyDeclaration[]): ts.PropertyDeclaration[] {
  const { from, group } = draft;
  if (allowsParameterProperties(draft) && !mayDefineFields(from.code, from.owner)) return [];
  const initialised = fields.filter((it) => it.initializer && !isFunctionValue(it.initializer));
  const first = initialised.findIndex((field) => {
    const uses = thisUsesReachedFrom([field], [from.owner]);
    const statics = draft.links.members.filter((it) => it.receiver !== "this").flatMap((it) => it.uses);
    return (
      uses.some((it) => !isInner(group, it)) ||
      (statics.length > 0 && (uses.length > 0 || statics.some((it) => isWithin(it.node, field))))
    );
  });
  return first < 0 ? [] : initialised.slice(first);
}

function fieldText(draft: Draft, field: ts.PropertyDeclaration, isDeferred: boolean): string {
  if (!isDeferred || !field.initializer) return memberText(draft, field);
  const { editor, site, from } = draft;
  const needsType = !field.type && !isJavaScript(field);
  const type = needsType ? `: ${typeText(editor, from.code.checker.getTypeAtLocation(field), site, field)}` : "";
  const text = memberText(draft, field, (node) => (node === field.initializer ? VALUE : draft.rewrite(node)));
  return text.replace(new RegExp(`\\s*=\\s*${VALUE}`), () => type);
}

function declaredLinks(draft: Draft): string[] {
  if (allowsParameterProperties(draft) || isJavaScript(draft.from.owner)) return [];
  return draft.wiring.kept.map((it) => `private readonly ${typed(it)}${draft.editor.style(draft.site).semicolon}`);
}

function typed({ name, type }: Argument): string {
  return type === undefined ? name : `${name}: ${type}`;
}

function constructorText(
  draft: Draft,
  properties: readonly ts.ParameterDeclaration[],
  locals: readonly Argument[],
  deferred: readonly ts.PropertyDeclaration[],
): string {
  const { editor, site, wiring, group, rewrite } = draft;
  const style = editor.style(site);
  const isShort = allowsParameterProperties(draft);
  const parameters = [
    ...wiring.kept.map((it) => (isShort ? "private readonly " : "") + typed(it)),
    ...properties.map((it) => parameterPropertyText(draft, it)),
    ...locals.map(typed),
  ];
  const assignment = (field: ts.PropertyDeclaration): string => {
    const target = accessText("this", rewrite(field.name) ?? memberNameOf(field), style.quote);
    return `${target} = ${copy(editor, field.initializer ?? [], site, { rewrite })}${style.semicolon}`;
  };
  const statements = [
    ...(isShort ? [] : wiring.kept.map(({ name }) => `this.${name} = ${name}${style.semicolon}`)),
    ...deferred.map(assignment),
    ...group.statements.map((it) => copy(editor, it, site, { rewrite, withComments: true })),
  ];
  if (parameters.length + statements.length === 0) return "";
  return braced(style, bracketed(style, "constructor(", parameters, ")", 1), statements.join("\n"));
}

/** Its default and its decorators stay with the old constructor, which is the one that callers see. */
function parameterPropertyText(draft: Draft, parameter: ts.ParameterDeclaration): string {
  const { editor, site, from } = draft;
  const kept = modifiersInNewClass(draft, parameter);
  const type = parameter.type
    ? copy(editor, parameter.type, site)
    : typeText(editor, from.code.checker.getTypeAtLocation(parameter), site, parameter);
  const head = [...(kept.length > 0 ? kept : ["public"]), memberNameOf(parameter)].join(" ");
  return `${head}: ${parameter.questionToken ? orUndefined(type) : type}`;
}

function standInText({ editor, site }: Draft, { name, type, getter, setter }: StandIn): string[] {
  const style = editor.style(site);
  const [prefix, annotation] = type === undefined ? ["", ""] : ["private ", `: ${type}`];
  const read = braced(style, `${prefix}get ${name}()${annotation}`, `return this.${getter}()${style.semicolon}`);
  if (setter === undefined) return [read];
  return [read, braced(style, `${prefix}set ${name}(value${annotation})`, `this.${setter}(value)${style.semicolon}`)];
}
