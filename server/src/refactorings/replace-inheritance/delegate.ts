import { isSuperUse } from "../../analysis/classes/class-reach";
import { type ThisUse, thisUsesIn } from "../../analysis/flow/this-uses";
import type { Editor } from "../../edits/editor";
import { isPublic, isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isJavaScript, isThis, isWithin } from "../../syntax/tree";
import { removeBase } from "../../transforms/classes/base";
import { NewField } from "../../transforms/classes/fields";
import { redirect } from "../../transforms/classes/redirect-this";
import { checkFieldsMayLeave } from "../../transforms/classes/shape";
import { PASSES_THIS } from "../../vocabulary/standard-library";
import { checkDelegable, checkHoldable, forwardedMembersOf } from "./delegable";
import { isReturned, restoreReturnedThis, usesReturnedThis } from "./fluent-calls";
import { forwardersFor, mayUseThis, methodsOf } from "./forwarding";
import { buildHeldBase, holderNameFor } from "./holder";
import { type Pair, refusedIn } from "./pair";
import { openProtected } from "./protected-members";
import { nameOwnersOfStatics, type Retyping, widenTest, widenToEither } from "./retyping";
import { type Usage, usageOf } from "./usage";

/** The subclass holds an object of its former base, and forwards what others use of it. */
export function delegate(editor: Editor, pair: Pair, chosenName: string | undefined, mayOpenBase: boolean): void {
  const { subclass, inherited, own } = pair;
  checkHoldable(editor, pair);
  const members = pair.ancestors.length > 0 ? [...inherited.keys()] : [];
  const usage = usageOf(editor, pair, { general: pair.ancestors, members, findsValues: true });
  const uses = thisUsesIn(subclass.members.filter((it) => !isStatic(it)));
  const ofBase = uses.filter(
    (use) =>
      isIndexing(pair, use) || (inherited.has(use.member ?? "") && (isSuperUse(use) || !own.has(use.member ?? ""))),
  );
  const indirect = ofBase.filter((it) => needsForwarder(pair, it));
  const innerUses = ofBase.filter((it) => !indirect.includes(it));
  const used = forwardedMembersOf(pair, usage);
  for (const { member = "", node } of indirect) used.set(member, [...(used.get(member) ?? []), node]);
  const forwarded = new Map([...used].filter(([name]) => !own.has(name)));
  checkDelegable(editor, pair, usage, innerUses, [...forwarded.keys()]);
  const needed = new Map([...forwarded].map(([name, places]) => [name, places[0] ?? pair.heritage]));
  for (const { member, node } of innerUses.toReversed()) if (member !== undefined) needed.set(member, node);
  openProtected(editor, pair, needed, mayOpenBase);
  const stubs = refusedIn(pair).filter(({ name }) => !used.has(name) && !uses.some((it) => it.member === name));
  const lost = [...inherited].filter(
    ([name, it]) => it.declarations?.some(isPublic) && !used.has(name) && !own.has(name),
  );
  const isField = (it: ts.Declaration): boolean => !ts.isFunctionLike(it);
  removeBase(editor, subclass, { lost: lost.map(([name]) => name), stubs });
  checkFieldsMayLeave(
    editor,
    subclass,
    [...inherited].flatMap(([name, it]) => (it.declarations?.some(isField) ? name : [])),
  );
  const field = new NewField(editor, subclass, {
    content: `the inner \`${pair.baseName}\``,
    readers: [...subclass.members, ...(forwarded.size > 0 ? [subclass] : [])],
    hiding: isJavaScript(subclass) ? "preferred" : undefined,
    nameAfter: () => holderNameFor(pair, chosenName, [...forwarded.keys()]),
  });

  const holder = `this.${field.name}`;
  const texts = redirect(uses, (use) => (innerUses.includes(use) ? { receiver: holder } : undefined));
  for (const bound of innerUses.flatMap(thisPassedTo)) texts.set(bound, holder);
  for (const [node, textAt] of retypingOf(editor, pair, usage)) texts.set(node, textAt(node));
  const moved = buildHeldBase(editor, pair, field, (node) => texts.get(node));
  for (const [node, text] of texts) if (!moved.some((it) => isWithin(node, it))) editor.replace(node, text);
  for (const use of innerUses.filter((it) => usesReturnedThis(pair, it))) restoreReturnedThis(editor, use);
  for (const [name, places] of forwarded) {
    for (const text of forwardersFor(editor, pair, name, holder, places)) {
      editor.insertAt(subclass, Infinity, text, "spaced");
    }
  }
}

function retypingOf(editor: Editor, pair: Pair, usage: Usage): Retyping {
  const retyping: Retyping = new Map();
  for (const type of usage.receiving) widenToEither(editor, pair, type, retyping);
  for (const test of usage.tests) widenTest(editor, pair, test, retyping);
  nameOwnersOfStatics(editor, usage, retyping);
  return retyping;
}

/**
 * Whether the subclass's own use of an inherited method has to go through a forwarding method: a method that is passed
 * on will be called on the subclass's object, and one that returns `this` has to return that object.
 */
function needsForwarder(pair: Pair, use: ThisUse): boolean {
  if (isSuperUse(use)) return false;
  if (use.kind === "call") return usesReturnedThis(pair, use) && !isReturned(use);
  return thisPassedTo(use).length === 0 && methodsOf(pair, use.member ?? "").some(mayUseThis);
}

/** `this[index]` in a subclass of `Array` or its like. */
function isIndexing({ code, heritage }: Pair, { kind, node: { parent }, keyword }: ThisUse): boolean {
  if (kind !== "whole" || !ts.isElementAccessExpression(parent) || parent.expression !== keyword) return false;
  const isNumeric = code.checker.getTypeAtLocation(parent.argumentExpression).flags & ts.TypeFlags.NumberLike;
  return isNumeric !== 0 && code.checker.getTypeAtLocation(heritage).getNumberIndexType() !== undefined;
}

/** The argument `this` in `this.push.bind(this)` or `super.push.call(this)`, which has to become the held object too. */
function thisPassedTo({ node: { parent } }: ThisUse): ts.Node[] {
  const passes = ts.isPropertyAccessExpression(parent) && PASSES_THIS.test(parent.name.text);
  const [first] = passes && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
  return first && isThis(first) ? [first] : [];
}
