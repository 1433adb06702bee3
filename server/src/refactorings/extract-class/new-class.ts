import { thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { copy } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { type MemberStructure, type Parameter, print, type PropertyStructure } from "../../edits/declarations/print";
import { Scope, StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor, Site } from "../../edits/editor";
import { accessText, copyMember, modifiersOf, OMITTED } from "../../edits/declarations/members";
import { constructorText } from "../../transforms/classes/constructor";
import { allowsParameterProperties, copyWithoutValue, withCommentsOf } from "../../transforms/classes/fields";
import { fieldsToDefer, setsParameterPropertiesFirst } from "../../transforms/classes/initialisers";
import { redirect } from "../../transforms/classes/redirect-this";
import { typeParameterList, typeParametersIn } from "../../edits/declarations/signatures";
import type { Style } from "../../edits/text/style";
import { angled, quoted } from "../../edits/text/text";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { elementsOfPart, isFunctionValue, isOverloadSignature, isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isWithin } from "../../syntax/tree";
import { takeHelpersAlong } from "../../transforms/moves/helpers";
import { type Extraction, isForwarded, stayingUsesOf } from "./extraction";
import { isInner } from "./group";
import { type Argument, argumentFor, ownerType, type StandIn, type Wiring, wiringOf } from "./wiring";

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
  const { sourceClass, group, placement } = extraction;
  const { site } = declared;
  const names = new Map([...group.parts].map(([name, part]) => [name, nameInNewClass(extraction, part)]));
  const wiring = wiringOf(editor, extraction, site, [...names.values()]);
  const texts = rewritesOf(editor, extraction, wiring, names, site);
  takeHelpersAlong(editor, group.nodes, declared.file);
  const draft: Draft = { ...extraction, editor, site, wiring, rewrite: (node) => texts.get(node) };
  const properties = [...group.parts.values()].flatMap((it) => it.declarations.filter(isParameterProperty));
  const locals = placement.locals
    .filter((local) => !properties.some((it) => it === local.declaration))
    .map((it) => argumentFor(editor, sourceClass, it, site));
  const elements = [...group.parts.values()].flatMap(elementsOfPart).sort((a, b) => a.pos - b.pos);
  const fields = elements.filter(ts.isPropertyDeclaration);
  const isLate = (field: ts.PropertyDeclaration): boolean =>
    isFunctionValue(field.initializer) && !isReadDuringSetUp(draft, field);
  const leading = fields.filter((it) => !isLate(it));
  const deferred = deferredFields(draft, leading);
  const routines = elements.filter((it) => !leading.some((field) => field === it) && !isOverloadSignature(it));
  const isShort = allowsParameterProperties(sourceClass.code, sourceClass.owner);
  const keptFields = isShort || isJavaScript(sourceClass.owner) ? [] : wiring.kept.map(privateField);
  const style = editor.style(site);
  const members = [
    [
      ...keptFields.map((it) => print(style, it)),
      ...leading.map((it) => (deferred.includes(it) ? deferredFieldText(draft, it) : memberText(draft, it))),
    ],
    newConstructor(draft, properties, locals, deferred),
    ...wiring.standIns.flatMap((it) => accessorsFor(style, it)).map((it) => print(style, it)),
    ...routines.map((it) => memberText(draft, it)),
  ];
  const generics = typeParametersIn(members.flat().join("\n"), sourceClass.owner.typeParameters ?? [], "class");
  const name = declared.name + typeParameterList(editor, generics, site);
  declared.write({ kind: StructureKind.Class, name, members });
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
  { sourceClass, group, links, droppedReturns }: Extraction,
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
    ts.isThisTypeNode(node) && ts.findAncestor(node, ts.isClassLike) === sourceClass.owner;
  for (const type of group.nodes.flatMap((it) => findAll(it, isThisType))) {
    texts.set(type, ownerType(editor, sourceClass, site));
  }
  for (const query of group.nodes.flatMap((it) => findAll(it, ts.isTypeQueryNode))) {
    const [, member] = /^this\.([\w$]+)$/.exec(query.exprName.getText()) ?? [];
    if (member !== undefined && !group.parts.has(member)) {
      texts.set(query, `${ownerType(editor, sourceClass, site)}[${quoted(member, editor.style(site).quote)}]`);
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

function memberText(draft: Draft, member: ts.NamedDeclaration): string {
  const modifiers = modifiersInNewClass(draft, member);
  return copyMember(draft.editor, member, draft.site, { modifiers, rewrite: draft.rewrite }).trimStart();
}

function isReadDuringSetUp({ sourceClass, group }: Draft, field: ts.PropertyDeclaration): boolean {
  const values = [...group.parts.values()]
    .filter((it) => !isRoutine(it))
    .flatMap((it) => it.declarations.filter(ts.isPropertyDeclaration));
  return thisUsesReachedFrom(values, [sourceClass.owner]).some((it) => it.member === memberNameOf(field));
}

/** An initialiser that needs an argument of the new constructor moves there, unless that argument is stored first. */
function deferredFields(draft: Draft, fields: readonly ts.PropertyDeclaration[]): ts.PropertyDeclaration[] {
  const { code, owner } = draft.sourceClass;
  if (setsParameterPropertiesFirst(code, owner)) return [];
  const statics = draft.links.members.filter((it) => it.receiver !== "this").flatMap((it) => it.uses);
  return fieldsToDefer(code, fields, (field) => {
    const uses = thisUsesReachedFrom([field], [owner]);
    const mayUseStatic = statics.some((it) => uses.length > 0 || isWithin(it.node, field));
    return !isFunctionValue(field.initializer) && (mayUseStatic || uses.some((it) => !isInner(draft.group, it)));
  });
}

function deferredFieldText(draft: Draft, field: ts.PropertyDeclaration): string {
  return withCommentsOf(field, print(draft.editor.style(draft.site), withoutValue(draft, field)));
}

function withoutValue(draft: Draft, member: ts.PropertyDeclaration | ts.ParameterDeclaration): PropertyStructure {
  const { editor, site, rewrite } = draft;
  return copyWithoutValue(editor, member, site, { modifiers: modifiersInNewClass(draft, member), rewrite });
}

function privateField({ name, type }: Argument): PropertyStructure {
  return { kind: StructureKind.Property, scope: Scope.Private, isReadonly: true, name, type };
}

/** A moved parameter property leaves its default and decorators with the old constructor, which callers see. */
function newConstructor(
  draft: Draft,
  properties: readonly ts.ParameterDeclaration[],
  locals: readonly Argument[],
  deferred: readonly ts.PropertyDeclaration[],
): string {
  const { editor, site, wiring, group, rewrite, sourceClass } = draft;
  const style = editor.style(site);
  const isShort = allowsParameterProperties(sourceClass.code, sourceClass.owner);
  const plain = ({ name, type }: Argument): Parameter => ({ name, type });
  const asProperty = ({ name, type, scope, isReadonly }: PropertyStructure): Parameter => ({
    name,
    type,
    isReadonly,
    scope: scope ?? (isReadonly ? undefined : Scope.Public),
  });
  const parameters = [
    ...wiring.kept.map((it) => (isShort ? asProperty(privateField(it)) : plain(it))),
    ...properties.map((it) => asProperty(withoutValue(draft, it))),
    ...locals.map(plain),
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
  return parameters.length + statements.length === 0 ? "" : constructorText(style, { parameters, statements });
}

function accessorsFor({ semicolon }: Style, { name, type, getter, setter }: StandIn): MemberStructure[] {
  const { GetAccessor, SetAccessor } = StructureKind;
  const scope = type === undefined ? undefined : Scope.Private;
  const statements = [`return this.${getter}()${semicolon}`];
  const read: MemberStructure = { kind: GetAccessor, scope, name, returnType: type, statements };
  if (setter === undefined) return [read];
  const parameters = [{ name: "value", type }];
  return [read, { kind: SetAccessor, scope, name, parameters, statements: [`this.${setter}(value)${semicolon}`] }];
}
