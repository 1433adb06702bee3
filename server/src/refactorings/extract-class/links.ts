import { bindingOf, hiddenAccessesIn, isSuperUse } from "../../analysis/classes/class-reach";
import { comesTo } from "../../analysis/flow/effects";
import { reliesOnNarrowing, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, symbolAt } from "../../analysis/symbols";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { checkNotDeleted } from "../../edits/declarations/forwarders";
import { groupBy } from "../../facts/lists";
import { isPublic, isStatic } from "../../syntax/class-members";
import { hasModifierOn, initialiserOf, isFunctionValue, isReadonly, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { callOf, findAll, hasModifier, isWritten } from "../../syntax/tree";
import { isDecorated } from "../../transforms/classes/dispatch";
import { isSetByName } from "../../transforms/classes/shape";
import { type Group, isInner } from "./group";
import {
  inheritedPropertyOf,
  overrideOf,
  propertyOf,
  receiverTakerIn,
  type SourceClass,
  writesTo,
} from "./source-class";

/**
 * How moved code reaches a member that stays, without that member becoming any more visible. The new class is given
 * - `value`: what it holds, since that never changes;
 * - `call`: a function that calls it;
 * - `getter`: a function that reads it;
 * - `property`: functions that read and write it, behind an accessor of its name.
 */
export interface Link {
  readonly kind: "value" | "call" | "getter" | "property";
  /** `this`, `super`, or the class for a static member. */
  readonly receiver: string;
  readonly member: string;
  readonly symbol: ts.Symbol | undefined;
  readonly uses: readonly ThisUse[];
}

export interface Links {
  readonly members: readonly Link[];
  /** The uses that go through a reference to the old object itself. */
  readonly throughOwner: readonly ThisUse[];
}

interface Preferences {
  /** False where the new object has to be made before those values exist. */
  readonly copiesValues: boolean;
  readonly avoidsOwner: boolean;
}

/** Beyond this, the old object itself reads better than a function for each of its public methods. */
const MOST_PUBLIC_CALLBACKS = 2;

export function linksOf(
  sourceClass: SourceClass,
  group: Group,
  dropped: ReadonlySet<ts.Node>,
  { copiesValues, avoidsOwner }: Preferences,
): Links {
  const outward = group.uses.filter((use) => !isInner(group, use) && !dropped.has(use.node.parent));
  const named = [...outward, ...hiddenStaticsUsedBy(sourceClass, group)].filter((it) => it.member !== undefined);
  const byMember = groupBy(named, (use) => `${use.keyword.getText()}.${use.member}`);
  const links = [...byMember.values()].flatMap((uses) => linkFor(sourceClass, group, uses, copiesValues) ?? []);
  const open = links.filter((it) => it.receiver === "this" && (it.symbol?.declarations ?? []).every(isPublic));
  const calls = open.filter((it) => it.kind === "call");
  const whole = outward.filter((use) => use.member === undefined);
  const needsOwner =
    whole.length > 0 ||
    open.some((it) => it.kind === "getter" || it.kind === "property") ||
    calls.length > (open.length === links.length && !avoidsOwner ? 0 : MOST_PUBLIC_CALLBACKS);
  if (!needsOwner) return { members: links, throughOwner: [] };
  return {
    members: links.filter((it) => !open.includes(it)),
    throughOwner: [...whole, ...open.flatMap((it) => it.uses)],
  };
}

/** Through a link, moved code acts on a member of the new object, and not on the old one's. */
export function checkLink(sourceClass: SourceClass, { member, receiver, uses }: Link): void {
  checkNotDeleted(
    member,
    uses.map((it) => it.node),
  );
  const part = receiver === "this" ? sourceClass.parts.get(member) : undefined;
  const value = part?.kind === "field" && uses.some((it) => it.kind === "call") && receiverTakerIn(sourceClass, part);
  if (value) throw new Refusal(`\`${member}\` holds a function whose \`this\` depends on its caller`, value);
}

function linkFor(
  sourceClass: SourceClass,
  group: Group,
  uses: readonly ThisUse[],
  copiesValues: boolean,
): Link | undefined {
  const [first] = uses;
  if (first?.member === undefined) return undefined;
  const { member } = first;
  const receiver = first.keyword.getText();
  const isOfClass = ts.isIdentifier(first.keyword);
  const symbol = isOfClass
    ? symbolAt(sourceClass.code, first.node)
    : (isSuperUse(first) ? inheritedPropertyOf : propertyOf)(sourceClass, member);
  const link = { receiver, member, symbol, uses };
  const isMethod = ((symbol?.flags ?? 0) & ts.SymbolFlags.Method) !== 0;
  if (isMethod && uses.every((it) => it.kind === "call")) return { ...link, kind: "call" };
  const isFixed = isOfClass
    ? isEarlyConstant(sourceClass, symbol)
    : !isSuperUse(first) && neverChanges(sourceClass, member);
  if (copiesValues && isFixed && !group.parts.has(member)) return { ...link, kind: "value" };
  const isPlainRead = ({ kind, node }: ThisUse): boolean =>
    kind === "read" &&
    ts.isExpression(node) &&
    !headsNew(node) &&
    !reliesOnNarrowing(sourceClass.code, node, unnarrowedTypeOf(sourceClass.code, node));
  return { ...link, kind: uses.every((it) => bindingOf(it) ?? isPlainRead(it)) ? "getter" : "property" };
}

/** In `new this.kinds.Text()`, a call in the place of `this.kinds` would become what `new` applies to. */
function headsNew(node: ts.Node): boolean {
  const { parent } = node;
  const isLink =
    ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent) || ts.isNonNullExpression(parent);
  if (isLink) return parent.expression === node && headsNew(parent);
  return ts.isNewExpression(parent) && parent.expression === node;
}

/** The compiler lets a field's initialiser read only the statics above it, and an earlier static may build an instance. */
function isEarlyConstant({ code, owner }: SourceClass, symbol: ts.Symbol | undefined): boolean {
  const firstField = owner.members.find((it) => ts.isPropertyDeclaration(it) && !isStatic(it));
  const isEarly = (it: ts.Node): boolean =>
    it.parent !== owner ||
    (it.pos < (firstField?.pos ?? Infinity) &&
      !comesTo(
        code,
        owner.members.filter(({ end }) => end <= it.pos),
        owner,
      ));
  return symbol?.declarations?.every((it) => hasModifier(it, ts.SyntaxKind.ReadonlyKeyword) && isEarly(it)) ?? false;
}

/** Whether a field keeps the value that its constructor leaves it with. */
function neverChanges(sourceClass: SourceClass, name: string): boolean {
  const part = [sourceClass.owner, ...sourceClass.ancestors].map((it) => partsOf(it).get(name)).find(Boolean);
  if (part?.kind !== "field" || isDecorated(part) || overrideOf(sourceClass, name)) return false;
  if (hasModifierOn(part, ts.SyntaxKind.AbstractKeyword)) return false;
  const value = initialiserOf(part);
  if (value && isFunctionValue(value) && !ts.isArrowFunction(value)) return false;
  const isSetUp = (write: ts.Node): boolean => ts.findAncestor(write, ts.isFunctionLike) === sourceClass.constructor;
  const isFilledIn = sourceClass.lookup !== undefined || isSetByName(sourceClass.code, sourceClass.owner, name);
  const isClosed = isReadonly(part) || (part.visibility === "private" && sourceClass.parts.has(name));
  return isClosed && !isFilledIn && (!sourceClass.parts.has(name) || writesTo(sourceClass, part).every(isSetUp));
}

/**
 * Statics that are private, or in a file that imports the new one, are reached like members that stay. What is private
 * to another instance cannot be.
 */
function hiddenStaticsUsedBy(sourceClass: SourceClass, group: Group): ThisUse[] {
  const unreachable = (sourceClass.isOutOfReach ? group.nodes : [])
    .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
    .filter(
      (it) => it.expression.getText() === sourceClass.name && declarationsAt(sourceClass.code, it.name).some(isStatic),
    );
  const hidden = hiddenAccessesIn(sourceClass.code, group.nodes, [sourceClass.owner, ...sourceClass.ancestors]);
  return [...new Set([...hidden, ...unreachable])].map((node): ThisUse => {
    const isOfClass = ts.isPropertyAccessExpression(node) && declarationsAt(sourceClass.code, node.name).some(isStatic);
    if (!isOfClass || !ts.isIdentifier(node.expression)) {
      throw new Refusal(`\`${node.getText()}\` is not public, and only \`${sourceClass.name}\` can reach it`, node);
    }
    const kind = isWritten(node) ? "write" : callOf(node) ? "call" : "read";
    return { keyword: node.expression, node, kind, member: node.name.text };
  });
}
