import { definesFields, mayDefineFields, setUpCodeOf, thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { type FreeVariable, freeVariablesOf, usesOfVariable } from "../../analysis/flow/data-flow";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { exitsOf } from "../../analysis/flow/exits";
import { classNamedBy } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { isParameterProperty, isStatic, memberNameOf } from "../../syntax/class-members";
import { defaultsOf, isFunctionValue, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { findAll, isJavaScript, isThis, isWithin, isWritten } from "../../syntax/tree";
import { type Group, isMoved } from "./group";
import type { SourceClass } from "./source-class";
import type { Links } from "./links";

/** One thing that building the old object does: a field, a default, a parameter property or a statement. */
interface Step {
  readonly node: ts.Node;
  readonly moves: boolean;
  /** What it evaluates then and there. */
  readonly runs: readonly ts.Node[];
  readonly uses: readonly ThisUse[];
  readonly writes: ReadonlySet<string>;
}

/** Where the old class makes the new object. */
export interface Placement {
  readonly as: "field" | "statement";
  /** The field or statement that it follows, or none if it comes first. */
  readonly after: ts.Node | undefined;
  /** The constructor's parameters and variables that the moved statements need. */
  readonly locals: readonly FreeVariable[];
  /** Why even this place, the best there is, changes the order of things. */
  readonly risk?: { readonly reason: string; readonly place: ts.Node };
}

/** The point nearest to where the group was set up at which nothing is used before it exists, or changes order. */
export function placementOf(
  from: SourceClass,
  group: Group,
  links: Links,
  needsStatement: boolean,
): Placement | Refusal {
  const steps = stepsOf(from, group);
  const locals = freeVariablesOf(from.code, group.statements).filter(
    (it) => from.constructor && isWithin(it.declaration, from.constructor),
  );
  const early = useBeforeItExists(from, group, steps);
  if (early) return early;
  const fields = steps.filter((it) => ts.isPropertyDeclaration(it.node));
  const lastField = steps.findLastIndex((it) => fields.includes(it));
  const isOrderUnknown =
    definesFields(from.code, from.owner) !== mayDefineFields(from.code, from.owner) &&
    steps.some((it) => ts.isParameter(it.node));
  const prefersStatement =
    needsStatement ||
    isOrderUnknown ||
    (isJavaScript(from.owner) && fields.length === 0 && from.constructor !== undefined);
  const slots = [...steps.keys(), steps.length].flatMap((index) =>
    formsAt(from, steps, index)
      .filter((as) =>
        as === "statement"
          ? needsStatement || from.constructor
          : !(prefersStatement || locals.length > 0 || hasMovedParameter(steps)),
      )
      .map((as) => ({ as, index })),
  );
  const firstMoved = steps.findIndex((it) => it.moves);
  const ideal = firstMoved >= 0 ? firstMoved : prefersStatement ? steps.length : lastField + 1;
  const possible = slots
    .sort((a, b) => Math.abs(a.index - ideal) - Math.abs(b.index - ideal))
    .filter(({ index }) => steps.every((step, at) => fits(from, { group, links, locals }, step, at < index)))
    .map(({ as, index }): Placement => {
      const isOfKind = as === "field" ? ts.isPropertyDeclaration : ts.isStatement;
      const after = steps.slice(0, index).findLast((it) => isOfKind(it.node))?.node;
      return { as, after, locals, risk: reorderingAt(from, steps, index) };
    });
  const user = steps.find((step) => !step.moves && touches(group, step))?.node;
  const reason = "This uses the members that move before what they are built from exists";
  return possible.find((it) => !it.risk) ?? possible[0] ?? new Refusal(reason, user ?? from.constructor);
}

function familyOf({ owner, ancestors, descendants }: SourceClass): ts.ClassLikeDeclaration[] {
  return [owner, ...ancestors, ...descendants];
}

function hasMovedParameter(steps: readonly Step[]): boolean {
  return steps.some((it) => it.moves && ts.isParameter(it.node));
}

/** In the order in which they run. Statements up to `super(…)` come before all of them. */
function stepsOf(from: SourceClass, group: Group): Step[] {
  const statements = from.constructor?.body?.statements ?? [];
  const superCall = superCallIn(from.constructor);
  const body = statements.filter((it) => it.pos >= (superCall?.end ?? 0));
  const parameters = from.constructor?.parameters.filter(isParameterProperty) ?? [];
  const fields = from.owner.members.filter(ts.isPropertyDeclaration).filter((it) => !isStatic(it));
  // Without a base, defined fields are set even before the defaults of the parameters are evaluated.
  const defaults = superCall ? [] : defaultsOf(from.constructor);
  const declared = definesFields(from.code, from.owner)
    ? [...fields, ...defaults, ...parameters]
    : [...parameters, ...fields];
  return [...declared, ...body].map((node): Step => {
    const runs = evaluatedBy(from, node);
    const uses = thisUsesReachedFrom(runs, familyOf(from));
    const isMember = ts.isParameter(node) || ts.isPropertyDeclaration(node);
    const isSet = ts.isParameter(node) || (ts.isPropertyDeclaration(node) && node.initializer !== undefined);
    const target = ts.isStatement(node) ? assignmentIn(from, node)?.name : isSet ? memberNameOf(node) : undefined;
    const written = [target, ...uses.filter((it) => it.kind === "write").map((it) => it.member)];
    const moves = isMember ? group.parts.has(memberNameOf(node)) : isMoved(group, node);
    return { node, moves, runs, uses, writes: new Set(written.filter((it) => it !== undefined)) };
  });
}

/** Reads `this.name = value`, unless that runs a setter. */
function assignmentIn(from: SourceClass, node: ts.Node): { name: string; value: ts.Expression } | undefined {
  const assignment = ts.isExpressionStatement(node) ? node.expression : node;
  if (!ts.isBinaryExpression(assignment) || assignment.operatorToken.kind !== ts.SyntaxKind.EqualsToken) {
    return undefined;
  }
  const { left, right } = assignment;
  if (!ts.isPropertyAccessExpression(left) || !isThis(left.expression)) return undefined;
  const kind = from.parts.get(left.name.text)?.kind;
  return kind === "field" || kind === "method" ? { name: left.name.text, value: right } : undefined;
}

function evaluatedBy(from: SourceClass, node: ts.Node): ts.Node[] {
  if (ts.isParameter(node)) return [];
  if (ts.isParameter(node.parent)) return [node];
  const value = ts.isPropertyDeclaration(node) ? node.initializer : assignmentIn(from, node)?.value;
  if (!value) return ts.isStatement(node) ? [node] : [];
  if (isFunctionValue(value)) return [];
  const isFallback =
    ts.isBinaryExpression(value) && ts.isIdentifier(value.left) && value.operatorToken.getText() === "??";
  const built = isFallback ? value.right : value;
  const kept = ts.isNewExpression(built) && onlyStores(from, built) ? (built.arguments ?? []) : undefined;
  return kept ? kept.filter((it) => !isThis(it) && !isFunctionValue(it)) : [value];
}

/** Whether a constructor does no more than keep its arguments, as that of a class extracted earlier does. */
function onlyStores(from: SourceClass, build: ts.NewExpression): boolean {
  const built = classNamedBy(from.code, build.expression);
  if (!built || built.getSourceFile().isDeclarationFile || built.heritageClauses) return false;
  const doesWork = (node: ts.Node): node is ts.Node =>
    ts.isCallOrNewExpression(node) || (ts.isPropertyAccessExpression(node) && !isThis(node.expression));
  return setUpCodeOf(built).every((it) => findAll(it, doesWork).length === 0);
}

function formsAt(from: SourceClass, steps: readonly Step[], index: number): Placement["as"][] {
  const [before, after] = [steps.slice(0, index), steps.slice(index)];
  const parametersComeLater = definesFields(from.code, from.owner);
  const isField =
    !before.some(({ node }) => ts.isStatement(node) || (!ts.isPropertyDeclaration(node) && parametersComeLater)) &&
    (parametersComeLater || !after.some(({ node }) => ts.isParameter(node)));
  const isStatement =
    after.every(({ node }) => ts.isStatement(node)) &&
    exitsOf(before.map((it) => it.node).filter(ts.isStatement)).length === 0;
  return [...(isField ? (["field"] as const) : []), ...(isStatement ? (["statement"] as const) : [])];
}

/** Whether a step that stays may run before the new object is made or, if `isEarlier` is false, after. */
function fits(
  from: SourceClass,
  { group, links, locals }: { group: Group; links: Links; locals: readonly FreeVariable[] },
  step: Step,
  isEarlier: boolean,
): boolean {
  if (step.moves) return true;
  if (isEarlier) return !touches(group, step);
  const setsLocal = ({ declaration }: FreeVariable): boolean =>
    [...usesOfVariable(from.code, declaration).filter(isWritten), declaration].some(
      (it) => ts.isStatement(step.node) && isWithin(it, step.node),
    );
  return !links.members.some((it) => it.kind === "value" && step.writes.has(it.member)) && !locals.some(setsLocal);
}

function touches(group: Group, step: Step): boolean {
  const isField = (name: string): boolean => (group.parts.get(name)?.kind ?? "method") !== "method";
  return (
    [...step.writes].some(isField) || step.uses.some((it) => it.member === undefined || group.parts.has(it.member))
  );
}

/** A base constructor runs before the new object can exist, and so does the group's own set-up. */
function useBeforeItExists(from: SourceClass, group: Group, steps: readonly Step[]): Refusal | undefined {
  const isOfGroup = (use: ThisUse): boolean => group.parts.has(use.member ?? "");
  const byBase = thisUsesReachedFrom(from.ancestors.flatMap(setUpCodeOf), familyOf(from)).find(isOfGroup);
  if (byBase) return new Refusal(`The base class uses \`${byBase.member}\` while it is being built`, byBase.node);
  const roundabout = steps
    .flatMap((step) => (step.moves ? step.uses : []))
    .find((use) => isOfGroup(use) && (!isMoved(group, use.node) || group.dispatched.has(use.member ?? "")));
  const reason = `Setting up the members that move would use \`${roundabout?.member}\` through \`${from.name}\`, which does not hold them yet`;
  return roundabout && new Refusal(reason, roundabout.node);
}

function reorderingAt(from: SourceClass, steps: readonly Step[], index: number): Placement["risk"] {
  for (const [at, moved] of steps.entries()) {
    if (!moved.moves) continue;
    const passed = (at < index ? steps.slice(at, index) : steps.slice(index, at)).filter((it) => !it.moves);
    const other = passed.find((it) => depends(it, moved) || depends(moved, it) || interfere(from, it, moved));
    if (other) {
      return {
        reason: `This would change the order of ${nameOfStep(moved)} and ${nameOfStep(other)}`,
        place: other.node,
      };
    }
  }
  return undefined;
}

function depends(user: Step, writer: Step): boolean {
  return user.uses.some(({ member }) => (member === undefined ? writer.writes.size > 0 : writer.writes.has(member)));
}

function interfere({ code }: SourceClass, first: Step, second: Step): boolean {
  return orderMatters(effectsOf(code, first.runs), effectsOf(code, second.runs)) !== undefined;
}

function nameOfStep({ node }: Step): string {
  if (ts.isPropertyDeclaration(node) || ts.isParameter(node)) return `the initialiser of \`${memberNameOf(node)}\``;
  return `\`${node.getText().split("\n", 1)[0]}\``;
}
