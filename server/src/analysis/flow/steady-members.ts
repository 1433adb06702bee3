// Whether a member of an object has the same value from a given call on, so that it can be read there once.
import { derived } from "../../facts/store/memo";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { innermost } from "../../syntax/transparent";
import { findAll, isThis, isWithin, isWritten } from "../../syntax/tree";
import { ancestorsOfClass, lineageOf, thisUsesReachedFrom } from "../classes/class-reach";
import { constructionOrderOf, setUpCodeOf } from "../classes/construction";
import { type Compilation, isInTest, isOwn } from "../compilation";
import { allOccurrencesOf, expressionOf } from "../references";

/** A place that makes the member's value depend on when it is read. `reason` follows the member's name. */
export interface Unsteadiness {
  readonly reason: string;
  readonly node: ts.Node;
  /** The place assigns the member, so a read before and after it differs only if the place runs between them. */
  readonly isWrite?: boolean;
}

/** Every place that may give the member of a value of this type another value after one of the `calls` has read it. */
export function unsteadinessOf(
  code: Compilation,
  type: ts.Type,
  name: string,
  calls: readonly ts.Node[],
): Unsteadiness[] {
  const { checker } = code;
  const declarations = type.getProperty(name)?.declarations ?? [];
  const foreign = declarations.find(
    (it) => !isOwn(code, it) && !(ts.getCombinedModifierFlags(it) & ts.ModifierFlags.Readonly),
  );
  if (foreign) return [{ reason: "is declared by a library, which may set it at any time", node: foreign }];
  const mayBeIt = (holder: ts.Node): boolean => {
    const own = checker.getTypeAtLocation(holder).getNonNullableType();
    const isSame = own.getProperty(name)?.declarations?.some((it) => declarations.includes(it)) ?? false;
    return isSame || checker.isTypeAssignableTo(own, type);
  };
  const assigned = allOccurrencesOf(code, "assign").flatMap(({ parent: { parent: call } }): Unsteadiness[] => {
    const [target] = ts.isCallExpression(call) && call.expression.getText() === "Object.assign" ? call.arguments : [];
    const isIt = target && !(checker.getTypeAtLocation(target).flags & ts.TypeFlags.Any) && mayBeIt(target);
    return isIt
      ? [{ reason: `may be set by \`Object.assign\` in ${describeHost(call)}`, node: call, isWrite: true }]
      : [];
  });
  const named = allOccurrencesOf(code, name).flatMap((occurrence): Unsteadiness[] => {
    const [use, { parent }] = [expressionOf(occurrence), occurrence];
    if ((ts.isPropertyAccessExpression(use) || ts.isElementAccessExpression(use)) && isWritten(use)) {
      const isLate = !isInConstructor(use) && mayBeIt(innermost(use.expression));
      return isLate
        ? [{ reason: `is set in ${describeHost(use)}, after its object was built`, node: use, isWrite: true }]
        : [];
    }
    if (ts.getNameOfDeclaration(parent as ts.Declaration) !== occurrence) return [];
    const holder = isParameterProperty(parent) ? parent.parent.parent : parent.parent;
    if (!(ts.isClassLike(holder) || ts.isObjectLiteralExpression(holder)) || !mayBeIt(holder)) return [];
    if (ts.isGetAccessor(parent)) return throughGetter(code, parent, calls);
    return ts.isClassLike(holder) ? readTooEarly(code, holder, parent, name, calls) : [];
  });
  const mayBeName = (key: ts.Expression): boolean => {
    const own = checker.getTypeAtLocation(key);
    const wide = checker.getBaseConstraintOfType(own) ?? own;
    return checker.isTypeAssignableTo(checker.getStringLiteralType(name), wide);
  };
  const computed = computedWritesIn(code)
    .filter((it) => !isInConstructor(it))
    .filter((it) => {
      const object = innermost(it.expression);
      return checker.getTypeAtLocation(object).getProperty(name) && mayBeIt(object) && mayBeName(it.argumentExpression);
    })
    .map((node) => ({ reason: `may be set by a computed key in ${describeHost(node)}`, node, isWrite: true }));
  return [...named, ...assigned, ...computed];
}

const computedWritesIn = derived((code: Compilation): ts.ElementAccessExpression[] =>
  [...code.sources]
    .flatMap((source) => findAll(source, ts.isElementAccessExpression))
    .filter((it) => isWritten(it) && !ts.isLiteralExpression(it.argumentExpression)),
);

function isInConstructor(write: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
  const routine = ts.findAncestor(write, ts.isFunctionLike);
  return isThis(write.expression) && routine !== undefined && ts.isConstructorDeclaration(routine);
}

/** A getter that only returns a field is as steady as that field. */
function throughGetter(
  code: Compilation,
  getter: ts.GetAccessorDeclaration,
  calls: readonly ts.Node[],
): Unsteadiness[] {
  const [only] = getter.body?.statements ?? [];
  const value = only && ts.isReturnStatement(only) ? only.expression : undefined;
  const owner = getter.parent;
  const field = value && ts.isPropertyAccessExpression(value) && isThis(value.expression) ? value.name.text : undefined;
  const isField = ts.isClassLike(owner) && !owner.members.some((it) => ts.isAccessor(it) && memberNameOf(it) === field);
  if (field === undefined || !isField) {
    return [{ reason: "is a getter, which may give another value each time", node: getter }];
  }
  return unsteadinessOf(code, code.checker.getTypeAtLocation(owner), field, calls);
}

/** An object that hands itself on while it is being built may do so before the member has its value. */
function readTooEarly(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  member: ts.Node,
  name: string,
  calls: readonly ts.Node[],
): Unsteadiness[] {
  const lineage = lineageOf(code, owner);
  const steps = constructionOrderOf(code, owner).rest;
  const sets = (step: ts.Node): boolean =>
    step === member || thisUsesReachedFrom([step], lineage).some((it) => it.kind === "write" && it.member === name);
  const last = steps.findLastIndex(sets);
  if (last < 0 && ts.isPropertyDeclaration(member) && ts.getDecorators(member)) {
    return [{ reason: "is set by its decorator, after its object was built", node: member }];
  }
  const earlier = [...setUpCodeOf(code, ancestorsOfClass(code, owner)), ...steps.slice(0, last + 1)];
  const handovers = thisUsesReachedFrom(earlier, lineage).filter((it) => it.kind === "whole");
  const isLater = (call: ts.Node): boolean =>
    steps.slice(last + 1).some((it) => isWithin(call, it)) || (isInTest(code, call) && !isInTest(code, owner));
  const [handover] = handovers;
  const early = calls.find((call) => !isLater(call));
  if (!handover || !early) return [];
  const own = handovers.find((it) => calls.some((call) => isWithin(it.node, call)));
  return [
    {
      reason: `is not set yet when ${describeHost((own ?? handover).node)} passes \`this\` on`,
      node: (own ?? handover).node,
    },
  ];
}
