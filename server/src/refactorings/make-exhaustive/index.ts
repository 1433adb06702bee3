// Has the compiler report the next member that is added to a closed type. A conditional lists the members that it left
// to its fallback and ends in a `never` check; a table or list gets a type that demands every member.
//
// Nothing may change at run time, also for a value from outside the type, such as one that was stored long ago. So the
// fallback stays as it is, and the check before it does nothing.
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { readConditional } from "../../syntax/conditional";
import { describeHost, whereIs } from "../../syntax/describe";
import { findAll, isJavaScript, isWithin } from "../../syntax/tree";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { checkCollection } from "./collections";
import { checkConditional, isReturned } from "./conditionals";
import { type Coverage, coverageOf, isChecked } from "./coverage";
import { singlesOutFew, targetAt } from "./target";

export const makeExhaustive: Refactoring = {
  id: "make-exhaustive",
  summary: "Has the compiler report a switch, chain, table or list that lacks a member of its union or enum.",
  group: "rewrite",
  variants: {},
  isTypeOnly: false,
  offer,
  subjectAt(context) {
    const target = targetAt(context);
    return target && ("nodes" in target ? target.nodes[0] : target);
  },
  plan,
};

function offer(context: OfferContext): Offer | undefined {
  const target = isJavaScript(context.source) ? undefined : targetAt(context);
  return (
    target && {
      title: "Make exhaustive, so that the compiler reports a new case",
      isUnlisted: "nodes" in target && singlesOutFew(context, target),
    }
  );
}

function plan(context: PlanContext): void {
  const { editor } = context;
  const target = targetAt(context);
  if (!target) {
    throw new Refusal(
      "There is no conditional, table or list over a union or an enum at the cursor. Put the cursor on a `switch`, an `if` or the name of such a table",
    );
  }
  if ("kind" in target) return checkCollection(editor, target);

  const subject = `\`${target.subject.getText()}\``;
  const coverage = coverageOf(editor.code, target);
  if (!coverage && editor.code.checker.getTypeAtLocation(target.subject).flags & ts.TypeFlags.Any) {
    throw new Refusal(
      `${subject} has the type \`any\`, so the compiler cannot check its cases. Install the package that its type comes from, or give it a union as its type`,
      target.subject,
    );
  }
  if (!coverage) {
    throw new Refusal(
      `The compiler does not know all values of ${subject}, so it cannot report a missing case. Give it a union or an enum as its type first`,
      target.subject,
    );
  }
  if (isChecked(editor.code, coverage)) {
    throw new Refusal(
      `The compiler already reports a missing case of ${subject} in ${describeHost(target.subject)}. Nothing needs to change`,
      target.subject,
    );
  }
  checkConditional(editor, coverage);
  for (const sibling of siblingsOf(editor, coverage)) {
    const where = whereIs(sibling.conditional.nodes[0]);
    try {
      if (editor.tries(`change the conditional at ${where}`)) checkConditional(editor, sibling);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      editor.notes.push(`The conditional at ${where} stays as it is. ${error.reason}`);
    }
  }
}

/** The other unchecked conditionals on the same type. Two `if`s, or under half of the members, are special cases. */
function siblingsOf({ code }: Editor, own: Coverage): Coverage[] {
  const { workspace } = code;
  const sources = [...code.sources].filter(
    (source) =>
      !isJavaScript(source) &&
      workspace.roleOf(source.fileName) === "source" &&
      workspace.projectOf(source.fileName) === code.project &&
      own.spellings.filter((spelling) => source.text.includes(spelling)).length > 1,
  );
  const mayStart = (node: ts.Node): node is ts.Node =>
    ts.isSwitchStatement(node) || ts.isIfStatement(node) || ts.isConditionalExpression(node);
  const found = sources
    .flatMap((source) => findAll(source, mayStart))
    .flatMap((node) => readConditional(node) ?? [])
    .filter((it) => it.arms.length > (it.form === "switch" ? 1 : 2) && it.nodes[0] !== own.conditional.nodes[0])
    // Inside an expression the check needs the comma operator, which is only written where the user asks for it.
    .filter((it) => it.form !== "ternary" || isReturned(it.nodes[0]))
    .flatMap((it) => coverageOf(code, it) ?? [])
    .filter((it) => it.declared === own.declared && it.left.length * 2 <= it.members.length && !isChecked(code, it));
  // A ternary is rewritten as a whole, and a short fallback is copied, so nothing inside either can be edited too.
  const isInside = ({ conditional: inner }: Coverage, { conditional: outer }: Coverage): boolean =>
    inner !== outer && outer.form === "ternary" && isWithin(inner.nodes[0], outer.nodes[0]);
  return found.filter((it) => !isInside(own, it) && ![own, ...found].some((other) => isInside(it, other)));
}
