// A type does not limit how many arguments a function gets: `ids.map(finder.find)` passes three, whatever `find` declares.
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { type Compilation, isOwn } from "../compilation";
import { callsOf } from "../flow/callers";
import { isHolder } from "../flow/uses";
import { allOccurrencesOf } from "../references";
import { declarationsAt } from "../symbols";

/** Whether the parameter or member that has this signature is itself given to something as a callback. */
export function isHandedOn(code: Compilation, { declaration }: ts.Signature): boolean {
  if (!declaration || !isOwn(code, declaration)) return false;
  const holder = ts.isMethodSignature(declaration) ? declaration : declaration.parent;
  return (ts.isMethodSignature(holder) || isHolder(holder)) && callsOf(code, holder).values.some(isArgument);
}

/** Where a method is given as a callback through an interface that its object fits without naming it. */
export function callbackThroughShape(code: Compilation, method: ts.Declaration): ts.Node | undefined {
  const { checker } = code;
  const { parent } = method;
  if (!ts.isClassLike(parent) && !ts.isObjectLiteralExpression(parent)) return undefined;
  const symbol = ts.isClassLike(parent) && parent.name ? checker.getSymbolAtLocation(parent.name) : undefined;
  const object = symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(parent);
  return allOccurrencesOf(code, memberNameOf(method))
    .map((name) => name.parent)
    .filter(ts.isPropertyAccessExpression)
    .filter((it) => isArgument(it) && declarationsAt(code, it.name).some(ts.isTypeElement))
    .find((it) => checker.isTypeAssignableTo(object, checker.getTypeAtLocation(it.expression)));
}

function isArgument(value: ts.Node): boolean {
  return ts.isCallExpression(value.parent) && value.parent.expression !== value;
}
