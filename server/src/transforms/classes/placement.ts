// Finds the point in the construction of an object at which a new field can be set.
import {
  ancestorsOfClass,
  descendantsOfClass,
  lineageOf,
  thisUsesReachedFrom,
} from "../../analysis/classes/class-reach";
import {
  constructionOrderOf,
  definesFields,
  fieldAssignmentIn,
  mayDefineFields,
  setUpCodeOf,
} from "../../analysis/classes/construction";
import { classNamedBy } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { isOnlyAskedForItsClass } from "../../analysis/flow/class-queries";
import { type FreeVariable, freeVariablesOf, usesOfVariable } from "../../analysis/flow/data-flow";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { exitsOf } from "../../analysis/flow/exits";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { Refusal, type RiskDescription } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { constructorOf, memberNameOf } from "../../syntax/class-members";
import { isFunctionValue, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isThis, isWithin, isWritten } from "../../syntax/tree";
import { addConstructor, addToConstructor } from "./constructor";
import type { NewField } from "./fields";

/** What the value of the new field takes over from the class, and what it needs. */
interface PlacementRequest {
  /** The members that only work once the field is set. Those that are fields are initialised at that point. */
  readonly members?: ReadonlyMap<string, Part>;
  /** The declarations and the statements of the constructor that move into the field's value. */
  readonly moved?: readonly ts.Node[];
  /** Those of `members` that even the moved code calls through the class. */
  readonly dispatched?: ReadonlySet<string>;
  /** The fields whose values it copies, and which must therefore be set before. */
  readonly reads?: readonly string[];
  /** Whether it needs a parameter of the constructor that is yet to be added. */
  readonly needsStatement?: boolean;
}

export interface Placement {
  /** Whether the field is set by its initialiser or by a statement of the constructor. */
  readonly as: "field" | "statement";
  /** The field or statement that it follows, or undefined if it comes first. */
  readonly after: ts.Node | undefined;
  /** The constructor's parameters and variables that the moved statements need. */
  readonly locals: readonly FreeVariable[];
  /** Set if even this point, the best there is, changes the order of two effects. */
  readonly risk?: { readonly reason: RiskDescription; readonly place: ts.Node };
}

/** A step of `constructionOrderOf`, with what it does to the object. */
interface Step {
  readonly node: ts.Node;
  readonly moves: boolean;
  /** The code that the step evaluates, without the functions that it only stores. */
  readonly runs: readonly ts.Node[];
  readonly uses: readonly ThisUse[];
  readonly writes: ReadonlySet<string>;
}

interface Context extends Required<PlacementRequest> {
  readonly code: Compilation;
  readonly owner: ts.ClassLikeDeclaration;
  /** The class with the classes above and below it, any of whose members may run on `this`. */
  readonly hierarchy: readonly ts.ClassLikeDeclaration[];
}

/**
 * The point nearest to where the moved code ran at which nothing is used before it exists and no effects change order.
 * The refusal is returned and not thrown, so that the caller can try another request.
 */
export function placementOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  { members = new Map(), moved = [], dispatched = new Set(), reads = [], needsStatement = false }: PlacementRequest,
): Placement | Refusal {
  const hierarchy = [...lineageOf(code, owner), ...descendantsOfClass(code, owner)];
  const context: Context = { code, owner, hierarchy, members, moved, dispatched, reads, needsStatement };
  const constructor = constructorOf(owner);
  const steps = constructionOrderOf(code, owner).rest.map((it) => stepAt(context, it));
  const early = useBeforeItExists(context, steps);
  if (early) return early;
  const locals = freeVariablesOf(code, moved.filter(ts.isStatement)).filter(
    (it) => constructor && isWithin(it.declaration, constructor),
  );
  const properties = steps.filter((it) => ts.isParameter(it.node));
  const lastField = steps.findLastIndex((it) => ts.isPropertyDeclaration(it.node));
  const isOrderUnknown = properties.length > 0 && definesFields(code, owner) !== mayDefineFields(code, owner);
  const prefersStatement = needsStatement || isOrderUnknown || (isJavaScript(owner) && lastField < 0 && !!constructor);
  const isAllowed = {
    field: !prefersStatement && locals.length === 0 && !properties.some((it) => it.moves),
    statement: needsStatement || constructor !== undefined,
  };
  const firstMoved = steps.findIndex((it) => it.moves);
  const ideal = firstMoved >= 0 ? firstMoved : prefersStatement ? steps.length : lastField + 1;
  let risky: Placement | undefined;
  for (const index of [...steps.keys(), steps.length].sort((a, b) => Math.abs(a - ideal) - Math.abs(b - ideal))) {
    if (!steps.every((step, at) => mayStay(context, locals, step, at < index))) continue;
    for (const as of formsAt(context, steps, index).filter((it) => isAllowed[it])) {
      const isOfKind = as === "field" ? ts.isPropertyDeclaration : ts.isStatement;
      const after = steps.slice(0, index).findLast((it) => isOfKind(it.node))?.node;
      const placement = { as, after, locals, risk: reorderingAt(code, steps, index) };
      if (!placement.risk) return placement;
      risky ??= placement;
    }
  }
  const user = steps.find((step) => !step.moves && needsField(context, step))?.node;
  const reason = `\`${nameOfClass(owner)}\` uses the members that would move before the values that they are built from exist. Move that use further down in the constructor first`;
  return risky ?? new Refusal(reason, user ?? constructor);
}

interface FieldValue {
  /** As it follows `new`. */
  readonly className: string;
  readonly typeArguments: string;
  readonly values: readonly string[];
  /** The name of a new, optional parameter of the constructor, through which callers may pass another object. */
  readonly parameter?: string;
}

/** Sets a new field to a new object, at the point that `placementOf` found. */
export function setFieldAt(editor: Editor, field: NewField, { as, after, risk }: Placement, value: FieldValue): void {
  const { owner } = field;
  const { className, values, parameter } = value;
  const type = className + value.typeArguments;
  if (risk) editor.risk(risk.reason, risk.place);
  if (as === "field") {
    // The type of a callback's result may depend on the field, so the field's type must not depend on the callback.
    const isInferred = values.every((it) => /^[\w$.#]+$/.test(it));
    const callee = `new ${isInferred ? type : className}`;
    return field.initialise({ callee, values }, after ?? "first", isInferred ? undefined : type);
  }
  const callee = `${parameter ? `${parameter} ?? ` : ""}new ${className}`;
  const statements = [field.assign({ callee, values }, "last", type)];
  const parameters = parameter ? [isJavaScript(owner) ? parameter : `${parameter}?: ${type}`] : [];
  const constructor = constructorOf(owner);
  if (!constructor) return addConstructor(editor, owner, { parameters, statements });
  addToConstructor(editor, constructor, statements, after);
  for (const text of parameters) editor.insertAt(constructor, Infinity, text);
}

function stepAt({ code, owner, hierarchy, members, moved }: Context, node: ts.Node): Step {
  const stored = fieldAssignmentIn(code, node);
  // What a library's base class declares as a field may be a setter at run time.
  const assignment = stored && partsOf(owner).has(stored.name) ? stored : undefined;
  const isMember = ts.isParameter(node) || ts.isPropertyDeclaration(node);
  const value = ts.isPropertyDeclaration(node) ? node.initializer : assignment?.value;
  const runs = value ? evaluatedIn(code, value) : isMember ? [] : [node];
  const uses = thisUsesReachedFrom(runs, hierarchy).filter(
    (use) => use.kind !== "whole" || !isOnlyAskedForItsClass(code, use.node),
  );
  const target = isMember && (ts.isParameter(node) || value) ? memberNameOf(node) : assignment?.name;
  const written = [target, ...uses.filter((it) => it.kind === "write").map((it) => it.member)];
  const moves = isMember ? members.has(memberNameOf(node)) : moved.includes(node);
  return { node, moves, runs, uses, writes: new Set(written.filter((it) => it !== undefined)) };
}

/** Leaves out a function that is stored for later, also if a constructor is given it and only stores it. */
function evaluatedIn(code: Compilation, value: ts.Expression): ts.Node[] {
  if (isFunctionValue(value)) return [];
  const isFallback =
    ts.isBinaryExpression(value) &&
    ts.isIdentifier(value.left) &&
    value.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken;
  const built = isFallback ? value.right : value;
  if (!ts.isNewExpression(built) || !onlyStores(code, built)) return [value];
  return built.arguments?.filter((it) => !isThis(it) && !isFunctionValue(it)) ?? [];
}

/** Whether a constructor does no more than keep its arguments, as that of a class extracted earlier does. */
function onlyStores(code: Compilation, build: ts.NewExpression): boolean {
  const built = classNamedBy(code, build.expression);
  if (!built || built.getSourceFile().isDeclarationFile || built.heritageClauses) return false;
  const doesWork = (node: ts.Node): node is ts.Node =>
    ts.isCallOrNewExpression(node) || (ts.isPropertyAccessExpression(node) && !isThis(node.expression));
  return setUpCodeOf(code, [built]).every((it) => findAll(it, doesWork).length === 0);
}

/** Whether an initialiser, a statement, both or neither can be written so that it runs just before the step. */
function formsAt({ code, owner }: Context, steps: readonly Step[], index: number): Placement["as"][] {
  const nodes = steps.map((it) => it.node);
  const [before, after] = [nodes.slice(0, index), nodes.slice(index)];
  const isField = definesFields(code, owner)
    ? before.every(ts.isPropertyDeclaration)
    : !before.some(ts.isStatement) && !after.some(ts.isParameter);
  const isStatement = after.every(ts.isStatement) && exitsOf(before.filter(ts.isStatement)).length === 0;
  return [...(isField ? (["field"] as const) : []), ...(isStatement ? (["statement"] as const) : [])];
}

/** Whether a step may run before the new field is set or, if `isEarlier` is false, after that. */
function mayStay(context: Context, locals: readonly FreeVariable[], step: Step, isEarlier: boolean): boolean {
  if (step.moves) return true;
  if (isEarlier) return !needsField(context, step);
  const setsLocal = ({ declaration }: FreeVariable): boolean =>
    [...usesOfVariable(context.code, declaration).filter(isWritten), declaration].some(
      (it) => ts.isStatement(step.node) && isWithin(it, step.node),
    );
  return !context.reads.some((it) => step.writes.has(it)) && !locals.some(setsLocal);
}

function needsField({ members }: Context, { writes, uses }: Step): boolean {
  const isState = (name: string): boolean => (members.get(name)?.kind ?? "method") !== "method";
  return [...writes].some(isState) || uses.some((it) => it.member === undefined || members.has(it.member));
}

/** The constructors of the base classes run before the field can be set, and so does the code that makes its value. */
function useBeforeItExists(context: Context, steps: readonly Step[]): Refusal | undefined {
  const { code, owner, hierarchy, members, moved, dispatched } = context;
  const isOfMember = (use: ThisUse): boolean => members.has(use.member ?? "");
  const byBase = thisUsesReachedFrom(setUpCodeOf(code, ancestorsOfClass(code, owner)), hierarchy).find(isOfMember);
  if (byBase) {
    const reason = `The base class of \`${nameOfClass(owner)}\` uses \`${byBase.member}\` while it is being built, before the new object could exist. Leave that member in \`${nameOfClass(owner)}\``;
    return new Refusal(reason, byBase.node);
  }
  const goesThroughOwner = ({ node, member = "" }: ThisUse): boolean =>
    dispatched.has(member) || !moved.some((it) => isWithin(node, it));
  const use = steps
    .flatMap((step) => (step.moves ? step.uses : []))
    .find((it) => isOfMember(it) && goesThroughOwner(it));
  const reason = `Setting up the members that move would use \`${use?.member}\` through \`${nameOfClass(owner)}\`, which does not hold the new object yet. Leave \`${use?.member}\` where it is, or move the code that uses it too`;
  return use && new Refusal(reason, use.node);
}

/** Two steps whose order matters, and which change places if all the moved ones run at `index`. */
function reorderingAt(code: Compilation, steps: readonly Step[], index: number): Placement["risk"] {
  const depends = (user: Step, writer: Step): boolean =>
    user.uses.some(({ member }) => (member === undefined ? writer.writes.size > 0 : writer.writes.has(member)));
  const conflict = (a: Step, b: Step): boolean =>
    depends(a, b) || depends(b, a) || orderMatters(effectsOf(code, a.runs), effectsOf(code, b.runs)) !== undefined;
  for (const [at, moved] of steps.entries()) {
    const passed = moved.moves ? steps.slice(Math.min(at, index), Math.max(at, index)) : [];
    const other = passed.find((it) => !it.moves && conflict(it, moved));
    if (!other) continue;
    const reason = {
      problem: `Moving the members would change the order of ${nameOfStep(moved)} and ${nameOfStep(other)}`,
      effect: "the two will run in the opposite order, and one may affect the other",
      advice: "Move both or neither",
    };
    return { reason, place: other.node };
  }
  return undefined;
}

function nameOfStep({ node }: Step): string {
  if (ts.isPropertyDeclaration(node) || ts.isParameter(node)) return `the initialiser of \`${memberNameOf(node)}\``;
  return `\`${node.getText().split("\n", 1)[0]}\``;
}
