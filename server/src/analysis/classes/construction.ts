// The order in which a class builds its objects. Every decision that depends on that order starts from here.
import { constructorOf, isParameterProperty, isStatic, memberNameOf } from "../../syntax/class-members";
import { defaultsOf, isFunctionValue, superCallIn } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { callOf, isAssignment, isThis, isWithin } from "../../syntax/tree";
import { COMPILE_WITH_BABEL } from "../../vocabulary/frameworks";
import { type Compilation, projectAt } from "../compilation";
import type { ThisUse } from "../flow/this-uses";
import { declarationsAt } from "../symbols";
import { ancestorsOfClass, isSuperUse, thisUsesReachedFrom } from "./class-reach";

/** A field with an initialiser. */
export type Field = ts.PropertyDeclaration & { readonly initializer: ts.Expression };

/** The fields that the class declares in its body for each object. */
export function fieldsOf(owner: ts.ClassLikeDeclaration): ts.PropertyDeclaration[] {
  return owner.members.filter(ts.isPropertyDeclaration).filter((it) => !isStatic(it));
}

export function hasInitialiser(field: ts.PropertyDeclaration): field is Field {
  return field.initializer !== undefined;
}

/** Whether fields are defined before the constructor's body runs, and so before parameter properties are set. */
export function definesFields(code: Compilation, owner: ts.Node): boolean {
  const { useDefineForClassFields, target } = projectAt(code, owner).options;
  return useDefineForClassFields ?? (target ?? ts.ScriptTarget.ES2022) >= ts.ScriptTarget.ES2022;
}

/** Babel ignores the tsconfig, and may set the fields first whatever that says. New code has to suit either order. */
export function mayDefineFields(code: Compilation, owner: ts.Node): boolean {
  const dependencies = code.workspace.packageOf(owner.getSourceFile().fileName)?.dependencies;
  return definesFields(code, owner) || COMPILE_WITH_BABEL.some((name) => dependencies?.has(name));
}

/** Each step is a field, a parameter property, the default value of a parameter, or a statement of the constructor. */
interface ConstructionOrder {
  /** The steps that no field of the class can precede: the default values, and the statements up to `super(…)`. */
  readonly beforeFields: readonly ts.Node[];
  readonly rest: readonly ts.Node[];
}

export function constructionOrderOf(code: Compilation, owner: ts.ClassLikeDeclaration): ConstructionOrder {
  const constructor = constructorOf(owner);
  const statements = constructor?.body?.statements ?? [];
  const superCall = superCallIn(constructor);
  const upToSuper = statements.filter((it) => superCall && it.pos < superCall.end);
  const body = statements.slice(upToSuper.length);
  const properties = constructor?.parameters.filter(isParameterProperty) ?? [];
  const [fields, defaults] = [fieldsOf(owner), defaultsOf(constructor)];
  const beforeFields = [...defaults, ...upToSuper];
  if (!definesFields(code, owner)) return { beforeFields, rest: [...properties, ...fields, ...body] };
  if (superCall) return { beforeFields, rest: [...fields, ...properties, ...body] };
  // A class without a base defines its fields even before it evaluates the default values.
  return { beforeFields: [], rest: [...fields, ...defaults, ...properties, ...body] };
}

/** The default values of the constructor's parameters that are evaluated after the field's initialiser. */
export function defaultsAfter(code: Compilation, field: Field): ts.Node[] {
  const { rest } = constructionOrderOf(code, field.parent);
  return defaultsOf(constructorOf(field.parent)).filter((it) => rest.includes(it));
}

/** The expressions and statements that these classes run while an object is built. Functions in fields run later. */
export function setUpCodeOf(code: Compilation, classes: readonly ts.ClassLikeDeclaration[]): ts.Node[] {
  return classes
    .map((it) => constructionOrderOf(code, it))
    .flatMap(({ beforeFields, rest }) => [...beforeFields, ...rest])
    .flatMap((step) => {
      if (!ts.isPropertyDeclaration(step)) return ts.isParameter(step) ? [] : step;
      return step.initializer && !isFunctionValue(step.initializer) ? step.initializer : [];
    });
}

/** The set-up code of a class and its bases that may run before a place in its constructor or an initialiser. */
export function setUpCodeBefore(code: Compilation, owner: ts.ClassLikeDeclaration, place: ts.Node): ts.Node[] {
  const own = setUpCodeOf(code, [owner]);
  const index = own.findIndex((it) => isWithin(place, it));
  return [...setUpCodeOf(code, ancestorsOfClass(code, owner)), ...(index < 0 ? own : own.slice(0, index))];
}

/**
 * Whether running the nodes may reach one of the `goals`, which are fields or places in the members of `classes`.
 * Code outside those classes may call any member once it has the object, unless `trustsOthers` is set.
 */
export function mayReach(
  nodes: readonly ts.Node[],
  goals: readonly ts.Node[],
  classes: readonly ts.ClassLikeDeclaration[],
  trustsOthers = false,
): boolean {
  const members = classes.flatMap((it) => it.members.filter((member) => !isStatic(member)));
  const targetsOf = ({ member }: ThisUse): ts.ClassElement[] => members.filter((it) => memberNameOf(it) === member);
  const isSuperCall = (use: ThisUse): boolean => use.kind === "whole" && isSuperUse(use) && !!callOf(use.keyword);
  const handsOnMethod = (use: ThisUse): boolean => use.kind === "read" && targetsOf(use).some(ts.isMethodDeclaration);
  const counts = (use: ThisUse): boolean => !isSuperCall(use) && !(trustsOthers && handsOnMethod(use));
  return thisUsesReachedFrom(nodes, classes, counts).some((use) => {
    const targets = targetsOf(use);
    const leavesClasses = use.kind === "whole" || (use.kind === "call" && targets.length === 0);
    return (leavesClasses && !trustsOthers) || targets.some((it) => goals.some((goal) => isWithin(goal, it)));
  });
}

/** Reads `this.name = value`, as a statement or an expression, unless that runs a setter. */
export function fieldAssignmentIn(
  code: Compilation,
  step: ts.Node,
): { name: string; value: ts.Expression } | undefined {
  const node = ts.isExpressionStatement(step) ? step.expression : step;
  if (!isAssignment(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return undefined;
  const { left, right } = node;
  const isMember = ts.isPropertyAccessExpression(left) && isThis(left.expression);
  return isMember && !declarationsAt(code, left).some(ts.isAccessor)
    ? { name: left.name.text, value: right }
    : undefined;
}
