import { isPublic } from "../../syntax/class-members";
import { elementsOfPart, isRoutine, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { findAll, isSuper, isThis, isWithin } from "../../syntax/tree";
import { type Compilation, isOwn } from "../compilation";
import { type ThisUse, thisUsesIn } from "../flow/this-uses";
import { Refusal } from "../refusal";
import { declarationsAt } from "../symbols";
import { baseClassOf, subtypesOf } from "./hierarchy";

/** The class and those above it, nearest first. Libraries' classes count. */
export function lineageOf(code: Compilation, owner: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  const found = new Set([owner]);
  for (const current of found) found.add(baseClassOf(code, current) ?? owner);
  return [...found];
}

export function ancestorsOfClass(code: Compilation, owner: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  return lineageOf(code, owner).slice(1);
}

/** The classes that inherit from this one, however indirectly. Those that only implement it do not. */
export function descendantsOfClass(code: Compilation, owner: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  return subtypesOf(code, owner)
    .filter(ts.isClassLike)
    .filter((it) => ancestorsOfClass(code, it).includes(owner));
}

/** Whether we can read and change the code of the class. */
export function hasOwnSource(code: Compilation, owner: ts.Node): boolean {
  return isOwn(code, owner) && !owner.getSourceFile().isDeclarationFile;
}

/**
 * What running the nodes may do with `this`, also through the members of these classes that they use. Only the uses
 * that `count` are returned and followed. By default that leaves out `this.save.bind(this)`, which runs nothing yet.
 */
export function thisUsesReachedFrom(
  nodes: readonly ts.Node[],
  classes: readonly ts.ClassLikeDeclaration[],
  counts = (use: ThisUse): boolean => !bindingOf(use),
): ThisUse[] {
  const roots = new Set(nodes);
  const uses: ThisUse[] = [];
  for (const root of roots) {
    for (const use of thisUsesIn([root]).filter(counts)) {
      uses.push(use);
      const members = classes
        .flatMap((it) => partsOf(it).get(use.member ?? "") ?? [])
        .filter(isRoutine)
        .flatMap(elementsOfPart);
      for (const member of members) {
        if (use.kind === "write" ? ts.isAccessor(member) : !ts.isSetAccessor(member)) roots.add(member);
      }
    }
  }
  return uses;
}

/** For either `this` in `this.save.bind(this)`, the `this.save`. */
export function bindingOf({ node, kind }: ThisUse): ts.PropertyAccessExpression | undefined {
  const call = kind === "whole" ? node.parent : node.parent.parent;
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const { name, expression: method } = call.expression;
  const [receiver] = call.arguments;
  const binds = name.text === "bind" && receiver !== undefined && isThis(receiver);
  if (!binds || !ts.isPropertyAccessExpression(method) || !isThis(method.expression)) return undefined;
  return node === method || node === receiver ? method : undefined;
}

export function isSuperUse(use: ThisUse): boolean {
  return isSuper(use.keyword);
}

/** Where code reaches what these classes do not make public, other than through `this` and `super`. */
export function hiddenAccessesIn(
  code: Compilation,
  nodes: readonly ts.Node[],
  classes: readonly ts.ClassLikeDeclaration[],
): (ts.PropertyAccessExpression | ts.NewExpression)[] {
  const direct = new Set(thisUsesIn(nodes).map((it) => it.node));
  const isAccess = (it: ts.Node): it is ts.PropertyAccessExpression | ts.NewExpression =>
    ts.isPropertyAccessExpression(it) || ts.isNewExpression(it);
  return nodes
    .flatMap((it) => findAll(it, isAccess))
    .filter((node) => {
      if (direct.has(node)) return false;
      const declaration = ts.isNewExpression(node)
        ? code.checker.getResolvedSignature(node)?.declaration
        : declarationsAt(code, node.name)[0];
      return declaration !== undefined && !isPublic(declaration) && classes.some((it) => isWithin(declaration, it));
    });
}

/** `#name in value` can only be asked in the class that declares the name, and only its own objects pass. */
export function checkNoBrandTest(nodes: readonly ts.Node[], className: string): void {
  const test = nodes.flatMap((it) => findAll(it, ts.isBinaryExpression)).find((it) => ts.isPrivateIdentifier(it.left));
  if (test) {
    throw new Refusal(
      `The test ${quoteCode(test)} works only inside \`${className}\`, so it cannot move to another class. Put the test into a method that stays in \`${className}\` first`,
      test,
    );
  }
}

/** For one of the `hiddenAccessesIn` code that is to leave its class. */
export function refusalOfHiddenAccess(access: ts.Node, className: string): Refusal {
  const reason = `\`${access.getText()}\` is not public, so it could not be reached from outside \`${className}\`. Make it public first`;
  return new Refusal(reason, access);
}
