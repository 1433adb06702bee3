import { bindingOf } from "../../analysis/classes/class-reach";
import { Refusal } from "../../analysis/refusal";
import { copy, copySpan } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { accessText, modifiersOf, removeModifiers } from "../../edits/declarations/members";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { orUndefined } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { elementsOfPart, isReadonly, isRoutine, type Part } from "../../syntax/class-parts";
import { commentsAbove, placeWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { outermost } from "../../syntax/transparent";
import { decoratorsOf, isWritten } from "../../syntax/tree";
import { redirect } from "../../transforms/classes/redirect-this";
import {
  checkNotDeleted,
  type Forwarder,
  forwardingAccessors,
  forwardingMethod,
  forwardInPlace,
} from "../../transforms/signatures/forwarders";
import { type Extraction, isForwarded, stayingUsesOf } from "./extraction";
import { isMoved, usesThis } from "./group";
import { addHolder } from "./holder";
import type { NewClass } from "./new-class";
import { needsWrittenTypes } from "./signatures";
import { inheritedPropertyOf, overrideOf, type SourceClass, writesTo } from "./source-class";
import { addProviderHolder } from "./write-provider";

/** Has the old class hold an object of the new one, and forward to it. */
export function rewriteOldClass(
  editor: Editor,
  extraction: Extraction,
  declared: NewDeclaration,
  newClass: NewClass,
): void {
  const { old, group, provider } = extraction;
  const holder = provider
    ? addProviderHolder(editor, extraction, provider, declared)
    : addHolder(editor, extraction, nameOf(editor, declared, old.owner, "value"), newClass);
  for (const node of [...group.statements, ...group.statics.map((it) => it.declaration)]) editor.remove(node, "go");
  const { quote } = editor.style(old.owner);
  for (const part of group.parts.values()) {
    const target = accessText(`this.${holder}`, newClass.names.get(part.name) ?? part.name, quote);
    const method = part.declarations.findLast(ts.isMethodDeclaration);
    if (method && newClass.keptSignatures.has(part) && !mustWorkDetached(old, part)) {
      forwardInPlace(editor, method, { site: old.owner, target, name: part.name, modifiers: [] });
    } else {
      const forwarders = isForwarded(extraction, part) ? forwardersFor(editor, extraction, part, target) : [];
      replacePart(editor, old, part, forwarders);
    }
  }
  const staying = old.uses.filter((use) => !isMoved(group, use.node));
  const texts = redirect(staying, ({ member = "" }) => {
    const part = group.parts.get(member);
    const name = newClass.names.get(member);
    if (!part || isForwarded(extraction, part)) return undefined;
    return { receiver: `this.${holder}`, member: name === member ? undefined : name };
  });
  for (const [node, text] of texts) editor.replace(node, text);
}

function replacePart(editor: Editor, old: SourceClass, part: Part, forwarders: readonly string[]): void {
  const elements = elementsOfPart(part).filter((it) => !ts.isMethodDeclaration(it) || it.body);
  for (const parameter of part.declarations.filter(ts.isParameter)) {
    removeModifiers(editor, parameter, "public", "protected", "private", "readonly", "override");
  }
  if (isRoutine(part) && forwarders.length === elements.length) {
    return elements.forEach((it, index) => editor.replace(placeWithComments(it), forwarders[index] ?? ""));
  }
  for (const element of elements) editor.remove(element, "go");
  const setUp = old.constructor ?? old.owner.members.findLast((it) => ts.isPropertyDeclaration(it));
  for (const text of forwarders) {
    if (setUp) editor.insertAfter(setUp, text, "spaced");
    else editor.insertAt(old.owner, Infinity, text, "spaced");
  }
}

function commentsOn(member: ts.Node): string[] {
  return commentsAbove(member).map(({ pos, end }) => copySpan(member.getSourceFile(), { start: pos, end }));
}

/** Comments and decorators stay with the member that callers see. */
function forwardersFor(editor: Editor, extraction: Extraction, part: Part, target: string): string[] {
  const { old } = extraction;
  const site = old.owner;
  const forwarderOf = (member: ts.Node | undefined): Forwarder => ({
    site,
    target,
    name: part.declarations[0]?.name?.getText() ?? part.name,
    modifiers: member ? modifiersOf(member, "async", "readonly", "accessor") : [],
  });
  const headed = (member: ts.Node | undefined, text: string): string => {
    const decorators =
      member && !ts.isParameter(member) ? decoratorsOf(member).map((it) => copy(editor, it, site)) : [];
    return [...(member ? commentsOn(member) : []), ...decorators, text].filter(Boolean).join("\n");
  };
  const method = part.declarations.findLast(ts.isMethodDeclaration);
  if (method && !mustWorkDetached(old, part)) {
    return [headed(method, forwardingMethod(editor, method, forwarderOf(method)))];
  }
  if (part.kind === "accessor") {
    return part.declarations.filter(ts.isAccessor).flatMap((accessor) => {
      const isRead = ts.isGetAccessor(accessor);
      const node = isRead ? accessor.type : accessor.parameters[0]?.type;
      const property = { ...forwarderOf(accessor), type: node && copy(editor, node, site), isRead, isWritten: !isRead };
      return forwardingAccessors(editor, property).map((text) => headed(accessor, text));
    });
  }
  checkNotDeleted(part.name, [...stayingUsesOf(extraction, part).map((it) => it.node), ...old.outsideUsesOf(part)]);
  const [first] = part.declarations;
  const field = first && (ts.isPropertyDeclaration(first) || ts.isParameter(first)) ? first : undefined;
  const inferred = (it: ts.Node): string | undefined =>
    needsWrittenTypes(old) ? typeText(editor, old.code.checker.getTypeAtLocation(it), site, it) : undefined;
  const written = field?.type ? copy(editor, field.type, site) : first && inferred(first);
  const type = written !== undefined && field?.questionToken ? orUndefined(written) : written;
  const isOpen = part.visibility !== "private" && !isReadonly(part) && !isRoutine(part);
  const isSet = isOpen || (!isReadonly(part) && writesTo(old, part).length > 0);
  const accessors = forwardingAccessors(editor, { ...forwarderOf(first), type, field, isRead: true, isWritten: isSet });
  return accessors.map((text, index) => (index === 0 ? headed(first, text) : text));
}

/**
 * Whether a method that does not use `this` is passed around without its object. A forwarding method would use `this`
 * and fail there, so the old class gets a getter instead.
 */
function mustWorkDetached(old: SourceClass, part: Part): boolean {
  if (usesThis(part)) return false;
  const inside = old.uses.filter((it) => it.member === part.name && !bindingOf(it)).map((it) => it.node);
  const detached = [...inside, ...old.outsideUsesOf(part)].find((node) => {
    const user = outermost(node).parent;
    const isReceiver =
      (ts.isCallExpression(user) || ts.isPropertyAccessExpression(user)) && user.expression === outermost(node);
    return (
      !isReceiver &&
      !isWritten(node) &&
      (ts.isExpression(node) || ts.isBindingElement(node)) &&
      !ts.isLiteralTypeNode(user)
    );
  });
  const isReplaceable = overrideOf(old, part.name) ?? inheritedPropertyOf(old, part.name) ?? writesTo(old, part)[0];
  if (detached && (isReplaceable || part.declarations.length > 1)) {
    throw new Refusal(
      `\`${part.name}\` is passed on without its object in ${describeHost(detached)}, so it would have no \`this\` through which to reach the new class. Bind it, or wrap it in an arrow function first`,
      detached,
    );
  }
  return detached !== undefined;
}
