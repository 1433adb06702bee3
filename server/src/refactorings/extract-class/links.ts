import { bindingOf, hiddenAccessesIn, isSuperUse, refusalOfHiddenAccess } from "../../analysis/classes/class-reach";
import { mayRun } from "../../analysis/flow/effects";
import { reliesOnNarrowing, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, symbolAt } from "../../analysis/symbols";
import { groupBy } from "../../facts/lists";
import { isPublic, isStatic } from "../../syntax/class-members";
import { hasModifierOn, initialiserOf, isFunctionValue, isReadonly, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { callOf, findAll, hasModifier, isWritten } from "../../syntax/tree";
import { isDecorated } from "../../transforms/classes/dispatch";
import { isSetByName, isSetOnlyInside } from "../../transforms/classes/shape";
import { checkNotDeleted } from "../../transforms/signatures/forwarders";
import { type Group, isInner } from "./group";
import {
  functionUsingThisIn,
  inheritedPropertyOf,
  overrideOf,
  propertyOf,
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
  /** If set, that reference has as its type a new interface of just these members. */
  readonly role?: readonly Link[];
}

interface Preferences {
  /** Whether the values of fields may be passed. They cannot if the new object has to be built before they are set. */
  readonly copiesValues: boolean;
  readonly avoidsOwner: boolean;
  /** Whether another file may get the old object under a new interface. It is only asked where that would read better. */
  readonly mayDeclareRole?: () => boolean;
}

/** If moved code calls more public methods than this, it is given the old object instead of a function for each. */
const MOST_PUBLIC_CALLBACKS = 2;

export function linksOf(
  old: SourceClass,
  group: Group,
  dropped: ReadonlySet<ts.Node>,
  { copiesValues, avoidsOwner, mayDeclareRole }: Preferences,
): Links {
  const outward = group.uses.filter((use) => !isInner(group, use) && !dropped.has(use.node.parent));
  const named = [...outward, ...hiddenStaticsUsedBy(old, group)].filter((it) => it.member !== undefined);
  const byMember = groupBy(named, (use) => `${use.keyword.getText()}.${use.member}`);
  const links = [...byMember.values()].flatMap((uses) => linkFor(old, group, uses, copiesValues) ?? []);
  const open = links.filter((it) => it.receiver === "this" && (it.symbol?.declarations ?? []).every(isPublic));
  const calls = open.filter((it) => it.kind === "call");
  const whole = outward.filter((use) => use.member === undefined);
  const readsBetter =
    open.some((it) => it.kind === "getter" || it.kind === "property") ||
    calls.length > (open.length === links.length && !avoidsOwner ? 0 : MOST_PUBLIC_CALLBACKS);
  // Another file would have to import the type of the old class, whose file imports it in turn.
  const needsOwner = whole.length > 0 || (readsBetter && !old.isInAnotherFile);
  const through = (some: readonly Link[]): Links => ({
    members: links.filter((it) => !some.includes(it)),
    throughOwner: [...whole, ...some.flatMap((it) => it.uses)],
  });
  if (needsOwner) return through(open);
  const role = open.filter((it) => it.kind !== "value" && it.symbol !== undefined);
  const functions = role.length + role.filter((it) => it.kind === "property").length;
  return functions > MOST_PUBLIC_CALLBACKS && mayDeclareRole?.() ? { ...through(role), role } : through([]);
}

/**
 * Refuses the uses that only work on the old object itself: a `delete`, and a call of a field whose function uses
 * `this`.
 */
export function checkLink(old: SourceClass, { member, receiver, uses }: Link): void {
  checkNotDeleted(
    member,
    uses.map((it) => it.node),
  );
  const part = receiver === "this" ? old.parts.get(member) : undefined;
  const value = part?.kind === "field" && uses.some((it) => it.kind === "call") && functionUsingThisIn(old, part);
  if (value) {
    throw new Refusal(
      `\`${member}\` holds a function that uses \`this\`, and the new class would call it on another object. Make it an arrow function first`,
      value,
    );
  }
}

function linkFor(old: SourceClass, group: Group, uses: readonly ThisUse[], copiesValues: boolean): Link | undefined {
  const [first] = uses;
  if (first?.member === undefined) return undefined;
  const { member } = first;
  const receiver = first.keyword.getText();
  const isOfClass = ts.isIdentifier(first.keyword);
  const symbol = isOfClass
    ? symbolAt(old.code, first.node)
    : (isSuperUse(first) ? inheritedPropertyOf : propertyOf)(old, member);
  const link = { receiver, member, symbol, uses };
  const isMethod = ((symbol?.flags ?? 0) & ts.SymbolFlags.Method) !== 0;
  if (isMethod && uses.every((it) => it.kind === "call")) return { ...link, kind: "call" };
  const isFixed = isOfClass ? isEarlyConstant(old, symbol) : !isSuperUse(first) && neverChanges(old, member);
  if (copiesValues && isFixed && !group.parts.has(member)) return { ...link, kind: "value" };
  const isPlainRead = ({ kind, node }: ThisUse): boolean =>
    kind === "read" &&
    ts.isExpression(node) &&
    !isCalleeOfNew(node) &&
    !reliesOnNarrowing(old.code, node, unnarrowedTypeOf(old.code, node));
  return { ...link, kind: uses.every((it) => bindingOf(it) ?? isPlainRead(it)) ? "getter" : "property" };
}

/** In `new this.kinds.Text()`, a call in the place of `this.kinds` would become what `new` applies to. */
function isCalleeOfNew(node: ts.Node): boolean {
  const { parent } = node;
  const isLink =
    ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent) || ts.isNonNullExpression(parent);
  if (isLink) return parent.expression === node && isCalleeOfNew(parent);
  return ts.isNewExpression(parent) && parent.expression === node;
}

/**
 * Whether a constant static is certain to be set before any instance is built. The compiler lets a field's initialiser
 * read only the statics above it, and an earlier static may itself build an instance.
 */
function isEarlyConstant({ code, owner }: SourceClass, symbol: ts.Symbol | undefined): boolean {
  const firstField = owner.members.find((it) => ts.isPropertyDeclaration(it) && !isStatic(it));
  const isEarly = (it: ts.Node): boolean =>
    it.parent !== owner ||
    (it.pos < (firstField?.pos ?? Infinity) &&
      !mayRun(
        code,
        owner.members.filter(({ end }) => end <= it.pos),
        owner,
      ));
  const isConstant = (it: ts.Declaration): boolean =>
    hasModifier(it, ts.SyntaxKind.ReadonlyKeyword) ||
    (ts.isPropertyDeclaration(it) && !isPublic(it) && !referencesTo(code, it).map(expressionOf).some(isWritten));
  return symbol?.declarations?.every((it) => isConstant(it) && isEarly(it)) ?? false;
}

/** Whether a field keeps the value that its constructor leaves it with. */
function neverChanges(old: SourceClass, name: string): boolean {
  const part = [old.owner, ...old.ancestors].map((it) => partsOf(it).get(name)).find(Boolean);
  if (part?.kind !== "field" || isDecorated(part) || overrideOf(old, name)) return false;
  if (hasModifierOn(part, ts.SyntaxKind.AbstractKeyword)) return false;
  const value = initialiserOf(part);
  if (value && isFunctionValue(value) && !ts.isArrowFunction(value)) return false;
  const isSetUp = (write: ts.Node): boolean => ts.findAncestor(write, ts.isFunctionLike) === old.constructor;
  const isFilledIn = old.lookup !== undefined || isSetByName(old.code, old.owner, name);
  // Public data is meant to be set, even if nothing does so yet, and in the same file it is read from the old object.
  const isKept = old.parts.has(name) && (part.visibility !== "public" || old.isInAnotherFile);
  const isClosed = isReadonly(part) || (isKept && isSetOnlyInside(old.code, old.owner, part));
  return isClosed && !isFilledIn && (!old.parts.has(name) || writesTo(old, part).every(isSetUp));
}

/**
 * The uses of statics that the new class cannot name, because they are private or it cannot import the old class. They
 * get links too. A use of another instance's private member cannot, and is refused.
 */
function hiddenStaticsUsedBy(old: SourceClass, group: Group): ThisUse[] {
  const unreachable = (old.isInAnotherFile ? group.nodes : [])
    .flatMap((it) => findAll(it, ts.isPropertyAccessExpression))
    .filter((it) => it.expression.getText() === old.name && declarationsAt(old.code, it.name).some(isStatic));
  const hidden = hiddenAccessesIn(old.code, group.nodes, [old.owner, ...old.ancestors]);
  const along = new Set<ts.Node>(group.statics.flatMap((it) => it.uses));
  return [...new Set([...hidden, ...unreachable])]
    .filter((it) => !along.has(it))
    .map((node): ThisUse => {
      const isOfClass = ts.isPropertyAccessExpression(node) && declarationsAt(old.code, node.name).some(isStatic);
      if (!isOfClass || !ts.isIdentifier(node.expression)) throw refusalOfHiddenAccess(node, old.name);
      const kind = isWritten(node) ? "write" : callOf(node) ? "call" : "read";
      return { keyword: node.expression, node, kind, member: node.name.text };
    });
}
