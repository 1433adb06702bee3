import { thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { copy } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { accessText, copyMember, modifiersOf, OMITTED } from "../../edits/declarations/members";
import { firstFree } from "../../edits/declarations/names";
import { type MemberStructure, type Parameter, print, type PropertyStructure } from "../../edits/declarations/print";
import { typeParametersIn, typeParameterTexts } from "../../edits/declarations/signatures";
import { Scope, StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor, Site } from "../../edits/editor";
import type { Style } from "../../edits/text/style";
import { angled, quoted } from "../../edits/text/text";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { elementsOfPart, isFunctionValue, isOverloadSignature, isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { findAll, hasModifier, isJavaScript, isWithin } from "../../syntax/tree";
import { constructorText } from "../../transforms/classes/constructor";
import { allowsParameterProperties, copyWithoutValue, withCommentsOf } from "../../transforms/classes/fields";
import { fieldsToDefer, setsParameterPropertiesFirst } from "../../transforms/classes/initialisers";
import { redirect } from "../../transforms/classes/redirect-this";
import { takeHelpersAlong } from "../../transforms/moves/helpers";
import { NAMES_FOR_HOOKS } from "../../vocabulary/containers";
import { type Extraction, isForwarded, isNeededOutside } from "./extraction";
import { isInner } from "./group";
import { missingTypesOf, needsWrittenTypes, typesBesideForwarder } from "./signatures";
import type { SourceClass } from "./source-class";
import { type Accessor, type Argument, argumentFor, ownerType, type Wiring, wiringOf } from "./wiring";
import { type ProviderText, providerText } from "./write-provider";

const MOVE_TYPES = "move the types that the new class uses";

/** Marks a result type that is written with the body, so that the space before it can be taken out. */
const RESULT_TYPE = "\uFDD3";

/** What the old class needs to know of the new one. */
export interface NewClass {
  readonly typeArguments: string;
  readonly values: readonly string[];
  /** The name of each moved member, which loses its `#` if the old class needs it. */
  readonly names: ReadonlyMap<string, string>;
  /** The methods whose signatures stay in the old class exactly as they are written. */
  readonly keptSignatures: ReadonlySet<Part>;
}

/** What the functions below need to write the members of the new class. */
interface Context extends Extraction {
  readonly editor: Editor;
  readonly site: Site;
  readonly wiring: Wiring;
  readonly rewrite: (node: ts.Node) => string | undefined;
}

export function writeNewClass(editor: Editor, extraction: Extraction, declared: NewDeclaration): NewClass {
  const { old, group, placement } = extraction;
  const { site } = declared;
  const statics = group.statics.map((it) => it.declaration);
  const names = new Map([...group.parts].map(([name, part]) => [name, nameInNewClass(extraction, part)]));
  // If the moved code needs the old object, its file imports a type from the old file whatever else moves.
  const namesOwner = extraction.links.throughOwner.length > 0 && !extraction.links.role;
  const withTypes = old.isInAnotherFile && !namesOwner && editor.tries(MOVE_TYPES);
  takeHelpersAlong(editor, [...statics, ...group.nodes], declared.file, {
    copied: withTypes ? typesOfLinks(extraction) : [],
    withTypes,
  });
  const wiring = wiringOf(editor, extraction, declared, [...names.values()]);
  const texts = rewritesOf(editor, extraction, wiring, names, site);
  for (const use of group.statics.flatMap((it) => it.uses)) texts.set(use.expression, declared.name);
  const keptSignatures = new Set<Part>();
  for (const part of group.parts.values()) {
    const types = isForwarded(extraction, part) ? typesBesideForwarder(editor, old, part, site) : undefined;
    if (types) keptSignatures.add(part);
    for (const [node, text] of types ?? []) if (!texts.has(node)) texts.set(node, text);
  }
  const context: Context = { ...extraction, editor, site, wiring, rewrite: (node) => texts.get(node) };
  const properties = [...group.parts.values()].flatMap((it) => it.declarations.filter(isParameterProperty));
  const locals = placement.locals
    .filter((local) => !properties.some((it) => it === local.declaration))
    .map((it) => argumentFor(editor, old, it, site));
  const elements = [...group.parts.values()].flatMap(elementsOfPart).sort((a, b) => a.pos - b.pos);
  const fields = elements.filter(ts.isPropertyDeclaration);
  const isLate = (field: ts.PropertyDeclaration): boolean =>
    isFunctionValue(field.initializer) && !isReadDuringSetUp(context, field);
  const leading = fields.filter((it) => !isLate(it));
  const deferred = deferredFields(context, leading);
  const routines = elements.filter((it) => !leading.some((field) => field === it) && !isOverloadSignature(it));
  const isShort = allowsParameterProperties(old.code, old.owner);
  const keptFields = isShort || isJavaScript(old.owner) ? [] : wiring.kept.map(privateField);
  const style = editor.style(site);
  const provided = extraction.provider && providerText(editor, extraction, extraction.provider, declared);
  const staticText = (it: ts.Node): string => copyMember(editor, it, site, { modifiers: modifiersOf(it) }).trimStart();
  const members = [
    statics.filter(ts.isPropertyDeclaration).map(staticText),
    [
      ...(provided?.fields ?? []),
      ...keptFields.map((it) => print(style, it)),
      ...leading.map((it) => (deferred.includes(it) ? deferredFieldText(context, it) : memberText(context, it))),
    ],
    newConstructor(context, properties, locals, deferred, provided),
    ...wiring.accessors.flatMap((it) => accessorsFor(style, it)).map((it) => print(style, it)),
    ...routines.map((it) => memberText(context, it)),
    ...statics.filter((it) => !ts.isPropertyDeclaration(it)).map(staticText),
  ];
  const generics = typeParametersIn(members.flat().join("\n"), old.owner.typeParameters ?? [], "class");
  const typeParameters = typeParameterTexts(editor, generics, site);
  declared.write({ kind: StructureKind.Class, name: declared.name, typeParameters, members });
  if (provided) declared.decorate(provided.decorator);
  const values = [
    ...wiring.kept.map((it) => it.value),
    ...properties.map(memberNameOf),
    ...locals.map((it) => it.value),
  ];
  return { names, keptSignatures, values, typeArguments: angled(generics.map((it) => it.name.text)) };
}

/** The annotations that the new constructor repeats, whose types the new file needs as it does those of moved code. */
function typesOfLinks({ old, group, links, placement, provider }: Extraction): ts.Node[] {
  const declarations = [
    ...(provider?.needs ?? []).map((it) => it.request),
    ...[...group.parts.values()].flatMap((it) => it.declarations.filter(isParameterProperty)),
    ...[...links.members, ...(links.role ?? [])].flatMap((it) => it.symbol?.valueDeclaration ?? []),
    ...placement.locals.map((it) => it.declaration),
  ];
  return declarations
    .filter((it) => isWithin(it, old.owner))
    .flatMap((it) => findAll(it, ts.isTypeReferenceNode, (inner) => !ts.isBlock(inner)));
}

function nameInNewClass(extraction: Extraction, part: Part): string {
  // The container would call a hook on the new object too, and the old one forwards to it already.
  const hook = extraction.provider && NAMES_FOR_HOOKS.get(part.name);
  if (hook) return firstFree([hook], (it) => extraction.group.parts.has(it));
  if (!part.name.startsWith("#") || !isNeededOutside(extraction, part)) return part.name;
  const plain = part.name.slice(1);
  return extraction.group.parts.has(plain) ? `${plain}Value` : plain;
}

function rewritesOf(
  editor: Editor,
  { old, group, links, droppedReturns }: Extraction,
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
    ts.isThisTypeNode(node) && ts.findAncestor(node, ts.isClassLike) === old.owner;
  for (const type of group.nodes.flatMap((it) => findAll(it, isThisType))) {
    texts.set(type, ownerType(editor, old, site));
  }
  for (const query of group.nodes.flatMap((it) => findAll(it, ts.isTypeQueryNode))) {
    const { exprName } = query;
    const member = ts.isQualifiedName(exprName) && exprName.left.getText() === "this" ? exprName.right.text : undefined;
    if (member !== undefined && !group.parts.has(member)) {
      texts.set(query, `${ownerType(editor, old, site)}[${quoted(member, editor.style(site).quote)}]`);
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

function modifiersInNewClass(context: Context, member: ts.NamedDeclaration): string[] {
  const part = context.group.parts.get(memberNameOf(member));
  const isOpened = part !== undefined && isNeededOutside(context, part);
  const modifiers = modifiersOf(member, "override", ...(isOpened ? ["private", "protected"] : []));
  const gainsKeyword = isOpened && writesPublic(context.old) && !modifiers.includes("public");
  return gainsKeyword ? ["public", ...modifiers] : modifiers;
}

/** A project that writes `public` even on a constructor has a lint rule that demands it. */
function writesPublic({ constructor }: SourceClass): boolean {
  return constructor !== undefined && hasModifier(constructor, ts.SyntaxKind.PublicKeyword);
}

function memberText(context: Context, member: ts.NamedDeclaration): string {
  const { editor, old, site } = context;
  const modifiers = modifiersInNewClass(context, member);
  const isShown = needsWrittenTypes(old) && !modifiers.includes("private");
  const missing = isShown ? missingTypesOf(editor, member, site) : undefined;
  const rewrite = (node: ts.Node): string | undefined => {
    const type = missing?.get(node);
    if (type === undefined) return context.rewrite(node);
    const text = copy(editor, node, site, { rewrite: context.rewrite });
    return ts.isBlock(node) ? `${RESULT_TYPE}: ${type} ${text}` : `${text}: ${type}`;
  };
  const text = copyMember(editor, member, site, { modifiers, rewrite });
  return text.replace(new RegExp(`\\s*${RESULT_TYPE}`), "").trimStart();
}

function isReadDuringSetUp({ old, group }: Context, field: ts.PropertyDeclaration): boolean {
  const values = [...group.parts.values()]
    .filter((it) => !isRoutine(it))
    .flatMap((it) => it.declarations.filter(ts.isPropertyDeclaration));
  return thisUsesReachedFrom(values, [old.owner]).some((it) => it.member === memberNameOf(field));
}

/** An initialiser that needs an argument of the new constructor moves there, unless that argument is stored first. */
function deferredFields(context: Context, fields: readonly ts.PropertyDeclaration[]): ts.PropertyDeclaration[] {
  const { code, owner } = context.old;
  if (setsParameterPropertiesFirst(code, owner)) return [];
  const statics = context.links.members.filter((it) => it.receiver !== "this").flatMap((it) => it.uses);
  return fieldsToDefer(code, fields, (field) => {
    const uses = thisUsesReachedFrom([field], [owner]);
    const mayUseStatic = statics.some((it) => uses.length > 0 || isWithin(it.node, field));
    return !isFunctionValue(field.initializer) && (mayUseStatic || uses.some((it) => !isInner(context.group, it)));
  });
}

function deferredFieldText(context: Context, field: ts.PropertyDeclaration): string {
  return withCommentsOf(field, print(context.editor.style(context.site), withoutValue(context, field)));
}

function withoutValue(context: Context, member: ts.PropertyDeclaration | ts.ParameterDeclaration): PropertyStructure {
  const { editor, site, rewrite } = context;
  return copyWithoutValue(editor, member, site, { modifiers: modifiersInNewClass(context, member), rewrite });
}

function privateField({ name, type }: Argument): PropertyStructure {
  return { kind: StructureKind.Property, scope: Scope.Private, isReadonly: true, name, type };
}

/** A moved parameter property leaves its default and decorators with the old constructor, which callers see. */
function newConstructor(
  context: Context,
  properties: readonly ts.ParameterDeclaration[],
  locals: readonly Argument[],
  deferred: readonly ts.PropertyDeclaration[],
  provided: ProviderText | undefined,
): string {
  const { editor, site, wiring, group, rewrite, old } = context;
  const style = editor.style(site);
  const isShort = allowsParameterProperties(old.code, old.owner);
  const plain = ({ name, type }: Argument): Parameter => ({ name, type });
  const asProperty = ({ name, type, scope, isReadonly }: PropertyStructure): Parameter => ({
    name,
    type,
    isReadonly,
    scope: scope ?? (isReadonly ? undefined : Scope.Public),
  });
  const parameters = [
    ...(provided?.parameters ?? []),
    ...wiring.kept.map((it) => (isShort ? asProperty(privateField(it)) : plain(it))),
    ...properties.map((it) => asProperty(withoutValue(context, it))),
    ...locals.map(plain),
  ];
  const assignment = (field: ts.PropertyDeclaration): string => {
    const target = accessText("this", rewrite(field.name) ?? memberNameOf(field), style.quote);
    return `${target} = ${copy(editor, field.initializer ?? [], site, { rewrite })}${style.semicolon}`;
  };
  const statements = [
    ...(provided?.statements ?? []),
    ...(isShort ? [] : wiring.kept.map(({ name }) => `this.${name} = ${name}${style.semicolon}`)),
    ...deferred.map(assignment),
    ...group.statements.map((it) => copy(editor, it, site, { rewrite, withComments: true })),
  ];
  const like = writesPublic(old) ? old.constructor : undefined;
  return parameters.length + statements.length === 0 ? "" : constructorText(style, { parameters, statements, like });
}

function accessorsFor({ semicolon }: Style, { name, type, getter, setter }: Accessor): MemberStructure[] {
  const { GetAccessor, SetAccessor } = StructureKind;
  const scope = type === undefined ? undefined : Scope.Private;
  const statements = [`return this.${getter}()${semicolon}`];
  const read: MemberStructure = { kind: GetAccessor, scope, name, returnType: type, statements };
  if (setter === undefined) return [read];
  const parameters = [{ name: "value", type }];
  return [read, { kind: SetAccessor, scope, name, parameters, statements: [`this.${setter}(value)${semicolon}`] }];
}
